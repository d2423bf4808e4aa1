import { printBlock } from '../../model/kernel/print';

export const suffixOf = (type: string): string => type.replaceAll(' ', '_');

export function printDriver(types: string[], depth: number): string[] {
  return [
    '// A FIFO between two threads. On hardware, put its own calls in place of these.',
    '#include <stdatomic.h>',
    '#ifndef FIFO_WAIT',
    '#define FIFO_WAIT() // such as sched_yield()',
    '#endif',
    `#define FIFO_DEPTH ${depth}`,
    `static union { ${types.map((type) => `${type} as_${suffixOf(type)};`).join(' ')} } fifo_words[FIFO_DEPTH];`,
    'static atomic_int fifo_count;',
    'static int fifo_head, fifo_tail;',
    ...types.flatMap((type) => [
      '',
      ...printBlock(`static void fifo_write_${suffixOf(type)}(${type} value)`, [
        'while (fifo_count == FIFO_DEPTH) { FIFO_WAIT(); }',
        `fifo_words[fifo_head].as_${suffixOf(type)} = value;`,
        'fifo_head = (fifo_head + 1) % FIFO_DEPTH;',
        'fifo_count++;',
      ]),
      '',
      ...printBlock(`static ${type} fifo_read_${suffixOf(type)}(void)`, [
        'while (fifo_count == 0) { FIFO_WAIT(); }',
        `${type} value = fifo_words[fifo_tail].as_${suffixOf(type)};`,
        'fifo_tail = (fifo_tail + 1) % FIFO_DEPTH;',
        'fifo_count--;',
        'return value;',
      ]),
    ]),
    '',
  ];
}
