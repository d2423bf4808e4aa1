import type { Region } from '../../model/program';
import { indicesOf } from '../../model/program-queries';
import { largest } from '../../search/collections';
import type { LoweredFunction, Structure } from '../lower';
import { findRegions, type RegionNode } from '../regions';

function sourceOf(
  structure: Structure,
  { id, flow }: LoweredFunction,
  node: RegionNode,
): Pick<Region, 'line' | 'label'> {
  const owner = structure.functions[id];
  if (node.loop !== undefined) {
    const { line, label } = structure.loops[owner.loops.first + node.loop];
    return { line, label };
  }
  const entry = structure.blocks[owner.blocks.first + node.blocks[0]];
  const exitLine = structure.operations[entry.operations[entry.operations.length - 1]].line;
  const line =
    (node.kind === 'branch' ? exitLine || entry.lines.at(-1) : entry.lines[0] || exitLine) || owner.line;
  const labels = flow.chains[node.blocks[0]].flatMap(({ label }) => label ?? []);
  const takenByLoop = (name: string): boolean =>
    indicesOf(owner.loops).some((loop) => structure.loops[loop].label === name);
  const label = labels.find(
    (candidate) => !takenByLoop(candidate.name) && [0, 1].includes(line - candidate.line),
  );
  return { line, label: label?.name };
}

/** The whole-application program structure tree: a root, the functions, and each function's regions. */
export function buildRegionTree(structure: Structure, lowered: readonly LoweredFunction[]): Region[] {
  const regions: Region[] = [
    { kind: 'root', parent: null, children: [], function: -1, blocks: [], line: 0, endLine: 0 },
  ];
  const add = (region: Omit<Region, 'children' | 'endLine' | 'parent'>, parent: number): number => {
    const lastLines = region.blocks.map((id) => {
      const { lines, loop } = structure.blocks[id];
      const headsLoop = loop !== null && structure.loops[loop].header === id && region.kind !== 'block';
      return largest(lines, Number, headsLoop ? structure.loops[loop].endLine : 0);
    });
    regions[parent].children.push(regions.length);
    return (
      regions.push({ ...region, parent, children: [], endLine: largest(lastLines, Number, region.line) }) - 1
    );
  };

  for (const entry of lowered) {
    const owner = structure.functions[entry.id];
    const addNode = (node: RegionNode, parent: number): void => {
      const blocks = node.blocks.map((block) => owner.blocks.first + block);
      const loop = node.loop === undefined ? undefined : owner.loops.first + node.loop;
      const id = add(
        { kind: node.kind, function: entry.id, blocks, loop, ...sourceOf(structure, entry, node) },
        parent,
      );
      for (const child of node.children) addNode(child, id);
    };
    owner.region = add(
      { kind: 'function', function: entry.id, blocks: indicesOf(owner.blocks), line: owner.line },
      0,
    );
    for (const node of findRegions(entry.flow)) addNode(node, owner.region);
  }
  return regions;
}
