import { kilobytesFor } from '../../model/memory-system';
import { formatQuantity } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { areaOf, type Bus, type Device, slavesOn } from './bus';
import { type Design, listNames, type MatrixProblem } from './design';
import { describeLink, isMet, measureMatrix } from './measure';
import { mbpsOf, type Platform, platformOf, withSlack } from './platform';
import { resolveDesign } from './resolve';

const MOST_MISSES_NAMED = 3;

const listCores = ({ names }: Platform, cores: number[]): string =>
  listNames(cores.map((core) => names[core]));

function deviceFaults(platform: Platform, { slaves: cores, module, bufferDepth }: Device): string[] {
  const faults: string[] = [];
  const slaves = cores.map((core) => platform.slaves[core]);
  const kilobytes = kilobytesFor(slaves.flatMap(({ block }) => block ?? []));
  if (module && kilobytes > module.kilobytes)
    faults.push(
      `${module.name} is too small for the ${formatQuantity(kilobytes, 'kB')} of ${listCores(platform, cores)}.`,
    );
  for (const slave of slaves) {
    const name = platform.names[slave.core];
    if (module && !slave.memoryTypes.includes(module.type))
      faults.push(`${name} must be in ${slave.memoryTypes.join(' or ')}, not in ${module.type}.`);
    if (bufferDepth > slave.bufferDepth)
      faults.push(`${name} allows a buffer of ${slave.bufferDepth} at most, not ${bufferDepth}.`);
  }
  return faults;
}

function busFaults(platform: Platform, bus: Bus): string[] {
  const faults = bus.devices.flatMap((device) => deviceFaults(platform, device));
  const cores = slavesOn(bus);
  const offClock = cores.filter((core) => !platform.slaves[core].clocksMhz.includes(bus.clockMhz));
  if (offClock.length > 0)
    faults.push(
      `A clock of ${formatQuantity(bus.clockMhz, 'MHz')} is not allowed for ${listCores(platform, offClock)}.`,
    );
  const isContended = new Set(cores.flatMap((core) => platform.slaves[core].masters)).size > 1;
  const offScheme = cores.filter((core) => !platform.slaves[core].arbitration.includes(bus.arbitration));
  if (isContended && offScheme.length > 0)
    faults.push(`Arbitration by ${bus.arbitration} is not allowed for ${listCores(platform, offScheme)}.`);
  const [mbps, capacity] = [mbpsOf(platform, cores), platform.widthBits * bus.clockMhz];
  if (mbps > withSlack(capacity)) {
    faults.push(
      `The bus of ${listCores(platform, cores)} must carry ${formatQuantity(mbps, 'Mbps')}, but width × clock is ${formatQuantity(capacity, 'Mbps')}.`,
    );
  }
  return faults;
}

function choiceFaults(platform: Platform, buses: Bus[]): string[] {
  const isTogether = (group: number[]): boolean =>
    buses.map(slavesOn).some((cores) => group.every((core) => cores.includes(core)));
  return [
    ...platform.forced
      .filter((group) => !isTogether(group))
      .map((group) => `${listCores(platform, group)} are forced to share a cluster, but do not.`),
    ...platform.forbidden
      .filter(isTogether)
      .map((group) => `${listCores(platform, group)} are forbidden to share a cluster.`),
  ];
}

export function evaluate(problem: MatrixProblem, design: Design): Evaluation {
  const platform = platformOf(problem);
  const { buses, faults } = resolveDesign(platform, design);
  if (faults.length > 0) return { violations: faults };

  const missed = measureMatrix(problem, buses).needs.filter((need) => !isMet(need));
  const violations = [
    ...buses.flatMap((bus) => busFaults(platform, bus)),
    ...choiceFaults(platform, buses),
    ...missed.slice(0, MOST_MISSES_NAMED).map(({ name, isPath, needMbps, achievedMbps, slowestLink }) => {
      const figures = `reaches ${formatQuantity(achievedMbps)} of its ${formatQuantity(needMbps, 'Mbps')}`;
      return isPath
        ? `The path ${name} ${figures}, held back by ${describeLink(platform, slowestLink)}.`
        : `The link ${name} ${figures}.`;
    }),
    ...(missed.length > MOST_MISSES_NAMED ? [`In all, ${missed.length} needs are not met.`] : []),
  ];
  const area = platform.fixedAreaMm2 + sum(buses, ({ devices }) => areaOf(devices));
  const metrics = {
    buses: sum(buses, ({ masters }) => (masters.length > 1 ? masters.length : 0)),
    // Rounded, so that the order of the memories cannot tell two equal areas apart.
    memoryArea: Number(area.toPrecision(12)),
  };
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
