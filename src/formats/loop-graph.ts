import { type Diagnostic, InputError, type Mark, type Place, warning } from '../model/input-error';
import { arrayPart, type LoopGraph, loopPart, type StreamArray, type StreamLoop } from '../model/loop-graph';
import type { SourceFile } from '../model/source-file';
import { groupBy } from '../search/collections';
import { readAmount, readWhole } from './amounts';
import type { DotEdge, DotNode } from './dot';
import { inFlowOrder, isDotWith, readDigraph } from './dot-file';
import { quoted } from './numbers';

const MOST_LOOPS = 200;
const MOST_EDGES = 2000;
const MOST_VERSIONS = 64;
const MOST_CYCLES = 1e12;

export const holdsLoopGraph = (file: SourceFile): boolean => isDotWith(file, 'trip');

function readPositive(text: string, what: string, place: Place): number {
  const value = readWhole(text, what, place);
  if (value === 0) throw new InputError(`${what} is 0`, place);
  return value;
}

/** Reads `trip=100, cost="1:900,2:500"`. A bare cost is that of interval 1. */
function loopOf({ id: name, attributes, place }: DotNode): StreamLoop {
  const [tripText, costText] = ['trip', 'cost'].map((key) => {
    const text = attributes.get(key);
    if (!text)
      throw new InputError(
        `the loop ${quoted(name)} has no ${key}; write trip=100, cost="1:900,2:500"`,
        place,
      );
    return text;
  });
  const trip = readPositive(tripText, `the trip count of ${name}`, place);
  const pairs = costText.includes(':')
    ? costText.split(/[,;]/).filter((pair) => pair.trim())
    : [`1:${costText}`];
  const versions = pairs
    .map((pair) => {
      const parts = pair.split(':').map((part) => part.trim());
      if (parts.length !== 2)
        throw new InputError(`the cost of ${name} has ${quoted(pair)} where interval:cost belongs`, place);
      const interval = readPositive(parts[0], `an interval of ${name}`, place);
      return { interval, cycles: trip * interval, cost: readAmount(parts[1], `a cost of ${name}`, place) };
    })
    .sort((a, b) => a.interval - b.interval);
  const repeated = versions.find(({ interval }, index) => interval === versions[index - 1]?.interval);
  if (repeated) throw new InputError(`${name} has two costs for interval ${repeated.interval}`, place);
  if (versions.length > MOST_VERSIONS || versions.some(({ cycles }) => cycles > MOST_CYCLES))
    throw new InputError(`${name} is past the limit of ${MOST_VERSIONS} intervals, or of 10¹² cycles`, place);
  return { name, trip, versions };
}

const arrayNameOf = ({ source, target, attributes }: DotEdge): string =>
  attributes.get('array') || `${source}->${target}`;

function costOfArray(name: string, edges: DotEdge[], warnings: Diagnostic[]): number {
  const [first, ...others] = edges.flatMap(({ attributes, place }) => {
    const text = attributes.get('cost');
    return text === undefined ? [] : { cost: readAmount(text, `the cost of ${name}`, place), place };
  });
  if (!first)
    warnings.push(warning(`the array ${quoted(name)} has no cost, so its buffers are free`, edges[0].place));
  const odd = others.find(({ cost }) => cost !== first.cost);
  if (odd)
    throw new InputError(
      `the array ${quoted(name)} costs ${odd.cost} here, but ${first.cost} on line ${first.place.line}`,
      odd.place,
    );
  return first?.cost ?? 0;
}

export function readLoopGraph(files: readonly SourceFile[]): {
  graph: LoopGraph;
  marks: Mark[];
  warnings: Diagnostic[];
} {
  const limits = { nodes: MOST_LOOPS, edges: MOST_EDGES };
  const { dot, file, warnings } = readDigraph(
    files,
    'a C program, or DOT whose nodes have trip and cost',
    limits,
  );
  const loops = inFlowOrder(
    dot,
    (names) => `the arrays form a cycle through ${names}; a packet must flow forwards`,
  ).map(loopOf);
  const indexOf = (loop: string): number => loops.findIndex(({ name }) => name === loop);
  const arrays = [...groupBy(dot.edges, arrayNameOf)].map(([name, edges]): StreamArray => ({
    name,
    cost: costOfArray(name, edges, warnings),
    edges: edges.map(({ source, target }) => ({ from: indexOf(source), to: indexOf(target) })),
  }));
  const [period, packetBits, clockMhz] = ['period', 'packet', 'clock'].map((key) => {
    const text = dot.attributes.get(key);
    return (text && readAmount(text, `the ${key}`, { file })) || undefined;
  });
  const marks = [
    ...dot.edges.map((edge) => ({ part: arrayPart(arrayNameOf(edge)), place: edge.place })),
    ...dot.nodes.map((node) => ({ part: loopPart(node.id), place: node.place })),
  ];
  return { graph: { loops, arrays, period, packetBits, clockMhz }, marks, warnings };
}
