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

  /** 0 where the node has no line. */
  lineOf(id: string | undefined): number {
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
