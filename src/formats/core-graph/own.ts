import * as z from 'zod';
import { CORE_GRAPH_FORMAT, CORE_GRAPH_VERSION } from '../../model/core-graph';
import { InputError } from '../../model/input-error';
import { DATA_RATE, type Dimension, LENGTH, readNumber } from '../numbers';
import { type StructuredFile, validate } from '../structured';
import { type Draft, readRole } from './draft';

const name = z.union([z.string(), z.number(), z.boolean()], 'expected the name of a core');
const amount = z.union([z.number(), z.string()], 'expected a number, with or without a unit').nullish();

export const coreGraphSchema = z.strictObject({
  format: z.literal(CORE_GRAPH_FORMAT).optional(),
  version: z.literal([CORE_GRAPH_VERSION, String(CORE_GRAPH_VERSION)]).optional(),
  cores: z
    .array(z.strictObject({ name, role: z.string().nullish(), width: amount, height: amount }))
    .nullish(),
  links: z.array(z.strictObject({ source: name, target: name, mbps: amount })).nullish(),
  system: z.unknown().optional(),
});

/** Our own format, in YAML or JSON. */
export function draftOfOwn(file: string, parsed: StructuredFile): Draft & { system?: unknown } {
  const version = z.object({ version: z.number() }).safeParse(parsed.data).data?.version ?? 0;
  if (version > CORE_GRAPH_VERSION)
    throw new InputError(
      `this core graph is version ${version}, from a newer Paretoscope; this one reads version ${CORE_GRAPH_VERSION}`,
      parsed.placeOf(['version']),
    );
  const { cores, links, system } = validate(coreGraphSchema, parsed);
  const measure = (
    value: z.infer<typeof amount>,
    what: string,
    dimension: Dimension,
    ...path: PropertyKey[]
  ): number | undefined =>
    typeof value === 'string'
      ? readNumber(value, what, parsed.placeOf(path), { dimension })
      : (value ?? undefined);
  // As written, since YAML would turn the name 007 into 7.
  const nameAt = (value: z.infer<typeof name>, ...path: PropertyKey[]): string =>
    typeof value === 'string' ? value.trim() : (parsed.spellingOf(path) ?? String(value));
  return {
    file,
    cores:
      cores?.map((core, index) => ({
        name: nameAt(core.name, 'cores', index, 'name'),
        role: core.role ? readRole(core.role, parsed.placeOf(['cores', index, 'role'])) : undefined,
        widthUm: measure(core.width, 'the width', LENGTH, 'cores', index, 'width'),
        heightUm: measure(core.height, 'the height', LENGTH, 'cores', index, 'height'),
        place: parsed.placeOf(['cores', index]),
      })) ?? null,
    links: (links ?? []).map((link, index) => ({
      source: nameAt(link.source, 'links', index, 'source'),
      target: nameAt(link.target, 'links', index, 'target'),
      mbps: measure(link.mbps, 'the load', DATA_RATE, 'links', index, 'mbps'),
      place: parsed.placeOf(['links', index]),
    })),
    warnings: [],
    system,
  };
}
