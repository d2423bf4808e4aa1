import { range } from '../../../search/collections';
import { indent, literal, when } from '../signal';
import type { MemoryImage } from './memory-image';
import type { MemoryPort } from './ports';

const pieces = (bytes: number): { offset: number; bytes: number }[] =>
  range(Math.ceil(bytes / 8)).map((at) => ({ offset: 8 * at, bytes: Math.min(8, bytes - 8 * at) }));

const plus = (offset: number): string => (offset > 0 ? ` + ${offset}` : '');

/** The array of words, and how addresses of the program are found in it. */
function storage({ segments, words }: MemoryImage): string {
  const places = segments.map(({ address, words: count, first }) => {
    const offset = `address - ${literal(address, 32).text}`;
    return `if (${offset} < ${8 * count}) place = ${first} + ((${offset}) >> 3);\nelse `;
  });
  return `reg [63:0] memory [0:${words - 1}];
integer place;

function [63:0] peek(input [31:0] address);
  begin
${indent(indent(`${places.join('')}place = ${words - 2};`))}
    peek = {memory[place + 1], memory[place]} >> {address[2:0], 3'd0};
  end
endfunction

task poke(input [31:0] address, input [7:0] mask, input [63:0] data);
  reg [63:0] bits;
  reg [127:0] change;
  begin
    bits = {{8{mask[7]}}, {8{mask[6]}}, {8{mask[5]}}, {8{mask[4]}}, {8{mask[3]}}, {8{mask[2]}}, {8{mask[1]}}, {8{mask[0]}}};
    // DMA's first bytes may be masked, and outside the image.
    while (mask != 0 && !mask[0]) begin
      {mask, bits, data} = {mask >> 1, bits >> 8, data >> 8};
      address = address + 1;
    end
    change = ((peek(address) ^ data) & bits) << {address[2:0], 3'd0};
    if (mask !== 0 && place == ${words - 2}) begin
      $display("FAIL invocation %0d: a store to 0x%h, which the program did not touch", invocation + 1, address);
      $finish;
    end
    {memory[place + 1], memory[place]} = {memory[place + 1], memory[place]} ^ change;
  end
endtask`;
}

/** A memory in which every port has the model's latency. A port that is not ready stands still. */
export function testbenchMemory(image: MemoryImage, ports: readonly MemoryPort[], latency: number): string[] {
  const [wiring, rising, falling, writes]: string[][] = [[], [], [], []];
  ports.forEach(({ name, kind, bytes }, port) => {
    wiring.push(`assign ${name}_ready = ready[${port % 32}];`);
    if (kind === 'write') {
      const pokes = pieces(bytes).map(({ offset, bytes: count }) => {
        const mask = bytes > 1 ? `${name}_mask[${offset + count - 1}:${offset}]` : `${name}_mask`;
        return `poke(${name}_address${plus(offset)}, ${mask}, ${name}_data[${8 * (offset + count) - 1}:${8 * offset}]);`;
      });
      writes.push(`if (${name}_write) ${when(`${name}_ready`, pokes)}`);
      return;
    }
    const peeks = `{${pieces(bytes)
      .reverse()
      .map(({ offset }) => `peek(${name}_address${plus(offset)})`)
      .join(', ')}}`;
    const [stage, line] = [8 * bytes + 1, `${name}_line`];
    const bits = stage * Math.max(1, latency - 1);
    wiring.push(`reg [${bits - 1}:0] ${line} = 0;`);
    if (latency === 1) {
      wiring.push(
        `assign {${name}_data, ${name}_valid} = {${line}[${stage - 2}:0], ${name}_read && ${name}_ready};`,
      );
      falling.push(`if (${name}_read) ${line} <= ${peeks};`);
      return;
    }
    wiring.push(
      `assign ${name}_data = ${line}[${bits - 1}:${bits - stage + 1}];`,
      `assign ${name}_valid = ${line}[${bits - stage}] && ${name}_ready;`,
      `wire ${name}_moves = ${name}_ready && (${name}_read || ${line} !== 0);`,
      `reg [${stage - 2}:0] ${name}_word;`,
    );
    rising.push(
      when(`${name}_moves`, [
        `${name}_word = ${name}_read === 1 ? ${peeks} : 0;`,
        `${line} <= {${line}, ${name}_word, ${name}_read === 1};`,
      ]),
    );
  });
  const always = (edge: string, statements: string[]): string =>
    statements.length > 0 ? `always @(${edge} clk) ${when('!reset', statements)}` : '';
  return [
    storage(image),
    wiring.join('\n'),
    always('posedge', [...rising, ...writes]),
    always('negedge', falling),
  ];
}
