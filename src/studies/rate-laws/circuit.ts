import {
  type Netlist,
  NetlistBuilder,
  shiftTablesFor,
  tapsOf,
  terminalOf,
} from '../../hardware/netlist/netlist';
import { cached, largest, sum } from '../../search/collections';
import type { Core } from './design';
import { type Law, pitchOf } from './laws';
import {
  INPUT_PORTS,
  isInputKind,
  moduleFor,
  multiplexerSlices,
  OUTPUT,
  SHIFT_TABLE_SLICES,
} from './modules';

/** A solver core, with a mode for each of its laws. */
export interface Circuit {
  laws: Law[];
  pitch: number;
  latency: number;
  netlist: Netlist;
  slices: { arithmetic: number; multiplexers: number; shiftRegisters: number };
}

export const slicesOf = ({ slices }: Circuit): number =>
  slices.arithmetic + slices.multiplexers + slices.shiftRegisters;

type Step = Core[number]['steps'][number];

/** The step of each node of a law, where it has a fitting one. */
function stepsOf(law: Law, given: Step[], pitch: number, violations: string[]): Step[] {
  const byNode = new Map(given.map((step) => [step.node, step]));
  if (given.length !== law.kinds.filter(Boolean).length)
    violations.push(`${law.name} needs one step for each node but its literals.`);
  return law.graph.nodes.map(({ id, value }, node) => {
    const [kind, step] = [law.kinds[node], byNode.get(id)];
    if (!kind) return { node: id, unit: `constant ${value ?? `${law.name}/${id}`}`, cycle: 0 };
    if (!step) violations.push(`${id} of ${law.name} has no step.`);
    else if (
      isInputKind(kind)
        ? !INPUT_PORTS.includes(step.unit) || step.unit[0] !== kind
        : !step.unit.startsWith(`${kind} `)
    )
      violations.push(`${id} of ${law.name} needs a unit of the kind ${kind}, not ${step.unit}.`);
    else if (isInputKind(kind) && step.cycle >= pitch)
      violations.push(`${id} of ${law.name} must come in within the pitch of ${pitch}.`);
    return step ?? { node: id, unit: '', cycle: 0 };
  });
}

/**
 * A new reaction of any of its laws may start in every pitch. So two steps on one unit must differ in their
 * cycle modulo the pitch, unless they are of different laws and in the very same cycle.
 */
function collisionsIn(laws: Law[], steps: Step[][], pitch: number): string[] {
  const slots = new Map<string, { cycle: number; users: Set<Law> }>();
  return laws.flatMap((law, at) =>
    steps[at].flatMap(({ node, unit, cycle }, index) => {
      if (!law.kinds[index]) return [];
      const slot = cached(slots, `${unit} ${cycle % pitch}`, () => ({ cycle, users: new Set<Law>() }));
      const collides = slot.cycle !== cycle || slot.users.has(law);
      slot.users.add(law);
      return collides
        ? `${node} of ${law.name} in cycle ${cycle} collides on ${unit} with the step in cycle ${slot.cycle}.`
        : [];
    }),
  );
}

export function buildCore(laws: Law[], core: Core): Circuit | { violations: string[] } {
  const violations: string[] = [];
  const pitch = pitchOf(laws);
  const steps = laws.map((law, at) => stepsOf(law, core[at].steps, pitch, violations));
  if (violations.length === 0) violations.push(...collisionsIn(laws, steps, pitch));
  if (violations.length > 0) return { violations };

  const builder = new NetlistBuilder();
  laws.forEach(({ name, graph, kinds, operands }, at) => {
    builder.mode(name, pitch);
    const literals = new Set<number>();
    const units = steps[at].map(({ unit }, node) => {
      const kind = kinds[node];
      if (!kind) return builder.unit(unit, terminalOf(graph.nodes[node]));
      if (isInputKind(kind)) return builder.unit(unit, { role: 'input', label: unit });
      return builder.unit(unit, {
        role: kind === OUTPUT ? 'output' : 'operator',
        label: kind,
        latency: moduleFor(kind).cycles,
      });
    });
    steps[at].forEach(({ cycle }, node) => {
      if (literals.has(units[node])) return;
      if (!kinds[node]) literals.add(units[node]);
      const taps = operands[node].map((source) => {
        const delay = kinds[source]
          ? cycle - steps[at][source].cycle - builder.netlist.units[units[source]].latency
          : 0;
        if (delay < 0)
          violations.push(
            `${graph.nodes[node].id} of ${name} starts before ${graph.nodes[source].id} is ready.`,
          );
        return { unit: units[source], delay };
      });
      builder.step(
        units[node],
        cycle,
        graph.nodes[node],
        builder.commuted(units[node], graph.nodes[node], taps),
      );
    });
  });
  if (violations.length > 0) return { violations };
  const { netlist } = builder;
  const slices = {
    arithmetic: sum(netlist.units, ({ role, label }) => (role === 'operator' ? moduleFor(label).slices : 0)),
    multiplexers: sum(netlist.units, ({ ports }) => sum(ports, ({ length }) => multiplexerSlices(length))),
    shiftRegisters: SHIFT_TABLE_SLICES * sum(tapsOf(netlist), shiftTablesFor),
  };
  return { laws, pitch, latency: largest(steps.flat(), ({ cycle }) => cycle), netlist, slices };
}
