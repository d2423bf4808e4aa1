import type { Part } from '../circuit';
import { allOf, anyOf, bitOf, type Signal } from '../signal';

/**
 * The one-hot states of a block, or of one interval of a loop. In a pipeline each stage lasts an
 * interval, and has a bit that tells whether a pass is in it.
 */
export class Sequencer {
  readonly state: Signal;
  /** The state, or nothing while it waits for a callee. */
  readonly phase: Signal;
  readonly stages: number;
  readonly valid?: Signal;
  private readonly waits: string[] = [];

  constructor(
    readonly part: Part,
    readonly title: string,
    readonly length: number,
    readonly interval = length,
    canWait = false,
  ) {
    this.state = part.reg(`${title}_state`, interval);
    this.phase = canWait ? part.wire(`${title}_phase`, interval) : this.state;
    this.stages = Math.ceil(length / interval);
    if (this.stages > 1) this.valid = part.reg(`${title}_valid`, this.stages);
  }

  get active(): string {
    return this.interval > 1
      ? this.part.name(`|${this.phase.text}`, 1, `${this.title}_active`).text
      : this.phase.text;
  }

  stageOf(cycle: number): number {
    return Math.floor(cycle / this.interval);
  }

  /** True in this cycle of every interval, with or without a pass. */
  during(cycle: number): string {
    return bitOf(this.phase, cycle % this.interval);
  }

  /** True when a pass is in this cycle. */
  at(cycle: number): string {
    return this.valid
      ? allOf(this.during(cycle), bitOf(this.valid, this.stageOf(cycle)))
      : this.during(cycle);
  }

  /** This cycle is put off for as long as `condition` holds. */
  waitIn(cycle: number, condition: string): void {
    this.waits.push(allOf(bitOf(this.state, cycle), condition));
  }

  finish(): void {
    if (this.phase !== this.state)
      this.part.drive(this.phase, `${anyOf(this.waits)} ? ${this.interval}'d0 : ${this.state.text}`);
  }
}
