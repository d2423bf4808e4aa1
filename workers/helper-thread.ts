import { type MessagePort, workerData } from 'node:worker_threads';
import { cached } from '../src/search/collections';
import type { AnyEngine } from '../src/studies/front';
import { type Assignment, assistant } from '../src/studies/pool';
import { requireStudy } from '../src/studies/registry';

const port = workerData as MessagePort;
const engines = new Map<string, Promise<AnyEngine>>();
const assist = assistant((study) => cached(engines, study, () => requireStudy(study).load()));

port.on('message', async (assignment: Assignment) => port.postMessage(await assist(assignment)));
