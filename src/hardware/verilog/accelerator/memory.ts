import { cached, largest } from '../../../search/collections';
import { copyBytes } from '../../accelerator/interfaces';
import type { Part } from '../circuit';
import { byteMask } from '../operators/expressions';
import { allOf, anyOf, literal, literalOf, multiplex, type Namer, resize, type Signal } from '../signal';
import type { Context } from './context';
import { Mover } from './mover';
import { type ScratchpadPort, writeScratchpad } from './scratchpad';
import type { Sequencer } from './sequencer';
import type { Address } from './values';

/** A load or a store at its place in a schedule. */
export interface MemoryUse {
  access: number;
  sequencer: Sequencer;
  cycle: number;
  address: Address;
}

type Load = MemoryUse & { result: Signal };
type Store = MemoryUse & { value: Signal; guard: string };

/** One adder serves all who take turns on a port. */
export function addressAmong(
  name: Namer,
  choices: { when: string; address: Address }[],
  title: string,
): string {
  const base = multiplex(
    name,
    choices.map(({ when, address }) => ({ when, value: address.base })),
    `${title}_base`,
  );
  const offsets = choices.map(({ when, address }) => ({ when, value: literal(address.offset, 32) }));
  const offset = multiplex(name, offsets, `${title}_offset`);
  return literalOf(offset) === 0n
    ? base.text
    : name(`${base.text} + ${offset.text}`, 32, `${title}_place`).text;
}

/** What one accelerator has to itself: its load and store units, its scratchpads, and its movers. */
export class Memory {
  private readonly part: Part;
  /** By "coupled", or by array and bank. */
  private readonly sharers = new Map<string, (Load | Store)[]>();
  private readonly movers = new Map<string, Mover>();

  constructor(private readonly context: Context) {
    this.part = context.circuit.part(`${context.prefix}memory`, 'Load and store units, scratchpads and DMA.');
  }

  /** The cycle at whose end a load's result is there. */
  arrivalOf(access: number, cycle: number): number {
    return this.context.portOf(access).kind === 'coupled'
      ? cycle + this.context.synthesiser.memory.latency - 1
      : cycle;
  }

  load(use: MemoryUse, bits: number): Signal {
    const result = this.part.wire('loaded', bits);
    this.add({ ...use, result });
    return result;
  }

  store(use: MemoryUse, value: Signal, guard: string): void {
    this.add({ ...use, value, guard });
  }

  mover(kind: 'dma' | 'copy'): Mover {
    const { memory } = this.context.synthesiser;
    const bytes = kind === 'dma' ? memory.bandwidth : copyBytes(memory);
    return cached(this.movers, kind, () => new Mover(this.context, this.part, kind, bytes));
  }

  /** `starts` is true as an invocation begins. */
  finish(starts: string): void {
    const { part, context } = this;
    const { ports, prefix, kernel } = context;
    const scratchpads = new Map<number, ScratchpadPort[]>();
    for (const [key, uses] of this.sharers) {
      const port = context.portOf(uses[0].access);
      const title = port.kind === 'scratchpad' ? 'bank' : prefix + key;
      const selects = uses.map(({ sequencer, cycle, address }) => ({
        when: sequencer.during(cycle),
        address,
      }));
      const address = addressAmong(part.name, selects, title);
      const loads = uses.filter((use) => 'result' in use);
      const stores = uses.filter((use) => 'value' in use);
      const read = loads.length > 0 ? this.serve(loads, title) : undefined;
      const write = stores.length > 0 ? this.gather(stores, title) : undefined;
      if (port.kind === 'scratchpad') {
        const gated = write && {
          ...write,
          mask: `${ports.run.text} ? ${write.mask} : ${write.data.bits / 8}'d0`,
          isChange: true,
        };
        cached(scratchpads, port.array, () => []).push({ address, read, write: gated });
        continue;
      }
      const at = (cycleOf: (use: MemoryUse) => number): string =>
        anyOf(uses.map((use) => use.sequencer.at(cycleOf(use))));
      const starting = at(({ cycle }) => cycle);
      if (read)
        ports.loadUnit(part, title, read, {
          address,
          ask: starting,
          take: at((use) => this.arrivalOf(use.access, use.cycle)),
        });
      if (write)
        ports.storeUnit(part, title, write.data, { push: starting, target: address, bytes: write.mask });
    }
    for (const mover of this.movers.values()) mover.finish(scratchpads);
    for (const [id, list] of scratchpads) {
      const array = kernel.arrayOf.get(id);
      if (array) writeScratchpad(context, part, array, list, starts);
    }
  }

  private add(use: Load | Store): void {
    const port = this.context.portOf(use.access);
    const clashes = (other: MemoryUse): boolean =>
      other.sequencer === use.sequencer && (other.cycle - use.cycle) % use.sequencer.interval === 0;
    let key = 'result' in use ? 'coupled_in' : 'coupled_out';
    if (port.kind === 'scratchpad') {
      let bank = 0;
      while (this.sharers.get(`${port.array} ${bank}`)?.some(clashes)) bank++;
      if (bank >= port.banks) throw new Error('The schedule uses more ports than the scratchpad has');
      key = `${port.array} ${bank}`;
    }
    cached(this.sharers, key, () => []).push(use);
  }

  private bytesOf(uses: readonly MemoryUse[]): number {
    return largest(uses, ({ access }) => this.context.program.accesses[access].bytes);
  }

  private serve(loads: readonly Load[], title: string): Signal {
    const word = this.part.wire(`${title}_value`, 8 * this.bytesOf(loads));
    for (const { result } of loads) this.part.drive(result, resize(this.part.name, word, result.bits).text);
    return word;
  }

  private gather(stores: readonly Store[], title: string): { mask: string; data: Signal } {
    const { name } = this.part;
    const bytes = this.bytesOf(stores);
    const values = stores.map(({ sequencer, cycle, value }) => ({ when: sequencer.during(cycle), value }));
    const masks = stores.map((store) => {
      const condition = allOf(store.sequencer.at(store.cycle), store.guard);
      return resize(name, byteMask(condition, this.bytesOf([store]), name), bytes).text;
    });
    return {
      data: multiplex(name, values, `${title}_word`, 8 * bytes),
      mask: name(masks.join(' | '), bytes, `${title}_bytes`).text,
    };
  }
}
