import { describe, expect, test } from 'vitest';
import { CUBIC_FOOT, FOOT } from '../../../../src/core/base/units/quantities.ts';
import { DIAGRAM_AXES } from '../../../../src/core/engine/rules/surcharge/diagram.ts';
import { readPastedTwoWay, swapSides } from '../../../../src/core/exchange/formats/pasted-two-way.ts';

const sheet = (...lines: string[]) => lines.map((line) => line.replaceAll('|', '\t')).join('\r\n') + '\r\n';
const read = (text: string, units: any = 'si', choices = {}, axes: any = DIAGRAM_AXES): any => {
  const pasted = readPastedTwoWay(text, axes, units, choices);
  return 'error' in pasted ? pasted : pasted.value;
};
const TABLE = {
  rows: [100, 101],
  columns: [500, 1000, 2000],
  cells: [
    [0, 40, 900],
    [10, 80, 1500],
  ],
};
const inUsUnits = ({ rows, columns, cells }: any) => {
  const shown = (factor: number) => (value: number) => Number((value / factor).toFixed(6));
  return {
    rows: rows.map(shown(FOOT)),
    columns: columns.map(shown(CUBIC_FOOT)),
    cells: cells.map((row: number[]) => row.map(shown(CUBIC_FOOT))),
  };
};

describe('one table, as sheets lay it out', () => {
  test.each([
    ['an empty corner', sheet('|500|1000|2000', '100|0|40|900', '101|10|80|1500')],
    ['a corner in words', sheet('Level (m) \\ Inflow (m³/s)|500|1000|2000', '100|0|40|900', '101|10|80|1500')],
    ['falling rows and columns', sheet('|2000|1000|500', '101|1500|80|10', '100|900|40|0')],
    ['commas between thousands', sheet('|500|1,000|2,000', '100|0|40|900', '101|10|80|1,500')],
    ['spaces between thousands', sheet('|500|1 000|2 000', '100,0|0|40|900', '101,0|10|80|1 500')],
    ['units in the headings', sheet('|500 m³/s|Q = 1000 m3/s|2000 m³/s', 'El. 100 m|0|40|900', '101 m|10|80|1500')],
    [
      'a title, labels and a footnote',
      sheet('Table 7-1', '||Inflow', '||500|1000|2000', 'Pool level|100|0|40|900', '|101|10|80|1500', 'Revised 1998'),
    ],
    ['a line of units', sheet('Level|500|1000|2000', '(m)|m³/s|m³/s|m³/s', '100|0|40|900', '101|10|80|1500')],
    ['spaces, with no corner', '500 1000 2000\n100 0 40 900\n101 10 80 1500'],
    ['a file with quotes', 'Level,500,"1,000","2,000"\n100,0,40,900\n101,10,80,"1,500"'],
    ['its title in the corner', sheet('Release (m³/s)|500|1000|2000', '100|0|40|900', '101|10|80|1500')],
    ['inflow down the side', sheet('Inflow|100|101', '500|0|10', '1000|40|80', '2000|900|1500')],
    ['levels across the top', sheet('|100 m|101 m', '500|0|10', '1000|40|80', '2000|900|1500')],
  ])('%s', (_, text) => expect(read(text).table).toEqual(TABLE));
});

test('a sheet in feet has its flows in cfs, and the note says that this was assumed', () => {
  const { table, notes } = read(sheet('Elevation (ft)|500|1,000|2,000', '100|0|40|900', '101|10|80|1,500'));
  expect(inUsUnits(table)).toEqual(TABLE);
  expect(notes).toEqual([
    'Down the side, level in ft; across the top, inflow in cfs (assumed); in the cells, outflow in cfs (assumed).',
  ]);
});

test('the user swaps a paste, or a table, that is the wrong way round', () => {
  const text = sheet('|100|101', '500|0|10', '1000|40|80', '2000|900|1500');
  expect(inUsUnits(read(text, 'us', { isSwapped: true }).table)).toEqual(TABLE);
  expect(inUsUnits(swapSides(read(text, 'us').table, DIAGRAM_AXES, 'us'))).toEqual(TABLE);
});

test('blank cells stay blank, and are counted', () => {
  const { table, notes } = read(sheet('|500|1000|2000', '100||-|900', '101|10||'));
  expect(table.cells).toEqual([
    [null, null, 900],
    [10, null, null],
  ]);
  expect(notes).toContain('4 cells are blank.');
});

test('a comma that could be either mark is the user’s to decide', () => {
  const text = sheet('|1,125|2,375', '100|1,125|2,125', '101|1,375|2,375');
  expect(read(text)).toEqual({ error: '“1,125” could be 1125 or 1.125.', needsMark: true });
  expect(read(text, 'si', { mark: '.' }).table.columns).toEqual([1125, 2375]);
  expect(read(text, 'si', { mark: ',' }).table.columns).toEqual([1.125, 2.375]);
});

test('dates may run either way, from any month', () => {
  const axes = { ...DIAGRAM_AXES, columns: { label: 'date', quantity: 'number', isDate: true } };
  const table = {
    rows: [100, 101],
    columns: ['03-01', '10-01'],
    cells: [
      [3, 1],
      [4, 2],
    ],
  };
  expect(read(sheet('|1-Oct|1-Mar', '100|1|3', '101|2|4'), 'si', {}, axes)).toMatchObject({ table, isByMonth: false });
  expect(read(sheet('|100|101', 'October|1|2', 'Mar|3|4'), 'si', {}, axes)).toMatchObject({ table, isByMonth: true });
});

test('shares are read as percentages or as fractions', () => {
  const share = (label: string) => ({ label, quantity: 'fraction' });
  const axes = { rows: share('load'), columns: { label: 'head', quantity: 'level' }, cells: share('efficiency') };
  const { table } = read(sheet('|80|90', '50%|0.8|0.85', '100%|0.9|0.92'), 'si', {}, axes);
  expect(table).toEqual({
    rows: [0.5, 1],
    columns: [80, 90],
    cells: [
      [0.8, 0.85],
      [0.9, 0.92],
    ],
  });
});

test.each([
  [sheet('0|40|900', '10|80|1500'), 'The corner holds “0”.'],
  [sheet('|500|1000', '100|0|open', '101|1|2'), '“open”, in row 100 and column 1000, is not a number.'],
  [sheet('|500|500', '100|0|1', '101|1|2'), 'The heading 500 m³/s is given twice.'],
  [sheet('Level|500|1000', '100|0|1', '101|1|2', 'above|3|4'), 'The heading “above” is neither a number nor a date.'],
  [sheet('Level|500|1000', '100|0|1|7', '101|1|2|8'), 'The last column has no heading.'],
  [sheet('Storage (hm³)|500|1000', '100|0|1', '101|1|2'), 'The unit in “Storage (hm³)” does not suit'],
  [sheet('|1 Jan|1 Jul', '100|0|1', '101|1|2'), 'Some headings are dates, where the table goes by inflow.'],
  ['words', 'No line holds the headings'],
])('a paste that cannot be read says why: %#', (text, error) => expect(read(text).error).toContain(error));
