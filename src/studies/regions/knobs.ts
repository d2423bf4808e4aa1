import * as z from 'zod';
import { type CandidatesInput, isProgram, type ListInput } from '../candidates-input';
import { baselineKnob, choiceKnob, numberKnob } from '../knobs';
import type { ProgramInput } from '../program-input';
import { areaBudgetKnob, maxUnrollKnob, platformKnobs, type PlatformKnobs, topKnob } from '../program-knobs';

export interface Knobs {
  budget: number;
  method: 'best' | 'paper' | 'greedy' | 'cropped';
  crop: number;
  baseline: 'none' | 'blocks' | 'functions' | 'min' | 'base' | 'max';
}

/** A program has these as well, since its figures are estimated. */
export type EstimateKnobs = PlatformKnobs & { maxUnroll: number };

function listBudgetKnob(input?: ListInput): z.ZodType<number> {
  const versions = input?.regions.flatMap((region) => region.versions) ?? [];
  return numberKnob({
    label: 'Area budget',
    help: "The cost of all chosen regions together. It starts at that of the version with the most merit; for a program, in µm², at a tenth of the CPU's area.",
    unit: 'LUT',
    min: 0,
    max: Infinity,
    default: versions.reduce((a, b) => (b.merit > a.merit ? b : a), { cost: 0, merit: -Infinity }).cost,
  });
}

const estimateKnobs = (input?: ProgramInput): z.ZodRawShape => ({
  top: topKnob(input),
  maxUnroll: maxUnrollKnob(),
  ...platformKnobs(),
});

export function knobSchema(input?: CandidatesInput): z.ZodObject & z.ZodType<Knobs> {
  return z.object({
    budget: isProgram(input) ? areaBudgetKnob(input) : listBudgetKnob(input),
    method: choiceKnob({
      label: 'Method',
      help: 'Best: the exact front for all budgets at once. Paper: branch and bound, for one budget at a time. Greedy: the most merit first. Cropped: branch and bound without the regions of little merit.',
      options: [
        { value: 'best', label: 'Best' },
        { value: 'paper', label: 'Paper' },
        { value: 'greedy', label: 'Greedy' },
        { value: 'cropped', label: 'Cropped' },
      ],
      default: 'best',
    }),
    crop: numberKnob({
      label: 'Crop below',
      help: 'The cropped method leaves out what has less than this share of the largest merit.',
      unit: '%',
      min: 0,
      max: 100,
      default: 10,
    }),
    ...(!input || isProgram(input) ? estimateKnobs(input) : {}),
    baseline: baselineKnob([
      { value: 'blocks', label: 'Blocks only' },
      { value: 'functions', label: 'Functions only' },
      { value: 'min', label: 'Min (smallest versions)' },
      { value: 'base', label: 'Base (median versions)' },
      { value: 'max', label: 'Max (largest versions)' },
    ]),
  });
}
