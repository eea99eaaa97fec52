import { expect, test } from 'vitest';
import { mean, range } from '../../../../src/core/base/arrays.ts';
import { forecastLeads } from '../../../../src/core/studies/forecast-value/archive.ts';
import { ensembleLeads } from '../../../../src/core/studies/forecast-value/ensemble-leads.ts';
import { headlineFindings } from '../../../../src/core/studies/forecast-value/findings.ts';
import { isolate } from '../../../../src/core/studies/forecast-value/isolate.ts';
import { siteTimeline } from '../../../../src/core/studies/forecast-value/site.ts';
import { archiveOf, lake, monthly, seasonalFlows } from '../../../core/studies/forecast-value/cases.ts';
import { testProject } from '../../../support/backend.ts';

const LEADS = [
  { kind: 'sum', steps: 1 },
  { kind: 'min', steps: 3 },
] as const;
const QUICK = { evaluations: 50, seeds: 1, inputs: [...LEADS] };
const holding = (text: string) => expect.arrayContaining([expect.stringContaining(text)]);
const ask = (project, order) =>
  ensembleLeads(project, isolate(project.model, project.series, {}).site, { leads: LEADS, ...order });
const close = (values: ArrayLike<number>) =>
  Array.from(values, (value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 5)));

function withImported(issues: number) {
  const project = lake(seasonalFlows(6), (input) => {
    input.dispatch = { forecasts: [{ flow: 'River', forecast: 'Seasonal service' }] };
  });
  return { ...project, series: [...project.series, archiveOf(project.series[0], 0, issues)] };
}

test('earlier years forecast the sum of the rivers above the reservoir, and nothing in the first year', () => {
  const [river, creek] = [seasonalFlows(6), seasonalFlows(6, 2)];
  const { model, series } = lake(river, ({ elements }) =>
    elements.push(
      { kind: 'inflow', name: 'Creek', to: 'Lake', flow: { kind: 'formula', text: '2 * [Creek]' } },
      { kind: 'inflow', name: 'Elsewhere', flow: { kind: 'series', name: 'Elsewhere' } },
    ),
  );
  const others = [monthly('Creek', creek), monthly('Elsewhere', seasonalFlows(6, 3))];
  const { columns, notes } = ask({ model, series: [...series, ...others] }, { source: 'history' });
  const usual = (step: number) =>
    mean(
      range(Math.floor(step / 12)).map((year) => river[12 * year + (step % 12)] + 2 * creek[12 * year + (step % 12)]),
    );
  // February is left out: a leap year's has a day of another year's March.
  const steps = range(72).filter((step) => step >= 12 && step % 12 !== 1);
  expect(steps.map((step) => columns[0][step])).toEqual(close(steps.map(usual)));
  expect(columns[0].subarray(0, 12).every(Number.isNaN)).toBe(true);
  expect(notes).toEqual(holding('There is no forecast for 12 steps, first on 2001-01-01'));
  expect(notes.join()).not.toMatch(/weighted sum|Elsewhere/);
});

test('an inflow that is no weighted sum of the flows is said to be forecast as one', () => {
  const project = lake(
    seasonalFlows(6),
    ({ elements }) => (elements[0].flow = { kind: 'formula', text: 'min([River], 30 m3/s)' }),
  );
  expect(ask(project, { source: 'history' }).notes).toEqual(holding('as a weighted sum of “River”, which explains'));
});

test.each([undefined, 90])('an imported forecast of the only river is its archive, at percentile %s', (percentile) => {
  const project = withImported(72);
  const timeline = siteTimeline(project);
  const { columns } = forecastLeads(project.series[1], timeline, LEADS, percentile);
  expect(ask(project, { source: 'imported', percentile }).columns.map((each) => [...each])).toEqual(columns.map(close));
});

test('a source is not credited with what stood in for it', () => {
  expect(() => ask(withImported(12), { source: 'imported' })).toThrow('needs one for at least half');
});

test('a study values a source in every climate, and is outdated by what the source reads', async () => {
  const project = withImported(72);
  project.model.inflowSets = [{ name: 'Dry', factors: new Array(12).fill(0.7), substitutions: [] }];
  const backend = await testProject(project);
  const run = (source) =>
    backend.call('value.run', { settings: { ...QUICK, forecast: { source } }, steps: ['climates'], workers: 1 });
  await expect(run('catchment')).rejects.toThrow('There is no catchment model of “River”');
  await expect(run('learned')).rejects.toThrow('There is no learned forecast of “River”');
  expect(await backend.call('value.get', {})).toBeUndefined();

  const study = await run('imported');
  expect(headlineFindings(study)[0]).toContain('from an imported forecast (the mean of the members)');
  const [today, dry] = [study.assessment!, study.climates[0].assessment].map(({ diagnostics }) => diagnostics[0]);
  expect(today.used.skill).toBeGreaterThan(0.5);
  expect(dry.archive).toEqual(today.used);
  expect(mean(dry.used.forecast) / mean(today.used.forecast)).toBeCloseTo(0.7, 1);
  expect(study.warnings).toEqual(holding('with the ensemble’s errors'));

  expect((await backend.call('value.get', {}))!.outOfDate).toEqual([]);
  await backend.call('model.set', { label: 'Forget the forecast', model: { ...project.model, dispatch: undefined } });
  expect((await backend.call('value.get', {}))!.outOfDate).toEqual(['assessment', 'climates']);
});
