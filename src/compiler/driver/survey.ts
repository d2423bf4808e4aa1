import { cached } from '../../search/collections';
import {
  combine,
  evaluateLength,
  exactly,
  hull,
  type Interval,
  narrow,
  relationsOf,
  UNKNOWN,
} from './interval';
import type { Definition, Kernel } from './kernel';
import {
  bodyOf,
  childrenOf,
  descendantsOf,
  isUpdate,
  namedBy,
  parametersOf,
  type SyntaxNode,
} from './syntax-tree';
import { type CType, elementKey } from './types';

/** For a pointer, the interval is its offset into `target`. Only the kernel's inputs have a key. */
interface Value extends Interval {
  target?: { key?: string; type: CType };
}

export type Role = 'bound' | 'start' | 'subscript' | 'divisor';

export interface Assumptions {
  /** The values of an integer input. */
  valuesOf(key: string, type: CType & { kind: 'integer' }): Interval;
  /** The length that the user gave to a pointer. */
  lengthOf(key: string): string | undefined;
}

const MOST_STEPS = 30_000;
const WORD_BITS = 32;
const updatesByLoop = new WeakMap<SyntaxNode, SyntaxNode[]>();

/**
 * One walk over a kernel and its callees with intervals in place of values. It learns what each input is
 * used for, and which subscripts would overrun. It is a guide to good defaults, and proves nothing.
 */
export class Survey {
  /** For each subscript and shift, in an order that does not depend on the assumptions. */
  readonly overruns: boolean[] = [];
  readonly roles: Record<Role, Set<string>> = {
    bound: new Set(),
    start: new Set(),
    subscript: new Set(),
    divisor: new Set(),
  };
  /** The elements that each pointer reaches; Infinity where that cannot be told. */
  readonly reach = new Map<string, number>();
  private variables = new Map<string | undefined, Value>();
  private readonly callers: Definition[];
  private steps = 0;
  /** The iterations of the outermost loop around that keeps a running count, with the loops inside it. */
  private accumulated: number | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly assumptions: Assumptions,
  ) {
    this.callers = [kernel.entry];
    for (const { node, name, type, scope } of kernel.inputs)
      this.variables.set(scope === 'parameter' ? node.id : name, this.contentOf(type, name));
    this.visit(bodyOf(kernel.entry.node));
  }

  private get current(): Definition {
    return this.callers[this.callers.length - 1];
  }

  private contentOf(type: CType, key?: string): Value {
    if (type.kind === 'integer') return key ? this.assumptions.valuesOf(key, type) : UNKNOWN;
    return 'element' in type || type.kind === 'record' ? { ...exactly(0), target: { key, type } } : UNKNOWN;
  }

  private constantNamed(name: string | undefined): Value {
    const constant = this.kernel.constants.get(name);
    return typeof constant === 'number' ? exactly(constant) : this.visit(constant);
  }

  private note(role: Role, { sources }: Interval): void {
    for (const key of sources) this.roles[role].add(key);
  }

  private noteReach({ target }: Value, elements: number): void {
    if (target?.key) this.reach.set(target.key, Math.max(this.reach.get(target.key) ?? 0, elements));
  }

  private lose(value: Value): Value {
    this.noteReach(value, Infinity);
    return { ...UNKNOWN, sources: value.sources };
  }

  private join(a: Value, b: Value): Value {
    if (a.target?.key !== b.target?.key) return hull(this.lose(a), this.lose(b));
    return a === b ? a : { ...hull(a, b), target: a.target };
  }

  private dereference(pointer: Value): Value {
    const { key, type } = pointer.target ?? {};
    const given = type?.kind === 'array' ? type.length : key && this.assumptions.lengthOf(key);
    const length = evaluateLength(given ?? '', (name) => {
      const input = this.kernel.inputs.find((other) => other.name === name);
      return input?.type.kind === 'integer'
        ? this.contentOf(input.type, name).high
        : this.constantNamed(name).high;
    });
    // A subscript such as `k++` has no bound of its own, so it is taken to step once in each iteration.
    const high = pointer.high < Infinity ? pointer.high : pointer.low + (this.accumulated ?? NaN) - 1;
    this.overruns.push(high < Infinity && high >= length);
    this.note('subscript', pointer);
    this.noteReach(pointer, pointer.sources.length > 0 ? Infinity : pointer.high + 1);
    return type && 'element' in type
      ? this.contentOf(type.element, key && elementKey(key, type.element))
      : UNKNOWN;
  }

  private operate(opcode: string, a: Value, b: Value): Value {
    if (opcode === '/' || opcode === '%') this.note('divisor', b);
    if (opcode === '<<' || opcode === '>>') this.overruns.push(b.high < Infinity && b.high >= WORD_BITS);
    const target = opcode === '+' || (opcode === '-' && !b.target) ? (a.target ?? b.target) : undefined;
    // Whatever the offset seems to be, a pointer that moves is not one to a single element.
    this.noteReach({ ...a, target }, 2);
    return opcode === ',' ? b : { ...combine(opcode, a, b), target };
  }

  private assign(place: SyntaxNode, value: Value): Value {
    const variable = namedBy(place);
    if (variable) this.variables.set(variable.id, value);
    return variable ? value : this.lose(value);
  }

  /** Narrows the variables that a condition compares. */
  private assume(condition: SyntaxNode | undefined, holds: boolean, isLoop = false): void {
    const { kind, opcode = '' } = condition ?? {};
    const sides = childrenOf(condition);
    if (kind === 'ParenExpr' || opcode === (holds ? '&&' : '||')) {
      for (const side of sides) this.assume(side, holds, isLoop);
    } else if (relationsOf(opcode, holds).length > 0) {
      const values = sides.map((side) => this.visit(side));
      relationsOf(opcode, holds).forEach((seen, side) => {
        const [own, other] = [values[side], values[1 - side]];
        if (isLoop && own.high === Infinity && /^[<!]/.test(seen)) this.note('bound', other);
        if (isLoop && own.low === -Infinity && /^[>!]/.test(seen)) this.note('bound', own);
        if (isLoop && own.high === Infinity && own.low > -Infinity) this.note('start', own);
        const variable = namedBy(sides[side]);
        const isMoving = !isLoop || !Number.isFinite(own.high - own.low);
        if (variable && isMoving && own.target?.key === other.target?.key)
          this.variables.set(variable.id, { ...narrow(seen, own, other), target: own.target });
      });
    } else if (isLoop) this.note('bound', this.visit(condition));
  }

  private branch(condition: SyntaxNode, arms: (SyntaxNode | undefined)[]): Value {
    this.visit(condition);
    const before = this.variables;
    const [first, second] = arms.map((arm, index) => {
      this.variables = new Map(before);
      this.assume(condition, index === 0);
      const value = this.visit(arm);
      const leaves = /^(Return|Break|Continue)Stmt$/.test((childrenOf(arm).at(-1) ?? arm)?.kind ?? '');
      return { value, variables: this.variables, leaves: leaves || arm?.kind === 'ReturnStmt' };
    });
    for (const [id, value] of first.leaves ? [] : first.variables)
      second.variables.set(id, this.join(value, second.variables.get(id) ?? value));
    return this.join(first.value, second.value);
  }

  private loop(node: SyntaxNode, condition: SyntaxNode | undefined, repeated: SyntaxNode[]): Value {
    const updates = cached(updatesByLoop, node, () =>
      [condition ?? {}, ...repeated].flatMap(descendantsOf).filter(isUpdate),
    );
    const strides = new Map<string | undefined, number>();
    for (const { opcode = '', inner: [place, amount] = [] } of updates) {
      const id = namedBy(place)?.id;
      if (id === undefined) continue;
      const value = this.visit(place);
      const isStrided = opcode === '+=' && value.low === value.high && amount.kind === 'IntegerLiteral';
      strides.set(id, isStrided ? Number(amount.value) : 1);
      if (/^(\+|\*|<<)/.test(opcode)) this.variables.set(id, { ...value, high: Infinity });
      else
        this.variables.set(id, /^(-|\/|>>)/.test(opcode) ? { ...value, low: -Infinity } : this.lose(value));
    }
    const outside = new Map(this.variables);
    this.assume(condition, true, true);
    for (const [id, stride] of strides) {
      const value = this.variables.get(id);
      if (value && stride > 1 && value.high < Infinity)
        this.variables.set(id, { ...value, high: value.high - ((value.high - value.low) % stride) });
    }
    const spans = [...strides].map(([id, stride]) => {
      const { low, high } = this.variables.get(id) ?? UNKNOWN;
      return low === -Infinity ? NaN : Math.floor((high - low) / stride) + 1;
    });
    const around = this.accumulated;
    if (around !== undefined || spans.includes(Infinity))
      this.accumulated = (around ?? 1) * Math.min(...spans.filter((span) => !Number.isNaN(span)));
    for (const statement of repeated) this.visit(statement);
    this.accumulated = around;
    this.variables = outside;
    return UNKNOWN;
  }

  private call([callee, ...operands]: SyntaxNode[]): Value {
    const values = operands.map((operand) => this.visit(operand));
    const definition = this.kernel.definitionOf(namedBy(callee)?.name, this.current);
    if (!definition || this.callers.includes(definition) || this.steps > MOST_STEPS)
      return values.map((value) => this.lose(value)).reduce(hull, UNKNOWN);
    const outside = this.variables;
    this.variables = new Map(outside);
    parametersOf(definition.node).forEach(({ id }, index) =>
      this.variables.set(id, values[index] ?? UNKNOWN),
    );
    this.callers.push(definition);
    const statements = childrenOf(bodyOf(definition.node));
    const results = statements.map((statement) => this.visit(statement));
    this.callers.pop();
    this.variables = outside;
    return statements.length === 1 ? results[0] : UNKNOWN;
  }

  private visit(node: SyntaxNode | undefined): Value {
    if (!node) return UNKNOWN;
    this.steps++;
    const { kind, opcode = '', referencedDecl: used } = node;
    const children = childrenOf(node);
    const [first, second, third] = children;
    if (used) {
      const known = this.variables.get(used.id) ?? this.variables.get(used.name);
      if (!known && this.kernel.constants.has(used.name)) return this.constantNamed(used.name);
      return known ?? this.contentOf(this.current.types.typeOf(used));
    }
    if (kind === 'IntegerLiteral' || kind === 'CharacterLiteral') return exactly(Number(node.value));
    if (kind === 'UnaryExprOrTypeTraitExpr') return UNKNOWN;
    if (kind === 'IfStmt' || kind === 'ConditionalOperator') return this.branch(first, [second, third]);
    if (kind === 'CallExpr') return this.call(children);
    if (kind === 'WhileStmt') return this.loop(node, first, children.slice(1));
    if (kind === 'DoStmt') return this.loop(node, second, [first]);
    if (kind === 'ForStmt') {
      this.visit(first);
      return this.loop(node, third, [children[4], children[3]]);
    }
    if (opcode === '&' && children.length === 1 && first.kind === 'ArraySubscriptExpr')
      return this.operate('+', this.visit(childrenOf(first)[0]), this.visit(childrenOf(first)[1]));

    const values = children.map((child) => this.visit(child));
    const [a, b]: Value[] = [...values, UNKNOWN, UNKNOWN];
    if (kind === 'ArraySubscriptExpr' && second.value === '0') return this.dereference(a);
    if (kind === 'ArraySubscriptExpr') return this.dereference(this.operate('+', a, b));
    if (kind === 'MemberExpr') {
      const { key, type } = (node.isArrow ? this.dereference(a) : a).target ?? {};
      if (!node.name) return type ? this.contentOf(type, key) : UNKNOWN;
      const { types } = key ? this.kernel.entry : this.current;
      const field =
        type?.kind === 'record' && types.fieldsOf(type.node).find(({ name }) => name === node.name);
      return this.contentOf(
        field ? field.type : this.current.types.typeOf(node),
        key && `${key}_${node.name}`,
      );
    }
    if (kind === 'ReturnStmt' && a.target?.type.kind !== 'record') this.noteReach(a, Infinity);
    if (kind === 'VarDecl' && node.init && !node.type?.qualType.endsWith(']')) this.variables.set(node.id, a);
    else if (opcode === '=') return this.assign(first, b);
    else if (kind === 'CompoundAssignOperator')
      return this.assign(first, this.operate(opcode.slice(0, -1), a, b));
    else if (kind === 'BinaryOperator') return this.operate(opcode, a, b);
    else if (isUpdate(node)) this.assign(first, this.operate(opcode[0], a, exactly(1)));
    else if (opcode === '*') return this.dereference(a);
    else if (opcode === '-') return this.operate('-', exactly(0), a);
    else if (opcode === '!') return { low: 0, high: 1, sources: a.sources };
    else if (opcode === '&' && a.target?.type.kind === 'record')
      return this.contentOf({ kind: 'array', element: a.target.type, length: '1' }, a.target.key);
    else if (opcode || node.castKind === 'BitCast' || /InitList|CXX\w*(Call|Construct)Expr/.test(kind ?? ''))
      return values.map((value) => this.lose(value)).reduce(hull, UNKNOWN);
    return a;
  }
}
