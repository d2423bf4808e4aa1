import { type Diagnostic, warning } from '../../model/input-error';
import type { LoopGraph, LoopVersion, StreamArray, StreamLoop } from '../../model/loop-graph';
import { bitsOf } from '../../model/opcode';
import type { Program } from '../../model/program';
import { Counts, forbiddenReason } from '../../model/program-queries';
import type { Technology } from '../../model/technology';
import { uniqueNames } from '../../model/unique-names';
import { extentOf, type Touch, touchesOf } from '../../model/variables';
import { cached, groupBy, largest, range, sum } from '../../search/collections';
import { reachable } from '../../search/graph';
import { nonDominated } from '../../search/pareto';
import { kernelOf } from '../accelerator/kernel';
import { areaOfSynthesis, localMemorySynthesis } from '../accelerator/local-memory';
import type { Synthesis } from '../accelerator/synthesis';
import { type Unit, unitsOf } from '../accelerator/units';
import { OperatorLibrary } from '../operators';
import { softwareTimeOf } from '../software-time';
import type { KernelCall, SystemFunction } from './system-function';

/** Intervals are tried from the least up to this many more. */
const INTERVALS_TRIED = 24;

export interface ProgramLoopGraph {
  graph: LoopGraph;
  warnings: Diagnostic[];
}

/** Section 3.3: Cost(i, k), by modulo scheduling at rising intervals. As in equation 2, only innermost loops take time. */
function scheduleKernel(
  program: Program,
  units: Unit[],
  runsOf: (block: number) => number,
  synthesise: (unit: Unit) => Synthesis,
): Omit<StreamLoop, 'name'> {
  const passesOf = ({ kind, block }: Unit): number => {
    const { loop } = program.blocks[block];
    if (kind === 'held' || loop === null) return 0;
    if (kind === 'pipeline') return runsOf(program.loops[loop].body);
    return program.loops.some(({ parent }) => parent === loop) ? 0 : runsOf(block);
  };
  const timed = units.filter((unit) => passesOf(unit) > 0);
  const weightOf = timed.length > 0 ? passesOf : ({ block }: Unit) => runsOf(block);
  const [hottest] = units.filter(({ kind }) => kind === 'pipeline').sort((a, b) => passesOf(b) - passesOf(a));
  const at = (least: number): LoopVersion => {
    const built = (unit: Unit): Synthesis =>
      synthesise(unit.kind === 'pipeline' ? { ...unit, leastCycles: least } : unit);
    return {
      interval: hottest ? built(hottest).interval : 1,
      cycles: Math.max(1, Math.ceil(sum(units, (unit) => weightOf(unit) * built(unit).interval))),
      cost: Math.ceil(sum(units, (unit) => areaOfSynthesis(built(unit)))),
    };
  };
  const fastest = at(1);
  const tried = [
    fastest,
    ...range(hottest ? INTERVALS_TRIED : 0).map((step) => at(fastest.interval + step + 1)),
  ];
  const distinct = tried.filter(
    ({ interval }, index) => tried.findIndex((other) => other.interval === interval) === index,
  );
  return {
    trip: Math.ceil(fastest.cycles / fastest.interval),
    versions: nonDominated(distinct, ({ cycles, cost }) => [cycles, cost]),
  };
}

const overlaps = ([low, end]: number[], [otherLow, otherEnd]: number[]): boolean =>
  low < otherEnd && otherLow < end;

/** Section 3.2: what one call writes and later ones read is an array. So is a result that is passed on. */
function findArrays(
  program: Program,
  calls: KernelCall[],
  touches: Touch[][],
  library: OperatorLibrary,
): StreamArray[] {
  const [written, read] = (['store', 'load'] as const).map((kind) =>
    touches.map((all) =>
      groupBy(
        all.filter((touch) => touch.kind === kind),
        ({ variable }) => variable.key,
      ),
    ),
  );
  const arrays = new Map<string, StreamArray>();
  const connect = (from: number, to: number, key: string, name: string, cost: number): void =>
    void cached(arrays, `${from} ${key}`, () => ({ name, cost: Math.ceil(cost), edges: [] })).edges.push({
      from,
      to,
    });
  calls.forEach(({ site }, to) => {
    for (const [key, loads] of read[to]) {
      const needed = extentOf(loads);
      for (let from = to - 1; from >= 0; from--) {
        const stores = written[from].get(key) ?? [];
        const [low, end] = extentOf(stores);
        if (!overlaps([low, end], needed)) continue;
        connect(from, to, key, stores[0].variable.name, library.memory(end - low).areaUm2);
        if (low <= needed[0] && end >= needed[1]) break;
      }
    }
    const inputsOf = (id: number): number[] =>
      id !== site && ['call', 'phi'].includes(program.operations[id].opcode)
        ? []
        : program.operations[id].operands.filter((operand) => typeof operand === 'number');
    const sources = reachable([site], inputsOf);
    calls.slice(0, to).forEach(({ site: earlier, callee }, from) => {
      if (sources.has(earlier))
        connect(
          from,
          to,
          'result',
          `${program.functions[callee].name}()`,
          library.registerUm2(bitsOf(program.operations[earlier].type)),
        );
    });
  });
  const names = uniqueNames([...arrays.values()].map(({ name }) => name));
  return [...arrays.values()].map((array, index) => ({ ...array, name: names[index] }));
}

/** A variable that a call reads before any has written it, and that a later call writes, comes from the packet before. */
function findFeedback(touches: Touch[][]): Touch | undefined {
  const firstWriter = (key: string): number =>
    touches.findIndex((all) => all.some(({ kind, variable }) => kind === 'store' && variable.key === key));
  return touches.flatMap((all, call) => all.filter(({ variable }) => firstWriter(variable.key) > call)).at(0);
}

export function loopGraphOf(
  program: Program,
  technology: Technology,
  system: SystemFunction,
  clockMhz: number,
): ProgramLoopGraph {
  const { calls, refused, packets } = system;
  const library = new OperatorLibrary(technology, clockMhz);
  const synthesise = localMemorySynthesis(program, library);
  const time = softwareTimeOf(program, technology, 'main');
  const names = uniqueNames(calls.map(({ callee }) => program.functions[callee].name));
  const loops = calls.map(({ callee, contexts }, index) => {
    const kernel = kernelOf(time, program.functions[callee].region);
    const units = unitsOf(
      kernel,
      kernel.loops.map((loop) => ({ loop, unroll: 1, pipeline: true })),
    );
    const counts = new Counts(program, contexts);
    return {
      name: names[index],
      ...scheduleKernel(program, units, (block) => counts.block(block) / packets, synthesise),
    };
  });
  const touches = calls.map(({ contexts }) => {
    const inside = new Set(contexts.map((context) => program.contexts[context].function));
    const isPrivate = ({ variable }: Touch): boolean => variable.owner !== null && inside.has(variable.owner);
    return contexts.flatMap((context) => touchesOf(program, context)).filter((touch) => !isPrivate(touch));
  });
  const inputs = groupBy(
    touches[0].filter(({ kind }) => kind === 'load'),
    ({ variable }) => variable.key,
  );
  const packetBytes = largest(inputs.values(), (loads) => {
    const [low, end] = extentOf(loads);
    return Math.min(end - low, sum(loads, ({ count, bytes }) => count * bytes) / packets);
  });

  const { file, line } = program.functions[system.function];
  const warnings = refused.map(({ site, callee }) => {
    const { name, region } = program.functions[callee];
    return warning(`${name} is left out of the pipeline: it ${forbiddenReason(program, region)}`, {
      file,
      line: program.operations[site].line,
    });
  });
  const feedback = findFeedback(touches);
  if (feedback)
    warnings.push(
      warning(
        `${feedback.variable.name} is read before a later kernel writes it; what one packet leaves for the next is not modelled`,
        { file, line },
      ),
    );
  return {
    graph: {
      loops,
      arrays: findArrays(program, calls, touches, library),
      packetBits: Math.ceil(8 * packetBytes) || undefined,
      clockMhz,
    },
    warnings,
  };
}
