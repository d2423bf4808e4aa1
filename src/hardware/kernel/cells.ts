import { type Affine, coefficientOf } from '../../model/kernel/affine';
import type { Variable } from '../../model/kernel/kernel';
import { cached } from '../../search/collections';
import type { GraphBuilder } from '../dataflow/graph-builder';
import { isForm, type Operators, type Value, valueTypeOf } from './values';

/** An element of an array. Where its address is not affine, `indices` are the nodes of its subscripts. */
export interface Element {
  array: Variable;
  address: Affine | null;
  /** Equal for addresses that differ by a constant. */
  family: string | null;
  indices: number[];
}

/** An element whose value is in hand. One that is dirty has yet to be stored. */
export interface Cell extends Element {
  value: Value;
  isDirty: boolean;
}

export type Cells = Map<string, Cell>;

export const termsKey = ({ terms }: Affine): string => Object.entries(terms).sort().join();

const keyOf = ({ array, address, family, indices }: Element): string =>
  address ? `${array.name} ${family} ${address.constant}` : `${array.name} @${indices.join()}`;

/** Whether the addresses differ by a constant, which settles whether the two are one element. */
const areComparable = (a: Element, b: Element): boolean => a.family !== null && a.family === b.family;

/** The loads and stores of a graph. A value is loaded once, and stored only when no later one replaces it. */
export class Traffic {
  /** By the `access` of their nodes. */
  readonly accesses: (Element & { node: number; operands: number[] })[] = [];
  private readonly inputs = new Map<string, number>();

  constructor(
    private readonly graph: GraphBuilder,
    private readonly operators: Operators,
    private readonly written: ReadonlySet<string>,
    /** Whether an element stays in a register throughout the loop. */
    private readonly isHeld: (element: Element) => boolean,
  ) {}

  read(cells: Cells, element: Element): Value {
    const key = keyOf(element);
    const known = cells.get(key);
    if (known) return known.value;
    for (const [, cell] of this.rivalsOf(cells, element)) this.flush(cell);
    const value = this.isHeld(element) ? this.inputOf(element) : this.access('load', element, []);
    cells.set(key, { ...element, value, isDirty: false });
    return value;
  }

  write(cells: Cells, element: Element, value: Value): void {
    for (const [key, cell] of this.rivalsOf(cells, element)) {
      this.flush(cell);
      cells.delete(key);
    }
    // A sum that goes to a new element will be stored, so later sums should start from it.
    const key = keyOf(element);
    if (!cells.has(key) && !isForm(value)) this.operators.nodeOf(value);
    cells.set(key, { ...element, value, isDirty: true });
  }

  /** What is in hand after a branch, given what each side had. */
  merge(condition: number, chosen: Cells, otherwise: Cells): Cells {
    const merged: Cells = new Map();
    for (const [key, cell] of new Map([...otherwise, ...chosen])) {
      const [a, b] = [chosen, otherwise].map(
        (side) => side.get(key)?.value ?? (this.isHeld(cell) ? this.inputOf(cell) : undefined),
      );
      const isDirty = cell.isDirty || otherwise.get(key)?.isDirty === true;
      if (a !== undefined && b !== undefined)
        merged.set(key, { ...cell, value: this.operators.select(condition, a, b), isDirty });
      else if (!this.written.has(cell.array.name)) merged.set(key, cell);
      else this.flush(cell, [condition]);
    }
    return merged;
  }

  flush(cell: Cell, conditions: number[] = []): void {
    if (!cell.isDirty) return;
    cell.isDirty = false;
    const value = this.operators.nodeOf(cell.value);
    if (!this.isHeld(cell)) return this.graph.keep(this.access('store', cell, [value, ...conditions]));
    this.graph.output(value);
    this.graph.carry(this.inputOf(cell), value);
  }

  /** Joins each store to the loads of later passes that may read it, where a pass moves the iterator by `advance`. */
  carry(iterator: string, advance: number, mayFlow: (array: Variable) => boolean): void {
    const ofKind = (kind: string): Traffic['accesses'] =>
      this.accesses.filter(({ node }) => this.graph.nodes[node].opcode === kind);
    const loads = ofKind('load').filter(({ array }) => this.written.has(array.name));
    const stores = ofKind('store');
    for (const store of stores) {
      const isSole = stores.every(
        (other) => other === store || other.array !== store.array || areComparable(other, store),
      );
      for (const load of loads.filter(({ array }) => array === store.array)) {
        let distance = 0;
        if (store.address && load.address && areComparable(store, load)) {
          const [gap, stride] = [
            store.address.constant - load.address.constant,
            advance * coefficientOf(store.address, iterator),
          ];
          distance = stride === 0 ? Number(gap === 0) : gap / stride;
        } else if (mayFlow(store.array)) distance = 1;
        // What the last pass surely stored is taken from a register.

        if (distance === 1 && areComparable(store, load) && isSole && store.operands.length === 1)
          this.graph.carry(load.node, store.operands[0]);
        else if (Number.isInteger(distance) && distance > 0)
          this.graph.order(store.node, load.node, distance);
      }
    }
  }

  private rivalsOf(cells: Cells, element: Element): [string, Cell][] {
    if (!this.written.has(element.array.name)) return [];
    const [own, rivals]: [string, [string, Cell][]] = [keyOf(element), []];
    cells.forEach(
      (cell, key) =>
        cell.array === element.array &&
        !areComparable(cell, element) &&
        key !== own &&
        rivals.push([key, cell]),
    );
    return rivals;
  }

  private inputOf(element: Element): number {
    const { name, type } = element.array;
    const node = cached(this.inputs, keyOf(element), () =>
      this.graph.add({ opcode: 'input', type: valueTypeOf(type), name }),
    );
    if (this.written.has(name)) this.operators.late.add(node);
    return node;
  }

  private access(opcode: 'load' | 'store', element: Element, operands: number[]): number {
    const { array, address, indices } = element;
    const about = { opcode, type: valueTypeOf(array.type), name: array.name, access: this.accesses.length };
    const node = this.graph.add(about, [...operands, ...indices]);
    for (const earlier of this.written.has(array.name) ? this.accesses : []) {
      const conflicts =
        earlier.array === array && (opcode === 'store' || this.graph.nodes[earlier.node].opcode === 'store');
      if (conflicts && (!areComparable(earlier, element) || earlier.address?.constant === address?.constant))
        this.graph.order(earlier.node, node);
    }
    this.accesses.push({ ...element, node, operands });
    return node;
  }
}
