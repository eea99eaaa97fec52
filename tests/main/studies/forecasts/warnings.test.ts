import { expect, test } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { changed, madeUpRiver, START } from '../../../core/inflows/learned/rivers.ts';
import { projectFile, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';

const [flow, rain, temperature, power] = madeUpRiver(6);
const holding = (text: string) => expect.arrayContaining([expect.stringContaining(text)]);
const withGap = (series, first: number, days: number) =>
  changed(series, (value, day) => (day >= START + first && day < START + first + days ? NaN : value));

test('a comparison keeps what it left out: filled days, gaps, weather, and settings with nothing to act on', async () => {
  const filled = { ...flow, filled: [{ first: START + 100, last: START + 109, method: 'A straight line' }] };
  const series = [filled, withGap(rain, 400, 5), { ...temperature, synthetic: true }];
  const backend = await testProject({ series });
  const settings = { models: ['persistence'], orders: [2, 1, 1], folds: 9, days: 0, use: 'persistence', workers: 1 };
  const { warnings } = await backend.call('forecast.compare', { target: 'Flow', ...settings } as any);
  const saved = await backend.call('forecast.savedInflow', { target: 'Flow' });
  for (const lines of [warnings, saved.warnings, saved.comparison!.warnings]) {
    expect(lines).toContain('Not taken as a driver, since real and synthetic series are not mixed: “Temperature”.');
    expect(lines).toEqual(
      holding(`“Flow” has no measured value on 10 days of 2191, first on ${isoDate(START + 100)}.`),
    );
    expect(lines).toEqual(holding('“Rain” has no measured value on 5 days'));
    expect(lines).toEqual(holding('The orders are not used'));
    expect(lines).toEqual(holding('The record has 6 years'));
  }
  expect(warnings).toEqual(holding('“Persistence” was not put to use'));
});

test('a comparison of models that all know the future says why it gives no forecast', async () => {
  const backend = await testProject({ series: [flow, rain] });
  const found = await backend.call('forecast.compare', { target: 'Flow', models: ['arx-known-rain'], workers: 1 });
  expect([found.latest, found.warnings]).toEqual([undefined, holding('No latest forecast: every model')]);
});

test('the command’s JSON says that the series are synthetic, and where a simpler forecast was saved', async () => {
  const series = [flow, withGap(rain, 400, 5)].map((each) => ({ ...each, synthetic: true }));
  const path = projectFile({ model: emptyModel('Test'), series });
  const options = '--target Flow --models ridge --days 1 --workers 1 --save-series --stamps end';
  const { warnings } = await cliJson('forecast', path, ...options.split(' '));
  for (const words of ['come from synthetic series', 'a simpler forecast stands in', 'not used on a project'])
    expect(warnings).toEqual(holding(words));
  const again = await cliJson('forecast', path, '--target', 'Flow', '--latest', '--days', '3');
  expect(again.warnings).toEqual(holding('as it was trained, without --days'));
});

test('generation says where gaps leave its models unlike days, and a scenario unlike its weather', async () => {
  const backend = await testProject({ series: [power, withGap(rain, 1800, 3), temperature] });
  const subject = { target: 'Power', models: ['calendar', 'linear'], workers: 1 };
  const { comparison, warnings } = await backend.call('forecast.compareGeneration', subject);
  const days = (id: string) => comparison.models.find((model) => model.id === id)!.days;
  const lost = days('calendar') - days('linear');
  expect(lost).toBeGreaterThanOrEqual(3);
  expect(warnings).toEqual(holding(`between ${days('linear')} and ${days('calendar')} test days`));

  const generate = (input = {}) => backend.call('forecast.generate', { target: 'Power', ...input });
  const whole = await generate();
  const gaps = whole.series.members[0].filter(Number.isNaN).length;
  expect(whole.warnings).toEqual([
    `Gaps in the weather leave ${gaps} days without a value, which the mean leaves out.`,
  ]);
  const shorter = { ...temperature, members: [temperature.members[0].slice(0, 1000)] };
  expect((await generate({ series: [rain, shorter] })).warnings).toEqual(holding(`It ends on ${isoDate(START + 999)}`));
  await expect(generate({ weather: [{ driver: 'Snow', series: 'Rain' }] })).rejects.toThrow('no driver “Snow”');
});

test('a generation model says that its series have changed since it was trained', async () => {
  const backend = await testProject({ series: [power, rain] });
  await backend.call('forecast.compareGeneration', { target: 'Power', models: ['linear'], workers: 1 });
  await backend.call('data.correct', { name: 'Power', values: [{ day: START + 5, value: 1 }] });
  expect((await backend.call('forecast.generate', { target: 'Power' })).warnings).toEqual(
    holding('have changed since'),
  );
});
