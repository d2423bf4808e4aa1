import { largest } from '../../search/collections';
import type { Netlist } from './netlist';

const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/**
 * A netlist as a Graphviz graph. An edge's `delay` is in cycles, and its `when` gives the counts at which a
 * multiplexer takes it. A unit's `steps` are the operations that it carries out, each with its first cycle.
 */
export function writeNetlistDot(name: string, { units, modes }: Netlist): string {
  const steps = units.map((): string[] => []);
  const settings = units.map(({ ports }) => ports.map((taps) => taps.map((): string[] => [])));
  for (const mode of modes) {
    const prefix = modes.length > 1 ? `${mode.name}:` : '';
    for (const { unit, cycle, operation, selects } of mode.steps) {
      steps[unit].push(`${prefix}${operation.id}@${cycle}`);
      selects.forEach((select, port) =>
        settings[unit][port][select].push(`${prefix}${cycle % mode.interval}`),
      );
    }
  }
  const lines = units.flatMap(({ name: own, label, role, latency, ports }, unit) => [
    `${quote(own)} [label=${quote(label)}, role=${role}, latency=${latency}, steps=${quote(steps[unit].join(', '))}${role === 'operator' ? ', shape=box' : ''}];`,
    ...ports.flatMap((taps, port) => {
      const multiplexer = quote(`${own} mux ${port}`);
      const edges = taps.map(({ unit: from, delay }, select) => {
        const when = taps.length > 1 ? settings[unit][port][select].join(' ') : '';
        const text = [delay > 0 && `${delay}D`, when && `{${when}}`].filter(Boolean).join(' ');
        const end = when ? `${multiplexer} [when=${quote(when)}` : `${quote(own)} [port=${port}`;
        return `${quote(units[from].name)} -> ${end}, delay=${delay}, label=${quote(text)}];`;
      });
      if (taps.length < 2) return edges;
      return [
        `${multiplexer} [label="mux", role=multiplexer, shape=invtrapezium];`,
        ...edges,
        `"(counter)" -> ${multiplexer} [style=dashed, constraint=false];`,
        `${multiplexer} -> ${quote(own)} [port=${port}];`,
      ];
    }),
  ]);
  const modulus = largest(modes, ({ interval }) => interval);
  const counter =
    modulus > 1 || modes.length > 1
      ? [`"(counter)" [label="counter mod ${modulus}", role=counter, modulus=${modulus}];`]
      : [];
  return `digraph ${quote(name)} {\n${[...counter, ...lines].map((line) => `  ${line}\n`).join('')}}\n`;
}
