import { carrying, type Netlist, NetlistBuilder, type Tap } from '../../hardware/netlist/netlist';
import { selectorLevels } from '../../hardware/netlist/timing';
import { largest, sum } from '../../search/collections';
import type { Design } from './design';
import type { Model } from './model';
import { latencyOf } from './tasks';

/** The shared datapath, with a mode for each block. */
export interface Circuit {
  netlist: Netlist;
  areaUm2: { operators: number; registers: number; multiplexers: number };
  /** Each block's critical path. */
  delaysPs: number[];
}

/** For each module, the first of those that it is merged with. */
export function leadersOf(
  { modules, numbers }: Model,
  { shared }: Design,
): number[] | { violations: string[] } {
  const leaders = modules.map((_, module) => module);
  const seen = new Set<string>();
  const violations = shared.flatMap((names) => {
    const members = names.map((name) => numbers.get(name) ?? -1);
    const unknown = names.find((_, at) => !modules[members[at]]?.kind);
    if (unknown !== undefined) return `There is no module ${unknown}.`;
    const repeated = names.find((name) => seen.size === seen.add(name).size);
    if (repeated) return `${repeated} is listed twice.`;
    if (new Set(members.map((module) => modules[module].kind)).size > 1)
      return `${names.join(' and ')} are not of one kind.`;
    if (new Set(members.map((module) => modules[module].block)).size < members.length)
      return `Of ${names.join(' and ')}, two work for the same block at once.`;
    for (const module of members) leaders[module] = members[0];
    return [];
  });
  return violations.length > 0 ? { violations } : leaders;
}

/** A module's results go into its registers, and reach other modules from there through their multiplexers. */
export function buildCircuit(
  { blocks, modules, library, selectorPs, stateUm2 }: Model,
  leaders: readonly number[],
): Circuit {
  const builder = new NetlistBuilder();
  const { units } = builder.netlist;
  const [moduleAt, registerBits] = [new Map<number, number>(), new Map<number, number>()];
  const placed = blocks.map(({ graph, tasks, steps }) => {
    builder.mode(graph.name, steps);
    const own = tasks.map(({ node, module, slot, age }) => {
      const { name, role, label, kind, resultBits } = modules[leaders[module]];
      const unit = builder.unit(name, {
        role,
        label,
        holds: !kind,
        latency: kind ? 0 : age ? 1 : latencyOf(node, modules[module]),
      });
      moduleAt.set(unit, leaders[module]);
      if (!kind) return { unit, result: unit };
      const result = builder.unit(`${name} register ${slot + 1}`, {
        role: 'register',
        label: 'reg',
        holds: true,
        latency: 1,
      });
      registerBits.set(result, resultBits);
      return { unit, result };
    });
    tasks.forEach(({ node, step, operands, age = 1 }, at) => {
      const { unit, result } = own[at];
      builder.step(
        unit,
        step,
        node,
        operands.map((source): Tap => ({ unit: own[source].result, delay: (age - 1) * steps })),
      );
      if (result !== unit) builder.step(result, step, carrying(node), [{ unit, delay: 0 }]);
    });
    return own;
  });
  const delaysPs = blocks.map(({ tasks }, block) => {
    const finish: number[] = [];
    tasks.forEach(({ module, after }, at) => {
      const levels = largest(units[placed[block][at].unit].ports, ({ length }) => selectorLevels(length));
      finish.push(largest(after, (other) => finish[other]) + levels * selectorPs + modules[module].delayPs);
    });
    return largest(finish, Number);
  });
  const areaUm2 = {
    operators: sum(moduleAt.values(), (module) => modules[module].areaUm2),
    registers: stateUm2 + library.registerUm2(sum(registerBits.values(), Number)),
    multiplexers: sum(moduleAt, ([unit, module]) =>
      sum(units[unit].ports, ({ length }) => library.multiplexerUm2(length, modules[module].operandBits)),
    ),
  };
  return { netlist: builder.netlist, areaUm2, delaysPs };
}

export const areaOf = ({ areaUm2 }: Circuit): number =>
  areaUm2.operators + areaUm2.registers + areaUm2.multiplexers;
