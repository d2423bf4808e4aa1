import { bitsOf } from '../../../model/opcode';
import { qualifiedRegionName } from '../../../model/program-queries';
import { range } from '../../../search/collections';
import type { Device } from './assemble';
import { wordsOf } from './bus';
import type { BusRegister } from './context';

const PREAMBLE = `/* Drivers for accelerators written by Paretoscope.
 *
 * "device" is where the top module's control bus is mapped, as words of 32 bits. Writing an accelerator's
 * number to word 0 starts it, and word 0 reads 1 once it is done. The accelerator uses the CPU's addresses,
 * so write back and invalidate any cache that it does not snoop.
 *
 * A scratchpad's windows must not overlap, and together must hold all that the call touches of its array.
 */
#ifndef PARETOSCOPE_ACCELERATORS_H
#define PARETOSCOPE_ACCELERATORS_H

#include <stdint.h>
#include <string.h>
`;

const remark = (text: string): string => `/* ${text.replaceAll('*/', '* /').replaceAll('/*', '/ *')} */`;

function typeOf({ type }: BusRegister): string {
  if (type === 'ptr') return 'const void *';
  if (type.startsWith('f')) return type === 'f32' ? 'float ' : 'double ';
  return `uint${Math.max(8, 2 ** Math.ceil(Math.log2(bitsOf(type))))}_t `;
}

function send(register: BusRegister): string[] {
  const { type, signal, address } = register;
  const field = `in->${signal.text}`;
  if (type === 'ptr') return [`device[${address}] = (uint32_t)(uintptr_t)${field};`];
  if (type[0] === 'i' && signal.bits <= 32) return [`device[${address}] = ${field};`];
  const words = range(wordsOf(signal)).map((word) => `device[${address + word}] = words[${word}];`);
  return [`memcpy(words, &${field}, sizeof ${field});`, ...words];
}

function receive(register: BusRegister): string[] {
  const { type, signal, address } = register;
  const field = `out->${signal.text}`;
  if (type === 'ptr') return [`${field} = (const void *)(uintptr_t)device[${address}];`];
  if (type[0] === 'i' && signal.bits <= 32)
    return [`${field} = (${typeOf(register).trim()})device[${address}];`];
  const words = range(wordsOf(signal)).map((word) => `words[${word}] = device[${address + word}];`);
  return [...words, `memcpy(&${field}, words, sizeof ${field});`];
}

function driverOf({ name, kernel, circuit, index, arguments: given, results }: Device): string {
  const structure = (tag: string, registers: BusRegister[]): string[] =>
    registers.length === 0
      ? []
      : [
          `struct ${name}_${tag} {`,
          ...registers.map((each) => `  ${typeOf(each)}${each.signal.text}; ${remark(each.meaning)}`),
          '};',
        ];
  const parameters = [
    'volatile uint32_t *device',
    ...(given.length > 0 ? [`const struct ${name}_arguments *in`] : []),
    ...(results.length > 0 ? [`struct ${name}_results *out`] : []),
  ];
  const statements = [
    ...given.flatMap(send),
    '__sync_synchronize();',
    `device[0] = ${index + 1};`,
    'while (!(device[0] & 1)) {}',
    '__sync_synchronize();',
    ...results.flatMap(receive),
  ];
  if (statements.some((line) => line.startsWith('memcpy'))) statements.unshift('uint32_t words[2];');
  return [
    remark(`${qualifiedRegionName(kernel.program, kernel.region)}, in module ${circuit.name}.`),
    ...structure('arguments', given),
    ...structure('results', results),
    `static inline void ${name}_run(${parameters.join(', ')}) {`,
    ...statements.map((line) => `  ${line}`),
    '}\n',
  ].join('\n');
}

export const headerOf = (devices: readonly Device[]): string =>
  [PREAMBLE, ...devices.map(driverOf), '#endif\n'].join('\n');
