import * as z from 'zod';
import type { CoreGraph } from '../model/core-graph';
import { InputError } from '../model/input-error';
import { BUILT_IN_LIBRARY } from '../model/memory-library';
import {
  ARBITRATIONS,
  MEMORY_TYPES,
  type MemorySystem,
  memoryTypesOf,
  MOST_BUFFER_DEPTH,
  PLAIN_SYSTEM,
} from '../model/memory-system';
import { stronglyConnectedComponents } from '../search/graph';
import { type StructuredFile, validate } from './structured';

const name = z.union([z.string().min(1), z.number().transform(String)], { error: 'must be a name' });
const amount = z.number({ error: 'must be a number' }).max(1e12, { error: 'is too large' });
const positive = amount.positive({ error: 'must be more than 0' });
const nonNegative = amount.nonnegative({ error: 'must not be negative' });
const burstWords = z.int().min(1).max(1024);

const constraintSet = {
  clocksMhz: z.array(amount.min(1).max(100_000)).min(1).max(64).optional(),
  arbitration: z.array(z.enum(ARBITRATIONS)).min(1).optional(),
  bufferDepth: z.int().min(0).max(MOST_BUFFER_DEPTH).optional(),
  memoryTypes: z.array(z.enum(MEMORY_TYPES)).min(1).optional(),
};

const blockSchema = z.strictObject({
  core: name,
  kilobytes: positive,
  lifetime: z
    .tuple([amount, amount])
    .refine(([first, last]) => first <= last, { error: 'ends before it starts' })
    .optional(),
  after: z.array(name).default([]),
  readOnly: z.boolean().default(false),
});

const moduleSchema = z.strictObject({
  name,
  type: z.enum(MEMORY_TYPES),
  kilobytes: positive,
  ports: z.int().min(1).max(8).default(1),
  latencyNs: nonNegative,
  wordNs: positive,
  areaMm2: positive,
});

export const systemSchema = z.strictObject({
  widthBits: z.int().min(1).max(4096).optional(),
  areaBoundMm2: nonNegative.optional(),
  fixedAreaMm2: nonNegative.default(0),
  burstWords: burstWords.default(PLAIN_SYSTEM.burstWords),
  masters: z.array(z.strictObject({ core: name, burstWords })).default([]),
  slaves: z
    .array(
      z.strictObject({
        core: name,
        latencyNs: nonNegative.default(0),
        outOfOrder: z.boolean().default(false),
      }),
    )
    .default([]),
  blocks: z.array(blockSchema).default([]),
  library: z.array(moduleSchema).min(1).optional(),
  global: z.strictObject(constraintSet).default({}),
  local: z.array(z.strictObject({ cores: z.array(name).min(1), ...constraintSet })).default([]),
  paths: z.array(z.strictObject({ name, mbps: positive, cores: z.array(name).min(2) })).default([]),
});

type Path = readonly PropertyKey[];
type Fail = (path: Path, message: string) => never;

function checkUnique(fail: Fail, list: string, names: string[]): void {
  const seen = new Set<string>();
  names.forEach((entry, index) => {
    if (seen.has(entry)) fail([list, index], `${entry} is listed twice`);
    seen.add(entry);
  });
}

function checkBlocks(fail: Fail, system: MemorySystem, { cores }: CoreGraph): void {
  const positions = new Map(system.blocks.map(({ core }, index) => [core, index]));
  const predecessors = system.blocks.map((block, index) => {
    const { name: own, role } = cores[block.core];
    if (role === 'master')
      fail(['blocks', index, 'core'], `${own} is a master, so it cannot be a data block`);
    const types = memoryTypesOf(system, block);
    const library = system.library ?? BUILT_IN_LIBRARY;
    if (!library.some(({ type, kilobytes }) => types.includes(type) && kilobytes >= block.kilobytes))
      fail(
        ['blocks', index],
        `the library has no ${types.join(' or ')} that holds the ${block.kilobytes} kB of ${own}`,
      );
    return block.after.map(
      (core, at) =>
        positions.get(core) ??
        fail(['blocks', index, 'after', at], `${cores[core].name} is not a data block`),
    );
  });
  const cycle = stronglyConnectedComponents(predecessors).find(
    ([first, second]) => second !== undefined || predecessors[first].includes(first),
  );
  if (cycle) {
    const names = cycle.map((index) => cores[system.blocks[index].core].name);
    fail(['blocks', cycle[0], 'after'], `the dependences of ${names.join(', ')} form a cycle`);
  }
}

/** Reads the `system` key of a core graph file, whose cores and links are `graph`. */
export function readMemorySystem(parsed: StructuredFile, graph: CoreGraph): MemorySystem {
  const written = validate(z.object({ system: systemSchema }), parsed).system;
  const fail: Fail = (path, message) => {
    throw new InputError(`system.${path.join('.')}: ${message}`, parsed.placeOf(['system', ...path]));
  };
  const indices = new Map(graph.cores.map((core, index) => [core.name, index]));
  // YAML would turn the name 007 into 7, so the spelling is tried first.
  const coreAt = (core: string, ...path: Path): number =>
    indices.get(parsed.spellingOf(['system', ...path]) ?? core) ??
    indices.get(core.trim()) ??
    fail(path, `there is no core ${core}`);
  const coresAt = (cores: string[], ...path: Path): number[] =>
    cores.map((core, index) => coreAt(core, ...path, index));
  const resolved = <Entry extends { core: string }>(
    list: string,
    entries: Entry[],
  ): (Omit<Entry, 'core'> & { core: number })[] => {
    checkUnique(
      fail,
      list,
      entries.map(({ core }) => core),
    );
    return entries.map((entry, index) => ({ ...entry, core: coreAt(entry.core, list, index, 'core') }));
  };
  checkUnique(
    fail,
    'paths',
    written.paths.map((path) => path.name),
  );
  checkUnique(fail, 'library', written.library?.map((module) => module.name) ?? []);

  const system: MemorySystem = {
    ...written,
    widthBits: written.widthBits ?? null,
    areaBoundMm2: written.areaBoundMm2 ?? null,
    library: written.library ?? null,
    masters: resolved('masters', written.masters),
    slaves: resolved('slaves', written.slaves),
    blocks: resolved('blocks', written.blocks).map((block, index) => ({
      ...block,
      lifetime: block.lifetime ?? null,
      after: coresAt(block.after, 'blocks', index, 'after'),
    })),
    local: written.local.map((set, index) => {
      const cores = coresAt(set.cores, 'local', index, 'cores');
      const at = cores.findIndex((core) => graph.cores[core].role === 'master');
      if (at >= 0)
        fail(
          ['local', index, 'cores', at],
          `${set.cores[at]} is a master; a local set names slaves and data blocks`,
        );
      return { ...set, cores };
    }),
    paths: written.paths.map(({ cores, ...path }, index) => {
      if (path.name.includes('=')) fail(['paths', index, 'name'], 'names a knob, so it cannot hold "="');
      const members = new Set(coresAt(cores, 'paths', index, 'cores'));
      const links = graph.links.flatMap(({ source, target }, link) =>
        members.has(source) && members.has(target) ? link : [],
      );
      if (links.length === 0) fail(['paths', index], `no link joins two cores of ${path.name}`);
      return { ...path, links };
    }),
  };
  checkBlocks(fail, system, graph);
  return system;
}
