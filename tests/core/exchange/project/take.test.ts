import { expect, test } from 'vitest';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { modelSchema, type Model } from '../../../../src/core/engine/model/model.ts';
import { describeRule, wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import type { Contents } from '../../../../src/core/engine/model/contents.ts';
import { differenceBetween } from '../../../../src/core/exchange/project/difference.ts';
import { listOffers, selectionSchema, takeFrom } from '../../../../src/core/exchange/project/take.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';

const nechi = loadExample('nechi');
const allRules = listOffers(nechi).rules.map(({ key }) => key);
const take = (target: Contents, source: Contents, selection: object) =>
  takeFrom(target, source, selectionSchema.parse(selection));
const variant = (changes: Partial<Record<keyof Model, unknown>>, series = nechi.series) => ({
  model: modelSchema.parse({ ...nechi.model, ...changes }),
  series,
});
const sentences = ({ model, series }: Contents) =>
  model.rules.map((rule) => describeRule(rule, wordingOf(model, series)));

test('rules bring their tunable numbers and the series that they read', () => {
  const bare = variant(
    { rules: [], parameters: [], derivedSeries: nechi.model.derivedSeries.slice(0, 1) },
    nechi.series.filter(({ name }) => name !== 'ONI'),
  );
  const before = structuredClone([bare, nechi]);
  expect(differenceBetween(nechi, take(bare, nechi, { rules: allRules }))).toEqual([]);
  expect([bare.model, nechi.model]).toEqual(before.map(({ model }) => model));
});

test('a missing rule returns to its own priority', () => {
  for (const id of allRules) {
    const without = variant({ rules: nechi.model.rules.filter((rule) => rule.id !== id) });
    expect(take(without, nechi, { rules: [id] }).model).toEqual(nechi.model);
  }
});

test('taking one rule changes no other, even through a number that they share', () => {
  const other = variant({ parameters: nechi.model.parameters.map((each) => ({ ...each, value: each.value / 2 })) });
  allRules.forEach((id, index) => {
    const taken = take(nechi, other, { rules: [id] });
    expect(sentences(taken)).toEqual(sentences(nechi).with(index, sentences(other)[index]));
  });
  expect(take(nechi, other, { rules: allRules }).model).toEqual(other.model);
});

test('an unrelated rule with the same id is kept', () => {
  const other = variant({ rules: [{ ...nechi.model.rules[0], name: 'Another', when: { from: '06-01' } }] });
  const taken = take(nechi, other, { rules: [allRules[0]] });
  expect(taken.model.rules.map(({ name }) => name)).toEqual([...nechi.model.rules.map(({ name }) => name), 'Another']);
  expect(checkModel(taken.model, taken.series)).toEqual([]);
});

test('a scenario brings what is lacking, and says what it finds different', () => {
  const { rules, zones, parameters, periods } = nechi.model;
  const other = variant(
    {
      periods: [periods[0], { ...periods[1], end: '2013-12-31' }],
      policies: [{ name: 'Careful', rules, zones, parameters }],
      inflowSets: [{ name: 'Dry', substitutions: [{ series: 'Grande', by: 'Dry Grande' }] }],
      scenarios: [{ name: 'Drought', policy: 'Careful', period: 'test', inflows: 'Dry' }],
    },
    [{ ...nechi.series[0], name: 'Dry Grande' }],
  );
  const taken = take(nechi, other, { scenarios: ['Drought'] });
  expect(differenceBetween(nechi, taken).map(({ where }) => where)).toEqual([
    'Inflows “Dry”',
    'Scenario “Drought”',
    'Policy “Careful”',
    'Series “Dry Grande”',
  ]);
  expect(taken.notes).toEqual(["Scenario “Drought” will use this project's period “test”, which differs."]);
  expect(checkModel(taken.model, taken.series)).toEqual([]);
  expect(() => take(nechi, other, { scenarios: ['Flood'] })).toThrow('no “Flood” among its scenarios');
});

test('a rule brings its priority, wherever it was moved', () => {
  const { rules } = nechi.model;
  for (const [from, rule] of rules.entries()) {
    for (const to of rules.keys()) {
      const other = variant({ rules: rules.toSpliced(from, 1).toSpliced(to, 0, rule) });
      expect(take(nechi, other, { rules: [rule.id] }).model.rules).toEqual(other.model.rules);
    }
  }
  const reversed = variant({ rules: rules.toReversed() });
  expect(take(nechi, reversed, { rules: allRules }).model.rules).toEqual(reversed.model.rules);
});

test('a renamed rule replaces the old one, also if it was moved or changed', () => {
  const [first, second, ...rest] = nechi.model.rules;
  const renamed = { ...first, name: 'Another' };
  for (const rules of [
    [renamed, second, ...rest],
    [second, renamed, ...rest],
    [{ ...renamed, when: { from: '06-01' } }, second, ...rest],
  ]) {
    const other = variant({ rules });
    expect(take(nechi, other, { rules: [first.id] }).model.rules).toEqual(other.model.rules);
  }
});

test('a copy under another name comes in beside its original', () => {
  const { rules } = nechi.model;
  const other = variant({ rules: [{ ...rules[0], id: 'copy', name: 'Copy' }, ...rules] });
  expect(take(nechi, other, { rules: ['copy'] }).model.rules).toEqual(other.model.rules);
});
