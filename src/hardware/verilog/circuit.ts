import { cached } from '../../search/collections';
import { comment, indent, type Namer, rangeOf, type Signal } from './signal';

export const IDENTIFIER = /(?<![.\w'$])[A-Za-z_]\w*/g;

interface Declaration {
  kind: 'reg' | 'wire' | 'input';
  bits: number;
  owner: Part | null;
  isPin: boolean;
}

/** Gives the name itself the first time, then `name_2`, `name_3` and so on. File systems may ignore case. */
export function namesApart(): (hint: string) => string {
  const uses = new Map<string, number>();
  return (hint) => {
    let name = hint;
    while (uses.has(name.toLowerCase())) {
      const count = (uses.get(hint.toLowerCase()) ?? 1) + 1;
      uses.set(hint.toLowerCase(), count);
      name = `${hint}_${count}`;
    }
    uses.set(name.toLowerCase(), 1);
    return name;
  };
}

export function instanceOf(
  module: string,
  name: string,
  connections: Record<string, string>,
  parameters: Record<string, number> = {},
): string {
  const pairs = (entries: Record<string, string | number>): string[] =>
    Object.entries(entries).map(([key, value]) => `.${key}(${value})`);
  const settings = pairs(parameters).join(', ');
  return `${module} ${settings && `#(${settings}) `}${name} (\n${indent(wrap(pairs(connections)))}\n);`;
}

/** A list with commas, in lines of a readable length. */
function wrap(items: readonly string[]): string {
  const lines = [''];
  for (const item of items) {
    if (lines[lines.length - 1].length + item.length > 100) lines.push('');
    lines[lines.length - 1] += `${item}, `;
  }
  return lines
    .map((line) => line.trimEnd())
    .join('\n')
    .trim()
    .slice(0, -1);
}

export function moduleOf(
  name: string,
  summary: string,
  ports: readonly string[],
  body: readonly string[],
): string {
  const heading = ports.length > 0 ? `${name} (\n${indent(ports.join(',\n'))}\n)` : name;
  return `${comment(summary)}\nmodule ${heading};\n${indent(body.filter(Boolean).join('\n\n'))}\nendmodule\n`;
}

/** One module of a circuit. It may mention any signal of the circuit, and its ports follow from that. */
export class Part {
  readonly assignments: string[] = [];
  readonly items: string[] = [];
  private readonly named = new Map<string, Signal>();

  constructor(
    readonly circuit: Circuit,
    readonly title: string,
    readonly summary: string,
  ) {}

  reg(hint: string, bits = 1): Signal {
    return this.circuit.declare(hint, { kind: 'reg', bits, owner: this, isPin: false });
  }

  wire(hint: string, bits = 1, isPin = false): Signal {
    return this.circuit.declare(hint, { kind: 'wire', bits, owner: this, isPin });
  }

  drive(signal: Signal, text: string): Signal {
    this.assignments.push(`assign ${signal.text} = ${text};`);
    return signal;
  }

  /** Equal expressions share a wire. */
  readonly name: Namer = (text, bits, hint = 'net') =>
    cached(this.named, `${bits} ${text}`, () => this.drive(this.wire(hint, bits), text));

  instance(module: string, hint: string, connections: Record<string, string>, parameters = {}): void {
    this.items.push(instanceOf(module, this.circuit.unique(hint), connections, parameters));
  }
}

/** A top module and the parts that it wires together. Signal names are unique across all of them. */
export class Circuit {
  readonly unique = namesApart();
  readonly top: Part;
  /** Modules of its own that were written whole. */
  readonly modules: string[] = [];
  private readonly parts: Part[] = [];
  private readonly declarations = new Map<string, Declaration>();

  /** `library` collects, by name, the modules that several circuits may have in common. */
  constructor(
    readonly name: string,
    summary: string,
    readonly library: Map<string, string>,
  ) {
    this.top = new Part(this, name, summary);
    this.input('clk');
    this.input('reset');
  }

  declare(hint: string, declaration: Declaration): Signal {
    const text = this.unique(hint);
    this.declarations.set(text, declaration);
    return { text, bits: declaration.bits };
  }

  input(hint: string, bits = 1): Signal {
    return this.declare(hint, { kind: 'input', bits, owner: null, isPin: true });
  }

  part(hint: string, summary: string): Part {
    this.parts.push(new Part(this, this.unique(hint), summary));
    return this.parts[this.parts.length - 1];
  }

  pins(): (Signal & { isInput: boolean })[] {
    return [...this.declarations].flatMap(([text, { bits, owner, isPin }]) =>
      isPin ? { text, bits, isInput: owner === null } : [],
    );
  }

  write(): string {
    const parts = this.parts.filter(({ assignments, items }) => assignments.length + items.length > 0);
    const mentions = new Map(
      [this.top, ...parts].map((part) => {
        const code = [...part.assignments, ...part.items].join('\n').replace(/\/\/.*/g, '');
        return [part, new Set(code.match(IDENTIFIER))];
      }),
    );
    const shared = new Set<string>();
    for (const [part, names] of mentions)
      for (const name of names) if (this.declarations.get(name)?.owner !== part) shared.add(name);
    const all = [...this.declarations].map(([name, declaration]) => ({ name, ...declaration }));
    type Entry = (typeof all)[number];
    const crosses = ({ name, isPin }: Entry): boolean => isPin || shared.has(name);
    const typed = ({ kind, bits, name, owner }: Entry, part: Part): string =>
      `${owner === part ? kind : 'wire'} ${rangeOf(bits)}${name}`;

    const instances: string[] = [];
    const modules = parts.map((part) => {
      const own = all.filter(({ owner }) => owner === part);
      const inputs = all.filter(({ name, owner }) => owner !== part && mentions.get(part)?.has(name));
      const ports = [...inputs, ...own.filter(crosses)];
      const module = `${this.name}_${part.title}`;
      instances.push(
        instanceOf(module, part.title, Object.fromEntries(ports.map(({ name }) => [name, name]))),
      );
      return moduleOf(
        module,
        part.summary,
        ports.map((port) => `${port.owner === part ? 'output' : 'input'} ${typed(port, part)}`),
        [
          own.flatMap((entry) => (crosses(entry) ? [] : `${typed(entry, part)};`)).join('\n'),
          part.assignments.join('\n'),
          ...part.items,
        ],
      );
    });
    const inner = all.filter((entry) => !entry.isPin && (entry.owner === this.top || crosses(entry)));
    const top = moduleOf(
      this.name,
      this.top.summary,
      all.flatMap((entry) =>
        entry.isPin ? `${entry.owner ? 'output' : 'input'} ${typed(entry, this.top)}` : [],
      ),
      [
        inner.map((entry) => `${typed(entry, this.top)};`).join('\n'),
        this.top.assignments.join('\n'),
        ...this.top.items,
        ...instances,
      ],
    );
    return [top, ...modules, ...this.modules].join('\n');
  }
}
