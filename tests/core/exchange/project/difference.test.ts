import { expect, test } from 'vitest';
import { modelSchema, type Model } from '../../../../src/core/engine/model/model.ts';
import { describeDifference, differenceBetween } from '../../../../src/core/exchange/project/difference.ts';
import { placeOfRule } from '../../../../src/core/engine/model/subjects.ts';
import { wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { differingSentences } from '../../../../src/core/studies/trade-offs/difference.ts';
import { listExamples, loadExample } from '../../../../src/main/store/examples.ts';

const nechi = loadExample('nechi');

function lines(change: (model: any) => unknown, prepare: (model: any) => unknown = () => {}) {
  const before = structuredClone(nechi.model);
  prepare(before);
  const after = structuredClone(before);
  change(after);
  const [was, is] = [before, after].map((model) => ({ ...nechi, model: modelSchema.parse(model) }));
  return differenceBetween(was, is).map(describeDifference);
}
const buffer = (model: Model) => model.parameters.find(({ name }) => name === 'b_P2')!;

test('a change reads as its place and its two values, in their unit', () => {
  const at60 = (model: Model) => (buffer(model).value = 0.6);
  expect(lines(() => {})).toEqual([]);
  expect(lines((model) => (buffer(model).value = 0.55), at60)).toEqual(['Porce II flood buffer: 60 % → 55 %']);
  expect(lines((model) => (buffer(model).value = 0.600001), at60)).toEqual(['Porce II flood buffer: 60 % → 60.0001 %']);
  expect(
    lines(
      (model) => (model.elements[0].table[1][1] = 20),
      (model) => (model.elements[0].table[1][1] = 19),
    ),
  ).toEqual([expect.stringMatching(/^Reservoir “Miraflores”, .*, row 2, storage: 19 hm³ → 20 hm³$/)]);
  const monthly = (model: any) => (model.elements[0].evaporation = { kind: 'monthly', values: Array(12).fill(3) });
  expect(lines((model) => (model.elements[0].evaporation.values[2] = 4), monthly)).toEqual([
    'Reservoir “Miraflores”, evaporation, March: 3 mm/day → 4 mm/day',
  ]);
});

test('a rule that is removed or moved takes one line', () => {
  expect(lines((model) => model.rules.shift())).toEqual([
    expect.stringMatching(/^Rule “Room in the tunnel” of Miraflores: removed \(.+\)$/),
  ]);
  expect(lines((model) => model.rules.unshift(...model.rules.splice(1, 1)))).toEqual([
    expect.stringMatching(/^Priority of rules: Rule “Room.* above Rule “Drought.* → Rule “Drought.* above Rule “Room/),
  ]);
});

test('every change of priority is listed, each move once', () => {
  const name = (index: number) => placeOfRule(nechi.model.rules[index], index).where;
  const moveTwo = ({ rules }: any) => {
    rules.splice(0, 2, rules[1], rules[0]);
    rules.splice(3, 0, ...rules.splice(5, 1));
  };
  expect(lines(moveTwo)).toEqual([
    `Priority of rules: ${name(3)} and ${name(4)} above ${name(5)} → ${name(5)} above ${name(3)} and ${name(4)}`,
    `Priority of rules: ${name(0)} above ${name(1)} → ${name(1)} above ${name(0)}`,
  ]);
});

test('two policies that differ only in priority are not shown as the same', () => {
  const [first, second] = nechi.model.rules;
  const [one, other] = [
    [first, second],
    [second, first],
  ].map((rules) => ({ ...nechi.model, rules }));
  const [{ title, sides }] = differingSentences(one, other, wordingOf(nechi.model, nechi.series));
  expect([title, ...sides.map((words) => words.map(({ text }) => text).join(' '))]).toEqual([
    'Priority of rules',
    `${first.name} › ${second.name}`,
    `${second.name} › ${first.name}`,
  ]);
});

test('the order of elements counts only among the plants of one reservoir', () => {
  const reverse = (model: any) => model.elements.reverse();
  const addPlant = ({ elements }: any) =>
    elements.push({ ...elements.find((each: any) => each.kind === 'plant' && each.reservoir), name: 'Second' });
  expect(lines(reverse)).toEqual([]);
  expect(lines(reverse, addPlant)).toEqual([
    expect.stringMatching(/^Order of loading: Plant “.+” above Plant “Second” → Plant “Second” above Plant/),
  ]);
});

test('series are compared date by date', () => {
  const series = (start: number, values: number[]) => ({
    ...nechi,
    series: [
      {
        name: 'A',
        quantity: 'flow',
        step: 'day',
        start,
        members: [Float64Array.from(values)],
        source: '',
        synthetic: false,
      } as const,
    ],
  });
  expect(differenceBetween(series(0, [1, NaN, NaN, 4]), series(1, [NaN, 3, 5, 6])).map(describeDifference)).toEqual([
    'Series “A”, span: daily, 1970-01-01 to 1970-01-04 → daily, 1970-01-02 to 1970-01-05',
    'Series “A”, 1970-01-03 (and 1 other value): a gap → 3 m³/s',
  ]);
});

test.each(listExamples().map(({ id }) => id))('no change to a value of the %s example goes unreported', (id) => {
  const { model } = loadExample(id);
  const copy = structuredClone(model);
  const shapes = new Set<string>();
  function visit(owner: any, shape: string) {
    for (const [key, value] of Object.entries(owner)) {
      const here = `${shape}/${owner.kind ?? ''}.${Array.isArray(owner) ? '' : key}`;
      if (typeof value === 'object') visit(value, here);
      else if (!shapes.has(here)) {
        shapes.add(here);
        owner[key] = typeof value === 'number' ? value + 1 : typeof value === 'string' ? `${value}x` : !value;
        if (modelSchema.safeParse(copy).success) {
          const found = differenceBetween({ model, series: [] }, { model: copy, series: [] });
          expect(
            found.filter(({ before, after }) => before !== after),
            here,
          ).not.toEqual([]);
        }
        owner[key] = value;
      }
    }
  }
  visit(copy, '');
  expect(shapes.size).toBeGreaterThan(20);
});
