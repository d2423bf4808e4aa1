import * as z from 'zod';
import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { DotGraph } from '../dot';
import { type StructuredFile, validate } from '../structured';
import { TASK_GRAPH_FORMAT } from './detect';
import { readAmount, readWhole } from '../amounts';
import { type Draft, readTime } from './draft';

const plain = z.union([z.string(), z.number()]);

export const taskGraphSchema = z.strictObject({
  format: z.literal(TASK_GRAPH_FORMAT).optional(),
  version: z.literal([1, '1']).optional(),
  period: plain.optional(),
  tasks: z.array(z.strictObject({ name: plain, time: plain })),
  edges: z
    .array(
      z.strictObject({
        source: plain,
        target: plain,
        volume: plain.default(0),
        distance: plain.default(0),
      }),
    )
    .default([]),
});

export function draftOfOwn(parsed: StructuredFile): Draft {
  const { period, tasks, edges } = validate(taskGraphSchema, parsed);
  const spelt = (value: string | number, ...path: PropertyKey[]): string =>
    parsed.spellingOf(path) ?? String(value);
  return {
    period:
      period === undefined ? undefined : readAmount(String(period), 'the period', parsed.placeOf(['period'])),
    tasks: tasks.map((task, index) => {
      const [name, place] = [spelt(task.name, 'tasks', index, 'name'), parsed.placeOf(['tasks', index])];
      return { name, time: readTime(String(task.time), name, place), place };
    }),
    edges: edges.map(({ source, target, volume, distance }, index) => ({
      volume: readAmount(
        String(volume),
        `the volume from ${source} to ${target}`,
        parsed.placeOf(['edges', index, 'volume']),
      ),
      distance: readWhole(
        String(distance),
        `the distance from ${source} to ${target}`,
        parsed.placeOf(['edges', index, 'distance']),
      ),
      source: spelt(source, 'edges', index, 'source'),
      target: spelt(target, 'edges', index, 'target'),
      place: parsed.placeOf(['edges', index]),
    })),
    warnings: [],
  };
}

export function draftOfDot(file: string, { directed, attributes, nodes, edges }: DotGraph): Draft {
  if (!directed) throw new InputError('a task graph needs directions: write digraph and ->', { file });
  const period = attributes.get('period');
  const warnings: Diagnostic[] = [];
  const weighted = edges.find((edge) => edge.attributes.has('weight') && !edge.attributes.has('volume'));
  if (weighted)
    warnings.push(warning("an edge's weight is not used; give its data as volume", weighted.place));
  return {
    period: period === undefined ? undefined : readAmount(period, 'the period', { file }),
    tasks: nodes.map(({ id, attributes: own, place }) => ({
      name: id,
      time: own.has('time') ? readTime(own.get('time') ?? '', id, place) : undefined,
      place,
    })),
    edges: edges.map(({ source, target, attributes: own, place }) => ({
      source,
      target,
      volume: readAmount(own.get('volume') ?? '0', `the volume from ${source} to ${target}`, place),
      distance: readWhole(own.get('distance') ?? '0', `the distance from ${source} to ${target}`, place),
      place,
    })),
    warnings,
  };
}
