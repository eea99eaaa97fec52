import { fileTable } from '../../../../src/core/base/tables/file.ts';
import { expect, test } from 'vitest';
import { writeTable } from '../../../../src/core/exchange/formats/write/table.ts';
import { pickOperation } from '../../../../src/core/engine/model/scenario.ts';
import { readPolicies } from '../../../../src/core/exchange/runs/policy-table.ts';
import { frontTable } from '../../../../src/core/studies/trade-offs/tables.ts';
import { frontSchema } from '../../../../src/core/engine/search/front.ts';
import { QUANTITY_NAMES } from '../../../../src/core/base/units/quantities.ts';
import { smallDam } from '../../../support/small-dam.ts';

const { model, series } = smallDam((input) => {
  const ofEachQuantity = QUANTITY_NAMES.map((quantity) => ({
    name: `${quantity} (dry)`,
    quantity,
    value: 1,
    min: 0,
    max: 40,
  }));
  input.parameters.push(
    { name: 'buffer', label: 'Flood buffer', quantity: 'volume', value: 1, min: 0, max: 40 },
    ...ofEachQuantity,
  );
});
const front = frontSchema.parse({
  ...{ id: '1', basis: '', evaluations: 1, seconds: 0, feasible: true, convergence: [], warnings: [] },
  settings: { period: 'early', evaluations: 1 },
  operation: pickOperation(model),
  objectives: [{ id: 'firm', name: 'Firm power', use: 'optimise', direction: 'maximise', quantity: 'power' }],
  parameters: model.parameters.map(() => Float64Array.of(12.3348183754752)),
  values: [Float64Array.of(5)],
});

test('a tunable storage is in the units of the scores, and says so', () => {
  const { headings, rows, notes } = fileTable(frontTable(front, [0]), 'us');
  expect([headings[3], rows[0][3]]).toEqual(['buffer (TAF)', expect.closeTo(10, 12)]);
  expect(notes).toEqual([['Column buffer (TAF)', 'Flood buffer (TAF)']]);
});

test('the command’s columns keep their bare names and stored values, and its notes give their units', () => {
  const { headings, rows, notes } = fileTable(frontTable(front, [0], true), 'si');
  expect([headings[3], rows[0][3]]).toEqual(['buffer', 12.3348183754752]);
  expect(notes).toContainEqual(['Column buffer', 'Flood buffer (hm³)']);
  expect(notes).toContainEqual(['Column fraction (dry)', 'fraction (dry) (a share of 1)']);
});

test.each([
  ['csv', 'us', false],
  ['xlsx', 'us', false],
  ['csv', 'si', false],
  ['csv', 'si', true],
] as const)(
  'a front as %s in %s units reads back as the same policy, in every quantity',
  async (format, units, bare) => {
    const { policies } = readPolicies(
      await writeTable(fileTable(frontTable(front, [0], bare), units), format),
      model,
      series,
    );
    expect(policies).toEqual([
      { name: 'Policy 1', parameters: model.parameters.map(() => expect.closeTo(12.3348183754752, 10)) },
    ]);
  },
);
