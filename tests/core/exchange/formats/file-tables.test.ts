import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ACRE, ACRE_FOOT, CUBIC_FOOT, FOOT } from '../../../../src/core/base/units/quantities.ts';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { DIAGRAM_AXES } from '../../../../src/core/engine/rules/surcharge/diagram.ts';
import { ELEMENT_KINDS } from '../../../../src/core/engine/schema/elements/index.ts';
import { findFileTables, readFileTables } from '../../../../src/core/exchange/formats/file-tables.ts';
import { createContext } from '../../../../src/core/exchange/formats/read.ts';
import { takeTable, takeTwoWay } from '../../../../src/core/exchange/formats/take-table.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { bytesOf, rounded, workbook } from './support.ts';

const LAKE = ELEMENT_KINDS.reservoir.fields.table.columns;
const RATING = ELEMENT_KINDS.reservoir.fields.outlets.fields.table.columns;
const TAILWATER = ELEMENT_KINDS.plant.fields.tailwater.columns;
const tablesIn = (content) => readFileTables(bytesOf(content)).tables;
const rowsFor = (table, columns, choices = {}) => {
  const taken = takeTable(table, columns, 'si', choices);
  return taken.error ?? taken.value.rows.map(rounded);
};

test('tables are found one above the other, side by side, over pages and along rows', () => {
  const tables = tablesIn(
    workbook({
      Dam: [
        ['Level (m)', 'Storage (hm3)', '', 'Discharge (l/s)', 'Stage (m)'],
        [100, 0, '', 2000, 51],
        [110, 40, '', 1000, 50.125],
        ['Level (m)', 'Storage (hm3)'],
        [120, 90],
        [130, 200],
        [],
        ['Spillway'],
        ['Elevation (m)', 'Flow (m3/s)'],
        [125, 0],
        [130, 900],
      ],
      Along: [
        ['Level (m)', 1, 2, 3, 4],
        ['Flow (m3/s)', 0, 5, 20, 50],
      ],
    }),
  );
  expect(tables.map(({ name }) => name)).toEqual([
    'Dam, rows 2 to 6',
    'Dam, rows 10 to 11',
    'Dam, rows 2 to 3 from column D',
    'Along, rows 1 to 2, read across',
    'Along, rows 1 to 2',
  ]);
  expect(rowsFor(tables[0], LAKE).flat()).toEqual([100, 0, 110, 40, 120, 90, 130, 200]);
  expect(rowsFor(tables[1], RATING).flat()).toEqual([125, 0, 130, 900]);
  expect(rowsFor(tables[2], TAILWATER).flat()).toEqual([1, 50.125, 2, 51]);
  expect(rowsFor(tables[3], RATING).flat()).toEqual([1, 0, 2, 5, 3, 20, 4, 50]);
});

test.each([
  ['decimal commas', 'Cota (m);Volumen (hm3)\n100,5;1.200,5\n101;1.300', [100.5, 1200.5, 101, 1300]],
  ['units in the cells', 'Level,Storage (hm3)\n100 ft,1\n200 ft,2', [30.48, 1, 60.96, 2]],
  ['an area on some rows only', 'Level (m),Storage (hm3),Area (ha)\n1,0,\n2,5,30', [1, 0, 2, 5]],
  [
    'a word among the numbers',
    'Level (m),Storage (hm3)\n1,0\n2,n.a.\n3,9',
    '“n.a.” in “Storage (hm3)” is not a number.',
  ],
  [
    'two storages',
    'Level (m),Storage 1990 (hm3),Storage 2020 (hm3)\n1,0,0\n2,5,4',
    'The headings do not say which is the storage. Choose it.',
  ],
  [
    'three columns and no headings',
    '1,2,3\n4,5,6\n7,8,9\n10,11,12',
    'The headings do not say which is the level. Choose it.',
  ],
])('a table with %s', (_, text, expected) => {
  const rows = rowsFor(tablesIn(text)[0], LAKE);
  expect(typeof rows === 'string' ? rows : rows.flat()).toEqual(expected);
});

test("a format's own curves make a rating or a two-way table", () => {
  const curves = [1000, 2000].map((inflow) => ({ label: String(inflow), values: [0, inflow / 2] }));
  const found = {
    name: '/A/B/ELEV-FLOW////',
    argument: { label: 'ELEV', unit: 'FEET', values: [100, 200] },
    result: { label: 'FLOW', unit: 'CFS' },
  };
  const tables = [
    { ...found, curves: curves.slice(1) },
    { ...found, curves },
  ];
  const [one, family] = findFileTables({ sheets: [], tables }, createContext({}));
  expect(rowsFor(one, RATING)[1]).toEqual(rounded([200 * FOOT, 1000 * CUBIC_FOOT]));
  const { rows, columns, cells } = takeTwoWay(family, DIAGRAM_AXES, 'si').value.table;
  expect(rounded([rows[1], columns[1], cells[1][0]])).toEqual(
    rounded([200 * FOOT, 2000 * CUBIC_FOOT, 500 * CUBIC_FOOT]),
  );
});

describe('into a project', () => {
  const lake = {
    kind: 'reservoir',
    name: 'Lake',
    table: [
      [0, 0],
      [10, 9],
    ],
    initialStorage: 1,
  };
  const model = modelSchema.parse({ name: 'River', elements: [lake] });
  const file = (text) => ({ name: 'survey.csv', bytes: bytesOf(text) });

  test('a table that the model would refuse changes nothing, and the preview offers a rating', async () => {
    const { call } = await testProject({ model, series: [] });
    const falling = file('Level (m),Storage (hm3)\n1,0\n2,9\n3,4');
    await expect(call('data.importTable', { file: falling, into: 'lake storage' })).rejects.toThrow(/Lake/);
    await expect(call('data.importTable', { file: falling, into: 'spillway' })).rejects.toThrow('No table is called');
    expect((await call('project.undo')).redo).toBeUndefined();
    await call('data.importTable', { file: file('Level (m),Storage (hm3)\n1,0\n2,7'), into: 'lake storage' });
    expect(JSON.stringify(await call('model.get'))).toContain('"table":[[1,0],[2,7]]');
    const { fileTables } = await call('data.preview', { file: file('Stage (m),Flow (m3/s)\n1,0\n2,9\n3,40') });
    expect(fileTables).toMatchObject([{ headings: ['Stage (m)', 'Flow (m3/s)'], isOfLake: false }]);
  });

  test('the command line takes the columns and units that it is given', async () => {
    const [project, path] = [await projectFile({ model }), join(temporaryFolder(), 'survey.txt')];
    writeFileSync(path, '0 10 20 30\n5 6 7 8\n0 1000 2000 4000\n');
    const choices = ['Level=1', 'Storage=3'].flatMap((each) => ['--column', each]);
    const result = await cliJson('import-table', project, path, '--into', 'Lake', ...choices, '--unit', 'Level=ft');
    expect(result.values.at(-1)).toEqual([expect.closeTo(30 * FOOT, 9), 4000]);
    expect(result.warnings).toEqual(['The file gives no unit for the storage, so it is taken in hm³.']);
  });
});

describe.skipIf(withoutReferenceData())('real tables', () => {
  const real = (...path) => tablesIn(readFileSync(referenceFile(...path)))[0];

  test("John Martin's one file gives the lake and its outlet", () => {
    const table = real('john-martin', 'reservoir.csv');
    expect(rowsFor(table, LAKE)[2]).toEqual(rounded([3786.8 * FOOT, 48 * ACRE_FOOT]));
    expect(rowsFor(table, RATING)).toHaveLength(116);
    expect(rowsFor(table, RATING).at(-1)[1]).toBeCloseTo(Number(table.rows.at(-1)[2]) * CUBIC_FOOT, 4);
  });

  test("Mossyrock's release diagram, and its table with numbered columns", () => {
    const { table } = takeTwoWay(real('mossyrock', 'release-diagram.csv'), DIAGRAM_AXES, 'si').value;
    expect(rounded([table.rows.length, table.rows[0], table.columns[0]])).toEqual(
      rounded([157, 622 * FOOT, 1000 * CUBIC_FOOT]),
    );
    const rows = rowsFor(real('mossyrock', 'level-storage.csv'), LAKE, { units: ['ft', 'acre-ft'] });
    expect(rows[0]).toEqual(rounded([622 * FOOT, 2579 * ACRE_FOOT]));
  });

  test("Conowingo's tables lie along rows", () => {
    const choices = { sources: [0, 2, 1], units: ['ft', 'acre-ft', 'acres'] };
    expect(rowsFor(real('conowingo', 'lsv_rel_Conowingo.txt'), LAKE, choices)[1]).toEqual(
      rounded([102.2 * FOOT, 7689 * ACRE_FOOT, 8038 * ACRE]),
    );
    expect(rowsFor(real('conowingo', 'tailwater.txt'), TAILWATER, { units: ['cfs', 'ft'] })[1]).toEqual(
      rounded([2000 * CUBIC_FOOT, 12.7 * FOOT]),
    );
  });
});
