import type { NamedGraph } from '../../model/dataflow';
import { type Diagnostic, InputError, type Place, warning } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';
import { reachable } from '../../search/graph';
import { elementsAt, parseXml, type XmlElement } from '../xml';
import { GraphDraft, type Signal } from './draft';
import { type Expression, partsOf } from './expression';
import { type FunctionDefinition, Lowering } from './lower';
import { expressionOf, functionKey, lambdaOf, TIME } from './mathml';

const idOf = ({ attributes }: XmlElement): string => attributes.get('id') ?? '';
const listed = (parent: XmlElement, list: string): XmlElement[] =>
  elementsAt(parent, list).flatMap(({ children }) =>
    children.filter(({ name }) => !/^(notes|annotation)$/.test(name)),
  );

/** What the identifiers of a model stand for. Mathematics is read only once a law needs it. */
class Model {
  readonly reactions: XmlElement[];
  /** The variables of assignment rules. */
  readonly computed = new Map<string, XmlElement>();
  readonly declared: Set<string>;
  private readonly changing: Set<string>;
  private readonly definitions: Map<string, XmlElement>;
  private readonly expressions = new Map<XmlElement, Expression>();

  constructor(model: XmlElement) {
    const rules = listed(model, 'listOfRules');
    const variableOf = ({ attributes }: XmlElement): string => attributes.get('variable') ?? '';
    this.reactions = listed(model, 'listOfReactions');
    for (const rule of rules.filter(({ name }) => name === 'assignmentRule'))
      for (const math of elementsAt(rule, 'math')) this.computed.set(variableOf(rule), math);
    const species = listed(model, 'listOfSpecies').map(idOf);
    const driven = rules.filter(({ name }) => name === 'rateRule').map(variableOf);
    this.changing = new Set([TIME, ...species, ...driven, ...this.reactions.map(idOf)]);
    const others = [
      ...listed(model, 'listOfParameters'),
      ...listed(model, 'listOfCompartments'),
      ...this.reactions.flatMap((reaction) => [
        ...listed(reaction, 'listOfReactants'),
        ...listed(reaction, 'listOfProducts'),
      ]),
    ];
    this.declared = new Set([...this.changing, ...others.map(idOf)]);
    this.definitions = new Map(
      listed(model, 'listOfFunctionDefinitions').map((own) => [functionKey(idOf(own)), own]),
    );
  }

  expression(math: XmlElement): Expression {
    return cached(this.expressions, math, () => expressionOf(math));
  }

  /** The functions that an expression calls, at any depth. */
  addFunctions(expression: Expression, functions: Map<string, FunctionDefinition>): void {
    const pending = [expression];
    for (const body of pending)
      for (const part of partsOf(body)) {
        const definition =
          part.kind === 'call' && !functions.has(part.name) && this.definitions.get(part.name);
        if (definition) pending.push(cached(functions, part.name, () => lambdaOf(definition)).body);
      }
  }

  /** Whether it changes as the model runs. A rule over parameters alone gives one more parameter. */
  varies(id: string): boolean {
    const behind = reachable([id], (name) => {
      const math = this.computed.get(name);
      return math
        ? [...partsOf(this.expression(math))].flatMap((part) => (part.kind === 'name' ? part.name : []))
        : [];
    });
    return [...behind].some((name) => this.changing.has(name));
  }
}

function graphOfLaw(model: Model, reaction: XmlElement, law: XmlElement, math: XmlElement): NamedGraph {
  const draft = new GraphDraft('f32');
  const locals = [...listed(law, 'listOfParameters'), ...listed(law, 'listOfLocalParameters')].map(idOf);
  const functions = new Map<string, FunctionDefinition>();
  const wires = new Map<string, Signal>();
  const global = (name: string, place: Place): Signal => {
    if (!model.declared.has(name)) throw new InputError(`the model does not declare ${name}`, place);
    return model.computed.has(name) && model.varies(name)
      ? cached(wires, name, () => draft.wire({ label: name, place }))
      : draft.input(locals.includes(name) ? `model.${name}` : name, place, !model.varies(name));
  };
  const lowerWith = (lowering: Lowering, element: XmlElement): Signal => {
    model.addFunctions(model.expression(element), functions);
    return lowering.lower(model.expression(element));
  };
  // Local parameters hide global ones in the law, but not in the rules that it uses.
  const inLaw = new Lowering(draft, functions, (name, place) =>
    locals.includes(name) ? draft.input(name, place, true) : global(name, place),
  );
  const inRules = new Lowering(draft, functions, global);
  const rate = lowerWith(inLaw, math);
  for (const [name, wire] of wires)
    wire.operands = [lowerWith(inRules, model.computed.get(name) as XmlElement)];
  draft.output(rate, { label: 'rate', place: law.place });
  return draft.finish({ name: idOf(reaction), weight: 1, origin: 'sbml', place: reaction.place });
}

/** One graph for the kinetic law of each reaction. */
export function readSbml(file: string, text: string, warnings: Diagnostic[]): NamedGraph[] {
  const root = parseXml(file, text);
  const [element] = elementsAt(root, 'model');
  if (root.name !== 'sbml' || !element)
    throw new InputError('this is not SBML: it has no <sbml> with a <model>', root.place);
  if (root.attributes.get('level') === '1')
    throw new InputError('SBML Level 1 is not supported; save the model as Level 2 or 3', root.place);
  const model = new Model(element);
  const graphs = model.reactions.flatMap((reaction) => {
    const [law] = elementsAt(reaction, 'kineticLaw');
    const math = law && elementsAt(law, 'math').at(0);
    if (math) return graphOfLaw(model, reaction, law, math);
    warnings.push(
      warning(`the reaction ${idOf(reaction)} has no kinetic law, and is passed over`, reaction.place),
    );
    return [];
  });
  if (graphs.length === 0) throw new InputError('no reaction of this model has a kinetic law', element.place);
  const others = [
    ['event', listed(element, 'listOfEvents')],
    [
      'rate or algebraic rule',
      listed(element, 'listOfRules').filter(({ name }) => name !== 'assignmentRule'),
    ],
  ] as const;
  for (const [noun, found] of others.filter(([, { length }]) => length > 0))
    warnings.push(
      warning(
        `passed over ${formatCount(found.length, noun)}: only kinetic laws become graphs`,
        found[0].place,
      ),
    );
  return graphs;
}
