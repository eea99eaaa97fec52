import { describe, expect, test } from 'vitest';
import { SHORT_MONTH_NAMES } from '../../../../src/core/base/time/dates.ts';
import { brief, count, dateAfter, lines, pad, read, rounded, workbook } from './support.ts';

const MONTHS = SHORT_MONTH_NAMES.join(',');

describe('grids', () => {
  const twoYears = ['number', 'month', '2019-01-01', ...count(24)];
  test.each(
    Object.entries({
      'years down and months across': `Year,${MONTHS},Annual\n2019,${count(12)},78\n2020,${count(12, 13)},222\nMean,${count(12, 7)},150\n1991-2020,${count(13)}`,
      'in Spanish, with no heading for the year': `;ENE;FEB;MAR;ABR;MAY;JUN;JUL;AGO;SEP;OCT;NOV;DIC\n2019;${count(12).join(';')}\n2020;${count(12, 13).join(';')}`,
      'numbered months': `Year,${count(12)}\n2019,${count(12)}\n2020,${count(12, 13)}`,
      'an index table with no header': ` 2019 2021\n 2019 ${count(12).join('  ')}\n 2020 ${count(12, 13).join('  ')}\n 2021 ${Array(12).fill('-99.90').join(' ')}\n -99.9\n Index from the centre`,
      'seasons across': `Year DJF JFM FMA MAM AMJ MJJ JJA JAS ASO SON OND NDJ\n2019 ${count(12).join(' ')}\n2020 ${count(12, 13).join(' ')}`,
      'months down and years across': `Month,2019,2020,Mean\n${lines(12, (month) => `${SHORT_MONTH_NAMES[month]},${month + 1},${month + 13},0`)}`,
      'the year written once': `Year,Month,Index\n${lines(24, (index) => `${index % 12 ? '' : 2019 + index / 12},${SHORT_MONTH_NAMES[index % 12]},${index + 1}`)}`,
      'months as 2019-01': `Month,Index\n${lines(24, (index) => `${2019 + Math.floor(index / 12)}-${pad((index % 12) + 1)},${index + 1}`)}`,
      'months as Jan-19': `Month,Index\n${lines(24, (index) => `${SHORT_MONTH_NAMES[index % 12]}-${19 + Math.floor(index / 12)},${index + 1}`)}`,
      'months as 201901': `YYYYMM,Index\n${lines(24, (index) => `${2019 + Math.floor(index / 12)}${pad((index % 12) + 1)},${index + 1}`)}`,
      'the first of each month, day first': `Date,Index\n${lines(24, (index) => `01/${pad((index % 12) + 1)}/${2019 + Math.floor(index / 12)},${index + 1}`)}`,
    }),
  )('%s', (_, text) => expect(read(text).series.map(brief)).toEqual([twoYears]));

  test('a water year is placed by its label, or asked about', () => {
    const months = [...SHORT_MONTH_NAMES.slice(9), ...SHORT_MONTH_NAMES.slice(0, 9)];
    const expected = ['number', 'month', '2019-10-01', ...count(12)];
    expect(brief(read(`Water year,${months}\n2020,${count(12)}`).first)).toEqual(expected);
    expect(brief(read(`Year,${months}\n2019/20,${count(12)}`).first)).toEqual(expected);
    expect(() => read(`Year,${months}\n2019,${count(12)}`)).toThrow(/--year-label/);
    expect(brief(read(`Year,${months}\n2019,${count(12)}`, { yearLabel: 'start' }).first)).toEqual(expected);
  });

  const dayOfYear = (month: number, day: number) => {
    const date = new Date(Date.UTC(2021, month, day));
    return date.getUTCMonth() === month ? (+date - Date.UTC(2021, 0, 0)) / 864e5 : '';
  };
  const byMonth = (day: number) => count(12, 0).map((month) => dayOfYear(month, day));
  const byDay = (month: number) => count(31).map((day) => dayOfYear(month, day));
  test.each(
    Object.entries({
      'a yearbook page': `Daily values for 2021\nDay,${MONTHS}\n${lines(31, (day) => `${day + 1},${byMonth(day + 1)}`)}\nMean,${count(12)}`,
      'a yearbook page in aligned text': `Daily values for 2021\n\nDay${SHORT_MONTH_NAMES.map((name) => name.padStart(6)).join('')}\n${lines(
        31,
        (day) =>
          String(day + 1).padStart(3) +
          byMonth(day + 1)
            .map((value) => String(value).padStart(6))
            .join(''),
      )}`,
      'year and day down': `Year,Day,${MONTHS}\n${lines(31, (day) => `2021,${day + 1},${byMonth(day + 1)}`)}`,
      'a row a month, with a flag for each day': `STATION_NUMBER,YEAR,MONTH,NO_DAYS,${count(31).map((day) => `FLOW${day},FLOW_SYMBOL${day}`)}\n${lines(12, (month) => `05AA,2021,${month + 1},30,${byDay(month).map((value) => `${value},B`)}`)}`,
      'a row a month, under its first day': `EstacaoCodigo;Data;Media;${count(31)
        .map((day) => `Vazao${pad(day)}`)
        .join(';')};${count(31)
        .map((day) => `Vazao${pad(day)}Status`)
        .join(
          ';',
        )}\n${lines(12, (month) => `123;2021-${pad(month + 1)}-01;5;${byDay(month).join(';')};${Array(31).fill(1).join(';')}`)}`,
    }),
  )('%s', (_, text) => expect(read(text).series.map(brief)).toEqual([['number', 'day', '2021-01-01', ...count(365)]]));

  test.each([
    count(24, 0),
    count(24),
    count(24).map((hour) => `HE${hour}`),
    count(24, 0).map((hour) => `${pad(hour)}:00`),
  ])('hours across, from %s', (...hours) => {
    const text = `Date,${hours},Total\n2020-01-01,${count(24)},300\n2020-01-02,${count(24, 25)},876`;
    expect(read(text).series.map(brief)).toEqual([['number', 'day', '2020-01-01', 12.5, 36.5]]);
  });
});

describe('several series', () => {
  const values = (text: string | Uint8Array) =>
    Object.fromEntries(read(text).series.map(({ name, members }) => [name, rounded(members[0])]));

  test('a long table is split by its keys, each with its own unit', () => {
    const text =
      'site,variable,date,value,unit,flag\nA,flow,2020-01-01,1000,l/s,ok\nA,level,2020-01-01,250,cm,ok\nA,flow,2020-01-02,2000,l/s,est\nB,flow,2020-01-01,3,m3/s,ok';
    expect(values(text)).toEqual({ 'A flow': [1, 2], 'A level': [2.5], 'B flow': [3] });
  });

  test('a key is found under any heading', () => {
    const text = `Datum;Gewässer;Wert\n${lines(6, (index) => `${dateAfter(index >> 1)};${index % 2 ? 'Inn' : 'Isar'};${index}`)}`;
    expect(values(text)).toEqual({ Isar: [0, 2, 4], Inn: [1, 3, 5] });
  });

  test('a note is no key', () => {
    expect(() => read('Date,Q,Who\n2020-01-01,1,a\n2020-01-02,2,a\n2020-01-02,3,b')).toThrow(/twice/);
  });

  test('tables side by side keep their own dates', () => {
    const { series } = read('Date,A,Date,B\n2020-01-01,1,2021-06-01,5\n2020-01-02,2,2021-06-02,6\n2020-01-03,3,,');
    expect(series.map(brief)).toEqual([
      ['number', 'day', '2020-01-01', 1, 2, 3],
      ['number', 'day', '2021-06-01', 5, 6],
    ]);
  });

  test('tables one above the other keep their own headings', () => {
    expect(values('Date,A\n2020-01-01,1\n2020-01-02,2\n\nDate,B\n2020-01-01,3\n2020-01-02,4')).toEqual({
      A: [1, 2],
      B: [3, 4],
    });
  });

  test('groups above repeated headings become part of the names', () => {
    const text = ',Upper,,Lower,\nDate,Level,Inflow,Level,Inflow\n,m,l/s,cm,m3/s\n2020-01-01,1,2000,300,4';
    expect(values(text)).toEqual({ 'Upper Level': [1], 'Upper Inflow': [2], 'Lower Level': [3], 'Lower Inflow': [4] });
  });

  test('an empty cell of aligned text stays in its column', () => {
    expect(
      values(
        'Date        Upper lake  Lower lake\n2020-01-01         1.5         2.5\n2020-01-02                     3.5\n2020-01-03         4.5         5.5',
      ),
    ).toEqual({ 'Upper lake': [1.5, NaN, 4.5], 'Lower lake': [2.5, 3.5, 5.5] });
  });

  test('a summary beside the table is left out, with a notice', () => {
    const text = `Date,Q,,Year,Q\n${lines(10, (index) => `${dateAfter(index)},${index},,${index < 2 ? `${2020 + index},9` : ','}`)}`;
    expect(read(text)).toMatchObject({ names: ['Q'], warnings: expect.stringMatching(/side table from column D/) });
  });

  test('a sheet for each year is one record; a sheet for each place is not', () => {
    const [a, b] = [
      [
        ['Date', 'Q'],
        ['2019-12-31', 1],
      ],
      [
        ['Date', 'Q'],
        ['2020-01-01', 2],
      ],
    ];
    expect(values(workbook({ 2019: a, 2020: b }))).toEqual({ Q: [1, 2] });
    expect(values(workbook({ Upper: a, Lower: b }))).toEqual({ 'Q, Upper': [1], 'Q, Lower': [2] });
  });

  test('a cell shown as a percentage is one', () => {
    expect(
      values(
        workbook({
          Data: [
            ['Date', 'Filling %'],
            ['2020-01-01', { value: 0.68, style: 'percent' }],
          ],
        }),
      ),
    ).toEqual({ 'Filling %': [0.68] });
    expect(values('Date,Filling %\n2020-01-01,68')).toEqual({ 'Filling %': [0.68] });
  });

  test('names that mean something to JavaScript are only names', () => {
    expect(read('Date,__proto__,constructor\n2020-01-01,1,2').names).toEqual(['__proto__', 'constructor']);
  });
});

describe('files in the manner of agencies', () => {
  test.each<[string, string, string, unknown[]]>([
    [
      'HEC-DSSVue',
      'A,,RIVER\nB,,UPPER\nC,,FLOW\nE,,\nF,,OBS\nUnits,,CMS\nType,,PER-AVER\n1,01Jan2020,5\n2,02Jan2020,6',
      'UPPER FLOW',
      ['flow', 'day', '2020-01-01', 5, 6],
    ],
    [
      'USGS',
      '# 69928  00065  00003  Gage height, feet (Mean)\nagency_cd\tsite_no\tdatetime\t69928_00065_00003\t69928_00065_00003_cd\n5s\t15s\t20d\t14n\t10s\nUSGS\t0123\t2020-01-01\t10\tA\nUSGS\t0123\t2020-01-02\tIce\tP\nUSGS\t0123\t2020-01-03\t20\tP',
      'Gage height',
      ['level', 'day', '2020-01-01', 3.048, NaN, 6.096],
    ],
    [
      'HYDAT levels',
      ' ID,PARAM,Date,Value,SYM\n05AA008,2,2020/01/01,1.5,\n05AA008,2,2020/01/02,1.6,B',
      'Level',
      ['level', 'day', '2020-01-01', 1.5, 1.6],
    ],
    [
      'a British archive',
      'file,timestamp,2024-01-02T10:00:00\nstation,id,39001\nstation,name,Mill Weir\ndataType,name,Gauged Daily Flow\ndataType,units,m3/s\ndata,first,2020-01-01\ndata,last,2020-01-02\n2020-01-01,5.1\n2020-01-02,6.2,M',
      'Mill Weir',
      ['flow', 'day', '2020-01-01', 5.1, 6.2],
    ],
    [
      'a German state',
      'Quelle:;Landesamt\nMessstellen-Nr.:;10032009\nOstwert:;693161;Nordwert:;5335716\n\n"Tageswerte Abfluss [m³/s]"\nDatum;Mittelwert;Prüfstatus\n2020-01-01;5,1;Geprueft\n2020-01-02;6,2;Rohdaten',
      'Mittelwert',
      ['flow', 'day', '2020-01-01', 5.1, 6.2],
    ],
    [
      'a Swedish service',
      'Stationsnamn;Stationsnummer\nFors;2357\n\nParameter;Enhet\nVattenföring;m³/s\n\nDatum (svensk sommartid);Vattenföring (m³/s);Kvalitet;;Tidsutsnitt:\n2020-01-01;5.1;G;;Data från arkivet\n2020-01-02;6.2;G;;',
      'Vattenföring',
      ['flow', 'day', '2020-01-01', 5.1, 6.2],
    ],
    [
      'a Colombian institute',
      'CodigoEstacion,NombreEstacion,Latitud,Altitud,Etiqueta,Fecha,Valor,Grado,NivelAprobacion\n2701,PUENTE,6.5,1200,Q_MEDIA_D,2020-01-01 00:00,5.1,50,900\n2701,PUENTE,6.5,1200,Q_MEDIA_D,2020-01-02 00:00,6.2,50,1200',
      'PUENTE Q_MEDIA_D',
      ['number', 'day', '2020-01-01', 5.1, 6.2],
    ],
    [
      'a weather service',
      'STATIONS_ID;MESS_DATUM;QN_4; RSK;eor\n   44;20200101;    3;   5.1;eor\n   44;20200102;    9;-999;eor\n   44;20200103;    3;   0.0;eor',
      'RSK',
      ['number', 'day', '2020-01-01', 5.1, NaN, 0],
    ],
    [
      'a research data set',
      '01013500 2020 01 01   500.00 A\n01013500 2020 01 02  -999.00 M\n01013500 2020 01 03   510.00 A:e',
      'Value',
      ['number', 'day', '2020-01-01', 500, NaN, 510],
    ],
    [
      'a grid operator',
      '"MTU","Hydro - Actual [MW]"\n"13.01.2020 00:00 - 14.01.2020 00:00","5"\n"14.01.2020 00:00 - 15.01.2020 00:00","6"',
      'Hydro - Actual',
      ['power', 'day', '2020-01-13', 5, 6],
    ],
    [
      'a record with start and end',
      'Start date,End date,Flow (ML/d)\n2020-01-01,2020-01-02,86.4\n2020-01-02,2020-01-03,172.8',
      'Flow',
      ['flow', 'day', '2020-01-01', 1, 2],
    ],
  ])('%s', (_, text, name, expected) => {
    const { series, names } = read(text);
    expect(series.map(brief)).toEqual([expected]);
    expect(names).toEqual([name]);
  });

  test('WaterML 2 with even spacing', () => {
    const point = (value: string) => `<w:point><w:MeasurementTVP>${value}</w:MeasurementTVP></w:point>`;
    const xml = `<w:Collection xmlns:w="http://www.opengis.net/waterml/2.0"><w:MeasurementTimeseries><w:baseTime>2020-01-01T00:00:00+10:00</w:baseTime><w:spacing>P1D</w:spacing><w:uom code="cumec"/>${['<w:value>1</w:value>', '<w:value nil="true"/>', '<w:value>3</w:value>'].map(point).join('')}</w:MeasurementTimeseries></w:Collection>`;
    expect(brief(read(xml).first)).toEqual(['flow', 'day', '2020-01-01', 1, NaN, 3]);
  });
});

describe('nothing is dropped or invented in silence', () => {
  test('whole numbers under a name that could be a key are values', () => {
    expect(read('Date,Reservoir,Plant\n2020-01-01,120,20\n2020-01-02,121,30').names).toEqual(['Reservoir', 'Plant']);
  });

  test('a column left out as a code is named, and can be included', () => {
    const text = 'Date,Q,Gate status\n2020-01-01,5,1\n2020-01-02,6,0';
    expect(read(text)).toMatchObject({ names: ['Q'], warnings: expect.stringMatching(/“Gate status” \(--include\)/) });
    expect(read(text, { include: ['gate status'] }).names).toEqual(['Q', 'Gate status']);
  });

  test('a name is no role by itself', () => {
    expect(read('Date,Horizon inflow,Estimated flow\n2020-01-01,1,5\n2020-01-02,2,6').names).toEqual([
      'Horizon inflow',
      'Estimated flow',
    ]);
    expect(read('Date,Count\n2020-01-01,5').names).toEqual(['Count']);
  });

  test('every other day is a record with gaps', () => {
    expect(brief(read('Date,Q\n2020-01-01,1\n2020-01-03,2\n2020-01-05,3').first).slice(3)).toEqual([1, NaN, 2, NaN, 3]);
  });

  test('three decimals beside a code need no question', () => {
    expect(brief(read('Date\tQ\n2020-01-01\t1.234\n2020-01-02\t-999\n2020-01-03\t2.500').first).slice(3)).toEqual([
      1.234,
      NaN,
      2.5,
    ]);
  });

  test('values that look like dates stay values', () => {
    expect(
      read(
        'Date,Volume per day,Level\n2020-01-01,20200105,1990.05\n2020-01-02,20200311,1990.11\n2020-01-03,201012,1990.02',
      ).names,
    ).toEqual(['Volume per day', 'Level']);
  });

  test('a date that has lost its format keeps its place', () => {
    expect(brief(read('Date,Q\n2020-01-12,1\n13/01/2020,2\n43844,3\n15 Jan 2020,4').first)).toEqual([
      'number',
      'day',
      '2020-01-12',
      1,
      2,
      3,
      4,
    ]);
  });

  test('two tables with one header are two series, even where their codes run together', () => {
    const block = (title: string, first: string) =>
      `${title}\n\nYEAR${SHORT_MONTH_NAMES.map((name) => name.padStart(6)).join('')}\n1951${first.padStart(6)}  -1.5${'-999.9'.repeat(10)}\n`;
    const { series, names } = read(`${block('Anomaly', '2.5')}\n${block('Standardised', '1.5')}`);
    expect([names, series.map(({ members }) => rounded(members[0]))]).toEqual([
      ['Anomaly', 'Standardised'],
      [
        [2.5, -1.5],
        [1.5, -1.5],
      ],
    ]);
  });

  test('a heading and a row of units that disagree are refused', () => {
    expect(() => read('Date,Q (cfs)\n,m3/s\n2020-01-01,1')).toThrow(/cfs by its heading, and in m³\/s/);
  });
});
