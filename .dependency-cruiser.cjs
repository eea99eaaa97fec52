/** Imports run one way: renderer → API types → main → core. */
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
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
    forbid('hosts-use-only-the-api', { path: '^src/main/(electron|browser|cli)' }, { path: '^src/main/(store|jobs)' }),
    forbid(
      'electron-stays-in-its-host',
      { pathNot: '^src/(main/electron|preload)' },
      { path: 'node_modules/electron/' },
    ),
    forbid('the-interpreter-is-for-tests', { path: '^src' }, { path: '^src/core/kernel/interpreter' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
