import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { nse, completePairs } from '../../../../src/core/numerics/learning/scores.ts';
import { emptyModel, modelSchema } from '../../../../src/core/engine/model/model.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { lastDay, type Series } from '../../../../src/core/base/series/series.ts';
import { createBackend } from '../../../../src/main/backend/backend.ts';
import { handler, noInput } from '../../../../src/main/api/handler.ts';
import type { Project } from '../../../../src/main/store/project.ts';
import { changed, madeUpRiver, START } from '../../../core/inflows/learned/rivers.ts';
import { projectFile } from '../../../support/backend.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { workerScript } from '../../../support/built.ts';

const river = madeUpRiver(6);
const [flow, rain] = river;
const quick = { target: 'flow', models: ['persistence', 'ridge', 'arx-known-rain'], days: 3, workers: 1 };

// Starting workers takes longer than most of these tests, so they share one backend.
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'headrace-')));
const backend = createBackend({
  workerScript,
  home: folder,
  projects: folder,
  handlers: { project: handler(noInput, (_, { project }) => project) },
});
const { call } = backend;
afterAll(async () => {
  await backend.close();
  rmSync(folder, { recursive: true, force: true });
});
afterEach(() => call('project.close'));

/** Gives the open project itself, to read and change its series. */
async function openProject({ series, example }: { series?: Series[]; example?: string }) {
  const { path } = await (series
    ? call('project.open', { path: projectFile({ model: emptyModel('Test'), series }) })
    : call('project.create', { example }));
  return { path, project: (await backend.callUnchecked('project', undefined)) as Project };
}

async function comparedProject(series = river, options = {}) {
  const { path, project } = await openProject({ series });
  const result = await call('forecast.compare', { ...quick, ...options });
  const saveSeries = async (lead: number) => {
    const { name } = await call('forecast.saveSeries', { target: 'Flow', lead });
    return project.series.find((other) => other.name === name)!;
  };
  return { path, project, ...result, saveSeries };
}

describe('an inflow forecast', () => {
  it('widens its band with the lead, and is the same after reopening', async () => {
    const { path, comparison, latest } = await comparedProject();
    expect(latest).toMatchObject({ model: 'ridge', issued: lastDay(flow) });
    expect(latest!.days.map(({ day }) => day - lastDay(flow))).toEqual([1, 2, 3]);
    expect(latest!.days[0].medianRmse).toBe(comparison.models[0].medianRmse);
    const widths = latest!.days.map(({ lower, upper }) => upper - lower);
    expect(widths[2]).toBeGreaterThan(2 * widths[0]);
    await call('project.close');
    await call('project.open', { path });
    expect(await call('forecast.savedInflow', { target: 'Flow' })).toMatchObject({
      comparison,
      latest,
      provenance: { changed: [] },
    });
  });

  it('is the same on one worker and on two', async () => {
    const run = (workers: number) =>
      call('forecast.compare', { ...quick, series: river, models: ['boosting'], folds: 2, days: 0, workers });
    expect(await run(2)).toEqual(await run(1));
  });

  it('becomes a series of held-out forecasts, with no gap', async () => {
    const { comparison, latest, saveSeries } = await comparedProject();
    const series = await saveSeries(1);
    const { forecasts } = comparison.hindcasts.find(({ id }) => id === 'ridge')!;
    expect(series.members[0].slice(45, -1)).toEqual(forecasts.slice(45));
    expect(series.members[0].at(-1)).toBe(latest!.days[0].value);
    expect(series.members[0].every(Number.isFinite)).toBe(true);
    expect(series.filled).toEqual([
      { first: START, last: START + 44, method: expect.stringContaining('seasonal mean') },
    ]);
  });

  it('holds on each day only what was known that morning, whatever the lead', async () => {
    const storm = dayOf(2003, 6, 15);
    const stormy = river.map((series) => changed(series, (value, day) => (day === storm ? value + 80 : value)));
    const savedFrom = async (series: Series[]) => {
      const { saveSeries } = await comparedProject(series);
      return [(await saveSeries(1)).members[0], (await saveSeries(3)).members[0]];
    };
    const [calm, wet] = [await savedFrom(river), await savedFrom(stormy)];
    for (const [index, before] of calm.entries()) {
      const after = wet[index];
      expect(after.slice(storm - START - 100, storm - START + 1)).toEqual(
        before.slice(storm - START - 100, storm - START + 1),
      );
      expect(after[storm - START + 1]).toBeGreaterThan(before[storm - START + 1] + 20);
    }
  });

  it('marks a model that knows the weather, and keeps it from the rules', async () => {
    const { saveSeries, project } = await comparedProject();
    project.edit({
      label: 'Add a rain forecast',
      series: [flow, { ...rain, members: [Float64Array.of(...rain.members[0], 0, 0)] }, river[2]],
    });
    await call('forecast.compare', { ...quick, days: 0 });
    const latest = await call('forecast.train', { target: 'Flow', model: 'arx-known-rain', days: 3 });
    expect(latest).toMatchObject({ usesFutureInputs: true, issued: lastDay(flow) });
    expect(latest.days.map(({ value }) => Number.isFinite(value))).toEqual([true, true, false]);
    await expect(saveSeries(1)).rejects.toThrow('would see weather that was yet to come');
  });

  it('follows a growing record with its saved model, and so does its series', async () => {
    const { project, comparison, saveSeries } = await comparedProject();
    const before = await saveSeries(1);
    const saved = () => call('forecast.savedInflow', { target: 'Flow' });
    expect((await saved()).series).toEqual([{ name: before.name, lead: 1, state: 'current' }]);
    const longer = madeUpRiver(7);
    project.edit({ label: 'Import', series: [...longer, before] });
    const { latest, ...rest } = await saved();
    expect(latest).toMatchObject({ issued: dayOf(2007, 12, 31), warnings: [] });
    expect(rest).toMatchObject({
      provenance: { changed: ['series'] },
      hasOnlyGrown: true,
      series: [{ state: 'behind' }],
    });
    const after = await saveSeries(1);
    const [values, old] = [after.members[0], before.members[0].length];
    expect([values.slice(0, old), after.filled]).toEqual([before.members[0], before.filled]);
    expect([lastDay(after), values.at(-1)]).toEqual([dayOf(2008, 1, 1), latest!.days[0].value]);
    expect(nse(completePairs(longer[0].members[0].slice(old), values.slice(old)))).toBeCloseTo(
      comparison.models[0].nse,
      1,
    );

    const corrected = changed(longer[0], (value, day) => (day === START + 9 ? 2 * value : value));
    project.edit({ label: 'Correct', series: [corrected, ...longer.slice(1), after] });
    expect(await saved()).toMatchObject({
      provenance: { changed: ['series'] },
      hasOnlyGrown: false,
      series: [{ state: 'stale' }],
    });
    await expect(saveSeries(1)).rejects.toThrow('has changed since');
    project.edit({ label: 'Delete', series: [flow] });
    expect((await call('forecast.savedInflow', { target: 'Flow' })).problem).toContain('No series is named “Rain”');
  });

  it('keeps a flood in its series while the rain gauge is silent', async () => {
    const peak = START + 400 + flow.members[0].slice(400, 700).indexOf(Math.max(...flow.members[0].slice(400, 700)));
    const { saveSeries } = await comparedProject([flow, changed(rain, (value, day) => (day === peak ? NaN : value))]);
    const { members, filled } = await saveSeries(1);
    expect(filled!.at(-1)).toMatchObject({ first: peak + 1, last: peak + 4 });
    expect(members[0][peak + 1 - START] / flow.members[0][peak - START]).toBeGreaterThan(0.8);
  });

  it('has no gap in its series where a whole year is missing', async () => {
    const broken = changed(flow, (value, day) => (day >= dayOf(2002, 11, 1) && day < dayOf(2004, 2, 1) ? NaN : value));
    const { saveSeries } = await comparedProject([broken, rain]);
    expect((await saveSeries(3)).members[0].every(Number.isFinite)).toBe(true);
  });

  it('is not shown for another series whose name differs only in brackets', async () => {
    const named = ['Flow (upper)', 'Flow (lower)'].map((name) => ({ ...flow, name }));
    await comparedProject(named, { target: 'Flow (upper)', models: ['persistence'], days: 0 });
    const isSaved = async (target: string) => (await call('forecast.savedInflow', { target })).comparison !== undefined;
    expect([await isSaved('Flow (upper)'), await isSaved('Flow (lower)')]).toEqual([true, false]);
  });

  it('neither learns from nor scores values that were filled in', async () => {
    const filled = [{ first: START + 500, last: START + 509, method: 'Interpolated' }];
    const { comparison } = await comparedProject([{ ...flow, filled }], { models: ['persistence'], days: 0 });
    expect(comparison.models[0].days).toBe(flow.members[0].length - 1 - 11);
  });

  it('never overwrites a record', async () => {
    const { project } = await comparedProject();
    await expect(call('forecast.saveSeries', { target: 'Flow', lead: 1, name: 'rain' })).rejects.toThrow(
      'already has a series named “Rain”',
    );
    expect(project.series).toEqual(river);
  });

  it('keeps the finished models when cancelled', async () => {
    await openProject({ series: river });
    const controller = new AbortController();
    const onProgress = ({ partial }) => partial?.length === 1 && controller.abort();
    const { comparison, latest } = await call(
      'forecast.compare',
      { target: 'Flow', models: ['ar', 'forest'] },
      { signal: controller.signal, onProgress },
    );
    expect([comparison.models.map(({ id }) => id), latest]).toEqual([['ar'], undefined]);
    expect(comparison.warnings).toEqual(['Stopped after 1 of 2 models.']);
  });

  it('keeps a whole comparison when the same one is begun again and cancelled', async () => {
    const { comparison } = await comparedProject(river, { days: 0 });
    const controller = new AbortController();
    const onProgress = ({ partial }) => partial?.length === 1 && controller.abort();
    const again = await call('forecast.compare', quick, { signal: controller.signal, onProgress });
    expect(again.comparison.models).toHaveLength(1);
    expect((await call('forecast.savedInflow', { target: 'Flow' })).comparison).toMatchObject(comparison);
  });
});

it("lets a rule of the example release each morning's forecast", async () => {
  const { project } = await openProject({ example: 'chatelot' });
  const { comparison } = await call('forecast.compare', {
    target: 'Flow',
    models: ['persistence', 'ar', 'arx'],
    folds: 3,
    days: 1,
  });
  expect(comparison.models.map(({ id }) => id)).toEqual(['arx', 'ar', 'persistence']);
  const { name } = await call('forecast.saveSeries', { target: 'Flow', lead: 1 });
  const reservoir = project.model.elements.find(({ kind }) => kind === 'reservoir')!.name;
  const rule = {
    kind: 'release',
    id: 'follow',
    name: 'Follow',
    reservoir,
    limit: 'exactly',
    flow: { kind: 'series', name },
  };
  const model = modelSchema.parse({ ...project.model, rules: [rule] });
  const { timeline, runs } = simulate(model, project.series, [variableOf(reservoir, 'release')], {});
  const expected = comparison.hindcasts.find(({ id }) => id === 'arx')!.forecasts;
  const followed = runs[0].found[0].filter(
    (release, day) => Math.abs(release - expected[timeline.first + day - comparison.start]) < 1e-9,
  );
  // In floods the outlets bind instead.
  expect(followed.length).toBeGreaterThan(0.8 * timeline.count);
});

it('saves a generation model, and turns a drier climate into a series', async () => {
  const { project } = await openProject({ series: river });
  const { comparison } = await call('forecast.compareGeneration', {
    target: 'Power',
    models: ['linear', 'calendar'],
    yearsAhead: 1,
  });
  expect(comparison.models[0].years.map(({ from }) => from)).toEqual(['2005-01-01', '2006-01-01']);
  const { series, model } = await call('forecast.generate', { target: 'Power', rainChange: -1, keep: true });
  expect(model).toBe('linear');
  expect(Math.abs(series.members[0][900] - 20)).toBeLessThan(3);
  expect(project.series.at(-1)).toEqual({ ...series, uid: expect.any(String) });
  for (const name of ['Power (dry)', 'Power (wet)'].map((each) => `Future ${each}`))
    await call('forecast.generate', { target: 'Power', name, keep: true });
  expect(project.series.slice(-2).map(({ name }) => name)).toEqual(['Future Power (dry)', 'Future Power (wet)']);
  await call('forecast.remove', { kind: 'generation', target: 'Power' });
  await expect(call('forecast.generate', { target: 'Power' })).rejects.toThrow('no trained model of “Power”');
});

describe.skipIf(withoutReferenceData())('on the public records', () => {
  async function read(...parts: string[]) {
    const { series } = await call('forecast.readFile', {
      file: { name: parts[1], bytes: readFileSync(referenceFile(...parts)) },
    });
    return series;
  }

  it('match the rebuilt figures for the Doubs within 3 %, and beat its paper', async () => {
    const series = await read('chatelot', '13Chatelot.csv');
    const run = async (models: string[], orders?: [number, number, number]) =>
      (await call('forecast.compare', { series, target: 'AverageDailyStreamflow', models, orders, days: 0 })).comparison
        .models;
    const rebuilt = [
      ['climatology', undefined, 33.26, 91.8],
      ['persistence', undefined, 9.89, 23.2],
      ['ar', [4, 0, 0], 6.94, 16.8],
      ['arx', [4, 3, 0], 5.86, 12.6],
      ['arx', [4, 3, 15], 5.7, 12.1],
      ['arx-known-rain', [4, 2, 15], 5.47, 11.8],
    ] as const;
    for (const [id, orders, all, high] of rebuilt) {
      const [model] = await run([id], orders && [...orders]);
      expect(Math.abs(model.medianRmse / all - 1), id).toBeLessThan(0.03);
      expect(Math.abs(model.medianHighFlowRmse / high - 1), id).toBeLessThan(0.03);
    }
    const [boosting] = await run(['boosting']);
    expect(boosting.medianRmse).toBeLessThanOrEqual(4.6);
    expect(Math.abs(boosting.coverage - 0.9)).toBeLessThanOrEqual(0.03);
  });

  it.each([
    ['FR.csv', 11],
    ['ES.csv', 15],
  ])('model the run-of-river generation of %s', async (file, mape) => {
    const series = await read('run-of-river', file);
    const { comparison } = await call('forecast.compareGeneration', {
      series,
      target: 'ror_MW',
      testFrom: '2017-01-01',
    });
    expect(comparison.models[0].r).toBeGreaterThanOrEqual(0.92);
    expect(comparison.models[0].mape).toBeLessThanOrEqual(mape);
  });
});
