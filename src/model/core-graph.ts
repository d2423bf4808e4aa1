/** The cores of a chip and the traffic between them. It is plain data, and parts refer to cores by index. */
export interface CoreGraph {
  cores: Core[];
  links: Link[];
}

/** A master starts transfers; a slave or a memory answers them; `both` does each on a port of its own. */
export type CoreRole = 'master' | 'slave' | 'memory' | 'both';

export interface Core {
  name: string;
  role: CoreRole;
  widthUm: number;
  heightUm: number;
}

/** Traffic that `source` starts with `target`. There is at most one link for each ordered pair, and none to itself. */
export interface Link {
  source: number;
  target: number;
  /** Megabits a second; positive. */
  mbps: number;
}

export const CORE_GRAPH_FORMAT = 'paretoscope-core-graph';
export const CORE_GRAPH_VERSION = 1;
export const CORE_ROLES: readonly CoreRole[] = ['master', 'slave', 'memory', 'both'];

/** What is assumed where a file gives no sizes or no loads. */
export const DEFAULT_SIDE_UM = 1000;
export const DEFAULT_MBPS = 100;
