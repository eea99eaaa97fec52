import { describe, expect, test } from 'vitest';
import { ELEMENT_KINDS } from '../../../../src/core/engine/schema/elements/index.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { OBJECTIVE_KINDS } from '../../../../src/core/engine/objectives/registry.ts';
import { RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { fromSeries, inflow, lake, modelOf, plant, release, series } from '../../../support/models.ts';

const warnings = (given: any, stored: any[] = []) =>
  simulate(modelOf({ days: 3, ...given }), stored, [])
    .warnings.filter(({ message }) => message.includes('the table’s'))
    .map(({ where, message }) => `${where}: ${message}`);
const flood = [series('Q', [50, 700, 900])];
const rows = (...pairs: number[]) => [pairs.slice(0, 2), pairs.slice(2)];

test('a tailwater that is held past its table is dated, with how far the outflow went', () => {
  const system = (tailwater: number[][]) => ({
    elements: [lake({ initialStorage: 100 }), inflow(fromSeries('Q')), plant({ tailwater })],
    rules: [release('exactly', 50)],
  });
  expect(warnings(system(rows(0, 50, 500, 58)), flood)).toEqual([
    'Plant “Plant”, tailwater by total outflow: The outflow is above the table’s last row, 500 m³/s, on 2 days, first on 2023-01-02, and reaches 900 m³/s. The tailwater is held at that row’s level, so the head may be too high.',
  ]);
  expect(warnings(system(rows(80, 50, 1000, 58)), flood)).toEqual([
    expect.stringContaining('below the table’s first row, 80 m³/s, on 2023-01-01, and reaches 50 m³/s'),
  ]);
  expect(warnings(system(rows(0, 50, 900, 58)), flood)).toEqual([]);
  expect(warnings(system([[0, 50]]), flood)).toEqual([]);
});

test('an efficiency curve is judged by the load of each running unit', () => {
  const found = (flow: number, units: number) =>
    warnings({
      elements: [lake(), plant({ units, efficiency: rows(0.4, 0.8, 0.9, 0.9) })],
      rules: [release('exactly', flow)],
    }).join();
  expect(found(20, 1)).toContain('below the table’s first row, 40 %, on 3 days, first on 2023-01-01, and reaches 20 %');
  expect(found(100, 4)).toContain('above the table’s last row, 90 %');
  expect([found(20, 4), found(0, 1)]).toEqual(['', '']);
});

test('so is the efficiency curve of a listed unit', () => {
  const unitGroups = [{ name: 'A', capacity: 500, fullFlow: 100, efficiency: rows(0.4, 0.8, 0.9, 0.9) }];
  const found = (flow: number) =>
    warnings({ elements: [lake(), plant({ unitGroups })], rules: [release('exactly', flow)] }).join();
  expect(found(20)).toContain('below the table’s first row, 40 %');
  expect(found(60)).toBe('');
});

test.each([
  ['gated', rows(110, 0, 140, 30), /outlet “O”.*above the table’s last row, 140 m, on 3 days.*capacity is held/],
  ['spillway', rows(120, 0, 140, 30), /outlet “O”.*above the table’s last row, 140 m.*slope is extended/],
  ['gated', rows(160, 20, 200, 30), /outlet “O”.*below the table’s first row, 160 m.*pass nothing/],
  ['gated', rows(160, 0, 200, 30), /^$/],
])('the rating of a %s outlet, %j, at a level of 150 m', (type, table, expected) => {
  const elements = [lake({ outlets: [{ name: 'O', type, law: 'table', table }] })];
  expect(warnings({ elements, rules: [release('exactly', 10)] }).join()).toMatch(expected);
});

test('a lake above its table says how high it went', () => {
  expect(warnings({ elements: [lake({ initialStorage: 100, crestLevel: 300 }), inflow(100)] }).join()).toContain(
    'above the table’s last row, 200 m, on 3 days, first on 2023-01-01, and reaches 225.92 m',
  );
});

describe('an amount that is a table', () => {
  const table = (value: number, last: any = 800) => ({
    kind: 'table',
    of: fromSeries('Q'),
    points: [
      { at: 10, value },
      { at: last, value: 1.1 * value },
    ],
  });
  const outflow = variableOf('Lake', 'outflow');
  test.each([
    ['Reservoir “Lake”, seepage', { elements: [lake({ seepage: table(1) })] }],
    ['Inflow “River”, flow', { elements: [lake(), inflow(table(1))] }],
    ['Channel “C”, capacity', { elements: [{ kind: 'channel', name: 'C', capacity: table(1) }] }],
    ['Zone “Z” of Lake', { zones: [{ reservoir: 'Lake', name: 'Z', top: table(150) }] }],
    ['Rule “Rule 1” of Lake, release', { rules: [release('atLeast', table(1))] }],
    [
      'comparison 1',
      { rules: [release('atLeast', 1, { when: { comparisons: [{ signal: outflow, is: 'above', than: table(1) }] } })] },
    ],
    ['Objective “O0”, target', { objectives: [{ kind: 'deficit', of: outflow, target: table(1) }] }],
    [
      'Rule “Rule 1”, power',
      { elements: [lake(), plant()], rules: [{ kind: 'system-power', reservoirs: ['Lake'], power: table(1) }] },
    ],
    [
      'Rule “Rule 1” of Lake, release',
      {
        rules: [release('atLeast', table(1, { kind: 'parameter', name: 'end' }))],
        parameters: [{ name: 'end', quantity: 'flow', value: 800, min: 20, max: 1000 }],
      },
    ],
  ])('is watched in %s', (where, given) => {
    expect(warnings({ elements: [lake()], ...given }, flood)).toEqual([
      expect.stringMatching(
        new RegExp(`${where}.*above the table’s last row, 800 m³/s, on 2023-01-03, and reaches 900 m³/s`),
      ),
    ]);
  });

  test('does not matter while its rule is not in force', () => {
    expect(
      warnings({ elements: [lake()], rules: [release('atLeast', table(1), { when: { to: '01-02' } })] }, flood),
    ).toEqual([]);
  });

  test('has its two ends told apart in an ensemble', () => {
    const members = [
      series('Q', [
        [5, 20, 20],
        [20, 900, 20],
        [20, 20, 950],
      ]),
    ];
    expect(warnings({ elements: [lake()], rules: [release('atLeast', table(1))] }, members)).toEqual([
      expect.stringMatching(/In 1 of 3 members. Member 1: .* first row/),
      expect.stringMatching(/In 2 of 3 members. Member 2: .* last row/),
    ]);
  });
});

test('an outflow past the last row of a surcharge envelope is dated', () => {
  const rule = {
    kind: 'induced-surcharge',
    by: 'formula',
    envelope: rows(0, 150, 500, 160),
    keeps: 'release',
    until: 150,
  };
  expect(warnings({ elements: [lake(), inflow(fromSeries('Q'))], rules: [rule] }, flood)).toEqual([
    expect.stringMatching(
      /envelope: The outflow is above the table’s last row, 500 m³\/s, on 2 days.*stay at that row’s level/,
    ),
  ]);
});

test('every field that is a table is one of those tested here', () => {
  const tablesIn = (fields: any): string[] =>
    Object.values<any>(fields).flatMap((field) =>
      field.type === 'list' ? tablesIn(field.fields) : field.type === 'table' ? field.label : [],
    );
  expect(
    [...Object.values(ELEMENT_KINDS), ...RULE_KINDS, ...OBJECTIVE_KINDS]
      .flatMap(({ fields }) => tablesIn(fields))
      .sort(),
  ).toEqual([
    'Capacity by level',
    'Efficiency of a unit',
    'Efficiency of a unit',
    'Envelope',
    'Level, storage and area',
    'Loss by flow',
    'Rating curve',
    // A list of ranges, in which nothing is looked up.
    'Rough zones',
    'Storage and outflow',
    'Tailwater by total outflow',
  ]);
});
