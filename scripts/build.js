import { buildUpTo } from './build-steps.js';

await buildUpTo(process.argv[2] ?? 'app');
