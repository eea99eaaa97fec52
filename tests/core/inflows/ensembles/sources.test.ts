/** One suite that every source of an ensemble must pass, and then what is particular to the learned and the synthetic. */
import { describe, expect, it } from 'vitest';
import { mean, range, sum } from '../../../../src/core/base/arrays.ts';
import { InputError } from '../../../../src/core/base/errors.ts';
import { lastDay, type Series } from '../../../../src/core/base/series/series.ts';
import { isoDate, toDay } from '../../../../src/core/base/time/dates.ts';
import { catchmentSchema } from '../../../../src/core/engine/schema/catchments.ts';
import { simulateFlow } from '../../../../src/core/inflows/catchments/catchment.ts';
import { caveatTexts } from '../../../../src/core/inflows/catchments/caveats.ts';
import { describeOrigins, type Ensemble } from '../../../../src/core/inflows/ensembles/ensemble.ts';
import { hindcast } from '../../../../src/core/inflows/ensembles/hindcast.ts';
import { predictionOptionsSchema, SOURCES } from '../../../../src/core/inflows/ensembles/options.ts';
import { createPredictor } from '../../../../src/core/inflows/ensembles/prediction.ts';
import { verify } from '../../../../src/core/inflows/ensembles/verification.ts';
import { crossValidationFolds } from '../../../../src/core/inflows/learned/inflow/folds.ts';
import { issuedForecasts } from '../../../../src/core/inflows/learned/inflow/issued.ts';
import { trainLead } from '../../../../src/core/inflows/learned/inflow/outlook.ts';
import { createRecord, recordOrigin } from '../../../../src/core/inflows/learned/record.ts';
import { normal, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { correlation } from '../../../../src/core/numerics/statistics/summary.ts';
import { seriesOf } from '../../../support/dispatch.ts';

const random = seedRandom(5);
const [DAYS, LEADS] = [16 * 365, 5];
const daily = (name: string, quantity: Series['quantity'], value: (day: number) => number) =>
  seriesOf(name, quantity, [range(DAYS).map(value)], '2000-01-01');
const rain = daily('Rain', 'depthRate', () => (uniform(random) < 0.3 ? 20 * uniform(random) : 0));
const warmth = daily('Warmth', 'temperature', (day) => 12 - 8 * Math.cos(day / 58.13) + 2 * normal(random));
const catchment = catchmentSchema.parse({
  flow: 'Flow',
  area: 500,
  precipitation: 'Rain',
  temperature: 'Warmth',
  timeBase: 2.5,
});
const flow = simulateFlow(catchment, [rain, warmth]);
const today = toDay('2012-03-01');
const archive: Series = {
  ...seriesOf(
    'Archive',
    'flow',
    range(3).map(() => range(30).map(() => 9)),
    isoDate(today - 10),
  ),
  forecasts: range(20).map((index) => ({
    issued: today - 10 + index,
    start: today - 10 + index,
    members: range(3).map((member) => new Float64Array(10).fill(5 + member + index / 10)),
  })),
};
const PROJECT = [flow, rain, warmth, archive];

const mapValues = (series: Series, change: (value: number, day: number) => number): Series => ({
  ...series,
  members: series.members.map((values) => values.map((value, offset) => change(value, series.start + offset))),
});
const upTo = (series: Series, last: number): Series =>
  series.forecasts
    ? series
    : { ...series, members: series.members.map((values) => values.slice(0, last + 1 - series.start)) };
const recordFrom = (series: Series[]) => createRecord(series, { target: 'Flow', drivers: ['Rain'] });

const TRAINED_TO = toDay('2009-12-31');
const training = recordFrom(PROJECT.map((each) => upTo(each, TRAINED_TO)));
const outlook = {
  origin: recordOrigin(training),
  id: 'linear' as const,
  leads: range(LEADS).map((index) =>
    trainLead({ record: training, id: 'linear', lead: index + 1, seed: 1, folds: crossValidationFolds(training, 2) }),
  ),
};

const inputsFrom = (series: Series[], kind = '') => ({
  series,
  settings: {
    catchments: [catchment],
    forecasts: [{ flow: 'Flow', forecast: 'Archive' }],
    knownAhead: kind === 'schedule' ? [{ series: 'Flow' }] : [],
  },
  learned: kind === 'learned' ? [issuedForecasts(outlook, recordFrom(series))] : [],
});
const optionsFor = (kind: string, more = {}) =>
  predictionOptionsSchema.parse({ source: kind === 'schedule' ? 'best' : kind, ...more });
const ask = (kind: string, series = PROJECT, day = today, more = {}) =>
  createPredictor(inputsFrom(series, kind), [series[0]])(day, day + LEADS - 1, optionsFor(kind, more));
const warnings = ({ caveats }: Ensemble) => caveatTexts(caveats).join('\n');
const score = (kind: string, more = {}) => {
  const plan = { ...optionsFor(kind, more), first: toDay('2010-01-01'), last: lastDay(flow), days: LEADS, every: 11 };
  return verify(hindcast(inputsFrom(PROJECT, kind), flow, plan).hindcasts);
};

describe.each(Object.entries(SOURCES))('the source “%s”', (kind, { readsFuture, needs }) => {
  it('gives whole members, and says what it is', () => {
    const { flows, names, weights, first, last } = ask(kind);
    expect([first, last]).toEqual([today, today + LEADS - 1]);
    expect(flows).toMatchObject([{ series: 'Flow', quantity: 'flow', source: kind }]);
    expect(describeOrigins(flows)).toMatch(
      new RegExp({ history: 'earlier years', schedule: 'known ahead' }[kind] ?? kind),
    );
    expect(sum(weights)).toBeCloseTo(1, 12);
    expect(new Set(names).size).toBe(flows[0].members.length);
    for (const member of flows[0].members) expect(member.filter((value) => value >= 0)).toHaveLength(LEADS);
  });

  it('gives the same members again, whatever was asked before', () => {
    const predict = createPredictor(inputsFrom(PROJECT, kind), [flow]);
    for (const day of [today + 400, today - 5]) predict(day, day + 2, optionsFor(kind, { seed: 9, skill: 0.2 }));
    expect(predict(today, today + LEADS - 1, optionsFor(kind))).toEqual(ask(kind));
  });

  it('reads nothing measured from the morning on, or else says that it does', () => {
    const otherFuture = PROJECT.map((series) => ({
      ...mapValues(series, (value, day) => (day >= today ? 3 * value + 1 : value)),
      forecasts: series.forecasts?.filter(({ issued }) => issued <= today),
    }));
    const [seen, blind] = [ask(kind), ask(kind, otherFuture)];
    if (readsFuture || kind === 'schedule') expect(blind.flows).not.toEqual(seen.flows);
    else expect(blind).toEqual(seen);
    expect(warnings(seen).includes('No forecast could have known them')).toBe(readsFuture === true);
  });

  it('refuses a morning before any record, with its date', () => {
    const early = () => ask(kind, PROJECT, toDay('1990-01-01'));
    expect(early).toThrow(InputError);
    expect(early).toThrow(/1990-01-01/);
  });

  it('refuses a morning long after the record, or says that earlier years stand in', () => {
    const late = () => ask(kind, PROJECT, lastDay(flow) + 30);
    if (readsFuture) return expect(late).toThrow(isoDate(lastDay(flow) + 30));
    expect(late().flows[0].source).toBe('history');
    expect(warnings(late())).toMatch(kind === 'history' ? /not started from its latest flow/ : /by its earlier years/);
  });

  if (needs) {
    it('is refused where no flow has it, and stood in for where one lacks it', () => {
      const other = { ...flow, name: 'Other' };
      const from = (flows: Series[]) =>
        createPredictor({ ...inputsFrom(PROJECT, kind), series: [...PROJECT, other] }, flows)(
          today,
          today + 2,
          optionsFor(kind),
        );
      expect(() => from([other])).toThrow(`There is no ${needs.what} of “Other”. ${needs.advice}`);
      expect(from([flow, other]).flows.map(({ source }) => source)).toEqual([kind, 'history']);
      expect(warnings(from([flow, other]))).toContain('of “Other”, so earlier years stand in');
    });
  }
});

it('a second catchment model of one flow is not used, and a warning says so', () => {
  const settings = { catchments: [catchment, { ...catchment, area: 50 }], forecasts: [] };
  const ensemble = createPredictor({ settings, series: PROJECT }, [flow])(today, today + LEADS - 1, optionsFor('best'));
  expect(ensemble.flows).toEqual(ask('catchment').flows);
  expect(warnings(ensemble)).toContain('“Flow” has 2 catchment models, and only the first is used.');
});

describe('a learned forecast', () => {
  it('beats earlier years, with a reliable spread', () => {
    const learned = score('learned');
    expect(learned.crps).toBeLessThan(score('history').crps);
    const outerTenths = learned.rankHistogram[0] + learned.rankHistogram[9];
    expect(Math.abs(outerTenths - 0.2)).toBeLessThan(0.08);
  });

  it('has members whose errors persist from lead to lead as the model’s own do', () => {
    const [{ leads }] = inputsFrom(PROJECT, 'learned').learned;
    const mornings = range(40).map((index) => today + 31 * index);
    const logError = (value: number, day: number, lead: number) =>
      Math.log(value / leads[lead].values[day - leads[lead].start]);
    const members = mornings.flatMap((day) =>
      ask('learned', PROJECT, day).flows[0].members.map((member) => ({ day, member })),
    );
    const came = range(1200).map((offset) => ({
      day: today + offset,
      member: flow.members[0].subarray(today + offset - flow.start),
    }));
    const [drawn, real] = [members, came].map((traces) => {
      const [third, fourth] = [2, 3].map((lead) => traces.map(({ day, member }) => logError(member[lead], day, lead)));
      return correlation(third, fourth);
    });
    expect(real).toBeGreaterThan(0.6);
    expect(Math.abs(drawn - real)).toBeLessThan(0.07);
  });

  it('says when its model has seen later years', () => {
    expect(warnings(ask('learned', PROJECT, TRAINED_TO))).toContain('later ones among them');
    expect(warnings(ask('learned', PROJECT, TRAINED_TO + 1))).toBe('');
  });

  it('grows old and short when the record stops, and tells of a missing input', () => {
    const stale = ask(
      'learned',
      PROJECT.map((each) => upTo(each, today - 3)),
    );
    expect(stale.flows[0]).toMatchObject({ source: 'learned', issued: isoDate(today - 2), ageInDays: 2 });
    expect(stale.last).toBe(today + LEADS - 3);
    const silentGauge = PROJECT.with(
      1,
      mapValues(rain, (value, day) => (day === today - 1 ? NaN : value)),
    );
    expect(warnings(ask('learned', silentGauge))).toContain('An input of “Least squares” is missing');
  });

  it('waits for an input whose day rests on a reading after midnight', () => {
    const measuredBy = { first: rain.start, mornings: Int32Array.from(range(DAYS), (day) => rain.start + day + 2) };
    const withYesterdaysRain = (depth: number) =>
      PROJECT.with(1, { ...mapValues(rain, (value, day) => (day === today - 1 ? depth : value)), measuredBy });
    const [dry, wet] = [0, 80].map((depth) => ask('learned', withYesterdaysRain(depth)));
    expect(wet).toEqual(dry);
    expect(wet.flows[0]).toMatchObject({ source: 'learned', issued: isoDate(today - 1), ageInDays: 1 });
  });

  it('is refused where the model takes the coming weather as known', () => {
    expect(() => issuedForecasts({ ...outlook, id: 'arx-known-rain' }, training)).toThrow(
      'weather that was yet to come',
    );
  });
});

describe('a synthetic forecast', () => {
  it('runs from earlier years at a skill of 0 to the truth at 1', () => {
    const [none, some, much, perfect] = [0, 0.5, 0.9, 1].map((skill) => score('synthetic', { skill }));
    expect(Math.abs(none.skill)).toBeLessThan(0.05);
    expect(some.skill).toBeGreaterThan(none.skill + 0.05);
    expect(much.skill).toBeGreaterThan(some.skill + 0.2);
    expect(perfect.crps).toBeLessThan(1e-9 * mean(flow.members[0]));
  });

  it('follows its seed, and names it', () => {
    const second = ask('synthetic', PROJECT, today, { seed: 2, skill: 0.5 });
    expect(second.flows[0].members).not.toEqual(ask('synthetic', PROJECT, today, { skill: 0.5 }).flows[0].members);
    expect(describeOrigins(second.flows)).toContain('skill 0.5, seed 2');
  });

  it('ends with the record', () => {
    expect(ask('synthetic', PROJECT, lastDay(flow) - 1).last).toBe(lastDay(flow));
  });
});
