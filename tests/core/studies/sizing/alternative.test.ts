import { tableText } from '../../../../src/core/base/tables/text.ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { ofKind } from '../../../../src/core/engine/schema/elements/index.ts';
import { emptyModel, type Model } from '../../../../src/core/engine/model/model.ts';
import { resolveScenario, withParameters } from '../../../../src/core/engine/model/scenario.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { outlineSeries } from '../../../../src/core/base/series/outline.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';
import { withAlternative } from '../../../../src/core/studies/sizing/alternative.ts';
import { withoutAlternative } from '../../../../src/core/studies/sizing/choice.ts';
import { designSchema, proposeDesign } from '../../../../src/core/studies/sizing/design.ts';
import { reviewSizing } from '../../../../src/core/studies/sizing/findings.ts';
import { flowNames } from '../../../../src/core/studies/flows.ts';
import { sizingRequestSchema } from '../../../../src/core/studies/sizing/request.ts';
import { scorecardTable } from '../../../../src/core/studies/sizing/tables.ts';
import { scoreAlternative, buildScorecard } from '../../../../src/core/studies/sizing/scorecard.ts';
import { sizeDam } from '../../../../src/core/studies/sizing/size.ts';
import { startingRequest } from '../../../../src/core/studies/sizing/start.ts';
import { orderValveLevels, listValveLevels } from '../../../../src/core/engine/search/valve-order.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { lakeModel, releasing, river, seasonalFlows } from './rivers.ts';

const flow = river(seasonalFlows(2));

function add(model: Model, request = {}, design = {}, series: readonly Series[] = [flow]) {
  const sizing = sizeDam(model, series, sizingRequestSchema.parse({ inflow: series[0].name, power: 10, ...request }));
  return withAlternative(
    model,
    series,
    sizing,
    designSchema.parse({ name: 'New', ...proposeDesign(sizing), ...design }),
  );
}
const scorecard = (model: Model, series: readonly Series[] = [flow]) =>
  buildScorecard(
    model,
    series,
    model.scenarios.map(({ name }) => scoreAlternative(model, series, { name, policy: 'saved' })),
  );
const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);

const cellsInRow = (card, label: string) =>
  tableText(scorecardTable(card), 'si')
    .rows.find(([, { text }]) => text.startsWith(label))
    ?.slice(3);

test('an empty project gains a river, a dam, the undammed river and the indicators', () => {
  const model = add(emptyModel('Test'));
  expect(checkModel(model, [flow])).toEqual([]);
  expect(namesOf(model.scenarios)).toEqual(['No dam', 'New']);
  const card = scorecard(model);
  const [none, dam] = card.columns.map(({ objectives }) => objectives);
  expect([none.get('mean_power'), none.get('reliability'), none.get('vulnerability')]).toEqual([0, 0, 11]);
  expect(none.has('filling_time')).toBe(false);
  expect(dam.get('mean_power')).toBeGreaterThan(10);
  expect(dam.size).toBe(12);
  const line = (label: string) => cellsInRow(card, label);
  expect(line('Mean power')?.map(({ isBest }) => isBest)).toEqual([false, true]);
  expect(line('Time to fill')?.[0]).toMatchObject({ text: '–', isBest: false });
});

test('a second dam leaves the first, and the yardstick, as they were', () => {
  const first = add(emptyModel('Test'), { lakeArea: 1, valleyLevel: 150 });
  const second = add(first, { power: 14 }, { name: 'Higher' });
  expect(namesOf(second.scenarios)).toEqual(['No dam', 'New', 'Higher']);
  expect(second.objectives).toEqual(first.objectives);
  expect(scorecard(second).columns[1].objectives).toEqual(scorecard(first).columns[1].objectives);
  expect(() => add(second, {}, { name: 'Higher' })).toThrow('already an alternative');
  expect(() => add(second, {}, { name: 'Tall', fullLevel: 149 })).toThrow('valley allows, 146 m');
  expect(() => add(second, { yield: 99 }, { name: 'Wet' })).toThrow('above the mean inflow');
});

test('a standing dam keeps its minimum flow, and a plant far below keeps its head', () => {
  const lake = {
    table: [
      [100, 0],
      [120, 10],
      [200, 170],
    ],
    deadLevel: 110,
    fullLevel: 190,
    initialStorage: 140,
  };
  const plant = { kind: 'plant', name: 'Plant', reservoir: 'Lake', capacity: 20, fullFlow: 20, tailwater: [[0, 40]] };
  const base = lakeModel(flow, lake, {
    elements: [plant],
    rules: [{ ...releasing(3, 'atLeast'), id: 'least' }, releasing(18)],
  });
  base.periods[0].storages.push({ reservoir: 'Lake', storage: 150 });
  const model = add(base, { yield: 10, power: 8.829 }, { outlets: 2 });
  expect(namesOf(model.scenarios)).toEqual(['As it stands', 'No dam', 'New']);
  expect([model.elements, model.rules]).toEqual([base.elements, base.rules]);

  const resolved = resolveScenario(model, [flow], model.scenarios[2]);
  expect(resolved.model.rules.map(({ id }) => id)).toEqual(['least', 'valve']);
  const signals = (['level', 'turbine', 'power'] as const).map((variable) => variableOf('Lake', variable));
  const [levels, flows, powers] = simulate(resolved.model, [flow], signals, { period: resolved.period }).runs[0].found;
  // In the dry season the lake is drawn down with the valves wide open.
  const day = levels.findIndex((level, step) => step > 100 && level < 146.5 && level > 145);
  const head = (levels[day] + levels[day - 1]) / 2 - 40;
  expect(flows[day] / (2 * 0.2463 * Math.sqrt(2 * 9.81 * head))).toBeCloseTo(1, 2);
  expect(powers[day]).toBeCloseTo(0.9 * 0.00981 * flows[day] * head, 6);
});

test('a searched level that is out of order is shown as it acts, and scores the same', () => {
  const model = add(emptyModel('Test'));
  const crossed = withParameters(model.policies[0], [0.3, 40, 20]);
  const dam = resolveScenario(model, [flow], model.scenarios[1]).model;
  const operation = withParameters(crossed, orderValveLevels([0.3, 40, 20], listValveLevels(dam)));
  expect(operation.parameters.map(({ value }) => value)).toEqual([0.3, 40, 40]);
  const [before, after] = [crossed, operation].map((each) =>
    scoreAlternative(model, [flow], { name: 'New', policy: '', operation: each }),
  );
  expect(after.objectives).toEqual(before.objectives);
  expect(withoutAlternative(model, 'New')).toMatchObject({ scenarios: [{ name: 'No dam' }], policies: [] });

  const valve = dam.rules.find((rule) => rule.kind === 'valve')!;
  const sharing = { ...dam, rules: [{ ...valve, id: 'other', from: 1 }, valve] };
  expect(orderValveLevels([0.3, 40, 20], listValveLevels(sharing))).toEqual([0.3, 40, 20]);
});

test('a reservoir with no plant is refused', () => {
  expect(() =>
    add(
      lakeModel(flow, {
        table: [
          [0, 0],
          [200, 200],
        ],
      }),
    ),
  ).toThrow('Lake has no plant');
});

test('a creek and a great river, by day or by month, all give a dam that runs and balances', () => {
  const property = fc.property(
    fc.integer({ min: -2, max: 3 }),
    fc.integer({ min: 2, max: 300 }),
    fc.constantFrom('day', 'month'),
    (exponent, head, step) => {
      const scale = 10 ** exponent;
      const values = seasonalFlows(2).filter((_, day) => step === 'day' || day % 30 === 7);
      const series = [
        river(
          values.map((value) => value * scale),
          { step },
        ),
      ];
      const power = 0.9 * 0.00981 * 10 * scale * head;
      const model = add(emptyModel('Test'), { yield: 10 * scale, power }, {}, series);
      expect(checkModel(model, series)).toEqual([]);
      const dam = scorecard(model, series).columns[1];
      expect(dam.balanceError).toBeLessThan(1e-9);
      expect(dam.objectives.get('mean_power')).toBeGreaterThan(0.5 * power);
    },
  );
  fc.assert(property, { seed: 8, numRuns: 8 });
});

test('one reservoir of a cascade can be resized, and the others keep their rules', () => {
  const { model: base, series } = loadExample('nechi');
  const reservoir = ofKind(base.elements, 'plant').findLast((plant) => plant.reservoir)?.reservoir;
  const model = add(base, { reservoir, power: 5 }, {}, series);
  expect(scorecard(model, series).columns.flatMap(({ problem }) => problem ?? [])).toEqual([]);
  const optimised = ({ objectives }: Model) => objectives.filter(({ use }) => use === 'optimise');
  expect(optimised(model)).toEqual(optimised(base));
});

test('the undammed river is left out where other rules need the reservoir', () => {
  const { model: base, series } = loadExample('nechi');
  const model = add(base, { reservoir: 'Troneras', power: 5 }, {}, series);
  expect(scorecard(model, series).columns.flatMap(({ problem }) => problem ?? [])).toEqual([]);
});

test.each(['nechi', 'folsom', 'chatelot', 'gerd', 'saguenay'])('%s opens on a dam that can be added', (id) => {
  const { model, series } = loadExample(id);
  const flows = flowNames({ series, derivedSeries: model.derivedSeries });
  const request = startingRequest({ model, series: series.map(outlineSeries) }, flows)!;
  const found = reviewSizing(sizeDam(model, series, request), 'si').map((finding) => finding.id);
  expect(found.filter((each) => /^(head|outlet|yield)/.test(each))).toEqual([]);
  expect(add(model, request, {}, series).scenarios.at(-1)?.name).toBe('New');
});

test('the Châtelot example has the six alternatives, and fewer outlets overtop more', () => {
  const { model, series } = loadExample('chatelot');
  expect(checkModel(model, series)).toEqual([]);
  const { columns } = scorecard(model, series);
  expect(namesOf(columns)).toEqual(['A0, no dam', 'A1', 'A2, 5 outlets', 'A2, 8 outlets', 'A2, 12 outlets', 'A5']);
  const [, highest, five, eight, twelve] = columns.map(({ objectives }) => objectives.get('overtopping') ?? NaN);
  expect(five > eight && eight > twelve && twelve > highest).toBe(true);
  expect(Math.max(...columns.map(({ balanceError }) => balanceError))).toBeLessThan(1e-12);
});

test('a scorecard names the inflows only where a scenario has others', () => {
  const model = add(emptyModel('Test'));
  const inflowsOf = (card) => cellsInRow(card, 'Inflows');
  expect(inflowsOf(scorecard(model))).toBeUndefined();
  model.inflowSets.push({ name: 'Drier', factors: new Array(12).fill(0.8), substitutions: [] });
  model.scenarios[1].inflows = 'Drier';
  expect(inflowsOf(scorecard(model))).toEqual([{ text: 'the project’s own' }, { text: 'Drier' }]);
  model.scenarios[1].policy = 'Gone';
  const withBroken = scorecard(model);
  expect([withBroken.columns[1].problem, inflowsOf(withBroken)[1].text]).toEqual([expect.any(String), 'Drier']);
});
