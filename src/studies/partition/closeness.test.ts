import { describe, expect, it } from 'vitest';
import { finish } from '../../search/collections';
import { exampleInput, problemOf } from '../../testing/problems';
import type { AccessGraphInput } from '../access-graph-input';
import { Closeness } from './closeness';
import { cluster } from './clustering';
import type { Knobs, Metric, Subject } from './knobs';
import { specificationOf } from './specification';
import { partition as study } from './study';
import { randomAccessGraph, readDot } from './testing/graphs';

function fractionsOf({ graph }: AccessGraphInput, subject: Subject = 'objects') {
  const metrics = new Closeness(specificationOf(graph), subject);
  const indexOf = (name: string) =>
    subject === 'channels' ? Number(name) : graph.nodes.findIndex((node) => node.name === name);
  return (metric: Metric, ...sets: [string, string]) => {
    const [a, b] = sets.map((names) => metrics.groupOf(names.split(' ').map(indexOf)));
    return metrics.fraction(metric, a, b);
  };
}

describe('partition: closeness', async () => {
  const fuzzy = fractionsOf((await exampleInput(study, 'fuzzy-controller')) as AccessGraphInput);

  it("gives the fuzzy controller's figures", () => {
    expect(fuzzy('connectivity', 'EvaluateRule', 'trunc').slice(0, 2)).toEqual([8, 82]);
    expect(fuzzy('connectivity', 'EvaluateRule', 'FuzzyMain').slice(0, 2)).toEqual([8, 122]);
    expect(fuzzy('communication', 'EvaluateRule', 'trunc').slice(0, 2)).toEqual([1032, 5338]);
    expect(fuzzy('constrainedCommunication', 'EvaluateRule', 'trunc').slice(0, 2)).toEqual([1032, 5322]);
    expect(fuzzy('commonAccessors', 'in1val', 'in2val').slice(0, 2)).toEqual([2, 2]);
    expect(fuzzy('sequentialExecution', 'EvaluateRule', 'Convolve')).toEqual([1, 1, 10]);
    expect(fuzzy('balancedSize', 'EvaluateRule', 'Convolve')).toEqual([90_000, 100_000, 100_000]);
  });

  it('gives hardware sharing of 0.6 and 0.03', () => {
    const [shared, local, global] = fuzzy('hardwareSharing', 'EvaluateRule', 'Convolve');
    expect([shared / local, shared / global]).toEqual([0.6, 0.03]);
  });

  it('gives width similarity of 0.737 and 0.065', () => {
    const input = readDot('m [software=1]; a [bits=7]; d [bits=4]; b, c, e, f, g, h, i, j [bits=8]');
    const [pairs, local, global] = fractionsOf(input, 'variables')('variableWidth', 'a b', 'c d');
    expect([(pairs / local).toFixed(3), (pairs / global).toFixed(3)]).toEqual(['0.737', '0.065']);
  });

  it('tells concurrent processes from sequential calls', () => {
    const input = readDot(`p, q, f [software=1, hardware=1, size=10, units="mul:4"]; x, y [bits=8]; z [bits=4]
      p -> x; p -> y; q -> z; p -> f`);
    const [objects, variables, channels] = (['objects', 'variables', 'channels'] as const).map((subject) =>
      fractionsOf(input, subject),
    );
    expect([objects('sequentialExecution', 'p q', 'f'), objects('hardwareSharing', 'p', 'q')]).toEqual([
      [1, 2, 3],
      [0, 10, 186],
    ]);
    expect([variables('variableSequence', 'x', 'y z'), variables('variableAccessors', 'x', 'y z')]).toEqual([
      [1, 2, 3],
      [1, 2, 6],
    ]);
    expect(
      (['channelAccessors', 'channelSequence', 'channelWidth'] as const).map((metric) =>
        channels(metric, '0', '1 2'),
      ),
    ).toEqual([
      [1, 2, 6],
      [1, 2, 6],
      [1.5, 2, 6],
    ]);
  });

  it.each(['local', 'global'])(
    'merges as a search of all pairs does, under %s normalisation',
    (normalisation) => {
      const input = randomAccessGraph(5, 8, 6, 2);
      const metrics = new Closeness(specificationOf(input.graph), 'objects');
      const closenessOf = metrics.weighted(
        problemOf(study, input, { normalisation, balancedSize: 0.3 }).knobs as Knobs,
      );
      const sorted = (groups: number[][]) =>
        groups.map((members) => members.toSorted((a, b) => a - b).join()).sort();
      for (let groups = metrics.items.map((item) => [item]); groups.length > 1;) {
        const pairs = groups.flatMap((a, at) =>
          groups
            .slice(0, at)
            .map((b) => ({ a, b, value: closenessOf(metrics.groupOf(a), metrics.groupOf(b)) })),
        );
        const { a, b } = pairs.sort((one, other) => other.value - one.value)[0];
        groups = [...groups.filter((group) => group !== a && group !== b), [...a, ...b]];
        expect(
          sorted(finish(cluster(metrics, closenessOf, groups.length)).map(({ members }) => members)),
        ).toEqual(sorted(groups));
      }
    },
  );
});
