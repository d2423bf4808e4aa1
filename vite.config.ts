import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type Rolldown, type UserConfig } from 'vite';
import { cataloguePlugin } from './scripts/catalogue-plugin.ts';
import { declarationsPlugin } from './scripts/declarations-plugin.ts';
import { manualPlugin } from './scripts/manual-plugin.ts';
import { noticesPlugin } from './scripts/notices-plugin.ts';
import { offlinePlugin } from './scripts/offline-plugin.ts';

// CodeMirror writes style elements at run time, hence the inline styles.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Only in the build, since the development server injects scripts of its own. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY },
      injectTo: 'head-prepend',
    },
  ],
};

/** The loaders of Clang and GLPK also mention Node's modules, behind a test that no browser passes. */
const onLog: Rolldown.InputOptions['onLog'] = (level, log, print) => {
  if (!/@yowasp\/clang\/gen\/bundle\.js|glpk\.js\/dist\/glpk\.js/.test(log.message)) print(level, log);
};

const quiet = { onLog, checks: { pluginTimings: false } };

/**
 * Left alone, the shell is cut into a chunk for each set of lazy parts that share a piece of it, and small files
 * pack badly. The entry stays out: it awaits a study that imports the shell, so the two would wait for each other.
 */
const shell: Rolldown.CodeSplittingGroup = {
  name: 'shell',
  tags: ['$initial'],
  test: (id) => !/(main\.tsx|index\.html|service-worker\.ts)$/.test(id),
};

const page: UserConfig = {
  base: './',
  plugins: [
    react(),
    cataloguePlugin(),
    contentSecurityPolicy,
    manualPlugin('accuracy'),
    noticesPlugin('dist/app'),
    offlinePlugin('dist/app'),
  ],
  worker: { format: 'es', plugins: () => [cataloguePlugin(), noticesPlugin()], rolldownOptions: quiet },
  optimizeDeps: { exclude: ['@yowasp/clang'] },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { ...quiet, output: { codeSplitting: { groups: [shell] } } },
  },
};

const node: UserConfig = {
  publicDir: false,
  plugins: [declarationsPlugin('src/cli/api.ts', 'api.d.ts')],
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      input: {
        cli: 'src/cli/main.ts',
        'compile-thread': 'workers/compile-thread.ts',
        'sweep-thread': 'workers/sweep-thread.ts',
        'helper-thread': 'workers/helper-thread.ts',
        api: 'src/cli/api.ts',
        'profile-examples': 'scripts/profile-examples.ts',
      },
      // One flat folder, so that every module finds the package's root in the same way.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
};

export default defineConfig(({ mode }) => ({ logLevel: 'warn', ...(mode === 'node' ? node : page) }));
