import { expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { exceedanceOfFlow, flowAtExceedance } from '../../../../src/core/numerics/extremes/curve.ts';
import { normalDeviate } from '../../../../src/core/numerics/extremes/special-functions.ts';
import { seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { planLevelFrequency } from '../../../../src/core/studies/floods/levels/plan.ts';
import { levelRequestSchema } from '../../../../src/core/studies/floods/levels/request.ts';
import { summariseLevels } from '../../../../src/core/studies/floods/levels/result.ts';
import { routeSampled } from '../../../../src/core/studies/floods/levels/sample.ts';
import { DAY, inflow, fromSeries, lake, modelOf, release, series } from '../../../support/models.ts';

/** Thirty years that are dry but for one day in March. A metre of the lake is 1 hm³. */
function river(more: object, rules: object[]) {
  const flows = range(toDay('2020-01-01') - toDay('1990-01-01')).map(() => 0);
  for (const year of range(30))
    flows[toDay(`${1990 + year}-03-10`) - toDay('1990-01-01')] =
      10 ** (2 + 0.2 * normalDeviate((((7 * year) % 30) + 0.5) / 30));
  const model = modelOf({
    start: '1990-01-01',
    end: '2019-12-31',
    elements: [inflow(fromSeries('Flow')), lake(more)],
    rules,
  });
  return { model, series: [series('Flow', flows, { start: '1990-01-01' })] };
}

function study(contents: any, floods: number) {
  const plan = planLevelFrequency(contents, levelRequestSchema.parse({ series: 'Flow', days: 1, floods }));
  const route = (some: typeof plan.floods) => routeSampled(contents, plan, plan.policies[0].starts, some, plan.step);
  return { plan, route, result: summariseLevels(contents.model, plan, [route(plan.floods)]) };
}

const gates = { name: 'Gates', type: 'gated', law: 'constant', flow: 1000 };
const emptiedAfterTheFlood = release('exactly', 500, { when: { from: '03-11', to: '04-01' } });

test('a lake that starts empty and holds every flood has the distribution of their volumes', () => {
  const { plan, result } = study(
    river({ initialStorage: 0, fullLevel: 140, crestLevel: 140, outlets: [gates] }, [
      emptiedAfterTheFlood,
      release('exactly', 0),
    ]),
    2000,
  );
  const [[{ levels, overtopping }], curve] = [result.curves, plan.fit.curves.lp3];
  for (const { years, level, low, high } of levels.filter((each) => each.years >= 50)) {
    expect(level, `${years} years`).toBeCloseTo(Math.min(100 + DAY * flowAtExceedance(curve, 1 / years), 140), 1);
    expect(low <= level && level <= (high ?? Infinity)).toBe(true);
  }
  expect(overtopping!.chance / exceedanceOfFlow(curve, 40 / DAY)).toBeCloseTo(1, 1.5);
  expect(overtopping!.chance).toBeLessThan(1e-3);
  expect(result.warnings[0]).toContain('30 years, so 1 in 10\u202f000 is 333 times beyond it');
});

test('with a spillway and starting levels that vary, the strata agree with plain Monte Carlo', () => {
  const weir = { name: 'Weir', type: 'spillway', law: 'weir', sill: 150, flow: 6 };
  const { plan, route, result } = study(
    river({ fullLevel: 150, crestLevel: 158, outlets: [gates, weir] }, [release('exactly', 0.3)]),
    4000,
  );
  expect(new Set(plan.policies[0].starts[0].map(([level]) => Math.round(level))).size).toBeGreaterThan(3);
  const random = seedRandom(9);
  const plain = route(
    range(8000).map((at) => ({
      size: flowAtExceedance(plan.fit.curves.lp3, uniform(random)),
      shape: at % plan.shapes.length,
      season: 0,
      startRank: uniform(random),
    })),
  );
  const { chance } = result.curves[0].overtopping!;
  const counted = sum(plain.overtops.map(Number));
  expect(counted).toBeGreaterThan(30);
  expect(Math.abs(counted - 8000 * chance)).toBeLessThan(3 * Math.sqrt(counted));
});

test('the curve is never under the levels to which the rules fill the lake each year', () => {
  const contents = river({ initialStorage: 0, fullLevel: 190, outlets: [gates] }, [
    release('exactly', 500, { when: { from: '11-01', to: '12-01' } }),
    release('exactly', 0),
  ]);
  contents.series[0].members[0].forEach(
    (_, day, flows) => (flows[day] += Number(day % 365.25 > 150 && day % 365.25 < 250) * 5),
  );
  const { result } = study(contents, 200);
  expect(result.curves[0].levels.find(({ years }) => years === 2)!.level).toBeGreaterThan(145);
  expect(result.curves[0].overtopping).toBeUndefined();
  expect(result.warnings.join()).toMatch(/the curve follows them.*no spillway and no crest/);
});

test('the upper limit of overtopping allows for floods greater than any that was routed', () => {
  const dam = { initialStorage: 0, fullLevel: 300, crestLevel: 300, outlets: [gates] };
  const [{ overtopping }] = study(river(dam, [emptiedAfterTheFlood, release('exactly', 0)]), 200).result.curves;
  expect([overtopping!.chance, overtopping!.low]).toEqual([0, 0]);
  expect(overtopping!.high).toBeGreaterThan(1e-6);
});
