import { withTestbenches, writeHardware } from '../../src/hardware/verilog/accelerator/export';
import type { AcceleratorProblem, Design } from '../../src/studies/accelerators/design';
import { hardwareOf } from '../../src/studies/accelerators/hardware';
import { accelerators } from '../../src/studies/accelerators/study';
import { currentExamples } from '../../src/studies/examples';
import { hasIcarus, simulate } from '../../src/testing/icarus';
import { exampleInput, exampleSources, problemOf, solved } from '../../src/testing/problems';
import { meanErrorPercent, type Pair, worstErrorPercent, writePlot } from '../accuracy';
import { atMost, type Measurement, noted } from '../harness';
import { remembered } from '../remembered';

/** In µm²: about 2%, 10% and 40% of the CPU. */
const BUDGETS = [25_000, 123_000, 500_000];

export async function* measure(): AsyncGenerator<Measurement> {
  if (!hasIcarus) return yield { what: 'Skipped: install Icarus Verilog', measured: '' };
  const pairs: Pair[] = [];
  let failures = 0;
  for (const { id } of currentExamples(accelerators)) {
    const input = await exampleInput(accelerators, id);
    const problem = problemOf(accelerators, input) as unknown as AcceleratorProblem;
    const { points } = await solved(accelerators, input);
    const designs = BUDGETS.map(
      (budget) => points.findLast(({ metrics }) => metrics.area <= budget)?.design as Design,
    );
    const written = designs.map((design) => writeHardware(hardwareOf(problem, design)));
    const exported = await withTestbenches(written, await exampleSources(accelerators, id));
    for (const [at, { files, warnings }] of exported.entries()) {
      const verdicts = await remembered(files, () => simulate(files));
      const failed = verdicts.filter(({ cycles }) => cycles === undefined);
      const passed = verdicts.flatMap(({ testbench, cycles, estimated }) =>
        cycles && estimated
          ? { what: `${id}, ${BUDGETS[at]} µm², ${testbench.slice(3)}`, estimated, measured: cycles }
          : [],
      );
      failures += failed.length;
      pairs.push(...passed);
      yield atMost(
        `${id} at ${BUDGETS[at]} µm²: ${passed.length} of ${verdicts.length} bit-exact; worst error in cycles`,
        worstErrorPercent(passed),
        5,
        '%',
      );
      for (const line of [...warnings, ...failed.map(({ testbench, output }) => `${testbench}: ${output}`)])
        yield { what: `  ${line}`, measured: '' };
    }
  }
  writePlot('accuracy-cycles', pairs, ['Cycles in Icarus Verilog', 'Estimated cycles'], 5);
  yield atMost(`Testbenches that fail, of ${pairs.length + failures}`, failures, 0, '');
  yield noted(
    'Estimates that are exact',
    pairs.filter(({ estimated, measured }) => estimated === measured).length,
    '',
  );
  yield noted('Mean error of the estimated cycles', meanErrorPercent(pairs), '%');
  yield atMost('  worst', worstErrorPercent(pairs), 5, '%');
}
