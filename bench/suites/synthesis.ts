import { loadYosys } from '../../src/cli/yosys';
import { INTERFACES } from '../../src/hardware/accelerator/configuration';
import { traitsOfConfiguration } from '../../src/hardware/accelerator/configuration-traits';
import { paperConfigurations } from '../../src/hardware/accelerator/configurations';
import { kernelOf } from '../../src/hardware/accelerator/kernel';
import { whyNotCandidate } from '../../src/hardware/accelerator/candidacy';
import { characterize } from '../../src/hardware/verilog/synthesis/characterize';
import type { Yosys } from '../../src/hardware/verilog/synthesis/yosys';
import type { AcceleratorProblem, Design } from '../../src/studies/accelerators/design';
import { piecesOf } from '../../src/studies/accelerators/pieces';
import { accelerators } from '../../src/studies/accelerators/study';
import { platformOf } from '../../src/studies/program-platform';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { hasOsu018, logicAreas, OSU018_CLOCK_MHZ, readOsu018 } from '../../src/testing/synthesis';
import {
  errorPercent,
  meanErrorPercent,
  type Pair,
  rankCorrelation,
  worstErrorPercent,
  writePlot,
} from '../accuracy';
import { atLeast, atMost, type Measurement, noted } from '../harness';
import { remembered } from '../remembered';

/** Which of the paper's configurations: sequential, pipelined, or pipelined and unrolled by 2. */
const [SEQUENTIAL, PIPELINED, UNROLLED] = [0, 1, 2];

/** For each example, loops by their labels. Several in one entry are merged. */
type Cases = Record<string, [labels: string, style: number][]>;

/** The model was corrected with these in view. */
const CASES: Cases = {
  '3mm': [
    ['ab', PIPELINED],
    ['fill', SEQUENTIAL],
  ],
  atax: [
    ['clear', UNROLLED],
    ['fill', PIPELINED],
  ],
  stencil: [
    ['columns', SEQUENTIAL],
    ['total', PIPELINED],
    ['edge', SEQUENTIAL],
  ],
  fft: [
    ['butterflies', SEQUENTIAL],
    ['samples', PIPELINED],
  ],
  spmv: [
    ['rows', PIPELINED],
    ['damp', SEQUENTIAL],
  ],
  alignment: [
    ['rows', PIPELINED],
    ['cells', SEQUENTIAL],
    ['traceback', PIPELINED],
    ['borders', UNROLLED],
  ],
  cipher: [
    ['lookup', PIPELINED],
    ['columns', SEQUENTIAL],
    ['rounds', SEQUENTIAL],
    ['add_key', UNROLLED],
    ['whiten combine', PIPELINED],
  ],
  jpeg: [
    ['taps', SEQUENTIAL],
    ['divide', PIPELINED],
    ['scan', SEQUENTIAL],
    ['gather', UNROLLED],
    ['measure', SEQUENTIAL],
  ],
  'dot-product': [['linear dot_product', PIPELINED]],
};

/** It never was with these. Keep it so. */
const HELD_OUT: Cases = {
  fft: [['peak', PIPELINED]],
  alignment: [['mutate', PIPELINED]],
  cipher: [
    ['counter', UNROLLED],
    ['combine', SEQUENTIAL],
  ],
  jpeg: [
    ['pixels', PIPELINED],
    ['flush', SEQUENTIAL],
    ['frequencies', UNROLLED],
  ],
  'dot-product': [['fill', PIPELINED]],
};

function designFor(problem: AcceleratorProblem, labels: string, style: number): Design {
  const { time } = platformOf(problem);
  const configurations = labels.split(' ').map((label) => {
    const region = time.program.regions.findIndex(
      (each, id) => each.label === label && !whyNotCandidate(time, id),
    );
    const choices = paperConfigurations(kernelOf(time, region), {
      maxUnroll: 2,
      beta: 4,
      interfaces: INTERFACES,
    });
    return choices[Math.min(style, choices.length - 1)];
  });
  const [first, ...others] = configurations.map(
    (each) => piecesOf(problem, each).find(({ unit }) => unit.kind === 'pipeline')?.place,
  );
  return {
    accelerators: configurations,
    merges: others.flatMap((place) => (first && place ? [[first, place]] : [])),
  };
}

export async function* measure(): AsyncGenerator<Measurement> {
  if (!hasOsu018) return yield { what: 'Skipped: install qflow-tech-osu018', measured: '' };
  const direct = await loadYosys();
  const yosys: Yosys = (script, files) => remembered([script, files], () => direct(script, files));
  const technology = await characterize(yosys, readOsu018(), { mappings: ['small'] });
  const pairs: Pair[] = [];
  for (const [example, cases] of [CASES, HELD_OUT].flatMap((each) => Object.entries(each))) {
    const input = { ...(await exampleInput(accelerators, example)), technology };
    const problem = problemOf(accelerators, input, {
      acceleratorClock: OSU018_CLOCK_MHZ,
    }) as unknown as AcceleratorProblem;
    for (const [labels, style] of cases) {
      const design = designFor(problem, labels, style);
      const what = `${example}, ${labels.replace(' ', ' merged with ')}, ${traitsOfConfiguration(design.accelerators[0]).join(', ')}`;
      const pair = { what, ...(await logicAreas(yosys, problem, design)) };
      pairs.push(pair);
      yield noted(`${what}: ${Math.round(pair.measured)} µm²`, errorPercent(pair), '%');
    }
  }
  writePlot('accuracy-area', pairs, ['Logic area by Yosys (µm²)', 'Estimated logic area (µm²)'], 15);
  yield atLeast('Accelerators synthesised', pairs.length, 20, '');
  yield atMost('Mean error of the estimated logic area', meanErrorPercent(pairs), 15, '%');
  const heldOut = pairs.slice(-Object.values(HELD_OUT).flat().length);
  yield noted(`  over the last ${heldOut.length}, which are held out`, meanErrorPercent(heldOut), '%');
  yield noted('  worst', worstErrorPercent(pairs), '%');
  yield atLeast('Rank correlation', rankCorrelation(pairs), 0.95, '');
}
