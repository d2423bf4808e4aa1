import { describe, expect, it } from 'vitest';
import { exampleInput, problemOf, solved } from '../testing/problems';
import type { Objective, Point } from './contract';
import { currentExamples } from './examples';
import { costOf, goalOf, selectPoint } from './front';
import { describeKnobs } from './knobs';
import { STUDIES } from './registry';

const MOST_CHECKED_WHOLE = 3;

const atLeastAsGood = (objectives: Objective[], a: Point, b: Point) =>
  objectives.every((objective) => costOf(objective, a.metrics) <= costOf(objective, b.metrics));

describe.each(STUDIES)('the $id study', (study) => {
  it('has two examples, a method, and a constraint on its objectives', () => {
    const knobs = describeKnobs(study.knobs());
    expect(currentExamples(study).length).toBeGreaterThanOrEqual(2);
    expect(knobs.find(({ key }) => key === 'method')?.default).toBe('best');
    expect(knobs.find(({ key }) => key === study.constraint.knob)?.type).toBe('number');
    expect(study.objectives().map(({ key }) => key)).toEqual(
      expect.arrayContaining([study.constraint.bounds, study.constraint.prefers]),
    );
  });

  const examples = currentExamples(study);

  // `npm run bench` takes these through `best` too.
  it.each(examples.slice(MOST_CHECKED_WHOLE))('gives a front on $id', async ({ id }) => {
    expect(
      (await solved(study, await exampleInput(study, id), { method: 'paper' })).points.length,
    ).toBeGreaterThan(0);
  });

  it.each(examples.slice(0, MOST_CHECKED_WHOLE))('keeps the contract on $id', async ({ id }) => {
    const input = await exampleInput(study, id);
    const [engine, objectives] = [await study.load(), study.objectives(input)];
    const [best, paper] = [await solved(study, input), await solved(study, input, { method: 'paper' })];
    const problem = problemOf(study, input);

    expect(selectPoint(best.points, goalOf(study.constraint, objectives, problem.knobs))).not.toBeNull();
    expect(paper.points.length).toBeGreaterThan(0);
    expect(
      paper.points.filter((point) => !best.points.some((ours) => atLeastAsGood(objectives, ours, point))),
    ).toEqual([]);
    expect(
      best.points.filter((a) => best.points.some((b) => a !== b && atLeastAsGood(objectives, b, a))),
    ).toEqual([]);

    // A copy of the input, as a worker gets it, shares no cache with the original.
    if (id === examples[0].id)
      expect(JSON.stringify(await solved(study, structuredClone(input)))).toBe(JSON.stringify(best));
    for (const { design, metrics } of best.points.filter(
      (_, index) => index % Math.ceil(best.points.length / 5) === 0,
    )) {
      const stored = engine.designSchema.parse(JSON.parse(JSON.stringify(design)));
      expect(engine.evaluate(problem, stored)).toEqual({ metrics });
      for (const format of study.exports ?? [])
        expect((await engine.exportDesign!(problem, stored, format.id)).length).toBeGreaterThan(20);
      const explanation = structuredClone(engine.explain(problem, stored));
      expect(explanation.reasons.length).toBeGreaterThan(0);
      expect(
        [
          ...explanation.reasons,
          ...explanation.figures.map(({ value }) => value),
          engine.summarise(problem, stored),
        ].join(),
      ).not.toMatch(/NaN|undefined|Infinity|∞/);
    }
  });
});
