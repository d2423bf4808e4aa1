import { parentPort } from 'node:worker_threads';
import { compilerApi } from '../src/compiler/thread-api';
import type { Sources } from '../src/model/source-file';

parentPort?.on('message', (sources: Sources) => {
  void compilerApi
    .profile(sources, (progress) => parentPort?.postMessage({ progress }))
    .then((outcome) => parentPort?.postMessage({ outcome }));
});
