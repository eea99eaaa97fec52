import { beforeAll, describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { judgeChances } from '../../../../src/core/studies/operation/stated-chances.ts';
import { steerMembers } from '../../../../src/core/studies/operation/steering.ts';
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
} from '../../../support/dispatch.ts';
import { applyLastStep } from '../../../../src/core/studies/operation/overflow.ts';
import { createTimeline } from '../../../../src/core/base/time/timeline.ts';

const solver = await loadSolver();
const ELEMENTS = [flatLake('Lake', 300, 250), idealPlant('Plant', 40, { reservoir: 'Lake' }), river('Lake')];
const SETTINGS = { horizon: 12, load: 20 * 0.981, importPrice: 60, exportPrice: 1 };
const history = seriesOf('River', 'flow', [range(1095).map((day) => (day < 365 ? 12 : 20))], '2017-01-01');
const morning = (members: number[][], settings = {}, elements = ELEMENTS) => ({
  model: smallModel(elements, { ...SETTINGS, forecasts: [{ flow: 'River', forecast: 'Agency' }], ...settings }),
  series: [history, seriesOf('Agency', 'flow', members)],
});
/** One member in four has a flood on its tenth day, of which nothing gives warning. */
const SUDDEN = [0, 0, 0, 160].map((flood) => range(12).map((day) => 20 + (day === 9 ? flood : 0)));

describe('deciding by water values', { timeout: 60_000 }, () => {
  let values: any;
  beforeAll(async () => {
    const { model, series } = morning(SUDDEN);
    values = await computeWaterValues(solver, createBasin(model, series), 2020, { ...LITTLE_EFFORT, iterations: 2 });
  }, 60_000);
  const by = (method: string, { model, series }: any, more = {}) => decide(model, series, { method, ...more }, values);

  it('changes none of a member’s decisions up to a step whose inflow is changed, and does change later ones', async () => {
    const { basin, situation, choice } = await by('water-values', morning(SUDDEN));
    const plans = (fromDay: number) => {
      const series = situation.unshared.series.map((each: any) => {
        const [flows, ...others] = each.members;
        return {
          ...each,
          members: [
            flows.map((flow: number, at: number) => (at >= flows.length - 12 + fromDay ? 38 : flow)),
            ...others,
          ],
        };
      });
      return steerMembers(solver, basin, situation, choice.flows, { came: { ...situation.unshared, series } })[0]
        .plan[0];
    };
    const [same, changed] = [plans(12), plans(4)];
    expect(changed.slice(0, 5)).toEqual(same.slice(0, 5));
    expect(changed.slice(5)).not.toEqual(same.slice(5));
  });

  it('states the chance of a spill that foresight would avoid', async () => {
    const chance = async (method: string) =>
      (await by(method, morning(SUDDEN))).outlook.risks.find(({ kind }) => kind === 'spill')!.chance;
    expect(await chance('unique-decision')).toBe(0);
    expect(await chance('water-values')).toBeCloseTo(0.25, 9);
  });

  it('makes room today for a flood that may come today', async () => {
    const today = [0, 0, 0, 80].map((flood) => range(12).map((day) => 20 + (day === 0 ? flood : 0)));
    const release = async (method: string) => (await by(method, morning(today, { exportPrice: 50 }))).choice.flows[0];
    expect(await release('unique-decision')).toBeCloseTo(20, 3);
    // The lake has room for 50 of the 100 that may come, so 20 would lose 30.
    expect(await release('water-values')).toBeGreaterThan(20 + 1);
  });

  it('follows a forecast whose members agree to its end, and any other for one stage', async () => {
    const followed = async (members: number[][]) =>
      (await by('water-values', morning(members, { horizon: 20 }))).situation.fan.programme.steps.length;
    expect(await followed([range(20).map(() => 20)])).toBe(20);
    expect(await followed([5, 35].map((flow) => range(20).map(() => flow)))).toBe(14);
  });

  it('refuses to take the water left as worthless', async () => {
    await expect(by('water-values', morning(SUDDEN), { endValue: 'none' })).rejects.toThrow('worth nothing');
  });
});

describe('a step that aims at storages', () => {
  const released = (inflow: number, settings = {}) => {
    const elements = [
      flatLake('Upper', 300, 100, { to: 'Lower' }),
      flatLake('Lower', 300, 100),
      river('Upper'),
      ...['Upper', 'Lower'].map((reservoir) => idealPlant(`${reservoir} plant`, 40, { reservoir })),
    ];
    const series = [seriesOf('River', 'flow', [[inflow]])];
    const basin = createBasin(smallModel(elements, settings), series);
    const storages = [100 * UNIT, 100 * UNIT];
    const timeline = createTimeline(series[0].start, series[0].start, basin.model.step);
    const [{ readings }] = applyLastStep(basin, { timeline, storages, series }, [[[20], [20]]], [storages]);
    return readings.reservoirs.map(({ release }) => Number(release[0].toFixed(6)));
  };

  it('passes what comes down the cascade, as far as the turbines can', () => {
    expect([5, 30, 90].map((inflow) => released(inflow))).toEqual([
      [5, 5],
      [30, 30],
      [40, 40],
    ]);
  });

  it('keeps its releases where following the inflow would break a limit', () => {
    expect(released(5, { flowLimits: [{ name: 'Fish', element: 'Lower', side: 'above', flow: 15 }] })).toEqual([
      20, 20,
    ]);
  });
});

describe('stated chances', () => {
  it('are held against what came within their horizon, by fifths of chance', () => {
    const step = (spill: number, chance?: number) => ({
      spills: [spill],
      excesses: [],
      stated: chance === undefined ? undefined : { steps: 2, spill: [chance], limit: [] },
    });
    const steps = [step(0, 0.1), step(0, 0.9), step(5, 0.8), step(0, 0.1), step(0, 1), step(0, 0.5)];
    const classes = [
      { count: 2, stated: 0.1, cameTrue: 0 },
      { count: 3, stated: expect.closeTo(0.9, 9), cameTrue: 2 / 3 },
    ];
    expect(judgeChances(steps)).toEqual([{ kind: 'spill', classes, error: expect.closeTo((0.2 + 0.7) / 5, 9) }]);
  });
});
