/** Seeded random systems that use every kind of element and rule. */
import { range } from '../../../../src/core/base/arrays.ts';
import { addRule } from '../../../../src/core/engine/model/creation.ts';
import type { Model } from '../../../../src/core/engine/model/model.ts';
import { ruleDefinition, ruleReservoirs, RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';
import { ofKind } from '../../../../src/core/engine/schema/elements/index.ts';
import { createNetwork } from '../../../../src/core/engine/schema/network.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { formula, fromSeries, modelOf, series } from '../../../support/models.ts';
import { addRandomGates } from './random-gates.ts';
import { addRandomUnits, randomUnitRule } from './random-units.ts';
import { syntheticArchive } from '../../../../src/core/inflows/ensembles/synthetic-archive.ts';

/** From a stream of its own, so that the rest of a seed's system stays as it is. */
function drawUsers({ elements }: Model, seed: number) {
  const random = seedRandom(seed + 7919);
  const maybe = <Value>(value: Value) => (uniform(random) < 0.5 ? value : undefined);
  for (const { name } of ofKind(elements, 'reservoir').filter(() => uniform(random) < 0.25)) {
    const [intakeLevel, returnTo] = [maybe(100 + 25 * uniform(random)), maybe(name)];
    const [demand, returned] = [10 * uniform(random), uniform(random)];
    elements.push({
      kind: 'diversion',
      name: `${name} intake`,
      reservoir: name,
      intakeLevel,
      demand,
      leaves: 0,
      returned,
      returnTo,
    });
  }
  for (const user of ofKind(elements, 'diversion')) {
    const licence = {
      licence: 20 * uniform(random),
      licenceWindow: maybe(1 + 40 * uniform(random)),
      licenceFrom: maybe('02-10'),
      licenceUsed: maybe(0.5),
    };
    Object.assign(user, { priority: maybe(1 + below(random, 2)) }, maybe(licence));
  }
}

export function randomSystem(seed: number) {
  const random = seedRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * uniform(random);
  const pick = <Item>(items: readonly Item[]) => items[below(random, items.length)];
  const maybe = <Value>(value: Value, chance = 0.5) => (uniform(random) < chance ? value : undefined);
  const days = 100;
  const stored: any[] = [];
  const flows = (name: string, lowest: number) => {
    stored.push(
      series(
        name,
        range(days).map(() => between(lowest, 30) * (uniform(random) < 0.05 ? 20 : 1)),
      ),
    );
    return fromSeries(name);
  };
  const amount = (most: number) =>
    pick<any>([
      between(0, most),
      { kind: 'monthly', values: range(12).map(() => between(0, most)) },
      {
        kind: 'seasonal',
        between: pick(['step', 'linear']),
        points: ['01-20', '03-05'].map((date) => ({ date, value: between(0, most) })),
      },
    ]);

  function reservoir() {
    const [size, bottom] = [10 ** between(-0.5, 2.5), maybe(between(0, 1)) ?? 0];
    const crestLevel = maybe(148);
    const outlets = [
      maybe({
        name: 'Gate',
        type: 'gated',
        law: pick(['constant', 'orifice']),
        sill: between(100, 120),
        flow: between(5, 80),
        opening: between(0.5, 4),
      }),
      maybe(
        {
          name: 'Table',
          type: 'gated',
          law: 'table',
          table: [
            [110, 2],
            [130, 40],
            [145, 35],
          ],
        },
        0.25,
      ),
      maybe({ name: 'Weir', type: 'spillway', law: 'weir', flow: between(5, 200) }, 0.35),
      crestLevel && maybe({ name: 'Crest', type: 'overtopping', law: 'weir', flow: 15, exponent: 2 }),
    ].filter(Boolean);
    return {
      table: [
        [100, bottom, 0.1],
        [120, bottom + size / 4, 1],
        [150, bottom + size, 3],
      ],
      deadLevel: maybe(104),
      minimumLevel: maybe(112),
      fullLevel: 140,
      initialStorage: bottom + between(0, size / 2),
      evaporation: maybe(amount(30)),
      evaporationFlow: maybe(between(-0.5, 1), 0.2),
      rain: maybe(amount(20)),
      seepage: maybe(amount(2)),
      bypass: maybe(amount(5)),
      turbinesInOutlets: maybe(true, 0.2),
      capacityAt: maybe('start', 0.2),
      crestLevel,
      outlets,
    };
  }
  const plant = () => ({
    kind: 'plant',
    capacity: between(5, 40),
    fullFlow: between(10, 80),
    units: 1 + below(random, 4),
    efficiency: maybe([
      [0, 0],
      [0.3, 0.7],
      [0.8, 0.92],
      [1, 0.88],
    ]),
    tailwater: pick([
      [[0, 80]],
      [
        [0, 90],
        [200, 115],
      ],
    ]),
    headLoss: maybe(2),
    minimumLoad: maybe(between(0.1, 0.8), 0.3),
    headAt: maybe('before-release'),
    outages: maybe([{ from: '2023-01-10', to: '2023-02-12', units: 1 }], 0.3),
  });
  const makers: Record<string, (later: string[]) => any> = {
    reservoir,
    junction: () => ({
      rating: [
        [1, 0],
        [2, 30],
        [5, 400],
      ],
    }),
    plant: () => ({ ...plant(), headwater: 120 }),
    channel: () => ({ capacity: amount(60) }),
    reach: () => ({
      routing: pick(['lag', 'muskingum', 'puls']),
      storageOutflow: [
        [0, 0],
        [1, 10],
        [4, 100],
      ],
      lossShare: maybe(amount(0.4), 0.4),
      lossTable: maybe(
        [
          [5, 2],
          [60, 6],
        ],
        0.3,
      ),
      travelTime: between(0, 9),
      subreaches: 4,
      initialFlow: between(0, 20),
    }),
    diversion: (later) => ({
      demand: amount(20),
      leaves: maybe(2),
      returned: uniform(random),
      returnTo: maybe(pick(later)),
    }),
  };

  const names = range(3 + below(random, 5)).map((index) => `E${index}`);
  const elements = names.flatMap((name, index) => {
    const kind = index < 2 ? 'reservoir' : pick(['reservoir', ...Object.keys(makers)]);
    const later = names.slice(index + 1);
    const plants = range(kind === 'reservoir' ? below(random, 3) : 0).map((at) => ({
      ...plant(),
      name: `${name} plant ${at}`,
      reservoir: name,
      to: maybe(pick(later), 0.2),
    }));
    const inflow = { kind: 'inflow', name: `${name} inflow`, to: name, flow: flows(`${name} gauge`, pick([0, -10])) };
    return [{ kind, name, to: maybe(pick(later), 0.9), ...makers[kind](later) }, ...plants, inflow];
  });
  addRandomGates(elements, names, seed);
  const pump = maybe({ kind: 'pump', name: 'Pump', from: 'E1', to: 'E0', flow: amount(20), capacity: 15 });
  const zones = [
    { reservoir: 'E0', name: 'High', top: 140 },
    { reservoir: 'E0', name: 'Low', top: between(110, 135), guide: true },
  ];
  const step = pick([
    { unit: 'day', count: 1 },
    { unit: 'day', count: 1 },
    { unit: 'day', count: 7 },
    { unit: 'month' },
  ]);
  const model = modelOf({
    days,
    step,
    zones,
    elements: JSON.parse(JSON.stringify([...elements, ...(pump ? [pump] : [])])),
  });

  if (seed % 2 === 0) drawUsers(model, seed);
  addRandomUnits(model, stored, seed, days);
  const network = createNetwork(model.elements);
  for (const each of ofKind(model.elements, 'reservoir')) {
    for (let count = 1 + below(random, 4); count > 0; count--) {
      const { kind } = pick(RULE_KINDS);
      const table = (columns: any[]) => ({
        rows: [110, 125, 145],
        columns,
        cells: range(3).map((row) => columns.map((_, column) => (row === 1 && column === 1 ? null : between(0, 40)))),
      });
      const twoWay = (columnsBy: any, columns: any[]) => ({
        kind: 'twoWay',
        rowsBy: variableOf(each.name, 'level'),
        columnsBy,
        table: table(columns),
      });
      const flow = pick([
        formula(`MAX(1 m3/s, [${each.name}].inflow / 2)`),
        amount(40),
        pick([
          twoWay(variableOf(each.name, 'inflow'), [5, 20, 200]),
          twoWay({ kind: 'date', between: pick(['linear', 'step']) }, ['01-20', '02-11', '03-05']),
        ]),
      ]);
      const when = {
        ...maybe({ from: '01-12', to: '03-03' }, 0.3),
        ...(each.name === 'E0' &&
          ruleDefinition({ kind }).scope === 'reservoir' &&
          maybe({ zone: pick(['High', 'Low']) }, 0.3)),
        lake: maybe(pick(['rising', 'falling']), 0.1),
        inflow: maybe(pick(['rising', 'falling']), 0.1),
        comparisons: maybe([{ signal: variableOf(pick(names), 'outflow'), is: 'above', than: 10 }], 0.3),
      };
      const more: any = {
        'peak-by-price': { price: { kind: 'series', name: 'Price' } },
        'pump-by-price': { price: { kind: 'series', name: 'Price' } },
        release: { flow, limit: pick(['atLeast', 'atMost', 'exactly']) },
        'induced-surcharge': {
          ...maybe({ by: 'table', table: table([5, 20, 200]) }, 0.3),
          envelope: [
            [0, between(120, 135)],
            [100, 138],
          ],
          recession: between(0.2, 3),
          keeps: pick(['opening', 'release']),
          until: between(115, 135),
        },
        'peak-inflow': { begins: between(10, 60), until: maybe(between(115, 135)) },
        'forecast-release': {
          forecast: 'Archive',
          storage: each.table[1][1],
          safeDays: between(0, 3),
          riskPerDay: between(0, 0.5),
        },
        'balance-parallel': { reservoirs: ['E0', 'E1'] },
      };
      const rule = addRule(model, [], kind, each, { ...more[kind], when });
      const { needs, check } = ruleDefinition(rule);
      const lacks =
        needs === 'plant'
          ? !network.plantsOn(each.name).length
          : needs === 'gates' && !each.outlets.some(({ type }) => type === 'gated');
      if (lacks || !ruleReservoirs(rule).length || check?.(rule, network))
        model.rules.splice(model.rules.indexOf(rule), 1);
    }
    const [kind, settings] = randomUnitRule(model, each.name, seed) ?? [];
    if (kind) addRule(model, [], kind, each, settings);
  }
  const archive = { name: 'Archive', from: '01-01', to: '02-20', members: 4, leads: 5, error: 0.3, seed };
  stored.push(syntheticArchive(stored[0], archive));
  // Drawn last, so that a seed's network is the same with and without its dates.
  const dates = () => ({
    ...maybe({ inServiceFrom: '2023-01-20' }, 0.1),
    ...maybe({ inServiceTo: '2023-03-10' }, 0.1),
  });
  for (const element of model.elements.filter(({ kind }) => kind !== 'junction')) Object.assign(element, dates());
  for (const lake of ofKind(model.elements, 'reservoir')) {
    for (const outlet of lake.outlets) Object.assign(outlet, dates());
    const raising = { from: '2023-02-10', fullLevel: 143, ...(lake.crestLevel && { crestLevel: 149 }) };
    Object.assign(lake, maybe({ raisings: [raising] }, 0.2), maybe({ drawdown: between(0.1, 3) }));
  }
  return { model, stored };
}
