import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { type Answer, type HelperThread, Pool } from '../studies/pool';
import { UsageError } from './arguments';
import { PACKAGE_ROOT } from './assets';

/** Each thread holds a copy of the input and its analyses, and more than these seldom find work. */
const MOST_FOR_ONE_RUN = 4;

export function threadCount(jobs: string | undefined, most = Infinity): number {
  if (jobs !== undefined && !/^[1-9]\d{0,3}$/.test(jobs))
    throw new UsageError(`--jobs takes a number of threads, not ${jobs}`);
  return jobs === undefined ? Math.min(most, availableParallelism()) : Number(jobs);
}

export function startHelper(): HelperThread {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(`${PACKAGE_ROOT}/dist/node/helper-thread.js`, {
    workerData: port2,
    transferList: [port2],
  });
  // A helper that is lost costs only time, and must not keep the process alive.
  worker.on('error', () => undefined).unref();
  return {
    send: (assignment) => port1.postMessage(assignment),
    receive() {
      const answers: Answer[] = [];
      for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1))
        answers.push(next.message as Answer);
      return answers;
    },
  };
}

export const poolFor = (jobs?: string): Pool =>
  new Pool(threadCount(jobs, MOST_FOR_ONE_RUN) - 1, startHelper);
