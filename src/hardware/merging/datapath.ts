import type { DataflowGraph } from '../../model/dataflow';
import { sum } from '../../search/collections';
import type { OperatorLibrary } from '../operators';

/** Where a value is read. The operations that take turns on a unit each have a slot, with a chain of registers. */
export interface Source {
  unit: number;
  slot: number;
  /** 0 for the unit's own output, within a cycle; otherwise the place in the slot's chain, from 1. */
  tap: number;
}

/** What one graph brings to a port. Among several sources its own state machine chooses, cycle by cycle. */
export type Feed = readonly Source[];

/** Among several feeds a multiplexer chooses, steered by configuration bits. */
export interface InputPort {
  bits: number;
  feeds: readonly Feed[];
}

export type UnitRole = 'operator' | 'wiring' | 'constant' | 'input' | 'output' | 'load' | 'store';

export interface DatapathUnit {
  /** Units of one kind can stand in for each other. Null for one that is never shared. */
  kind: string | null;
  role: UnitRole;
  label: string;
  areaUm2: number;
  /** The registers that hold its results. */
  registersUm2: number;
  /** What each graph loads into it before it starts, such as a stream's base and stride. */
  settingBits: number;
  /** The graphs that use it. */
  users: number;
  ports: readonly InputPort[];
}

/** What a state machine does for one node. */
export interface Step {
  unit: number;
  slot: number;
  startCycle: number;
  /** The first cycle in which its result can be read from a register. */
  readyCycle: number;
  /** For each operand, which source of the port's feed it takes. */
  choices: number[];
}

/** One graph on units of its own. */
export interface Binding {
  graph: DataflowGraph;
  /** Cycles between passes. */
  interval: number;
  units: readonly DatapathUnit[];
  /** One for each node. */
  steps: readonly Step[];
}

/** One graph's way through a datapath. */
export interface Route {
  binding: Binding;
  /** The datapath's unit for each of the binding's. */
  unitOf: readonly number[];
}

/** Hardware that runs one of its graphs at a time. */
export interface Datapath {
  units: readonly DatapathUnit[];
  routes: readonly Route[];
}

/** Whether `feed`, once its units are renumbered, is `other`. */
export function isSameFeed(feed: Feed, unitOf: ArrayLike<number>, other: Feed): boolean {
  if (feed.length !== other.length) return false;
  for (let at = 0; at < feed.length; at++) {
    const { unit, slot, tap } = feed[at];
    if (unitOf[unit] !== other[at].unit || slot !== other[at].slot || tap !== other[at].tap) return false;
  }
  return true;
}

/** The configuration bits that choose among this many feeds. */
export const selectBits = (feeds: number): number => (feeds < 2 ? 0 : 32 - Math.clz32(feeds - 1));

/** What reconfiguration costs in one technology. */
export class SharingPrices {
  /** For each further owner under one controller: a select bit, start and done gates, and a way for its result. */
  readonly controllerUm2: number;
  private readonly selectorUm2: number;
  private readonly flipFlopUm2: number;
  private readonly gateUm2: number;

  constructor(library: OperatorLibrary) {
    this.selectorUm2 = library.multiplexerUm2(2, 1);
    this.flipFlopUm2 = library.registerUm2(1);
    this.gateUm2 = library.areaOf('logic', 1);
    this.controllerUm2 = this.flipFlopUm2 + 2 * this.gateUm2 + 32 * this.selectorUm2;
  }

  /** A multiplexer and its configuration bits: for each a flip-flop, and a gate by which each user sets it. */
  steeringUm2(feeds: number, bits: number, users: number): number {
    if (feeds < 2) return 0;
    return (
      (feeds - 1) * bits * this.selectorUm2 + selectBits(feeds) * (this.flipFlopUm2 + users * this.gateUm2)
    );
  }

  /** All that a unit has only because it is shared. */
  overheadUm2({ ports, settingBits, users }: DatapathUnit): number {
    return (
      sum(ports, ({ feeds, bits }) => this.steeringUm2(feeds.length, bits, users)) +
      (settingBits > 0 ? this.steeringUm2(users, settingBits, users) : 0)
    );
  }

  unitUm2(unit: DatapathUnit): number {
    return unit.areaUm2 + unit.registersUm2 + this.overheadUm2(unit);
  }
}
