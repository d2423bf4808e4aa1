import * as z from 'zod';
import defaults from './default-technology.json' with { type: 'json' };
import './no-eval';

export const TECHNOLOGY_FORMAT = 'paretoscope-technology';

export const OPERATOR_KINDS = [
  ...['add', 'compare', 'logic', 'select', 'shift', 'multiply', 'divide'],
  ...['floatAdd32', 'floatMultiply32', 'floatDivide32', 'floatConvert32', 'elementary32'],
  ...['floatAdd64', 'floatMultiply64', 'floatDivide64', 'floatConvert64', 'elementary64'],
] as const;
export type OperatorKind = (typeof OPERATOR_KINDS)[number];

const INSTRUCTION_CLASSES = [
  ...['alu', 'multiply', 'divide', 'load', 'store', 'branch', 'call', 'libraryCall'],
  ...['floatAdd', 'floatMultiply', 'floatDivide32', 'floatDivide64', 'floatOther', 'elementary'],
] as const;
export type InstructionClass = (typeof INSTRUCTION_CLASSES)[number];

const positive = z.number().positive();

/** Integer operators are given at 32 bits. A variant's delay is that of one stage. */
const operatorSchema = z.strictObject({
  stages: z.int().min(1).max(1000),
  pipelined: z.boolean(),
  variants: z
    .array(z.strictObject({ delayNs: positive.max(100), areaUm2: positive, energyPj: z.number().min(0) }))
    .min(1),
  note: z.string().optional(),
});

export const technologySchema = z.strictObject({
  format: z.literal(TECHNOLOGY_FORMAT),
  version: z.literal(1),
  name: z.string(),
  credits: z.array(z.string()),
  registerUm2PerBit: positive,
  operators: z.record(z.enum(OPERATOR_KINDS), operatorSchema),
  sram: z
    .array(
      z.strictObject({
        bytes: positive,
        areaUm2: positive,
        accessNs: positive.max(100),
        readPj: z.number().min(0),
      }),
    )
    .min(1),
  cpu: z.strictObject({
    name: z.string(),
    areaUm2: positive,
    cycles: z.record(z.enum(INSTRUCTION_CLASSES), positive),
  }),
});

export type Technology = z.infer<typeof technologySchema>;

export const DEFAULT_TECHNOLOGY: Technology = technologySchema.parse(defaults);
