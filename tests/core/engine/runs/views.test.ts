import { expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { detailRun, EXCEEDANCES, type RunDetail } from '../../../../src/core/engine/runs/detail.ts';
import { groupLedger } from '../../../../src/core/engine/runs/ledger.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import type { RunView } from '../../../../src/core/engine/runs/view.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { DAY, fromSeries, inflow, lake, modelOf, plant, release, rounded, series } from '../../../support/models.ts';

test('the view that is kept compiled follows every kind of edit', () => {
  const { model, series: stored } = loadExample('folsom');
  const edits: ((draft: any) => unknown)[] = [
    () => undefined,
    (draft) => (draft.parameters[0].value *= 1.3),
    (draft) => (draft.rules[0].flow = 300),
    (draft) => (draft.rules[2].days = 9),
    (draft) => (draft.zones[1].top.points[0].value *= 0.6),
    (draft) => (draft.elements[1].capacity = 90),
    (draft) => draft.rules.reverse(),
  ];
  const seen = edits.map((edit) => {
    edit(model);
    const shown = (viewRun(model, stored, { period: 'test' }) as RunView).objectives.map(({ value }) => value);
    expect(rounded(shown)).toEqual(rounded(simulate(model, stored, [], { period: 'test' }).runs[0].objectives));
    return shown.join();
  });
  expect(new Set(seen).size).toBe(edits.length);
  (model.rules[2] as any).flow = -1;
  expect(viewRun(model, stored, { period: 'test' })).toHaveProperty('problems');
});

test('an ensemble is drawn as its median within a band', () => {
  const members = range(10).map((member) => [member + 1]);
  const { traces } = viewRun(
    modelOf({ elements: [lake(), inflow(fromSeries('Q'))] }),
    [series('Q', members)],
    {},
  ) as RunView;
  expect(traces.get('inflow')).toEqual({
    low: Float64Array.of(1.9),
    values: Float64Array.of(5.5),
    high: Float64Array.of(9.1),
  });
});

test('the ledger closes in every month and year, also where steps straddle them', () => {
  const elements = [lake({ evaporation: 4, rain: 2, seepage: 0.1, bypass: 1 }), plant(), inflow(fromSeries('Q'))];
  const model = modelOf({ days: 731, step: { unit: 'day', count: 7 }, elements, rules: [release('exactly', 14)] });
  const flows = range(731).map((day) => 5 + (day % 100) / 4);
  const { ledger, distributions } = detailRun(model, [series('Q', flows)], { element: 'Lake' }) as RunDetail;
  for (const by of ['month', 'year', 'waterYear', 'meanMonth', 'whole'] as const) {
    for (const { volumes, startStorage, endStorage } of groupLedger(ledger, by, 10)) {
      expect(startStorage + sum(volumes.slice(0, 3)) - sum(volumes.slice(3))).toBeCloseTo(endStorage, 9);
    }
  }
  expect(groupLedger(ledger, 'waterYear', 10).map(({ label }) => label)).toEqual([
    '2023 (273 days)',
    '2024',
    '2025 (92 days)',
  ]);
  expect(groupLedger(ledger, 'whole', 10)[0].volumes[0]).toBeCloseTo(sum(flows) * DAY, 9);
  const { duration } = distributions.get('inflow')!;
  expect(duration).toEqual(duration.toSorted((a, b) => b - a));
  expect(duration[EXCEEDANCES.indexOf(0.5)]).toBeCloseTo(17, 0);
});

test('a scenario changes the system, the policy and the inflows, and leaves the project alone', () => {
  const model = modelOf({
    elements: [lake(), plant(), inflow(fromSeries('Q')), inflow(4, 'Lake', 'Brook')],
    rules: [release('exactly', 5)],
    objectives: [{ kind: 'mean-power', element: 'Plant' }, { kind: 'mean-power' }],
    policies: [{ name: 'Open', rules: modelOf({ rules: [release('exactly', 50)] }).rules }],
    inflowSets: [{ name: 'Dry', factors: range(12).map(() => 0.5), substitutions: [{ series: 'Q', by: 'Other' }] }],
  });
  const untouched = structuredClone(model);
  function flows(scenario: any) {
    const resolved = resolveScenario(model, [series('Q', [10]), series('Other', [30])], scenario);
    const [{ found, objectives }] = simulate(resolved.model, resolved.series, [
      variableOf('Lake', 'inflow'),
      variableOf('Lake', 'outflow'),
    ]).runs;
    return [found[0][0], found[1][0], objectives.length];
  }
  expect(flows({})).toEqual([14, 5, 2]);
  expect(flows({ inflows: 'Dry' })).toEqual([17, 5, 2]);
  expect(flows({ policy: 'Open', changes: [{ element: 'Plant', field: 'fullFlow', value: 20 }] })).toEqual([14, 20, 2]);
  expect(flows({ without: ['Lake'] })).toEqual([14, 14, 1]);
  expect(() => flows({ changes: [{ element: 'Plant', field: 'fullFlow', value: 'much' }] })).toThrow(
    /“fullFlow” does not suit Plant/,
  );
  expect(model).toEqual(untouched);
});
