import { DRIVER_MACROS, type DriverSetting } from '../../model/program';
import { chooseDefaults, type Defaults, FREE_DATA, type Given, wordsOf } from './defaults';
import type { Kernel, KernelInput } from './kernel';
import type { SyntaxNode } from './syntax-tree';
import { type CType, declare, elementKey } from './types';

/** A piece of an input: the C that names it, and the key of its settings. */
interface Piece {
  code: string;
  key: string;
  label: string;
  counters: string[];
  isConstant: boolean;
  records: SyntaxNode[];
}

const FREE_REAL = '1.5';

export const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

function repeat(counter: string, length: string, body: string[]): string[] {
  const head = `for (int ${counter} = 0; ${counter} < ${/^[\w *+-]+$/.test(length) ? length : `(${length})`}; ${counter}++)`;
  const isOneStatement = body.filter((line) => /^[^ }]/.test(line)).length === 1;
  if (body.length === 0) return [];
  return isOneStatement ? [head, ...indent(body)] : [`${head} {`, ...indent(body), '}'];
}

const counterAt = (depth: number): string => `${'ijklmn'[depth] ?? `i${depth}`}_`;

function addUp(type: CType, code: string, depth = 0): string[] {
  if (type.kind === 'array' && type.length === '1') return addUp(type.element, `${code}[0]`, depth);
  if (type.kind !== 'array')
    return ['integer', 'real'].includes(type.kind) ? [`sum_ += (double)${code};`] : [];
  return repeat(
    counterAt(depth),
    type.length,
    addUp(type.element, `${code}[${counterAt(depth)}]`, depth + 1),
  );
}

const isReadOnly = ({ type }: { type: CType }): boolean =>
  'element' in type ? isReadOnly({ type: type.element }) : type.isConstant === true;

/** Writes the C that makes up one kernel's inputs and calls it. */
export class CallWriter {
  readonly settings: DriverSetting[] = [];
  /** The inputs that no driver can make up, each with its type. */
  readonly refused: string[] = [];
  /** Of the variables that are only declared `extern`. */
  readonly definitions: string[] = [];
  readonly body: string[];
  readonly defaults: Defaults;

  constructor(
    readonly kernel: Kernel,
    private readonly given: Given,
  ) {
    this.defaults = chooseDefaults(kernel, given);
    const { entry, inputs } = kernel;
    const isScalar = ({ type }: KernelInput): boolean => type.kind === 'integer' || type.kind === 'real';
    const data = inputs.filter((input) => !isScalar(input)).map((input) => this.withLength(input));
    const fills = data.flatMap((input) => ['', ...this.define(input), ...this.fillInput(input)]);
    const inLengths = new Set(fills.filter((line) => line.startsWith('static ')).flatMap(wordsOf));
    const scalars = inputs
      .filter(isScalar)
      .flatMap((input) => this.setScalar(input, inLengths.has(input.name)));
    const passed = inputs.filter(({ scope }) => scope === 'parameter').map((input) => this.nameOf(input));
    const call = `${entry.name}(${passed.join(', ')})`;
    const result = entry.types.read(entry.node.type?.qualType.split('(')[0] ?? '');
    this.body = [
      ...(entry.namespaces.length > 0 ? [`using namespace ${entry.namespaces.join('::')};`] : []),
      ...scalars,
      ...fills,
      '',
      ...(addUp(result, '').length > 0
        ? [`double sum_ = (double)${call};`]
        : [`${call};`, '', 'double sum_ = 0;']),
      ...data.filter((input) => !isReadOnly(input)).flatMap((input) => addUp(input.type, this.nameOf(input))),
      `__builtin_printf("${entry.name}: checksum %g\\n", sum_);`,
    ];
  }

  private nameOf({ name }: KernelInput): string {
    return name === this.kernel.entry.name ? `${name}_argument` : name;
  }

  private setting(
    kind: DriverSetting['kind'],
    key: string,
    name: string,
    fallback?: string | number,
  ): string {
    const value = this.given(kind, key) ?? fallback?.toString();
    const reach = this.defaults.reachOf(key);
    const hint = value === undefined && reach < Infinity ? { hint: reach } : {};
    this.settings.push({ kind, name, macro: DRIVER_MACROS[kind] + key, value, ...hint });
    return value ?? '1';
  }

  /** A pointer that is only ever dereferenced points to one element. */
  private lengthOf(key: string, label: string): string {
    return this.setting('size', key, label, this.defaults.reachOf(key) <= 1 ? 1 : undefined);
  }

  private withLength(input: KernelInput): KernelInput {
    const { name, type, scope, node } = input;
    const isOpenArray = scope === 'undefined global' && node.type?.qualType.includes('[]');
    if (type.kind !== 'pointer' || (scope !== 'parameter' && !isOpenArray)) return input;
    const isVoid = type.element.kind === 'other' && type.element.spelling === 'void';
    const element = isVoid ? this.kernel.entry.types.read('unsigned char') : type.element;
    return { ...input, type: { kind: 'array', element, length: this.lengthOf(name, name) } };
  }

  private define(input: KernelInput): string[] {
    const declaration = `${declare(input.type, this.nameOf(input))};`;
    if (input.scope === 'parameter') return [`static ${declaration}`];
    if (input.scope === 'global') return [];
    if (/^const\b[^*]*$/.test(input.node.type?.qualType ?? ''))
      this.refused.push(`${input.name} (extern const)`);
    this.definitions.push(declaration);
    return [];
  }

  private setScalar(input: KernelInput, isLength: boolean): string[] {
    const { name, type, scope } = input;
    const fallback = type.kind === 'real' ? FREE_REAL : (this.defaults.valueOf(name) ?? 1);
    const text = this.setting('argument', name, name, fallback);
    const value = type.kind === 'integer' && type.isEnumeration ? `(${type.spelling})${text}` : text;
    if (scope !== 'parameter') return [...this.define(input), `${name} = ${value};`];
    // Only an enumerator is constant enough to size a static array.
    return [
      isLength
        ? `enum { ${this.nameOf(input)} = ${text} };`
        : `${declare(type, this.nameOf(input))} = ${value};`,
    ];
  }

  private fillInput(input: KernelInput): string[] {
    const { name, type } = input;
    let innermost = type;
    while ('element' in innermost) innermost = innermost.element;
    const isUsed = type.kind === 'other' || this.defaults.reachOf(name) > 0;
    if (innermost.kind === 'other' && isUsed) this.refused.push(`${name} (${innermost.spelling})`);
    const piece = {
      code: this.nameOf(input),
      key: name,
      label: name,
      counters: [],
      isConstant: false,
      records: [],
    };
    return this.fill(type, piece);
  }

  private fill(type: CType, piece: Piece): string[] {
    const { code, key, label, records } = piece;
    const isConstant = piece.isConstant || (type.isConstant === true && records.length > 0);
    if (type.kind === 'other') return [];
    if (type.kind === 'array') return this.fillElements(type.element, type.length, piece);
    if (type.kind === 'pointer') {
      const { element } = type;
      const isCycle = element.kind === 'record' && records.includes(element.node);
      if (isCycle || element.kind === 'other' || this.defaults.reachOf(key) === 0) return [];
      const length = this.lengthOf(key, label);
      return [
        `*(void **)&${code} = __builtin_calloc(${length}, sizeof *${code});`,
        ...this.fillElements(element, length, { ...piece, isConstant: element.isConstant === true }),
      ];
    }
    if (type.kind === 'record') {
      return this.kernel.entry.types.fieldsOf(type.node).flatMap(({ name, type: field }) => {
        const names = { code: `${code}.${name}`, key: `${key}_${name}`, label: `${label}.${name}` };
        return this.fill(field, { ...piece, ...names, isConstant, records: [...records, type.node] });
      });
    }
    const place = isConstant ? `*(${type.spelling} *)&${code}` : code;
    if (type.kind === 'real') return [`${place} = driver_real();`];
    const most = this.mostOf(type, piece);
    const least = (this.defaults.plays('divisor', key) || type.isText) && most !== '0' ? 1 : 0;
    return [`${place} = ${type.isEnumeration ? `(${type.spelling})` : ''}driver_integer(${least}, ${most});`];
  }

  private mostOf({ most }: CType & { kind: 'integer' }, { key, label }: Piece): string {
    return this.setting('most', key, label, this.defaults.valueOf(key) ?? Math.min(most, FREE_DATA));
  }

  private fillElements(element: CType, length: string, piece: Piece): string[] {
    const { code, key, label, counters, isConstant } = piece;
    const counter = counterAt(counters.length);
    const isWritableInteger =
      element.kind === 'integer' && !isConstant && !(element.isConstant && piece.records.length > 0);
    // Where loops run from one element to the next, as over the rows of a sparse matrix, they must rise.
    if (
      isWritableInteger &&
      length !== '1' &&
      this.defaults.plays('start', key) &&
      this.defaults.plays('bound', key)
    ) {
      const value = `(long long)${counter} * (${this.mostOf(element, piece)}) / (${length} - 1)`;
      return repeat(counter, length, [`${code}[${counter}] = ${value};`]);
    }
    const inner = {
      ...piece,
      key: elementKey(key, element),
      label: element.kind === 'pointer' ? `${label}[]` : label,
    };
    if (length === '1') return this.fill(element, { ...inner, code: `${code}[0]` });
    const body = this.fill(element, {
      ...inner,
      code: `${code}[${counter}]`,
      counters: [...counters, counter],
    });
    const isString = isWritableInteger && element.isText;
    return [...repeat(counter, length, body), ...(isString ? [`${code}[(${length}) - 1] = 0;`] : [])];
  }
}
