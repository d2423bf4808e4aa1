import * as z from 'zod';
import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { Run, Step } from '../../model/instruction-runs';
import { sum } from '../../search/collections';
import { parseStructured, validate } from '../structured';
import { effectOf } from './rv32';

const count = z.union([z.number(), z.string().regex(/^\d+$/).transform(Number)], {
  error: 'must be a number',
});
const offsets = z.array(count.pipe(z.int().min(1))).nullish();
const schema = z.record(
  z.string(),
  z.array(
    z.looseObject({
      instruction: z.string().trim().min(1),
      weight: count.pipe(z.number().min(0)),
      dependencies_true: offsets,
      dependencies_anti: offsets,
      dependencies_output: offsets,
    }),
  ),
);

export const isOptVp = (text: string): boolean =>
  /\binstruction["']?\s*:/.test(text) && /\bweight["']?\s*:/.test(text);

const extendsRun = (longer: Run, { steps }: Run): boolean =>
  longer.steps.length > steps.length && steps.every(({ opcode }, at) => longer.steps[at].opcode === opcode);

/** A sequence ran as often as its last instruction. Keys such as `Sequence3-1` and `Sequence3v0` give the mode. */
export function readOptVp(file: string, text: string): { runs: Run[]; warnings: Diagnostic[] } {
  const parsed = parseStructured(file, text);
  const lists = Object.entries(validate(schema, parsed)).filter(([, nodes]) => nodes.length > 0);
  const listed = lists.map(([place, nodes]): Run => {
    const steps = nodes.map((node, at): Step => {
      const after = [node.dependencies_true, node.dependencies_anti, node.dependencies_output].flatMap(
        (each) => each ?? [],
      );
      const stray = after.find((back) => back > at);
      if (stray)
        throw new InputError(
          `in ${place}, ${node.instruction} depends on the instruction ${stray} before it, but has only ${at} before it`,
          parsed.placeOf([place, at]),
        );
      const opcode = node.instruction.toUpperCase().replace(/\s+/g, '_');
      const effect = effectOf(opcode);
      const kind = effect === 'load' || effect === 'store' ? 'memory' : effect ? 'guard' : 'plain';
      return { opcode, kind, after: [...new Set(after)] };
    });
    const { weight } = nodes[nodes.length - 1];
    const minedAs = /\dv\d+$/.test(place) ? 'variant' : /\d-\d+$/.test(place) ? 'subsequence' : 'default';
    return { place, count: weight, weight, steps, minedAs };
  });
  // The executions of a sequence include those of the sequences that extend it.
  const runs = listed.toSorted((a, b) => b.steps.length - a.steps.length);
  for (const run of runs)
    run.count = Math.max(0, run.count - sum(runs, (other) => (extendsRun(other, run) ? other.count : 0)));
  const remark =
    'this file holds no trace, so coverage is of the instructions that it lists, and sequences overlap only where one extends another';
  return { runs: listed, warnings: [warning(remark, { file })] };
}
