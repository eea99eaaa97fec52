import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { countProvenance } from '../../../../src/core/base/series/provenance.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { parseIsoTime } from '../../../../src/core/base/time/times.ts';
import { parseSeries } from '../../../../src/core/engine/model/contents.ts';
import { catchUp } from '../../../../src/core/studies/operation/gauges/catch-up.ts';
import { enterReadings } from '../../../../src/core/studies/operation/gauges/entry.ts';
import { withSettled } from '../../../../src/core/studies/operation/gauges/settle.ts';
import { morningReadings } from '../../../../src/core/studies/operation/gauges/sheet.ts';
import { startingStates, startWarnings } from '../../../../src/core/studies/operation/starts.ts';
import { DAY, formula, fromSeries, inflow, lake, modelOf, release, rounded, series } from '../../../support/models.ts';

const level = (value: number, more = {}) => ({ kind: 'level', name: 'Lake', value, ...more });
const outflow = (value: number, more = {}) => ({ kind: 'release', name: 'Lake', value, ...more });

/** 400 days of 10 m³/s with one flood of 100, up to 2023-01-01. A metre of the lake is 1 hm³. */
const history = (name = 'River') =>
  series(
    name,
    range(400).map((day) => (day === 50 ? 100 : 10)),
    { start: '2021-11-27' },
  );

function controlRoom(given: any = {}, stored: any[] = [history()]) {
  const room = {
    contents: { model: modelOf({ elements: [lake(), inflow(fromSeries('River'))], ...given }), series: stored } as any,
    ask: (time: string, ...values: any[]) => enterReadings(room.contents, { time, values }),
    enter(time: string, ...values: any[]) {
      const outcome = room.ask(time, ...values);
      expect(outcome.questions).toEqual([]);
      room.contents = withSettled(room.contents, { ...outcome, series: outcome.series.map(parseSeries) });
      return outcome;
    },
    series: (name: string) => room.contents.series.find((each: any) => each.name === name),
    last: (name: string, count: number) => rounded([...room.series(name).members[0].slice(-count)], 3),
  };
  return room;
}

describe('readings', () => {
  it('begin a record of levels and outflows, and extend the inflow by the water balance', () => {
    const room = controlRoom({ elements: [lake({ evaporation: 8.64, seepage: 0.5 }), inflow(fromSeries('River'))] });
    room.enter('2023-01-01', level(150));
    const { warnings, morning } = room.enter('2023-01-02', level(150 + 4 * DAY), outflow(8));
    expect(room.last('River', 2)).toEqual([10, 4 + 8 + 0.1 + 0.5]);
    expect(warnings).toEqual([]);
    expect(morning.readings.map(({ origin }) => origin)).toEqual(['entered', 'entered', 'computed']);
    const { model, series: all } = room.contents;
    expect(startingStates(model, all, toDay('2023-01-02'))).toMatchObject([
      { level: 150 + 4 * DAY, origin: 'recorded', lastRelease: 8 },
    ]);
    expect(room.ask('2023-01-02', level(150 + 4 * DAY), outflow(8)).series).toEqual([]);
  });

  it('bridge a missed day with the right volume, say so, and give way when it is entered late', () => {
    const room = controlRoom();
    room.enter('2023-01-01', level(150), outflow(6));
    const { warnings } = room.enter('2023-01-03', level(150 + 10 * DAY), outflow(10));
    expect([room.last('Lake outflow', 2), room.last('River', 2)]).toEqual([
      [8, 10],
      [13, 15],
    ]);
    expect(warnings).toContain('Outflow of Lake is bridged on 2023-01-01, where a reading is missing.');
    expect(countProvenance(room.series('River')).filled).toBe(2);
    room.enter('2023-01-02', level(150 + 3 * DAY), outflow(8));
    expect(room.last('River', 2)).toEqual([11, 17]);
    for (const name of ['River', 'Lake outflow', 'Lake level'])
      expect(countProvenance(room.series(name)).filled).toBe(0);
  });

  it('never pass a level off as newer than it is', () => {
    const room = controlRoom();
    room.enter('2023-01-01', level(140), outflow(6));
    const { warnings, morning } = room.enter('2023-01-03', outflow(7));
    const carried = 'Level of Lake is carried forward from the morning of 2023-01-01.';
    expect(warnings).toContain(carried);
    expect(morning.readings[0]).toMatchObject({ value: 140, origin: 'carried', at: '2023-01-01' });
    const { model, series: all } = room.contents;
    const starts = startingStates(model, all, toDay('2023-01-03'));
    expect(starts).toMatchObject([{ level: 140, origin: 'carried', readAt: '2023-01-01' }]);
    expect(startWarnings(model, all, toDay('2023-01-03'), starts)).toEqual([carried]);
    expect(startingStates(model, all, toDay('2023-02-01'))[0].origin).toBe('starting');
    expect(morningReadings(room.contents, '2022-12-31').readings.filter(({ kind }) => kind === 'level')).toEqual([]);
  });

  it('correct a mistyped level afterwards, and the inflow on both sides follows', () => {
    const room = controlRoom();
    room.enter('2023-01-01', level(150));
    room.enter('2023-01-02', level(150 + 5 * DAY), outflow(10));
    room.enter('2023-01-03', level(150), outflow(10));
    expect(room.last('River', 2)).toEqual([15, 5]);
    expect(room.enter('2023-01-02', level(150 + DAY)).warnings).toEqual([
      'Level of Lake: 150.086 m. It replaces 150.432 m.',
    ]);
    expect(room.last('River', 2)).toEqual([11, 9]);
  });

  it('question what cannot be believed, and say what may have been meant', () => {
    const room = controlRoom();
    room.enter('2023-01-01', level(150));
    const asked = (...values: any[]) => room.ask('2023-01-02', ...values).questions;
    expect(asked(level(1502))).toMatchObject([
      { isImpossible: true, likely: { value: expect.closeTo(150.2), slip: expect.stringContaining('decimal') } },
    ]);
    expect(asked(level(492))).toMatchObject([
      { likely: { value: expect.closeTo(492 * 0.3048), slip: 'if it was read in ft' } },
    ]);
    expect(asked(level(1502, { confirmed: true }))).toHaveLength(1);
    expect(asked(level(170))[0].text).toContain('the greatest on record is 100 m³/s');
    expect(asked(level(159))[0].text).toContain('the last was 10 m³/s');
    expect(asked(level(148), outflow(10))[0].text).toContain(
      'That takes an outflow of 23.1 m³/s or more, and it was 10 m³/s',
    );
    expect(asked(level(130))[0].text).toContain('above the greatest flood');
    expect(asked(outflow(-1))).toMatchObject([{ isImpossible: true }]);
    expect(asked({ kind: 'flow', name: 'River', value: 105 })).toMatchObject([{ likely: { value: 10.5 } }]);
    expect(room.ask('2023-01-02', level(170), outflow(5)).series).toEqual([]);
    expect(room.enter('2023-01-02', level(170, { confirmed: true })).warnings[0]).toContain(
      'questioned, and confirmed',
    );
    const entry = { time: '2032-01-02', values: [level(150) as any] };
    expect(enterReadings(room.contents, entry, parseIsoTime('2023-01-02')).questions).toMatchObject([
      { topic: 'time' },
    ]);
  });

  it('never overwrite a record unasked', () => {
    const observations = [{ of: { kind: 'variable', element: 'Lake', variable: 'storage' }, series: 'Stored' }];
    const stored = series('Stored', [50, 50, 50], { quantity: 'volume', start: '2022-12-20' });
    const room = controlRoom({ observations }, [history(), stored]);
    expect(room.ask('2022-12-22', level(150.001)).series).toEqual([]);
    expect(room.ask('2022-12-22', level(150.3)).questions).toMatchObject([{ topic: 'record' }]);
    const kept = room.enter('2022-12-22', level(150.3, { record: 'keep' }));
    expect([kept.series, kept.unrecorded]).toEqual([[], [level(150.3)]]);
    room.enter('2022-12-22', level(150.3, { record: 'replace' }), outflow(3));
    expect(room.last('Stored', 3)).toEqual([50, 50.3, 50]);
    expect(room.series('Stored').corrected).toMatchObject([{ replaced: 50 }]);
    expect(room.series('River')).toEqual(history());
  });

  it('read within a day serve that morning alone where the record is daily', () => {
    const room = controlRoom();
    room.enter('2023-01-01', level(150), outflow(6));
    const { series: changed, unrecorded, morning } = room.enter('2023-01-01T14:00', level(150.2), outflow(9));
    expect([changed, unrecorded]).toEqual([[], [level(150.2), outflow(9)]]);
    expect(morning).toMatchObject({ warnings: [], readings: [{ at: '2023-01-01T14:00' }, { value: 9 }, {}] });
  });

  it('turn gate openings into a flow', () => {
    const gateTable = {
      rows: [100, 200],
      columns: [0, 2],
      cells: [
        [0, 0],
        [0, 20],
      ],
    };
    const outlets = [{ name: 'Gates', type: 'gated', law: 'gateTable', gateTable, count: 2 }];
    const room = controlRoom({ elements: [lake({ outlets }), inflow(fromSeries('River'))] });
    room.enter('2023-01-01', level(150), outflow(3, { openings: [{ outlet: 'Gates', openings: [2, 1] }] }));
    expect(room.last('Lake outflow', 1)).toEqual([3 + 10 + 5]);
    expect(() => room.ask('2023-01-02', outflow(0, { openings: [{ outlet: 'Gates', openings: [3] }] }))).toThrow(
      'cannot be open by 3 m',
    );
  });

  it('are taken several times a day at a step of hours, through a change of the clocks', () => {
    const room = controlRoom({ step: { unit: 'minute', minutes: 360 }, timeZone: 'Europe/Oslo' }, []);
    room.enter('2023-03-26T00:00', level(150));
    expect(room.enter('2023-03-26T06:00', level(150 + (5 / 24) * 4 * DAY), outflow(8)).questions).toEqual([]);
    expect(room.last('River', 5)).toEqual([12, 12, 12, 12, 12]);
    expect(room.enter('2023-03-26T09:00', level(150 + (5 / 24) * 4 * DAY), outflow(20)).warnings).toEqual([]);
    room.enter('2023-03-26T09:00', outflow(21));
    expect(room.last('River', 4)).toEqual([12, 21, 21, 21]);
    const { model, series: all } = room.contents;
    expect(startingStates(model, all, toDay('2023-03-26'), [], [], '11:00')).toMatchObject([
      { origin: 'carried', readAt: '2023-03-26T09:00+02:00', lastRelease: 21 },
    ]);
    expect(() => room.ask('2023-03-26T09:20', level(150))).toThrow('lies between two');
  });
});

describe('readings in a cascade', () => {
  function cascade() {
    const elements = [
      lake({ name: 'Upper', to: 'Reach' }),
      { kind: 'reach', name: 'Reach', to: 'Lake', travelTime: 2 },
      lake(),
      inflow(fromSeries('River'), 'Upper'),
      inflow(fromSeries('Side'), 'Lake', 'Side'),
    ];
    const rules = [release('exactly', formula('IF(TOTAL(Lake.release, 1, 1) > 1000 hm3, 0 m3/s, 1 m3/s)'))];
    const room = controlRoom({ elements, rules }, [history(), history('Side')]);
    [5, 5, 9, 13, 17].forEach((flow, day) => {
      const upper = [level(150, { name: 'Upper' }), outflow(flow, { name: 'Upper' })];
      room.enter(`2023-01-0${day + 1}`, ...upper, level(150), outflow(20));
    });
    return room;
  }

  it('leave out of a lake’s own inflow what came down the reach', () => {
    const room = cascade();
    expect([room.last('River', 4), room.last('Side', 4)]).toEqual([
      [5, 9, 13, 17],
      [15, 15, 15, 11],
    ]);
  });

  it('bring the water in transit and the running totals up to now', () => {
    const { state, warnings } = catchUp(cascade().contents, parseIsoTime('2023-01-05')!);
    expect(warnings).toEqual([expect.stringContaining('count from the morning of 2022-12-31')]);
    expect(rounded(state!.values['flows in transit in “Reach”'][0])).toEqual([17, 13]);
    const [[total]] = Object.entries(state!.values).find(([name]) => name.includes('TOTAL'))![1];
    expect(total).toBeCloseTo(4 * 20 * 86_400);
  });
});
