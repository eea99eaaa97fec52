import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { createBackend } from '../../../src/main/backend/backend.ts';

const rounded = (value: number) => Number(value.toPrecision(9));
const total = (values: ArrayLike<number>) =>
  rounded(Array.from(values).reduce((sum, value) => sum + (Number.isNaN(value) ? 0 : value), 0));

/** Figures from each kind of saved result, as the window would find them in a copy of the project. */
export async function observeResults(fixture: string, home: string) {
  const path = join(home, 'results.headrace');
  copyFileSync(fixture, path);
  const { call, close } = createBackend({ home });
  try {
    await call('project.open', { path });
    const searches = await call('search.list');
    const inflow = await call('forecast.savedInflow', { target: 'River' });
    const generation = await call('forecast.savedGeneration', { target: 'Output' });
    const generated = await call('forecast.generate', { target: 'Output' });
    const { study } = (await call('value.get', {}))!;
    const testBed = (await call('dispatch.latestTestBed'))!;
    const settings = (kind: string): Promise<any> => call('study.settings', { kind });
    const { date, starts, lastReleases } = await settings('dispatch.entries');
    return {
      problems: (await call('project.check', { path })).problems.filter(({ warning }) => !warning),
      versions: (await call('versions.list')).map(({ name }) => name),
      scenarios: (await call('scenarios.results')).map(({ scenario, report }) => [
        scenario,
        report?.objectives.map(({ value }) => rounded(value)),
      ]),
      searches: await Promise.all(
        searches.map(async ({ id, evaluations, outdated }) => {
          const { values } = await call('search.get', { id });
          return { id, evaluations, outdated, totals: values.map(total) };
        }),
      ),
      resumed: (await call('search.resume', { id: '1', evaluations: 160 })).evaluations,
      inflow: {
        models: inflow.comparison?.models.map(({ id, medianRmse }) => [id, rounded(medianRmse)]),
        latest: inflow.latest?.days.map(({ value }) => rounded(value)),
        outOfDate: inflow.provenance?.outOfDate !== undefined,
      },
      generation: {
        models: generation.comparison?.models.map(({ id }) => id),
        generated: total(generated.series.members[0]),
        outOfDate: generation.provenance?.outOfDate !== undefined,
      },
      value: { today: rounded(study.ceiling.today), climates: study.climates.map(({ name }) => name) },
      climateModels: (await settings('value.climate-models'))?.models.length,
      sizing: (await settings('sizing.request')).power,
      morning: { date, starts, lastReleases },
      testBed: testBed.cases.map(({ method, stepsDone, summary }) => [method, stepsDone, summary !== undefined]),
    };
  } finally {
    await close();
  }
}
