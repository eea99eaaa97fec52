/** What real outlets and plants cost beside simple ones, and what a routed lake costs at an hourly step. */
import { range } from '../src/core/base/arrays.ts';
import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { objectivesProbe } from '../src/core/engine/runs/objectives.ts';
import { compileProbe, prepare } from '../src/core/engine/runs/prepare.ts';
import { variableOf } from '../src/core/engine/schema/values.ts';
import { seedRandom, uniform } from '../src/core/numerics/statistics/random.ts';
import { formula, fromSeries, inflow, lake, modelOf, plant, release, series } from '../tests/support/models.ts';

const DAYS = 5478;
const tuned = { kind: 'parameter', name: 'least' };
const parameters = [{ name: 'least', quantity: 'flow', value: 20, min: 0, max: 100 }];
const POLICIES = range(32).map((place) => [(37 * place) % 100]);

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

/** Each has an orifice that stands open, and a weir that the river's floods go over. */
function twentyLakes() {
  const names = range(20).map((place) => `Lake ${place}`);
  const outlets = [
    { name: 'Orifice', type: 'gated', law: 'orifice', sill: 1, opening: 4, coefficient: 0.6 },
    { name: 'Weir', type: 'spillway', law: 'weir', sill: 20, flow: 100 },
  ];
  const table = [
    [0, 0],
    [30, 300],
  ];
  return modelOf({
    days: 365,
    step: '1h',
    parameters,
    elements: [
      inflow(fromSeries('River'), names[0]),
      ...names.map((name, place) => lake({ name, to: names[place + 1], table, initialStorage: 199, outlets })),
    ],
    rules: names.flatMap((reservoir) => [
      release('atLeast', tuned, { reservoir }),
      release('exactly', 1000, { reservoir }),
    ]),
    objectives: [{ kind: 'statistic', statistic: 'peak', of: variableOf(names[19], 'outflow') }],
  });
}

/** The least µs of processor time that each job takes. They take turns, and wait for the optimising compiler. */
async function leastTimes(jobs: (() => unknown)[]) {
  const least = jobs.map(() => Infinity);
  for (let round = 0; round < 15; round++) {
    jobs.forEach((job, place) => {
      const before = process.threadCpuUsage();
      job();
      const { user, system } = process.threadCpuUsage(before);
      least[place] = Math.min(least[place], user + system);
    });
    await new Promise((resume) => setTimeout(resume, 500));
  }
  return least;
}

export async function benchLakes() {
  const stored = river();
  const models = [
    fiveDams(
      {
        table: [
          [100, 0],
          [150, 500],
        ],
      },
      {},
    ),
    fiveDams(REAL_LAKE, REAL_PLANT),
  ];
  const searches = models
    .map((model) => createEvaluator(model, stored))
    .map(
      ({ evaluate }) =>
        () =>
          evaluate(POLICIES),
    );
  const [simple, real] = (await leastTimes(searches)).map((time) => time / POLICIES.length);
  console.log(
    `A policy on five dams for 15 years of days: ${simple.toFixed(0)} µs if simple, ${real.toFixed(0)} µs if real, or ${(real / simple).toFixed(1)} times`,
  );

  const hourly = twentyLakes();
  const prepared = prepare(hourly, stored);
  const runAlone = compileProbe(prepared.setting.clock.graph, objectivesProbe(prepared), 1);
  const { evaluate } = createEvaluator(hourly, stored);
  const [alone, eight] = await leastTimes([
    () => runAlone([{ parameters: [20], member: 0 }]),
    () => evaluate(POLICIES.slice(0, 8)),
  ]);
  const perStep = (time: number) => ((1000 * time) / (20 * 365 * 24)).toFixed(0);
  console.log(
    `Twenty hourly lakes with a weir and an orifice, for each lake and step: ${perStep(alone)} ns alone, ${perStep(eight / 8)} ns in a search`,
  );
}
