import type { NamedGraph } from '../../model/dataflow';
import { InputError } from '../../model/input-error';
import { groupBy } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import { GraphDraft, type Signal } from './draft';
import { partsOf } from './expression';
import { type Formula, type FormulaText, parseFormulas, type Section } from './formula-text';
import { type FunctionDefinition, Lowering } from './lower';

/** Without a declaration, rate constants are known by their customary letters. */
const USUAL_COEFFICIENT = /^[kKV]/;

const mentions = ({ body }: Formula, kind: 'name' | 'call'): string[] =>
  [...partsOf(body)].flatMap((part) => (part.kind === kind ? part.name : []));

function byName(formulas: Formula[]): Map<string, Formula> {
  const named = new Map<string, Formula>();
  for (const formula of formulas) {
    const earlier = named.get(formula.name);
    if (earlier)
      throw new InputError(`${formula.name} is already defined on line ${earlier.place.line}`, formula.place);
    named.set(formula.name, formula);
  }
  return named;
}

/** Formulas that use each other's results make one graph, which is named for the last of them. */
function connectedSections(formulas: Formula[]): Section[] {
  const sets = new DisjointSets(formulas.length);
  const definitions = groupBy(formulas.keys(), (index) => formulas[index].name);
  formulas.forEach((formula, index) => {
    for (const name of mentions(formula, 'name'))
      for (const other of definitions.get(name) ?? []) sets.join(index, other);
  });
  return [...groupBy(formulas.keys(), (index) => sets.find(index)).values()].map((members) => {
    const own = members.map((index) => formulas[index]);
    return { name: own.at(-1)?.name, weight: 1, formulas: own, place: own[0].place };
  });
}

function graphOf(
  section: Section,
  text: FormulaText,
  functions: Map<string, FunctionDefinition>,
): NamedGraph {
  const { name = '', weight, formulas, place } = section;
  const draft = new GraphDraft(text.type);
  const declared = formulas[0].coefficients ?? text.coefficients;
  const wires = new Map(
    [...byName(formulas)].map(([label, formula]) => [label, draft.wire({ label, place: formula.place })]),
  );
  const lowering = new Lowering(draft, functions, (word, at) => {
    if (word === 'pi' && !wires.has(word)) return draft.constant(Math.PI, at);
    return wires.get(word) ?? draft.input(word, at, declared?.includes(word) ?? USUAL_COEFFICIENT.test(word));
  });
  const used = new Set(
    formulas.flatMap((formula) => mentions(formula, 'name').filter((word) => word !== formula.name)),
  );
  const unused = formulas.filter((formula) => !used.has(formula.name));
  for (const formula of formulas)
    (wires.get(formula.name) as Signal).operands = [lowering.lower(formula.body)];
  // The last formula is a result even if it is fed back, as a filter's is.
  for (const { name: label, place: at } of new Set([...unused, ...formulas.slice(-1)]))
    draft.output(wires.get(label) as Signal, { label, place: at });
  return draft.finish({ name, weight, origin: 'formula', place });
}

export function readFormulas(file: string, written: string): NamedGraph[] {
  const text = parseFormulas(file, written);
  const all = text.sections.flatMap(({ formulas }) => formulas);
  const called = new Set(all.flatMap((formula) => mentions(formula, 'call')));
  const isExpanded = ({ name, parameters }: Formula): boolean => parameters !== undefined && called.has(name);
  const functions = new Map(
    [...byName(all.filter(isExpanded))].map(([name, { parameters = [], body }]) => [
      name,
      { parameters, body },
    ]),
  );
  const sections = text.sections.flatMap((section): Section[] => {
    const formulas = section.formulas.filter((formula) => !isExpanded(formula));
    if (section.name === undefined) return connectedSections(formulas);
    if (formulas.length === 0)
      throw new InputError(`the graph ${section.name} has no formula`, section.place);
    return [{ ...section, formulas }];
  });
  if (sections.length === 0)
    throw new InputError('there is nothing to compute; write a formula such as y = a*x + b', { file });
  return sections.map((section) => graphOf(section, text, functions));
}
