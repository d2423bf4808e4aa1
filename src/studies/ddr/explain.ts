import { bytesOfType } from '../../model/kernel/arithmetic';
import { formatCount, formatQuantity } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { type DdrProblem, describeTiling, type Design } from './design';
import { emit } from './emit';
import { planIn } from './evaluate';
import { brokenBy } from './legality';
import type { Burst } from './memory';
import { type Nest, nestsOf } from './nests';
import { originalCost, runOriginal } from './original';
import { type Activity, runPipeline } from './pipeline';
import type { Plan } from './plan';

/** Of the nest that takes longest as it is written. */
export interface Detail {
  file: string;
  line: number;
  arrays: string[];
  /** The first bursts on the memory. */
  before: Burst[];
  after: Burst[];
  /** The first tiles in the pipeline. */
  activities: Activity[];
  isDoubleBuffered: boolean;
  code: string;
}

const SHOWN_BURSTS = 24;
const SHOWN_TILES = 6;

function reasonsFor(plan: Plan, { knobs }: DdrProblem): string[] {
  const { nest, arrays, order, sizes, hazard } = plan;
  const { transferring, computing } = runPipeline(plan, knobs);
  const run = largest(
    arrays,
    ({ group, lengths }) => lengths[lengths.length - 1] * bytesOfType(group.array.type),
  );
  const kept = arrays.filter(({ span }) => span > 1).map(({ group }) => group.array.name);
  const forbidden = order.flatMap(
    (axis) =>
      (sizes[axis] === nest.axes[axis].length &&
        sizes[axis] > 1 &&
        brokenBy(nest, order, sizes.with(axis, sizes[axis] - 1))) ||
      [],
  );
  const pace =
    computing > transferring
      ? 'The computation sets the pace'
      : run >= knobs.rowBytes
        ? 'The memory sets the pace, and a block already fills a row'
        : 'The memory sets the pace';
  return [
    `${pace}: it is busy for ${formatQuantity(Math.max(computing, transferring) / 1000, 'µs')}, and the ${computing > transferring ? 'memory' : 'computation'} for ${formatQuantity(Math.min(computing, transferring) / 1000, 'µs')}.`,
    ...(kept.length > 0
      ? [
          `Tiles in a row share what they hold of ${[...new Set(kept)].join(' and ')}, so that is moved once for all of them.`,
        ]
      : []),
    ...forbidden
      .slice(0, 1)
      .map(
        ({ axis, name, statement }) =>
          `It cannot be tiled along ${axis.counter}, since line ${statement.line} would use ${name} out of order.`,
      ),
    ...(hazard
      ? [`It has single buffers, since each tile needs what the last one stores in ${hazard.array.name}.`]
      : []),
  ];
}

export function explain(problem: DdrProblem, design: Design): Explanation<Detail> {
  const { input, knobs } = problem;
  const nests = nestsOf(input.kernel);
  const timeOf = (nest: Nest): number => nest.entries * originalCost(nest, knobs).time;
  const [nest] = nests.toSorted((a, b) => timeOf(b) - timeOf(a));
  const plan = planIn(design, nest);
  const [inRow, acrossRows] = [2 * knobs.tCK, knobs.tRAS + knobs.tRP + 2 * knobs.tCK];

  const [before, after, activities]: [Burst[], Burst[], Activity[]] = [[], [], []];
  const into =
    (list: Burst[]) =>
    (burst: Burst): void =>
      void (list.length < SHOWN_BURSTS && list.push(burst));
  runOriginal(nest, knobs, into(before), 200);
  if (plan)
    runPipeline(
      plan,
      knobs,
      { burst: into(after), activity: (each) => each.tile < SHOWN_TILES && activities.push(each) },
      20_000,
    );

  const changes = (cost: (each: Nest) => { rowChanges: number }): string =>
    formatQuantity(Math.round(sum(nests, (each) => each.entries * cost(each).rowChanges)));
  const costAfter = (each: Nest): { time: number; rowChanges: number } => {
    const own = planIn(design, each);
    return own ? runPipeline(own, knobs) : originalCost(each, knobs);
  };
  const name = nests.length > 1 ? `${nest.loop.name}, the longest of ${nests.length} nests,` : 'The nest';
  return {
    reasons: [
      `An access takes ${formatQuantity(inRow, 'ns')} within a row and ${formatQuantity(acrossRows, 'ns')} across rows.`,
      plan
        ? `${name} runs as ${formatCount(plan.tiles, 'tile')}: ${describeTiling(design.nests[nest.loop.name])}.`
        : `${name} is left as it is written.`,
      ...(plan ? reasonsFor(plan, problem) : []),
    ],
    figures: [
      {
        label: 'Time',
        value: `${formatQuantity(sum(nests, (each) => each.entries * costAfter(each).time) / 1000, 'µs')}, from ${formatQuantity(sum(nests, timeOf) / 1000)}`,
      },
      {
        label: 'Row changes',
        value: `${changes(costAfter)}, from ${changes((each) => originalCost(each, knobs))}`,
      },
    ],
    detail: {
      file: nest.loop.file ?? input.kernel.file,
      line: nest.loop.line,
      arrays: [...new Set(nest.groups.map(({ array }) => array.name))],
      before,
      after: plan ? after : before,
      activities,
      isDoubleBuffered: plan?.isDoubleBuffered ?? false,
      code: emit(problem, design),
    },
  };
}
