import { describe, expect, test } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { brief, dateAfter, pad, read } from './support.ts';

describe('WaterML 2', () => {
  interface Options {
    type?: string;
    unit?: string;
    metadata?: string;
  }
  const point = (time: string, value: number | string, metadata = '') =>
    `<point><MeasurementTVP>${time && `<time>${time}</time>`}<value>${value}</value><metadata><TVPMeasurementMetadata>${metadata}</TVPMeasurementMetadata></metadata></MeasurementTVP></point>`;
  const file = (points: string[], { type = 'Continuous', unit = 'm3/s', metadata = '' }: Options = {}) =>
    `<Collection xmlns="http://www.opengis.net/waterml/2.0"><observedProperty title="Gauge"/><MeasurementTimeseries><metadata>${metadata}</metadata><defaultPointMetadata><uom code="${unit}"/><interpolationType href="http://www.opengis.net/def/waterml/2.0/interpolationType/${type}"/></defaultPointMetadata>${points.join('')}</MeasurementTimeseries></Collection>`;
  const daily = (values: (number | string)[], clock = 'T00:00:00+10:00') =>
    values.map((value, day) => point(dateAfter(day + 1) + clock, value));

  test.each([
    ['AveragePrec', 'T00:00:00+10:00', '2020-01-01'],
    ['ConstPrec', 'T00:00:00+10:00', '2020-01-01'],
    ['MaxPrec', '', '2020-01-01'],
    ['AveragePrec', 'T05:00:00Z', '2020-01-01'],
    ['AveragePrec', 'T14:00:00Z', '2020-01-02'],
    ['AverageSucc', 'T00:00:00+10:00', '2020-01-02'],
    ['AverageSucc', 'T09:00:00Z', '2020-01-02'],
    ['AverageSucc', 'T14:00:00Z', '2020-01-03'],
    ['Continuous', 'T09:00:00+10:00', '2020-01-02'],
    ['Continuous', 'T18:00:00+10:00', '2020-01-02'],
    ['Continuous', 'T23:00:00Z', '2020-01-03'],
  ])('%s at 2 January%s is of %s', (type, clock, start) => {
    expect(brief(read(file(daily([1, 2, 3], clock), { type })).first)).toEqual(['flow', 'day', start, 1, 2, 3]);
  });

  test('hourly totals of the preceding hour close their day at midnight', () => {
    const points = Array.from({ length: 24 }, (_, hour) =>
      point(`${dateAfter(hour === 23 ? 1 : 0)}T${pad((hour + 1) % 24)}:00:00`, 1),
    );
    const { first } = read(file(points, { type: 'TotalPrec', unit: 'mm' }));
    expect(brief(first)).toEqual(['depthRate', 'day', '2020-01-01', 24]);
  });

  test('a total of water in each step is a flow, and maxima are said not to be means', () => {
    const { first } = read(file(daily([86.4, 172.8]), { type: 'TotalSucc', unit: 'ML' }));
    expect(brief(first)).toEqual(['flow', 'day', '2020-01-02', 1, 2]);
    expect(read(file(daily([1, 2]), { type: 'MaxSucc' })).warnings).toContain('highest value of each step');
  });

  describe('a running total', () => {
    const running = (points: string[], more = '') =>
      read(file(points, { type: 'TotalPrec', unit: 'mm', metadata: `<cumulative>true</cumulative>${more}` }));

    test('gives its rise in each step', () => {
      const { first, warnings } = running(daily([100.1, 100.3, 100.3, 107.3]));
      expect(brief(first)).toEqual(['depthRate', 'day', '2020-01-02', 0.2, 0, 7]);
      expect(warnings).toContain('running total');
    });

    test('has gaps around a code, over absent days, and where it falls', () => {
      expect(brief(running(daily([1, 2, -9999, 8, 9, 3, 5])).first).slice(3)).toEqual([1, NaN, NaN, 1, NaN, 2]);
      expect(brief(running(daily([1, 2, 3, 4, 8, 9]).toSpliced(3, 1)).first).slice(3)).toEqual([1, 1, NaN, NaN, 1]);
    });

    test('starts again when the file says', () => {
      const restart = (length: string) =>
        `<accumulationAnchorTime>2020-01-01T00:00:00+10:00</accumulationAnchorTime><accumulationIntervalLength>${length}</accumulationIntervalLength>`;
      const every = (length: string) => brief(running(daily([1, 3, 6, 7, 9]), restart(length)).first).slice(2);
      expect(every('P3D')).toEqual(['2020-01-01', 1, 2, 3, 7, 2]);
      expect(every('P1D')).toEqual(['2020-01-01', 1, 3, 6, 7, 9]);
    });

    test('is not believed of mean flows', () => {
      const text = file(daily([1, 2, 4]), { type: 'AverageSucc', metadata: '<cumulative>true</cumulative>' });
      expect(brief(read(text).first).slice(3)).toEqual([1, 2, 4]);
    });
  });

  test.each(['accuracy', 'qualifier'])('the %s of a point is neither its unit nor its value', (tag) => {
    const aside = `<${tag}><Quantity><uom code="%"/><value>5</value></Quantity></${tag}>`;
    const points = [point('2020-01-01', 100, aside), point('2020-01-02', '', aside), point('2020-01-03', 90)];
    expect(brief(read(file(points)).first)).toEqual(['flow', 'day', '2020-01-01', 100, NaN, 90]);
  });

  test('a point may have a unit and a quality of its own', () => {
    const withSecond = (metadata: string) =>
      read(file([point('2020-01-01', 1), point('2020-01-02', 2000, metadata), point('2020-01-03', 3)]));
    expect(brief(withSecond('<uom code="L/s"/>').first).slice(3)).toEqual([1, 2, 3]);
    expect(() => withSecond('<uom code="m"/>')).toThrow('mixes the units');
    expect(brief(withSecond('<quality href="a/quality/missing"/>').first).slice(3)).toEqual([1, NaN, 3]);
    expect(withSecond('<quality href="a/quality/suspect"/>').warnings).toContain('suspect, first at 2020-01-02');
  });

  const spaced = (base: string, spacing: string, type: string) =>
    read(
      file([point('', 1), point('', 2)], {
        type,
        metadata: `<baseTime>${base}</baseTime><spacing>${spacing}</spacing>`,
      }),
    ).first;

  test.each([
    ['2020-01-01', 'P1M', 'AverageSucc', 'month', '2020-01-01', 1],
    ['2020-02-01', 'P1M', 'AveragePrec', 'month', '2020-01-01', 1],
    ['2020-01-31', 'P1M', 'Continuous', 'month', '2020-01-01', 1],
    ['2020-04-01', 'P3M', 'AveragePrec', 'month', '2020-01-01', 3],
    ['2020-01-01', 'P1Y', 'AverageSucc', 'month', '2020-01-01', 12],
  ])('from %s, every %s, %s', (base, spacing, type, step, start, length) => {
    const values = [1, 2].flatMap((value) => Array(length).fill(value));
    expect(brief(spaced(base, spacing, type))).toEqual(['flow', step, start, ...values]);
  });

  test('what cannot be dated is refused', () => {
    expect(() => spaced('2020-01-01', 'monthly', 'Continuous')).toThrow('“monthly” where a length of time');
    expect(() => read(file([point('', 1)]))).toThrow('no time and no spacing');
    const other = '<interpolationType href="a/AverageSucc"/>';
    const mixed = file([point('2020-01-01', 1), point('2020-01-02', 1, other)], { type: 'AveragePrec' });
    expect(() => read(mixed)).toThrow('mixes values of the step before');
  });
});

describe('PI-XML', () => {
  const DAY = 'unit="second" multiplier="86400"';
  const file = (type: string, step: string, events: string[], { zone = '0.0', unit = 'm3/s', more = '' } = {}) => {
    const written = events.map((event, index) => {
      const [date, time = '00:00', flag = '0'] = event.split(' ');
      return `<event date="${date}" time="${time}:00" value="${index + 1}" flag="${flag}"/>`;
    });
    return `<TimeSeries><timeZone>${zone}</timeZone><series><header><type>${type}</type><locationId>Dam</locationId><timeStep ${step}/>${more}<units>${unit}</units></header>${written.join('')}</series></TimeSeries>`;
  };

  test('a mean is of the step that its date ends, unless the user says otherwise', () => {
    const text = file('mean', 'unit="month"', ['2020-02-01', '2020-03-01']);
    expect(brief(read(text).first)).toEqual(['flow', 'month', '2020-01-01', 1, 2]);
    expect(read(text).warnings).toContain('--stamps start');
    expect(brief(read(text, { stamps: 'end' }).first)).toEqual(['flow', 'month', '2020-01-01', 1, 2]);
    expect(brief(read(text, { stamps: 'start' }).first)).toEqual(['flow', 'month', '2020-02-01', 1, 2]);
  });

  test.each([
    ['unit="month"', ['2020-02-01'], 1],
    ['unit="month"', ['2020-01-31 23:00', '2020-02-29 23:00'], 2],
    ['unit="month"', ['2020-02-01 06:00', '2020-03-01 06:00'], 2],
    ['unit="year"', ['2021-01-01', '2022-01-01'], 24],
    ['unit="week"', ['2020-01-08', '2020-01-15', '2020-01-22'], 21],
    ['daysOfMonth="1 11 21"', ['2020-01-11', '2020-01-21', '2020-02-01', '2020-02-11'], 41],
    [DAY, ['2020-01-01 23:00', '2020-01-02 23:00'], 2],
  ])('means by %s that end at %j start with the year', (step, events, length) => {
    const { start, members } = read(file('mean', step, events)).first;
    expect([isoDate(start), members[0].length, members[0].at(-1)]).toEqual(['2020-01-01', length, events.length]);
  });

  test.each([
    ['0.0', ['2020-03-27 23:00', '2020-03-28 23:00', '2020-03-29 22:00']],
    ['0.0', ['2020-03-27 18:30', '2020-03-28 18:30', '2020-03-29 18:30']],
    ['0.0', ['2020-03-28 05:00', '2020-03-29 05:00', '2020-03-30 05:00']],
    ['1.0', ['2020-03-28 00:00', '2020-03-29 00:00', '2020-03-29 23:00']],
    ['1.0', ['2020-03-28 18:00', '2020-03-29 18:00', '2020-03-30 18:00']],
  ])('in zone %s, readings at %j start on 28 March', (zone, events) => {
    const { first } = read(file('instantaneous', DAY, events, { zone }));
    expect(brief(first)).toEqual(['flow', 'day', '2020-03-28', 1, 2, 3]);
  });

  test('a move to local midnight is told, can be undone, and takes the issue date along', () => {
    const more = '<forecastDate date="2019-12-31" time="23:00:00"/>';
    const text = file('instantaneous', DAY, ['2019-12-31 23:00', '2020-01-01 23:00'], { more });
    const { first, warnings } = read(text);
    expect(warnings).toMatch(/local midnights.*2020-01-01/);
    expect(first.forecasts?.map(({ issued }) => isoDate(issued))).toEqual(['2020-01-01']);
    expect(isoDate(read(text, { stamps: 'end' }).first.start)).toBe('2019-12-31');
  });

  test('a type that is not known is pointed out', () => {
    expect(read(file('average', DAY, ['2020-01-01'])).warnings).toContain('“average” is not known');
  });

  test('missing and deleted values are gaps, and doubted ones are counted', () => {
    const events = ['0', '9', '10', '3', '6', '7'].map((flag, day) => `${dateAfter(day)} 00:00 ${flag}`);
    const { first, warnings } = read(file('instantaneous', DAY, events));
    expect(brief(first).slice(3)).toEqual([1, NaN, NaN, 4, 5, 6]);
    expect(warnings).toMatch(/1 value flagged as doubtful.*\n.*2 values flagged as unreliable, first at 2020-01-05/);
  });

  test.each(['times="00:00 12:00"', 'unit="day" divider="2"', 'unit="nonequidistant"'])(
    'totals by %s close their day at midnight',
    (step) => {
      const events = ['2020-01-01 12:00', '2020-01-02', '2020-01-02 12:00', '2020-01-03'];
      const { first } = read(file('accumulative', step, events, { unit: 'mm' }));
      expect(brief(first)).toEqual(['depthRate', 'day', '2020-01-01', 3, 7]);
    },
  );
});
