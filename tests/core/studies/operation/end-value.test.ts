import { describe, expect, it } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { valueCurves } from '../../../../src/core/studies/operation/value-curves.ts';
import { computeWaterValues } from '../../../../src/core/studies/operation/value-training.ts';
import {
  decide,
  flatLake,
  idealPlant,
  LITTLE_EFFORT,
  river,
  seriesOf,
  smallModel,
  UNIT,
  UNIT_ENERGY,
} from '../../../support/dispatch.ts';

const solver = await loadSolver();
const steady = (flowOn: (day: number) => number, days = 1500, first = '2017-01-01') => [
  seriesOf('River', 'flow', [Array.from({ length: days }, (_, day) => flowOn(day))], first),
];
const lake = (dispatch: object) =>
  smallModel([flatLake('Lake', 1000, 800), idealPlant('Plant', 100, { reservoir: 'Lake' }), river('Lake')], {
    horizon: 20,
    ...dispatch,
  });
const SOME_EFFORT = { ...LITTLE_EFFORT, iterations: 2 };

async function valued(model: any, series: any, year = 2020) {
  const basin = createBasin(model, series);
  const values = (await computeWaterValues(solver, basin, year, SOME_EFFORT))!;
  const perMwh = (date: string) =>
    valueCurves(basin, values, toDay(date)).reservoirs[0].values.map(({ value }) => (value * UNIT) / UNIT_ENERGY);
  return { values, perMwh };
}

describe('the value of the water left', { timeout: 60_000 }, () => {
  it('is the price of imports where the load is never met', async () => {
    const { values, perMwh } = await valued(
      lake({ load: 500, importPrice: 60 }),
      steady(() => 10),
    );
    expect(values.years).toEqual(['2017', '2018', '2019']);
    for (const value of perMwh('2020-04-05')) expect(value).toBeCloseTo(60, 3);
    expect(values.convergence.gapShare).toBeLessThan(1e-6);
  });

  it('is nothing as a flood begins that fills the lake, and the price before the dry season', async () => {
    const { perMwh } = await valued(
      lake({}),
      steady((day) => (day % 365 >= 112 && day % 365 < 154 ? 500 : 0)),
    );
    for (const value of perMwh('2020-04-22')) expect(value).toBeCloseTo(0, 1);
    for (const value of perMwh('2020-09-01')) expect(value).toBeCloseTo(30, 3);
  });

  it('is higher after a dry spell than after a wet one, where spells last', async () => {
    const inSpells = (latest: number) =>
      steady((day) => (day >= 3652 ? latest : Math.floor(day / 365.25) % 2 ? 60 : 20), 3900, '2010-01-01');
    const model = lake({ load: 40 * 0.981, importPrice: 60 });
    const values = (await computeWaterValues(solver, createBasin(model, inSpells(20)), 2020, SOME_EFFORT))!;
    const [dry, wet] = [20, 60].map((latest) =>
      valueCurves(createBasin(model, inSpells(latest)), values, toDay('2020-06-03')),
    );
    expect([dry.wetness, wet.wetness]).toEqual([0.5, 1.5]);
    expect(dry.reservoirs[0].values[10].value).toBeGreaterThan(1.5 * wet.reservoirs[0].values[10].value);
  });

  it('keeps the lake from being emptied', async () => {
    const [model, series] = [lake({ load: 12 * 0.981 }), steady(() => 10)];
    const left = async (values?: any) =>
      (await decide(model, series, {}, values)).outlook.levels[0].fan.p50.map((level) => (level - 100) * 1e10).at(-1);
    expect(await left()).toBeCloseTo(0, 2);
    expect(await left((await valued(model, series)).values)).toBeGreaterThan(700);
  });

  it('reads no year from its own on, and needs one before', async () => {
    const valuesAfter = async (later: number, year: number) =>
      (
        await valued(
          lake({ load: 15 }),
          steady((day) => (day < 730 ? 10 : later)),
          year,
        )
      ).values;
    expect(await valuesAfter(0, 2019)).toEqual(await valuesAfter(99, 2019));
    expect(await valuesAfter(0, 2017)).toBeUndefined();
  });
});
