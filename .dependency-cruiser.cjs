/** Proves the layers that docs/architecture.md draws. */
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const anyOf = (names) => `(${names.join('|')})`;

/** Each part imports only those listed before it. */
const LAYERS = {
  'src/core': ['base', 'numerics', 'engine', 'inflows', 'exchange', 'studies'],
  'src/main': ['store', 'jobs', 'api', 'terminal', 'workbench', 'studies', 'backend', 'hosts'],
  'src/renderer': ['ui', 'workbench', 'studies', 'shell'],
};

const layerRules = Object.entries(LAYERS).flatMap(([root, parts]) =>
  parts
    .slice(0, -1)
    .map((part, at) =>
      forbid(
        `${root.slice(4)}-${part}-imports-only-below`,
        { path: `^${root}/${part}/` },
        { path: `^${root}/${anyOf(parts.slice(at + 1))}/` },
      ),
    ),
);

/** A part's public entries are the files that lie directly in its folder. A study has one, `index.ts`. */
const entryRules = [
  ...LAYERS['src/core']
    .slice(0, -1)
    .map((part) =>
      forbid(
        `${part}-is-used-through-its-entries`,
        { pathNot: `^src/core/${part}/` },
        { path: `^src/core/${part}/[^/]+/` },
      ),
    ),
  forbid(
    'a-study-is-used-through-its-entry',
    { pathNot: '^src/core/studies/' },
    { path: '^src/core/studies/[^/]+/', pathNot: '^src/core/studies/[^/]+/index\\.ts$' },
  ),
];

module.exports = {
  forbidden: [
    ...layerRules,
    ...entryRules,
    forbid(
      'a-study-imports-no-other',
      { path: '^src/[^/]+/studies/([^/]+)/' },
      { path: '^src/[^/]+/studies/[^/]+/', pathNot: '^src/[^/]+/studies/$1/' },
    ),
    forbid(
      'studies-are-known-only-from-above',
      { pathNot: '^src/([^/]+/studies/[^/]+|main/backend|main/hosts|renderer/shell)/' },
      { path: '^src/[^/]+/studies/[^/]+/' },
    ),
    forbid('no-cycles', {}, { circular: true }),
    { ...forbid('no-folder-cycles', { path: '^src/' }, { circular: true }), scope: 'folder' },
    forbid('everything-resolves', {}, { couldNotResolve: true }),
    forbid(
      'core-knows-no-host',
      { path: '^src/core' },
      { path: '^src/(main|renderer)|node_modules/(electron|vue|better-sqlite3|workerpool)/' },
    ),
    forbid('node-stays-in-main', { path: '^src/(core|renderer)' }, { dependencyTypes: ['core'] }),
    forbid('main-knows-no-window', { path: '^src/main' }, { path: '^src/renderer' }),
    forbid('renderer-uses-only-the-api', { path: '^src/renderer' }, { path: '^src/main', pathNot: '^src/main/api/' }),
    forbid(
      'renderer-uses-only-api-types',
      { path: '^src/renderer' },
      { path: '^src/main', dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'hosts-and-commands-use-only-the-api',
      { path: '^src/main/(hosts|terminal)/|^src/main/.*commands\\.ts$' },
      { path: '^src/main/(store|jobs)/' },
    ),
    forbid(
      'electron-stays-in-its-host',
      { pathNot: '^src/(main/hosts/electron|preload)' },
      { path: 'node_modules/electron/' },
    ),
    forbid('the-interpreter-is-for-tests', { path: '^src' }, { path: '^src/core/numerics/kernel/interpreter' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
