import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../../src/core/base/arrays.ts';
import { isTimed, type TimedSeries } from '../../../src/core/base/series/series.ts';
import { createEvaluator } from '../../../src/core/engine/runs/evaluator.ts';
import { floodStudy, frequencyStudy, levelFrequencyStudy } from '../../../src/core/studies/floods/index.ts';
import { createBackend } from '../../../src/main/backend/backend.ts';
import { atOnce } from '../../../src/main/store/steps.ts';
import { readProject } from '../../../src/main/store/verify.ts';

export const FIXTURES = join(import.meta.dirname, '../../fixtures');

const rounded = (value: number) => Number(value.toPrecision(9));
const timing = ({ name, step, sampling, start }: TimedSeries) => ({ name, step, sampling, start });

/** The first row of each table that the saved flood studies show. */
async function floodResults(call: ReturnType<typeof createBackend>['call']) {
  const found = [];
  for (const { kind } of [floodStudy, frequencyStudy, levelFrequencyStudy])
    for (const { title, tables = [] } of await call('study.sections', { kind }))
      found.push({ title, rows: tables.map(({ rows }) => rows[0]) });
  return JSON.parse(JSON.stringify(found, (_, value) => (typeof value === 'number' ? rounded(value) : value)));
}

/** Each entry with its amendments, and the order of its sheet. Nothing where the log is empty. */
async function loggedMornings(call: ReturnType<typeof createBackend>['call']) {
  const found = [];
  for (const { number, date, reservoirs, amendments } of (await call('log.list', {})).entries) {
    const { order } = (await call('log.open', { entry: number })).morning;
    const outflows = order.dams.map(({ settings }) => settings[0].outflow);
    found.push({ date, reservoirs, outflows, amendments: amendments.map(({ saved, ...amendment }) => amendment) });
  }
  return found.length > 0 ? found : undefined;
}

/** What a user would find in a project, and what running it gives. A copy is opened, since it may be migrated. */
export async function observe(fixture: string, home: string) {
  const path = join(home, 'observed.headrace');
  copyFileSync(fixture, path);
  const { call, close } = createBackend({ home });
  try {
    await call('project.open', { path });
    const { model, series } = atOnce(readProject(path));
    const evaluator = createEvaluator(model, series, { noise: false });
    const scores = evaluator.evaluate([model.parameters.map(({ value }) => value)])[0];
    const [{ id }] = await call('search.list');
    const [{ name }] = await call('versions.list');
    return {
      problems: (await call('project.check', { path })).problems.filter(({ warning }) => !warning),
      objectives: Object.fromEntries(evaluator.objectives.map(({ id }, index) => [id, rounded(scores[index])])),
      seriesTotals: Object.fromEntries(series.map(({ name, members }) => [name, rounded(sum(members[0]))])),
      corrections: series[0].corrected,
      timed: series.find(isTimed) && timing(series.find(isTimed)!),
      timeZone: model.timeZone,
      price: model.price && { price: model.price, currency: model.currency },
      timetable: model.rules.map((rule: any) => rule.flow).find((flow) => flow?.kind === 'timetable'),
      renamed: model.elements.flatMap(({ name, uid }) => (uid ? { name, uid } : [])).at(0),
      floods: model.floods?.map(({ uid, ...flood }) => flood),
      floodResults: model.floods && (await floodResults(call)),
      log: await loggedMornings(call),
      policies: model.policies.map((policy) => policy.name),
      version: { name, differences: (await call('versions.compare', { from: name })).length },
      search: { totals: (await call('search.get', { id })).values.map((column) => rounded(sum(column))) },
    };
  } finally {
    await close();
  }
}
