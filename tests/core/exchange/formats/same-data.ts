// One short record, in every format that is read.
import { writeSeries } from '../../../../src/core/exchange/formats/write/series.ts';
import { cwms, features, ncgen, ods, odsCell, odsRow, waterServices, xls } from './binary-support.ts';
import { bytesOf, dateAfter, read, workbook } from './support.ts';

const HEADING = 'Flow (cfs)';
export const CFS = [12.5, 1300.1, null, 0.07, 586, 41.3];
const days = CFS.map((value, at) => ({ value, date: dateAfter(at, 2020, 2, 26), serial: 43_887 + at }));
const csv = [`Date,${HEADING}`, ...days.map(({ date, value }) => `${date},${value ?? ''}`)].join('\n');
const texts = days.map(({ date, value }): [string, string | null] => [date, value === null ? null : String(value)]);
const cells = [['Date', HEADING], ...days.map(({ serial, value }) => [{ t: 'n', v: serial, z: 'm/d/yy' }, value])];
const cdl = (more = '') => `dimensions: time = UNLIMITED; station = 1; letters = 5;
  variables: int time(time); time:units = "days since 2020-02-26"; char station_id(station, letters);
    float q(time, station); q:units = "ft3 s-1"; ${more}
  data: time = ${days.map((_, at) => at).join()}; station_id = "Gauge"; q = ${CFS.map((value) => value ?? '_').join()};`;

/** Those that begin with ncgen need that program. */
export const SAME_DATA: Record<string, () => Uint8Array | Promise<Uint8Array>> = {
  csv: () => bytesOf(csv),
  xlsx: () =>
    workbook({
      A: [['Date', HEADING], ...days.map(({ serial, value }) => [{ value: serial, style: 'date' } as const, value])],
    }),
  xls: () => xls({ A: cells }),
  'xls of Excel 5': () => xls({ A: cells }, { bookType: 'biff5' }),
  'xls in XML': () => xls({ A: cells }, { bookType: 'xlml' }),
  'xls as a web page': () =>
    bytesOf(
      `<table><tr><td>${csv.replaceAll(',', '</td><td>').replaceAll('\n', '</td></tr><tr><td>')}</td></tr></table>`,
    ),
  ods: () =>
    ods({
      A:
        odsRow(odsCell('string', 'Date'), odsCell('string', HEADING)) +
        days
          .map(({ date, value }) => odsRow(odsCell('date', date), value === null ? '' : odsCell('float', value)))
          .join(''),
    }),
  'PI-XML': () => writeSeries(read(csv).series, 'xml', 'us'),
  'our NetCDF': () => writeSeries(read(csv).series, 'nc', 'us'),
  'ncgen’s NetCDF 3': () => ncgen(cdl()),
  'ncgen’s NetCDF 4': () =>
    ncgen(cdl('q:_DeflateLevel = 1; q:_Fletcher32 = "true"; time:_Fletcher32 = "true";'), 'nc4'),
  WaterServices: () =>
    bytesOf(waterServices(texts.map(([date, value]) => [`${date}T00:00:00.000`, value ?? '-999999']))),
  'Water Data API': () => bytesOf(features(texts)),
  CWMS: () =>
    bytesOf(
      cwms(
        'A.Flow.Ave.1Day.1Day.Rev',
        'cfs',
        CFS.map((value, at) => [`${dateAfter(at, 2020, 2, 27)}T06:00Z`, value]),
      ),
    ),
};
