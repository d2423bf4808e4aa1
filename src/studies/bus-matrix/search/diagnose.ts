import { formatQuantity } from '../../../model/quantity';
import { mostBy, sum } from '../../../search/collections';
import { listNames, type MatrixProblem } from '../design';
import { type Knobs, MOST_CLOCK_MHZ, MOST_WIDTH_BITS, throughputKey } from '../knobs';
import { describeLink } from '../measure';
import { arbitrationsOf, clocksOf, mbpsOf, platformOf } from '../platform';
import { Trials, type Unit } from './trials';

/** The whole number nearest to `failing` that works, by bisection from `hopeful`; null if that does not. */
function nearestWorking(failing: number, hopeful: number, works: (value: number) => boolean): number | null {
  if (!works(hopeful)) return null;
  while (Math.abs(hopeful - failing) > 1) {
    const middle = Math.floor(failing / 2 + hopeful / 2);
    if (middle === failing || middle === hopeful) break;
    if (works(middle)) hopeful = middle;
    else failing = middle;
  }
  return hopeful;
}

/** Why these units fail even on buses of their own, and the least change of one knob that would mend them all. */
export function diagnose(problem: MatrixProblem, failing: readonly Unit[]): string {
  const { input, knobs } = problem;
  const platform = platformOf(problem);
  const nameOf = (cores: number[]): string => listNames(cores.map((core) => platform.names[core]));
  for (const { slaves } of failing) {
    const forbidden = platform.forbidden.find((group) => group.every((core) => slaves.includes(core)));
    if (forbidden)
      return `${nameOf(forbidden)} are both forced and forbidden to share a cluster. Lift one of the two.`;
    if (arbitrationsOf(platform, slaves).length === 0)
      return `${nameOf(slaves)} are forced to share a cluster, but their constraint sets have no arbitration in common.`;
  }

  const { slaves } = mostBy(failing, (each) => mbpsOf(platform, each.slaves));
  const flows = slaves.flatMap((core) => platform.slaves[core].flows);
  const shareOf = (links: number[]): number =>
    sum(flows, ({ link, mbps }) => (links.includes(link) ? mbps : 0));
  const [path] = (input.system?.paths ?? [])
    .filter(({ links }) => shareOf(links) > 0)
    .sort(
      (a, b) =>
        (shareOf(b.links) * knobs[throughputKey(b)]) / b.mbps -
        (shareOf(a.links) * knobs[throughputKey(a)]) / a.mbps,
    );
  const heaviest = mostBy(flows, ({ mbps }) => mbps);
  const culprit = path
    ? `The path ${path.name} cannot have its ${formatQuantity(knobs[throughputKey(path)], 'Mbps')}`
    : `The link ${describeLink(platform, heaviest.link)} cannot have its ${formatQuantity(heaviest.mbps, 'Mbps')}`;
  const [mbps, clockMhz] = [mbpsOf(platform, slaves), clocksOf(platform, slaves).at(-1)];
  const isForced = platform.forced.some(([core]) => slaves.includes(core));
  const demand = `${nameOf(slaves)}${isForced ? ', forced together,' : ''} must take ${formatQuantity(mbps, 'Mbps')}`;
  const cause =
    clockMhz === undefined
      ? `no clock up to ${formatQuantity(knobs.maxClock, 'MHz')} is in the constraint set of ${nameOf(slaves)}`
      : mbps > knobs.width * clockMhz
        ? `${demand}, but ${knobs.width} bits at ${formatQuantity(clockMhz, 'MHz')} carry ${formatQuantity(knobs.width * clockMhz, 'Mbps')}`
        : `${demand}, and in simulation falls behind even on a bus of its own`;

  const worksWith = (key: keyof Knobs) => (value: number) => {
    const trials = new Trials(platformOf({ ...problem, knobs: { ...knobs, [key]: value } }));
    return failing.every((unit) => trials.strongestBus(unit));
  };
  const clock = nearestWorking(
    Math.floor(knobs.maxClock),
    Math.max(MOST_CLOCK_MHZ, knobs.maxClock),
    worksWith('maxClock'),
  );
  const width = nearestWorking(knobs.width, MOST_WIDTH_BITS, worksWith('width'));
  const rate = path
    ? nearestWorking(Math.ceil(knobs[throughputKey(path)]), 1, worksWith(throughputKey(path)))
    : null;
  // Exact, since a figure rounded down would not work.
  const remedies = [
    ...(clock === null ? [] : [`a highest clock of ${clock} MHz`]),
    ...(width === null ? [] : [`a width of ${width} bits`]),
    ...(rate === null ? [] : [`lowering ${path.name} to ${rate} Mbps`]),
  ];
  const remedy =
    remedies.length > 0
      ? `The least change that would work is ${remedies.join(', or ')}.`
      : 'No clock or width alone would work: lower its load, or widen its constraint set.';
  return `${culprit}: ${cause}. ${remedy}`;
}
