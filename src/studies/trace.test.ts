import { describe, expect, it } from 'vitest';
import { finish } from '../search/collections';
import { exampleInput, problemOf } from '../testing/problems';
import type { TreeTrace } from './accelerators/trace';
import type { CoolingTrace } from './bus-layout/trace';
import type { MatrixTrace } from './bus-matrix/trace/recording';
import { finalFront } from './front';
import { requireStudy } from './registry';

async function recorded<Recorded>(id: string, example: string, knobs = {}) {
  const study = requireStudy(id);
  const problem = problemOf(study, await exampleInput(study, example), knobs);
  const trace = finish((await study.loadRecorder!())(problem));
  const engine = await study.load();
  // It has to leave a worker.
  return {
    trace: structuredClone(trace) as Recorded,
    front: () => finalFront(study, engine, problem).points,
  };
}

it.each(['paper', 'best'])('the tree DP of %s ends on the front that is solved', async (method) => {
  const { trace, front } = await recorded<TreeTrace>('accelerators', 'dot-product', {
    method,
    merge: false,
    maxUnroll: 2,
  });
  const areas = front().map(({ metrics }) => expect.closeTo(metrics.area, 6));
  expect(trace.steps.at(-1)!.front.map(({ cost }) => cost)).toEqual(areas);
  expect(trace.scene.rows.map(({ region }) => region)).toEqual(
    expect.arrayContaining(trace.steps.map(({ region }) => region)),
  );
  expect(trace.steps[0].size).toBeLessThan(areas.length);
});

describe('the annealer', () => {
  const runs = {
    paper: recorded<CoolingTrace>('bus-layout', 'packet-router', { method: 'paper' }),
    best: recorded<CoolingTrace>('bus-layout', 'four-cores'),
  };

  it.each(['paper', 'best'])(
    'of %s keeps every link on one bus, rejects only rises, and cools',
    async (method) => {
      const { steps, scene } = (await runs[method]).trace;
      let held = steps[0];
      for (const step of steps.slice(1, -1)) {
        expect(step.buses.flatMap(({ links }) => links).sort((a, b) => a - b)).toEqual([
          ...scene.links.keys(),
        ]);
        if (step.verdict === 'rejected') expect(step.cost).toBeGreaterThan(held.cost);
        else held = step;
      }
      expect(new Set(steps.map(({ verdict }) => verdict)).size).toBe(3);
      expect(steps.at(-1)!.temperature).toBeLessThan(steps[1].temperature);
      expect(steps.at(-1)!.cost).toBe(scene.curve.at(-1)!.least);
    },
  );

  it('ends on a design of the front that is solved without a watcher', async () => {
    const { trace, front } = await runs.paper;
    const named = trace.steps
      .at(-1)!
      .buses.map(({ cores }) => cores.map((core) => trace.scene.names[core]).join())
      .sort();
    const solved = front().map(({ design }) =>
      (design as { buses: { cores: string[] }[] }).buses.map(({ cores }) => cores.join()).sort(),
    );
    expect(solved).toContainEqual(named);
  });

  it('says so when nothing is annealed', async () => {
    const { trace } = await recorded<CoolingTrace>('bus-layout', 'four-cores', { method: 'paper' });
    expect(trace).toMatchObject({ steps: [], ending: expect.stringMatching(/every cover/) });
  });
});

it.each([
  ['paper', 'python', { maxClock: 100, width: 64 }],
  ['best', 'hnet8', {}],
])('the branch and bound of %s on %s is a tree of true clusterings', async (method, example, knobs) => {
  const { steps, scene } = (
    await recorded<MatrixTrace>('bus-matrix', example, { method, simulate: false, ...knobs })
  ).trace;
  expect(new Set(steps.map(({ outcome }) => outcome))).toContain('bound');
  for (const [index, { parent, clusters, figures }] of steps.entries()) {
    if (index > 0) expect(steps.slice(0, index)[parent!].outcome).toBe('branch');
    expect(new Set(clusters.flat()).size).toBe(clusters.flat().length);
    const buses = clusters.flatMap((members) => [
      ...new Set(members.flatMap((unit) => scene.units[unit].masters)),
    ]).length;
    if (/^\d+ bus/.test(figures)) expect(parseInt(figures)).toBe(buses);
    if (figures.startsWith('at least')) expect(Number(figures.slice(9))).toBeGreaterThanOrEqual(buses);
  }
});
