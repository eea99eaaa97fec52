import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { interpolate } from '../../../../src/core/numerics/kernel/tables.ts';
import { fromSeries, inflow, lake, modelOf, release, timed } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

/** Routes hourly readings with all gates open, for as many whole days as they cover. */
function route(reservoir: object, readings: number[], step: string) {
  const model = modelOf({
    step,
    days: Math.floor((readings.length - 1) / 24),
    elements: [lake(reservoir), inflow(fromSeries('Flood'))],
    rules: [release('exactly', 1e4)],
    objectives: [
      ['peak', 'level'],
      ['peak', 'outflow'],
      ['last', 'level'],
    ].map(([statistic, variable]: any) => ({ kind: 'statistic', statistic, of: variableOf('Lake', variable) })),
  });
  const { runs, warnings, balanceError } = simulate(model, [timed('Flood', readings, { sampling: 'reading' })], []);
  expect(balanceError).toBeLessThan(1e-9);
  const [peakLevel, peakOutflow, lastLevel] = runs[0].objectives;
  return { peakLevel, peakOutflow, lastLevel, warnings, offers: warnings.filter(({ shorterStep }) => shorterStep) };
}

describe('a triangular flood through an orifice and a weir', () => {
  const reservoir = {
    table: [
      [0, 0],
      [30, 300],
    ],
    initialStorage: 190,
    outlets: [
      { name: 'Orifice', type: 'gated', law: 'orifice', sill: 1, opening: 4, coefficient: 0.6 },
      { name: 'Weir', type: 'spillway', law: 'weir', sill: 20, flow: 100 },
    ],
  };
  const flood = range(721).map((hour) => interpolate({ x: [24, 42, 96], y: [20, 1000, 20] }, hour));

  test('has its exact peak at an hourly step', () => {
    const { peakLevel, peakOutflow, lastLevel, offers } = route(reservoir, flood, '1h');
    expect(Math.abs(peakLevel - 23.4296)).toBeLessThan(0.002);
    expect(Math.abs(peakOutflow - 685.47)).toBeLessThan(0.5);
    expect(Math.abs(lastLevel - 15.2961)).toBeLessThan(0.002);
    expect(offers).toEqual([]);
  });

  test('at a daily step, the run says that an hour would do', () => {
    const { offers } = route(reservoir, flood, '1d');
    expect(offers).toMatchObject([
      { shorterStep: '1h', message: expect.stringMatching(/may reach 990.9 m³\/s.*step of one hour/) },
    ]);
  });

  test('and says so too where the flood goes through wide open gates', () => {
    const gated = { ...reservoir, outlets: reservoir.outlets.map((outlet) => ({ ...outlet, type: 'gated' })) };
    expect(route(gated, flood, '1d').offers).toMatchObject([{ shorterStep: '1h' }]);
    expect(route(gated, flood, '1h').offers).toEqual([]);
  });

  test('a peak flow says that a day hides it, though the lake is never out of control', () => {
    const doubtsAt = (step: string) =>
      route({}, flood, step).warnings.filter(({ message }) => message.includes('the peak may be too low'));
    expect(doubtsAt('1d')).toMatchObject([{ where: 'Objective “O1”' }]);
    expect(doubtsAt('1h')).toEqual([]);
  });
});

describe.skipIf(withoutReferenceData())('John Martin’s floods, against HEC-HMS', () => {
  const [FOOT, CFS, ACRE_FOOT] = [0.3048, 0.028316846592, 0.00123348183754752];
  const rows = (name: string) =>
    readFileSync(referenceFile('john-martin', name), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(','));

  function flood(file: string, scale: string | undefined, step: string) {
    const rating = rows('reservoir.csv').map((row) => row.map(Number));
    const hours = rows(file).filter((row) => row[5] === scale);
    const reservoir = {
      table: rating.map(([level, storage]) => [level * FOOT, storage * ACRE_FOOT]),
      initialStorage: Number(hours[0][3]) * ACRE_FOOT,
      outlets: [
        {
          name: 'All',
          type: 'spillway',
          law: 'table',
          table: rating.map(([level, , flow]) => [level * FOOT, flow * CFS]),
        },
        { name: 'Shut', type: 'gated', law: 'constant', flow: 0 },
      ],
    };
    const { peakLevel, peakOutflow, offers } = route(
      reservoir,
      hours.map((row) => Number(row[1]) * CFS),
      step,
    );
    return { feet: peakLevel / FOOT, cfs: peakOutflow / CFS, offers };
  }

  test.each([
    ['may-1955.csv', '1x', 3856.9, 500],
    ['may-1955.csv', '1.5x', 3865.3, 3008],
    ['may-1955.csv', '12x', 3883.3, 949_152],
    ['pmf.csv', undefined, 3889.1, 1_585_118],
  ])('%s %s', (file, scale, level, outflow) => {
    const { feet, cfs } = flood(file, scale, '1h');
    expect(Math.abs(feet - level)).toBeLessThan(0.2);
    expect(Math.abs(cfs / outflow - 1)).toBeLessThan(0.01);
  });

  test('where the rating is nearly upright, an hour agrees with minutes, and does not overshoot as HMS does', () => {
    const [hourly, fine] = ['1h', '1min'].map((step) => flood('may-1955.csv', '5x', step));
    expect(Math.abs(hourly.feet - 3872.5)).toBeLessThan(0.2);
    expect(Math.abs(hourly.cfs / fine.cfs - 1)).toBeLessThan(0.005);
    expect(fine.cfs).toBeLessThan(489_176);
  });

  test('a daily step is too long for the probable maximum flood, and the run says so', () => {
    expect(flood('pmf.csv', undefined, '1d').offers).toMatchObject([{ shorterStep: '1h' }]);
  });
});
