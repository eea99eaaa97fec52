// Writes tests/fixtures/format-N.headrace for today's format, with the results that it must always give.
// Run it once for each new format. The fixtures of released formats are never written again.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toDay } from '../src/core/base/time/dates.ts';
import type { Series, TimedSeries } from '../src/core/base/series/series.ts';
import { choose, floodSchema } from '../src/core/engine/model.ts';
import { renameInModel } from '../src/core/engine/model/renaming.ts';
import { ruleSchema } from '../src/core/engine/rules/registry.ts';
import { correctSeries } from '../src/core/base/series/correct.ts';
import { fillSeries } from '../src/core/numerics/records/fill.ts';
import { signOrder } from '../src/core/studies/operation/morning/order.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { loadExample } from '../src/main/store/examples.ts';
import { createFile } from '../src/main/store/file.ts';
import { MIGRATIONS } from '../src/main/store/format.ts';
import { FIXTURES, observe } from '../tests/main/store/fixture.ts';
import { scratchFolder } from './main-job.ts';

const { model, series } = loadExample('nechi');
const [training, test] = model.periods;
const periods = [
  { ...training, start: '2002-01-01', end: '2003-12-31' },
  { ...test, start: '2004-01-01', end: '2004-12-31' },
];
const [marked, ...others] = series.map((each) => ({
  ...each,
  members: each.members.map((values) => values.slice(0, toDay('2005-01-01') - each.start)),
}));
const day = toDay('2002-03-01');
const withGap = correctSeries(
  marked,
  [
    { day, value: 7 },
    { day: day + 1, value: null },
  ],
  'Typed',
);
const shortened = [fillSeries(withGap, { method: { kind: 'interpolation' } }, []).series, ...others];
const prices: TimedSeries = {
  name: 'Spot price',
  quantity: 'price',
  step: '1h',
  sampling: 'mean',
  start: Date.parse('2002-03-01T05:00Z'),
  members: [Float64Array.from({ length: 48 }, (_, hour) => 40 + (hour % 24))],
  source: 'Made up for the tests',
  synthetic: false,
};
const peaking = ruleSchema.parse({
  kind: 'release',
  id: 'peaking',
  name: 'Peaking',
  reservoir: 'Porce III',
  limit: 'atLeast',
  flow: { kind: 'timetable', hours: [{ days: ['monday'], from: '07:00', to: '22:00', value: 230 }], otherwise: 0 },
});

const peaks: Series = {
  name: 'Annual peaks',
  quantity: 'flow',
  step: 'month',
  start: toDay('1993-01-01'),
  members: [
    Float64Array.from(
      [410, 630, 380, 900, 550, 470, 720, 1200, 330, 580, 660, 490].flatMap((peak) => Array<number>(12).fill(peak)),
    ),
  ],
  source: 'Made up for the tests',
  synthetic: false,
};
const flood = floodSchema.parse({
  name: 'Design flood',
  start: '2003-05-01',
  scale: 1.5,
  levels: [{ reservoir: 'Porce III', level: 670 }],
  outages: [{ element: 'Porce III plant', count: 1 }],
  hydrographs: [{ inflow: 'Porce III local', hours: [0, 10, 30, 48], flows: [50, 900, 50, 50] }],
});

const home = scratchFolder();
const draft = join(home, 'draft.headrace');
createFile(draft, { model: { ...model, periods }, series: [...shortened, prices, peaks] });
const { call, close } = createBackend({ home });
await call('project.open', { path: draft });
await call('versions.save', { name: 'As published' });
const parameters = model.parameters.map((each) => ({ ...each, value: (each.value + each.max) / 2 }));
const policies = [{ name: 'Published', rules: model.rules, zones: model.zones, parameters: model.parameters }];
const added = { rules: [peaking, ...model.rules], timeZone: 'America/Bogota', price: 55, currency: 'USD' };
await call('model.set', {
  model: { ...model, periods, parameters, policies, floods: [flood], ...added },
  label: 'Edit',
});
await call('search.run', { settings: { evaluations: 60 } });
await call('floods.route', { flood: flood.name, limits: true });
await call('floods.frequency', { request: { series: peaks.name } });
await call('floods.levels', {
  request: { series: peaks.name, reservoir: 'Porce III', shapes: [flood.name], floods: 200 },
});

const morning = await call('morning.plan', { date: '2004-06-01', horizon: 7 });
const { id: entry } = await call('log.save', { morning: signOrder(morning, { plan: 'rules', by: 'Day shift' }) });
const corrections = [{ reservoir: 'Porce III', level: 670 }];
await call('log.amend', { entry, by: 'Supervisor', reason: 'The gauge was misread', corrections });

const edited = structuredClone((await call('model.get')).model);
const renamed = choose(edited.elements, 'Porce III plant', 'element');
renameInModel({ model: edited, series: shortened }, 'elements', renamed, 'Lowest plant');
await call('model.set', { model: edited, label: 'Rename' });

const stem = join(FIXTURES, `format-${MIGRATIONS.length}`);
rmSync(`${stem}.headrace`, { force: true });
await call('project.saveCopy', { path: `${stem}.headrace`, results: true });
await close();
writeFileSync(`${stem}.json`, `${JSON.stringify(await observe(`${stem}.headrace`, home), null, 2)}\n`);
