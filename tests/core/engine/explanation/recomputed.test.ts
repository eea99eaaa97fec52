/** Every verdict is worked out again from the exported run and the rules' own settings, with none of the engine's code. */
import { fileStream } from '../../../../src/core/base/tables/file.ts';
import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { prepare } from '../../../../src/core/engine/runs/prepare.ts';
import { spillsFreely } from '../../../../src/core/engine/schema/gates.ts';
import { stepTable } from '../../../../src/core/exchange/runs/step-table.ts';
import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { reportScenario, type ScenarioReport } from '../../../../src/core/studies/scenarios/report.ts';
import { DAY } from '../../../support/models.ts';
import { randomSystem } from '../simulation/random-networks.ts';

const ROUNDING = 1e-6;
/** At a daily step, the works hold a higher rule back: under a maximum that spill then passes, and on the run's last day. */
const RARE_SEEDS = [107, 230, 268];
/** The first hourly case in which a plant's installed power sets an explained release. */
const AT_INSTALLED_POWER = 24;

/** A random network, with a town some steps below its first reservoir, and new rules for that one. */
function randomCase(seed: number, step: string, perDay: number) {
  const { model, stored } = randomSystem(seed);
  const random = seedRandom(seed, 1);
  const between = (low: number, high: number) => low + (high - low) * uniform(random);
  const pick = <Item>(items: readonly Item[]) => items[below(random, items.length)];
  const elements: any[] = structuredClone(model.elements);
  const lake = elements.find(({ name }) => name === 'E0');
  const plants = elements.filter(({ kind, reservoir }) => kind === 'plant' && reservoir === 'E0');
  const lag = 1 + below(random, 3);
  elements.push(
    { kind: 'reach', name: 'Reach', to: 'Town', travelTime: lag / perDay },
    { kind: 'diversion', name: 'Town', to: lake.to, demand: between(5, 40) },
    { kind: 'inflow', name: 'Brook', to: 'Town', flow: { kind: 'series', name: 'E1 gauge' } },
  );
  lake.to = 'Reach';
  for (const works of [...plants, ...lake.outlets]) delete works.to;
  // The plants' water now takes the reach, so they have no lake below, and no units that pump from one.
  for (const plant of plants)
    Object.assign(plant, { lakeBelow: undefined, tailwaterFrom: undefined, unitGroups: undefined });
  const limit = () => pick(['atLeast', 'atMost', 'exactly']);
  const makers = [
    () => ({ kind: 'release', limit: limit(), flow: between(0, 60) }),
    () => ({ kind: 'pass-inflow', limit: limit(), share: between(0.3, 1.2) }),
    () => ({ kind: 'flow-ramp', rise: between(1, 9), fall: between(1, 9) }),
    () => ({ kind: 'level-limit', side: pick(['above', 'below']), level: between(115, 139) }),
    () => ({ kind: 'level-ramp', rise: between(0.1, 2), fall: between(0.1, 2) }),
    () => ({ kind: 'downstream-flow', point: 'Town', limit: limit(), flow: between(10, 70) }),
    ...(!lake.outlets.some(spillsFreely) ? [() => ({ kind: 'guide-curve', days: 1 / perDay })] : []),
    () => ({ kind: 'demand', diversion: 'Town' }),
    ...(plants.length > 0 ? [() => ({ kind: 'power', limit: 'atLeast', power: between(1, 30) })] : []),
  ];
  const common = (index: number) => ({ id: `own ${index}`, name: `Own ${index}`, reservoir: 'E0', when: {} });
  const rules: any[] = range(3 + below(random, 3)).map((index) => ({
    ...common(index),
    when: pick([{}, {}, { from: '01-12', to: '03-03' }]),
    ...pick(makers)(),
  }));
  // Chance seldom sets a minimum right under a smaller maximum.
  if (seed % 10 === 3) {
    rules[0] = { ...common(0), kind: 'release', limit: 'atMost', flow: 30 };
    rules[1] = { ...common(1), kind: 'release', limit: 'atLeast', flow: 40 };
  }
  const others = model.rules.filter(
    (rule) => 'reservoir' in rule && rule.reservoir !== 'E0' && rule.kind !== 'downstream-flow',
  );
  const changed = {
    step,
    elements,
    rules: [...rules, ...others],
    scenarios: [{ name: 'S' }],
  };
  return { model: modelSchema.parse({ ...model, ...changed }), stored, rules, lag, lake, plants };
}

const missOf = (limit: string, actual: number, target: number) =>
  ({ atLeast: target - actual, atMost: actual - target, exactly: Math.abs(actual - target) })[limit]!;

test.each([
  ['1d', 1, [...range(40), ...RARE_SEEDS]],
  ['1h', 24, [...range(15), AT_INSTALLED_POWER]],
])(
  'on random networks with spill and travel time, “kept”, “lost” and “why” agree with the exported run at a step of %s',
  (length, perDay, seeds) => {
    const [stepCount, stepVolume] = [100 * perDay, DAY / perDay];
    const seen = new Set<string>();
    for (const seed of seeds) {
      const { model, stored, rules, lag, lake, plants } = randomCase(seed, length, perDay);
      const { headings, batches } = fileStream(stepTable(prepare(model, stored)), 'si');
      const rows: any[][] = [...batches].flat();
      function of(variable: string, element = 'E0'): number[] {
        const column = headings.findIndex((heading) => heading.startsWith(`${element} ${variable} (`));
        expect(column, `${element} ${variable}`).toBeGreaterThan(0);
        return rows.map((row) => row[column]);
      }
      const [released, outflow, level] = [of('release'), of('outflow'), of('level')];
      const date = (step: number) => isoDate(toDay('2023-01-01') + Math.floor(step / perDay));
      const time = (step: number) => `${date(step)}T${String(step % perDay).padStart(2, '0')}:00`;
      const [[bed, empty], [middle, quarter], [top, whole]] = lake.table;
      const firstLevel =
        lake.initialStorage < quarter
          ? bed + ((middle - bed) * (lake.initialStorage - empty)) / (quarter - empty)
          : middle + ((top - middle) * (lake.initialStorage - quarter)) / (whole - quarter);

      const guide = model.zones[1].top as number;
      const guideStorage =
        guide < middle
          ? empty + ((quarter - empty) * (guide - bed)) / (middle - bed)
          : quarter + ((whole - quarter) * (guide - middle)) / (top - middle);

      const isInService = (step: number) =>
        date(step) >= (lake.inServiceFrom ?? date(step)) && date(step) <= (lake.inServiceTo ?? date(step));
      const inForce = (rule: any, step: number) =>
        isInService(step) &&
        (!rule.when.from || (date(step) >= '2023-01-12' && date(step) <= '2023-03-03')) &&
        (rule.kind !== 'flow-ramp' || step > 0);
      /** By how much the rule was missed, and how much of that is allowed. Undefined if the run ends too soon to say. */
      function miss(rule: any, step: number): [number, number] | undefined {
        const rise = level[step] - (level[step - 1] ?? firstLevel);
        const change = released[step] - released[step - 1];
        const flow = (rule.limit === 'exactly' ? released : outflow)[step];
        if (rule.kind === 'release') return [missOf(rule.limit, flow, rule.flow), ROUNDING];
        if (rule.kind === 'pass-inflow')
          return [missOf(rule.limit, flow, Math.max(0, rule.share * of('inflow')[step])), ROUNDING];
        if (rule.kind === 'guide-curve')
          return [(of('storage')[step] - guideStorage) / stepVolume + of('spill')[step], ROUNDING];
        if (rule.kind === 'flow-ramp')
          return [Math.max(change - rule.rise / perDay, -change - rule.fall / perDay), ROUNDING];
        if (rule.kind === 'level-ramp') return [Math.max(rise - rule.rise / perDay, -rise - rule.fall / perDay), 1e-3];
        if (rule.kind === 'level-limit') return [(rule.side === 'above' ? 1 : -1) * (rule.level - level[step]), 1e-3];
        if (rule.kind === 'power') return [rule.power - of('power')[step], 1e-3 * rule.power + ROUNDING];
        if (step + lag >= stepCount) return undefined;
        if (rule.kind === 'demand') return [of('shortage', 'Town')[step + lag], ROUNDING];
        return [missOf(rule.limit, of('inflow', 'Town')[step + lag], rule.flow), ROUNDING];
      }
      const isKept = (rule: any, step: number) => {
        const found = inForce(rule, step) ? miss(rule, step) : undefined;
        return found && found[0] <= found[1];
      };

      const report = reportScenario(model, stored, 'S') as ScenarioReport;
      rules.forEach((rule, rank) => {
        const what = `seed ${seed}, ${rule.name}`;
        const { volumeMissed, ...counts } = report.rules.find(({ ruleId }) => ruleId === rule.id)!;
        const [stepsMissed, stepsOverruled] = [counts.daysMissed, counts.daysOverruled].map((days) =>
          Number((days * perDay).toFixed(6)),
        );
        const missed = range(stepCount).filter((step) => isKept(rule, step) === false);
        expect(stepsMissed, what).toBe(missed.length);
        if (!Number.isNaN(volumeMissed))
          expect(volumeMissed, what).toBeCloseTo(
            stepVolume * missed.reduce((total, step) => total + miss(rule, step)![0], 0),
            6,
          );
        const underAHigherRule = missed.filter((step) => rules.slice(0, rank).some((higher) => inForce(higher, step)));
        expect(stepsOverruled, what).toBeLessThanOrEqual(underAHigherRule.length);
        // Spill on top of a release that a maximum allows is no rule's doing.
        if (rule.kind === 'release' && rule.limit === 'atMost') {
          const bypass = (step: number) => explainStep(step).governedBy === 'Bypass';
          const forced = missed.filter((step) => released[step] > rule.flow + ROUNDING);
          if (lake.bypass === 0) expect(stepsOverruled, what).toBe(forced.length);
          else if (forced.length > 0 && bypass(forced[0])) expect(stepsOverruled, what).toBeLessThan(forced.length);
        }
        // A plain minimum that a plain maximum of higher rank holds back is lost to it, unless the works pass less still.
        if (rule.kind === 'release' && rule.limit === 'atLeast') {
          const higher = rules.slice(0, rank);
          const capsOn = (step: number) => higher.filter((each) => each.limit !== 'atLeast' && inForce(each, step));
          const isHeld = (step: number) =>
            capsOn(step).some(({ kind, flow }) => kind === 'release' && Math.abs(flow - released[step]) < ROUNDING);
          // Under a unit's minimum load, the release falls below the maximum that caused it.
          const isPlain = lake.bypass === 0 && plants.every(({ minimumLoad }) => minimumLoad === 0);
          if (isPlain && higher.every(({ kind, limit }) => kind === 'release' || limit === 'atLeast')) {
            expect(stepsOverruled, what).toBe(missed.filter(isHeld).length);
            if (missed.some((step) => !isHeld(step) && capsOn(step).some(({ flow }) => flow < rule.flow)))
              seen.add('lost to the works under a maximum');
          }
        }
        if (missed.length > 0) seen.add(rule.kind);
      });

      function explainStep(step: number) {
        return explain(model, stored, time(step), { reservoir: 'E0' }).reservoirs[0];
      }
      const spilling = of('spill').findLastIndex((flow) => flow > 1);
      if (spilling >= 0) seen.add('spill');
      for (const step of [(20 + (seed % 70)) * perDay + (seed % perDay), spilling >= 0 ? spilling : stepCount - 1]) {
        const what = `seed ${seed}, ${time(step)}`;
        const account = explainStep(step);
        expect(
          account.rules.map(({ id }) => id),
          what,
        ).toEqual(rules.map(({ id }) => id));
        account.rules.forEach(({ status, kept, overruledBy = [], asked = NaN, text }, rank) => {
          const rule = rules[rank];
          expect(kept, `${what}: ${text}`).toBe(isKept(rule, step));
          expect(status === 'idle', what).toBe(!inForce(rule, step));
          const gaveWay = rule.kind === 'guide-curve' && released[step] > asked + ROUNDING;
          if (kept !== undefined && status !== 'governs') expect(status, what).toBe(kept && !gaveWay ? 'met' : 'lost');
          if (status === 'governs') expect(Math.abs(asked - released[step]), what).toBeLessThan(1e-5);
          expect(text, what).not.toMatch(/other days|NaN|undefined/);
          for (const name of overruledBy) {
            const winner = rules.findIndex((other) => other.name === name);
            expect(winner, what).toBeLessThan(rank);
            expect(inForce(rules[winner], step), what).toBe(true);
            // A plain minimum never holds a release back, and a plain maximum never forces one.
            const pull = released[step] < asked ? 'atLeast' : 'atMost';
            if (account.governedBy === name) expect(rules[winner].limit, what).not.toBe(pull);
            seen.add('overruled');
          }
        });

        const inService = (plant: any) =>
          plant.outages.length > 0 && date(step) >= '2023-01-10' && date(step) <= '2023-02-12'
            ? 1 - 1 / plant.units
            : 1;
        const isAt = (variable: string, rating: string) => (plant: any) =>
          of(variable, plant.name)[step] >= 0.98 * plant[rating] * inService(plant);
        const isTrue: Record<string, () => boolean> = {
          'No more water': () => level[step] <= (lake.deadLevel ?? bed) + ROUNDING,
          'Installed power': () =>
            plants.some(
              (plant) => isAt('power', 'capacity')(plant) && of('turbine flow', plant.name)[step] < plant.fullFlow,
            ),
          'Outlet and turbine capacity': () => lake.turbinesInOutlets || plants.every(isAt('turbine flow', 'fullFlow')),
          'Minimum operating level': () => level[step] <= lake.minimumLevel + ROUNDING,
          'Minimum unit load': () => plants.some(({ minimumLoad }) => minimumLoad > 0),
          Bypass: () => lake.bypass !== 0 && of('turbine flow')[step] === 0,
        };
        const cause = account.governedBy ?? '';
        if (cause in isTrue) {
          expect(isTrue[cause](), `${what}: ${account.headline}`).toBe(true);
          seen.add(cause);
        }
      }
    }
    const kinds = [
      'release',
      'pass-inflow',
      'flow-ramp',
      'level-limit',
      'level-ramp',
      'downstream-flow',
      'demand',
      'guide-curve',
      'power',
    ];
    const causes = [
      'spill',
      ...(perDay === 1 ? ['lost to the works under a maximum'] : []),
      'overruled',
      'No more water',
      'Installed power',
      'Outlet and turbine capacity',
    ];
    expect([...kinds, ...causes].filter((each) => !seen.has(each))).toEqual([]);
  },
  120_000,
);
