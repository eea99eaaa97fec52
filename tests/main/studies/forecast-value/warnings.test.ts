import { expect, test } from 'vitest';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { createTimeline } from '../../../../src/core/base/time/timeline.ts';
import { projectClimate, treatmentSchema } from '../../../../src/core/inflows/climate/deltas.ts';
import { forecastLeads } from '../../../../src/core/studies/forecast-value/archive.ts';
import { openInformation } from '../../../../src/core/studies/forecast-value/information.ts';
import { isolate } from '../../../../src/core/studies/forecast-value/isolate.ts';
import { valueSection } from '../../../../src/core/studies/forecast-value/report.ts';
import { forecastChoiceSchema } from '../../../../src/core/studies/forecast-value/settings.ts';
import { archiveOf, lake, monthly, seasonalFlows } from '../../../core/studies/forecast-value/cases.ts';
import { projectFile, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';

const NEXT_STEP = { kind: 'sum', steps: 1 } as const;
const QUICK = { evaluations: 50, seeds: 1, inputs: [NEXT_STEP] };
const holding = (text: string) => expect.arrayContaining([expect.stringContaining(text)]);
const twelve = (value: number) => new Array(12).fill(value);

test('an archive whose forecasts start the day after their issue is read from the day before’s', () => {
  const start = dayOf(2001, 1, 1);
  const forecasts = [0, 1, 2].map((day) => ({
    issued: start + day,
    start: start + day + 1,
    members: [Float64Array.of(10 + day, 20 + day), Float64Array.of(day === 1 ? NaN : 30, 40)],
  }));
  const archive = { ...monthly('Archive', [0]), step: 'day' as const, forecasts };
  const timeline = createTimeline(start, start + 5, { unit: 'day', count: 1 });
  const { columns, ages, shortOfMembers } = forecastLeads(archive, timeline, [NEXT_STEP]);
  expect([...columns[0]]).toEqual([NaN, 20, 11, 21, 31, NaN]);
  expect([[...ages], [...shortOfMembers]]).toEqual([[0, 1, 1, 1, 2, 0], [2]]);
});

test('a study names the archive that it took, its stale issues, and the gaps of another input', () => {
  const { model, series } = lake(seasonalFlows(6));
  const whole = archiveOf(series[0], 0, 72);
  const archive = { ...whole, forecasts: whole.forecasts!.filter((_, issue) => issue !== 2) };
  const index = monthly('Index', seasonalFlows(6, 2).fill(NaN, 10, 13));
  const all = [...series, archive, { ...whole, name: 'Other' }, index];
  const { site } = isolate(model, all, {});
  const notes = (inputs) =>
    openInformation({ site, today: site }, all, forecastChoiceSchema.parse({ source: 'archive' }), inputs, 1).notes;
  expect(notes([NEXT_STEP, { kind: 'series', name: 'Index' }])).toEqual([
    'No archive was chosen, so the study takes “Seasonal service”, the first of 2.',
    '“Index” has no value for 3 steps, where the policy takes it to be as usual.',
    'For 1 step, first on 2001-03-01, the forecast of “Seasonal service” is an earlier issue, up to 28 days old.',
  ]);
  expect(notes([{ kind: 'series', name: 'Index' }])).toEqual(holding('the source of forecasts plays no part'));
});

test('what a study’s runs warn of, in every climate, reaches its result, its saved form and the report', async () => {
  const backend = await testProject(
    lake(seasonalFlows(6), (input) => {
      input.elements[1].crestLevel = 140;
      input.inflowSets = [{ name: 'Flood', factors: twelve(3) }];
    }),
  );
  const study = await backend.call('value.run', { settings: QUICK, steps: ['climates'], workers: 1 });
  const saved = (await backend.call('value.get', {}))!;
  for (const warnings of [study.warnings, saved.warnings, valueSection(saved.study).notices]) {
    expect(warnings).toEqual(holding('Under today’s rules: Reservoir “Lake”: The dam is overtopped'));
    expect(warnings).toEqual(holding('With “Flood”: Under the baseline: Reservoir “Lake”: The dam is overtopped'));
  }
  expect(study.warnings).toEqual(holding('a MWh is taken to be worth 30'));
});

test('the command says which of its options it did not use', async () => {
  const options =
    '--evaluations 20 --seeds 1 --inputs sum1 --no-curve --workers 1 --forecasts perfect --skill 0.5 --horizon 3';
  const { warnings } = await cliJson('value', projectFile(lake(seasonalFlows(6))), ...options.split(' '));
  expect(warnings.filter((line) => line.startsWith('--'))).toEqual([
    '--skill is not used with --forecasts perfect.',
    '--horizon is not used with --inputs.',
  ]);
});

test('futures of different models, a factor cut off at 0 and an idle correction are pointed out', () => {
  const observed = twelve(0).map(() => ({ lowest: 1, mean: 10, highest: 50 }));
  const change = (future: string, percent: number) => ({ future, percent: twelve(10).with(0, percent) });
  const models = [
    { name: 'A', historical: twelve(20), changes: [change('Low', 10), change('High', -60)] },
    { name: 'B', historical: twelve(20), changes: [change('Low', 10)] },
  ];
  const notes = (treatment, used = models) =>
    projectClimate(used, observed, { ...treatmentSchema.parse(treatment), screenedMonths: [1, 2] }).notes;
  expect(notes({}, models.slice(0, 1))).toEqual([]);
  expect(notes({ correctedMonths: [1] })).toEqual([
    expect.stringContaining('medians of different models'),
    '“High” takes all the flow, or more, in January. The factor there is 0.',
  ]);
  expect(notes({ correction: 'flow' })).toEqual(holding('No month is corrected'));
});

test('a projection says that its record is synthetic, what it leaves out and what it replaces', async () => {
  const { model, series } = lake(
    seasonalFlows(6),
    (input) => (input.inflowSets = [{ name: 'Dry', factors: twelve(0.5) }]),
  );
  const backend = await testProject({ model, series: [{ ...series[0], synthetic: true }] });
  const changes = [{ future: 'Dry', percent: twelve(-20) }];
  const models = [
    { name: 'A', changes },
    { name: 'B', historical: twelve(9000), changes },
  ];
  const { warnings } = await backend.call('value.adoptClimate', { models, treatment: {} });
  for (const words of ['historical range: “B”', 'synthetic data: “River”', 'those that “Dry” had'])
    expect(warnings).toEqual(holding(words));
});
