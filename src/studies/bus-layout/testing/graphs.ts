import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { sourceFileOf } from '../../../formats/decode';
import type { CoreGraph } from '../../../model/core-graph';
import type { KnobValues } from '../../../model/design-document';
import { NO_BUILD_OPTIONS } from '../../../model/source-file';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { corpusFiles } from '../../../testing/corpus';
import { problemOf, services, solved } from '../../../testing/problems';
import type { Choices } from '../../contract';
import type { CoreGraphInput } from '../../core-graph-input';
import type { Front } from '../../front';
import type { LayoutProblem } from '../chip';
import type { Design } from '../design';
import { busLayout } from '../study';

/** Cores are named 1, 2, …, and each link is [source, target, Mb/s] by those numbers. */
export function inputOf(sizesUm: [number, number][], links: [number, number, number][]): CoreGraphInput {
  const graph: CoreGraph = {
    cores: sizesUm.map(([widthUm, heightUm], core) => ({
      name: String(core + 1),
      role: 'both',
      widthUm,
      heightUm,
    })),
    links: links.map(([a, b, mbps]) => ({ source: a - 1, target: b - 1, mbps })),
  };
  return { graph, warnings: [] };
}

export const squares = (count: number, sideUm = 1000) =>
  range(count).map((): [number, number] => [sideUm, sideUm]);

/** It may be disconnected and have isolated cores. */
export function randomInput(seed: number, coreCount: number, linkCount: number, heaviestMbps = 3000) {
  const random = seededRandom(seed);
  const pairs = range(coreCount).flatMap((b) => range(b).map((a) => [a + 1, b + 1]));
  return inputOf(
    range(coreCount).map(() => [300 + random.below(2500), 300 + random.below(2500)]),
    range(Math.min(linkCount, pairs.length)).map(() => {
      const [a, b] = pairs.splice(random.below(pairs.length), 1)[0];
      return [a, b, 1 + Math.floor(heaviestMbps * random.next() ** 2)];
    }),
  );
}

/** Every core graph and floorplan of the corpus, by the name of its first file. */
export async function publicInputs() {
  const blocks = corpusFiles('floorplan').filter((path) => path.endsWith('.block'));
  const sets = [
    ...corpusFiles('core-graphs').map((path) => [path]),
    ...blocks.map((path) => [path, path.replace(/block$/, 'nets')]),
  ];
  const inputs = new Map<string, CoreGraphInput>();
  for (const paths of sets) {
    const files = paths.map((path) => sourceFileOf(basename(path), readFileSync(path)));
    inputs.set(
      files[0].name,
      (await busLayout.input.read({ files, build: NO_BUILD_OPTIONS }, services)) as CoreGraphInput,
    );
  }
  return inputs;
}

export const layoutProblem = (
  input: CoreGraphInput,
  knobs: KnobValues = {},
  choices: Partial<Choices> = {},
) => problemOf(busLayout, input, knobs, choices) as LayoutProblem;

export const frontOf = (input: CoreGraphInput, knobs: KnobValues = {}, choices: Partial<Choices> = {}) =>
  solved(busLayout, input, knobs, choices) as Promise<Front<Design>>;
