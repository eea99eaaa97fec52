/** Every verdict is worked out again from the exported run and the rules' own settings, with none of the engine's code. */
import { fileStream } from '../../../../src/core/base/tables/file.ts';
import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { prepare } from '../../../../src/core/engine/runs/prepare.ts';
import { stepTable } from '../../../../src/core/exchange/runs/step-table.ts';
import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { reportScenario, type ScenarioReport } from '../../../../src/core/studies/scenarios/report.ts';
import { DAY } from '../../../support/models.ts';
import { randomSystem } from '../simulation/random-networks.ts';

const DAYS = 100;
const ROUNDING = 1e-6;
/** The works hold a higher rule back: under a maximum that spill then passes, and on the run's last day. */
const RARE_SEEDS = [107, 230, 268];

/** A random network at a daily step, with a town some days below its first reservoir, and new rules for that one. */
function randomCase(seed: number) {
  const { model, stored } = randomSystem(seed);
  const random = seedRandom(seed, 1);
  const between = (low: number, high: number) => low + (high - low) * uniform(random);
  const pick = <Item>(items: readonly Item[]) => items[below(random, items.length)];
  const elements: any[] = structuredClone(model.elements);
  const lake = elements.find(({ name }) => name === 'E0');
  const plants = elements.filter(({ reservoir }) => reservoir === 'E0');
  const lag = 1 + below(random, 3);
  elements.push(
    { kind: 'reach', name: 'Reach', to: 'Town', travelTime: lag },
    { kind: 'diversion', name: 'Town', to: lake.to, demand: between(5, 40) },
    { kind: 'inflow', name: 'Brook', to: 'Town', flow: { kind: 'series', name: 'E1 gauge' } },
  );
  lake.to = 'Reach';
  for (const plant of plants) delete plant.to;
  const limit = () => pick(['atLeast', 'atMost', 'exactly']);
  const makers = [
    () => ({ kind: 'release', limit: limit(), flow: between(0, 60) }),
    () => ({ kind: 'pass-inflow', limit: limit(), share: between(0.3, 1.2) }),
    () => ({ kind: 'flow-ramp', rise: between(1, 9), fall: between(1, 9) }),
    () => ({ kind: 'level-limit', side: pick(['above', 'below']), level: between(115, 139) }),
    () => ({ kind: 'level-ramp', rise: between(0.1, 2), fall: between(0.1, 2) }),
    () => ({ kind: 'downstream-flow', point: 'Town', limit: limit(), flow: between(10, 70) }),
    ...(lake.outlets.every(({ type }: any) => type === 'gated') ? [() => ({ kind: 'guide-curve' })] : []),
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
    step: { unit: 'day', count: 1 },
    elements,
    rules: [...rules, ...others],
    scenarios: [{ name: 'S' }],
  };
  return { model: modelSchema.parse({ ...model, ...changed }), stored, rules, lag, lake, plants };
}

const missOf = (limit: string, actual: number, target: number) =>
  ({ atLeast: target - actual, atMost: actual - target, exactly: Math.abs(actual - target) })[limit]!;

test('on random networks with spill and travel time, “kept”, “lost” and “why” agree with the exported run', () => {
  const seen = new Set<string>();
  for (const seed of [...range(40), ...RARE_SEEDS]) {
    const { model, stored, rules, lag, lake, plants } = randomCase(seed);
    const { headings, batches } = fileStream(stepTable(prepare(model, stored)), 'si');
    const rows: any[][] = [...batches].flat();
    function of(variable: string, element = 'E0'): number[] {
      const column = headings.findIndex((heading) => heading.startsWith(`${element} ${variable} (`));
      expect(column, `${element} ${variable}`).toBeGreaterThan(0);
      return rows.map((row) => row[column]);
    }
    const [released, outflow, level] = [of('release'), of('outflow'), of('level')];
    const date = (day: number) => isoDate(rows[day][0].day);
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

    const inForce = (rule: any, day: number) =>
      (!rule.when.from || (date(day) >= '2023-01-12' && date(day) <= '2023-03-03')) &&
      (rule.kind !== 'flow-ramp' || day > 0);
    /** By how much the rule was missed, and how much of that is allowed. Undefined if the run ends too soon to say. */
    function miss(rule: any, day: number): [number, number] | undefined {
      const rise = level[day] - (level[day - 1] ?? firstLevel);
      const change = released[day] - released[day - 1];
      const flow = (rule.limit === 'exactly' ? released : outflow)[day];
      if (rule.kind === 'release') return [missOf(rule.limit, flow, rule.flow), ROUNDING];
      if (rule.kind === 'pass-inflow')
        return [missOf(rule.limit, flow, Math.max(0, rule.share * of('inflow')[day])), ROUNDING];
      if (rule.kind === 'guide-curve') return [(of('storage')[day] - guideStorage) / DAY + of('spill')[day], ROUNDING];
      if (rule.kind === 'flow-ramp') return [Math.max(change - rule.rise, -change - rule.fall), ROUNDING];
      if (rule.kind === 'level-ramp') return [Math.max(rise - rule.rise, -rise - rule.fall), 1e-3];
      if (rule.kind === 'level-limit') return [(rule.side === 'above' ? 1 : -1) * (rule.level - level[day]), 1e-3];
      if (rule.kind === 'power') return [rule.power - of('power')[day], 1e-3 * rule.power + ROUNDING];
      if (day + lag >= DAYS) return undefined;
      if (rule.kind === 'demand') return [of('shortage', 'Town')[day + lag], ROUNDING];
      return [missOf(rule.limit, of('inflow', 'Town')[day + lag], rule.flow), ROUNDING];
    }
    const isKept = (rule: any, day: number) => {
      const found = inForce(rule, day) ? miss(rule, day) : undefined;
      return found && found[0] <= found[1];
    };

    const report = reportScenario(model, stored, 'S') as ScenarioReport;
    rules.forEach((rule, rank) => {
      const what = `seed ${seed}, ${rule.name}`;
      const { daysMissed, daysOverruled, volumeMissed } = report.rules.find(({ ruleId }) => ruleId === rule.id)!;
      const missed = range(DAYS).filter((day) => isKept(rule, day) === false);
      expect(daysMissed, what).toBe(missed.length);
      if (!Number.isNaN(volumeMissed))
        expect(volumeMissed, what).toBeCloseTo(DAY * missed.reduce((total, day) => total + miss(rule, day)![0], 0), 6);
      const underAHigherRule = missed.filter((day) => rules.slice(0, rank).some((higher) => inForce(higher, day)));
      expect(daysOverruled, what).toBeLessThanOrEqual(underAHigherRule.length);
      // Spill on top of a release that a maximum allows is no rule's doing.
      if (rule.kind === 'release' && rule.limit === 'atMost') {
        const bypass = (day: number) => explainDay(day).governedBy === 'Bypass';
        const forced = missed.filter((day) => released[day] > rule.flow + ROUNDING);
        if (lake.bypass === 0) expect(daysOverruled, what).toBe(forced.length);
        else if (forced.length > 0 && bypass(forced[0])) expect(daysOverruled, what).toBeLessThan(forced.length);
      }
      // A plain minimum that a plain maximum of higher rank holds back is lost to it, unless the works pass less still.
      if (rule.kind === 'release' && rule.limit === 'atLeast') {
        const higher = rules.slice(0, rank);
        const capsOn = (day: number) => higher.filter((each) => each.limit !== 'atLeast' && inForce(each, day));
        const isHeld = (day: number) =>
          capsOn(day).some(({ kind, flow }) => kind === 'release' && Math.abs(flow - released[day]) < ROUNDING);
        // Under a unit's minimum load, the release falls below the maximum that caused it.
        const isPlain = lake.bypass === 0 && plants.every(({ minimumLoad }) => minimumLoad === 0);
        if (isPlain && higher.every(({ kind, limit }) => kind === 'release' || limit === 'atLeast')) {
          expect(daysOverruled, what).toBe(missed.filter(isHeld).length);
          if (missed.some((day) => !isHeld(day) && capsOn(day).some(({ flow }) => flow < rule.flow)))
            seen.add('lost to the works under a maximum');
        }
      }
      if (missed.length > 0) seen.add(rule.kind);
    });

    function explainDay(day: number) {
      return explain(model, stored, date(day), { reservoir: 'E0' }).reservoirs[0];
    }
    const spilling = of('spill').findLastIndex((flow) => flow > 1);
    if (spilling >= 0) seen.add('spill');
    for (const day of [20 + (seed % 70), spilling >= 0 ? spilling : DAYS - 1]) {
      const what = `seed ${seed}, ${date(day)}`;
      const account = explainDay(day);
      expect(
        account.rules.map(({ id }) => id),
        what,
      ).toEqual(rules.map(({ id }) => id));
      account.rules.forEach(({ status, kept, overruledBy = [], asked = NaN, text }, rank) => {
        const rule = rules[rank];
        expect(kept, `${what}: ${text}`).toBe(isKept(rule, day));
        expect(status === 'idle', what).toBe(!inForce(rule, day));
        const gaveWay = rule.kind === 'guide-curve' && released[day] > asked + ROUNDING;
        if (kept !== undefined && status !== 'governs') expect(status, what).toBe(kept && !gaveWay ? 'met' : 'lost');
        if (status === 'governs') expect(Math.abs(asked - released[day]), what).toBeLessThan(1e-5);
        expect(text, what).not.toMatch(/other days|NaN|undefined/);
        for (const name of overruledBy) {
          const winner = rules.findIndex((other) => other.name === name);
          expect(winner, what).toBeLessThan(rank);
          expect(inForce(rules[winner], day), what).toBe(true);
          // A plain minimum never holds a release back, and a plain maximum never forces one.
          const pull = released[day] < asked ? 'atLeast' : 'atMost';
          if (account.governedBy === name) expect(rules[winner].limit, what).not.toBe(pull);
          seen.add('overruled');
        }
      });

      const inService = (plant: any) =>
        plant.outages.length > 0 && date(day) >= '2023-01-10' && date(day) <= '2023-02-12' ? 1 - 1 / plant.units : 1;
      const isAt = (variable: string, rating: string) => (plant: any) =>
        of(variable, plant.name)[day] >= 0.98 * plant[rating] * inService(plant);
      const isTrue: Record<string, () => boolean> = {
        'No more water': () => level[day] <= (lake.deadLevel ?? bed) + ROUNDING,
        'Installed power': () =>
          plants.some(
            (plant) => isAt('power', 'capacity')(plant) && of('turbine flow', plant.name)[day] < plant.fullFlow,
          ),
        'Outlet and turbine capacity': () => lake.turbinesInOutlets || plants.every(isAt('turbine flow', 'fullFlow')),
        'Minimum operating level': () => level[day] <= lake.minimumLevel + ROUNDING,
        'Minimum unit load': () => plants.some(({ minimumLoad }) => minimumLoad > 0),
        Bypass: () => lake.bypass !== 0 && of('turbine flow')[day] === 0,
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
    'lost to the works under a maximum',
    'overruled',
    'No more water',
    'Installed power',
    'Outlet and turbine capacity',
  ];
  expect([...kinds, ...causes].filter((each) => !seen.has(each))).toEqual([]);
}, 120_000);
