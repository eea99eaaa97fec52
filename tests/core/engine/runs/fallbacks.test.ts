import { describe, expect, test } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { describeProblem } from '../../../../src/core/base/errors.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { comparisonReport, runForComparison } from '../../../../src/core/studies/scenarios/report-comparison.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { noticesOfPolicies, scoreOnEveryMember } from '../../../../src/core/engine/runs/policy-scores.ts';
import { reportScenario } from '../../../../src/core/studies/scenarios/report.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { formula, fromSeries, inflow, lake, modelOf, plant, release, series } from '../../../support/models.ts';

const first = toDay('2023-01-01');
const gauge = (more: any = {}) => series('Q', [5, 6, 7, 8], more);
const fed = { elements: [lake(), inflow(fromSeries('Q'))] };
const issue = (day: number) => ({ issued: first + day - 1, start: first + day, members: [Float64Array.of(5, 6, 7)] });
const lines = (result: any) => result.warnings.map(describeProblem).join('\n');

describe('a fallback reaches a run, its view, its explanation, a search’s scores and the report', () => {
  test.each([
    ['These series are synthetic: Q.', fed, gauge({ synthetic: true })],
    [
      'are synthetic on 2023-01-04',
      fed,
      gauge({ synthetic: true, syntheticDays: [{ first: first + 3, last: first + 9 }] }),
    ],
    [
      'filled in, and not measured, on 2 days, first on 2023-01-02',
      fed,
      gauge({ filled: [{ first: first + 1, last: first + 2, method: 'Interpolated' }] }),
    ],
    [
      'no new forecast on 2 days, first on 2023-01-02. An earlier issue is used, up to 3 days old',
      fed,
      gauge({ forecasts: [issue(0), issue(3)] }),
    ],
    ['one value a month', fed, gauge({ step: 'month' })],
    ['reaches back before 2023-01-01', { elements: [lake(), inflow(formula('LAG(Q, 2 days)'))] }, gauge()],
    ['starts full on 2023-01-01', { elements: [lake({ initialStorage: undefined })] }, gauge()],
    ['a ramp limit does not hold', { ...fed, rules: [{ kind: 'flow-ramp', rise: 1 }] }, gauge()],
    ['nothing is known of Lake spill', { ...fed, rules: [release('atLeast', formula('Lake.spill'))] }, gauge()],
    [
      'released from 2023-01-03 arrives after the run ends',
      {
        elements: [
          lake({ to: 'Reach' }),
          { kind: 'reach', name: 'Reach', to: 'Town', travelTime: 2 },
          { kind: 'junction', name: 'Town' },
        ],
        rules: [{ kind: 'downstream-flow', point: 'Town', limit: 'atMost', flow: 9 }],
      },
      gauge(),
    ],
  ])('%s', (words, given, stored) => {
    const model = modelOf({ days: 4, scenarios: [{ name: 'S' }], ...given });
    for (const result of [
      simulate(model, [stored], []),
      viewRun(model, [stored], {}),
      explain(model, [stored], '2023-01-02'),
      createEvaluator(model, [stored]),
      reportScenario(model, [stored], 'S'),
    ])
      expect(lines(result)).toContain(words);
    const page = comparisonReport(model, [runForComparison(model, [stored], 'S')], [], '2024-01-01');
    expect(page).toContain(words.startsWith('These') ? 'rest on synthetic series' : words);
  });
});

test('a run on whole records, with its start given, warns of nothing', () => {
  const stored = gauge({
    filled: [{ first: first + 3, last: first + 3, method: 'Interpolated' }],
    forecasts: [0, 1, 2].map(issue),
  });
  expect(simulate(modelOf({ days: 3, ...fed }), [stored], []).warnings).toEqual([]);
});

test('a reach that starts empty under a flowing river says so', () => {
  const said = (initialFlow: number) =>
    lines(
      simulate(
        modelOf({ elements: [inflow(5, 'R'), { kind: 'reach', name: 'R', travelTime: 2, initialFlow }] }),
        [],
        [],
      ),
    );
  expect([said(0), said(5)]).toEqual([expect.stringContaining('it is empty on 2023-01-01'), '']);
});

test('an explanation says when it has taken the first member', () => {
  const said = (member?: number) => lines(explain(modelOf(fed), [series('Q', [[1], [2]])], '2023-01-01', { member }));
  expect([said(), said(2)]).toEqual([expect.stringContaining('member 1, the first of 2'), '']);
});

test('a file of policies names the policies and the members that read past a table', () => {
  const model = modelOf({
    days: 2,
    elements: [
      lake({ initialStorage: 100 }),
      inflow(fromSeries('Q')),
      plant({
        tailwater: [
          [0, 50],
          [60, 52],
        ],
      }),
    ],
    rules: [release('exactly', { kind: 'parameter', name: 'flow' })],
    parameters: [{ name: 'flow', quantity: 'flow', value: 10, min: 0, max: 100 }],
  });
  const evaluator = createEvaluator(
    model,
    [
      series('Q', [
        [0, 0],
        [0, 95],
      ]),
    ],
    { checks: true },
  );
  const scores = scoreOnEveryMember(evaluator, [[50], [10], [70]]).map((score, at) => ({ ...score, name: 'abc'[at] }));
  expect(noticesOfPolicies(scores).map(({ message }) => message)).toEqual([
    expect.stringMatching(
      /^In 2 of 3 policies. Policy “b”, in 1 of 2 members, first in member 2: .*60 m³\/s, on 2023-01-02, and reaches 85 m³\/s/,
    ),
  ]);
});

test('a scenario says which objective it cannot score', () => {
  const model = modelOf({
    elements: [lake(), plant()],
    objectives: [{ kind: 'mean-power', element: 'Plant' }],
    scenarios: [{ name: 'S', without: ['Plant'] }],
  });
  expect(lines(reportScenario(model, [], 'S'))).toContain('Objective “O0”: It is not scored');
});

test('recorded operation says when its record is past the table, filled in, or one of several members', () => {
  const model = modelOf({
    days: 2,
    elements: [lake()],
    objectives: [{ kind: 'statistic', statistic: 'peak', of: variableOf('Lake', 'storage') }],
    observations: [{ of: variableOf('Lake', 'level'), series: 'Gauge' }],
    scenarios: [{ name: 'S' }],
  });
  const record = series(
    'Gauge',
    [
      [150, 204],
      [150, 150],
    ],
    { quantity: 'level', filled: [{ first, last: first, method: 'Interpolated' }] },
  );
  expect(lines(reportScenario(model, [record], 'S')).split('\n')).toEqual([
    expect.stringContaining('outside its table, 100 m to 200 m, on 2023-01-02'),
    expect.stringContaining('only the first is used'),
    expect.stringContaining('filled in, and not measured, on 2023-01-01'),
  ]);
});
