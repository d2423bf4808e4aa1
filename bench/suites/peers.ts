// The studies whose own suites have no race with HiGHS, but whose problem can be written as a MILP.
import { formatNumber } from '../../src/model/quantity';
import { lpTextOf, solveWithHighs } from '../../src/testing/highs';
import { type Measurement, noted, timeFronts } from '../harness';
import { busWidthContest } from '../peers/buses';
import { coprocessorsContest, multiprocessorContest } from '../peers/mapping';
import { functionsContest, regionsContest } from '../peers/selection';

const HIGHS_SECONDS = 10;
const TOLERANCE = 1e-6;
const CONTESTS = [
  regionsContest,
  functionsContest,
  multiprocessorContest,
  coprocessorsContest,
  busWidthContest,
];

export async function* measure(): AsyncGenerator<Measurement> {
  // Compiling HiGHS is not part of its time.
  await solveWithHighs(lpTextOf(regionsContest().program()));
  for (const contestOf of CONTESTS) {
    const { study, what, problem, program, costOf } = await contestOf();
    const { lastMs, front } = await timeFronts(study, problem);
    const ours = Math.min(...front.points.map(({ metrics }) => costOf(metrics)));
    const { Status, ObjectiveValue: theirs, ms } = await solveWithHighs(lpTextOf(program()), HIGHS_SECONDS);
    const excess = (ours - theirs) / Math.abs(theirs);
    if (excess > TOLERANCE ? front.status === 'optimal' : excess < -TOLERANCE && Status === 'Optimal')
      throw new Error(`In ${study.id} HiGHS finds ${theirs}, and we find ${ours}`);
    yield noted(`${study.id}, ${what}: ${front.status}`, lastMs, 'ms');
    yield {
      ...noted(
        `  HiGHS for one point (${Status}): ${formatNumber(theirs)} to our ${formatNumber(ours)}`,
        ms,
        'ms',
      ),
      peer: { study: study.id, name: 'HiGHS', timeRatio: lastMs / ms },
    };
  }
}
