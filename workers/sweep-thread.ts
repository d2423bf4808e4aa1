import { parentPort } from 'node:worker_threads';
import { type Group, solveGroup } from '../src/cli/sweep/solve-group';
import type { StudyInput } from '../src/studies/contract';

let current: StudyInput = { warnings: [] };

parentPort?.on('message', async ({ group, input }: { group: Group; input: StudyInput | null }) => {
  current = input ?? current;
  parentPort?.postMessage(await solveGroup(group, current));
});
