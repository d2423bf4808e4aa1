import type { Evidence } from '../../model/program';
import { blockOfAccess } from '../../model/program-queries';
import { cached, largest } from '../../search/collections';
import { greatestCommonDivisor, linearBounds, type LinearRow } from '../../search/linear-bounds';
import { counterOf, type Evolution } from './evolution';
import { fixedValue, type ObservedProgram } from './observed';
import { atom, constant, fromTerms, plus, type Polynomial, substitute, termsOf } from './polynomial';
import { addressOf, addressOperand } from './streams';

export interface Distance {
  distance: number;
  evidence: Evidence;
}

const UNKNOWN: Distance = { distance: 1, evidence: 'observed' };

/**
 * Splits `gap` at each of its coefficients, and bounds the coarse part by what the fine part can make up.
 * This recovers the rows and columns of an array from its flat address, which a rational method would blur.
 */
function subscriptConstraints(
  domain: LinearRow[],
  gap: LinearRow,
  low: number,
  high: number,
  rowBytes: number[],
): LinearRow[] | null {
  const rows: LinearRow[] = [];
  const coefficients = gap.slice(1).map(Math.abs).filter(Boolean);
  const splits = [
    // A counter may stand in two subscripts, and then only the declared row size can part them.
    ...rowBytes.map((unit) => gap.map((value) => unit * Math.round(value / unit))),
    ...[...new Set(coefficients.sort((a, b) => b - a))].map((unit) =>
      gap.map((value) => (value % unit === 0 ? value : 0)),
    ),
  ];
  for (const coarse of splits.map((split) => split.with(0, 0)).filter((split) => split.some(Boolean))) {
    const fine = gap.map((value, column) => value - coarse[column]);
    const bounds = fine.slice(1).some(Boolean) ? linearBounds(domain, fine) : { low: fine[0], high: fine[0] };
    if (!bounds) return null;
    // Once a subscript is known to match, the next one is stated on its own, which keeps its common factor.
    const step = coarse.slice(1).reduce(greatestCommonDivisor, 0);
    const [least, most] = [Math.ceil((low - bounds.high) / step), Math.floor((high - bounds.low) / step)];
    if (least > most) return null;
    if (least === most) {
      const equation = coarse.with(0, -least * step);
      const rest = subscriptConstraints(domain, fine.with(0, fine[0] + least * step), low, high, rowBytes);
      return rest && [...rows, equation, equation.map((value) => -value), ...rest];
    }
    rows.push(coarse.with(0, bounds.high - low), coarse.map((value) => -value).with(0, high - bounds.low));
  }
  return [...rows, gap.with(0, gap[0] - low), gap.map((value) => -value).with(0, high - gap[0])];
}

/** Dependence distances in one loop, under the sizes seen in some call contexts. */
export class DistanceTest {
  private readonly results = new Map<string, Distance | null>();

  constructor(
    private readonly program: ObservedProgram,
    private readonly evolution: Evolution,
    private readonly loop: number,
    private readonly contexts: readonly number[],
  ) {}

  /** The fewest iterations after which `later` can touch what `earlier` touched; null if it never does. */
  between(earlier: number, later: number): Distance | null {
    const [a, b] = [earlier, later].map((id) => this.program.accesses[id]);
    const isAffine = [a, b].every(({ strides }) => strides.some(({ loop }) => loop === this.loop));
    if (!isAffine || a.base !== b.base) return UNKNOWN;
    const inHeader = [earlier, later].map((id) => this.isHeader(blockOfAccess(this.program, id)));
    const key = [a.family, b.family, a.offset - b.offset, ...inHeader].join();
    return cached(this.results, key, () => this.solve(earlier, later));
  }

  /** The sizes of the array's rows and planes as its declaration gives them, largest first. */
  private rowBytesOf(access: number): number[] {
    const sizes: number[] = [];
    let address = addressOperand(this.program, access);
    while (typeof address === 'number' && this.program.operations[address].scales) {
      const { scales = [], operands } = this.program.operations[address];
      sizes.push(...scales.filter((scale) => scale > this.program.accesses[access].bytes));
      address = operands[0];
    }
    return sizes.sort((a, b) => b - a);
  }

  private isHeader(block: number): boolean {
    return this.program.loops[this.evolution.loopsAround(block)[0]].header === block;
  }

  /** Gives the counters that differ between the two iterations a name for each side. Null if not linear. */
  private onSide(polynomial: Polynomial, side: string): Polynomial | null {
    const terms = termsOf(substitute(polynomial, (name) => fixedValue(this.program, this.contexts, name)));
    const varies = (name: string): boolean => !this.evolution.isInvariant(name, this.loop);
    if (terms.some(([atoms]) => atoms.length > 1 && atoms.some(varies))) return null;
    return fromTerms(
      terms.map(([atoms, value]) => [atoms.map((name) => (varies(name) ? side + name : name)), value]),
    );
  }

  /** Values that are ≥ 0 whenever the access runs. */
  private domainOf(access: number, side: string): Polynomial[] {
    const block = blockOfAccess(this.program, access);
    return this.evolution.loopsAround(block).flatMap((loop) => {
      const { header, function: owner } = this.program.loops[loop];
      const index = loop - this.program.functions[owner].loops.first;
      const headerRuns = largest(this.contexts, (id) => this.program.contexts[id].mostHeaderRuns[index]);
      const most = Math.min(
        headerRuns,
        block === header ? Infinity : this.program.loops[loop].mostIterations,
      );
      const counter = atom(counterOf(loop));
      const guard = block === header ? null : this.evolution.guardOf(loop);
      const facts = [counter, plus(constant(most - 1), counter, -1), ...(guard ? [guard] : [])];
      return facts.flatMap((fact) => this.onSide(fact, side) ?? []);
    });
  }

  private solve(earlier: number, later: number): Distance | null {
    const first = this.onSide(addressOf(this.program, this.evolution, earlier), 'a');
    const second = this.onSide(addressOf(this.program, this.evolution, later), 'b');
    if (!first || !second) return UNKNOWN;
    const gap = plus(first, second, -1);
    const distance = plus(atom(`b${counterOf(this.loop)}`), atom(`a${counterOf(this.loop)}`), -1);
    const facts = [
      ...this.domainOf(earlier, 'a'),
      ...this.domainOf(later, 'b'),
      plus(distance, constant(-1)),
    ];

    const columns = [...new Set(['', ...[gap, ...facts].flatMap((polynomial) => [...polynomial.keys()])])];
    const rowOf = (polynomial: Polynomial): LinearRow =>
      columns.map((monomial) => polynomial.get(monomial) ?? 0);
    const domain = facts.map(rowOf);
    const [low, high] = [1 - this.program.accesses[earlier].bytes, this.program.accesses[later].bytes - 1];
    const touching = subscriptConstraints(domain, rowOf(gap), low, high, this.rowBytesOf(earlier));
    const bounds = touching && linearBounds([...domain, ...touching], rowOf(distance));
    if (!bounds) return null;
    const onlyCounters = [...gap.keys()].every((monomial) => /^([ab]?L\d+)?$/.test(monomial));
    return { distance: Math.max(1, bounds.low), evidence: onlyCounters ? 'affine' : 'observed' };
  }
}
