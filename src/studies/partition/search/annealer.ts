import { anneal, type Annealable, withoutReports } from '../../../search/anneal';
import type { Random } from '../../../search/random';
import type { Mapping } from '../estimator';
import { type Block, copyOf, moveBlock, type Space } from './space';

export interface Moves {
  blocks: Block[];
  /** Whether channels may change bus too. */
  reroutes: boolean;
}

const SCHEDULE = { startTemperature: 0.5, endTemperature: 0.003, stages: 24, workPerPause: 300_000 };

class MappingState implements Annealable<Mapping> {
  cost: number;
  private readonly trial: Mapping;
  private trialCost = 0;

  constructor(
    private readonly space: Space,
    private readonly moves: Moves,
    private readonly mapping: Mapping,
    private readonly budget: number,
  ) {
    this.trial = copyOf(mapping);
    this.cost = space.price(mapping, budget);
  }

  get work(): number {
    return this.space.work;
  }

  propose(random: Random): number {
    const { trial, space } = this;
    const { blocks, reroutes } = this.moves;
    const { buses } = space.estimator.knobs;
    const kind = random.below(8);
    if (kind === 0 && reroutes && buses > 1)
      trial.buses[random.below(trial.buses.length)] = random.below(buses);
    else {
      const block = random.pick(blocks);
      const [from, to] = [trial.homes[block.members[0]], random.pick(block.homes)];
      moveBlock(trial, block, to);
      // A second block follows the first, or makes room for it.
      const [other, home] = [random.pick(blocks), kind < 3 ? to : from];
      if (kind < 5 && other.homes.includes(home)) moveBlock(trial, other, home);
    }
    return (this.trialCost = space.price(trial, this.budget));
  }

  accept(): void {
    this.mapping.homes.set(this.trial.homes);
    this.mapping.buses.set(this.trial.buses);
    this.cost = this.trialCost;
  }

  reject(): void {
    this.trial.homes.set(this.mapping.homes);
    this.trial.buses.set(this.mapping.buses);
  }

  snapshot(): Mapping {
    return copyOf(this.mapping);
  }
}

export function annealMapping(
  space: Space,
  moves: Moves,
  start: Mapping,
  budget: number,
  work: number,
  random: Random,
): Generator<null, Mapping> {
  return withoutReports(
    anneal(new MappingState(space, moves, copyOf(start), budget), { ...SCHEDULE, work }, random),
  );
}
