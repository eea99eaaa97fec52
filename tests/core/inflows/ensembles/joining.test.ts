import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mean, range, sum } from '../../../../src/core/base/arrays.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { caveatTexts } from '../../../../src/core/inflows/catchments/caveats.ts';
import { describeOrigins, type Ensemble } from '../../../../src/core/inflows/ensembles/ensemble.ts';
import { summariseOutlook } from '../../../../src/core/inflows/ensembles/inflow-outlook.ts';
import { recordOnMorning } from '../../../../src/core/inflows/ensembles/known.ts';
import { adjustmentSchema, predictionOptionsSchema } from '../../../../src/core/inflows/ensembles/options.ts';
import { createPredictor } from '../../../../src/core/inflows/ensembles/prediction.ts';
import { widened } from '../../../../src/core/inflows/ensembles/widening.ts';
import { normal, seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { correlation, quantile } from '../../../../src/core/numerics/statistics/summary.ts';
import { seriesOf } from '../../../support/dispatch.ts';

const random = seedRandom(8);
const [START, DAYS, today] = [toDay('2000-01-01'), 21 * 365, toDay('2019-06-01')];
let wetness = 0;
const river = seriesOf(
  'River',
  'flow',
  [range(DAYS).map(() => 100 * Math.exp((wetness = 0.95 * wetness + 0.1 * normal(random))))],
  '2000-01-01',
);
const came = (day: number) => river.members[0][day - START];
const mapped = (name: string, value: (day: number) => number) =>
  seriesOf(name, 'flow', [range(DAYS).map((offset) => value(START + offset))], '2000-01-01');
const brook = mapped('Brook', (day) => came(day) / 10);
const since = (days: number) =>
  seriesOf('River', 'flow', [range(days).map((day) => came(today - days + day))], isoDate(today - days));

/** Issues of five days each, from `back` mornings ago to `on` mornings after today. */
function archive(members: number, value: (day: number, member: number) => number, back = 0, on = 0): Series {
  const forecasts = range(back + on + 1).map((index) => {
    const start = today - back + index;
    return {
      issued: start,
      start,
      members: range(members).map((member) => Float64Array.from(range(5), (lead) => value(start + lead, member))),
    };
  });
  return {
    ...seriesOf(
      'Agency',
      'flow',
      range(members).map(() => [0]),
    ),
    forecasts,
  };
}

function setUp(flows: Series[], agency?: Series, more = {}, learned = undefined) {
  const series = [...flows, ...(agency ? [agency] : [])];
  const settings = { catchments: [], forecasts: agency ? [{ flow: 'River', forecast: 'Agency' }] : [] };
  const { adjustments, ...rest } = { adjustments: [], ...more };
  const options = {
    ...predictionOptionsSchema.parse({ source: 'joined', ...rest }),
    adjustments: adjustments.map((each) => adjustmentSchema.parse(each)),
  };
  const predict = createPredictor({ settings, series, learned }, flows);
  const on = (day = today, days = 30) => predict(day, day + days - 1, options);
  return { on, summary: () => summariseOutlook({ predict, flows }, recordOnMorning(series, today), options, on()) };
}
const ask = (...given: Parameters<typeof setUp>) => setUp(...given).on();
const onDay = ({ flows }: Ensemble, day: number, flow = 0) => flows[flow].members.map((member) => member[day]);
const warnings = ({ caveats }: Ensemble) => caveatTexts(caveats).join('\n');
const flood = archive(10, (_, member) => 300 + 30 * member);

describe('a joined outlook', () => {
  it('is the earlier years, where a long record has nothing else', () => {
    expect(ask([river, brook])).toEqual(ask([river, brook], undefined, { source: 'history' }));
  });

  it('goes on from the end of an imported forecast without a jump, and returns to the usual', () => {
    const joined = ask([river], flood);
    expect(joined.last).toBe(today + 29);
    expect(new Set(onDay(joined, 4))).toEqual(new Set(range(10).map((member) => 300 + 30 * member)));
    const steps = onDay(joined, 5).map((flow, member) => flow / onDay(joined, 4)[member]);
    expect(Math.min(...steps)).toBeGreaterThan(0.7);
    expect(Math.max(...steps)).toBeLessThan(1.2);
    expect(mean(onDay(joined, 29))).toBeLessThan(200);
    expect(describeOrigins(joined.flows)).toMatch(
      /“Agency” \(issued on 2019-06-01, 0 days old\), then from 2019-06-06 the flows of earlier years/,
    );
    expect(warnings(joined)).toMatch(/“Agency” begins [\d.]+ times above the flow of 2019-05-31/);
  });

  it('takes a learned forecast between the two', () => {
    const leads = range(7).map(() => ({ start: START + 1, values: river.members[0], standIns: [] }));
    const learned = [{ target: 'River', inputs: ['River'], label: 'Last flow', trainedTo: START, leads }];
    const [{ source, continued }] = ask([river], flood, {}, learned as never).flows;
    expect([source, ...continued!.map((part) => `${part.source} ${part.from}`)]).toEqual([
      'imported',
      'learned 2019-06-06',
      'history 2019-06-08',
    ]);
  });

  it('keeps its members coherent across inflows', () => {
    const [ofRiver, ofBrook] = ask([river, brook], flood).flows.map(({ members }) =>
      members.map((member) => sum(member.subarray(0, 5))),
    );
    expect(correlation(ofRiver, ofBrook)).toBeGreaterThan(0.8);
  });

  it('takes out an error that has lasted, unless it is told not to', () => {
    const tooHigh = archive(3, (day, member) => came(day) + 59 + member, 60);
    expect(quantile(onDay(ask([river], tooHigh), 0), 0.5) / came(today)).toBeCloseTo(1, 1);
    expect(quantile(onDay(ask([river], tooHigh, { nudge: false }), 0), 0.5)).toBeCloseTo(came(today) + 60, -1);
  });

  it('gives a single trace a stated spread, and then the spread of its own errors', () => {
    const lone = ask(
      [river],
      archive(1, () => 100),
    );
    expect(quantile(onDay(lone, 0), 0.5)).toBeCloseTo(100, 9);
    expect(Math.log(Math.max(...onDay(lone, 0)) / 100)).toBeCloseTo(0.2 * 1.98, 2);
    expect(warnings(lone)).toContain('an assumed error of 20 %');

    const { on } = setUp(
      [river],
      archive(1, (day) => came(day) * Math.exp(0.05 * normal(random)), 100, 150),
    );
    const held = range(150).map((offset) => {
      const flows = onDay(on(today + offset, 3), 2);
      return Number(
        quantile(flows, 0.05) <= came(today + offset + 2) && came(today + offset + 2) <= quantile(flows, 0.95),
      );
    });
    expect(Math.abs(mean(held) - 0.9)).toBeLessThan(0.08);
    expect(on().flows[0].widenedBy).toBe('its past errors');
  });

  it('adds to a lone great flood no more than to a flow at the edge of the band', () => {
    const members = range(59).map((member) => Float64Array.of(member === 7 ? 5000 : 100));
    const flows = widened(members, { deviations: [0.6] }).map(([flow]) => flow);
    expect(flows[7] - 5000).toBeCloseTo(100 * (Math.exp(0.6 * 2.39) - 1), -1);
    expect(quantile(flows, 0.5)).toBeCloseTo(100, 9);
  });

  it('tells the age of an older issue', () => {
    const old = setUp([river], flood).on(today + 2);
    expect(old.flows[0]).toMatchObject({ ageInDays: 2, continued: [{ from: '2019-06-06' }] });
    expect(warnings(old)).toContain('is 2 days old');
    expect(warnings(setUp([river], flood).on(today + 5))).toContain('has no forecast for 2019-06-06');
  });

  it('starts a short record from its latest flow, with members from nearby dates', () => {
    const short = since(2 * 365 + 40);
    const wet = { ...short, members: [short.members[0].with(-1, 400)] };
    const joined = ask([wet]);
    expect(joined.names.length).toBeGreaterThanOrEqual(20);
    expect(quantile(onDay(joined, 0), 0.5)).toBeGreaterThan(320);
    expect(warnings(joined)).toMatch(/assumed to halve every 7 days[^]*only 2 earlier years/);
  });

  it('holds the latest flow where there is no earlier year, and ends with a forecast where there is one', () => {
    const held = ask([since(20)]);
    expect(quantile(onDay(held, 29), 0.5)).toBeCloseTo(came(today - 1), 9);
    expect(warnings(held)).toContain('foresees no flood');
    expect(warnings(ask([since(20)], flood))).toContain('5 days in place of 30');
    expect(() => setUp([since(20)]).on(today + 40)).toThrow('No year before');
  });

  it('is whole, never negative, and blind to what came later', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 12 }),
      fc.nat(40),
      fc.integer({ min: 3, max: 4000 }),
      fc.integer({ min: 1, max: 60 }),
      (members, back, known, days) => {
        const agency = archive(members, (day, member) => (day % 7) * 30 * member, back, 3);
        const [measured, other] = [0, 1].map((later) =>
          mapped('River', (day) =>
            day < today - known ? NaN : day < today ? came(day) * Math.min(1, day % 5) : later,
          ),
        );
        const seen = setUp([measured, brook], agency).on(today, days);
        expect(seen).toEqual(
          setUp([other, brook], { ...agency, forecasts: agency.forecasts!.slice(0, -3) }).on(today, days),
        );
        expect(new Set(seen.names).size).toBe(seen.weights.length);
        for (const flow of seen.flows) {
          expect(flow.members).toHaveLength(seen.weights.length);
          expect(
            flow.members.every(
              (member) =>
                member.length === seen.last - today + 1 && member.every((value) => value >= 0 && value < Infinity),
            ),
          ).toBe(true);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

describe('the operator’s adjustments', () => {
  const plain = ask([river, brook]);

  it('scale one inflow or all, as the bias does', () => {
    const one = ask([river, brook], undefined, { adjustments: [{ flow: 'brook', factor: 1.2, note: 'Rain' }] });
    expect(one.flows[0]).toEqual(plain.flows[0]);
    expect(onDay(one, 3, 1)).toEqual(onDay(plain, 3, 1).map((flow) => flow * 1.2));
    expect(warnings(one)).toContain('is raised by 20 %: “Rain”');
    expect(ask([river], undefined, { adjustments: [{ factor: 0.9 }] }).flows).toEqual(
      ask([river], undefined, { bias: 0.9 }).flows,
    );
    expect(() => ask([river], undefined, { adjustments: [{ flow: 'Creek', factor: 2 }] })).toThrow(
      '“Creek” is not forecast',
    );
  });

  it('delay the water, and the latest flow holds until it comes', () => {
    const [late] = ask([river, brook], undefined, { adjustments: [{ delayHours: 36 }] }).flows[0].members;
    const [[member], latest] = [plain.flows[0].members, came(today - 1)];
    expect([...late.subarray(0, 3)]).toEqual(
      [latest, (latest + member[0]) / 2, (member[0] + member[1]) / 2].map((flow) => expect.closeTo(flow, 9)),
    );
  });
});

describe('what a morning keeps', () => {
  it('is small plain data, with the bias and the coverage of the recent forecasts', () => {
    const tooHigh = archive(3, (day, member) => came(day) * (1.29 + member / 100), 16);
    const summary = setUp([river], tooHigh, { source: 'imported', adjustments: [{ factor: 2 }] }).summary();
    expect(JSON.parse(JSON.stringify(summary))).toEqual(summary);
    expect(JSON.stringify(summary).length).toBeLessThan(2500);
    const [{ verdict, fan, unadjusted }] = summary.flows;
    expect(verdict).toMatch(
      /^Forecasts made the same morning were 30 % too high, and their band held the flow on 0 of 14 days.*allow for more/,
    );
    expect([fan.p50[0], unadjusted![0]]).toEqual([2.6, 1.3].map((factor) => expect.closeTo(factor * came(today), 0)));
    expect(setUp([since(3)]).summary().flows[0].verdict).toContain('cannot be judged');
  });
});
