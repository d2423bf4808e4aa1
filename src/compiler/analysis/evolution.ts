import { bitsOf, isCast } from '../../model/opcode';
import type { Operand, Operation } from '../../model/program';
import { loopsAround } from '../../model/program-queries';
import { cached } from '../../search/collections';
import type { Structure } from '../lower';
import {
  allAtoms,
  asNumber,
  atom,
  atomsOf,
  constant,
  plus,
  type Polynomial,
  termsOf,
  times,
} from './polynomial';

/** Long chains of arithmetic are data, not subscripts; past these sizes a value becomes an atom. */
const MOST_TERMS = 12;
const MOST_DEGREE = 4;
const MOST_DEPTH = 64;

const NEGATED: Record<string, string> = { lt: 'ge', le: 'gt', gt: 'le', ge: 'lt', eq: 'ne', ne: 'eq' };

export const counterOf = (loop: number): string => `L${loop}`;

/** Narrower integers wrap too readily to be treated as mathematical ones. */
const isWide = (type: string | undefined): boolean =>
  type === 'ptr' || (/^i\d+$/.test(type ?? '') && bitsOf(type ?? '') >= 32);

/** Scalar evolution: integers and pointers as polynomials in the iteration counters of their loops. */
export class Evolution {
  private readonly known = new Map<number, Polynomial>();
  private readonly enclosing = new Map<number, number[]>();
  private depth = 0;

  constructor(private readonly structure: Structure) {}

  of(operand: Operand): Polynomial {
    if (typeof operand !== 'number') {
      if ('global' in operand)
        return plus(atom(`@${operand.global.replaceAll('*', '')}`), constant(operand.offset));
      const value = operand.constant === 'null' ? 0 : Number(operand.constant);
      return Number.isSafeInteger(value) ? constant(value) : atom(`@${operand.constant.replaceAll('*', '')}`);
    }
    if (this.depth > MOST_DEPTH) return atom(`v${operand}`);
    return cached(this.known, operand, () => {
      this.depth++;
      const result = isWide(this.structure.operations[operand].type) ? this.expand(operand) : null;
      this.depth--;
      const tame =
        result &&
        result.size <= MOST_TERMS &&
        termsOf(result).every(([atoms]) => atoms.length <= MOST_DEGREE);
      return tame ? result : atom(`v${operand}`);
    });
  }

  loopsAround(block: number): number[] {
    return cached(this.enclosing, block, () => loopsAround(this.structure, block));
  }

  /** Whether an atom keeps its value for a whole run of the loop. */
  isInvariant(name: string, loop: number): boolean {
    if (name.startsWith('@')) return true;
    const id = Number(name.slice(1));
    const block = name.startsWith('L')
      ? this.structure.loops[id].header
      : this.structure.operations[id].block;
    return !this.loopsAround(block).includes(loop);
  }

  /** Whether a value used in `block` is linear in the counters of `loop` and of the loops within it. */
  isAffine(polynomial: Polynomial, block: number, loop: number): boolean {
    const counters = this.loopsAround(block).map(counterOf);
    return [...polynomial.keys()].every((monomial) => {
      const varying = atomsOf(monomial).filter((name) => !this.isInvariant(name, loop));
      return varying.length === 0 || (varying.length === 1 && counters.includes(varying[0]));
    });
  }

  isInduction(phi: number): boolean {
    return !allAtoms(this.of(phi)).includes(`v${phi}`);
  }

  /** For a loop that tests an induction variable at its top: a value that is ≥ 0 while the body runs. */
  guardOf(loop: number): Polynomial | null {
    const { header, blocks } = this.structure.loops[loop];
    const test = this.exitTest(header, loop);
    if (!test || blocks.length === 1) return null;
    const { left, right, relation } = test;
    const step = plus(left, right, -1).get(counterOf(loop)) ?? 0;
    const rising = relation === 'lt' || relation === 'le' || (relation === 'ne' && step > 0);
    const falling = relation === 'gt' || relation === 'ge' || (relation === 'ne' && step < 0);
    if (!rising && !falling) return null;
    const gap = rising ? plus(right, left, -1) : plus(left, right, -1);
    return plus(gap, constant(relation === 'le' || relation === 'ge' ? 0 : -1));
  }

  /** The affine comparison that keeps control in `loop` at the end of `block`, if there is one. */
  exitTest(block: number, loop: number): { left: Polynomial; right: Polynomial; relation: string } | null {
    const { operations, successors } = this.structure.blocks[block];
    const { opcode, operands } = this.structure.operations[operations[operations.length - 1]];
    const compare = typeof operands[0] === 'number' ? this.structure.operations[operands[0]] : null;
    const stays = successors.map((target) => this.loopsAround(target).includes(loop));
    if (opcode !== 'branch' || compare?.opcode !== 'icmp' || stays[0] === stays[1]) return null;
    const [left, right] = compare.operands.map((operand) => this.of(operand));
    if (!this.isAffine(plus(left, right, -1), block, loop)) return null;
    const relation = (compare.name ?? '').slice(-2);
    return { left, right, relation: stays[0] ? relation : NEGATED[relation] };
  }

  private expand(id: number): Polynomial | null {
    const operation = this.structure.operations[id];
    const operand = (position: number): Polynomial => this.of(operation.operands[position]);
    switch (operation.opcode) {
      case 'add':
        return plus(operand(0), operand(1));
      case 'sub':
        return plus(operand(0), operand(1), -1);
      case 'mul':
        return times(operand(0), operand(1));
      case 'shl': {
        const bits = asNumber(operand(1));
        return bits === null ? null : times(operand(0), constant(2 ** bits));
      }
      case 'xor':
        return asNumber(operand(1)) === -1 ? plus(constant(-1), operand(0), -1) : null;
      case 'address':
        return plus(operand(0), this.displacement(operation));
      case 'phi':
        return this.expandInduction(id);
      default:
        return isCast(operation.opcode) && isWide(operation.operandType ?? operation.type)
          ? operand(0)
          : null;
    }
  }

  private displacement({ operands, scales = [], offset = 0 }: Operation): Polynomial {
    return scales.reduce(
      (total, scale, index) => plus(total, this.of(operands[index + 1]), scale),
      constant(offset),
    );
  }

  private expandInduction(phi: number): Polynomial | null {
    const { block, operands, incoming = [] } = this.structure.operations[phi];
    const { loop } = this.structure.blocks[block];
    if (loop === null || this.structure.loops[loop].header !== block) return null;
    const isBackEdge = (position: number): boolean => this.loopsAround(incoming[position]).includes(loop);
    const starts = operands.filter((_, position) => !isBackEdge(position));
    const step = this.commonStep(
      operands.filter((_, position) => isBackEdge(position)),
      phi,
      loop,
      0,
    );
    return step && starts.length === 1 ? plus(this.of(starts[0]), times(step, atom(counterOf(loop)))) : null;
  }

  private commonStep(
    values: readonly Operand[],
    phi: number,
    loop: number,
    depth: number,
  ): Polynomial | null {
    let common: Polynomial | null = null;
    for (const value of new Set(values)) {
      const step = this.stepTo(value, phi, loop, depth + 1);
      if (!step || (common && plus(step, common, -1).size > 0)) return null;
      common = step;
    }
    return common;
  }

  /** How far `value` is from `phi`, if that is the same in every iteration. */
  private stepTo(value: Operand, phi: number, loop: number, depth: number): Polynomial | null {
    if (value === phi) return constant(0);
    const isOutside = (operand: Operand): boolean =>
      typeof operand !== 'number' || this.isInvariant(`v${operand}`, loop);
    if (typeof value !== 'number' || isOutside(value) || depth > MOST_DEPTH) return null;
    const operation = this.structure.operations[value];
    const { opcode, operands, block } = operation;
    if (opcode === 'phi') {
      const isMerge =
        this.structure.blocks[block].loop === loop && this.structure.loops[loop].header !== block;
      // A merge costs more depth, since each one can multiply the paths to follow.
      return isMerge ? this.commonStep(operands, phi, loop, depth + MOST_DEPTH / 4) : null;
    }
    const [moving, ...fixed] = opcode === 'add' && isOutside(operands[0]) ? operands.toReversed() : operands;
    if (!['add', 'sub', 'address'].includes(opcode) || !fixed.every(isOutside)) return null;
    const before = this.stepTo(moving, phi, loop, depth + 1);
    const change = opcode === 'address' ? this.displacement(operation) : this.of(fixed[0]);
    return before && plus(before, change, opcode === 'sub' ? -1 : 1);
  }
}
