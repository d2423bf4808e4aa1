#!/usr/bin/env node
import { existsSync } from 'node:fs';

// In a checkout, bring the build up to date first. An installed package has no scripts folder.
const buildSteps = new URL('../scripts/build-steps.js', import.meta.url);
if (existsSync(buildSteps)) {
  const serves = process.argv.length === 2 || /^(serve$|--port)/.test(process.argv[2]);
  await (await import(buildSteps)).buildUpTo(serves ? 'app' : 'cli');
}
await import('../dist/node/cli.js');
