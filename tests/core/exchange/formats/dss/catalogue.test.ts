import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../../../../src/core/exchange/formats/limits.ts';
import { listPaths } from '../../../../../src/core/exchange/formats/open.ts';
import { previewImport } from '../../../../../src/core/exchange/formats/preview.ts';
import { regularBlocks, writeDss, type Written } from '../../../../support/dss.ts';
import { loadReader, open, points, read } from './support.ts';

beforeAll(loadReader);

const daily = (path: string, values = [1, 2], rest: Partial<Written> = {}) =>
  regularBlocks(path, '2020-01-01T00:00', 86_400, values, rest);
const NO_PROJECT = { series: [], used: [], derived: [], periods: [], units: 'si' } as const;

describe.each([7, 6])('version %i', (version) => {
  const basin = writeDss(version, [
    ...daily('/AMERICAN/FOLSOM/FLOW-IN//1DAY/OBS/'),
    ...daily('/AMERICAN/FOLSOM/FLOW-IN//1DAY/ALT 1/'),
    ...daily('/AMERICAN/FOLSOM/ELEV//1DAY//'),
    ...daily('/AMERICAN/FOLSOM LAKE/FLOW-OUT//1DAY/OBS/'),
    { path: '/AMERICAN/FOLSOM/ELEV-STOR///SURVEY/', ordinates: [1, 2], values: [3, 4] },
    ...['0100', '0200'].map((hour) => ({
      path: `/SHG/BASIN/PRECIP/01JAN2020:${hour}/01JAN2020:0300/RADAR/`,
      recordType: 420,
    })),
    { path: '/AMERICAN/FOLSOM/README////', recordType: 300 },
    { path: '/AMERICAN/FOLSOM/UNIT GRAPH/TS-PATTERN/1HOUR//', recordType: 101 },
  ]);

  test('series are named by place and parameter, and what is not read is listed', () => {
    const { columns, warnings } = read(basin);
    expect(columns.map(({ name }) => name)).toEqual([
      'FOLSOM ELEV',
      'FOLSOM FLOW-IN, ALT 1',
      'FOLSOM FLOW-IN, OBS',
      'FOLSOM LAKE FLOW-OUT',
    ]);
    expect(warnings.filter((text) => text.startsWith('Not read'))).toEqual([
      'Not read (text): “/AMERICAN/FOLSOM/README////”.',
      'Not read (a pattern with no dates): “/AMERICAN/FOLSOM/UNIT GRAPH/TS-PATTERN/1HOUR//”.',
      'Not read (grids): “/SHG/BASIN/PRECIP///RADAR/”.',
    ]);
    expect(() => read(basin, { paths: ['RADAR'] })).toThrow(/Only time series and paired data are read.*is grids/);
    expect(read(basin, { paths: ['alt'] }).columns.map(({ name }) => name)).toEqual(['FOLSOM FLOW-IN, ALT 1']);
  });

  test.each([
    ['folsom flow', 3],
    ['B=folsom', 6],
    ['B=FOLSOM LAKE', 1],
    ['b=FOLSOM* c=FLOW-*, F=OBS', 2],
    ['obs C=*-IN', 1],
    ['F=', 3],
    ['/*/FOLSOM/*//1Day/*/', 3],
    ['/american/folsom/elev/01Jan2020/1day//', 1],
  ])('the filter %s finds %i', (filter, count) => {
    expect(listPaths(basin, [filter])).toHaveLength(count);
  });

  test('a filter that finds nothing is refused', () => {
    expect(() => read(basin, { paths: ['FOLSOM', 'B=FOL*OLSOM'] })).toThrow('no path that matches “B=FOL*OLSOM”');
  });

  test('deleted and renamed records stay gone', () => {
    const bytes = writeDss(version, [
      ...daily('/R/DAM/FLOW//1DAY//', [8, 9], { state: 'deleted' }),
      ...daily('/R/OLD NAME/FLOW//1DAY//', [1, 2], { state: 'renamed' }),
      daily('/R/DAM/FLOW//1DAY//')[1],
    ]);
    expect(listPaths(bytes).map(({ path }) => path)).toEqual(['/R/DAM/FLOW//1DAY//']);
    expect(points(bytes)).toEqual({ times: ['2020-01-02T00:00'], values: [2] });
  });

  test.each([false, true])('paired data is a table (double: %s)', (double) => {
    const labels = ['1.5', 'ALL GATES FULLY OPEN'];
    const path = '/R/DAM/ELEV-FLOW///GATES/';
    const bytes = writeDss(version, [
      { path, ordinates: [400.1, 410, 420], values: [0, 1.1, 2, 0, NaN, 9], labels, units: ['FEET', 'CFS'], double },
    ]);
    expect(open(bytes).tables).toEqual([
      {
        name: path,
        argument: { label: 'ELEV', unit: 'FEET', values: Float64Array.of(400.1, 410, 420) },
        result: { label: 'FLOW', unit: 'CFS' },
        curves: [
          { label: labels[0], values: Float64Array.of(0, 1.1, 2) },
          { label: labels[1], values: Float64Array.of(0, NaN, 9) },
        ],
      },
    ]);
  });

  test('the window opens a large file with nothing ticked, and decodes only what is', () => {
    const many = Array.from({ length: 40 }, (_, at) =>
      daily(`/R/${'LONG NAME '.repeat(6)}${at + 10}/FLOW//1DAY//`),
    ).flat();
    const files = [
      { name: 'large.dss', bytes: writeDss(version, [...many, ...daily('/R/BROKEN/FLOW//1DAY//', [Infinity])]) },
    ];
    const preview = (paths?: string[]) => previewImport(files, { browsing: true, paths }, {}, NO_PROJECT);
    const { catalogue, columns, refusal } = preview();
    expect([catalogue.length, columns, refusal]).toEqual([41, [], undefined]);
    const chosen = preview([catalogue[3].path]);
    expect(chosen.columns.map(({ summary }) => summary.path)).toEqual([catalogue[3].path]);
    expect(chosen.catalogue.filter(({ isChosen }) => isChosen)).toHaveLength(1);
    expect(chosen.hints).toEqual({ paths: [catalogue[3].path] });
    expect(preview(['BROKEN'])).toMatchObject({
      refusal: expect.stringMatching(/damaged at “.R.BROKEN/),
      catalogue: { length: 41 },
    });
  });
});

test('other versions are refused by name', () => {
  const bytes = writeDss(6, []);
  bytes[16] = '4'.charCodeAt(0);
  expect(() => read(bytes)).toThrow('version 4. Only versions 6 and 7 are read');
  expect(() => read(writeDss(7, []))).toThrow('has no records');
});

test('a few bytes cannot stand for more values than memory holds', () => {
  // Reaching the real limit takes seconds.
  const { decodedValues } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { decodedValues }));
  LIMITS.decodedValues = 200_000;
  const days = (count: number) =>
    writeDss(
      7,
      Array.from({ length: count }, (_, at) => ({ path: `/R/DAM/FLOW/0${at + 1}Jan2000/1Second//`, values: [1] })),
    );
  expect(open(days(2)).series).toHaveLength(1);
  expect(() => open(days(3))).toThrow(/more than the limit of .* values/);
});
