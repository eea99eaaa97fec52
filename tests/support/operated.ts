/** Records that known rules made. */
import { range } from '../../src/core/base/arrays.ts';
import { isoDate, toDay } from '../../src/core/base/time/dates.ts';
import { modelSchema } from '../../src/core/engine/model/model.ts';
import { simulate } from '../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import { normal, seedRandom } from '../../src/core/numerics/statistics/random.ts';
import { finishFit, planFit } from '../../src/core/studies/fitting/fit.ts';
import type { OperationRecord } from '../../src/core/studies/fitting/record.ts';
import { fitSettingsSchema } from '../../src/core/studies/fitting/request.ts';
import { selectDesign } from '../../src/core/studies/fitting/selection.ts';
import { tuneDesign } from '../../src/core/studies/fitting/tuning.ts';

export const FIRST_DAY = toDay('2001-01-01');
const TRUE_CURVE = { '03-01': 200, '06-01': 380, '09-01': 380, '12-01': 200 };
const TRUE_RULES = { least: 8, most: 90, days: 10 };

const seasonal = (curve: object) => ({
  kind: 'seasonal',
  between: 'linear',
  points: Object.entries(curve).map(([date, value]) => ({ date, value })),
});

/** The guide curve is `laterCurve` from the middle of the record on. */
export function operatedRecord(years: number, laterCurve: object = TRUE_CURVE): OperationRecord {
  const days = Math.round(365.25 * years);
  const series = (name: string, quantity: string, values: Iterable<number>, start = FIRST_DAY): any => ({
    ...{ name, quantity, step: 'day', start },
    ...{ members: [Float64Array.from(values)], source: '', synthetic: false },
  });
  const random = seedRandom(5);
  let wetness = 0;
  const flows = range(days).map((day) => {
    wetness = 0.95 * wetness + 0.22 * normal(random);
    return 24 * Math.exp(0.8 * Math.sin((2 * Math.PI * (day - 30)) / 365.25) + wetness);
  });
  const inflow = series('Inflow', 'flow', flows);
  function run(curve: object, from: number, to: number, initialStorage: number) {
    const rule = (id: string, settings: object) => ({ id, name: id, reservoir: 'Lake', ...settings });
    const model = modelSchema.parse({
      name: 'Truth',
      periods: [{ name: 'All', start: isoDate(FIRST_DAY + from), end: isoDate(FIRST_DAY + to - 1) }],
      elements: [
        { kind: 'inflow', name: 'River', to: 'Lake', flow: { kind: 'series', name: 'Inflow' } },
        {
          ...{ kind: 'reservoir', name: 'Lake', initialStorage },
          table: range(11).map((row) => [100 + 5 * row, 5 * row * row]),
          outlets: [{ name: 'Gates', type: 'gated', law: 'constant', flow: 1000 }],
        },
        {
          kind: 'plant',
          name: 'Plant',
          reservoir: 'Lake',
          capacity: 100,
          fullFlow: 50,
          efficiency: [[1, 0.85]],
          tailwater: [[0, 90]],
        },
      ],
      zones: [{ reservoir: 'Lake', name: 'Conservation', measure: 'storage', top: seasonal(curve), guide: true }],
      rules: [
        rule('most', { kind: 'release', limit: 'atMost', flow: TRUE_RULES.most }),
        rule('least', { kind: 'release', limit: 'atLeast', flow: TRUE_RULES.least }),
        rule('guide', { kind: 'guide-curve', days: TRUE_RULES.days }),
      ],
    });
    const signals = (['outflow', 'storage', 'level', 'power'] as const).map((variable) => variableOf('Lake', variable));
    return simulate(model, [inflow], signals).runs[0].found;
  }
  const middle = Math.round(days / 2);
  const early = run(TRUE_CURVE, 0, middle, 200);
  const late = run(laterCurve, middle, days, early[1][middle - 1]);
  const [release, storage, level, power] = early.map((values, at) => [...values, ...late[at]]);
  return {
    ...{ name: 'Lake', units: 'si', inflow },
    release: series('Release', 'flow', release),
    storage: series('Storage', 'volume', [200, ...storage], FIRST_DAY - 1),
    level: series('Level', 'level', level),
    power: series('Power', 'power', power),
  };
}

/** On this thread. */
export async function fitRecord(record: OperationRecord, given: object = {}) {
  const settings = fitSettingsSchema.parse(given);
  const plan = planFit(record, settings);
  const selection = await selectDesign(plan.foldTraining, settings, async (tunings) =>
    tunings.map((tuning) => tuneDesign(plan.set, tuning, () => {})),
  );
  return { ...finishFit(plan, selection), design: selection.design };
}
