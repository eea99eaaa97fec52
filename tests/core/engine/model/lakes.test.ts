import { describe, expect, test } from 'vitest';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { checkStructure } from '../../../../src/core/engine/model/checks/structure.ts';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { tunableRange } from '../../../../src/core/engine/model/tunable-range.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { listExamples, loadExample } from '../../../../src/main/store/examples.ts';
import { lake, modelOf, plant } from '../../../support/models.ts';

const elements = [lake({ deadLevel: 110, fullLevel: 180 }), plant({ capacity: 60 })];
const zone = (name: string, top: any, more = {}) => ({ reservoir: 'Lake', name, top, ...more });
const byDate = (points: Record<string, any>) => ({
  kind: 'seasonal',
  between: 'step',
  points: Object.entries(points).map(([date, value]) => ({ date, value })),
});
const whenAbove = (variable: any, than: number, element: string | null = 'Lake') => ({
  kind: 'pass-inflow',
  limit: 'atLeast',
  when: { comparisons: [{ signal: variableOf(element ?? undefined, variable), is: 'above', than }] },
});

describe('a number that is made tunable', () => {
  function range(given: object, path: any[], value: number, quantity: any, index = 0) {
    const { min, max } = tunableRange(modelOf({ elements, ...given }), { path, index, value, quantity, bounds: {} });
    return [min, max];
  }
  const than = ['rules', 0, 'when', 'comparisons', 0, 'than'];

  test('stays between the dead and the full storage on a guide curve', () => {
    const zones = [zone('Pool', 70, { measure: 'storage', guide: true })];
    expect(range({ zones }, ['zones', 0, 'top'], 70, 'volume')).toEqual([10, 80]);
  });

  test('stays between the zones above and below on its own date', () => {
    const zones = [
      zone('Flood', byDate({ '01-01': 160, '06-01': 175 })),
      zone('Pool', byDate({ '01-01': 150, '06-01': 170 })),
      zone('Buffer', 30, { measure: 'storage' }),
    ];
    expect(range({ zones }, ['zones', 1, 'top'], 150, 'level', 0)).toEqual([130, 160]);
    expect(range({ zones }, ['zones', 1, 'top'], 170, 'level', 1)).toEqual([130, 175]);
  });

  test('takes its own lake, though another spans the same level', () => {
    const deep = lake({
      name: 'Deep',
      table: [
        [0, 0],
        [500, 900],
      ],
    });
    const given = { elements: [deep, ...elements], rules: [{ kind: 'level-limit', side: 'below', level: 190 }] };
    expect(range(given, ['rules', 0, 'level'], 190, 'level')).toEqual([110, 200]);
  });

  test.each([
    ['storage', 'Lake', 'volume', 60, [10, 80]],
    ['storage', null, 'volume', 60, [0, 80]],
    ['filling', 'Lake', 'fraction', 0.8, [0, 1]],
    ['power', 'Lake', 'power', 50, [0, 60]],
    ['inflow', 'Lake', 'flow', 0, [0, 100]],
  ])('keeps to what the %s of %s can be', (variable, element, quantity, value, expected) =>
    expect(range({ rules: [whenAbove(variable, value, element)] }, than, value, quantity)).toEqual(expected),
  );

  test('leaves a full level above the dead level', () =>
    expect(range({}, ['elements', 0, 'fullLevel'], 180, 'level')).toEqual([117, 200]));
});

describe('the check', () => {
  const warnings = (given: object) =>
    checkModel(modelOf({ elements, ...given }), []).map(({ message, warning }) => (warning ? message : 'An error'));
  const tooHigh = [zone('Pool', byDate({ '01-01': 40, '06-01': 150 }), { measure: 'storage', guide: true })];

  test.each([
    [{ zones: tooHigh }, '150 hm³ on 1 June is above the full level of Lake, 80 hm³.'],
    [{ zones: [zone('Flood', 210)] }, '210 m is above the top of Lake, 200 m.'],
    [{ zones: [zone('Buffer', 50)] }, '50 m is below the bed of Lake, 100 m.'],
    [{ rules: [{ kind: 'level-limit', side: 'above', level: 190 }] }, '190 m is above the full level of Lake, 180 m.'],
    [{ rules: [{ kind: 'level-limit', side: 'below', level: 105 }] }, '105 m is below the dead level of Lake, 110 m.'],
    [{ rules: [whenAbove('level', 470)] }, '470 m is above the top of Lake, 200 m.'],
    [
      {
        zones: [zone('Pool', { kind: 'parameter', name: 'top' }, { measure: 'storage' })],
        parameters: [{ name: 'top', quantity: 'volume', value: 70, min: 0, max: 140 }],
      },
      'Its tunable range reaches 140 hm³, which is above the top of Lake, 100 hm³.',
    ],
    [
      {
        zones: [
          zone('Flood', 170),
          zone('Pool', byDate({ '01-01': 40, '06-01': 75, '06-04': 40 }), { measure: 'storage' }),
        ],
      },
      'Its top is above that of “Flood” on 3 days of the year, first on 1 June. Zones are listed from the highest down.',
    ],
    [
      { policies: [{ name: 'Found', zones: tooHigh }], scenarios: [{ name: 'Trial', policy: 'Found' }] },
      'Zone “Pool” of Lake, top: 150 hm³ on 1 June is above the full level of Lake, 80 hm³.',
    ],
  ])('warns of what the lake cannot do: %#', (given, message) => expect(warnings(given)).toEqual([message]));

  test('lets a flood pool and a highest level lie above the full level', () =>
    expect(
      warnings({ zones: [zone('Flood', 195)], rules: [{ kind: 'level-limit', side: 'below', level: 195 }] }),
    ).toEqual([]));

  test('costs a scenario no objective that it only warns of', () => {
    const objectives = [{ kind: 'days-beyond', of: variableOf('Lake', 'level'), side: 'above', threshold: 210 }];
    const { model } = resolveScenario(modelOf({ elements, objectives }), [], { without: ['Plant'] });
    expect(model.objectives).toHaveLength(1);
  });

  test('finds nothing in the examples', () => {
    for (const { id } of listExamples()) {
      const { model, series } = loadExample(id);
      expect(checkStructure(model, series).problems).toEqual([]);
    }
  });
});
