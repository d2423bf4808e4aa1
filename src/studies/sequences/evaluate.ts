import { dependencesIn, type Run } from '../../model/instruction-runs';
import { groupBy, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { type Design, sequenceKey, sequenceNamed, type SequenceProblem } from './design';

export interface Usage {
  /** How often the accelerator is called for it. */
  calls: number;
  /** Whether it occurs anywhere with dependences that its slots keep. */
  occurs: boolean;
  touchesMemory: boolean;
  /** The run in which it is called most, and its dependences there. */
  hottest?: { place: string; count: number; dependences: number[][] };
}

export const executedIn = (runs: readonly Run[]): number =>
  sum(runs, ({ count, steps }) => count * steps.length);

/** Replays every run, and calls the accelerator so as to cover most. Calls never overlap. */
export function usageOf(runs: readonly Run[], { sequences }: Design): Usage[] {
  const usage = sequences.map((): Usage => ({ calls: 0, occurs: false, touchesMemory: false }));
  const byFirst = groupBy(sequences.keys(), (index) => sequences[index].instructions[0]);
  for (const { steps, count, place } of runs) {
    const most = new Int32Array(steps.length + 1);
    const called = new Int32Array(steps.length).fill(-1);
    for (let start = steps.length - 1; start >= 0; start--) {
      most[start] = most[start + 1];
      for (const index of byFirst.get(steps[start].opcode) ?? []) {
        const { instructions, slots } = sequences[index];
        const matches = (opcode: string, at: number): boolean =>
          steps[start + at]?.opcode === opcode && steps[start + at].kind !== 'stop';
        if (!instructions.every(matches)) continue;
        const dependences = dependencesIn(steps, start, instructions.length);
        if (!dependences.every((earlier, at) => earlier.every((other) => slots[other] < slots[at]))) continue;
        const own = usage[index];
        own.occurs = true;
        own.touchesMemory ||= instructions.some((_, at) => steps[start + at].kind === 'memory');
        if (count > (own.hottest?.count ?? -1)) own.hottest = { place, count, dependences };
        const total = instructions.length + most[start + instructions.length];
        const isLonger = instructions.length > (sequences[called[start]]?.instructions.length ?? 0);
        if (total > most[start] || (total === most[start] && isLonger))
          [most[start], called[start]] = [total, index];
      }
    }
    for (let at = 0; at < steps.length; at += sequences[called[at]]?.instructions.length ?? 1)
      if (called[at] >= 0) usage[called[at]].calls += count;
  }
  return usage;
}

export function evaluate({ input: { runs }, knobs, choices }: SequenceProblem, design: Design): Evaluation {
  const { merged, sequences } = design;
  const misplaced = sequences.flatMap(({ instructions, slots }) => {
    const name = instructions.join(' ');
    if (slots.length !== instructions.length || new Set(slots).size !== slots.length)
      return `${name} needs one slot of its own for each instruction.`;
    const wrong = instructions.findIndex((opcode, at) => merged[slots[at]] !== opcode);
    return wrong < 0
      ? []
      : `Slot ${slots[wrong]} is not the ${instructions[wrong]} that ${name} needs there.`;
  });
  if (misplaced.length > 0) return { violations: misplaced };

  const usage = usageOf(runs, design);
  const keys = sequences.map(({ instructions }) => sequenceKey(instructions));
  const violations = sequences.flatMap(({ instructions }, index) => {
    const name = instructions.join(' ');
    if (!usage[index].occurs) return `${name} is never executed with dependences that its slots keep.`;
    if (instructions.length < knobs.shortest)
      return `${name} is shorter than ${knobs.shortest} instructions.`;
    if (usage[index].touchesMemory && !knobs.memory) return `${name} loads or stores.`;
    return choices.forbidden.includes(keys[index]) ? `${name} is forbidden.` : [];
  });
  for (const key of choices.forced.filter((forced) => sequenceNamed(forced) && !keys.includes(forced)))
    violations.push(`${sequenceNamed(key)?.join(' ')} is forced, but is left out.`);
  const covered = sum(sequences.keys(), (index) => usage[index].calls * sequences[index].instructions.length);
  const metrics = { length: merged.length, coverage: (100 * covered) / (executedIn(runs) || 1) };
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
