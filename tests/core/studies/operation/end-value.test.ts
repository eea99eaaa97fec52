import { describe, expect, it } from 'vitest';
import { aggregate } from '../../../../src/core/studies/operation/aggregation.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { computeWaterValues } from '../../../../src/core/studies/operation/end-value.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { decide, flatLake, idealPlant, river, seriesOf, smallModel, UNIT_ENERGY } from '../../../support/dispatch.ts';
import { saguenay } from '../../../support/saguenay.ts';

const solver = await loadSolver();
const steady = (flowOn: (day: number) => number) => [
  seriesOf('River', 'flow', [Array.from({ length: 1500 }, (_, day) => flowOn(day))], '2017-01-01'),
];
const lake = (dispatch: object) =>
  smallModel([flatLake('Lake', 1000, 800), idealPlant('Plant', 100, { reservoir: 'Lake' }), river('Lake')], {
    horizon: 20,
    ...dispatch,
  });

describe('the value of the water left', { timeout: 60_000 }, () => {
  it('is the price of imports where the load is never met', () => {
    const values = computeWaterValues(
      solver,
      createBasin(
        lake({ load: 500, importPrice: 60 }),
        steady(() => 10),
      ),
      2020,
    )!;
    expect(values.years).toEqual(['2017', '2018']);
    expect(values.months[3][0] / (1000 * UNIT_ENERGY)).toBeCloseTo(60, 3);
  });

  it('is nothing just before a flood that fills the lake, and high before the dry season', () => {
    const series = steady((day) => (day % 365 >= 120 && day % 365 < 151 ? 500 : 0));
    const { months } = computeWaterValues(solver, createBasin(lake({}), series), 2020)!;
    expect(months[4][0]).toBeCloseTo(0, 0);
    expect(months[8][0] / (1000 * UNIT_ENERGY)).toBeCloseTo(30, 3);
  });

  it('keeps the lake from being emptied', async () => {
    const [model, series] = [lake({ load: 12 * 0.981 }), steady(() => 10)];
    const left = async (values?: ReturnType<typeof computeWaterValues>) =>
      (await decide(model, series, {}, values)).outlook.levels[0].fan.p50.map((level) => (level - 100) * 1e10).at(-1);
    expect(await left()).toBeCloseTo(0, 2);
    expect(await left(computeWaterValues(solver, createBasin(model, series), 2020))).toBeGreaterThan(700);
  });

  it('reads no year from its own on, and needs one before', () => {
    const model = lake({ load: 15 });
    const valuesOf = (later: number, year: number) =>
      computeWaterValues(
        solver,
        createBasin(
          model,
          steady((day) => (day < 730 ? 10 : later)),
        ),
        year,
      );
    expect(valuesOf(0, 2019)).toEqual(valuesOf(99, 2019));
    expect(valuesOf(0, 2017)).toBeUndefined();
  });

  it('groups the example’s reservoirs as the paper does, and is linear in the energy of each group', () => {
    const { model, series } = saguenay();
    const grid = aggregate(createBasin(model, series));
    expect(grid.groups).toEqual([
      ['Lac-Manouane', 'Passes-Dangereuses'],
      ['Chutes-du-Diable', 'Lac-Saint-Jean'],
    ]);
    const costs = Float64Array.from(grid.storages, ([upper, , , lower]) => 3 * upper + lower);
    expect(grid.between(costs, [2657 * 0.33, 5227 * 0.33, 345 * 0.9, 4550 * 0.9])).toBeCloseTo(
      3 * 2657 * 0.33 + 4550 * 0.9,
      6,
    );
  });
});
