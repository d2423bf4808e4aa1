import { channelName } from '../../../model/access-graph';
import { range } from '../../../search/collections';
import { type Design, type PartitionProblem, placeKey } from '../design';
import { Estimator, type Mapping } from '../estimator';
import { canHold } from '../evaluate';
import { specificationOf } from '../specification';

/** Objects that move together, and where they may go. */
export interface Block {
  members: number[];
  homes: number[];
}

interface Entry {
  size: number;
  time: number;
  mapping: Mapping;
}

/** Breaking a limit by a tenth costs about as much as taking e times as long. */
const PENALTY = 10;

export const copyOf = ({ homes, buses }: Mapping): Mapping => ({
  homes: homes.slice(),
  buses: buses.slice(),
});

export function moveBlock({ homes }: Mapping, { members }: Block, home: number): void {
  for (const object of members) homes[object] = home;
}

/** Prices mappings, and remembers the front of all that it has seen. */
export class Space {
  readonly estimator: Estimator;
  readonly singles: Block[];
  /** By rising size. */
  front: Entry[] = [];
  /** Of the mappings that break a limit, the one that comes nearest. */
  nearest?: { excess: number; mapping: Mapping };
  /** Counts the objects and channels that were priced. */
  work = 0;
  private excess = 0;

  constructor({ input, knobs, choices }: PartitionProblem) {
    this.estimator = new Estimator(specificationOf(input.graph), knobs);
    const { components, specification } = this.estimator;
    this.singles = specification.nodes.slice(0, specification.objects).map((node, object) => {
      const isIn = (keys: string[], home: number): boolean =>
        keys.includes(placeKey(node.name, components[home].name));
      const all = [...components.keys()];
      const homes = all.filter(
        (home) =>
          canHold(components[home], node) &&
          !isIn(choices.forbidden, home) &&
          all.every((other) => other === home || !isIn(choices.forced, other)),
      );
      // Of two designs that tie, the first is kept, and a variable is better off a processor.
      const isMemory = (home: number): number => Number(components[home].kind === 'memory');
      return { members: [object], homes: homes.sort((a, b) => isMemory(b) - isMemory(a)) };
    });
  }

  get workPerPrice(): number {
    const { objects, channels } = this.estimator.specification;
    return 30 + objects + channels.length;
  }

  private readonly addExcess = (value: number, limit: number): void => {
    this.excess += Math.log((value + 1) / (limit + 1));
  };

  /** The paper's objective function, which sums the violations. The time always counts, as if its limit were out of reach. */
  price(mapping: Mapping, budget: number): number {
    const { size, time, sizes, components } = this.estimator.estimate(mapping);
    this.work += this.workPerPrice;
    this.excess = 0;
    this.estimator.forEachExcess(this.addExcess);
    if (this.excess === 0) this.remember(size, time, mapping);
    else if (this.excess < (this.nearest?.excess ?? Infinity))
      this.nearest = { excess: this.excess, mapping: copyOf(mapping) };
    for (let home = 0; home < sizes.length; home++)
      if (components[home].kind === 'asic' && sizes[home] > budget) this.addExcess(sizes[home], budget);
    return PENALTY * this.excess + Math.log(time + 1e-9);
  }

  private remember(size: number, time: number, mapping: Mapping): void {
    const { front } = this;
    let at = front.length;
    while (at > 0 && front[at - 1].size > size) at--;
    if (at > 0 && front[at - 1].time <= time) return;
    const kept = front.filter((entry) => entry.size < size || entry.time < time);
    this.front = [...kept, { size, time, mapping: copyOf(mapping) }].sort((a, b) => a.size - b.size);
  }

  isFeasible(mapping: Mapping): boolean {
    this.price(mapping, Infinity);
    return this.excess === 0;
  }

  designOf({ homes, buses }: Mapping): Design {
    const { specification, components, knobs } = this.estimator;
    const { nodes, channels, objects } = specification;
    return {
      parts: components.map(({ name }, home) => ({
        component: name,
        objects: range(objects).flatMap((object) => (homes[object] === home ? nodes[object].name : [])),
      })),
      buses: range(knobs.buses).map((bus) =>
        channels
          .filter(
            ({ from, to }, channel) => to < objects && homes[from] !== homes[to] && buses[channel] === bus,
          )
          .map((channel) => channelName(specification, channel)),
      ),
    };
  }
}
