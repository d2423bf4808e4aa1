import { InputError, type Place } from '../../../model/input-error';
import { formatCount } from '../../../model/quantity';
import { elementsAt, type XmlElement } from '../../xml';
import { MOST_DATAFLOW_NODES, MOST_NESTING } from '../../limits';

export interface Block {
  /** Its BlockType, or for a link to a library the last part of the link. */
  type: string;
  /** For a link to a library, all of it. */
  library?: string;
  /** With the names of the subsystems around it. */
  path: string;
  parameters: ReadonlyMap<string, string>;
  place: Place;
  parent?: Block;
  isMasked: boolean;
  /** For a subsystem. */
  children: Block[];
  /** What drives each input, by the port's number from 1 or its name. */
  inputs: Map<string, { block: Block; port: string }>;
}

/** A block diagram with every subsystem's blocks in one list. */
export interface Diagram {
  blocks: Block[];
  annotations: number;
}

const oneLine = (name = ''): string => name.replace(/\s+/g, ' ').trim();

const parametersOf = (element: XmlElement): [string, string][] =>
  [...elementsAt(element, 'P'), ...elementsAt(element, 'InstanceData', 'P')].map(({ attributes, text }) => [
    attributes.get('Name') ?? '',
    text,
  ]);

/** Lines name their ends as `12#out:1`, or in older files by a block's name and a port. */
function connect(line: XmlElement, blocks: Map<string, Block>): void {
  const endOf = (element: XmlElement, side: string): { block: Block; port: string } | undefined => {
    const own = new Map(parametersOf(element));
    const [sid, port = ''] = own.get(side)?.split('#') ?? [];
    const block = blocks.get(sid === undefined ? `name ${own.get(`${side}Block`)}` : `sid ${sid}`);
    return block && { block, port: own.get(`${side}Port`) ?? port.replace(/^(in|out):/, '') };
  };
  const source = endOf(line, 'Src');
  const branches = [line];
  for (const branch of branches) {
    const target = endOf(branch, 'Dst');
    if (source) target?.block.inputs.set(target.port, source);
    branches.push(...elementsAt(branch, 'Branch'));
  }
}

/** `partNamed` gives another XML part of the package, such as `systems/system_root`. */
export function diagramOf(
  model: XmlElement,
  partNamed: (name: string) => XmlElement | undefined,
  placeOf: (element: XmlElement) => Place,
): Diagram {
  const diagram: Diagram = { blocks: [], annotations: 0 };
  const defaults = new Map(
    [model, partNamed('bddefaults') ?? model]
      .flatMap((holder) => elementsAt(holder, 'BlockParameterDefaults', 'Block'))
      .map((block) => [block.attributes.get('BlockType'), parametersOf(block)]),
  );

  function readSystem(holder: XmlElement, depth: number, parent?: Block): Block[] {
    const [stated] = elementsAt(holder, 'System');
    const reference = stated?.attributes.get('Ref');
    const system = reference ? partNamed(`systems/${reference}`) : stated;
    if (!system)
      throw new InputError(
        `the contents of ${parent?.path ?? 'the model'} are not in this file`,
        placeOf(holder),
      );
    if (depth > MOST_NESTING)
      throw new InputError(`subsystems are nested deeper than the limit of ${MOST_NESTING}`, placeOf(holder));
    const known = new Map<string, Block>();
    const blocks = elementsAt(system, 'Block').map((element) => {
      const [blockType = '', name, sid] = ['BlockType', 'Name', 'SID'].map((key) =>
        element.attributes.get(key),
      );
      const parameters = new Map([...(defaults.get(blockType) ?? []), ...parametersOf(element)]);
      const library = blockType === 'Reference' ? oneLine(parameters.get('SourceBlock')) : undefined;
      const block: Block = {
        type: library?.split('/').at(-1) ?? blockType,
        library,
        path: (parent ? `${parent.path}/` : '') + oneLine(name),
        parameters,
        place: placeOf(element),
        parent,
        isMasked:
          parameters.has('MaskVariables') ||
          element.children.some((child) => /^(Mask|Object)$/.test(child.name)),
        children: [],
        inputs: new Map(),
      };
      if (diagram.blocks.push(block) > MOST_DATAFLOW_NODES)
        throw new InputError(
          `there are more blocks than the limit of ${formatCount(MOST_DATAFLOW_NODES)}`,
          block.place,
        );
      known.set(`name ${name}`, block).set(`sid ${sid}`, block);
      if (blockType === 'SubSystem') block.children = readSystem(element, depth + 1, block);
      return block;
    });
    for (const line of elementsAt(system, 'Line')) connect(line, known);
    diagram.annotations += elementsAt(system, 'Annotation').length;
    return blocks;
  }

  readSystem(model, 1);
  return diagram;
}
