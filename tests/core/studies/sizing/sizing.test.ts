import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { emptyModel, modelSchema } from '../../../../src/core/engine/model/model.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { proposeDesign } from '../../../../src/core/studies/sizing/design.ts';
import { reviewSizing } from '../../../../src/core/studies/sizing/findings.ts';
import { flowRecord, flowAtPercentile } from '../../../../src/core/studies/sizing/record.ts';
import { sizingRequestSchema } from '../../../../src/core/studies/sizing/request.ts';
import { sizeDam } from '../../../../src/core/studies/sizing/size.ts';
import { prism } from '../../../../src/core/studies/sizing/site.ts';
import { explainSizing } from '../../../../src/core/studies/sizing/steps.ts';
import {
  cyclicStorage,
  firmYield,
  timeReliability,
  sequentPeak,
  storageCurves,
  storageFor,
} from '../../../../src/core/studies/sizing/storage.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';
import { lakeModel, realDoubs, recordOf, releasing, river, seasonalFlows, size } from './rivers.ts';

const DAY = 0.0864;
const findings = (...given: Parameters<typeof size>) =>
  new Map(reviewSizing(size(...given), 'si').map((each) => [each.id, each]));

/** The share of the time that the simulator supplies a flow from a lake of that size, which starts full. */
function supplied(series: Series, flow: number, storage: number) {
  const of = variableOf('Lake', 'release');
  const lake = {
    table: [
      [0, 0],
      [10, storage],
    ],
  };
  const objectives = [{ kind: 'reliability', id: 'r', name: 'Reliability', of, target: flow }];
  return simulate(lakeModel(series, lake, { rules: [releasing(flow)], objectives }), [series], []).runs[0]
    .objectives[0];
}

describe('storage, by hand', () => {
  // At a yield of 5 the lake is down by 0, 3, 7, 5, 9, 0, 4 and 0 days of 1 m³/s.
  const record = recordOf(river([8, 2, 1, 7, 1, 20, 1, 10]));

  test('the sequent peak spans a wet day that does not refill the lake', () => {
    const { storage, critical, drawdown } = sequentPeak(record, 5);
    expect(storage).toBeCloseTo(9 * DAY, 12);
    expect(critical).toEqual([1, 4]);
    expect([...drawdown].map((each) => Math.round(each / DAY))).toEqual([0, 3, 7, 5, 9, 0, 4, 0]);
  });

  test('a smaller lake fails on the days that empty it', () => {
    expect([9.1, 8, 6, 3.5, 0].map((days) => 8 * (1 - timeReliability(record, 5, days * DAY)))).toEqual([
      0, 1, 2, 3, 4,
    ]);
    expect(storageFor(record, 5, 7 / 8)).toBeCloseTo(7 * DAY, 6);
    expect(storageFor(record, 5, 0.5)).toBe(0);
    expect(firmYield(record, 9 * DAY)).toBeCloseTo(5, 5);
    expect(firmYield(record, 1000)).toBe(50 / 8);
  });

  test('a drought at the end joins one at the start only if the record repeats', () => {
    const series = river([1, 1, 30, 1, 1, 1]);
    expect(cyclicStorage(recordOf(series), 5)).toBeCloseTo(20 * DAY, 12);
    expect(size(series, { yield: 5 }).storage).toBeCloseTo(12 * DAY, 12);
    expect(findings(series, { yield: 5 }).get('open-drought')?.message).toContain('1.728 hm³');
  });

  test('a month counts its own days', () => {
    const { storage, criticalPeriod } = size(river([9, 0, 0, 9], { step: 'month', start: toDay('2024-01-01') }), {
      yield: 1,
    });
    expect(storage).toBeCloseTo((29 + 31) * DAY, 12);
    expect(isoDate(criticalPeriod?.last ?? 0)).toBe('2024-03-31');
  });

  test('a sine wave of amplitude A needs A·T/π at its mean', () => {
    const flows = Array.from({ length: 720 }, (_, day) => 10 + 6 * Math.sin((2 * Math.PI * (day + 0.5)) / 360));
    expect(sequentPeak(recordOf(river(flows)), 10).storage).toBeCloseTo(((6 * 360) / Math.PI) * DAY, 2);
  });

  test('percentiles are those of a spreadsheet', () => {
    const four = recordOf(river([4, 1, 3, 2]));
    expect([0, 30, 50, 100].map((percent) => +flowAtPercentile(four, percent).toFixed(9))).toEqual([1, 1.9, 2.5, 4]);
  });

  test('head and outlets follow their formulas', () => {
    const sizing = size(river([10, 30]), {
      yieldPercentile: 0,
      floodPercentile: 100,
      power: 3.924,
      efficiency: 0.8,
      outletArea: 0.1,
    });
    expect(sizing.head).toBeCloseTo(50, 9);
    expect(sizing.fewestOutlets).toBeCloseTo(10 / 3.13209, 4);
    expect(sizing.mostOutlets).toBeCloseTo(30 / 3.13209, 4);
  });
});

describe('on any river', () => {
  const flows = fc.array(fc.integer({ min: 0, max: 300 }), { minLength: 5, maxLength: 80 });

  test('the sequent-peak storage never fails in the simulator, and 2 % less does', () => {
    const property = fc.property(
      flows,
      fc.integer({ min: 10, max: 99 }),
      fc.constantFrom('day', 'month'),
      (values, share, step) => {
        const series = river(values, { step });
        const flow = (recordOf(series).meanFlow * share) / 100;
        const { storage } = sequentPeak(recordOf(series), flow);
        fc.pre(storage > 0.001);
        expect(supplied(series, flow, storage)).toBe(1);
        const smaller = supplied(series, flow, 0.98 * storage);
        expect(smaller).toBeLessThan(1);
        expect(smaller).toBeCloseTo(timeReliability(recordOf(series), flow, 0.98 * storage), 9);
      },
    );
    fc.assert(property, { seed: 8, numRuns: 30 });
  });

  test('storage rises with the yield and with the reliability', () => {
    const property = fc.property(flows, (values) => {
      const { curves } = storageCurves(recordOf(river(values)));
      const isOrdered = curves.every(({ storages }, curve) =>
        storages.every(
          (each, point) => each + 1e-3 >= Math.max(storages[point - 1] ?? 0, curves[curve + 1]?.storages[point] ?? 0),
        ),
      );
      expect(isOrdered).toBe(true);
    });
    fc.assert(property, { seed: 8, numRuns: 30 });
  });
});

describe('the record', () => {
  const read = (series: Series[], request = {}, derivedSeries = emptyModel('').derivedSeries) =>
    flowRecord({ series, derivedSeries }, { inflow: 'flow', ...request });

  test('a gap is refused, with the longest stretch that has none', () => {
    const series = [river([NaN, 1, NaN, 2, 3, 4, NaN, NaN, 5])];
    expect(() => read(series)).toThrow(/2 gaps, the first on 2001-01-03.*from 2001-01-04 to 2001-01-06/);
    expect([...read(series, { from: '2001-01-04', to: '2001-01-06' }).flows]).toEqual([2, 3, 4]);
    expect(() => read(series, { from: '2001-01-07', to: '2001-01-08' })).toThrow('no values');
    expect(() => read(series, { to: '2002-01-01' })).toThrow('lacks 2002-01-01');
    expect(() => read(series, { from: '2001-01-05', to: '2001-01-04' })).toThrow('before the first');
  });

  test('what is no flow, or an ensemble with no member chosen, is refused', () => {
    expect(() => read([river([1], { quantity: 'temperature' })])).toThrow('is not a flow');
    expect(() => read([river([1], { name: 'Rain' })])).toThrow('Choose “Rain”');
    const ensemble = [river([], { members: [Float64Array.of(1, 2), Float64Array.of(3, 4)] })];
    expect(() => read(ensemble)).toThrow('2 members');
    expect(read(ensemble, { member: 2 }).meanFlow).toBe(3.5);
  });

  test('a leap day that the file lacked moves no percentile, and other filled days are told of', () => {
    const start = toDay('2004-02-27');
    const filled = [2, 4].map((offset) => ({ first: start + offset, last: start + offset, method: 'Filled' }));
    const series = river([1, 2, 50, 3, 4], { start, filled });
    expect(flowAtPercentile(read([series]), 100)).toBe(4);
    expect(read([series]).meanFlow).toBe(12);
    expect(findings(series, { power: 1 }).get('filled')?.message).toContain('1 day filled in');
  });

  test('a derived series is sized where all its terms have values', () => {
    const { derivedSeries } = modelSchema.parse({
      name: '',
      derivedSeries: [{ name: 'Flow', terms: [{ series: 'A' }, { series: 'B' }] }],
    });
    const parts = [river([1, 2, 3], { name: 'A' }), river([10, 20, 30], { name: 'B', start: toDay('2001-01-02') })];
    expect([...read(parts, {}, derivedSeries).flows]).toEqual([12, 23]);
    const filled = [{ first: toDay('2001-01-02'), last: toDay('2001-01-02'), method: 'Filled' }];
    expect(
      read(
        parts.map((part) => ({ ...part, filled })),
        {},
        derivedSeries,
      ).filledDays,
    ).toBe(1);
    const monthly = read(
      ['A', 'B'].map((name) => river([1, 2, 3], { name, step: 'month' })),
      {},
      derivedSeries,
    );
    expect([monthly.step, [...monthly.flows]]).toEqual(['month', [2, 4, 6]]);
  });
});

describe('plain explanations', () => {
  const series = river(seasonalFlows(2));

  test('a yield above the mean inflow stops at the first step', () => {
    const sizing = size(river([1, 2, 3, 4, 40]), { yieldPercentile: 100 });
    const found = reviewSizing(sizing, 'si');
    expect(found).toMatchObject([{ id: 'yield-above-mean', severity: 'impossible' }]);
    expect(found[0].message).toMatch(/40 m³\/s, is above the mean inflow, 10 m³\/s.*percentile 79 or less/);
    expect(explainSizing(sizing, found, 'si').map(({ id }) => id)).toEqual(['flows']);
  });

  test('a steady river can give all its flow', () => {
    expect([...findings(river(Array(4000).fill(0.1)), { power: 0.01, outletArea: 0.001 }).keys()]).toEqual([]);
  });

  test('a river that is mostly dry has no yield at a low percentile', () => {
    expect(findings(river([0, 0, 0, 5, 9])).get('no-yield')?.message).toContain('only from percentile 51');
  });

  test('it says that it leaves out dates of service', () => {
    const said = (lake: object) =>
      findings(series, {}, lakeModel(series, { table: prism(0, 100, 5), ...lake })).get('dates-of-service')?.message;
    expect(said({ inServiceFrom: '2002-01-01' })).toContain('dates of service and the raisings of “Lake”');
    expect(said({})).toBeUndefined();
  });

  test('a storage that the site cannot hold comes with the yield that it can give', () => {
    const site = { yield: 25, lakeArea: 0.5, valleyLevel: 104, deadLevel: 20 };
    const { highestDam, storage } = size(series, site);
    expect(highestDam?.storage).toBe(40);
    expect(storage).toBeGreaterThan(40);
    expect(size(series, { yield: highestDam?.yield }).storage).toBeCloseTo(40, 3);
    expect(findings(series, site).get('storage-beyond-site')?.message).toMatch(/does not fit.*holds 40 hm³.*yield of/);
    expect(findings(series, { ...site, lakeArea: 5 }).has('storage-beyond-site')).toBe(false);
  });

  test('a target that no head can meet says what would', () => {
    const atSite = findings(series, { yield: 10, power: 8.829, valleyLevel: 54 }).get('head-beyond-site');
    expect(atSite?.message).toMatch(/head of 100 m, and the valley allows 50 m.*gives 4.41\d MW.*yield to 20 m³\/s/);
    expect(findings(series, { yield: 10, power: 50 }).get('head-beyond-dams')?.message).toContain('tunnel');
    expect(findings(series, { power: 5000 }).get('head-impossible')?.message).toContain('lower the target');
  });

  test('a valley with no room is refused', () => {
    expect(() => size(series, { valleyLevel: 8, deadLevel: 5 })).toThrow('no room');
  });

  test('a project gives its own valley and tailwater', () => {
    const lake = {
      table: [
        [100, 0],
        [120, 10],
        [160, 90],
      ],
      deadLevel: 120,
      fullLevel: 140,
    };
    const plant = { kind: 'plant', name: 'Plant', reservoir: 'Lake', capacity: 10, fullFlow: 20, tailwater: [[0, 40]] };
    const request = sizingRequestSchema.parse({ inflow: 'Flow', yield: 10, power: 8.829 });
    const { highestDam, damForHead } = sizeDam(lakeModel(series, lake, { elements: [plant] }), [series], request);
    expect(highestDam).toMatchObject({ fullLevel: 156, storage: 72 });
    expect(damForHead?.storage).toBeCloseTo(40, 6);

    // 80 m of head are there with the lake empty, so the storage sets the height, as far as the valley allows.
    const low = size(series, { yield: 29, power: 5 }, lakeModel(series, lake, { elements: [plant] }));
    expect([low.damForHead, low.storage > 72]).toEqual([undefined, true]);
    expect(proposeDesign(low)).toMatchObject({ fullLevel: 156, governedBy: 'valley' });
  });

  test('a sizing says when the alternatives would be run on another flow', () => {
    const [upper, lower] = ['Flow (upper)', 'Flow (lower)'].map((name) => ({ ...series, name }));
    const model = lakeModel(upper, { table: prism(0, 200, 1) });
    const sized = (request: object) =>
      sizeDam(model, [upper, lower], sizingRequestSchema.parse({ power: 5, ...request }));
    const about = (request: object) =>
      reviewSizing(sized(request), 'si').flatMap(({ id }) => id.match(/^(scaled|unread).*/)?.[0] ?? []);
    expect([upper, lower].map(({ name }) => sized({ inflow: name }).site.reservoir)).toEqual(['Lake', undefined]);
    expect([about({ inflow: upper.name }), about({ inflow: lower.name, reservoir: 'Lake' })]).toEqual([
      [],
      ['unread-series'],
    ]);
    Object.assign(model.elements[0], { factor: 1.3 });
    expect(about({ inflow: upper.name })).toEqual(['scaled-inflow']);
  });

  test('a reservoir that takes other inflows says so', () => {
    const brook = { kind: 'inflow', name: 'Brook', to: 'Lake', flow: 3 };
    const model = (elements: object[]) =>
      lakeModel(
        series,
        {
          table: [
            [0, 0],
            [200, 200],
          ],
        },
        { elements },
      );
    expect(findings(series, {}, model([brook])).get('other-inflows')?.message).toContain(
      'Lake also takes water from Brook',
    );
    expect(findings(series, {}, model([])).has('other-inflows')).toBe(false);
  });

  test('the proposal holds the storage only where the valley can', () => {
    const proposed = (request: object) => proposeDesign(size(series, { yield: 25, ...request }));
    expect(proposed({ lakeArea: 50 })).toMatchObject({ governedBy: 'head', fullLevel: 46.67 });
    expect(proposed({ lakeArea: 1 }).fullLevel).toBeCloseTo(size(series, { yield: 25 }).storage, 1);
    expect(proposed({ lakeArea: 1, valleyLevel: 60 }).governedBy).toBe('head');
    expect(proposed({ valleyLevel: 34 })).toMatchObject({ governedBy: 'valley', fullLevel: 30 });
    expect(proposed({ outletArea: 0.001 }).outlets).toBe(12);
  });
});

describe.skipIf(withoutReferenceData())('the Doubs at Châtelot', () => {
  test('gives the reference figures, and a storage that is just enough', () => {
    const doubs = realDoubs();
    const sizing = size(doubs);
    const expected = {
      yield: 16.596,
      floodFlow: 102.47,
      storage: 123.2,
      head: 68.2,
      fewestOutlets: 1.84,
      mostOutlets: 11.37,
    };
    for (const [key, value] of Object.entries(expected)) {
      expect(Math.abs(sizing[key as keyof typeof expected] / value - 1), key).toBeLessThan(0.01);
    }
    expect(supplied(doubs, sizing.yield, sizing.storage)).toBe(1);
    expect(supplied(doubs, sizing.yield, 0.98 * sizing.storage)).toBeLessThan(1);
  });

  test('its storage does not fit its valley', () => {
    const found = findings(realDoubs(), { lakeArea: 0.69, valleyLevel: 120, deadLevel: 5 }).get('storage-beyond-site');
    expect(found?.message).toMatch(/123.2 hm³ does not fit this valley.*holds 76.59 hm³.*yield of 14.13 m³\/s/);
  });
});
