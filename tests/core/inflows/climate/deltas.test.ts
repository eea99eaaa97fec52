import { expect, test } from 'vitest';
import { SHORT_MONTH_NAMES } from '../../../../src/core/base/time/dates.ts';
import { projectClimate, treatmentSchema } from '../../../../src/core/inflows/climate/deltas.ts';
import { madeUpModels, readClimateModels, rowsOfModels } from '../../../../src/core/exchange/formats/climate-table.ts';

const all = (value: number) => new Array(12).fill(value);
const observed = all(0).map(() => ({ lowest: 60, mean: 100, highest: 150 }));
const model = (name: string, historical: number[] | undefined, percent: number) => ({
  name,
  historical,
  changes: [{ future: '2080', percent: all(percent) }],
});
const models = [
  model('A', all(100).with(0, 50), 10),
  model('B', all(100).with(0, 50).with(6, 200), 20),
  model('C', undefined, 60),
  model('Far too wet', all(100).with(6, 200).with(7, 200), 900),
];
const projected = (treatment = {}, given = models) =>
  projectClimate(given, observed, { ...treatmentSchema.parse(treatment), screenedMonths: [6, 7, 8, 9] });
const read = (...rows: unknown[][]) =>
  readClimateModels(
    new TextEncoder().encode(
      [['Model', 'Scenario', ...SHORT_MONTH_NAMES], ...rows].map((row) => row.join(',')).join('\n'),
    ),
  );

test('leaves out a model that misses the range twice, and takes the median of the rest', () => {
  const { screening, futures, notes } = projected();
  expect(screening.map(({ kept }) => kept)).toEqual([true, true, true, false]);
  expect(futures).toEqual([{ name: '2080', models: 3, median: all(20), factors: all(1.2) }]);
  expect(notes).toEqual([expect.stringContaining('“C”')]);
  expect(projected({ misses: 1 }).futures[0].median[0]).toBe(35);
});

test('corrects the chosen months by simulated over observed flow', () => {
  expect(projected({ correctedMonths: [1] }).futures[0].factors.slice(0, 2)).toEqual([1.1, 1.2]);
  expect(projected({ correctedMonths: [1], correction: 'flow' }).futures[0].factors.slice(0, 2)).toEqual([0.6, 1.2]);
  expect(() => projected({ correctedMonths: [1] }, [models[2]])).toThrow('Correcting January');
});

test('says so when no model is left', () => {
  expect(projected({}, [models[3]])).toMatchObject({
    futures: [],
    notes: [expect.stringContaining('Every model of “2080” misses')],
  });
});

test('reads back the table that it shows', () => {
  const made = madeUpModels(observed);
  expect(read(...rowsOfModels(made))).toEqual(made);
});

test('refuses a bad table by its row', () => {
  expect(() => read(['A', 'RCP', ...all(5)], ['A', 'RCP', ...all(6)])).toThrow(
    'Row 3: “A” has a row for “RCP” already.',
  );
  expect(() => read(['A', 'RCP', ...all(5).with(2, -140)])).toThrow('Row 2: Mar needs a change of −100 % or more.');
  expect(() => read(['A', 'Historical', ...all(5)])).toThrow('no changes');
  expect(() => readClimateModels(new TextEncoder().encode('Model,Jan\nA,1'))).toThrow('no column for Feb');
});

test('does not take a decade for December, or a change of case for another future', () => {
  const rows = [
    ['Model', 'Future', 'Decade', ...SHORT_MONTH_NAMES],
    ['A', 'RCP', 2050, ...all(5)],
    ['B', 'rcp', 2050, ...all(5)],
  ];
  const found = readClimateModels(new TextEncoder().encode(rows.join('\n')));
  expect(projected({}, found as typeof models).futures).toMatchObject([{ name: 'RCP', models: 2, median: all(5) }]);
});

test('warns of factors in place of percentages, and of a screening that cannot leave anything out', () => {
  expect(projected({}, [model('A', all(100), 1.15)]).notes).toEqual([expect.stringContaining('read in %')]);
  expect(projected({ misses: 5 }, [models[3]]).notes).toEqual([expect.stringContaining('every model is kept')]);
});
