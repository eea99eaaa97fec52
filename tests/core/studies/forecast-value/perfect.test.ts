import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { compileProbe, prepare } from '../../../../src/core/engine/runs/prepare.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { isolate } from '../../../../src/core/studies/forecast-value/isolate.ts';
import { planWithForesight, replay } from '../../../../src/core/studies/forecast-value/perfect.ts';
import { siteTimeline } from '../../../../src/core/studies/forecast-value/site.ts';
import { chargedEnergy, trajectoryProbe } from '../../../../src/core/studies/forecast-value/trajectory.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';
import { smallDam } from '../../../support/small-dam.ts';
import { lake, realGerd, seasonalFlows } from './cases.ts';
import { peakingDam } from '../../../support/hourly.ts';

function solved({ model, series }, choices = {}) {
  const { site, notes } = isolate(model, series, { heldOutYears: 0, ...choices });
  const plan = planWithForesight(site, 'all');
  const energyOf = (releases) => chargedEnergy(replay(site, 'all', releases), siteTimeline(site), site.waterValue);
  return { site, notes, plan, energyOf, run: replay(site, 'all', plan.releases) };
}

describe('perfect foresight', () => {
  test('passes a steady inflow at full head', () => {
    const { plan } = solved(lake(new Array(12).fill(20)));
    expect(plan.energyPerYear).toBeCloseTo(0.00981 * 0.9 * 20 * 80 * 8.76, 6);
  });

  test('runs by the day in an hourly project, and is what the simulator gives where a rule’s hours split the day', () => {
    const { site, notes, plan, energyOf } = solved(peakingDam('1h'), { period: 'Year' });
    expect([...siteTimeline(site).days].filter((length) => length !== 1)).toEqual([23 / 24, 25 / 24]);
    expect(notes).toContainEqual(expect.stringMatching(/holds in certain hours .* “Rafting”/));
    expect(energyOf(plan.releases)).toBeCloseTo(plan.energyPerYear, 8);
    expect(plan.energyPerYear).toBeGreaterThan(energyOf(plan.releases.map(() => 0)));
  });

  test.each([
    ['a steady tailwater', () => {}],
    [
      'losses, a rising tailwater and an efficiency curve',
      ({ elements }) => {
        Object.assign(elements[1], { evaporation: 4, bypass: 1 });
        Object.assign(elements[2], {
          headLoss: 3,
          tailwater: [
            [0, 60],
            [100, 66],
          ],
          efficiency: [
            [0, 0.6],
            [0.7, 0.92],
            [1, 0.88],
          ],
        });
      },
    ],
  ])('matches brute force over three months, with %s', (_, change) => {
    const flows = [20, 75, 30];
    const { site, plan } = solved(lake(flows, change));
    // Every schedule on a grid, and then on finer grids about the best, through the ordinary simulator.
    const { model, series } = lake(flows, (input) => {
      change(input);
      input.parameters = range(3).map((month) => ({ name: `r${month}`, quantity: 'flow', value: 0, min: 0, max: 50 }));
      const values = range(12).map((month) => ({ kind: 'parameter', name: `r${month % 3}` }));
      input.rules = [
        { kind: 'release', id: 'r', name: 'r', reservoir: 'Lake', limit: 'exactly', flow: { kind: 'monthly', values } },
      ];
    });
    const { setting, system } = prepare(model, series);
    const run = compileProbe(setting.clock.graph, trajectoryProbe(system.decisions.get('Lake')!), 4);
    let best = { parameters: [25, 25, 25], energy: 0 };
    for (const [spacing, size] of [
      [1.25, 41],
      [0.25, 21],
      [0.04, 21],
      [0.005, 21],
    ]) {
      const centre = best.parameters;
      const schedules = range(size ** 3).map((code) =>
        centre.map((flow, month) => flow + spacing * ((Math.floor(code / size ** month) % size) - (size - 1) / 2)),
      );
      run(schedules.map((parameters) => ({ parameters, member: 0 }))).forEach((trajectory, index) => {
        const energy = chargedEnergy(trajectory, setting.clock.timeline, site.waterValue);
        if (energy > best.energy) best = { parameters: schedules[index], energy };
      });
    }
    expect(best.parameters[0]).toBeGreaterThan(flows[0] + 5);
    expect(Math.abs(plan.energyPerYear / best.energy - 1)).toBeLessThan(1e-4);
  });

  test('is what the simulator gives for its releases, and no change to them does better', () => {
    const cases = fc.record({
      seed: fc.nat(1000),
      spillway: fc.boolean(),
      start: fc.integer({ min: 0, max: 270 }),
      least: fc.nat(8),
      month: fc.nat(23),
      change: fc.integer({ min: -10, max: 10 }),
    });
    const holds = fc.property(cases, ({ seed, spillway, start, least, month, change }) => {
      const { plan, energyOf } = solved(
        lake(seasonalFlows(2, seed), (input) => {
          const outlets = spillway ? [{ name: 'Weir', type: 'spillway', law: 'weir', flow: 30 }] : [];
          Object.assign(input.elements[1], { initialStorage: start, fullLevel: 138, outlets, evaporation: 2 });
          input.rules = [
            { kind: 'release', id: 'fish', name: 'Fish', reservoir: 'Lake', limit: 'atLeast', flow: least },
          ];
        }),
      );
      expect(energyOf(plan.releases) / plan.energyPerYear).toBeCloseTo(1, 9);
      const changed = plan.releases.map((flow, step) => Math.max(0, flow + (step === month ? change : 0)));
      expect(energyOf(changed)).toBeLessThanOrEqual(plan.energyPerYear * (1 + 2e-5));
    });
    fc.assert(holds, { seed: 1, numRuns: 12 });
  });

  test('keeps a fixed minimum release at a step of days, and says which limit it cannot keep', () => {
    const { run, notes, plan, energyOf } = solved(
      smallDam((input) => {
        input.rules[0].flow = 12;
        input.rules.unshift({ kind: 'flow-ramp', id: 'ramp', name: 'Gentle', reservoir: 'Lake', rise: 1 });
      }),
    );
    expect(Math.min(...run.release)).toBeCloseTo(12, 6);
    expect(energyOf(plan.releases) / plan.energyPerYear).toBeCloseTo(1, 9);
    expect(notes).toEqual([
      'Period “early”: With no starting storage given, “Lake” starts full on 2001-01-01.',
      expect.stringContaining('Before 2001-01-01, nothing is known of Lake release'),
      expect.stringContaining('It is nearly full while a day’s inflow may be more than it can release on 375 days'),
      'Every policy keeps to “Fish”.',
      expect.stringContaining('take the place of “Summer” and “Base”'),
      expect.stringMatching(/“Gentle” does not bind.*earlier releases/),
    ]);
  });

  test('takes the inflow that a reservoir and a reach upstream deliver under today’s rules', () => {
    const cascade = lake(seasonalFlows(3), (input) => {
      input.elements[0].to = 'Upper';
      input.elements.push(
        {
          kind: 'reservoir',
          name: 'Upper',
          to: 'Gorge',
          table: [
            [200, 0],
            [210, 80],
          ],
        },
        { kind: 'reach', name: 'Gorge', to: 'Lake', travelTime: 10 },
      );
      input.rules = [{ kind: 'release', id: 'steady', name: 'Steady', reservoir: 'Upper', limit: 'exactly', flow: 18 }];
    });
    const { site, notes, run } = solved(cascade);
    const [inflow] = simulate(cascade.model, cascade.series, [variableOf('Lake', 'inflow')]).runs[0].found;
    const { days } = siteTimeline(site);
    days.forEach((length, step) => {
      expect(
        run.release[step] + run.spill[step] + (run.storage[step] - run.opening[step]) / (0.0864 * length),
      ).toBeCloseTo(inflow[step], 6);
    });
    expect(notes).toEqual([
      'The inflow is what arrives under today’s rules for “Upper”.',
      'Period “record”: With no starting storage given, “Lake” and “Upper” start full on 2001-01-01.',
      expect.stringContaining('Reach “Gorge”: With no flow before the start, it is empty on 2001-01-01'),
    ]);
  });

  test.each([
    ['no reservoir of this project has a plant', ({ elements }) => elements.pop()],
    [
      'The pump “Lift” ties “Lake”',
      ({ elements }) =>
        elements.push(
          {
            kind: 'reservoir',
            name: 'Pond',
            table: [
              [200, 0],
              [210, 5],
            ],
          },
          { kind: 'pump', name: 'Lift', from: 'Lake', to: 'Pond', flow: 1, capacity: 2 },
        ),
    ],
    ['No water flows into “Lake”', ({ elements }) => (elements[0].flow = 0)],
  ])('refuses an unsuitable network: %s', (message, change) => {
    expect(() => solved(lake(seasonalFlows(1), change))).toThrow(message);
  });
});

describe.skipIf(withoutReferenceData())('on the Blue Nile', () => {
  test('perfect foresight and a full lake give the reference energies', () => {
    const { plan, energyOf, run } = solved(realGerd());
    expect(Math.abs(plan.energyPerYear / 16_648 - 1)).toBeLessThan(0.002);
    expect(Math.abs(energyOf(run.release) / plan.energyPerYear - 1)).toBeLessThan(0.0005);
    expect(energyOf(plan.releases.map(() => 0))).toBeCloseTo(15_941, 0);
  });
});
