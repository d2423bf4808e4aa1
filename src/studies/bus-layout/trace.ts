import type { Rect } from '../../hardware/floorplan/geometry';
import { formatCount, formatNumber, formatPercent } from '../../model/quantity';
import type { Annealable, AnnealingWatcher, Move } from '../../search/anneal';
import { solveUntil, type Trace } from '../trace';
import { sampled } from '../../search/collections';
import type { Bus } from './bus-model';
import { type Chip, chipOf, type LayoutProblem } from './chip';
import type { Layout } from './routed';
import { solve } from './search/solve';
import { MOST_EXHAUSTIVE_ROWS } from './search/synthesis';

type Watched = Layout | readonly Bus[];

export interface Arrangement {
  cells: readonly Rect[];
  buses: Pick<Bus, 'cores' | 'links'>[];
}

export interface CoolingScene {
  names: string[];
  links: { a: number; b: number }[];
  /** The cost after each move, and the least until then; thinned. */
  curve: { move: number; cost: number; least: number }[];
}

export interface CoolingState extends Arrangement {
  move: number;
  stage: number;
  temperature: number;
  cost: number;
  /** A move shows what was proposed, whatever became of it. */
  verdict?: 'accepted' | 'rejected';
  movedCores: number[];
  newBuses: number[];
}

export type CoolingTrace = Trace<CoolingScene, CoolingState>;

const MOVES_PER_STAGE = 10;
const CURVE_POINTS = 500;
const MOST_NAMED = 3;

const keyOf = ({ links }: Pick<Bus, 'links'>): string => links.toSorted((a, b) => a - b).join();

function verdictOn({ temperature, cost, proposedCost, isAccepted }: Move): string {
  const rise = proposedCost - cost;
  if (rise <= 0)
    return `${rise < 0 ? `The cost falls by ${formatNumber(-rise)}` : 'The cost stays the same'}, so it is accepted.`;
  const chance = Math.exp(-rise / temperature);
  const odds = chance < 1e-4 ? 'under 0.01%' : formatPercent(chance);
  return `The cost rises by Δ = ${formatNumber(rise)}, so its chance is exp(−Δ/T), ${odds}. The draw ${isAccepted ? 'accepts' : 'rejects'} it.`;
}

class CoolingRecording implements AnnealingWatcher<Watched> {
  readonly steps: CoolingTrace['steps'] = [];
  readonly curve: CoolingScene['curve'] = [];
  readonly stages: { temperature: number; moves: number; shown: number; uphill: number; climbed: number }[] =
    [];
  isOver = false;
  private current: Arrangement = { cells: [], buses: [] };

  constructor(private readonly chip: Chip) {}

  from(cells: readonly Rect[]): this {
    this.current = { cells, buses: [] };
    return this;
  }

  private arrangementOf(state: Watched): Arrangement {
    const { cells, buses } = 'cells' in state ? state : { cells: this.current.cells, buses: state };
    return { cells, buses: buses.map(({ cores, links }) => ({ cores, links })) };
  }

  private note(story: string, changes: Partial<CoolingState> = {}): void {
    const { move, cost } = this.curve[this.curve.length - 1];
    const [stage, temperature] = [this.stages.length, this.stages.at(-1)?.temperature ?? 0];
    this.steps.push({
      ...this.current,
      move,
      cost,
      stage,
      temperature,
      movedCores: [],
      newBuses: [],
      story,
      ...changes,
    });
  }

  private noteMove(move: Move, proposed: Arrangement): void {
    const { names } = this.chip;
    const { cells, buses } = this.current;
    const known = new Set(buses.map(keyOf));
    const newBuses = [...proposed.buses.keys()].filter((bus) => !known.has(keyOf(proposed.buses[bus])));
    const movedCores = [...cells.keys()].filter((core) =>
      (['x', 'y', 'width'] as const).some((key) => cells[core][key] !== proposed.cells[core][key]),
    );
    const list = (cores: readonly number[]): string =>
      cores
        .slice(0, MOST_NAMED)
        .map((core) => names[core])
        .join(', ') + (cores.length > MOST_NAMED ? ` and ${cores.length - MOST_NAMED} more` : '');
    // A random change may well give the same design again, which is not worth a step.
    if (movedCores.length + newBuses.length === 0) return;
    this.stages[move.stage].shown++;
    const replaced = buses.length + newBuses.length - proposed.buses.length;
    const change =
      movedCores.length > 0
        ? `Move ${list(movedCores)}.`
        : `Put the links of ${formatCount(replaced, 'bus', 'buses')} on ${formatCount(newBuses.length, 'new one')}.`;
    const verdict = move.isAccepted ? 'accepted' : 'rejected';
    this.note(`${change} ${verdictOn(move)}`, {
      ...proposed,
      cost: move.proposedCost,
      verdict,
      movedCores,
      newBuses,
    });
  }

  private closeStage(): void {
    const stage = this.stages.at(-1);
    if (stage)
      this.note(
        `Stage ${this.stages.length} ends after ${formatCount(stage.moves, 'move')}. Of the ${formatCount(stage.uphill)} that went uphill it accepted ${formatCount(stage.climbed)}, or ${formatPercent(stage.climbed / (stage.uphill || 1))}.`,
      );
  }

  start(state: Watched, cost: number): void {
    this.current = this.arrangementOf(state);
    this.curve.push({ move: 0, cost, least: cost });
    this.note(
      `It starts with a bus for each link, at a cost of ${formatNumber(cost)}. Each stage is colder than the last. The steps show its first ${MOVES_PER_STAGE} moves that change something, and then its end.`,
    );
  }

  move(move: Move, subject: Pick<Annealable<Watched>, 'proposal'>): void {
    const { temperature, cost, proposedCost, isAccepted } = move;
    if (move.stage >= this.stages.length) this.closeStage();
    while (move.stage >= this.stages.length)
      this.stages.push({ temperature, moves: 0, shown: 0, uphill: 0, climbed: 0 });
    const stage = this.stages[move.stage];
    const isShown = stage.shown < MOVES_PER_STAGE;
    stage.moves++;
    stage.uphill += Number(proposedCost > cost);
    stage.climbed += Number(proposedCost > cost && isAccepted);
    const after = isAccepted ? proposedCost : cost;
    const least = Math.min(after, this.curve[this.curve.length - 1].least);
    this.curve.push({ move: this.curve.length, cost: after, least });
    const proposal = isShown || isAccepted ? subject.proposal?.() : undefined;
    if (!proposal) return;
    const proposed = this.arrangementOf(proposal);
    if (isShown) this.noteMove(move, proposed);
    if (isAccepted) this.current = proposed;
  }

  end(best: Watched, cost: number): void {
    this.closeStage();
    this.current = this.arrangementOf(best);
    this.note(
      `The result is the cheapest design that it saw: ${formatCount(this.current.buses.length, 'bus', 'buses')}, at a cost of ${formatNumber(cost)}.`,
      { cost },
    );
    this.isOver = true;
  }
}

/** The method's first annealing run, which looks for the cheapest design. */
export function* record(problem: LayoutProblem): Generator<null, CoolingTrace> {
  const chip = chipOf(problem);
  const recording = new CoolingRecording(chip);
  const reason = yield* solveUntil(
    solve(problem, (cells) => recording.from(cells)),
    () => recording.isOver,
  );
  const { steps, stages, curve } = recording;
  const climbedIn = (at: number): number =>
    (100 * (stages.at(at)?.climbed ?? NaN)) / (stages.at(at)?.uphill || 1);
  return {
    scene: { names: chip.names, links: chip.links, curve: sampled(curve, CURVE_POINTS) },
    steps,
    ending: recording.isOver
      ? 'Shorter runs then look for the other numbers of buses.'
      : (reason ??
        `Nothing is annealed: with at most ${MOST_EXHAUSTIVE_ROWS} links, the paper tries every cover.`),
    quantities: [
      { key: 'moves', label: 'Moves', unit: '', value: Math.max(0, curve.length - 1) },
      {
        key: 'uphillFirst',
        label: 'Uphill moves accepted in the first stage',
        unit: '%',
        value: climbedIn(0),
      },
      {
        key: 'uphillLast',
        label: 'Uphill moves accepted in the last stage',
        unit: '%',
        value: climbedIn(-1),
      },
    ],
  };
}
