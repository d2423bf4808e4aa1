import { cached } from '../../search/collections';
import { type Box, bundle, type Schematic, type Wire } from '../merging/schematic';
import { type Mode, type Netlist, type Step, tapsOf } from './netlist';

const MOST_CONSTANTS = 8;
/** A shift register with more taps than this is drawn as one box. */
const MOST_STRETCHES = 2;

/**
 * A box for each unit, and for each stretch of shift register between two taps. `routeOf` says which route a
 * step lights, and `partsOf` what it stands for in the other panes.
 */
export function schematicOfNetlist(
  netlist: Netlist,
  routeOf: (step: Step, mode: Mode, modeNumber: number) => number,
  partsOf: (step: Step, mode: Mode) => string[],
): Schematic {
  const { units, modes } = netlist;
  const showsConstants = units.filter(({ role }) => role === 'constant').length <= MOST_CONSTANTS;
  const isShown = (unit: number): boolean => showsConstants || units[unit].role !== 'constant';
  const taps = tapsOf(netlist);
  const delays = taps.map((own) => (own.length > MOST_STRETCHES ? own.slice(-1) : own));
  const [boxes, wires] = [[] as Box[], [] as Wire[]];
  const numbers = new Map<string, number>();
  const boxAt = (unit: number, stretch: number, route: number): number => {
    const { label, role, ports } = units[unit];
    const length = delays[unit][stretch] - (delays[unit][stretch - 1] ?? 0);
    const shape: Pick<Box, 'label' | 'role' | 'ports'> =
      stretch < 0
        ? { label, role, ports: ports.map((feeds) => feeds.length) }
        : {
            label: `${length}D${taps[unit].length > MOST_STRETCHES ? `, ${taps[unit].length} taps` : ''}`,
            role: 'register',
            ports: [1],
          };
    const number = cached(
      numbers,
      `${unit} ${stretch}`,
      () => boxes.push({ ...shape, count: 1, isShared: false, routes: [], parts: [] }) - 1,
    );
    if (!boxes[number].routes.includes(route)) boxes[number].routes.push(route);
    return number;
  };
  const working = new Set<number>();
  modes.forEach((mode, modeNumber) => {
    for (const step of mode.steps.filter(({ unit }) => isShown(unit))) {
      const route = routeOf(step, mode, modeNumber);
      const to = boxAt(step.unit, -1, route);
      boxes[to].parts?.push(...partsOf(step, mode));
      boxes[to].isShared = working.has(to) && boxes[to].role === 'operator';
      working.add(to);
      step.selects.forEach((feed, port) => {
        const { unit, delay } = units[step.unit].ports[port][feed];
        if (!isShown(unit)) return;
        let from = boxAt(unit, -1, route);
        for (let stretch = 0; (delays[unit][stretch - 1] ?? 0) < delay; stretch++) {
          const next = boxAt(unit, stretch, route);
          wires.push({ from, to: next, port: 0, feed: 0, routes: [route] });
          from = next;
        }
        wires.push({ from, to, port, feed, routes: [route] });
      });
    }
  });
  return { boxes, wires: bundle(wires) };
}
