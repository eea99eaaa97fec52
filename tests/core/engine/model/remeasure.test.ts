import { describe, expect, test } from 'vitest';
import { checkStructure } from '../../../../src/core/engine/model/checks/structure.ts';
import { addElement } from '../../../../src/core/engine/model/creation.ts';
import { setField } from '../../../../src/core/engine/model/editing.ts';
import { dropReplacedGuesses } from '../../../../src/core/engine/model/guesses.ts';
import { emptyModel, modelSchema } from '../../../../src/core/engine/model/model.ts';
import { keepingUnits } from '../../../../src/core/engine/model/remeasure.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { outlineSeries } from '../../../../src/core/base/series/outline.ts';
import { formula, fromSeries, inflow, lake, modelOf, plant, release, series } from '../../../support/models.ts';

const stored = [series('Q', [30]), series('Rain', [4], { quantity: 'depthRate' })].map(outlineSeries);
const of = (variable: any) => variableOf('Lake', variable);
const problems = (model: any) => checkStructure(model, stored).problems.map(({ message }) => message);

function changed(given: object, path: any[], value: unknown): any {
  const model = modelOf({ elements: [lake({ deadLevel: 120 }), inflow(12), plant({ capacity: 60 })], ...given });
  const notes = keepingUnits(model, stored, () => setField(model, path, value));
  return { ...modelSchema.parse(model), notes };
}

describe('a number whose unit changes', () => {
  const objectives = [{ kind: 'days-beyond', of: of('level'), side: 'below', threshold: 170, limit: 5 }];
  const comparing = (signal: object, than: unknown) => [
    release('atLeast', 1, { when: { comparisons: [{ signal, is: 'above', than }] } }),
  ];
  const signalPath = ['rules', 0, 'when', 'comparisons', 0, 'signal'];

  test('is converted between the level, storage and filling of one lake', () => {
    const to = (variable: string) => changed({ objectives }, ['objectives', 0, 'of'], of(variable));
    expect(to('storage')).toMatchObject({ objectives: [{ threshold: 70, limit: 5 }], notes: [] });
    expect(to('filling').objectives[0].threshold).toBe(50 / 80);
    const model = changed({ rules: comparing(of('filling'), 0.5) }, signalPath, of('level'));
    expect(model.rules[0].when.comparisons[0].than).toBe(160);
  });

  test('is otherwise replaced by a guess that says so', () => {
    const model = changed({ objectives }, ['objectives', 0, 'of'], of('outflow'));
    expect(model.objectives[0].threshold).toBe(12);
    expect(model.notes).toEqual(['Objective “O0”, threshold: a guess stands in for 170 m, which no longer fits.']);
    expect(problems(model)).toEqual(['12 m³/s is only a guess. Put in your own.']);
  });

  test('is not kept as a bare number in a formula', () => {
    const model = changed({ rules: comparing(of('level'), formula('170')) }, signalPath, fromSeries('Q'));
    expect(problems(model)).toEqual(['30 m³/s is only a guess. Put in your own.']);
  });

  test('stays when the new variable has the same unit, or takes the place of a missing series', () => {
    for (const signal of [of('inflow'), fromSeries('Deleted')]) {
      const model = changed({ rules: comparing(signal, 470) }, signalPath, fromSeries('Q'));
      expect(model.rules[0].when.comparisons[0].than).toBe(470);
    }
  });

  test('is noticed when a derived series comes to measure something else', () => {
    const derivedSeries = [{ name: 'Index', terms: [{ series: 'Q' }] }];
    const given = { derivedSeries, rules: comparing(fromSeries('Index'), 470) };
    expect(changed(given, ['derivedSeries', 0, 'terms', 0, 'series'], 'Rain').notes).toEqual([
      expect.stringContaining('a guess stands in for 470 m³/s'),
    ]);
  });

  test('keeps its tunable range in a zone', () => {
    const zones = [{ reservoir: 'Lake', name: 'Pool', top: { kind: 'parameter', name: 'top' } }];
    const parameters = [{ name: 'top', quantity: 'level', value: 170, min: 150, max: 190 }];
    const model = changed({ zones, parameters }, ['zones', 0, 'measure'], 'storage');
    expect(model.parameters).toMatchObject([{ quantity: 'volume', value: 70, min: 50, max: 90 }]);
    expect(problems(model)).toEqual([]);
  });

  test('is followed in the first column of a table', () => {
    const points = [130, 190].map((at, value) => ({ at, value }));
    const rules = [release('atLeast', { kind: 'table', of: of('level'), points })];
    const to = (variable: string) => changed({ rules }, ['rules', 0, 'flow', 'of'], of(variable));
    expect(to('storage').rules[0].flow.points).toEqual([30, 90].map((at, value) => ({ at, value })));
    expect(to('inflow').rules[0].flow.points).toEqual([0, 24].map((at, value) => ({ at, value })));
    expect(problems(to('inflow'))).toEqual([expect.stringContaining('only a guess')]);
  });

  test('is dropped from a constraint', () => {
    const peak = { kind: 'statistic', statistic: 'peak', of: of('level'), limit: 190, epsilon: 0.1 };
    const { objectives, notes } = changed({ objectives: [peak] }, ['objectives', 0, 'of'], of('outflow'));
    expect([objectives[0].limit, objectives[0].epsilon]).toEqual([undefined, undefined]);
    expect(notes[0]).toBe('Objective “O0”: its constraint of 190 m no longer fits, and was removed.');
  });

  test('is replaced in a black box that decides power instead of a release', () => {
    const rules = [{ kind: 'radial-basis', lowest: 5, highest: 400 }];
    expect(changed({ rules }, ['rules', 0, 'measure'], 'power').rules[0]).toMatchObject({ lowest: 0, highest: 60 });
  });
});

test('each guessed figure of a new element is pointed out until that figure is set', () => {
  const model = emptyModel('New');
  addElement(model, [], 'reservoir');
  addElement(model, [], 'plant', 'Reservoir');
  addElement(model, [], 'diversion', 'Reservoir');
  function guessedAfter(path: any[], value: unknown) {
    setField(model, path, value);
    dropReplacedGuesses(model);
    const found = checkStructure(modelSchema.parse(model), []).problems;
    return found.filter(({ message }) => message.includes('only a guess')).map(({ path }) => path?.at(-1));
  }
  const others = ['fullFlow', 'efficiency', 'tailwater', 'demand'];
  expect(guessedAfter(['elements', 1, 'name'], 'Turbines')).toEqual(['table', 'capacity', ...others]);
  expect(
    guessedAfter(
      ['elements', 0, 'table'],
      [
        [400, 0],
        [470, 900],
      ],
    ),
  ).toEqual(['capacity', ...others]);
  expect(guessedAfter(['elements', 1, 'capacity'], 25)).toEqual(others);
  expect(guessedAfter(['elements', 2, 'demand'], { kind: 'monthly', values: Array(12).fill(10) })).toEqual(others);
  expect(guessedAfter(['elements', 1, 'tailwater', 0, 1], 395)).toEqual(['fullFlow', 'efficiency', 'demand']);
  expect(guessedAfter(['elements', 1, 'tailwater', 0, 1], 100)).toEqual(['fullFlow', 'efficiency', 'demand']);
});
