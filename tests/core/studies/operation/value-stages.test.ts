import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mean, range, sum } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { createTimeline } from '../../../../src/core/base/time/timeline.ts';
import {
  backwardPass,
  forwardPass,
  futureCostAt,
  mergeCuts,
  NO_CUTS,
  optimalityGaps,
} from '../../../../src/core/numerics/linear-programming/sddp.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { fitSeasons } from '../../../../src/core/studies/operation/persistence.ts';
import { survey } from '../../../../src/core/studies/operation/simulate.ts';
import { buildStages } from '../../../../src/core/studies/operation/value-stages.ts';
import { flatLake, idealPlant, river, seriesOf, smallModel, UNIT, UNIT_ENERGY } from '../../../support/dispatch.ts';

const solver = await loadSolver();
const price = { kind: 'series', name: 'Price' };

/** Three days as stages, with equally likely inflows. Gives the cost from some storages, in units of the problem. */
function solved(model: any, prices: number[], inflows: number[][][], starts: number[][], iterations = 6) {
  const rivers = model.elements
    .filter(({ kind }: any) => kind === 'inflow')
    .map(({ name }: any) => seriesOf(name, 'flow', [[0, 0, 0]]));
  const series = [...rivers, seriesOf('Price', 'price', [prices])];
  const basin = createBasin(model, series);
  const timeline = createTimeline(toDay('2020-01-01'), toDay('2020-01-03'), basin.model.step);
  const years = survey(basin, { timeline, storages: basin.stores.map(({ full }) => full), series }, 1);
  const seasons = inflows.map((outcomes) => ({
    wettest: 1,
    openings: outcomes.map((flows) => ({
      weight: 1 / outcomes.length,
      base: [...flows, 1],
      slope: [...flows, 1].map(() => 0),
    })),
  }));
  const stages = buildStages(solver, { basin, timeline, years, seasons });
  const states = starts.map((storages) => [...storages.map((storage) => storage * UNIT), 1]);
  let futures = [...stages.map(() => NO_CUTS), { cuts: [[0, ...states[0].map(() => 0)]], points: [states[0]] }];
  let points = stages.map(() => states);
  const random = seedRandom(1);
  let gap = NaN;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const found = backwardPass(solver, { stages, futures }, points);
    futures = futures.map((future, at) => mergeCuts(future, found[at]));
    const paths = forwardPass(
      solver,
      { stages, futures },
      range(8).flatMap(() => states),
      random,
    );
    points = stages.map((_, at) => paths.map((path) => path.states[at]));
    gap = mean(optimalityGaps(solver, { stages, futures }, paths)) / UNIT_ENERGY;
  }
  return { costs: states.map((state) => futureCostAt(futures[0].cuts, state) / UNIT_ENERGY), gap };
}

describe('problems whose whole trees have been solved', { timeout: 60_000 }, () => {
  const oneLake = (iterations?: number) => {
    const elements = [flatLake('Lake', 200, 200), idealPlant('Plant', 500, { reservoir: 'Lake' }), river('Lake')];
    const model = smallModel(elements, { load: 150 * 0.981, importPrice: price, exportPrice: 0 });
    return solved(
      model,
      [50, 100, 150],
      range(3).map(() => [[0], [50], [100]]),
      [[200], [199]],
      iterations,
    );
  };

  it('one lake and a demand', () => {
    const { costs, gap } = oneLake();
    expect(costs[0]).toBeCloseTo(8333.333, 1);
    expect(costs[1] - costs[0]).toBeCloseTo(61.111, 2);
    expect(gap).toBeCloseTo(0, 2);
  });

  it('states a gap while the cuts are too few', () => {
    const { costs, gap } = oneLake(1);
    expect(costs[0]).toBeLessThan(8000);
    expect(gap).toBeGreaterThan(8000 - costs[0]);
  });

  it.each([
    [
      [
        [0, 0],
        [20, 0],
        [50, 20],
      ],
      823.333,
    ],
    [[[0, 0]], 835],
  ])('two lakes in a row, with the inflows %j', (later, income) => {
    const turbines = (reservoir: string) =>
      [
        [50, 1.1],
        [10, 1],
        [10, 0.5],
      ].map(([flow, rate]) => idealPlant(`${reservoir} ${rate}`, flow, { reservoir, efficiency: [[1, rate / 1.1]] }));
    const elements = [
      flatLake('Upper', 200, 200, { to: 'Lower' }),
      flatLake('Lower', 200, 200),
      ...turbines('Upper'),
      ...turbines('Lower'),
      river('Upper', 'First'),
      river('Lower', 'Second'),
    ];
    const flowLimits = ['Upper', 'Lower'].map((element) => ({
      name: `Spill at ${element}`,
      element,
      side: 'below',
      flow: 70,
      penalty: (1000 * UNIT_ENERGY) / UNIT,
    }));
    const model = smallModel(elements, { importPrice: price, exportPrice: price, flowLimits });
    const { costs } = solved(model, [1.1, 2.2, 3.3], [[[0, 0]], later, later], [[200, 200]], 10);
    expect(-costs[0]).toBeCloseTo(income, 2);
  });
});

describe('the inflows that the stages draw', () => {
  it('are never negative, and keep the record’s mean', () => {
    const year = fc.array(fc.array(fc.integer({ min: -20, max: 300 }), { minLength: 3, maxLength: 3 }), {
      minLength: 2,
      maxLength: 2,
    });
    const property = fc.property(fc.array(year, { minLength: 1, maxLength: 30 }), (years) => {
      const seasons = fitSeasons(
        years.map((each) => each.map((flows) => Float64Array.from(flows))),
        years.map((_, at) => at > 0),
        3,
      );
      seasons.forEach(({ openings }, stage) => {
        expect(Math.min(...openings.flatMap(({ base, slope }) => [...base, ...slope]))).toBeGreaterThanOrEqual(0);
        const drawn = sum(
          openings.map(({ weight, base, slope }) => weight * (base[0] + slope[0] + base[1] + slope[1])),
        );
        expect(drawn).toBeCloseTo(mean(years.map(([a, b]) => Math.max(0, a[stage]) + Math.max(0, b[stage]))), 8);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('persist as the record’s do', () => {
    const years = [40, 70, 100, 130, 160].map((flow) => [Float64Array.of(flow, 50 + flow / 2)]);
    const [, { openings }] = fitSeasons(
      years,
      years.map(() => false),
      2,
    );
    for (const { base, slope } of openings)
      expect([base[0], slope[0]]).toEqual([expect.closeTo(50, 9), expect.closeTo(50, 9)]);
  });
});
