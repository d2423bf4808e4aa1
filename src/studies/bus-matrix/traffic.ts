import type { CoreGraph, CoreRole } from '../../model/core-graph';

export interface Transfer {
  master: number;
  slave: number;
  mbps: number;
}

const answers = (role: CoreRole): boolean => role === 'slave' || role === 'memory';

/** One for each link. A link drawn from a slave to a master shows where data goes, and is a read by that master. */
export function transfersOf({ cores, links }: CoreGraph): Transfer[] {
  return links.map(({ source, target, mbps }) =>
    answers(cores[source].role) && !answers(cores[target].role)
      ? { master: target, slave: source, mbps }
      : { master: source, slave: target, mbps },
  );
}
