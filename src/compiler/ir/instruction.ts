import type { IrInstruction } from './module';
import { NAME, skipBrackets, splitList, takeType } from './syntax';

export interface TypedValue {
  type: string;
  /** `%local`, `@global`, a literal, or a constant expression. */
  value: string;
}

const FLAGS =
  /^(?:(?:nsw|nuw|nusw|exact|disjoint|nneg|samesign|inbounds|volatile|atomic|fast|nnan|ninf|nsz|arcp|contract|afn|reassoc) )*/;
const CONSTANT_EXPRESSION =
  /\b(?:getelementptr|inttoptr|ptrtoint|bitcast|add|sub|xor|trunc|splat)\b[a-z ]* \(.*\)$/;
const LAST_WORD = new RegExp(`(?:[%@]${NAME}|\\S+)$`);
const CALLEE = new RegExp(`(?:^| )([%@]${NAME})\\(`);
const TARGET = new RegExp(`label %(${NAME})`, 'g');

export function withoutFlags(body: string): string {
  return body.replace(FLAGS, '');
}

/** Reads "type attributes value". */
export function parseTypedValue(text: string): TypedValue {
  const [type, rest] = takeType(
    text.replace(/ (?:syncscope\S+ )?(?:monotonic|acquire|release|seq_cst)$/, ''),
  );
  return { type, value: (CONSTANT_EXPRESSION.exec(rest) ?? LAST_WORD.exec(rest))?.[0] ?? 'undef' };
}

export function successorNames({ body }: IrInstruction): string[] {
  return [...body.matchAll(TARGET)].map((match) => match[1]);
}

export interface IrCall {
  /** `@name`, or `%pointer`; undefined for inline assembly and constant expressions. */
  callee?: string;
  returnType: string;
  arguments: TypedValue[];
}

export function parseCall({ body }: IrInstruction): IrCall {
  const match = /\basm\b.*"/.test(body) ? null : CALLEE.exec(body);
  if (!match) return { returnType: 'void', arguments: [] };
  const open = match.index + match[0].length - 1;
  const signature = body.slice(0, match.index).replace(/\w+\([^)]*\)/g, '');
  return {
    callee: match[1],
    returnType: /\{.*\}|<.*>|\b(?:void|ptr|float|double|fp128|i\d+)\b/.exec(signature)?.[0] ?? 'void',
    arguments: splitList(body.slice(open + 1, skipBrackets(body, open) - 1)).map(parseTypedValue),
  };
}

export function parsePhi({ body }: IrInstruction): {
  type: string;
  incoming: { value: string; block: string }[];
} {
  const [type, rest] = takeType(withoutFlags(body));
  const incoming = splitList(rest).map((pair) => {
    const [value, block] = splitList(pair.slice(1, -1));
    return { value, block: block.slice(1) };
  });
  return { type, incoming };
}

/** Reads the operands of a getelementptr, as an instruction or as a constant expression. */
export function parseAddress(operands: string): { sourceType: string; base: string; indices: string[] } {
  const [sourceType, ...rest] = splitList(operands);
  const [base, ...indices] = rest.map((operand) => parseTypedValue(operand).value);
  return { sourceType, base, indices };
}
