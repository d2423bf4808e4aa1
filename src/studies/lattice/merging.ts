import { isCommutative } from '../../model/dataflow';
import { cached, sum } from '../../search/collections';
import type { Binding, MergedDesign, Refusal } from './design';
import type { Domain, Kernel } from './domain';

const HOST = 'host';
const MOST_STEPS = 20_000;

type Seat = Binding['units'][number];

/** Plain datapath merging: units by kind, and a wire for each connection that some graph has. */
class MergedDatapath {
  readonly bindings: Binding[] = [];
  private readonly units = new Map<string | null, string[]>();
  private readonly wires = new Set<string>();

  constructor(kernels: readonly Kernel[]) {
    for (const kernel of kernels.toSorted((a, b) => b.operations.length - a.operations.length))
      this.add(kernel);
  }

  /** A binding that needs no new unit or wire, by backtracking. */
  fit(kernel: Kernel): Binding | Refusal {
    const seats = new Map<number, Seat>();
    let steps = MOST_STEPS;
    const extend = (at: number): boolean => {
      const node = kernel.operations.at(at);
      if (node === undefined) return true;
      const fitting = this.seatsFor(kernel, node, seats).filter(
        (seat) => this.newWires(kernel, node, seat, seats) === 0,
      );
      if (fitting.some((seat) => steps-- > 0 && seats.set(node, seat) && extend(at + 1))) return true;
      seats.delete(node);
      return false;
    };
    if (extend(0)) return { graph: kernel.name, units: [...seats.values()] };
    const countOf = (kind: string | null): number => kernel.kinds.filter((own) => own === kind).length;
    const scarce = [...new Set(kernel.kinds)].find(
      (kind) => kind && countOf(kind) > (this.units.get(kind)?.length ?? 0),
    );
    return {
      graph: kernel.name,
      obstacle: scarce
        ? `it needs more ${scarce} units than there are`
        : 'no way was found over the wires that there are',
    };
  }

  /** Each operation takes the free unit of its kind that needs the fewest new wires. */
  private add(kernel: Kernel): void {
    const seats = new Map<number, Seat>();
    for (const node of kernel.operations) {
      const own = cached(this.units, kernel.kinds[node], () => []);
      if (this.seatsFor(kernel, node, seats).length === 0)
        own.push(`${kernel.kinds[node]} ${own.length + 1}`);
      const cost = (seat: Seat): number => this.newWires(kernel, node, seat, seats);
      const seat = this.seatsFor(kernel, node, seats).reduce((a, b) => (cost(b) < cost(a) ? b : a));
      seats.set(node, seat);
      for (const wire of wiresTo(kernel, node, seat, seats)) this.wires.add(wire);
    }
    this.bindings.push({ graph: kernel.name, units: [...seats.values()] });
  }

  private seatsFor({ graph, kinds }: Kernel, node: number, seats: Map<number, Seat>): Seat[] {
    const taken = new Set([...seats].flatMap(([other, { unit }]) => (other === node ? [] : unit)));
    const orders = isCommutative(graph.nodes[node]) ? [false, true] : [false];
    const free = this.units.get(kinds[node])?.filter((unit) => !taken.has(unit)) ?? [];
    return free.flatMap((unit) =>
      orders.map((isSwapped) => ({ node: graph.nodes[node].id, unit, isSwapped })),
    );
  }

  private newWires(kernel: Kernel, node: number, seat: Seat, seats: Map<number, Seat>): number {
    return sum(wiresTo(kernel, node, seat, seats), (wire) => Number(!this.wires.has(wire)));
  }
}

const wiresTo = (
  { operands }: Kernel,
  node: number,
  { unit, isSwapped }: Seat,
  seats: Map<number, Seat>,
): string[] =>
  operands[node].map(
    ({ from }, port) => `${seats.get(from)?.unit ?? HOST} > ${unit} ${isSwapped ? 1 - port : port}`,
  );

export function* mergeDatapaths({ kernels, guests }: Domain): Generator<null, MergedDesign> {
  const trials: MergedDesign['trials'] = [];
  for (const kernel of kernels) {
    const others = new MergedDatapath(kernels.filter((other) => other !== kernel));
    trials.push({ bindings: others.bindings, outcome: others.fit(kernel) });
    yield null;
  }
  const whole = new MergedDatapath(kernels);
  return {
    style: 'merged',
    bindings: whole.bindings,
    trials,
    guests: guests.map((guest) => whole.fit(guest)),
  };
}
