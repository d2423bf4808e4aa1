import { asType, type Environment, interpret } from '../hardware/dataflow/interpret';
import { configurationWord } from '../hardware/merging/configuration';
import type { Datapath, Route } from '../hardware/merging/datapath';
import { simulateRoute } from '../hardware/merging/simulate';
import type { DataflowGraph } from '../model/dataflow';
import { stronglyConnectedComponents } from '../search/graph';
import { seededRandom } from '../search/random';

const PASSES = 5;

/** Inputs keep their value from pass to pass. What a load returns depends on its address too. */
function randomEnvironment({ nodes }: DataflowGraph, seed: number): Environment {
  return (node, operands, pass) => {
    const { opcode, type } = nodes[node];
    const text = [seed, node, opcode === 'load' || opcode === 'store' ? pass : 0, ...operands].join();
    const random = seededRandom(
      [...text].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, 7),
    );
    return asType(type[0] === 'f' ? 8 * random.next() - 4 : random.below(2 ** 32), type);
  };
}

/** Whether the datapath, set by `word`, gives every node of a route the value that its graph does. */
export function computesItsGraph(
  datapath: Datapath,
  route: Route,
  seed: number,
  word = configurationWord(datapath, route),
) {
  const { graph, units } = route.binding;
  const environment = randomEnvironment(graph, seed);
  const simulated = simulateRoute(datapath, route, word, environment, PASSES);
  return (
    new Set(route.unitOf).size === units.length &&
    units.every(({ kind }, own) => datapath.units[route.unitOf[own]].kind === kind) &&
    interpret(graph, environment, PASSES).every((values, pass) =>
      values.every((value, node) => Object.is(value, simulated[pass][node])),
    )
  );
}

/** Whether some setting of the multiplexers, even a useless one, would make a loop with no register in it. */
export function hasCombinationalLoop({ units }: Datapath) {
  const chained = units.map(({ ports }) =>
    ports.flatMap(({ feeds }) => feeds.flat().flatMap(({ unit, tap }) => (tap === 0 ? unit : []))),
  );
  return (
    chained.some((sources, unit) => sources.includes(unit)) ||
    stronglyConnectedComponents(chained).some(({ length }) => length > 1)
  );
}
