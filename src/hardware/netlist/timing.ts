import { largest } from '../../search/collections';
import { reversePostorder } from '../../search/graph';
import type { Netlist, Tap, Unit } from './netlist';

/** The slowest way from one register to the next, whatever the multiplexers' settings. */
export function longestPath(
  { units }: Netlist,
  unitDelay: (unit: Unit) => number,
  multiplexerDelay: (inputs: number) => number,
): number {
  const isDirect = ({ unit, delay }: Tap): boolean => delay + units[unit].latency === 0;
  const sources = units.map(({ ports }) =>
    ports.flatMap((taps) => taps.filter(isDirect).map(({ unit }) => unit)),
  );
  const arrival = new Float64Array(units.length);
  for (const unit of reversePostorder(sources, [...units.keys()]).reverse())
    arrival[unit] =
      unitDelay(units[unit]) +
      largest(
        units[unit].ports,
        (taps) =>
          multiplexerDelay(taps.length) + largest(taps, (tap) => (isDirect(tap) ? arrival[tap.unit] : 0)),
      );
  return largest(arrival, Number);
}

/** The levels of two-way selectors in a multiplexer. */
export const selectorLevels = (inputs: number): number => (inputs < 2 ? 0 : Math.ceil(Math.log2(inputs)));
