import { formatCount, formatNumber, formatPercent } from '../../model/quantity';
import { groupBy, largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { scoreWithNops } from './algorithm-one';
import type { Design, SequenceProblem } from './design';
import { executedIn, usageOf } from './evaluate';

export interface Detail {
  /** In the order of the design's sequences. */
  sequences: { calls: number; share: number; place: string; dependences: number[][] }[];
}

export function explain({ input: { runs }, knobs }: SequenceProblem, design: Design): Explanation<Detail> {
  const { merged } = design;
  const executed = executedIn(runs) || 1;
  const lengths = design.sequences.map(({ instructions }) => instructions.length);
  const sequences = usageOf(runs, design).map(({ calls, hottest }, index) => ({
    calls,
    share: (calls * lengths[index]) / executed,
    place: hottest?.place ?? '',
    dependences: hottest?.dependences ?? [],
  }));
  const total = (valueOf: (length: number, calls: number) => number): number =>
    sum(sequences.keys(), (index) => valueOf(lengths[index], sequences[index].calls));

  const absent = groupBy(
    runs
      .flatMap(({ steps, count }) => steps.map((step) => ({ ...step, count })))
      .filter(({ kind, opcode }) => kind === 'stop' || !merged.includes(opcode)),
    ({ kind, opcode }) => (kind === 'stop' ? '' : opcode),
  );
  const shares = [...absent].map(([opcode, steps]) => ({
    opcode,
    share: sum(steps, ({ count }) => count) / executed,
  }));
  const stops = shares.find(({ opcode }) => !opcode);
  const [missed] = shares.filter(({ opcode }) => opcode).sort((a, b) => b.share - a.share);
  const reasons = [
    sequences.length > 1
      ? `One accelerator of ${formatCount(merged.length, 'instruction')} runs ${sequences.length} sequences, which apart would need ${total((length) => length)}. The busiest covers ${formatPercent(largest(sequences, ({ share }) => share))}.`
      : `The accelerator runs ${formatCount(sequences.length, 'sequence')}, so nothing is merged.`,
    ...(missed
      ? [`The commonest instruction that it lacks is ${missed.opcode}, at ${formatPercent(missed.share)}.`]
      : []),
    ...(stops
      ? [`Two-way branches and calls, which no sequence can hold, are ${formatPercent(stops.share)}.`]
      : []),
  ];
  const slotsRun = total((_, calls) => calls * merged.length) || 1;
  return {
    reasons,
    figures: [
      { label: 'Executed instructions', value: formatNumber(executed) },
      {
        label: 'Slots that run as NOPs',
        value: formatPercent(1 - total((length, calls) => calls * length) / slotsRun),
      },
      {
        label: 'Score, less NOPs',
        value: formatNumber(
          total((length, calls) => scoreWithNops(length, calls, merged.length, knobs.nopCost)),
        ),
      },
    ],
    detail: { sequences },
  };
}

/** One row for each slot, and one column for each sequence with the position that it runs there. */
export function writeListing(problem: SequenceProblem, design: Design): string {
  const { sequences } = explain(problem, design).detail;
  const width = largest(design.merged, ({ length }) => length);
  const row = (first: string, cells: string[]): string =>
    first.padEnd(width + 4) + cells.map((cell) => cell.padStart(5)).join('');
  return [
    ...sequences.map(
      ({ calls, place }, index) =>
        `# S${index + 1}: ${design.sequences[index].instructions.join(' ')}; ${formatCount(calls, 'call')}, as at ${place}`,
    ),
    row(
      '',
      sequences.map((_, index) => `S${index + 1}`),
    ),
    ...design.merged.map((opcode, slot) =>
      row(
        `${String(slot).padStart(3)} ${opcode}`,
        design.sequences.map(({ slots }) => String(slots.indexOf(slot) + 1 || 'nop')),
      ),
    ),
    '',
  ].join('\n');
}
