import type { Platform } from '../hardware/accelerator/estimate';
import { Synthesiser } from '../hardware/accelerator/synthesis';
import { OperatorLibrary } from '../hardware/operators';
import { softwareTimeOf } from '../hardware/software-time';
import { cached } from '../search/collections';
import type { ProgramInput } from './program-input';
import type { PlatformKnobs } from './program-knobs';

export type ProgramProblem = { input: ProgramInput; knobs: PlatformKnobs };

const latest = new WeakMap<ProgramInput, { key: string; synthesiser: Synthesiser }>();
const platforms = new WeakMap<ProgramProblem, Platform>();

/** Schedules carry over from one solve to the next unless the clock or the memory system changed. */
function synthesiserFor({ input, knobs }: ProgramProblem): Synthesiser {
  const key = [knobs.acceleratorClock, knobs.memoryLatency, knobs.bandwidth].join();
  const known = latest.get(input);
  if (known?.key === key) return known.synthesiser;
  const library = new OperatorLibrary(input.technology, knobs.acceleratorClock);
  const synthesiser = new Synthesiser(input.program, library, {
    latency: knobs.memoryLatency,
    bandwidth: knobs.bandwidth,
  });
  latest.set(input, { key, synthesiser });
  return synthesiser;
}

export function platformOf(problem: ProgramProblem): Platform {
  const { input, knobs } = problem;
  return cached(platforms, problem, () => ({
    time: softwareTimeOf(input.program, input.technology, knobs.top),
    synthesiser: synthesiserFor(problem),
    clockRatio: knobs.cpuClock / knobs.acceleratorClock,
    overheadCycles: knobs.overhead,
  }));
}
