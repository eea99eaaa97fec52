// npm run bench [-- NAME…]. Each benchmark runs in a process of its own, so that its memory is its own.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';

const BENCHMARKS: Record<string, () => Promise<unknown>> = {
  'start-up': async () => (await import('./start-up.ts')).benchStartUp(),
  workbench: async () => (await import('./workbench.ts')).benchWorkbench(),
  window: async () => (await import('./window.ts')).benchWindow(),
  search: async () => (await import('./search.ts')).benchSearch(),
  engine: async () => (await import('./engine.ts')).benchEngine(),
  fronts: async () => (await import('./fronts.ts')).benchFronts(),
  data: async () => (await import('./data.ts')).benchData(),
  dss: async () => (await import('./dss.ts')).benchDss(),
  formats: async () => (await import('./formats.ts')).benchFormats(),
  record: async () => (await import('./record.ts')).benchRecord(),
  exports: async () => (await import('./exports.ts')).benchExports(),
  forecast: async () => (await import('./forecast.ts')).benchForecast(),
  'forecast-release': async () => (await import('./forecast-release.ts')).benchForecastRelease(),
  fitting: async () => (await import('./fitting.ts')).benchFitting(),
  sizing: async () => (await import('./sizing.ts')).benchSizing(),
  'flood-frequency': async () => (await import('./flood-frequency.ts')).benchFloodFrequency(),
  value: async () => (await import('./value.ts')).benchValue(),
  dispatch: async () => (await import('./dispatch.ts')).benchDispatch(),
  outlook: async () => (await import('./outlook.ts')).benchOutlook(),
  schedule: async () => (await import('./schedule.ts')).benchSchedule(),
  'water-values': async () => (await import('./test-beds.ts')).benchWaterValues(),
  obligations: async () => (await import('./obligations.ts')).benchObligations(),
  'test-beds': async () => (await import('./test-beds.ts')).benchTestBeds(),
  'project-file': async () => (await import('./platform.ts')).benchProjectFile(),
  log: async () => (await import('./log.ts')).benchLog(),
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose among ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exitCode = 2;
} else if (asked.length === 1) {
  console.log(`\n== ${asked[0]}: ${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
  await BENCHMARKS[asked[0]]();
} else {
  for (const name of asked.length > 0 ? asked : Object.keys(BENCHMARKS)) {
    if (spawnSync(process.execPath, [import.meta.filename, name], { stdio: 'inherit' }).status !== 0)
      process.exitCode = 1;
  }
}
