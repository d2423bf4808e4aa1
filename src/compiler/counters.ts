import { InputError } from '../model/input-error';
import type { CallContext } from '../model/program';
import { COUNTER_ARENA_BYTES, MOST_CONTEXTS } from './limits';
import type { Structure } from './lower';
import type { RecordLayout } from './record-layout';

/** A context, with the readings that only the analyses need. */
export interface ObservedContext extends CallContext {
  /** For each loop, the most times that its header ran in one entry. */
  mostHeaderRuns: number[];
  /** The lowest and highest value of each watched operation that ran. */
  values: Map<number, [number, number]>;
}

interface OpenContext extends Pick<CallContext, 'function' | 'parent' | 'site'> {
  record: number;
}

const PAGE_BYTES = 65_536;

/** Hands out counter records while the program runs, and reads them back afterwards. */
export class Counters {
  /** Some call paths had to share a record. */
  crowded = false;
  private readonly contexts: OpenContext[] = [];
  private readonly sites = new Map<number, { parent: number; site: number }>();
  private readonly opened = new Map<string, OpenContext>();
  private readonly arena: number;
  /** The first page stays empty, to keep a stray write away from the records. */
  private used = PAGE_BYTES;

  constructor(
    private readonly structure: Structure,
    private readonly layouts: readonly RecordLayout[],
    private readonly memory: WebAssembly.Memory,
  ) {
    this.arena = memory.grow(COUNTER_ARENA_BYTES / PAGE_BYTES) * PAGE_BYTES;
  }

  /** The record for a function entered from the call site whose slot is at `slot`. */
  open(slot: number, tag: number): number {
    const key = `${slot}:${tag}`;
    const context = this.opened.get(key) ?? this.contextFor(slot, tag - 1);
    this.opened.set(key, context);
    new Uint32Array(this.memory.buffer, slot, 2).set([tag, context.record]);
    return context.record;
  }

  read(): ObservedContext[] {
    const view = new DataView(this.memory.buffer);
    return this.contexts.map(({ record, ...context }) => {
      const layout = this.layouts[context.function];
      const count = (offset = 0): number => Number(view.getBigUint64(record + offset, true));
      const range = (offset: number): [number, number] | null => {
        const [low, high] = [
          ~view.getUint32(record + offset, true) >>> 0,
          view.getUint32(record + offset + 4, true),
        ];
        return low <= high ? [low, high] : null;
      };
      // Each loop's last entry has not been settled by a following one.
      const loops = [...layout.loops].map(([loop, offset]) => {
        const runs = count(layout.blocks.get(this.structure.loops[loop].header)) - count(offset);
        return { entries: count(offset + 8) + Math.sign(runs), most: Math.max(count(offset + 16), runs) };
      });
      const values = new Map<number, [number, number]>();
      for (const [operation, offset] of layout.values) {
        const biased = range(offset);
        const bias = this.structure.operations[operation].type === 'ptr' ? 0 : 2 ** 31;
        if (biased) values.set(operation, [biased[0] - bias, biased[1] - bias]);
      }
      return {
        ...context,
        blockCounts: [...layout.blocks.values()].map((offset) => count(offset)),
        loopEntries: loops.map(({ entries }) => entries),
        mostHeaderRuns: loops.map(({ most }) => most),
        ranges: [...layout.accesses].map(([access, offset]) => {
          const starts = range(offset);
          return starts && [starts[0], starts[1] + this.structure.accesses[access].bytes];
        }),
        copiedBytes: Object.fromEntries(
          [...layout.copies].map(([operation, offset]) => [operation, count(offset)]),
        ),
        values,
      };
    });
  }

  private contextFor(slot: number, callee: number): OpenContext {
    const { parent = null, site = null } = this.sites.get(slot) ?? {};
    // Recursion folds onto the caller's own context, which keeps the tree finite.
    for (let above = parent; above !== null; above = this.contexts[above].parent) {
      if (this.contexts[above].function === callee) return this.contexts[above];
    }
    const layout = this.layouts[callee];
    if (this.contexts.length >= MOST_CONTEXTS || this.used > COUNTER_ARENA_BYTES / 2) {
      const shared = this.contexts.find((context) => context.function === callee);
      this.crowded ||= shared !== undefined;
      if (shared) return shared;
    }
    if (this.used + layout.bytes > COUNTER_ARENA_BYTES)
      throw new InputError('the program is too large to profile');
    const context = { function: callee, parent, site, record: this.arena + this.used };
    this.used += layout.bytes;
    for (const [operation, offset] of layout.sites) {
      this.sites.set(context.record + offset, { parent: this.contexts.length, site: operation });
    }
    this.contexts.push(context);
    return context;
  }
}
