import { expect, it } from 'vitest';
import { finalFront } from '../studies/front';
import { Pool } from '../studies/pool';
import { requireStudy } from '../studies/registry';
import { exampleInput, problemOf } from '../testing/problems';
import { startHelper } from './threads';

let answered = 0;
const counting = () => {
  const { send, receive } = startHelper();
  return {
    send,
    receive: () => receive().map((answer) => (answer.result !== undefined && answered++, answer)),
  };
};
const pool = new Pool(2, counting, 0);

it.each([
  ['chip', 'dot-product'],
  ['bus-layout', 'jpeg-soc'],
  ['multiprocessor', 'motion-jpeg'],
])('%s gives the same front with helper threads as without', async (id, example) => {
  const study = requireStudy(id);
  const [engine, input] = [await study.load(), await exampleInput(study, example)];
  const alone = JSON.stringify(finalFront(study, engine, problemOf(study, input)));
  // Nobody waits for a helper, so a solve may be over before one has started.
  for (const before = answered; answered < before + 3;) {
    const problem = problemOf(study, structuredClone(input));
    pool.serve(id, problem);
    expect(JSON.stringify(finalFront(study, engine, problem))).toBe(alone);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
});
