// Data flows file → model → study → front → picture, and imports point the other way.
const LAYERS = ['search', 'model', 'formats', 'compiler', 'hardware', 'studies', 'lessons'];
const VIEW = '^src/studies/[^/]+/view/';
const TEST = '\\.test\\.tsx?$|/testing/';

module.exports = {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-downwards`,
      severity: 'error',
      from: { path: `^src/${layer}/`, pathNot: VIEW },
      to: { path: `^(src/(${[...LAYERS.slice(index + 1), 'ui', 'cli'].join('|')})|workers)/` },
    })),
    {
      name: 'studies-stand-alone',
      comment: 'What two studies need moves down into hardware/ or search/. Only `chip` composes others.',
      severity: 'error',
      from: { path: '^src/studies/([^/]+)/', pathNot: '^src/studies/chip/' },
      to: { path: '^src/studies/[^/]+/', pathNot: '^src/studies/$1/' },
    },
    {
      name: 'the-shell-knows-no-study',
      severity: 'error',
      from: {
        path: '^(src/(ui|cli|lessons)/|workers/|src/studies/[^/]+$)',
        pathNot: '^src/studies/registry\\.ts$',
      },
      to: { path: '^src/studies/[^/]+/' },
    },
    {
      name: 'only-views-touch-the-page',
      severity: 'error',
      from: { pathNot: `^src/ui/|${VIEW}` },
      to: { path: `node_modules/(react|react-dom|zustand|@codemirror)/|${VIEW}` },
    },
    {
      name: 'only-the-command-line-touches-node',
      severity: 'error',
      from: { pathNot: '^src/cli/|^workers/.*-thread' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'page-and-command-line-stay-apart',
      severity: 'error',
      from: { path: `^src/ui/|${VIEW}` },
      to: { path: '^src/cli/' },
    },
    { name: 'reference-solver-stays-out', severity: 'error', from: {}, to: { path: 'node_modules/highs/' } },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    exclude: { path: TEST },
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default', 'types'] },
  },
};
