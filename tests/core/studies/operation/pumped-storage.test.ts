import { describe, expect, it } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { listCandidates } from '../../../../src/core/studies/operation/recommendation.ts';
import { valueCurves } from '../../../../src/core/studies/operation/value-curves.ts';
import { decide, flatLake, river, seriesOf, smallModel, UNIT, UNIT_ENERGY } from '../../../support/dispatch.ts';
import { recommendOn } from '../../../support/recommend.ts';

const UNITS = { name: 'Unit', count: 1, capacity: 1000, fullFlow: 80, efficiency: [[1, 1]], pumpFlow: 80 };
const LOWER = { table: [0, 1].map((row) => [1e-7 * row, 100 * row * UNIT]) };
/** The lower lake has room for 10 days of 1 m³/s. */
const ELEMENTS = [
  flatLake('Upper', 100, 50, { to: 'Lower' }),
  { kind: 'plant', name: 'Plant', reservoir: 'Upper', lakeBelow: 'Lower', unitGroups: [UNITS] },
  flatLake('Lower', 100, 90, LOWER),
];
const between = (from: string, to: string) => ({ reservoir: 'Upper', when: { hours: [{ from, to }] } });

describe('the rules of a pumped lake', () => {
  it.each([
    [60, 50, 5],
    [20, 60, -20],
  ])('that generate %d and pump %d for half a day each are scored on the net flow', async (out, back, net) => {
    const rules = [
      { kind: 'release', id: 'out', name: 'Generate', limit: 'exactly', flow: out, ...between('12:00', '24:00') },
      { kind: 'pump-back', id: 'back', name: 'Pump', flow: back, ...between('00:00', '12:00') },
    ];
    const model = smallModel(ELEMENTS, { horizon: 2, exportPrice: 10 }, { rules });
    const { basin, situation, choice, score } = await recommendOn(model, []);
    const { asGiven, kept } = listCandidates(basin, situation, choice.flows).rules!;
    expect([asGiven[0], kept[0]]).toEqual([expect.closeTo(net, 6), expect.closeTo(net, 6)]);
    const { reservoirs, warnings } = await score(asGiven);
    expect(reservoirs[1].spill).toBe(0);
    expect(reservoirs[1].endLevel / 1e-9).toBeCloseTo(90 + net, 3);
    expect(warnings.join().includes('pumping a mean of 20 m³/s into “Upper”')).toBe(net < 0);
  });
});

describe('the water of a pumped lake', () => {
  const stage = { cuts: [[1e7, -400_000, -1000, 0]], points: [[1, 1, 1]], usualStorages: [1, 1] };
  const values = {
    stages: Array(26).fill({ ...stage, normal: 1, spread: 0, wettest: 2 }),
    years: ['2019'],
    convergence: { rounds: 1, iterations: 1, gap: 0, gapShare: 0, change: 0 },
    warnings: [],
  };
  const series = [seriesOf('River', 'flow', [Array(800).fill(0)], '2018-01-01')];
  const model = smallModel([...ELEMENTS, river('Lower')], { horizon: 2, exportPrice: 10 });
  const worth = 1000 + (10 * UNIT_ENERGY) / UNIT;

  it('is worth that of the lake below and what it makes on the way, in the table of values', () => {
    const [upper, lower] = valueCurves(createBasin(model, series), values, toDay('2020-01-01')).reservoirs;
    for (const { value } of upper.values) expect(value).toBeCloseTo(worth, 1);
    expect(lower.values[10].value).toBeCloseTo(1000, 1);
  });

  it.each(['unique-decision', 'water-values'])('and in Today by %s', async (method) => {
    const { outlook } = await decide(model, series, { method, source: 'record' }, values);
    expect(outlook.reservoirs[0].waterValue / worth).toBeCloseTo(1, 2);
  });
});
