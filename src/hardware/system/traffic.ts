import type { Program } from '../../model/program';
import { blockOfAccess, observedRange } from '../../model/program-queries';
import { cached, groupBy, largest, sum } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import type { Configuration } from '../accelerator/configuration';
import { type Estimate, estimateAccelerator, type Platform, portsOf } from '../accelerator/estimate';
import { streamBeats } from '../accelerator/interfaces';
import { type Kernel, kernelOf } from '../accelerator/kernel';

/** Addresses that the run used as one piece of data. */
export interface DataArray {
  name: string;
  bytes: number;
  accesses: number[];
}

/** What an accelerator moves to or from one array, over the whole run. */
export interface Transfer {
  array: number;
  via: 'coupled' | 'stream' | 'dma';
  kind: 'load' | 'store';
  bytes: number;
  /** Set where each element is a request of its own. Otherwise neighbours travel in bursts. */
  elementBytes?: number;
  /** The requests that the accelerator stands still for. */
  waits: number;
}

export interface Traffic {
  kernel: Kernel;
  configuration: Configuration;
  estimate: Estimate;
  transfers: Transfer[];
}

const knownArrays = new WeakMap<Program, { arrays: DataArray[]; arrayOf: Map<number, number> }>();

/** Accesses are to one array if the addresses that they were seen to touch overlap, in any function. */
export function dataArraysOf(program: Program): { arrays: DataArray[]; arrayOf: Map<number, number> } {
  return cached(knownArrays, program, () => {
    const spans = program.contexts
      .flatMap(({ function: owner, ranges }, context) =>
        ranges.flatMap((_, index) => {
          const access = program.functions[owner].accesses.first + index;
          const range = observedRange(program, context, access);
          return range ? { access, low: range[0], end: range[1] } : [];
        }),
      )
      .sort((a, b) => a.low - b.low);
    const sets = new DisjointSets(program.accesses.length);
    let reached = { access: 0, end: -1 };
    const added = spans.map(({ access, low, end }) => {
      if (low < reached.end) sets.join(access, reached.access);
      const bytes = Math.max(0, end - Math.max(low, reached.end));
      if (end > reached.end) reached = { access, end };
      return { access, bytes };
    });
    const arrays = [...groupBy(added, ({ access }) => sets.find(access)).values()].map(
      (members): DataArray => {
        const accesses = [...new Set(members.map(({ access }) => access))];
        // A parameter's name says less than that of the variable behind it.
        const isNamed = (access: number): boolean => {
          const { parameters } = program.functions[program.blocks[blockOfAccess(program, access)].function];
          return !parameters.some(
            (parameter) => program.operations[parameter].name === program.accesses[access].array,
          );
        };
        return {
          name: program.accesses[accesses.find(isNamed) ?? accesses[0]].array,
          bytes: sum(members, ({ bytes }) => bytes),
          accesses,
        };
      },
    );
    return {
      arrays,
      arrayOf: new Map(
        arrays.flatMap(({ accesses }, array) => accesses.map((access) => [access, array] as const)),
      ),
    };
  });
}

const WIDE_CHANNEL = { latency: 0, bandwidth: 1024 };

/** The measured counts of an accelerator's loads and stores, by the interfaces that it gives them. */
export function trafficOf(configuration: Configuration, platform: Platform): Traffic {
  const kernel = kernelOf(platform.time, configuration.region);
  const { program, counts, entries } = kernel;
  const { arrayOf } = dataArraysOf(program);
  const estimate = estimateAccelerator(kernel, configuration, platform);
  const portOf = portsOf(kernel, configuration, platform.synthesiser);
  const transfers: Transfer[] = [];
  const add = (access: number, transfer: Omit<Transfer, 'array'>): void => {
    const array = arrayOf.get(access);
    if (array !== undefined && transfer.bytes > 0) transfers.push({ array, ...transfer });
  };
  for (const { unit } of estimate.units) {
    for (const access of unit.graph.nodes.flatMap((node) => node.access ?? [])) {
      const [details, port] = [program.accesses[access], portOf(access).kind];
      const { kind, bytes, operation } = details;
      if (port === 'scratchpad' || program.operations[operation].opcode === 'copy') continue;
      const span =
        port === 'coupled'
          ? Infinity
          : WIDE_CHANNEL.bandwidth * streamBeats(details, unit.lanes?.loop, WIDE_CHANNEL);
      add(access, {
        via: port === 'coupled' ? 'coupled' : 'stream',
        kind,
        ...(span <= 2 * bytes
          ? { bytes: unit.passes * span }
          : { bytes: unit.passes * bytes, elementBytes: bytes }),
        waits: port === 'coupled' && kind === 'load' ? unit.passes : 0,
      });
    }
  }
  for (const access of configuration.dataflowOnly ? [] : kernel.accesses) {
    const { kind, operation } = program.accesses[access];
    if (program.operations[operation].opcode === 'copy' && portOf(access).kind !== 'scratchpad')
      add(access, { via: 'stream', kind, bytes: counts.copiedBytes(operation), waits: 0 });
  }
  for (const array of configuration.scratchpads.flatMap((each) => kernel.arrayOf.get(each.array) ?? [])) {
    const copy = {
      via: 'dma',
      bytes: array.isPrivate ? 0 : entries * array.footprintBytes,
      waits: entries,
    } as const;
    if (array.isRead) add(array.id, { ...copy, kind: 'load' });
    if (array.isWritten) add(array.id, { ...copy, kind: 'store' });
  }
  const alike = groupBy(
    transfers,
    ({ array, via, kind, elementBytes }) => `${array} ${via} ${kind} ${Boolean(elementBytes)}`,
  );
  const merged = [...alike.values()].map((all) => ({
    ...all[0],
    bytes: sum(all, ({ bytes }) => bytes),
    waits: sum(all, ({ waits }) => waits),
    ...(all[0].elementBytes && { elementBytes: largest(all, ({ elementBytes = 0 }) => elementBytes) }),
  }));
  return { kernel, configuration, estimate, transfers: merged };
}
