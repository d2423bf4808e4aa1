import { range, sum } from '../../../search/collections';
import type { KernelArray } from '../../accelerator/arrays';
import { moduleOf, type Part } from '../circuit';
import { identifier, rangeOf, type Signal, when } from '../signal';
import type { Context } from './context';

export interface ScratchpadPort {
  address: string;
  /** Gets the bytes at the address. */
  read?: Signal;
  /** Gets, for each of them, whether it has been written since the start. */
  changed?: Signal;
  /** A bit of `mask` for each byte. What DMA brings in does not count as a change. */
  write?: { mask: string; data: Signal; isChange: boolean };
}

/** The largest word, up to 8 bytes, that no access splits. */
function wordBytesOf({ program, synthesiser }: Context, { accesses, windows }: KernelArray): number {
  const sizes = accesses.flatMap((id) => {
    const { bytes, offset, strides } = program.accesses[id];
    return [bytes, offset, ...strides.map((stride) => stride.bytes ?? 0)];
  });
  return (
    [8, 4, 2].find((word) =>
      [...sizes, ...windows, synthesiser.memory.bandwidth].every((size) => size % word === 0),
    ) ?? 1
  );
}

/** A module that stands for the banks of one scratchpad: an array with a port for each, read within the cycle. */
export function writeScratchpad(
  context: Context,
  part: Part,
  array: KernelArray,
  ports: readonly ScratchpadPort[],
  starts: string,
): void {
  const word = wordBytesOf(context, array);
  const words = sum(array.windows, Number) / word;
  const tracksChanges = ports.some(({ changed }) => changed);
  const [declarations, reads, writes]: string[][] = [[], [], []];
  const connections: Record<string, string> = {};
  const pin = (direction: string, name: string, { text, bits }: Signal): string => {
    declarations.push(`${direction} wire ${rangeOf(bits)}${name}`);
    connections[name] = text;
    return name;
  };
  pin('input', 'clk', { text: 'clk', bits: 1 });
  if (tracksChanges) writes.push(`if (${pin('input', 'start', { text: starts, bits: 1 })}) changed <= 0;`);
  const bases = array.windows.map((_, window) =>
    pin('input', `window${window}`, context.argument({ array: array.id, window })),
  );

  ports.forEach(({ address, read, changed, write }, port) => {
    pin('input', `address${port}`, { text: address, bits: 32 });
    const places = array.windows.map((bytes, window) => {
      const [offset, before] = [
        `address${port} - ${bases[window]}`,
        sum(array.windows.slice(0, window), Number),
      ];
      return `${window < bases.length - 1 ? `${offset} < ${bytes} ? ` : ''}${offset}${before > 0 ? ` + ${before}` : ''}`;
    });
    reads.push(`wire [31:0] place${port} = (${places.join('\n  : ')}) >> ${Math.log2(word)};`);
    const placesFor = (bytes: number): string[] =>
      range(bytes / word).map((at) => `place${port}${at > 0 ? ` + ${at}` : ''}`);
    const gather = (name: string, signal: Signal, parts: string[]): number =>
      reads.push(`assign ${pin('output', name, signal)} = {${parts.reverse().join(', ')}};`);
    if (read)
      gather(
        `read_data${port}`,
        read,
        placesFor(read.bits / 8).map((place) => `store[${place}]`),
      );
    if (changed)
      gather(
        `changed${port}`,
        changed,
        placesFor(changed.bits).map((place) => `{${word}{changed[${place}]}}`),
      );
    if (!write) return;
    const bytes = write.data.bits / 8;
    const [mask, data] = [
      pin('input', `mask${port}`, { text: write.mask, bits: bytes }),
      pin('input', `write_data${port}`, write.data),
    ];
    const stores = placesFor(bytes).map((place, at) =>
      when(bytes > 1 ? `${mask}[${at * word}]` : mask, [
        `store[${place}] <= ${data}[${8 * word * (at + 1) - 1}:${8 * word * at}];`,
        ...(tracksChanges && write.isChange ? [`changed[${place}] <= 1;`] : []),
      ]),
    );
    writes.push(stores.length > 1 ? when(`${mask} != 0`, stores) : stores[0]);
  });

  const title = context.circuit.unique(`${context.prefix}${identifier(array.name)}_scratchpad`);
  const module = `${context.circuit.name}_${title}`;
  const summary = `The scratchpad of ${array.name}: windows of ${array.windows.join(', ')} bytes. Replace it with SRAM banks.`;
  const storage = `reg [${8 * word - 1}:0] store [0:${words - 1}];${tracksChanges ? `\nreg [${words - 1}:0] changed;` : ''}`;
  const clocked =
    writes.length > 0 ? `always @(posedge clk) begin\n${writes.join('\n').replace(/^/gm, '  ')}\nend` : '';
  context.circuit.modules.push(moduleOf(module, summary, declarations, [storage, reads.join('\n'), clocked]));
  part.instance(module, `${title}_banks`, connections);
}
