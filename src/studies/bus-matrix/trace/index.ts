import { loadLinearSolver } from '../../../search/linear-program';
import { cutShort, solveUntil } from '../../trace';
import type { MatrixProblem } from '../design';
import { solve } from '../search/solve';
import { watchMerges } from './merges';
import { watchPlacements } from './placements';
import { MatrixRecording, type MatrixTrace, MOST_STEPS } from './recording';

/** Of the method's branch and bound over clusterings. */
export async function loadRecorder(): Promise<(problem: MatrixProblem) => Generator<null, MatrixTrace>> {
  const solveLinear = await loadLinearSolver();
  return function* (problem) {
    const held: { recording?: MatrixRecording } = {};
    const solving = solve(problem, solveLinear, (synthesis) => {
      const recording = (held.recording = new MatrixRecording(synthesis));
      return { best: watchPlacements(recording), paper: watchMerges(recording) };
    });
    const reason = yield* solveUntil(solving, () => Boolean(held.recording?.ending));
    const { scene = { names: [], units: [] }, steps = [], ending, counts } = held.recording ?? {};
    return {
      scene,
      steps,
      ending:
        steps.length >= MOST_STEPS
          ? cutShort(MOST_STEPS)
          : (ending ?? reason ?? 'This baseline does not search.'),
      quantities: [
        { key: 'visited', label: 'Clusterings visited', unit: '', value: counts?.visited ?? 0 },
        { key: 'bounded', label: 'Branches bounded', unit: '', value: counts?.bounded ?? 0 },
      ],
    };
  };
}
