import { range, sum } from '../../search/collections';
import { type Environment, interpretNode, type Value, zeroOf } from '../dataflow/interpret';
import { multiplexersOf } from './configuration';
import type { Datapath, Route, Source } from './datapath';

/**
 * Runs one route's state machine on a datapath that is set by `word`. Operands come through the
 * multiplexers and out of the register chains; the graph's edges are never read. It gives each node's
 * value in each pass, or undefined where a port was steered to something that this route does not drive.
 */
export function simulateRoute(
  datapath: Datapath,
  { binding, unitOf }: Route,
  word: readonly boolean[],
  environment: Environment,
  passes = 1,
): (Value | undefined)[][] {
  const { graph, steps, interval } = binding;
  const selected = new Map(
    multiplexersOf(datapath).map(({ unit, port, firstBit, bitCount }) => [
      `${unit} ${port}`,
      sum(range(bitCount), (bit) => Number(word[firstBit + bit]) << bit),
    ]),
  );
  const writers = new Map(steps.map(({ unit, slot }, node) => [`${unitOf[unit]} ${slot}`, node]));
  const values = range(passes).map((): (Value | undefined)[] => []);

  const read = ({ unit, slot, tap }: Source, cycle: number, pass: number): Value | undefined => {
    const writer = writers.get(`${unit} ${slot}`);
    if (writer === undefined) return undefined;
    const { startCycle, readyCycle } = steps[writer];
    if (tap === 0) {
      const isSteady = ['input', 'constant'].includes(graph.nodes[writer].opcode);
      return isSteady || startCycle + pass * interval === cycle ? values[pass][writer] : undefined;
    }
    // A chain shifts once in each interval, so a later tap holds an earlier pass.
    const written = Math.floor((cycle - readyCycle) / interval) - (tap - 1);
    return written < 0 ? zeroOf(graph.nodes[writer].type) : values.at(written)?.[writer];
  };

  for (const pass of range(passes)) {
    steps.forEach(({ unit: own, startCycle, choices }, node) => {
      const unit = unitOf[own];
      const operands = choices.map((choice, port) => {
        const feed = datapath.units[unit].ports[port].feeds.at(selected.get(`${unit} ${port}`) ?? 0);
        const source = feed?.at(choice);
        return source && read(source, startCycle + pass * interval, pass);
      });
      values[pass][node] = operands.every((operand) => operand !== undefined)
        ? interpretNode(graph, node, operands, environment, pass)
        : undefined;
    });
  }
  return values;
}
