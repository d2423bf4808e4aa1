import { DebugInfo } from './debug-info';
import { DataLayout } from './layout';
import { NAME, skipBrackets, splitList, takeType } from './syntax';

export interface IrInstruction {
  /** With its `%`. */
  result?: string;
  opcode: string;
  /** What follows the opcode, without metadata. */
  body: string;
  /** The whole instruction, without metadata. */
  text: string;
  location?: string;
  loopMetadata?: string;
}

export interface IrBlock {
  name: string;
  instructions: IrInstruction[];
  /** The C label that it starts with. */
  label?: { name: string; line: number };
}

export interface IrFunction {
  name: string;
  /** The `define` line, without metadata. */
  header: string;
  internal: boolean;
  returnType: string;
  parameters: { type: string; name: string }[];
  subprogram?: string;
  blocks: IrBlock[];
  /** The C variable that each value was assigned to. */
  variables: Map<string, string>;
}

export interface IrModule {
  /** Everything but function definitions and metadata: types, globals, declarations, attributes. */
  preamble: string[];
  functions: IrFunction[];
  /** Globals that other files cannot see. */
  internalGlobals: Set<string>;
  layout: DataLayout;
  debug: DebugInfo;
}

const ATTACHMENT = /,? ![\w.]+ !\d+(?=,| |$)/g;
const DEFINITION = new RegExp(`^define (.*?)@(${NAME})\\(`);
const LABEL = new RegExp(`^(${NAME}):`);
const INSTRUCTION = new RegExp(`^(?:(%${NAME}) = )?(?:(?:tail|musttail|notail) )?(\\w+) ?(.*)$`);
const GLOBAL = new RegExp(`^@(${NAME}) = (?:internal|private) `);
const NAMED_TYPE = new RegExp(`^(%${NAME}) = type (.*)`);
const VARIABLE = new RegExp(`^#dbg_(?:value|declare)\\(\\S+ (%${NAME}), (!\\d+), !DIExpression\\(\\)`);

const debugLocation = (line: string): string | undefined => /!dbg (!\d+)/.exec(line)?.[1];

function parseInstruction(line: string): IrInstruction {
  const text = line.replace(ATTACHMENT, '');
  const [, result, opcode, body] = INSTRUCTION.exec(text) ?? [];
  const loopMetadata = /!llvm\.loop (!\d+)/.exec(line)?.[1];
  return { result, opcode, body, text, location: debugLocation(line), loopMetadata };
}

function parseHeader(line: string): IrFunction {
  const [start = '', prefix, name] = DEFINITION.exec(line) ?? [];
  const list = line.slice(start.length, skipBrackets(line, start.length - 1) - 1);
  return {
    name,
    header: line.replace(ATTACHMENT, ''),
    internal: /\b(internal|private)\b/.test(prefix),
    returnType: prefix.trim().split(' ').at(-1) ?? 'void',
    parameters: splitList(list)
      .filter((parameter) => parameter !== '...')
      .map((parameter) => ({
        type: takeType(parameter)[0],
        name: parameter.slice(parameter.lastIndexOf('%')),
      })),
    subprogram: debugLocation(line),
    blocks: [],
    variables: new Map(),
  };
}

function parseFunction(lines: readonly string[], debug: DebugInfo): IrFunction {
  const parsed = parseHeader(lines[0]);
  for (let at = 1; at < lines.length; at++) {
    let line = lines[at].trim();
    const block = parsed.blocks[parsed.blocks.length - 1];
    const label = LABEL.exec(lines[at]);
    if (label) {
      parsed.blocks.push({ name: label[1], instructions: [] });
    } else if (line.startsWith('#dbg_label')) {
      const node = /!\d+/.exec(line)?.[0];
      block.label = { name: debug.nameOf(node) ?? block.name, line: debug.lineOf(node) };
    } else if (line.startsWith('#dbg_')) {
      const [, value, node] = VARIABLE.exec(line) ?? [];
      const variable = debug.nameOf(node);
      if (variable && !parsed.variables.has(value)) parsed.variables.set(value, variable);
    } else if (line !== '' && !line.startsWith(';')) {
      // A switch lists its cases on the lines that follow.
      if (line.endsWith('[')) {
        do line += ` ${lines[++at].trim()}`;
        while (!lines[at].trim().startsWith(']'));
      }
      block.instructions.push(parseInstruction(line));
    }
  }
  return parsed;
}

/** Reads the textual IR that Clang prints. It trusts that format and is not a general parser. */
export function parseModule(text: string): IrModule {
  const lines = text.split('\n');
  const debug = new DebugInfo();
  const preamble: string[] = [];
  const bodies: string[][] = [];
  const namedTypes = new Map<string, string>();
  const internalGlobals = new Set<string>();
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    if (line.startsWith('define ')) {
      const end = lines.indexOf('}', at);
      bodies.push(lines.slice(at, end));
      at = end;
    } else if (line.startsWith('!')) {
      debug.add(line.slice(0, line.indexOf(' ')), line);
    } else if (line !== '' && !line.startsWith(';')) {
      // Attachments end a global's line; matching only there leaves its string constants alone.
      preamble.push(line.replace(line.startsWith('@') ? /(, ![\w.]+ !\d+)+$/ : ATTACHMENT, ''));
      const type = NAMED_TYPE.exec(line);
      if (type) namedTypes.set(type[1], type[2]);
      const global = GLOBAL.exec(line);
      if (global) internalGlobals.add(global[1]);
    }
  }
  const functions = bodies.map((body) => parseFunction(body, debug));
  return { preamble, functions, internalGlobals, layout: new DataLayout(namedTypes), debug };
}
