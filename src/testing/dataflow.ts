import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { sourceFileOf } from '../formats/decode';
import { interpret } from '../hardware/dataflow/interpret';
import type { Netlist } from '../hardware/netlist/netlist';
import { type Outside, simulateNetlist } from '../hardware/netlist/simulate';
import type { NamedGraph } from '../model/dataflow';
import { checksum } from '../model/digest';
import { NO_BUILD_OPTIONS } from '../model/source-file';
import { largest } from '../search/collections';
import { seededRandom } from '../search/random';
import { dataflowInput } from '../studies/dataflow-input';
import { corpusFiles } from './corpus';
import { services, sourcesOfText } from './problems';

export const dataflowOf = (files: Record<string, string | Uint8Array>) =>
  dataflowInput.read(sourcesOfText(files), services);

export const dataflowAt = (...paths: string[]) =>
  dataflowInput.read(
    {
      files: paths.map((path) => sourceFileOf(path, new Uint8Array(readFileSync(path)))),
      build: NO_BUILD_OPTIONS,
    },
    services,
  );

/**
 * Simulates a mode on random inputs, and expects every output and store of the graph. A load or a store
 * gives a hash of its operands, so a wrong address shows too. `tolerance` is for reordered floating-point sums.
 */
export function expectSameAsGraph(
  netlist: Netlist,
  modeName: string,
  graph: NamedGraph,
  seed = 1,
  tolerance = 0,
) {
  const mode = netlist.modes.find(({ name }) => name === modeName)!;
  const steady = new Set(
    mode.steps
      .filter(({ unit }) => netlist.units[unit].role === 'constant')
      .map(({ operation }) => operation.id),
  );
  const outside: Outside = ({ id, type, opcode }, operands, pass) => {
    const key = `${seed} ${id} ${steady.has(id) || opcode === 'constant' ? 0 : pass} ${operands.join()}`;
    const random = seededRandom(checksum(new TextEncoder().encode(key)));
    return type.startsWith('f') ? 0.25 + random.next() : BigInt(1 + 2 * random.below(2 ** 20));
  };
  const passes = Math.min(40, 3 + 2 * largest(graph.edges, ({ distance }) => distance));
  const expected = interpret(
    graph,
    (node, operands, pass) => outside(graph.nodes[node], operands, pass),
    passes,
  );
  const results = [...simulateNetlist(netlist, mode, outside, passes)];
  const actual = new Map(
    results.map(([{ operation }, values]) => [`${operation.opcode} ${operation.id}`, values]),
  );
  const ends = [...graph.nodes.entries()].filter(([, { opcode }]) =>
    ['output', 'store', 'call'].includes(opcode),
  );
  expect(ends.length).toBeGreaterThan(0);
  for (const [index, { opcode, id }] of ends) {
    const wanted = expected.map((values) => values[index]);
    const got = actual.get(`${opcode} ${id}`)?.map((value, pass) => {
      const scale = Math.max(1, Math.abs(Number(wanted[pass])));
      return typeof value === 'number' && Math.abs(value - Number(wanted[pass])) <= tolerance * scale
        ? wanted[pass]
        : value;
    });
    expect(got, `${id} of ${graph.name}`).toEqual(wanted);
  }
}

/** The public graphs, but for dag_500, which the benchmarks solve in full. */
export const corpusGraphFiles = (...folders: string[]) =>
  folders.flatMap(corpusFiles).filter((path) => !/\.csv$|dag_500/.test(path));
