// The schemas in public/schemas are made from the readers' own. `npx vitest run src/formats/json-schemas -u` renews them.
import { expect, it } from 'vitest';
import * as z from 'zod';
import { designDocumentSchema } from '../model/design-document';
import { technologySchema } from '../model/technology';
import { coreGraphSchema } from './core-graph/own';
import { systemSchema } from './memory-system';
import { sweepRowSchema } from './sweep';
import { taskGraphSchema } from './task-graph/own';

const jsonOf = (schema: z.ZodType) => z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });

/** A technology file need only give what differs, but a list is replaced whole. */
function withOptionalKeys(schema: unknown): unknown {
  if (typeof schema !== 'object' || schema === null || Array.isArray(schema)) return schema;
  const entries = Object.entries(schema).filter(([key]) => key !== 'required');
  return Object.fromEntries(
    entries.map(([key, value]) => [key, key === 'items' ? value : withOptionalKeys(value)]),
  );
}

it.each([
  ['design', jsonOf(designDocumentSchema)],
  ['core-graph', jsonOf(coreGraphSchema.extend({ system: systemSchema.optional() }))],
  ['task-graph', jsonOf(taskGraphSchema)],
  ['technology', { ...(withOptionalKeys(jsonOf(technologySchema)) as object), required: ['format'] }],
  ['sweep-row', jsonOf(sweepRowSchema)],
])('the published %s schema is that of its reader', async (name, schema) => {
  const text = `${JSON.stringify({ title: `Paretoscope ${name.replace('-', ' ')}`, ...schema }, null, 2)}\n`;
  await expect(text).toMatchFileSnapshot(`../../public/schemas/${name}.schema.json`);
});
