import { describe, expect, test } from 'vitest';
import { forecastSource, savedForecasts } from '../../../../src/core/base/series/modelled.ts';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { parseModel } from '../../../../src/core/engine/model/contents.ts';
import { setField } from '../../../../src/core/engine/model/editing.ts';
import { assignIds, stableId, withoutIds } from '../../../../src/core/engine/model/ids.ts';
import type { Model } from '../../../../src/core/engine/model/model.ts';
import { withoutNames } from '../../../../src/core/engine/model/name-free.ts';
import { pickOperation } from '../../../../src/core/engine/model/scenario.ts';
import { toIds, toNames } from '../../../../src/core/engine/model/translation.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { describeDifference, differenceBetween } from '../../../../src/core/exchange/project/difference.ts';
import { readContents, writeContents } from '../../../../src/core/exchange/project/text.ts';
import { listExamples, loadExample } from '../../../../src/main/store/examples.ts';
import { withAllRenamed } from '../../../support/renaming.ts';

const nechi = loadExample('nechi');

function edited(model: Model, change: (draft: Model) => unknown, revision = 1) {
  const draft = structuredClone(model);
  change(draft);
  assignIds(draft, model, revision);
  return parseModel(draft);
}
const rename = (model: Model, list: string, index: number, to: string) =>
  setField(model, [list, index, 'name'], to, nechi.series);
function swapFirstTwo(model: Model, list: 'elements' | 'periods') {
  const [first, second] = model[list].map(({ name }) => name);
  rename(model, list, 0, 'Spare');
  rename(model, list, 1, first);
  rename(model, list, 0, second);
}

describe.each(listExamples().map(({ id }) => id))('with everything in the %s example renamed', (example) => {
  const before = loadExample(example);
  const after = withAllRenamed(withAllRenamed(before, 1), 2);

  test('every scenario scores the same to the bit, with or without names', () => {
    const scores = ({ model, series }: typeof before) =>
      [undefined, ...model.scenarios.map(({ name }) => name)].map(
        (scenario) => simulate(model, series, [], { scenario }).runs[0].objectives,
      );
    const expected = scores(before);
    expect(checkModel(after.model, after.series)).toHaveLength(checkModel(before.model, before.series).length);
    expect(scores(after)).toEqual(expected);
    expect(scores(withoutNames(after))).toEqual(expected);
  });

  test('the project without names is the same, whatever the seed', () => {
    for (let seed = 3; seed < 13; seed++) {
      const { model, series } = withoutNames(withAllRenamed(after, seed));
      expect(model).toEqual(withoutNames(before).model);
      expect(series.map(({ name }) => name)).toEqual(before.series.map(({ name }) => name));
    }
  });

  test('a comparison of versions tells of renames and nothing else', () => {
    const differences = differenceBetween(before, after);
    expect(differences.filter(({ where }) => !/, (name|label)$/.test(where))).toEqual([]);
    const { name } = before.model.elements[0];
    expect(differences).toContainEqual({
      where: `Element “${name}”, name`,
      before: name,
      after: after.model.elements[0].name,
    });
  });

  test('rules that were kept by id come back under today’s names', () => {
    const kept = toIds(before).operation(pickOperation(before.model));
    expect(withoutIds(toNames(after).operation(kept))).toEqual(withoutIds(pickOperation(after.model)));
  });
});

test('exported text holds no id, and reads back under the new names', () => {
  const renamed = withAllRenamed(nechi, 1);
  const text = writeContents(renamed);
  expect(text).not.toContain('"uid"');
  expect(readContents(new TextEncoder().encode(text), 'a.json').model).toEqual(withoutIds(renamed.model));
});

describe('ids', () => {
  test('follow the things when two names are swapped', () => {
    const model = edited(nechi.model, (draft) => swapFirstTwo(draft, 'periods'));
    const [first, second] = nechi.model.periods.map(({ name }) => name);
    expect(model.periods.map(stableId)).toEqual(nechi.model.periods.map(stableId));
    expect(toNames({ model, series: [] })('period', first)).toBe(second);
    expect(differenceBetween(nechi, { ...nechi, model }).map(describeDifference)).toEqual([
      `Period “${first}”, name: ${first} → ${second}`,
      `Period “${second}”, name: ${second} → ${first}`,
    ]);
  });

  test('are not inherited by a later thing of the same name, nor by a copy', () => {
    const [period] = nechi.model.periods;
    const without = edited(nechi.model, (draft) => draft.periods.shift());
    const again = edited(without, (draft) => draft.periods.push({ ...period }), 2);
    expect(toNames({ model: again, series: [] })('period', stableId(period))).toBe(`${period.name}, deleted`);
    const copied = edited(again, (draft) => draft.periods.unshift({ ...draft.periods.at(-1)!, name: 'Copy' }), 3);
    expect(copied.periods.slice(1)).toEqual(again.periods);
    expect(stableId(copied.periods[0])).toBe('Copy#3');
  });

  test('mark the names in a saved message', () => {
    const [first, second] = nechi.model.elements.map(({ name }) => name);
    const model = edited(nechi.model, (draft) => swapFirstTwo(draft, 'elements'));
    const saved = toIds(nechi).text(`Reservoir “${first}” spills into ${second}, but not into ${second}s.`, [
      'element',
    ]);
    expect(toNames({ model, series: [] }).text(saved)).toBe(
      `Reservoir “${second}” spills into ${first}, but not into ${second}s.`,
    );
  });
});

describe('a rename', () => {
  test('of a zone reaches a shared rule, the zones that it names, and saved policies', () => {
    const model = structuredClone(nechi.model);
    const shared = model.rules.find((rule) => 'reservoirs' in rule)!;
    const reservoirs = 'reservoirs' in shared ? shared.reservoirs : [];
    model.zones = reservoirs.map((reservoir) => ({ reservoir, name: 'Top', measure: 'storage', top: 1, guide: false }));
    shared.when.zone = 'Top';
    model.policies = [{ name: 'Kept', ...structuredClone(pickOperation(model)) }];
    rename(model, 'zones', 1, 'Flood');
    for (const { zones, rules } of [model, model.policies[0]]) {
      expect(zones.map(({ name }) => name)).toEqual(reservoirs.map(() => 'Flood'));
      expect(rules.find(({ id }) => id === shared.id)?.when.zone).toBe('Flood');
    }
  });

  test('of a rule or a tunable number reaches saved policies', () => {
    const model = structuredClone(nechi.model);
    model.policies = [{ name: 'Kept', ...structuredClone(pickOperation(model)) }];
    rename(model, 'rules', 0, 'First');
    rename(model, 'parameters', 0, 'first');
    expect(model.rules[0].name).toBe('First');
    expect(pickOperation(model.policies[0])).toEqual(pickOperation(model));
  });

  test('of a series keeps its saved forecasts', () => {
    const [target] = nechi.series;
    const forecast = { ...target, name: 'Forecast', source: `${forecastSource(target.name, 2)}ARIMA)` };
    const { series } = withAllRenamed({ model: nechi.model, series: [...nechi.series, forecast] }, 1);
    expect(savedForecasts(series, series[0].name)).toEqual([{ series: series.at(-1), lead: 2 }]);
  });

  test('is refused where only case or accents would tell two things apart', () => {
    const model = structuredClone(nechi.model);
    rename(model, 'elements', 1, 'Río Grande');
    expect(() => rename(model, 'elements', 0, 'rio grande')).toThrow(/“Río Grande”.*letter case or accents/);
    expect(() => rename(model, 'parameters', 0, nechi.series[0].name)).toThrow(/already one named/);
    rename(model, 'elements', 1, 'RIO GRANDE');
    expect(model.elements[1].name).toBe('RIO GRANDE');
  });
});
