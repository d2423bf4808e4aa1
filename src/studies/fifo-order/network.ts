import { InputError } from '../../model/input-error';
import type { Kernel, Variable } from '../../model/kernel/kernel';
import { elementsOf, isExternal, namesRead, namesWritten, pitchesOf } from '../../model/kernel/walk';
import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';
import { expand, type Expansion, placeOf } from './expand';
import type { ProcessSource } from './input/kind';

export const SIDES = ['producer', 'consumer'] as const;
export type Side = (typeof SIDES)[number];

/** A variable that crosses, as each side declares it. */
export type Channel = Record<Side, Variable>;

export interface Transfer {
  name: string;
  channel: number;
  element: number;
  /** The producer's step that gives it its final value; -1 if it has that from the start. */
  madeBy: number;
}

export interface Process extends Expansion {
  kernel: Kernel;
  /** By step, the steps that must come before it, and the transfers that it needs. */
  after: number[][];
  needs: number[][];
}

/** The global graph of section 3.1. Transfers are in the order of the arrays' layout. */
export interface Network extends Record<Side, Process> {
  channels: Channel[];
  transfers: Transfer[];
}

const MOST_TRANSFERS = 16_384;

export function channelsBetween(producer: ProcessSource, consumer: ProcessSource): Channel[] {
  const [written, read] = [namesWritten(producer.kernel.body), namesRead(consumer.kernel.body)];
  return producer.kernel.variables.flatMap((from) => {
    const key =
      Object.hasOwn(producer.storage, from.name) && written.has(from.name) && producer.storage[from.name];
    const ends = consumer.kernel.variables.filter(
      ({ name }) => read.has(name) && consumer.storage[name] === key,
    );
    return ends.map((to) => ({ producer: from, consumer: to }));
  });
}

export const subscriptsOf = (variable: Variable, element: number): number[] =>
  pitchesOf(variable).map((pitch, axis) => Math.floor(element / pitch) % variable.dimensions[axis]);

/** Orders every two steps that touch a cell which one of them writes. A local that no step takes from another is private to each. */
function dependencesOf(
  { variables, result }: Kernel,
  { steps, firstCell, nests }: Expansion,
): { after: number[][]; lastWriter: Map<number, number> } {
  const passed = new Set(steps.flatMap(({ reads }) => [...reads]));
  const counters = new Set(nests.flatMap(({ loops }) => loops.map(({ iterator }) => iterator)));
  const kept = variables
    .filter((variable) => (isExternal(variable) && !counters.has(variable.name)) || variable.name === result)
    .map((variable) => [firstCell.get(variable.name) ?? 0, elementsOf(variable)]);
  const matters = (cell: number): boolean =>
    passed.has(cell) || kept.some(([first, length]) => cell >= first && cell < first + length);
  const lastWriter = new Map<number, number>();
  const readers = new Map<number, number[]>();
  const after = steps.map(({ reads, writes }, step) => {
    const earlier = new Set<number | undefined>();
    for (const cell of reads) {
      earlier.add(lastWriter.get(cell));
      cached(readers, cell, () => []).push(step);
    }
    for (const cell of [...writes].filter(matters)) {
      for (const other of [lastWriter.get(cell), ...(readers.get(cell) ?? [])]) earlier.add(other);
      lastWriter.set(cell, step);
      readers.delete(cell);
    }
    return [...earlier].filter((other): other is number => other !== undefined && other !== step);
  });
  return { after, lastWriter };
}

function connect(source: ProcessSource, sink: ProcessSource): Network {
  const channels = channelsBetween(source, sink);
  if (source === sink || channels.length === 0)
    throw new InputError(
      `${source.name} writes nothing that ${source === sink ? 'another process' : sink.name} reads`,
      placeOf(sink.kernel),
    );
  const [made, used] = [expand(source.kernel), expand(sink.kernel)];
  const [making, using] = [dependencesOf(source.kernel, made), dependencesOf(sink.kernel, used)];

  const users = new Map<number, number[]>();
  const overwritten = new Set<number>();
  used.steps.forEach(({ reads, writes }, step) => {
    for (const cell of reads) if (!overwritten.has(cell)) cached(users, cell, () => []).push(step);
    for (const cell of writes) overwritten.add(cell);
  });
  const transfers: Transfer[] = [];
  const needs = used.steps.map((): number[] => []);
  channels.forEach(({ producer, consumer }, channel) => {
    if (producer.type !== consumer.type)
      throw new InputError(
        `${producer.name} is ${producer.type} in ${source.name}, but ${consumer.type} in ${sink.name}`,
        placeOf(sink.kernel),
      );
    const [from = 0, to = 0] = [made.firstCell.get(producer.name), used.firstCell.get(consumer.name)];
    // What lies past the producer's array is the consumer's own.
    for (let element = 0; element < Math.min(elementsOf(producer), elementsOf(consumer)); element++) {
      const steps = users.get(to + element);
      if (!steps) continue;
      for (const step of steps) needs[step].push(transfers.length);
      const name =
        consumer.name +
        subscriptsOf(consumer, element)
          .map((index) => `[${index}]`)
          .join('');
      transfers.push({ name, channel, element, madeBy: making.lastWriter.get(from + element) ?? -1 });
    }
  });
  if (transfers.length === 0 || transfers.length > MOST_TRANSFERS)
    throw new InputError(
      `${sink.name} needs ${formatCount(transfers.length, 'value')} from ${source.name}; from 1 to ${formatCount(MOST_TRANSFERS)} can be ordered`,
      placeOf(sink.kernel),
    );
  return {
    producer: { ...made, kernel: source.kernel, after: making.after, needs: made.steps.map(() => []) },
    consumer: { ...used, kernel: sink.kernel, after: using.after, needs },
    channels,
    transfers,
  };
}

const networks = new WeakMap<ProcessSource, Map<ProcessSource, Network>>();

/** Throws an InputError if the two cannot be expanded, or share nothing. */
export const networkOf = (producer: ProcessSource, consumer: ProcessSource): Network =>
  cached(
    cached(networks, producer, () => new Map()),
    consumer,
    () => connect(producer, consumer),
  );
