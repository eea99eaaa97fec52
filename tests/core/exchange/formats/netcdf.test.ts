import { describe, expect, test } from 'vitest';
import { dayOf, isoDate } from '../../../../src/core/base/time/dates.ts';
import { fromUdunits } from '../../../../src/core/exchange/formats/netcdf/udunits.ts';
import { parseUnit } from '../../../../src/core/exchange/formats/units.ts';
import { writeSeries } from '../../../../src/core/exchange/formats/write/series.ts';
import { hasNetCdfTools, load, loadTimed, ncdump, ncgen } from './binary-support.ts';
import { brief, rounded, seriesOf } from './support.ts';

/** One variable, q, along one axis. */
function gauge({
  time = '0, 1, 2',
  q = '1, 2, 3',
  since = 'days since 2020-01-01',
  type = 'double',
  timeType = 'double',
  units = 'm3 s-1',
  more = '',
  bounds = '',
}) {
  return `dimensions: time = UNLIMITED; nv = 2;
    variables: ${timeType} time(time); time:units = "${since}"; ${bounds && 'time:bounds = "edges"; double edges(time, nv);'}
      ${type} q(time); q:units = "${units}"; ${more}
    data: time = ${time}; q = ${q}; ${bounds && `edges = ${bounds};`}`;
}

describe.skipIf(!hasNetCdfTools).each(['classic', 'nc4'])('NetCDF of the kind %s', (kind) => {
  const file = (parts: Parameters<typeof gauge>[0]) => ncgen(gauge(parts), kind);
  const first = async (parts: Parameters<typeof gauge>[0]) => brief((await load(file(parts))).first);

  test.each([
    [{ type: 'float', q: '1.1, _, 123456.7' }, [1.1, NaN, 123456.7]],
    [{ type: 'float', q: '1, -5.1, 3', more: 'q:missing_value = -5.1;' }, [1, NaN, 3]],
    [
      { type: 'short', q: '1234, 7, -2', more: 'q:scale_factor = 0.01f; q:add_offset = 100.f; q:_FillValue = 7s;' },
      [112.34, NaN, 99.98],
    ],
    [{ type: 'short', q: '10, 500, 20', more: 'q:scale_factor = 0.5; q:valid_range = 0s, 100s;' }, [5, NaN, 10]],
    [{ type: 'short', q: '10, 500, 150', more: 'q:scale_factor = 0.5; q:valid_max = 100.;' }, [5, NaN, 75]],
    [{ type: 'byte', q: '-2, 1, 2' }, [-2, 1, 2]],
    [{ type: 'byte', q: '-2, -1, 2', more: 'q:_Unsigned = "true"; q:_FillValue = -1b;' }, [254, NaN, 2]],
  ])('values %j', async (parts, values) =>
    expect(await first(parts)).toEqual(['flow', 'day', '2020-01-01', ...values]),
  );

  test.each([
    // The standard calendar is Julian before 1582, which is two days at the year 1.
    [{ since: 'days since 1-1-1 00:00:0.0', time: '737426, 737427, 737428' }, 'day', '2020-01-01'],
    [
      {
        since: 'days since 0001-01-01',
        time: '737424, 737425, 737426',
        more: 'time:calendar = "proleptic_gregorian";',
      },
      'day',
      '2020-01-01',
    ],
    [
      { since: 'days since 1850-01-01', time: '62109, 62110, 62111', more: 'time:calendar = "noleap";' },
      'day',
      '2020-03-01',
    ],
    [
      { since: 'days since 2000-01-01', time: '7215, 7245, 7275', more: 'time:calendar = "360_day";' },
      'month',
      '2020-01-01',
    ],
    [{ since: 'months since 1960-01-01', time: '720.5, 721.5, 722.5' }, 'month', '2020-01-01'],
    [
      { time: '1, 2, 3', bounds: '0, 1, 1, 2, 2, 3', more: 'q:cell_methods = "area: sum time: mean";' },
      'day',
      '2020-01-01',
    ],
    [{ time: '31, 60, 91', bounds: '0, 31, 31, 60, 60, 91' }, 'month', '2020-01-01'],
    [
      { time: '1, 2, 3', more: 'q:cell_methods = "time: mean"; :source = "Export from Delft-FEWS";' },
      'day',
      '2020-01-01',
    ],
  ])('times %j', async (parts, step, start) => expect(await first(parts)).toEqual(['flow', step, start, 1, 2, 3]));

  test('a calendar with no leap day says so, and the day is filled and marked', async () => {
    const { first, warnings } = await load(file({ time: '57, 58, 59', more: 'time:calendar = "365_day";' }));
    expect(brief(first)).toEqual(['flow', 'day', '2020-02-27', 1, 2, 2.5, 3]);
    expect([warnings, first.filled?.length]).toEqual([expect.stringMatching(/no leap years/), 1]);
  });

  test.each([
    ['hours since 2020-01-01 10:00:00 +1000', '0, 1, 2', 'double'],
    ['hours since 2019-12-31 18:00 -6:00', '0, 1, 2', 'double'],
    ['minutes since 2020-01-01T05:30:00+05:30', '0, 60, 120', 'int'],
    ['seconds since 2020-01-01T00:00:00Z', '0, 3600, 7200', 'int'],
    ['days since 1900-01-01', '43829, 43829.041667, 43829.083333', 'float'],
  ])('hours in %s', async (since, time, timeType) => {
    const [series] = await loadTimed(file({ since, time, timeType, more: 'q:cell_methods = "time: point";' }));
    expect(series).toMatchObject({ step: '1h', start: Date.UTC(2020, 0, 1), sampling: 'reading' });
  });

  test('totals become rates, and a running total its steps', async () => {
    const more = 'q:cell_methods = "time: sum";';
    expect(await first({ units: 'm', q: '0.001, 0.002, 0', bounds: '0, 1, 1, 2, 2, 3', more })).toEqual([
      'depthRate',
      'day',
      '2020-01-01',
      1,
      2,
      0,
    ]);
    expect(await first({ units: 'kg m-2', time: '1, 2, 3', q: '1, 3, 7', bounds: '0, 1, 0, 2, 0, 3', more })).toEqual([
      'depthRate',
      'day',
      '2020-01-01',
      1,
      2,
      4,
    ]);
    const snow = ncgen(gauge({ units: 'kg m-2' }).replaceAll(/\bq\b/g, 'swe'), kind);
    expect(brief((await load(snow)).first)).toEqual(['depth', 'day', '2020-01-01', 1, 2, 3]);
  });

  const stations = (variables: string, data: string) =>
    ncgen(
      `dimensions: place = 2; obs = 4; two = 2; letters = 6;
       variables: char id(place, letters); id:cf_role = "timeseries_id"; ${variables} flow:units = "m3/s"; t:units = "days since 2020-01-01";
       data: id = "Río", "Weir"; ${data}`,
      kind,
    );
  test.each([
    ['orthogonal', 'int t(two); float flow(two, place);', 't = 0, 1; flow = 1, 3, 2, 4;', '2020-01-01'],
    [
      'with times of their own',
      'int t(place, obs); float flow(place, obs);',
      't = 0, 1, _, _, 5, 6, _, _; flow = 1, 2, _, _, 3, 4, _, _;',
      '2020-01-06',
    ],
    [
      'contiguous',
      'int n(place); n:sample_dimension = "obs"; int t(obs); float flow(obs);',
      'n = 2, 2; t = 0, 1, 5, 6; flow = 1, 2, 3, 4;',
      '2020-01-06',
    ],
    [
      'indexed',
      'int i(obs); i:instance_dimension = "place"; int t(obs); float flow(obs);',
      'i = 1, 0, 0, 1; t = 5, 0, 1, 6; flow = 3, 1, 2, 4;',
      '2020-01-06',
    ],
  ])('stations, %s', async (_, variables, data, secondStart) => {
    const { names, series } = await load(stations(variables, data));
    expect(names).toEqual(['Río flow', 'Weir flow']);
    expect(series.map(brief)).toEqual([
      ['flow', 'day', '2020-01-01', 1, 2],
      ['flow', 'day', secondStart, 3, 4],
    ]);
  });

  test('a forecast of Delft-FEWS has its time of issue, its members and its flags', async () => {
    const { first, warnings } = await load(
      ncgen(
        `dimensions: time = 2; analysis_time = 1; realization = 2; stations = 1; n = 4;
         variables: double time(time); time:units = "minutes since 2020-01-01 00:00:00.0 +0000";
           double analysis_time(analysis_time); analysis_time:standard_name = "forecast_reference_time"; analysis_time:units = "days since 2019-12-31";
           int realization(realization); char station_id(stations, n);
           float Q(time, realization, stations); Q:units = "m3/s"; Q:coordinates = "lat lon analysis_time"; Q:ancillary_variables = "Q_status";
           byte Q_status(time, realization, stations); Q_status:flag_values = 0b, 6b; Q_status:flag_meanings = "original_reliable original_unreliable";
         data: time = 1440, 2880; analysis_time = 1; realization = 0, 1; station_id = "A"; Q = 1, 3, 2, 4; Q_status = 0, 0, 0, 6;`,
        kind,
      ),
    );
    expect([first.name, first.memberNames]).toEqual(['A Q', ['0', '1']]);
    expect(
      first.forecasts?.map(({ issued, start, members }) => [isoDate(issued), isoDate(start), ...members.map(rounded)]),
    ).toEqual([['2020-01-01', '2020-01-02', [1, 2], [3, 4]]]);
    expect(warnings).toMatch(/1 value flagged as unreliable/);
  });

  test.each([
    [2, '1, 2, 3, 4'],
    [4, '1, 3, 3, 7'],
  ])('forecasts of EFTS, of type %i, end at their leads', async (type, values) => {
    const { first } = await load(
      ncgen(
        `dimensions: time = UNLIMITED; ens_member = 1; station = 1; lead_time = 2;
         variables: int time(time); time:units = "days since 2020-01-01 00:00:00 +1000"; int lead_time(lead_time); lead_time:units = "days since time";
           float rain_sim(time, ens_member, station, lead_time); rain_sim:units = "mm"; rain_sim:type = ${type}; :STF_convention_version = 2.;
         data: time = 0, 1; lead_time = 1, 2; rain_sim = ${values};`,
        kind,
      ),
    );
    expect(
      first.forecasts?.map(({ issued, start, members }) => [isoDate(issued), isoDate(start), ...members[0]]),
    ).toEqual([
      ['2020-01-01', '2020-01-01', 1, 2],
      ['2020-01-02', '2020-01-02', 3, 4],
    ]);
  });

  const grid =
    'dimensions: time = 1; lat = 2; lon = 2; variables: int time(time); time:units = "days since 2020-1-1"; float pr(time, lat, lon);';
  test.each([
    [`${grid} data: time = 0;`, /“pr” is a grid, with 2 of “lat” and 2 of “lon”/],
    [gauge({ more: 'time:calendar = "360_day";' }), /360_day.*Only monthly/],
    [gauge({ more: 'time:calendar = "all_leap";' }), /calendar “all_leap” is not read/],
    [gauge({ since: 'fortnights since 2020-01-01' }), /“fortnights since 2020-01-01”, which cannot be read/],
    [gauge({ since: 'days' }), /No variable lies along times/],
    [gauge({ time: '0, _, 2' }), /a value with no time/],
    [gauge({ bounds: '0, 3, 1, 4, 2, 5' }), /overlap/],
    [gauge({ more: ':featureType = "trajectory";' }), /“trajectory”/],
  ])('refuses by name, %#', (body, message) => expect(load(ncgen(body, kind))).rejects.toThrow(message));

  test('a grid beside a series is named', async () => {
    const { names, warnings } = await load(ncgen(`${grid} float q(time); data: time = 0; q = 1;`, kind));
    expect([names, warnings]).toEqual([['q'], expect.stringMatching(/“pr” is a grid/)]);
  });
});

describe.skipIf(!hasNetCdfTools)('beside Unidata’s tools', () => {
  test('NetCDF 4 has compression, either order of bytes, long integers, strings and groups', async () => {
    const { first, warnings } = await load(
      ncgen(
        `dimensions: time = 3; station = 1;
         variables: int64 time(time); string time:units = "nanoseconds since 2020-01-01"; string station(station);
           float q(station, time); q:units = "m³/s"; q:_DeflateLevel = 4; q:_Shuffle = "true"; q:_Fletcher32 = "true"; q:_Endianness = "big";
         data: time = 0, 86400000000000, 172800000000000; station = "Nechí"; q = 1.5, 2, 3; group: more { }`,
        'nc4',
      ),
    );
    expect([first.name, ...brief(first)]).toEqual(['Nechí q', 'flow', 'day', '2020-01-01', 1.5, 2, 3]);
    expect(warnings).toMatch(/“more” is a group/);
  });

  test('records of one short variable have no padding', async () => {
    const body =
      'dimensions: station = UNLIMITED; time = 3; variables: int time(time); time:units = "days since 2020-1-1"; short q(station, time); data: time = 0, 1, 2; q = 1, 2, 3, 4, 5, 6;';
    expect((await load(ncgen(body, '64-bit offset'))).series.map(({ members }) => [...members[0]])).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]);
  });

  test('64-bit data is refused by name', () => expect(load(ncgen(gauge({}), 'cdf5'))).rejects.toThrow(/CDF-5/));

  test('ncdump reads what is written', async () => {
    const level = seriesOf([7, 8], { name: 'Lake "1"', quantity: 'level' });
    const text = ncdump(
      await writeSeries(
        [
          seriesOf([
            [1.5, NaN],
            [3, 4],
          ]),
          level,
        ],
        'nc',
      ),
      '-t',
    ).replace(/\s+/g, ' ');
    for (const part of [
      'double Inflow(realization, time)',
      'Inflow:units = "m3 s-1"',
      'Inflow = 1.5, _, 3, 4 ;',
      'time = "2020-01-01", "2020-01-02"',
      'Lake_1:cell_methods = "time: point"',
      'time_2 = "2020-01-02", "2020-01-03"',
    ])
      expect(text).toContain(part);
  });
});

test.each([
  ['m3 s-1', 'flow', 1],
  ['m**3 s**-1', 'flow', 1],
  ['meter^3 / second', 'flow', 1],
  ['m3.s-1', 'flow', 1],
  ['ft3 s-1', 'flow', 0.028316846592],
  ['kg m-2 s-1', 'depthRate', 86_400],
  ['kg/m^2/s', 'depthRate', 86_400],
  ['mm d-1', 'depthRate', 1],
  ['mm h-1', 'depthRate', 24],
  ['1e6 m3', 'volume', 1],
  ['acre_feet', 'volume', 0.00123348183754752],
  ['degree_Celsius', 'temperature', 1],
  ['GW h', 'energy', 1],
  ['1', 'number', 1],
  ['m s-1', undefined, undefined],
  ['W m-2', undefined, undefined],
  ['kg s-1', undefined, undefined],
])('the unit %s', (text, quantity, factor) => {
  const unit = parseUnit(fromUdunits(text, false));
  expect([unit?.quantity, unit?.factor]).toEqual([quantity, factor && expect.closeTo(factor, 12)]);
});

test.each(['mean', 'reading'] as const)('%ss under a day apart are read back as written', async (sampling) => {
  const start = Date.UTC(2020, 2, 1, 6);
  const regular = {
    ...seriesOf([
      [1, NaN, 3],
      [4, 5, 6],
    ]),
    step: '15min',
    start,
    sampling,
  } as const;
  const forecasts = [0, 1].map((later) => ({
    issued: start + 900_000 * (later - 1),
    start: start + 900_000 * later,
    members: seriesOf([1 + later, 2]).members,
  }));
  const archive = { ...regular, name: 'Forecast', members: seriesOf([1, 2, 2]).members, forecasts };
  const daily = seriesOf([1, 2], { name: 'Daily', start: dayOf(1999, 1, 1) });
  expect(await loadTimed(await writeSeries([regular, archive, daily], 'nc'))).toMatchObject([regular, archive, daily]);
});

describe.skipIf(!hasNetCdfTools)('ECMWF dates a mean or a total at the end of its step', () => {
  test.each([
    ['q:GRIB_stepType = "avg";', '2019-12-31'],
    ['q:long_name = "Mean discharge in the last 24 hours";', '2019-12-31'],
    ['q:GRIB_stepType = "instant";', '2020-01-01'],
  ])('%s', async (more, start) =>
    expect(brief((await load(ncgen(gauge({ more })))).first)).toEqual(['flow', 'day', start, 1, 2, 3]),
  );

  test('and does not say whether a total runs on', async () => {
    const { first, warnings } = await load(ncgen(gauge({ units: 'mm', more: 'q:GRIB_stepType = "accum";' })));
    expect([isoDate(first.start), warnings]).toEqual(['2019-12-31', expect.stringMatching(/running total/)]);
  });
});
