import { beforeAll, expect, test } from 'vitest';
import type { Hints } from '../../../../../src/core/exchange/formats/hints.ts';
import { LIMITS } from '../../../../../src/core/exchange/formats/limits.ts';
import { enforceFileSizes } from '../../../../../src/core/exchange/formats/open.ts';
import { previewImport } from '../../../../../src/core/exchange/formats/preview.ts';
import { readDataFiles } from '../../../../../src/core/exchange/formats/read-files.ts';
import { writeDss, type Written } from '../../../../support/dss.ts';
import { loadReader } from './support.ts';

beforeAll(loadReader);

const destination = { series: [], used: [], derived: [], periods: [], units: 'si' } as const;
const preview = (files: Written[][], hints: Hints = {}) =>
  previewImport(
    files.map((records, at) => ({ name: `${'ab'[at]}.dss`, bytes: writeDss(7, records) })),
    hints,
    {},
    destination,
  );
const flow = (place: string) => ({ path: `/R/${place}/FLOW/01Jan2020/1Day/OBS/`, values: [1, 2] });

test('the paths of several files are listed together, and each file gives those that it has', () => {
  const files = [
    [flow('ONE'), flow('TWO')],
    [flow('THREE'), flow('TWO')],
  ];
  const { catalogue, columns, warnings } = preview(files, { paths: ['B=ONE', 'B=THREE'] });
  expect(catalogue.map(({ parts }) => parts[1])).toEqual(['ONE', 'TWO', 'THREE']);
  expect(columns.map(({ column }) => column)).toEqual(['ONE FLOW', 'THREE FLOW']);
  expect(warnings).toContain('a.dss: It does not have “B=THREE”.');
  expect(preview(files, { paths: ['B=TWO', 'B=FOUR'] }).refusal).toMatch(/no path that matches “B=FOUR”/);
  expect(preview(files, { paths: ['B=ONE'] })).toMatchObject({ faulty: 1, catalogue: { length: 3 } });
});

test.each([
  ['ELEV-STOR', [], ['ELEV (FT)', 'STOR (AC-FT)'], true],
  ['ELEV-STOR-AREA', ['', ''], ['ELEV (FT)', 'STOR (AC-FT)', 'AREA'], true],
  ['ELEV-STOR-AREA', ['Area', 'Storage'], ['ELEV (FT)', 'Area', 'Storage (AC-FT)'], true],
  ['ELEV-FLOW', [], ['ELEV (FT)', 'FLOW (CFS)'], false],
])('paired data of %s with the curves %j', (partC, labels, headings, isOfLake) => {
  const units: [string, string] = ['FT', isOfLake ? 'AC-FT' : 'CFS'];
  const values = labels.length > 1 ? [0, 5, 0, 7] : [0, 5];
  const { fileTables } = preview([[{ path: `/R/LAKE/${partC}///F/`, ordinates: [1, 2], values, labels, units }]]);
  expect(fileTables).toMatchObject([{ headings, isOfLake }]);
});

test('a HEC-DSS file may be larger than any other', () => {
  const head = writeDss(7, [flow('ONE')]);
  const sized = (length: number) => ({ length, subarray: () => head }) as unknown as Uint8Array;
  expect(() => enforceFileSizes([sized(LIMITS.cataloguedBytes)])).not.toThrow();
  expect(() => enforceFileSizes([sized(LIMITS.cataloguedBytes), head])).toThrow(/MB of HEC-DSS/);
});

test('a series remembers the paths of series in its own file, and not that of a table', () => {
  const table = { path: '/R/ONE/ELEV-STOR///F/', ordinates: [1, 2], values: [0, 5] };
  const files = [[flow('ONE'), table], [flow('TWO')]].map((records) => ({
    name: 'a.dss',
    bytes: writeDss(7, records),
  }));
  const { columns } = readDataFiles(files, { paths: [table.path, 'B=ONE', 'B=TWO'] });
  expect(columns.map(({ origin }) => origin?.hints.paths)).toEqual([['B=ONE'], ['B=TWO']]);
});
