import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { CUBIC_FOOT } from '../../../../src/core/base/units/quantities.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { analyseFrequency, flowOfReturnPeriod } from '../../../../src/core/studies/floods/frequency/analysis.ts';
import { annualMaxima } from '../../../../src/core/studies/floods/frequency/annual-maxima.ts';
import { findFloodRecord, floodRecordOfFile } from '../../../../src/core/studies/floods/frequency/record.ts';
import { frequencyRequestSchema } from '../../../../src/core/studies/floods/frequency/request.ts';
import { modelOf, series } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const model = modelOf({ waterYearStart: 10 });
const ask = (more = {}) => frequencyRequestSchema.parse({ series: 'Peak', days: [], ...more });
function ofFile(text: string, column = 'Peak') {
  const { series: read } = floodRecordOfFile(readDataFile(new TextEncoder().encode(text), 'peaks.csv'), column);
  return { model, series: [{ ...read, name: 'Peak' }] };
}
const maximaIn = (contents: any, days?: number) => annualMaxima(findFloodRecord(contents, ask()), 10, days);
const inCfs = ({ quantiles }: any) =>
  [2, 10, 50, 100, 500].map((wanted) =>
    Math.round(quantiles.find(({ years }: any) => years === wanted).flow / CUBIC_FOOT),
  );

describe.skipIf(withoutReferenceData())('published records', () => {
  const record = (name: string) => ofFile(readFileSync(referenceFile('peaks', name), 'utf8'));

  test('the Presque Isle River has the floods of PeakFQ, and those of the GEV', () => {
    const { durations, warnings } = analyseFrequency(
      record('presque-isle.csv'),
      ask({ regionalSkew: -0.117, regionalMse: 0.3025 }),
    );
    const [
      {
        fits: [lp3, gev],
        stationSkew,
      },
    ] = durations;
    expect(inCfs(lp3)).toEqual([1202, 2090, 2937, 3315, 4246]);
    expect([lp3.location - Math.log10(CUBIC_FOOT), lp3.scale].map((each) => each.toFixed(4))).toEqual([
      '3.0817',
      '0.1851',
    ]);
    expect([stationSkew, lp3.shape].map((each) => each.toFixed(3))).toEqual(['0.144', '0.060']);
    expect(inCfs(gev)).toEqual([1195, 2081, 2993, 3422, 4523]);
    expect(gev.shape).toBeCloseTo(-0.0911, 4);
    expect([gev.scale, gev.location].map((each) => (each / CUBIC_FOOT).toFixed(2))).toEqual(['416.94', '1039.41']);
    expect(warnings).toEqual([]);
  });

  test('Orestimba Creek has the expected moments of Bulletin 17C', () => {
    const contents = record('orestimba.csv');
    const [
      {
        censored,
        fits: [lp3],
      },
    ] = analyseFrequency(contents, ask({ lowThreshold: 782 * CUBIC_FOOT })).durations;
    expect(censored).toBe(30);
    expect(lp3.location - Math.log10(CUBIC_FOOT)).toBeCloseTo(3.022663, 6);
    expect(lp3.scale).toBeCloseTo(0.682087, 6);
    expect(lp3.shape).toBeCloseTo(-0.92911, 5);
    expect(inCfs(lp3)[3]).toBe(13_824);
    const tested = flowOfReturnPeriod(contents, ask(), { years: 100 });
    expect(tested.warnings).toEqual([expect.stringMatching(/censors 30 years .*Grubbs–Beck test\), 12 with no flow/)]);
    expect(tested.flow / CUBIC_FOOT).toBeCloseTo(13_824, 0);
  });
});

const PEAKS = [41, 63, 38, 90, 55, 47, 72, 120, 33, 58, 66, 49];
const YEARS = PEAKS.map((_, at) => 1990 + at + (at > 3 ? 2 : 0));
const rows = (row: (year: number, flow: number, at: number) => string) =>
  PEAKS.map((flow, at) => row(YEARS[at], flow, at)).join('\n');
const dated = (year: number, at: number) =>
  at % 3 === 0 ? `${year - 1}-11-${10 + at}` : `${year}-0${1 + (at % 5)}-${10 + at}`;
const usgsRow = (year: number, flow: number, at: number) =>
  `USGS\t11274500\t${at === 2 ? `${year}-00-00` : dated(year, at)}\t${at > 8 ? '14:30' : ''}\t${flow / CUBIC_FOOT}`;

test.each([
  ['by year', `Water year,Peak (m3/s)\n${rows((year, flow) => `${year},${flow}`)}`, 'Peak'],
  ['by date', `Date,Peak (m3/s)\n${rows((year, flow, at) => `${dated(year, at)},${flow}`)}`, 'Peak'],
  ['by the first day of the year', `Date,Peak (m3/s)\n${rows((year, flow) => `${year - 1}-10-01,${flow}`)}`, 'Peak'],
  [
    'from USGS',
    `# Peaks\nagency_cd\tsite_no\tpeak_dt\tpeak_tm\tpeak_va\n5s\t15s\t10d\t6s\t8s\n${rows(usgsRow)}`,
    'peak_va',
  ],
])('peaks %s keep their years, and the gap is named', (_, text, column) => {
  const { maxima, warnings } = maximaIn(ofFile(text, column));
  expect(maxima).toMatchObject(PEAKS.map((flow, at) => ({ year: YEARS[at], flow: expect.closeTo(flow, 6) })));
  expect(warnings).toEqual([expect.stringContaining('no peak for 1994–1995.')]);
});

/** From October 1990, with a flood of three days each 1 February. */
function daily(change: (flows: number[], at: (date: string) => number) => void = () => undefined) {
  const at = (date: string) => toDay(date) - toDay('1990-10-01');
  const flows = range(at('2002-10-01')).map(() => 1);
  PEAKS.forEach((peak, year) => flows.splice(at(`${1991 + year}-02-01`), 3, peak / 2, peak, peak / 4));
  change(flows, at);
  return { model, series: [series('Peak', flows, { start: '1990-10-01' })] };
}

test('a daily record gives peaks and volumes, and says that its peaks are means', () => {
  const { durations, warnings, peaksAre } = analyseFrequency(daily(), ask({ days: [3] }));
  expect(durations[0].maxima.map(({ flow }) => flow)).toEqual(PEAKS);
  expect(durations[1].maxima[0]).toEqual({ year: 1991, day: toDay('1991-02-01'), flow: (41 * 1.75) / 3 });
  expect(durations[1].fits[0].location - durations[0].fits[0].location).toBeCloseTo(Math.log10(1.75 / 3), 9);
  expect([peaksAre, warnings]).toEqual(['daily means', [expect.stringContaining('only daily means')]]);
});

test('a year with long gaps is left out and named, unless it holds the flood of record', () => {
  const { maxima, warnings } = maximaIn(
    daily((flows, at) => {
      for (const year of [1992, 1998]) flows.fill(NaN, at(`${year}-05-01`), at(`${year}-08-01`));
      flows.fill(NaN, at('1995-05-01'), at('1995-05-09'));
    }),
  );
  expect(maxima.map(({ flow }) => flow)).toEqual(PEAKS.toSpliced(1, 1));
  expect(warnings).toEqual(
    [/^Left out.*: 1992\.$/, /^Kept despite.*: 1998\.$/, /^Kept with.*: 1995\.$/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

test('low outliers are offered, and censored only when asked for', () => {
  const contents = ofFile(`Year,Peak (m3/s)\n${rows((year, flow, at) => `${year},${at === 8 ? 0.5 : flow}`)}`);
  const warningsWith = (more: object) => flowOfReturnPeriod(contents, ask(more), { years: 10 }).warnings.join('\n');
  expect(warningsWith({})).toContain('finds 1 low outlier under 38 m³/s');
  expect(warningsWith({ grubbsBeck: true })).toContain('censors 1 year under 38 m³/s');
});

test.each([
  [daily(), { regionalSkew: 0.1 }, 'give both or neither'],
  [daily(), { lowThreshold: 782 }, 'The greatest has 120 m³/s'],
  [daily((flows) => flows.splice(2000)), {}, 'has 5 whole water years'],
  [daily((flows) => flows.fill(3)), {}, 'every year has 3 m³/s'],
  [{ model, series: [series('Peak', range(240), { step: 'month' })] }, {}, 'monthly means'],
])('what cannot be fitted is refused: %#', (contents: any, more, message) => {
  expect(() => analyseFrequency(contents, ask(more))).toThrow(message);
});
