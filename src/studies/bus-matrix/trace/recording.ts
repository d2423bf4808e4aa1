import { sum } from '../../../search/collections';
import type { Trace } from '../../trace';
import { mbpsOf } from '../platform';
import { mastersIn } from '../search/clustering';
import type { Synthesis } from '../search/synthesis';
import { isShared } from '../search/units';

export type Clusters = readonly (readonly number[])[];

export interface MatrixScene {
  /** By core. */
  names: string[];
  /** The shared slaves and virtual memories, which are what the search clusters. */
  units: { name: string; slaves: number[]; masters: number[]; mbps: number }[];
}

/** A node of the search tree. */
export interface MatrixState {
  parent: number | null;
  label: string;
  figures: string;
  outcome: 'branch' | 'bound' | 'known';
  /** The step with the fewest buses so far. */
  best: number;
  clusters: Clusters;
  /** The one that this step made, or tried to. */
  changed: number | null;
}

export type MatrixTrace = Trace<MatrixScene, MatrixState>;

export const MOST_STEPS = 300;

/** What the watchers of both methods write to. */
export class MatrixRecording {
  readonly scene: MatrixScene;
  readonly steps: MatrixTrace['steps'] = [];
  readonly counts = { visited: 0, bounded: 0 };
  best = 0;
  ending: string | null = null;

  constructor(readonly synthesis: Synthesis) {
    const { platform } = synthesis.trials;
    const units = synthesis.units.filter(isShared).map(({ slaves, masters }) => ({
      name: slaves.map((core) => platform.names[core]).join('/'),
      slaves,
      masters,
      mbps: mbpsOf(platform, slaves),
    }));
    this.scene = { names: platform.names, units };
  }

  get isFull(): boolean {
    return this.steps.length >= MOST_STEPS;
  }

  nameOf(members: readonly number[]): string {
    return members.map((unit) => this.scene.units[unit].name).join(', ');
  }

  busesOf(clusters: Clusters): number {
    return sum(clusters, (members) => mastersIn(this.scene.units, members).length);
  }

  /** Returns the step's number. */
  note(step: Omit<MatrixTrace['steps'][number], 'best'>, isBest = false): number {
    if (isBest) this.best = this.steps.length;
    return this.steps.push({ ...step, best: this.best }) - 1;
  }
}
