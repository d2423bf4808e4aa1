import { cached, leastBy } from '../../search/collections';
import { type Bus, simulateBus, slavesOn } from './bus';
import type { MatrixProblem } from './design';
import { throughputKey } from './knobs';
import { mbpsOf, type Platform, platformOf, withSlack } from './platform';

export interface BusMeasure {
  /** Its traffic over width × clock. */
  load: number;
  /** The share of simulated cycles in which it was held; its load, without simulation. */
  busy: number;
  keepsUp: boolean;
}

/** A throughput constraint path, or a link that is on none. */
export interface Need {
  name: string;
  isPath: boolean;
  links: number[];
  needMbps: number;
  achievedMbps: number;
  /** The link that holds it back most. */
  slowestLink: number;
}

export const describeLink = ({ names, flows }: Platform, link: number): string =>
  `${names[flows[link].master]} → ${names[flows[link].slave]}`;

export const isMet = ({ needMbps, achievedMbps }: Need): boolean => withSlack(achievedMbps) >= needMbps;

/** `ratios` holds, for each link, what it achieved over what it needs. */
function needsOf(problem: MatrixProblem, ratios: number[]): Need[] {
  const { input, knobs } = problem;
  const platform = platformOf(problem);
  const paths = input.system?.paths ?? [];
  const onPaths = new Set(paths.flatMap(({ links }) => links));
  return [
    ...paths.map((path): Need => {
      const needMbps = knobs[throughputKey(path)];
      const slowestLink = leastBy(path.links, (each) => ratios[each]);
      const achievedMbps = needMbps * ratios[slowestLink];
      return { name: path.name, isPath: true, links: path.links, needMbps, achievedMbps, slowestLink };
    }),
    ...platform.flows
      .filter(({ link }) => !onPaths.has(link))
      .map(({ link, mbps }) => ({
        name: describeLink(platform, link),
        isPath: false,
        links: [link],
        needMbps: mbps,
        achievedMbps: mbps * ratios[link],
        slowestLink: link,
      })),
  ];
}

// The designs of a front share most of their buses, so each is simulated once.
const simulations = new WeakMap<Platform, Map<string, ReturnType<typeof simulateBus>>>();

export function measureMatrix(
  problem: MatrixProblem,
  buses: readonly Bus[],
): { buses: BusMeasure[]; needs: Need[] } {
  const platform = platformOf(problem);
  const known = cached(simulations, platform, () => new Map());
  const ratios: number[] = [];
  const measures = buses.map((bus): BusMeasure => {
    const slaves = slavesOn(bus);
    const load = mbpsOf(platform, slaves) / (platform.widthBits * bus.clockMhz);
    if (!platform.simulate) {
      for (const { link } of slaves.flatMap((core) => platform.slaves[core].flows))
        ratios[link] = load <= withSlack(1) ? 1 : 1 / load;
      return { load, busy: load, keepsUp: load <= withSlack(1) };
    }
    const devices = bus.devices.map(({ slaves: held, module, bufferDepth }) => [
      held,
      module?.name,
      bufferDepth,
    ]);
    const key = JSON.stringify([bus.clockMhz, bus.arbitration, devices]);
    const { flows, simulation, ratios: achieved } = cached(known, key, () => simulateBus(platform, bus));
    flows.forEach(({ link }, index) => (ratios[link] = achieved[index]));
    return {
      load,
      busy: simulation.busyCycles / simulation.cycles,
      keepsUp: achieved.every((ratio) => ratio >= 1),
    };
  });
  return { buses: measures, needs: needsOf(problem, ratios) };
}
