import { InputError, type Place } from '../model/input-error';
import { blockOfAccess, operationsIn } from '../model/program-queries';
import { formatCount, formatNumber } from '../model/quantity';
import type { ObservedContext } from './counters';
import { MEBIBYTE, type RunLimits, STACK_BYTES } from './limits';
import type { Structure } from './lower';
import { LimitReached } from './system';

/** What was left when the program stopped. */
export interface Wreck {
  structure: Structure;
  contexts: ObservedContext[];
  /** The block that was running, or -1 before main. */
  block: number;
  stackPointer: number;
  memoryBytes: number;
  stderr: string;
}

/** WebAssembly lets a program use address 0. The stack ends there, so only a null pointer gets this low. */
const NULL_PAGE_BYTES = 1024;

function placeIn({ structure }: Wreck, block: number, line?: number): Place {
  if (block < 0 || block >= structure.blocks.length) return {};
  const { function: owner, lines, loop } = structure.blocks[block];
  const { file, line: functionLine } = structure.functions[owner];
  return { file, line: line || lines[0] || (loop === null ? functionLine : structure.loops[loop].line) };
}

function placeOfOpcode(wreck: Wreck, pattern: RegExp): Place {
  const { structure, block } = wreck;
  const candidates = structure.blocks[block]
    ? operationsIn(structure, [block]).map((id) => structure.operations[id])
    : [];
  return placeIn(
    wreck,
    block,
    candidates.find(({ opcode, name }) => pattern.test(`${opcode} ${name}`))?.line,
  );
}

function badAccess(
  wreck: Wreck,
  isBad: (range: [number, number]) => boolean,
  what: string,
): InputError | null {
  const { structure } = wreck;
  for (const context of wreck.contexts) {
    const index = context.ranges.findIndex((range) => range && isBad(range));
    if (index < 0) continue;
    const id = structure.functions[context.function].accesses.first + index;
    const { kind, operation } = structure.accesses[id];
    const place = placeIn(wreck, blockOfAccess(structure, id), structure.operations[operation].line);
    return new InputError(`the program ${kind === 'load' ? 'read' : 'wrote'} ${what}`, place);
  }
  return null;
}

export function nullDereference(wreck: Wreck): InputError | null {
  return badAccess(wreck, ([low]) => low < NULL_PAGE_BYTES, 'memory through a null pointer');
}

function describeLimit({ limit }: LimitReached, wreck: Wreck, limits: RunLimits): InputError {
  if (limit === 'steps') {
    const { blocks, loops } = wreck.structure;
    const loop = blocks[wreck.block]?.loop ?? null;
    return new InputError(
      `the program was stopped at the limit of ${formatCount(limits.steps)} loop iterations and calls; ` +
        'look for an endless loop, or use a smaller data set',
      placeIn(wreck, wreck.block, loop === null ? undefined : loops[loop].line),
    );
  }
  const [bytes, advice] =
    limit === 'output'
      ? [limits.outputBytes, 'a loop that prints without end']
      : [limits.memoryBytes, 'runaway allocation'];
  return new InputError(
    `the program was stopped at the ${limit} limit of ${formatCount(bytes / MEBIBYTE)} MiB; look for ${advice}`,
    placeOfOpcode(wreck, /^opaque/),
  );
}

/** Names the cause and the place of an abnormal end. */
export function describeFailure(error: unknown, wreck: Wreck, limits: RunLimits): unknown {
  if (error instanceof InputError) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (/call stack|too much recursion/i.test(message) || wreck.stackPointer > STACK_BYTES) {
    return new InputError(
      `stack overflow: recursion went too deep, or local arrays passed the limit of ${formatNumber(STACK_BYTES / MEBIBYTE)} MiB`,
      placeOfOpcode(wreck, /^call/),
    );
  }
  const nullPointer = nullDereference(wreck);
  if (nullPointer) return nullPointer;
  if (error instanceof LimitReached) return describeLimit(error, wreck, limits);

  const trapped = (cause: string, pattern: RegExp): InputError =>
    new InputError(`the program trapped: ${cause}`, placeOfOpcode(wreck, pattern));
  if (/by zero/.test(message)) return trapped('integer division by zero', /^[su](div|rem)/);
  if (/unrepresentable|overflow/.test(message))
    return trapped('integer overflow in a division', /^s(div|rem)/);
  if (/table|signature|null function|indirect call/.test(message)) {
    return trapped('a call through a null or wrongly typed function pointer', /indirect/);
  }
  if (/out of bounds/.test(message)) {
    const outside = badAccess(wreck, ([, end]) => end > wreck.memoryBytes, 'memory out of bounds');
    return outside ?? trapped('memory access out of bounds, in a library call', /^opaque/);
  }
  if (/unreachable/.test(message)) {
    const assertion = /^Assertion failed: .*$/m.exec(wreck.stderr)?.[0];
    const cause =
      'it called abort, reached undefined behaviour, or called a function with the wrong arguments';
    return trapped(assertion ?? cause, /abort|assert|trap/);
  }
  return trapped(message, /^opaque/);
}
