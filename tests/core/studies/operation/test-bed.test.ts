import { describe, expect, it } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { createBasin, type Basin } from '../../../../src/core/studies/operation/basin.ts';
import { computeWaterValues } from '../../../../src/core/studies/operation/value-training.ts';
import type { WaterValues } from '../../../../src/core/studies/operation/end-value.ts';
import {
  listTestCases,
  testCaseSchema,
  testPlanSchema,
  testSetupSchema,
} from '../../../../src/core/studies/operation/requests.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { advanceTestCase, testTimeline, type TestedStep } from '../../../../src/core/studies/operation/test-bed.ts';
import { summarise } from '../../../../src/core/studies/operation/test-summary.ts';
import {
  decide,
  flatLake,
  idealPlant,
  river,
  seriesOf,
  LITTLE_EFFORT,
  smallModel,
  UNIT,
  UNIT_ENERGY,
} from '../../../support/dispatch.ts';
import { saguenay } from '../../../support/saguenay.ts';

const solver = await loadSolver();
const trialOf = (basin: Basin, setup: object, testCase: object, waterValues?: WaterValues) => ({
  setup: testSetupSchema.parse(setup),
  testCase: testCaseSchema.parse(testCase),
  storages: basin.stores.map(({ reservoir }) => reservoir.initialStorage!),
  endValue: testSetupSchema.parse(setup).endValue,
  waterValues,
});

describe('on the example', () => {
  const { model, series } = saguenay();
  const basin = createBasin(model, series);
  let values: WaterValues | undefined;
  const waterValues = async () =>
    (values ??= await computeWaterValues(solver, basin, 1957, { ...LITTLE_EFFORT, iterations: 3 }));

  it(
    'a perfect forecast costs less than one biased by 30 %, and the programme knows the power',
    { timeout: 240_000 },
    async () => {
      const costs = [];
      for (const bias of [1, 0.7, 1.3]) {
        const trial = trialOf(
          basin,
          { from: '1991-03-15', to: '1991-07-12', horizon: 25 },
          { method: 'perfect', bias },
          await waterValues(),
        );
        const steps = await advanceTestCase(solver, basin, trial, []);
        expect(steps).toHaveLength(40);
        const isClose = ({ power, decidedPower = power, plannedPower }: TestedStep) =>
          Math.abs(decidedPower / plannedPower! - 1) < 0.03;
        expect(steps.filter(isClose).length).toBeGreaterThan(bias < 1 ? 20 : 39);
        // The others must be steps where more water came than was forecast and overflowed, and close on the forecast inflow.
        const { edges } = testTimeline(basin, trial.setup);
        for (const [index, step] of steps.entries()) {
          if (isClose(step)) continue;
          expect(basin.stores.some(({ full }, at) => step.storages[at] >= full)).toBe(true);
          const starts = (steps[index - 1] ?? trial).storages.map((storage, at) => ({
            reservoir: basin.stores[at].name,
            storage,
          }));
          const request = {
            date: isoDate(edges[index]),
            starts,
            bias,
            source: 'record',
            horizon: 25,
            method: 'median-scenario',
          };
          const { choice, outlook } = await decide(model, series, request, await waterValues());
          expect(choice.power).toBeCloseTo(step.plannedPower!, 3);
          expect(Math.abs(outlook.firstPower / choice.power - 1)).toBeLessThan(0.03);
        }
        costs.push(summarise(basin, trial, steps).cost);
      }
      expect(costs[0]).toBeLessThan(Math.min(costs[1], costs[2]));
    },
  );

  it('the reservoirs are emptied with no end value, and not with one', { timeout: 240_000 }, async () => {
    const starts = basin.stores.map(({ name, full }) => ({ reservoir: name, storage: 0.4 * full }));
    const fillings = async (given?: WaterValues) => {
      const { outlook } = await decide(model, series, { date: '1991-12-01', starts, members: 1, horizon: 40 }, given);
      return basin.stores.map(
        ({ geometry, full }, index) => geometry.storageAt(outlook.levels[index].fan.p50.at(-1)!) / full,
      );
    };
    for (const filling of await fillings()) expect(filling).toBeLessThan(0.01);
    expect(Math.max(...(await fillings(await waterValues())))).toBeGreaterThan(0.1);
  });
});

describe('on a small river with a reach', () => {
  const elements = [
    river('Lake'),
    flatLake('Lake', 300, 100, { to: 'Reach' }),
    { kind: 'reach', name: 'Reach', to: 'Plant', travelTime: 2, initialFlow: 5 },
    idealPlant('Plant', 50, { headwater: 100 }),
  ];
  const rules = [{ kind: 'release', id: 'steady', name: 'Steady', reservoir: 'Lake', limit: 'exactly', flow: 20 }];
  const series = [seriesOf('River', 'flow', [Array.from({ length: 1200 }, (_, day) => 10 + (day % 7))], '2017-01-01')];
  const basin = createBasin(smallModel(elements, { horizon: 8, load: 15, minimumGeneration: 10 }, { rules }), series);
  const setup = { from: '2020-01-01', to: '2020-01-10', endValue: 'flat' };

  it('scores the rules as worked by hand', async () => {
    const trial = trialOf(basin, setup, { method: 'rules' });
    const summary = summarise(basin, trial, await advanceTestCase(solver, basin, trial, []));
    const years = 10 / 365.2425;
    expect(summary.energy * years).toBeCloseTo(((2 * 5 + 8 * 20) * UNIT_ENERGY) / 1000, 6);
    expect(summary.tradeCost * years).toBeCloseTo(24 * (2 * (15 - 4.905) * 60 - 8 * (19.62 - 15) * 30), 1);
    expect(summary.penalties * years).toBeCloseTo(2 * 24 * (10 - 4.905) * 600, 1);
    expect(summary.violations).toEqual([
      { name: 'Minimum generation', quantity: 'power', days: 2, worst: expect.closeTo(5.095, 5) },
    ]);
    const drawn = 200 - series[0].members[0].slice(1095, 1105).reduce((a, b) => a + b);
    expect(summary.storageCost * years).toBeCloseTo(drawn * UNIT_ENERGY * 30, 1);
    expect(summary.energyWithStorage * years).toBeCloseTo(((170 - drawn) * UNIT_ENERGY) / 1000, 6);
  });

  it('carries the water in transit from one decision to the next, however it is interrupted', async () => {
    const trial = trialOf(basin, setup, { method: 'unique-decision' });
    const unbroken = await advanceTestCase(solver, basin, trial, []);
    unbroken.forEach(({ power, plannedPower, storages }, step) => {
      expect(power).toBeCloseTo(0.981 * (unbroken[step - 2]?.entered[0] ?? 5), 6);
      expect(plannedPower).toBeCloseTo(power, 4);
      expect(storages[0]).toBeLessThanOrEqual(300 * UNIT + 1e-6);
    });
    const resumed: TestedStep[] = [];
    while (resumed.length < 10)
      resumed.push(
        ...(await advanceTestCase(
          solver,
          createBasin({ ...basin.model, dispatch: basin.settings }, series),
          trial,
          resumed,
          () => false,
        )),
      );
    expect(resumed).toEqual(unbroken);
  });
});

it('sends an unforeseen overflow through idle turbines', async () => {
  const model = smallModel(
    [
      river('Lake'),
      flatLake('Lake', 100, 100, {
        table: [
          [90, 0],
          [100, 100 * UNIT],
        ],
      }),
      idealPlant('Plant', 50, { reservoir: 'Lake' }),
    ],
    { horizon: 1 },
  );
  const basin = createBasin(model, [seriesOf('River', 'flow', [[...new Array(365).fill(0), 170]], '2019-01-01')]);
  const trial = trialOf(
    basin,
    { from: '2020-01-01', to: '2020-01-01', endValue: 'flat' },
    { method: 'median-scenario' },
  );
  expect(await advanceTestCase(solver, basin, trial, [])).toMatchObject([
    { flows: [50], spill: expect.closeTo(120, 6), plannedPower: expect.closeTo(0, 6) },
  ]);
});

it('lists each case once', () => {
  const plan = testPlanSchema.parse({
    from: '2000-01-01',
    to: '2000-02-01',
    percentiles: [20, 50, 50],
    biases: [1, 1.07],
    minimumGeneration: [true, false],
  });
  expect(listTestCases(plan)).toHaveLength(2 * (2 + 2 * 2 * 2 + 2));
});
