import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fileTable } from '../../../src/core/base/tables/file.ts';
import { plainColumns, type Table } from '../../../src/core/base/tables/table.ts';
import { tableText, terminalTable } from '../../../src/core/base/tables/text.ts';
import { toDay } from '../../../src/core/base/time/dates.ts';
import { QUANTITY_NAMES, type UnitSystem } from '../../../src/core/base/units/quantities.ts';
import { writeTable } from '../../../src/core/exchange/formats/write/table.ts';
import { reportTable } from '../../../src/core/exchange/reports/html.ts';

/** The headings and the rows of each rendering, as text. */
async function renderings(table: Table, units: UnitSystem) {
  const { headings, rows } = tableText(table, units);
  const csv = new TextDecoder().decode(await writeTable(fileTable(table, units), 'csv'));
  return {
    window: [headings, ...rows.map((row) => row.map(({ text }) => text))],
    terminal: terminalTable(table, units)
      .split('\n')
      .toSpliced(1, 1)
      .map((line) => line.trim().split(/ {2,}/)),
    report: [...reportTable(table, units).markup.matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row]) =>
      [...row.matchAll(/<t[hd][^>]*>([^<]*)/g)].map(([, text]) => text),
    ),
    file: csv
      .trim()
      .split('\r\n')
      .map((line) => line.split(',')),
  };
}

const numberIn = (text: string) => Number(text.replaceAll('\u202f', ''));

describe('one table in the window, the terminal, a report and a file', () => {
  const table: Table = {
    name: 'A day',
    columns: [
      { label: 'Date' },
      { label: 'Release', quantity: 'flow' },
      { label: 'Level', quantity: 'level' },
      { label: 'Air', quantity: 'temperature' },
      { label: 'Full', quantity: 'fraction' },
    ],
    rows: [[{ day: toDay('2024-03-01') }, 100, 142.5, 20, 1 / 3]],
  };

  test.each([
    {
      units: 'si' as const,
      headings: ['Date', 'Release (m³/s)', 'Level (m)', 'Air (°C)', 'Full (%)'],
      rounded: ['100', '142.5', '20', '33.33'],
      exact: [100, 142.5, 20, 100 / 3],
    },
    {
      units: 'us' as const,
      headings: ['Date', 'Release (cfs)', 'Level (ft)', 'Air (°F)', 'Full (%)'],
      rounded: ['3531', '467.52', '68', '33.33'],
      exact: [100 / 0.3048 ** 3, 142.5 / 0.3048, 68, 100 / 3],
    },
  ])('reads the same in $units, and the file keeps every digit', async ({ units, headings, rounded, exact }) => {
    const { file, ...read } = await renderings(table, units);
    for (const lines of Object.values(read)) expect(lines).toEqual([headings, ['2024-03-01', ...rounded]]);
    expect([file[0], file[1][0]]).toEqual([headings, '2024-03-01']);
    expect(file[1].slice(1).map(Number)).toEqual(exact.map((value) => expect.closeTo(value, 10)));
  });

  test('any number of any quantity agrees to the digits that are shown', async () => {
    const cell = fc.record({
      value: fc.double({ min: -1e7, max: 1e7, noNaN: true }),
      quantity: fc.constantFrom(...QUANTITY_NAMES),
      signed: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(cell, fc.constantFrom<UnitSystem>('si', 'us'), async (given, units) => {
        const rows = [[{ value: 'Measure', quantity: given.quantity }, given]];
        const all = await renderings({ name: 'Any', columns: plainColumns('What', 'Value'), rows }, units);
        expect([all.terminal, all.report]).toEqual([all.window, all.window]);
        const [[label, text], [fileLabel, exact]] = [all.window[1], all.file[1]];
        expect(fileLabel).toBe(label);
        expect(Math.abs(numberIn(text) - Number(exact))).toBeLessThanOrEqual(5.001e-4 * Math.abs(Number(exact)) + 1e-9);
      }),
      { seed: 16, numRuns: 300 },
    );
  });

  test('a range is converted with its value, and stands before the note', () => {
    const rows = [[{ value: 3.048, range: [0.3048, 30.48] as const, note: 'past its limit' }]];
    const ranged: Table = { name: 'Peak', columns: [{ label: 'Peak', quantity: 'level' }], rows };
    expect(terminalTable(ranged, 'us')).toContain('10 (1 to 100, past its limit)');
    expect(fileTable(ranged, 'us').rows).toEqual([[expect.closeTo(10), '1 to 100, past its limit']]);
  });

  test('an absent value is a dash, and is empty in a file', async () => {
    const gaps = { name: 'Gaps', columns: plainColumns('A', 'B', 'C'), rows: [['x', null]] };
    const { file, ...read } = await renderings(gaps, 'si');
    for (const lines of Object.values(read)) expect(lines[1]).toEqual(['x', '–', '–']);
    expect(file[1]).toEqual(['x', '', '']);
  });
});

describe('a table as a file', () => {
  test('a column of differences says so, and takes no offset of its unit', () => {
    const columns = ['Today', 'Warm'].map((label) => ({ label, quantity: 'temperature' as const }));
    const table = { name: 'Air', columns, rows: [[10, { value: 5, signed: true }]] };
    const { headings, rows } = fileTable(table, 'us', 'Today');
    expect(headings).toEqual(['Today (°F)', 'Warm, difference from Today (°F)']);
    expect(rows).toEqual([[expect.closeTo(50), expect.closeTo(9)]]);
  });

  test('a unit that a column’s cells share is in its heading', () => {
    const rows = [[{ value: 0.3048, quantity: 'level' as const }]];
    const table = { name: 'Level', columns: plainColumns('Mean'), rows };
    expect(fileTable(table, 'us')).toMatchObject({ headings: ['Mean (ft)'], rows: [[1]] });
  });

  test('a note is kept, and a cell’s own unit is given where its row does not give it', () => {
    const rows = [
      [
        { value: 'Peak', quantity: 'level' as const },
        { value: 3, quantity: 'level' as const, note: 'past its limit' },
      ],
      ['Spill', { value: 4, quantity: 'flow' as const }],
    ];
    expect(fileTable({ name: 'Worst', columns: plainColumns('What', 'Worst'), rows }, 'si')).toMatchObject({
      headings: ['What', 'Worst', 'Worst: note'],
      rows: [
        ['Peak (m)', 3, 'past its limit'],
        ['Spill', 4, 'm³/s'],
      ],
    });
  });
});
