/** The suite that every study must pass. A new study needs a row in RUNS, and one in EDITS for each part that it reads. */
import Database from 'better-sqlite3';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../../src/core/base/arrays.ts';
import { isoDate, toDay } from '../../../src/core/base/time/dates.ts';
import { setField } from '../../../src/core/engine/model/editing.ts';
import { catchmentSchema } from '../../../src/core/engine/schema/catchments.ts';
import { policyOperation } from '../../../src/core/engine/search/front.ts';
import { describeChanges } from '../../../src/core/studies/provenance.ts';
import { ruleTables } from '../../../src/core/studies/scenarios/tables.ts';
import { SETTINGS, STUDIES } from '../../../src/main/backend/studies.ts';
import { CURRENT, readState, writeState } from '../../../src/main/store/states.ts';
import { temporaryFolder, testBackend } from '../../support/backend.ts';
import { FIXTURES } from '../store/fixture.ts';

const workers = 1;
const SHORT_TEST = { from: '2006-01-01', to: '2006-01-10', methods: [], members: 3 };

/** By kind: what the result is of, and the request that makes it. */
const RUNS = {
  'scenario.report': [['Late years'], 'scenarios.run', { scenarios: ['Late years'], workers }],
  'search.front': [['3'], 'search.run', { settings: { evaluations: 20, testPeriod: null }, workers }],
  'search.stress': [[undefined, 'early', undefined], 'search.stress', { years: 4, policies: ['Cautious'], workers }],
  'forecast.inflow': [
    ['River'],
    'forecast.compare',
    { target: 'River', drivers: ['Rain'], models: ['ar'], days: 0, workers },
  ],
  'forecast.outlook': [['River'], 'forecast.train', { target: 'River', model: 'ar', days: 2, workers }],
  'forecast.generation': [
    ['Output'],
    'forecast.compareGeneration',
    { target: 'Output', drivers: ['Rain', 'Air'], models: ['linear'], workers },
  ],
  'forecast.generation-model': [['Output'], 'forecast.generate', { target: 'Output' }],
  'value.study': [['Lake'], 'value.run', { settings: { evaluations: 20, seeds: 1 }, steps: ['ceiling'], workers }],
  'dispatch.value-curves': [[], 'dispatch.waterValues', { date: '2006-03-01', workers }],
  'dispatch.today': [[], 'dispatch.today', { date: '2006-03-01', members: 3, workers }],
  'dispatch.schedule': [[], 'dispatch.schedule', { from: '2006-03-01', hours: 4, endValue: 'flat' }],
  'dispatch.test-bed': [[], 'dispatch.testBed', { ...SHORT_TEST, workers }],
  'dispatch.calibration': [['River'], 'dispatch.calibrate', { evaluations: 10 }],
  'dispatch.verification': [['River'], 'dispatch.verify', { days: 5, every: 60 }],
  'floods.routing': [['Flash', undefined], 'floods.route', { flood: 'Flash', limits: true }],
  'fitting.comparison': [[undefined, 'early'], 'fitting.compare', {}],
  'fitting.fit': [[], 'fitting.fit', { settings: { effort: 0.01 }, readFrom: ['River'], workers }],
  'floods.frequency': [['River peaks'], 'floods.frequency', { request: { series: 'River peaks' } }],
  'floods.levels': [
    ['Lake', undefined],
    'floods.levels',
    { request: { series: 'River peaks', policies: ['Cautious'], shapes: ['Spring'], floods: 200 }, workers },
  ],
} as const;

const PEAKS = `Date,River peaks (m3/s)\n${[41, 63, 38, 90, 55, 47, 72, 120, 33, 58].map((flow, at) => `${1997 + at}-04-${10 + at},${flow}`).join('\n')}`;
const OPERATED = `Date,Stored (hm3),Released (m3/s)\n${range(400)
  .map((at) => `${isoDate(toDay('2003-01-01') + at)},${30 + 5 * Math.sin(at / 58)},${10 + (at % 9)}`)
  .join('\n')}`;
const FLOODS = ['floods.frequency', 'floods.levels'];
const COMPARISON = 'fitting.comparison';
const RUNNERS = ['scenario.report', 'search.front', 'search.stress'];
const OPERATION = ['dispatch.today', 'dispatch.value-curves', 'dispatch.schedule', 'dispatch.test-bed'];
const SIMULATORS = [...RUNNERS, 'value.study', ...OPERATION, 'floods.levels', 'floods.routing', COMPARISON];
const READ_ANY_SERIES = [...OPERATION, 'dispatch.verification'];
const GENERATION = ['forecast.generation', 'forecast.generation-model'];
const all = (kinds: string[], part: string) => Object.fromEntries(kinds.map((kind) => [kind, [part]]));

/** Each edit, and the parts that it changes, by study. Every study that is not listed must stay current. */
const EDITS: [string, ((model: any) => unknown) | { series: string }, Record<string, string[]>][] = [
  [
    'a note and a position',
    (model) => Object.assign(model.elements[1], { note: 'Surveyed', position: { x: 1, y: 2 } }),
    {},
  ],
  ['the units and the title', (model) => Object.assign(model, { units: 'us', name: 'Other' }), {}],
  ['another scenario', (model) => (model.scenarios[1].changes[0].value = 30), {}],
  ['a set of inflows that nothing applies', (model) => (model.inflowSets[1].factors[0] = 2), {}],
  ['the plant', (model) => (model.elements[2].capacity = 19), all(SIMULATORS, 'system')],
  ['a rule', (model) => (model.rules[0].flow = 3), all(SIMULATORS, 'rules')],
  [
    'a tuned value',
    (model) => (model.parameters[0].value = 15),
    all(
      SIMULATORS.filter((kind) => kind !== 'search.front'),
      'rules',
    ),
  ],
  ['an objective', (model) => (model.objectives[0].share = 0.1), all(RUNNERS, 'objectives')],
  [
    'the first period',
    (model) => (model.periods[0].end = '2004-11-30'),
    all(['search.front', 'search.stress', 'value.study', COMPARISON], 'period'),
  ],
  ['the second period', (model) => (model.periods[1].end = '2006-11-30'), all(['scenario.report'], 'period')],
  [
    'the time step',
    (model) => (model.step.count = 4),
    { ...all([...RUNNERS, 'value.study', COMPARISON], 'period'), ...all(OPERATION, 'time step') },
  ],
  [
    'the time zone',
    (model) => (model.timeZone = 'Europe/Oslo'),
    {
      ...all([...RUNNERS, 'value.study', COMPARISON], 'period'),
      ...all(OPERATION, 'time step'),
      ...all(['dispatch.calibration', 'dispatch.verification'], 'series'),
      ...all(FLOODS, 'water year'),
      'floods.routing': ['flood'],
    },
  ],
  [
    'a saved policy',
    (model) => (model.policies[0].parameters[0].value = 9),
    all(['search.stress', 'floods.levels'], 'saved policies'),
  ],
  ['a saved flood', (model) => (model.floods[0].hydrographs[0].flows[1] = 70), all(['floods.levels'], 'floods')],
  ['the flood that was routed', (model) => (model.floods[1].scale = 2), { 'floods.routing': ['flood'] }],
  [
    'a starting storage',
    (model) => (model.periods[0].storages = [{ reservoir: 'Lake', storage: 31 }]),
    {
      ...all(['search.front', 'search.stress', 'value.study', COMPARISON], 'period'),
      'floods.routing': ['starting storages'],
    },
  ],
  [
    'what a record is of',
    (model) => (model.observations[0].of.variable = 'release'),
    { [COMPARISON]: ['records of operation'], 'scenario.report': ['objectives'] },
  ],
  ['the peaks', { series: 'River peaks' }, all([...FLOODS, ...READ_ANY_SERIES], 'series')],
  ['the project’s price', (model) => (model.price = 80), all(OPERATION, 'price')],
  ['the price of exports', (model) => (model.dispatch.exportPrice = 45), all(OPERATION, 'price')],
  ['the price of imports', (model) => (model.dispatch.importPrice = 70), all(OPERATION, 'settings of operation')],
  [
    'the catchment’s area',
    (model) => (model.dispatch.catchments[0].area = 900),
    {
      ...all(OPERATION, 'settings of operation'),
      'dispatch.calibration': ['catchment'],
      'dispatch.verification': ['sources of forecasts'],
    },
  ],
  [
    'the catchment’s parameters',
    (model) => (model.dispatch.catchments[0].soilCapacity = 300),
    { ...all(OPERATION, 'settings of operation'), 'dispatch.verification': ['sources of forecasts'] },
  ],
  [
    'the flow',
    { series: 'River' },
    all(
      Object.keys(RUNS).filter((kind) => !GENERATION.includes(kind) && kind !== 'floods.frequency'),
      'series',
    ),
  ],
  ['the temperature', { series: 'Air' }, all([...GENERATION, ...READ_ANY_SERIES, 'dispatch.calibration'], 'series')],
  ['the output', { series: 'Output' }, all([...GENERATION, ...READ_ANY_SERIES], 'series')],
];

async function openFixture(forReading = false) {
  const path = join(temporaryFolder(), 'Studies.headrace');
  copyFileSync(join(FIXTURES, 'format-1-results.headrace'), path);
  const backend = testBackend();
  await backend.call('project.open', { path, forReading });
  const call = backend.callUnchecked as (name: string, input?: unknown) => Promise<any>;
  async function edit(change: (model: any) => unknown) {
    const model = structuredClone((await call('model.get')).model);
    change(model);
    await call('model.set', { model, label: 'Edit' });
  }
  async function reopen() {
    await call('project.close');
    await call('project.open', { path });
  }
  return { path, call, edit, reopen };
}

test('the suite covers every study, and every part that it reads', () => {
  expect(Object.keys(RUNS).sort()).toEqual(STUDIES.map(({ kind }) => kind).sort());
  for (const { kind, reads } of STUDIES) {
    const edited = new Set(EDITS.flatMap(([, , changed]) => changed[kind] ?? []));
    // No edit of a project changes the method, and the forecast value's own tests change its settings.
    // A search reads a flood only where it is held to one, which has a test of its own.
    const parts = Object.keys(reads).filter(
      (part) => !['method', 'settings'].includes(part) && !(kind === 'search.front' && part === 'flood'),
    );
    expect([...edited].sort(), kind).toEqual(parts.sort());
  }
});

test('every result is saved, says what made it, and is out of date for what it reads and nothing else', async () => {
  const { call, edit, reopen } = await openFixture();
  const catchment = catchmentSchema.parse({ flow: 'River', area: 1000, precipitation: 'Rain', temperature: 'Air' });
  await edit((model) => model.dispatch.catchments.push(catchment));
  await call('data.import', { file: { name: 'peaks.csv', bytes: new TextEncoder().encode(PEAKS) } });
  await edit((model) => {
    const hydrographs = [{ inflow: model.elements[0].name, hours: [0, 12, 36], flows: [5, 60, 5] }];
    model.floods = [{ name: 'Spring', start: '2004-04-10', hydrographs, levels: [], outages: [] }];
    model.observations = [{ of: { kind: 'variable', element: 'Lake', variable: 'outflow' }, series: 'River' }];
    model.elements.push({ kind: 'inflow', name: 'Brook', to: 'Lake', flow: 0 });
    model.floods.push({ ...model.floods[0], name: 'Flash', hydrographs: [{ ...hydrographs[0], inflow: 'Brook' }] });
  });
  await call('data.import', { file: { name: 'operation.csv', bytes: new TextEncoder().encode(OPERATED) } });
  const columns = { inflow: ['River'], storage: ['Stored'], release: ['Released'] };
  const { record } = await call('fitting.readRecord', { columns, storageAt: 'end' });
  for (const [, name, input] of Object.values(RUNS))
    await call(name, name === 'fitting.fit' ? { ...input, record } : input);
  const findAll = async () =>
    Object.fromEntries(
      await Promise.all(
        Object.entries(RUNS).map(async ([kind, [of]]) => [kind, await call('study.result', { kind, of })]),
      ),
    );
  const changedParts = async () =>
    Object.fromEntries(
      Object.entries<any>(await findAll()).flatMap(([kind, { provenance }]) => {
        expect(provenance.outOfDate !== undefined, kind).toBe(provenance.changed.length > 0);
        for (const part of provenance.changed) expect(provenance.outOfDate).toContain(`the ${part}`);
        return provenance.changed.length > 0 ? [[kind, provenance.changed]] : [];
      }),
    );

  const before = await findAll();
  await reopen();
  expect(await findAll()).toEqual(before);
  expect(await changedParts()).toEqual({});
  for (const [kind, { provenance }] of Object.entries<any>(before)) {
    const { system, rules, period, step, series } = provenance.madeFrom;
    if (['floods.levels', 'floods.routing', 'dispatch.schedule'].includes(kind)) expect(step).toMatch(/hour|minutes/);
    else expect(step, kind).toBe(SIMULATORS.includes(kind) ? '5 days' : '1 day');
    expect(series, kind).toContain(GENERATION.includes(kind) ? 'Output' : 'River');
    expect(period, kind).toMatch(/200\d-\d\d-\d\d/);
    expect([system, rules].map(Boolean), kind).toEqual(Array(2).fill(SIMULATORS.includes(kind)));
  }
  expect(before['scenario.report'].provenance.madeFrom).toEqual({
    system: 'that of the scenario “Late years”',
    rules: 'the project’s own',
    period: 'late, 2005-01-01 to 2006-12-31',
    step: '5 days',
    series: 'River',
  });

  for (const [what, change, expected] of EDITS) {
    if (typeof change === 'function') await edit(change);
    else
      await call('data.correct', {
        name: change.series,
        values: [{ day: toDay('2003-05-05'), value: 3.21 }],
        reason: 'Typed',
      });
    expect(await changedParts(), what).toEqual(expected);
    await call('project.undo');
  }
  expect(await changedParts()).toEqual({});

  await edit((model) => (model.elements[2].capacity = 19));
  const sections = await call('study.sections', {});
  const { html } = await call('data.report', { scenarios: [] });
  for (const { kind } of STUDIES.filter(({ tables }) => tables)) {
    const { title, tables, paragraphs, notices, outOfDate } = sections.findLast((each: any) => each.kind === kind);
    expect(tables[0].rows.length, kind).toBeGreaterThan(0);
    expect(paragraphs[0], kind).toMatch(/^Made from/);
    expect(notices.includes(outOfDate), kind).toBe(SIMULATORS.includes(kind));
    if (kind !== 'scenario.report')
      for (const text of [title, paragraphs[0], outOfDate ?? '']) expect(html).toContain(text);
  }
}, 120_000);

test('every study’s settings are remembered', async () => {
  const { call, reopen } = await openFixture();
  const given = {
    'search.settings': { evaluations: 123, algorithm: 'nsga2' },
    'search.stress-settings': { years: 40, leftOut: ['Cautious'] },
    'forecast.inflow-settings': { target: 'River', models: ['ar'] },
    'forecast.generation-settings': { target: 'Output', models: ['linear'] },
    'value.climate-models': {
      ...(await call('study.settings', { kind: 'value.climate-models' })),
      treatment: { misses: 5 },
    },
    'dispatch.entries': { method: 'median-scenario' },
    'dispatch.schedule-settings': { hours: 24, price: 'River' },
    'dispatch.plan-settings': { by: 'Desk' },
    'dispatch.practice': { session: { exercise: { flood: { kind: 'synthetic' }, seed: 3 } } },
    'dispatch.test-settings': SHORT_TEST,
    'dispatch.calibration-settings': { measure: 'nse' },
    'dispatch.verification-settings': { every: 30 },
    'sizing.request': { ...(await call('study.settings', { kind: 'sizing.request' })), power: 12 },
    'floods.frequency-settings': { series: 'River', days: [5] },
    'floods.level-settings': { policies: ['Cautious'], floods: 500 },
    'fitting.comparison-settings': { replay: ['Lake'], tolerance: 0.2 },
    'sizing.alternatives': { hidden: ['Late years'] },
  };
  expect(Object.keys(given).sort()).toEqual(SETTINGS.map(({ kind }) => kind).sort());
  for (const [kind, settings] of Object.entries(given)) await call('study.remember', { kind, settings });
  await reopen();
  for (const [kind, settings] of Object.entries(given))
    expect(await call('study.settings', { kind }), kind).toMatchObject(settings);
  await expect(call('study.remember', { kind: 'search.settings', settings: { evaluations: -1 } })).rejects.toThrow(
    /^Evaluations: /,
  );
});

test.each([false, true])('results of format 1 hold as they did, for reading: %s', async (forReading) => {
  const { path, call } = await openFixture(forReading);
  const sections = await call('study.sections', {});
  const stale = sections.filter(({ outOfDate }: any) => outOfDate).map(({ kind }: any) => kind);
  expect(sections).toHaveLength(8);
  expect(stale).toEqual(['scenario.report', 'scenario.report', 'dispatch.test-bed']);
  expect((await call('value.get', {})).outOfDate).toEqual([]);
  if (forReading)
    expect(readFileSync(path).equals(readFileSync(join(FIXTURES, 'format-1-results.headrace')))).toBe(true);
});

test('a result of format 1 that was out of date stays so', async () => {
  const path = join(temporaryFolder(), 'Edited.headrace');
  copyFileSync(join(FIXTURES, 'format-1-results.headrace'), path);
  const database = new Database(path);
  const state = readState({ path, database }, CURRENT, []);
  const [flow, ...others] = state.series;
  const wetter = { ...flow, members: [flow.members[0].map((value) => value + 1)] };
  writeState(database, CURRENT, '', { ...state, series: [wetter, ...others] });
  database.close();
  const { call } = testBackend();
  await call('project.open', { path });
  const current = (await call('study.sections', {})).filter(({ outOfDate }) => !outOfDate);
  expect(current.map(({ kind }) => kind)).toEqual(['forecast.generation']);
});

test('a stress test belongs to its scenario, and says so when that is gone', async () => {
  const { call, edit } = await openFixture();
  const { provenance } = await call('search.stress', { scenario: 'Bigger plant', years: 4, workers });
  expect(provenance.madeFrom.system).toContain('Bigger plant');
  const find = (scenario?: string) =>
    call('study.result', { kind: 'search.stress', of: [scenario, 'early', undefined] });
  expect(await find()).toBeUndefined();
  await edit((model) => model.scenarios.pop());
  expect((await find('Bigger plant')).provenance.outOfDate).toContain('no scenario “Bigger plant”');
});

test('adopting a black box does not outdate its own search', async () => {
  const { call, edit } = await openFixture();
  const front = await call('search.run', { settings: { evaluations: 20, blackBox: {} }, workers });
  await call('search.adopt', { operation: policyOperation(front, 0) });
  const changed = async () => (await call('search.get', { id: front.id })).provenance.changed;
  expect(await changed()).toEqual([]);
  await edit((model) => (model.rules[0].flow = 3));
  expect(await changed()).toEqual(['rules']);
});

test('a saved forecast value is shown at the project’s price of today, wherever it is shown', async () => {
  const { call, edit } = await openFixture();
  for (const [price, words] of [
    [80, '0.0501 million at 80 a MWh'],
    [{ kind: 'monthly', values: Array(12).fill(40) }, '0.025 million at 40 a MWh'],
  ]) {
    await edit((model) => (model.price = price));
    const [section] = await call('study.sections', { kind: 'value.study' });
    expect(section.outOfDate).toBeUndefined();
    expect(section.paragraphs.join(' ')).toContain(`0.626 GWh a year, or ${words}`);
    expect(words).toContain(`at ${Math.round((await call('value.get', {})).study.ceiling.price)} a MWh`);
  }
  await edit((model) => (model.currency = 'USD'));
  const [section] = await call('study.sections', { kind: 'value.study' });
  expect(section.paragraphs.join(' ')).toContain('0.025 million USD at 40 USD a MWh');
});

test('a rule that is renamed between two runs keeps one row in the tables of violations', async () => {
  const { call, edit } = await openFixture();
  await call('scenarios.run', { scenarios: ['Late years'], workers });
  await edit((model) => setField(model, ['rules', 0, 'name'], 'Salmon', []));
  await call('scenarios.run', { scenarios: ['Bigger plant'], workers });
  const find = (name: string) => call('study.result', { kind: 'scenario.report', of: [name] });
  const reports = [(await find('Late years')).result.report, (await find('Bigger plant')).result.report];
  const { rows } = ruleTables(reports).at(-1)!;
  expect(rows.map(([, rule]) => rule)).toEqual(['Salmon', 'Summer', 'Base']);
  expect(rows[0].slice(2)).toEqual([0, 0]);
});

test('the verb of a notice agrees with what has changed', () => {
  expect(describeChanges(['settings of operation'])).toContain('the settings of operation have changed');
  expect(describeChanges(['time step'])).toContain('the time step has changed');
});
