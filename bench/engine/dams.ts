/** Five dams in series for fifteen years by day: simple ones, and ones with gates, a weir and a plant's curves. */
import { existsSync, readFileSync } from 'node:fs';
import { range } from '../../src/core/base/arrays.ts';
import { readContents } from '../../src/core/exchange/project/text.ts';
import { seedRandom, uniform } from '../../src/core/numerics/statistics/random.ts';
import { formula, fromSeries, inflow, lake, modelOf, plant, release, series } from '../../tests/support/models.ts';
import { referenceFile } from '../../tests/support/reference-data.ts';

const DAYS = 5478;
const tuned = { kind: 'parameter', name: 'a' };
const parameters = [{ name: 'a', quantity: 'flow', value: 20, min: 0, max: 100 }];

/** A seasonal river of about 55 m³/s, whose floods pass the turbines' 100 m³/s. */
function river() {
  const random = seedRandom(1);
  let wetness = 0;
  const flows = range(DAYS).map((day) => {
    wetness = 0.9 * wetness + 0.7 * (uniform(random) - 0.5);
    return 45 * Math.exp(wetness + 0.5 * Math.sin((2 * Math.PI * day) / 365.25));
  });
  return [series('River', flows)];
}

const SIMPLE_LAKE = {
  table: [
    [100, 0],
    [150, 500],
  ],
};
const REAL_LAKE = {
  table: range(21).map((row) => [100 + 3 * row, 1.75 * row ** 2, 1.15 * row]),
  deadLevel: 110,
  fullLevel: 150,
  crestLevel: 158,
  evaporation: 3,
  outlets: [
    {
      name: 'Gates',
      type: 'gated',
      law: 'table',
      table: [
        [140, 0],
        [145, 300],
        [150, 900],
        [158, 2000],
      ],
    },
    { name: 'Weir', type: 'spillway', law: 'weir', flow: 100 },
  ],
};
const REAL_PLANT = {
  tailwater: [
    [0, 50],
    [100, 51],
    [1000, 55],
    [5000, 60],
  ],
  units: 3,
  efficiency: [
    [0.2, 0.7],
    [0.5, 0.88],
    [0.8, 0.93],
    [1, 0.91],
  ],
  headLoss: 2,
  minimumLoad: 0.2,
};

function fiveDams(lakeSettings: object, plantSettings: object) {
  const names = range(5).map((place) => `Lake ${place}`);
  return modelOf({
    days: DAYS,
    parameters,
    elements: names.flatMap((name, place) => [
      { ...inflow(fromSeries('River'), name, `River ${place}`), factor: place === 0 ? 1 : 0.05 },
      lake({ name, to: names[place + 1], initialStorage: undefined, ...lakeSettings }),
      plant({ name: `Plant ${place}`, reservoir: name, capacity: 85, tailwater: [[0, 50]], ...plantSettings }),
    ]),
    rules: names.flatMap((reservoir) => [
      release('atLeast', tuned, { reservoir }),
      release('atLeast', formula(`IF([${reservoir}].level > 120 m, 10 m3/s, 0)`), { reservoir }),
      { kind: 'power', reservoir, limit: 'atLeast', power: 30 },
      { kind: 'guide-curve', reservoir },
    ]),
    objectives: [{ kind: 'mean-power' }, { kind: 'firm-power' }, { kind: 'spill' }],
  });
}

function readCase(name: string) {
  const path = referenceFile('..', 'cases', name);
  return existsSync(path) ? readContents(readFileSync(path), name) : undefined;
}

/** The two reference cases where they are at hand, and otherwise the same dams on a seeded river. */
export function simpleAndRealDams() {
  const [simple, real] = ['five-simple-dams.json', 'five-real-dams.json'].map(readCase);
  if (simple && real) return { simple, real, source: 'five-simple-dams.json and five-real-dams.json' };
  return {
    simple: { model: fiveDams(SIMPLE_LAKE, {}), series: river() },
    real: { model: fiveDams(REAL_LAKE, REAL_PLANT), series: river() },
    source: 'a seeded river',
  };
}
