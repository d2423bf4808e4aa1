import { cached, groupBy, largest } from '../../../search/collections';
import type { Part } from '../circuit';
import { allOf, anyOf, bitOf, bitsFor, FALSE, literalOf, multiplex, repeated, type Signal } from '../signal';
import type { Context } from './context';
import type { ScratchpadPort } from './scratchpad';

/** A scratchpad by its array, or null for the shared memory. */
type Side = number | null;

export interface Transfer {
  starts: string;
  from: Side | { fill: Signal };
  to: Side;
  source: Signal;
  target: Signal;
  bytes: Signal;
  /** The two may overlap. */
  isMove?: boolean;
}

/** The DMA engine, or the engine for memcpy, memmove and memset. */
export class Mover {
  readonly busy: Signal;
  readonly last: Signal;
  private readonly transfers: Transfer[] = [];

  constructor(
    private readonly context: Context,
    private readonly part: Part,
    private readonly kind: 'dma' | 'copy',
    private readonly bytes: number,
  ) {
    [this.busy, this.last] = ['busy', 'last'].map((role) => part.wire(`${context.prefix}${kind}_${role}`));
  }

  add(transfer: Transfer): void {
    this.transfers.push(transfer);
  }

  /** Adds the ports that it needs to those of each scratchpad. */
  finish(scratchpads: Map<number, ScratchpadPort[]>): void {
    const { part, bytes, kind } = this;
    const { ports, prefix, synthesiser } = this.context;
    const title = prefix + kind;
    const wire = (role: string, bits = 1): Signal => part.wire(`${title}_${role}`, bits);
    const [first, stride, from, to] = ['first', 'stride', 'from', 'to'].map((role) => wire(role, 32).text);
    const [job, mask, moving] = [
      wire('job', this.transfers.length),
      wire('mask', bytes),
      wire('moving').text,
    ];
    const transfers = this.transfers.map((transfer, at) => ({ ...transfer, runs: bitOf(job, at) }));
    type Job = (typeof transfers)[number];
    const chosen = (role: string, valueOf: (job: Job) => Signal, bits = 32): string =>
      multiplex(
        part.name,
        transfers.map((each) => ({ when: each.starts, value: valueOf(each) })),
        `${title}_${role}`,
        bits,
      ).text;
    const during = (jobs: Job[]): string => allOf(moving, anyOf(jobs.map(({ runs }) => runs)));
    const attach = (array: number, port: ScratchpadPort): number =>
      cached(scratchpads, array, () => []).push(port);

    const countBits = largest(transfers, (each) => bitsFor(Number(literalOf(each.bytes) ?? 2 ** 32 - 1)));
    const descents = transfers.map(({ isMove, starts, source, target }) =>
      isMove ? allOf(starts, `${target.text} > ${source.text}`) : FALSE,
    );
    const inputs = {
      run: ports.run.text,
      start: `{${transfers
        .map(({ starts }) => starts)
        .reverse()
        .join(', ')}}`,
      source: chosen('source', ({ source }) => source),
      target: chosen('target', ({ target }) => target),
      bytes: chosen('bytes', (each) => each.bytes, countBits),
      backwards: anyOf(descents),
    };
    const outputs = {
      first_source: first,
      stride,
      job: job.text,
      busy: this.busy.text,
      moving,
      last: this.last.text,
    };
    const sizes = {
      BYTES: bytes,
      LATENCY: synthesiser.memory.latency,
      JOBS: transfers.length,
      COUNT: countBits,
    };
    ports.place(part, 'ps_mover', title, { ...inputs, ...outputs, from, to, mask: mask.text }, sizes);

    const sources = [...groupBy(transfers, (each) => each.from)].map(([side, jobs]) => {
      const [when, starts] = [anyOf(jobs.map(({ runs }) => runs)), anyOf(jobs.map((each) => each.starts))];
      if (side !== null && typeof side === 'object') {
        const fill = part.reg(`${title}_fill`, 8);
        part.items.push(`always @(posedge clk) if (${starts}) ${fill.text} <= ${side.fill.text};`);
        return { when, value: repeated(fill, bytes) };
      }
      const value = wire('word', 8 * bytes);
      const changed = side !== null && kind === 'dma' ? wire('changed', bytes) : undefined;
      if (side !== null) attach(side, { address: from, read: value, changed });
      else
        ports.streamIn(part, `${title}_in`, value, {
          restart: starts,
          base: first,
          stride,
          take: during(jobs),
          drop: during(jobs),
        });
      return { when, value, changed };
    });
    for (const [side, jobs] of groupBy(transfers, (each) => each.to)) {
      const feeding = sources.filter(({ when }) =>
        jobs.some(({ runs }) => when.split(' || ').includes(runs)),
      );
      const data = multiplex(part.name, feeding, `${title}_data`);
      if (side !== null) {
        const written = `${ports.once(during(jobs))} ? ${mask.text} : ${bytes}'d0`;
        attach(side, { address: to, write: { mask: written, data, isChange: kind === 'copy' } });
        continue;
      }
      // A window may take in bytes that are not the array's, so only what has changed goes back.
      const changes = feeding.flatMap(({ when, changed }) => (changed ? { when, value: changed } : []));
      const changed = changes.length > 0 ? ` & ${multiplex(part.name, changes, `${title}_dirty`).text}` : '';
      ports.storeUnit(part, `${title}_out`, data, {
        push: during(jobs),
        target: to,
        bytes: mask.text + changed,
      });
    }
  }
}
