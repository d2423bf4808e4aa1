// Plain JavaScript with no dependencies, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CACHE = join(ROOT, '.cache');
export const IS_INSTALLING = 'PARETOSCOPE_IS_INSTALLING';
const VITE = 'node_modules/vite/bin/vite.js';
const CODE = ['package-lock.json', 'vite.config.ts', 'src', 'workers'];
const MANUAL = ['docs/accuracy.md', 'docs/accuracy-area.svg', 'docs/accuracy-cycles.svg'];
const COMPILER = [
  'node_modules/@yowasp/clang/package.json',
  'src/compiler',
  'src/model/kernel/arithmetic.ts',
  'src/model/kernel/build.ts',
  'src/model/program-queries.ts',
  'src/search/graph.ts',
  'src/search/linear-bounds.ts',
];

function digestOf(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (/\.test\.tsx?$|(^|[\\/])(testing|fixtures)$/.test(relative(ROOT, path))) return;
    if (statSync(path).isDirectory())
      readdirSync(path)
        .sort()
        .forEach((name) => add(join(path, name)));
    else hash.update(relative(ROOT, path)).update(readFileSync(path));
  };
  paths.forEach((path) => add(join(ROOT, path)));
  return hash.digest('hex');
}

/** Standard output is for results, so the tools' own output goes to standard error. */
function run(command, ...words) {
  const shell = command === 'npm' && process.platform === 'win32';
  const env = { ...process.env, [IS_INSTALLING]: '1' };
  const { status } = spawnSync(command, words, { cwd: ROOT, stdio: ['ignore', 2, 2], shell, env });
  if (status !== 0) throw new Error(`Failed: ${[command, ...words].join(' ')}`);
}

/** npm records what it installed, so its record can be compared with the lock file. */
function dependenciesAreInstalled() {
  const record = join(ROOT, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const [wanted, present] = [join(ROOT, 'package-lock.json'), record].map(
    (path) => JSON.parse(readFileSync(path, 'utf8')).packages,
  );
  return Object.entries(wanted).every(
    ([path, entry]) => path === '' || entry.optional || present[path]?.version === entry.version,
  );
}

const STEPS = [
  // Profiles are named by their source's content, so all are stale once the compiler changes.
  {
    name: 'compiler',
    inputs: COMPILER,
    work: () => rmSync(join(ROOT, 'public/profiles'), { recursive: true, force: true }),
  },
  {
    name: 'cli',
    says: 'Building the command line',
    inputs: [...CODE, 'scripts/profile-examples.ts'],
    output: 'dist/node/cli.js',
    work: () => run(process.execPath, VITE, 'build', '--mode', 'node'),
  },
  {
    name: 'profiles',
    inputs: [...COMPILER, 'public/examples', 'src/studies/program-input.ts', 'src/studies/registry.ts'],
    output: 'public/profiles/index.json',
    work: () => run(process.execPath, 'dist/node/profile-examples.js'),
  },
  {
    name: 'app',
    says: 'Building the page',
    inputs: [...CODE, 'index.html', 'public', 'scripts', 'THIRD-PARTY-NOTICES.md', ...MANUAL],
    output: 'dist/app/index.html',
    work: () => run(process.execPath, VITE, 'build'),
  },
];

function isRunning(processId) {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Commands started side by side take turns to build. */
async function exclusively(work) {
  const lock = join(CACHE, 'lock');
  mkdirSync(CACHE, { recursive: true });
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      await sleep(200);
      const holder = Number(readFileSync(lock, { encoding: 'utf8', flag: 'a+' }));
      if (!holder || !isRunning(holder)) rmSync(lock, { force: true });
    }
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function isFresh({ name, inputs, output }) {
  const stamp = join(CACHE, name);
  return (
    existsSync(stamp) &&
    (!output || existsSync(join(ROOT, output))) &&
    readFileSync(stamp, 'utf8') === digestOf(inputs)
  );
}

/** Installs and builds whatever is missing or stale, up to the step with this name. */
export async function buildUpTo(last) {
  const steps = STEPS.slice(0, STEPS.findIndex(({ name }) => name === last) + 1);
  if (dependenciesAreInstalled() && steps.every(isFresh)) return;
  await exclusively(() => {
    if (!dependenciesAreInstalled()) run('npm', 'ci', '--include=dev');
    for (const step of steps) {
      if (isFresh(step)) continue;
      if (step.says) console.error(`${step.says}…`);
      const digest = digestOf(step.inputs);
      step.work();
      writeFileSync(join(CACHE, step.name), digest);
    }
  });
}
