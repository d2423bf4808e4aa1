// Trains the forests of the `unroll` study, and scores them on programs that are held out whole.
// npx tsx scripts/train-unroll.ts
import { writeFile } from 'node:fs/promises';
import { RandomForestClassifier } from 'ml-random-forest';
import { readAsset } from '../src/cli/assets';
import { groupBy, range } from '../src/search/collections';
import { readExample } from '../src/studies/examples';
import type { KernelInput } from '../src/studies/kernel-input';
import { PROGRAM_EXAMPLES } from '../src/studies/program-input';
import { FACTORS } from '../src/studies/unroll/costs';
import { FEATURES } from '../src/studies/unroll/features';
import { type Forest, predict, type Tree } from '../src/studies/unroll/forest';
import { unroll } from '../src/studies/unroll/study';
import { generateKernel } from '../src/studies/unroll/training/programs';
import {
  HELD_OUT_SEEDS,
  type Sample,
  samplesOf,
  scoreOf,
  TRAINING_SEEDS,
} from '../src/studies/unroll/training/samples';
import { services } from '../src/testing/problems';

const TRAINING_EXAMPLES = ['3mm', 'stencil', 'spmv', 'cipher'];
const HELD_OUT_EXAMPLES = ['atax', 'fft', 'alignment', 'jpeg', 'dot-product', 'audio-chain', 'image-stats'];

async function samplesOfExamples(ids: string[]): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const example of [...PROGRAM_EXAMPLES, ...unroll.examples].filter(({ id }) => ids.includes(id))) {
    const { kernels } = (await unroll.input.read(
      await readExample(example, readAsset),
      services,
    )) as KernelInput;
    samples.push(...kernels.flatMap(({ kernel }) => (kernel ? samplesOf(kernel) : [])));
  }
  return samples;
}

interface LibraryNode {
  splitColumn: number;
  splitValue: number;
  left?: LibraryNode;
  right?: LibraryNode;
  distribution: { maxRowIndex(row: number): number[] };
}

/** The library's tree in a tenth of the bytes, so that the page need not load the library. */
function compact(
  { splitColumn, splitValue, left, right, distribution }: LibraryNode,
  columns: number[],
): Tree {
  if (!left || !right) return distribution.maxRowIndex(0)[1];
  const [below, above] = [compact(left, columns), compact(right, columns)];
  return below === above ? below : [columns[splitColumn], splitValue, below, above];
}

const training = [
  ...TRAINING_SEEDS.map(generateKernel).flatMap(samplesOf),
  ...(await samplesOfExamples(TRAINING_EXAMPLES)),
];
const heldOut = {
  generated: HELD_OUT_SEEDS.map(generateKernel).flatMap(samplesOf),
  examples: await samplesOfExamples(HELD_OUT_EXAMPLES),
};
console.log(`Training on ${training.length} loops`);

function grow(samples: Sample[], alpha: number): Tree[] {
  const rows = samples.map(({ features }) => FEATURES.map((name) => features[name]));
  const options = {
    seed: 1,
    nEstimators: 4,
    maxFeatures: FEATURES.length,
    replacement: false,
    useSampleBagging: true,
    noOOB: true,
  };
  const classifier = new RandomForestClassifier({
    ...options,
    treeOptions: { maxDepth: 6, minNumSamples: 10, gainThreshold: 0 },
  });
  classifier.train(
    rows,
    samples.map((sample) => FACTORS.indexOf(sample.labelAt(alpha))),
  );
  const { estimators, indexes } = classifier as unknown as {
    estimators: { root: LibraryNode }[];
    indexes: number[][];
  };
  const trees = estimators.map(({ root }, tree) => compact(root, indexes[tree]));
  const votes = classifier.predictionValues(rows);
  if (
    samples.some(({ features }, row) =>
      trees.some((tree, column) => predict([tree], features) !== FACTORS[votes.get(row, column)]),
    )
  )
    throw new Error("A compacted tree does not vote as the library's does");
  return trees;
}

/** The library's time grows with the square of its samples, so each part of them grows trees of its own. */
const PARTS = 8;

const forests = range(9).map((index): Forest => {
  const alpha = (index + 1) / 10;
  const trees = range(PARTS).flatMap((part) =>
    grow(
      training.filter((_, row) => row % PARTS === part),
      alpha,
    ),
  );
  const labels = training.map((sample) => FACTORS.indexOf(sample.labelAt(alpha)));
  const [[label]] = [...groupBy(labels, Number)].sort((a, b) => b[1].length - a[1].length);
  const scores = (samples: Sample[]): Forest['heldOut']['generated'] => ({
    loops: samples.length,
    forest: scoreOf(samples, alpha, (features) => predict(trees, features)),
    commonest: scoreOf(samples, alpha, () => FACTORS[label]),
  });
  const figures = {
    alpha,
    commonest: FACTORS[label],
    heldOut: { generated: scores(heldOut.generated), examples: scores(heldOut.examples) },
  };
  console.log(JSON.stringify(figures));
  return { ...figures, trees };
});
await writeFile(
  'src/studies/unroll/forests.json',
  `[\n${forests.map((forest) => JSON.stringify(forest)).join(',\n')}\n]\n`,
);
