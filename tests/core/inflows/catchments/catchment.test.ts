import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { catchmentSchema } from '../../../../src/core/engine/schema/catchments.ts';
import { calibrate, calibrationOptionsSchema } from '../../../../src/core/inflows/catchments/calibration.ts';
import { simulateFlow } from '../../../../src/core/inflows/catchments/catchment.ts';
import { oudinEvaporation, solarRadiation } from '../../../../src/core/inflows/catchments/evaporation.ts';
import { createRunoffModel } from '../../../../src/core/inflows/catchments/gr4j.ts';
import { meltSnow } from '../../../../src/core/inflows/catchments/snow.ts';
import { seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { seriesOf } from '../../../support/dispatch.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { baskatong } from '../../../support/saguenay.ts';

const catchment = catchmentSchema.parse({
  flow: 'Flow',
  area: 86.4,
  precipitation: 'Precipitation',
  temperature: 'Temperature',
  latitude: 47.21,
});

describe.skipIf(withoutReferenceData())('on public records', () => {
  it('GR4J gives its authors’ output to 1e-8 mm', () => {
    const rows = readFileSync(referenceFile('gr4j', 'gr4j_example_data.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(',').map(Number));
    const model = createRunoffModel({
      soilCapacity: 320.1073092252238,
      exchange: 2.4208432970477185,
      routingCapacity: 69.62761803187294,
      timeBase: 1.389134466254451,
    });
    const state = model.start();
    const errors = rows.map(([, rain, evaporation, , flow]) => Math.abs(model.step(state, rain, evaporation) - flow));
    expect(errors.length).toBeGreaterThan(700);
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  });

  it('calibration on Baskatong gives a KGE of 0.88 on later years', { timeout: 60_000 }, () => {
    const options = calibrationOptionsSchema.parse({ from: '1981-01-01', validateFrom: '2000-01-01' });
    const { validation } = calibrate(catchment, Object.values(baskatong()), options);
    expect(validation.to).toBe('2017-12-31');
    expect(validation.kge).toBeGreaterThan(0.88);
  });
});

describe('the catchment model', () => {
  it('loses no water when nothing evaporates or is exchanged', () => {
    const days = fc.array(fc.tuple(fc.integer({ min: 0, max: 80 }), fc.integer({ min: -20, max: 20 })), {
      minLength: 1,
      maxLength: 200,
    });
    const property = fc.property(days, fc.integer({ min: 5, max: 200 }), (weather, tenths) => {
      const model = createRunoffModel({ ...catchment, timeBase: tenths / 10 });
      const state = { ...model.start(), pack: 0, packTemperature: 0 };
      const held = () => state.soil + state.routing + state.pack + sum(state.slow) + sum(state.quick);
      const before = held();
      const flows = weather.map(([rain, temperature]) =>
        model.step(state, meltSnow(catchment, state, rain, temperature), 0),
      );
      expect(held() - before + sum(flows)).toBeCloseTo(sum(weather.map(([rain]) => rain)), 8);
    });
    fc.assert(property, { seed: 1 });
  });

  it('melts by degree days, more slowly as the pack thins, and not while it is cold', () => {
    const melt = (pack: number, packTemperature: number) =>
      meltSnow({ snowInertia: 0.5, meltRate: 4, yearlySnowfall: 200 }, { pack, packTemperature }, 0, 5);
    expect([melt(500, 0), melt(90, 0), melt(500, -10)]).toEqual([20, expect.closeTo(11, 9), 0]);
  });

  it('takes radiation as FAO’s example does, and none in the polar night', () => {
    expect(solarRadiation(-20, 246)).toBeCloseTo(32.2, 1);
    expect(solarRadiation(80, 355)).toBeCloseTo(0, 9);
    expect([oudinEvaporation(24.5, 15), oudinEvaporation(24.5, -6)]).toEqual([2, 0]);
  });
});

describe('calibration', () => {
  const random = seedRandom(1);
  const weather = [
    seriesOf('Precipitation', 'depthRate', [range(1500).map(() => (uniform(random) < 0.3 ? 25 * uniform(random) : 0))]),
    seriesOf('Temperature', 'temperature', [range(1500).map((day) => 6 - 14 * Math.cos(day / 58.1))]),
  ];
  const flow = simulateFlow(
    { ...catchment, soilCapacity: 150, exchange: -1, routingCapacity: 40, timeBase: 3, meltRate: 6 },
    weather,
  );
  const run = (options: object, series = [...weather, flow]) =>
    calibrate(catchment, series, calibrationOptionsSchema.parse({ evaluations: 400, ...options }));

  it('recovers a model from its own flow, across gaps, and is blind to the validation years', () => {
    const gappy = { ...flow, members: [flow.members[0].map((value, day) => (day % 9 === 0 ? NaN : value))] };
    const found = run({ measure: 'nse' }, [...weather, gappy]);
    expect(found.validation.nse).toBeGreaterThan(0.97);
    const changed = { ...flow, members: [gappy.members[0].map((value, day) => (day > 1000 ? 2 * value : value))] };
    expect(run({ measure: 'nse' }, [...weather, changed]).catchment).toEqual(found.catchment);
  });

  it('says what is wrong with its dates or its weather', () => {
    expect(() => run({ from: '2020-06-01' })).toThrow(/a year to warm up: calibrate from 2020-12-31/);
    expect(() => run({ validateFrom: '2024-02-01' })).toThrow(/validation needs 180 days/);
    const broken = { ...weather[0], members: [weather[0].members[0].with(500, NaN)] };
    expect(() => run({}, [broken, weather[1], flow])).toThrow(/no value on 2021-05-15/);
  });

  it('gives no score where the measured flow is constant, and says why', () => {
    const steady = (from: number) => [
      ...weather,
      { ...flow, members: [flow.members[0].map((value, day) => (day >= from ? 0.1 : value))] },
    ];
    const { calibration, validation, warnings } = run({ measure: 'nse', evaluations: 50 }, steady(900));
    expect([Number.isFinite(calibration.nse), validation.nse, validation.kge]).toEqual([true, NaN, NaN]);
    expect(warnings).toContain('KGE and NSE are not defined for the validation: the measured values do not vary.');
    expect(() => run({}, steady(0))).toThrow(/“Flow” does not vary from 2020-12-31/);
  });
});
