import { accessBits, type AccessGraph, type AccessNode, type Channel } from '../model/access-graph';
import { bitsOf } from '../model/opcode';
import type { Program } from '../model/program';
import { directCallees, forbiddenReason, indicesOf, operationsIn } from '../model/program-queries';
import type { Technology } from '../model/technology';
import { uniqueNames } from '../model/unique-names';
import { extentOf, type Touch, touchesOf } from '../model/variables';
import { cached, groupBy, largest, sum } from '../search/collections';
import { stronglyConnectedComponents } from '../search/graph';
import { unitCycles } from './accelerator/estimate';
import { kernelOf } from './accelerator/kernel';
import { areaOfSynthesis, localMemorySynthesis } from './accelerator/local-memory';
import { bindOperators, type Synthesis } from './accelerator/synthesis';
import { type Unit, unitsOf } from './accelerator/units';
import { traitsOf } from './loop-traits';
import { OperatorLibrary } from './operators';
import { type SoftwareTime, softwareTimeOf } from './software-time';

const CLOCK_MHZ = 500;
const BYTES_PER_OPERATION = 4;

/** A function with the small ones that it inlines; or all the functions of a recursion. */
interface Behaviour {
  functions: number[];
  contexts: number[];
  executions: number;
}

function findBehaviours(program: Program): { behaviours: Behaviour[]; calls: Channel[] } {
  const { functions, contexts } = program;
  // What the library calls back has no caller of its own, and counts as called by main.
  const callerOf = (context: number): number | null =>
    contexts[context].parent ?? (context === main ? null : main);
  const main = contexts.findIndex(
    ({ function: id, parent }) => parent === null && functions[id].name === 'main',
  );
  const callees = functions.map(({ blocks }) => directCallees(program, indicesOf(blocks)));
  contexts.forEach(({ function: id, blockCounts: [count] }, context) => {
    const caller = contexts[callerOf(context) ?? -1];
    if (caller && count > 0) callees[caller.function].push(id);
  });
  const cycles = stronglyConnectedComponents(callees);
  const all = cycles.map((members): Behaviour => ({ functions: members, contexts: [], executions: 0 }));
  const behaviourOf = new Map(all.flatMap((behaviour) => behaviour.functions.map((id) => [id, behaviour])));
  const owners: Behaviour[] = [];
  const entries: { caller: Behaviour; callee: Behaviour; count: number; id: number }[] = [];
  contexts.forEach(({ function: id, site, blockCounts: [count] }, context) => {
    const caller =
      context === main
        ? undefined
        : (owners[callerOf(context) ?? main] ?? behaviourOf.get(contexts[main]?.function));
    const isDirect = site !== null && program.operations[site].callee === id;
    const owner = (owners[context] =
      (caller && isDirect && traitsOf(program).isInlined(id) ? caller : behaviourOf.get(id)) ?? all[0]);
    if (count === 0) return;
    owner.contexts.push(context);
    if (owner === caller) return;
    owner.executions += count;
    if (caller) entries.push({ caller, callee: owner, count, id });
  });
  const behaviours = all.filter(({ executions }) => executions > 0);
  const calls = [
    ...groupBy(entries, ({ caller, callee }) => `${caller.functions} ${callee.functions}`).values(),
  ].map((alike) => {
    const [{ caller, callee, id }] = alike;
    const { parameters, blocks } = functions[id];
    const results = operationsIn(program, indicesOf(blocks)).filter(
      (operation) => program.operations[operation].opcode === 'return',
    );
    const result = program.operations[results[0]]?.operands[0];
    return {
      from: behaviours.indexOf(caller),
      to: behaviours.indexOf(callee),
      accesses: sum(alike, ({ count }) => count) / caller.executions,
      bits: sum([...parameters, ...(typeof result === 'number' ? [result] : [])], (value) =>
        bitsOf(program.operations[value].type),
      ),
    };
  });
  return { behaviours, calls };
}

function softwareCycles(time: SoftwareTime, { contexts }: Behaviour): number {
  return sum(contexts, (context) => {
    const { function: id, blockCounts } = time.program.contexts[context];
    return sum(indicesOf(time.program.functions[id].blocks).entries(), ([offset, block]) =>
      blockCounts[offset] ? (blockCounts[offset] * time.blockCycles(block)) / time.counts.block(block) : 0,
    );
  });
}

/** Innermost loops are pipelined. Blocks run one at a time, so they take turns on the clocked operators. */
function hardwareOf(
  time: SoftwareTime,
  id: number,
  library: OperatorLibrary,
  synthesise: (unit: Unit) => Synthesis,
): Pick<AccessNode, 'size' | 'units'> & { cycles: number } {
  const { program } = time;
  const kernel = kernelOf(time, program.functions[id].region);
  const units = unitsOf(
    kernel,
    kernel.loops.map((loop) => ({ loop, unroll: 1, pipeline: true })),
  );
  const shared = new Map<string, number>();
  let [cycles, size] = [0, 0];
  for (const unit of units.filter(({ block }) => program.blocks[block].function === id)) {
    const synthesis = synthesise(unit);
    cycles += unitCycles(unit, synthesis);
    size += areaOfSynthesis(synthesis) + library.registerUm2(synthesis.schedule.length);
    const areas = new Map(
      bindOperators(unit.graph, library).map((operator) => [operator?.resource, operator?.areaUm2]),
    );
    for (const [resource, count] of synthesis.schedule.units) {
      const area = count * (areas.get(resource) ?? 0);
      size -= area;
      if (area > 0) shared.set(resource, Math.max(Math.ceil(area), shared.get(resource) ?? 0));
    }
  }
  return { cycles, size: Math.ceil(Math.max(0, size)) + sum(shared.values(), Number), units: [...shared] };
}

/** The access graph of a run, in cycles and µm². A variable that only its own function touches is part of that behaviour. */
export function accessGraphOf(program: Program, technology: Technology): AccessGraph {
  const time = softwareTimeOf(program, technology, 'main');
  const library = new OperatorLibrary(technology, CLOCK_MHZ);
  const synthesise = localMemorySynthesis(program, library);
  const { behaviours, calls: channels } = findBehaviours(program);
  const nodes = behaviours.map((behaviour): AccessNode => {
    const { functions, executions } = behaviour;
    const { region, file } = program.functions[functions[0]];
    const isSoftware =
      functions.length > 1 || file === program.driver?.file || forbiddenReason(program, region);
    const hardware = isSoftware ? undefined : hardwareOf(time, functions[0], library, synthesise);
    return {
      name: functions.map((id) => program.functions[id].name).join('+'),
      kind: 'behaviour',
      size: hardware?.size ?? 0,
      units: hardware?.units ?? [],
      bytes:
        BYTES_PER_OPERATION *
        sum(functions, (id) => operationsIn(program, indicesOf(program.functions[id].blocks)).length),
      bits: 0,
      software: softwareCycles(time, behaviour) / executions,
      hardware: hardware && Math.max(1, hardware.cycles / executions),
      part: `region:${region}`,
    };
  });

  const uses = new Map<string, (Touch & { from: number; context: number })[]>();
  behaviours.forEach(({ contexts }, from) => {
    for (const context of contexts)
      for (const touch of touchesOf(program, context))
        cached(uses, touch.variable.key, () => []).push({ ...touch, from, context });
  });
  for (const [key, touches] of uses) {
    const { name, owner } = touches[0].variable;
    // A stack variable may lie at another address in each context.
    const places = owner === null ? [touches] : groupBy(touches, ({ context }) => context).values();
    const bytes = largest(places, (own) => extentOf(own)[1] - extentOf(own)[0]);
    const size = Math.ceil(library.memory(bytes).areaUm2);
    const byAccessor = groupBy(touches, ({ from }) => from);
    const { from } = touches[0];
    if (
      byAccessor.size === 1 &&
      behaviours[from].contexts.some((context) => program.contexts[context].function === owner)
    ) {
      nodes[from].bytes += bytes;
      if (nodes[from].hardware !== undefined) nodes[from].size += size;
      continue;
    }
    const elementBytes = largest(touches, (touch) => touch.bytes, 1);
    for (const [accessor, own] of byAccessor)
      channels.push({
        from: accessor,
        to: nodes.length,
        accesses: sum(own, ({ count }) => count) / behaviours[accessor].executions,
        bits: accessBits(8 * largest(own, (touch) => touch.bytes, 1), bytes / elementBytes),
      });
    nodes.push({
      name,
      kind: 'variable',
      size,
      units: [],
      bytes,
      bits: 8 * elementBytes,
      part: `object:${key}`,
    });
  }
  const names = uniqueNames(nodes.map(({ name }) => name));
  return { nodes: nodes.map((node, index) => ({ ...node, name: names[index] })), channels, settings: {} };
}
