import { describe, expect, it } from 'vitest';
import { mean } from '../../../../src/core/base/arrays.ts';
import { dayOf, isoDate } from '../../../../src/core/base/time/dates.ts';
import { createRecord, recordOrigin } from '../../../../src/core/inflows/learned/record.ts';
import { trailingMeans } from '../../../../src/core/inflows/learned/windows.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { correlation } from '../../../../src/core/numerics/statistics/summary.ts';
import { errorByCalendarDay, gatherGeneration } from '../../../../src/core/studies/forecasts/generation/comparison.ts';
import { fitGeneration } from '../../../../src/core/studies/forecasts/generation/fitting.ts';
import { chooseInputs, describeInput, readInput } from '../../../../src/core/studies/forecasts/generation/inputs.ts';
import { GENERATION_MODEL_IDS } from '../../../../src/core/studies/forecasts/generation/models.ts';
import {
  generateFromWeather,
  weatherScenarioSchema,
} from '../../../../src/core/studies/forecasts/generation/scenario.ts';
import { planWindows, runWindow } from '../../../../src/core/studies/forecasts/generation/trials.ts';
import { changed, daily, madeUpRiver, START } from '../../inflows/learned/rivers.ts';

const river = madeUpRiver(5);
const [, rain, temperature, power] = river;
const recordOf = (series) => createRecord(series, { target: 'power' });

function compare(series, ids, options = {}) {
  const [record, settings] = [recordOf(series), { testFrom: '2004-01-01', seed: 1, ...options }];
  const results = planWindows(record, settings).flatMap((window) => runWindow({ record, ids, window, seed: 1 }));
  return gatherGeneration(record, settings, ids, results);
}

describe('inputs', () => {
  const random = seedRandom(5);
  const noise = (name: string, quantity) =>
    daily(
      name,
      quantity,
      rain.members[0].map(() => normal(random)),
    );
  const chosen = (series) =>
    chooseInputs(recordOf(series)).map((input) => describeInput(input, recordOf(series).channels));

  it('are the lag and the window that made the series, and nothing of a weak driver', () => {
    const [snow, showers] = [noise('Snow', 'depth'), noise('Rain', 'depthRate')];
    const sums = trailingMeans(showers.members[0], 23);
    const target = changed(power, (_, day) => 5 * sums[day - START] + snow.members[0][day - START - 41]);
    const inputs = chosen([target, snow, showers, noise('Temperature', 'temperature')]);
    expect(inputs).toEqual(expect.arrayContaining(['Snow, 41 days earlier', 'Rain, last 23 days']));
    expect(inputs.join()).not.toContain('Temperature');
  });

  it('include each region and their mean', () => {
    const inputs = chosen([power, rain, { ...madeUpRiver(5, 2)[1], name: 'Rain south' }]).join();
    expect(inputs).toContain('Mean rain of 2 regions, last 30 days');
    expect(inputs).toContain('Rain, last');
  });

  it('know the weekend', () => {
    const record = recordOf(river);
    const friday = record.calendar.dates.indexOf(dayOf(2001, 1, 5));
    expect([...readInput(record, { kind: 'weekend' }).slice(friday, friday + 4)]).toEqual([0, 1, 1, 0]);
  });
});

describe('a comparison', () => {
  const comparison = compare(river, GENERATION_MODEL_IDS);

  it('has every model beat the calendar mean', () => {
    expect(comparison.models.at(-1)).toMatchObject({ id: 'calendar', skill: 0 });
    for (const { r, skill } of comparison.models.slice(0, -1)) expect(Math.min(r, skill)).toBeGreaterThan(0.85);
  });

  it('makes the hybrid of two models, the better weighing more', () => {
    const { members } = comparison.models.find(({ id }) => id === 'hybrid')!;
    const [hybrid, first, second] = ['hybrid', ...members.map(({ id }) => id)].map(
      (id) => comparison.hindcasts.find((hindcast) => hindcast.id === id)!.forecasts[100],
    );
    expect(members[0].weight).toBeGreaterThan(members[1].weight);
    expect(hybrid).toBeCloseTo(members[0].weight * first + (1 - members[0].weight) * second, 9);
  });

  it('takes nothing from the generation of the test period, nor from later weather', () => {
    const spoilt = river.map((series) =>
      changed(series, (value, day) => (day >= dayOf(series === power ? 2004 : 2005, 1, 1) ? 3 * value + 1 : value)),
    );
    const firstYear = ({ hindcasts }) => hindcasts.map(({ forecasts }) => forecasts.slice(0, 366));
    expect(firstYear(compare(spoilt, GENERATION_MODEL_IDS))).toEqual(firstYear(comparison));
  });

  it('expands its window, one or several years ahead', () => {
    const windows = (yearsAhead?: number) =>
      planWindows(recordOf(river), { testFrom: '2004-01-01', yearsAhead, seed: 1 }).map(({ trainedBefore, from, to }) =>
        [trainedBefore, from, to].map((day) => isoDate(day).slice(0, 4)).join(),
      );
    expect(windows()).toEqual(['2004,2004,2006']);
    expect(windows(1)).toEqual(['2004,2004,2005', '2005,2005,2006']);
    expect(windows(3)).toEqual(['2002,2004,2005', '2003,2005,2006']);
    expect(() => windows(4)).toThrow('has values on 0 days before 2001-01-01: too short a record');
  });

  it.each([
    [0.5, 'near zero on 1 test day', false],
    [0, 'MAPE and MSPE are not defined', true],
  ])('warns of an output of %d', (low, message, isUndefined) => {
    const { warnings, rankedBy, models } = compare(
      [rain, changed(power, (value, day) => (day === dayOf(2004, 5, 5) ? low : value))],
      ['calendar', 'linear'],
    );
    expect(warnings[0]).toContain(message);
    expect([rankedBy, models[0].id, Number.isNaN(models[0].mape)]).toEqual(['rmse', 'linear', isUndefined]);
  });

  it('refuses a record with no weather, or nothing to test', () => {
    expect(() => compare([power], ['calendar'])).toThrow('has no driver');
    expect(() => compare(river, ['calendar'], { testFrom: '2010-01-01' })).toThrow('ends on 2005-12-31');
  });

  it('gives the error by calendar day', () => {
    const observed = new Float64Array(730).fill(100);
    const { means, deviations } = errorByCalendarDay(START, {
      observed,
      modelled: observed.with(9, 110).with(374, 70),
    });
    expect([means[8], means[9], deviations[9]]).toEqual([0, 20, 10]);
  });
});

describe('a weather scenario', () => {
  const record = recordOf(river);
  const trained = { origin: recordOrigin(record), model: fitGeneration(record, ['linear'], 1)[0] };
  const generate = (series, scenario = {}) =>
    generateFromWeather(trained, series, weatherScenarioSchema.parse(scenario), 'Modelled');

  it('turns unseen weather into the generation that it brings, member by member', () => {
    const [, otherRain, , otherPower] = madeUpRiver(5, 9);
    const ensemble = { ...rain, name: 'Rain ensemble', members: [rain.members[0], otherRain.members[0]] };
    const { series } = generate([ensemble, temperature], { weather: [{ driver: 'Rain', series: 'Rain ensemble' }] });
    [power, otherPower].forEach((truth, member) =>
      expect(correlation(series.members[member], truth.members[0].slice(series.start - START))).toBeGreaterThan(0.98),
    );
  });

  it('follows a change in rain, and warns beyond the training weather', () => {
    const [same, wetter] = [generate(river), generate(river, { rainChange: 1 })];
    expect((mean(wetter.series.members[0]) - 20) / (mean(same.series.members[0]) - 20)).toBeCloseTo(2, 0);
    expect([wetter.unchangedMean, same.unchangedMean]).toEqual([mean(same.series.members[0]), undefined]);
    expect([same.warnings, wetter.warnings]).toEqual([
      [],
      [expect.stringContaining('outside all that the model was trained on')],
    ]);
  });

  it('takes a dry season for what it is, whatever the rounding of its running means', () => {
    const dry = changed(rain, (value, day) => ((day - START) % 365 < 150 ? 0 : value));
    const arid = recordOf([dry, changed(power, (value, day) => ((day - START) % 365 < 150 ? 20 : value))]);
    const model = { origin: recordOrigin(arid), model: fitGeneration(arid, ['linear'], 1)[0] };
    for (const rainChange of [-0.01, -0.02, -0.03, -0.04])
      expect(generateFromWeather(model, [dry], weatherScenarioSchema.parse({ rainChange }), 'Dry').warnings).toEqual(
        [],
      );
  });

  it('refuses weather that is missing, of another kind or too short', () => {
    expect(() => generate([rain])).toThrow('No series is named “Temperature”');
    expect(() => generate(river, { weather: [{ driver: 'Rain', series: 'Flow' }] })).toThrow('of the kind “flow”');
    expect(() => generate([daily('Rain', 'depthRate', [1, 2]), temperature])).toThrow('too short');
  });
});
