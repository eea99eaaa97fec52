import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { renameInModel } from '../../../../src/core/engine/model/renaming.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { idealPlant, river, seriesOf, smallModel, UNIT } from '../../../support/dispatch.ts';
import { loggedMorning } from '../../../support/logged-morning.ts';

/** A metre holds 100 days of 1 m³/s. */
const lake = {
  kind: 'reservoir',
  name: 'Lake',
  table: [
    [100, 0],
    [110, 1000 * UNIT],
  ],
  initialStorage: 500 * UNIT,
};
const record = (variable: string, series: string) => ({ of: { kind: 'variable', element: 'Lake', variable }, series });
const minimum = { kind: 'release', id: 'fish', name: 'Fish', reservoir: 'Lake', limit: 'atLeast', flow: 8 };

/** In April 2020, 12 m³/s come in and 10 leave, but 6 on the 5th and 6th. The 20th and 21st have no outflow on record. */
function april() {
  const outflows = Array.from({ length: 30 }, (_, day) => ([4, 5].includes(day) ? 6 : 10));
  const levels = outflows.reduce((all, flow) => [...all, all.at(-1)! + (12 - flow) / 100], [105]);
  const limits = {
    levelLimits: [
      { name: 'Shore', reservoir: 'Lake', side: 'below', level: 105.63 },
      { name: 'Summer', reservoir: 'Lake', side: 'above', level: 109, from: '07-01', to: '08-31' },
    ],
    flowLimits: [{ name: 'Town', element: 'Bridge', side: 'below', flow: 50 }],
  };
  const elements = [
    river('Lake'),
    { ...lake, to: 'Bridge' },
    idealPlant('Plant', 40, { reservoir: 'Lake' }),
    { kind: 'junction', name: 'Bridge' },
  ];
  const model = smallModel(elements, limits, {
    rules: [minimum],
    observations: [record('level', 'Level'), record('outflow', 'Outflow')],
  });
  const bridged = { first: toDay('2020-04-10'), last: toDay('2020-04-10'), method: 'interpolation' };
  const series = [
    seriesOf('River', 'flow', [Array(30).fill(12)], '2020-04-01'),
    { ...seriesOf('Level', 'level', [levels], '2020-03-31'), filled: [bridged] },
    seriesOf('Outflow', 'flow', [outflows.map((flow, day) => ([19, 20].includes(day) ? NaN : flow))], '2020-04-01'),
  ];
  return { model, series, levels, outflows };
}

const days = (first: number, last = first) =>
  Object.fromEntries(
    Object.entries({ first, last }).map(([key, day]) => [key, `2020-04-${String(day).padStart(2, '0')}`]),
  );

test('the monthly account gives the water, the energy and each limit, and says what was missing or bridged', async () => {
  const { levels, outflows, ...contents } = april();
  const { call } = await testProject(contents);
  // Its order covers the 19th and the 20th.
  await call('log.save', {
    morning: loggedMorning('2020-04-19', { level: levels[18], plan: 'own', reason: '<b>Dredging</b>' }),
  });
  const { account, html } = await call('log.month', { month: '2020-04' });
  const [water] = account.reservoirs;
  expect(water.storageGain).toBeCloseTo((30 * 2 + 2 * 4) * UNIT, 9);
  expect(water.outflow).toEqual({ total: expect.closeTo((27 * 10 + 2 * 6) * UNIT, 9), days: 29 });
  expect(water.ordered).toEqual({ total: expect.closeTo(20 * UNIT, 9), days: 2 });
  expect(water.netInflow).toBeNaN();
  // E = ρ·g·Q·H·t, at each day's mean level.
  const energies = outflows.map((flow, day) =>
    day === 20 ? 0 : (9.81e-6 * 24 * flow * (levels[day] + levels[day + 1])) / 2,
  );
  expect(account.plants).toEqual([
    {
      name: 'Plant',
      energy: {
        total: expect.closeTo(
          energies.reduce((a, b) => a + b),
          2,
        ),
        days: 29,
      },
      daysEstimated: 29,
    },
  ]);
  expect(account.limits).toMatchObject([
    {
      name: 'Shore',
      verdict: 'missed',
      missed: [days(28, 30)],
      worst: expect.closeTo(0.05, 6),
      daysJudged: 30,
      daysEstimated: 1,
    },
    { name: 'Summer', verdict: 'not in force' },
    { name: 'Town', verdict: 'kept on the days judged', notJudged: [days(21)], daysEstimated: 29 },
    { name: 'Fish (Lake)', verdict: 'missed', missed: [days(5, 6)], worst: 2, notJudged: [days(21)], daysEstimated: 1 },
  ]);
  expect(account.gaps).toEqual([
    { reading: 'Level of Lake at the end of the day', how: 'bridged', dates: [days(10)] },
    { reading: 'Outflow of Lake', how: 'missing', dates: [days(21)] },
    { reading: 'Outflow of Lake', how: 'ordered', dates: [days(20)] },
  ]);
  expect(account.daysWithoutEntry).toEqual([days(1, 18), days(20, 30)]);
  expect(account.warnings).toEqual([expect.stringContaining('edited since 1 morning')]);
  expect(html).toContain('Dredging');
  expect(html).not.toContain('<b>');

  await call('log.save', { morning: loggedMorning('2020-04-21', { level: levels[20] }) });
  expect((await call('log.month', { month: '2020-04' })).account.reservoirs[0].netInflow).toBeCloseTo(360 * UNIT, 9);
  await expect(call('log.month', { month: '2020-06' })).rejects.toThrow('Neither the log nor the record');
});

test('with no record, the month is judged by the levels entered and the orders', async () => {
  const { model } = april();
  const { call } = await testProject({
    model: { ...model, observations: [] },
    series: [seriesOf('River', 'flow', [[1]])],
  });
  await call('log.save', { morning: loggedMorning('2020-04-01', { release: 7 }) });
  await call('log.save', { morning: loggedMorning('2020-04-02', { level: 106 }) });
  const { limits, plants } = (await call('log.month', { month: '2020-04' })).account;
  expect(limits).toMatchObject([
    { name: 'Shore', missed: [days(1)], notJudged: [days(2, 30)] },
    { verdict: 'not in force' },
    { name: 'Town', verdict: 'not judged' },
    { name: 'Fish (Lake)', missed: [days(1)], daysJudged: 3, daysEstimated: 3 },
  ]);
  expect(plants[0].energy).toEqual({ total: NaN, days: 0 });
});

test('the log is drawn against the record, through a rename, an amendment and a withdrawal', async () => {
  const { model, series } = april();
  const { call } = await testProject({ model, series });
  const mornings = { '2020-04-01': 11, '2020-04-02': 13, '2020-04-02T12:00': 15, '2020-04-03': 99 };
  for (const [time, release] of Object.entries(mornings))
    await call('log.save', { morning: loggedMorning(time, { release, inflow: 11 }) });
  const signed = { by: 'Supervisor', reason: 'Mistyped' };
  await call('log.amend', { entry: 4, ...signed, withdrawn: true });
  await call('log.amend', { entry: 2, ...signed, corrections: [{ reservoir: 'lake', ordered: 14 }] });
  const renamed = structuredClone(model);
  renameInModel({ model: renamed, series }, 'elements', renamed.elements[1], 'Tarn');
  await call('model.set', { model: { ...renamed, units: 'us' }, label: 'Rename' });

  const { panels, errors } = await call('log.compare', {});
  expect(panels.map(({ name }) => name)).toEqual(['River', 'Tarn level', 'Tarn outflow']);
  const ordered = panels[2].tracks.find(({ name }) => name === 'Ordered')!;
  expect(ordered.values).toEqual([11, 14, 15, 15]);
  expect(ordered.edges.map((edge) => (edge - ordered.edges[0]) / 3_600_000)).toEqual([0, 24, 36, 60, 84]);
  expect(errors.rows).toMatchObject([
    ['River', 2, { value: -1 }, { value: -1 }, '100 %'],
    ['Tarn level', 1, { value: expect.closeTo(0.48, 9) }, {}, undefined],
    ['Tarn outflow', 4, { value: 3.75 }, { value: 5 }, undefined],
  ]);
  expect((await call('log.compare', { leadDays: 1 })).errors.rows[0]).toMatchObject([
    'River',
    2,
    { value: 10 },
    {},
    '0 %',
  ]);
  expect((await call('log.open', { entry: 2 })).morning).toEqual(
    loggedMorning('2020-04-02', { release: 13, inflow: 11 }),
  );
});

test('an amendment needs who and why, and values that can be', async () => {
  const { call } = await testProject(april());
  await call('log.save', { morning: loggedMorning('2020-04-01') });
  const amend = (more: object) => call('log.amend', { entry: 1, by: 'Supervisor', reason: 'Mistyped', ...more });
  await expect(amend({ by: ' ' })).rejects.toThrow('Say who');
  await expect(amend({ reason: '' })).rejects.toThrow('Say why');
  await expect(amend({ entry: 7 })).rejects.toThrow('no entry 7');
  await expect(amend({ corrections: [{ reservoir: 'Pond', level: 105 }] })).rejects.toThrow('Pond');
  await expect(amend({ corrections: [{ reservoir: 'Lake', level: 1050 }] })).rejects.toThrow('outside its table');
  await Promise.all([amend({}), amend({})]);
  expect((await call('log.open', { entry: 1 })).entry.amendments).toHaveLength(1);
});

test('the log gives back the levels and releases of the dispatch that was saved', async () => {
  const { model } = april();
  const path = projectFile({ model, series: [seriesOf('River', 'flow', [Array(900).fill(12)], '2018-01-01')] });
  const morning = ['--date', '2020-04-01', '--level', 'Lake=104.5', '--horizon', '3', '--end-value', 'none'];
  const { releases, plans } = await cliJson('dispatch', path, ...morning, '--save', '--by', 'Operator');
  expect(releases.Lake).not.toBe(plans.rules.releases.Lake);
  expect((await cliJson('log', path)).entries).toMatchObject([
    {
      date: '2020-04-01',
      levels: { Lake: expect.closeTo(104.5, 9) },
      recommended: releases,
      ordered: plans.rules.releases,
    },
  ]);
});

test('a script lists, searches, amends and exports the log', async () => {
  const { call, close, path } = await testProject(april());
  await call('log.save', { morning: loggedMorning('2020-04-02', { plan: 'own', reason: '=1+1 Réparation' }) });
  await call('log.save', { morning: loggedMorning('2020-04-01') });
  const found = async (text: string) => (await call('log.list', { text })).entries.map(({ number }) => number);
  expect(await Promise.all(['', 'REPARATION operator', 'plan:rules', 'abcdef', 'none such'].map(found))).toEqual([
    [2, 1],
    [1],
    [2],
    [2, 1],
    [],
  ]);
  await close();
  await cliJson('amend', path, '--entry', '1', '--reason', 'Gauge', '--by', 'Supervisor', '--level', 'Lake=340 ft');
  const out = join(temporaryFolder(), 'log.csv');
  expect((await cliJson('log', path, '--date', '2020-04-02', '--out', out)).entries).toMatchObject([
    {
      date: '2020-04-02',
      saved: expect.stringMatching(/^\d{4}-.*Z$/),
      levels: { Lake: 105 },
      recommended: { Lake: 11 },
      ordered: { Lake: 10 },
      amendments: [{ by: 'Supervisor', reason: 'Gauge', levels: { Lake: expect.closeTo(103.632, 9) }, ordered: {} }],
    },
  ]);
  expect(readFileSync(out, 'utf8')).toMatch(/1,2020-04-02,Lake,105,10,11,10,Yours,Operator,"?'=1\+1/);
});
