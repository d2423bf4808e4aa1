import { unescapeString } from './syntax';

/** Reads the numbered metadata nodes of one module, on demand. */
export class DebugInfo {
  private readonly nodes = new Map<string, string>();

  add(id: string, text: string): void {
    this.nodes.set(id, text);
  }

  nameOf(id: string | undefined): string | undefined {
    const name = this.field(id, /\bname: "([^"]*)"/);
    return name === undefined ? undefined : unescapeString(name);
  }

  /** A function's name, after those of the classes and namespaces around it. */
  qualifiedNameOf(id: string | undefined): string | undefined {
    const name = this.nameOf(id) ?? this.field(id, /tag: DW_TAG_(class)_type/)?.replace('class', 'lambda');
    const outer = id && this.qualifiedNameOf(this.field(id, /\bscope: (!\d+)/));
    if (this.field(id, /(exportSymbols: true)/) || name === undefined) return outer;
    return outer ? `${outer}::${name}` : name;
  }

  /** 0 where the node has no line. Code that was inlined has the line of its call. */
  lineOf(id: string | undefined): number {
    const call = this.field(id, /\binlinedAt: (!\d+)/);
    if (call) return this.lineOf(call);
    return Number(this.field(id, /\bline: (\d+)/) ?? 0);
  }

  fileOf(id: string | undefined): string | undefined {
    if (id === undefined) return undefined;
    const name = this.field(this.field(id, /\bfile: (!\d+)/), /\bfilename: "([^"]*)"/);
    return name === undefined ? this.fileOf(this.field(id, /\bscope: (!\d+)/)) : unescapeString(name);
  }

  /** The first and last line of the statement that an `!llvm.loop` node stands for. */
  loopLines(id: string): number[] {
    const members = this.nodes.get(id)?.match(/!\d+/g) ?? [];
    return members.map((member) => this.lineOf(member)).filter((line) => line > 0);
  }

  private field(id: string | undefined, pattern: RegExp): string | undefined {
    return id === undefined ? undefined : pattern.exec(this.nodes.get(id) ?? '')?.[1];
  }
}
