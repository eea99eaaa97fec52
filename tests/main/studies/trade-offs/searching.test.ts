import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import {
  describeInfeasible,
  isFinished,
  policyOperation,
  policyRow,
  countPolicies,
} from '../../../../src/core/engine/search/front.ts';
import { createBackend } from '../../../../src/main/backend/backend.ts';
import { projectFile } from '../../../support/backend.ts';
import { workerScript } from '../../../support/built.ts';
import { river, smallDam, tunable } from '../../../support/small-dam.ts';

// One backend for all the tests, since starting its workers takes longer than these searches.
const home = mkdtempSync(join(tmpdir(), 'headrace-'));
const shared = createBackend({ workerScript, home, projects: home });
afterAll(async () => {
  await shared.close();
  rmSync(home, { recursive: true, force: true });
});

async function testProject(contents) {
  const path = projectFile(contents);
  await shared.call('project.open', { path });
  onTestFinished(async () => void (await shared.call('project.close')));
  return { ...shared, path };
}

const found = ({ parameters, values, testValues, evaluations }) => ({ parameters, values, testValues, evaluations });
const run = (backend, settings, workers = 1) => backend.call('search.run', { settings, workers });

describe('a search of a project', () => {
  test('scores its front in both periods, and adopting a policy keeps the search current', async () => {
    const { model, series } = smallDam(({ objectives, parameters }) => {
      objectives.push({ kind: 'mean-power', id: 'mean', name: 'Mean power', use: 'report' });
      parameters.push({ name: 'unused', value: 3, min: 0, max: 9 });
    });
    const backend = await testProject({ model, series });
    const front = await run(backend, { evaluations: 1000 });
    const sets = range(countPolicies(front)).map((policy) => policyRow(front.parameters, policy));
    expect(sets.length).toBeGreaterThan(20);
    expect(new Set(front.parameters[2])).toEqual(new Set([3]));
    for (const [period, columns] of [
      ['early', front.values],
      ['late', front.testValues],
    ])
      expect(sets.map((_, policy) => policyRow(columns, policy))).toEqual(
        createEvaluator(model, series, { period }).evaluate(sets),
      );
    expect(front.convergence[0].at(-1)).toMatchObject({ evaluations: 1000, hypervolume: expect.closeTo(1, 12) });

    await backend.call('search.adopt', { operation: policyOperation(front, 3) });
    const { current } = await backend.call('search.marks', { settings: front.settings });
    expect([...current.values.values()]).toEqual(policyRow(front.values, 3));
    expect(await backend.call('search.list')).toMatchObject([{ id: '1', finished: true, outdated: false }]);

    await backend.call('model.set', { label: 'Edit', model: { ...model, rules: model.rules.slice(1) } });
    expect(await backend.call('search.list')).toMatchObject([{ outdated: true }]);
    await expect(backend.call('search.resume', { id: '1' })).rejects.toThrow(
      /Search 1: Out of date because the .* changed/,
    );
    await backend.call('search.remove', { id: '1' });
    expect(await backend.call('search.list')).toEqual([]);
  });

  test('ends with an objective that is always 0, equal bounds and policies that give NaN', async () => {
    const contents = smallDam(({ objectives, parameters, rules }) => {
      objectives.push({
        kind: 'statistic',
        id: 'zero',
        name: 'Zero',
        statistic: 'peak',
        of: variableOf('Lake', 'pumped'),
      });
      parameters.push(
        { name: 'fish', quantity: 'flow', value: 2, min: 2, max: 2 },
        { name: 'odd', value: 1, min: -1, max: 4 },
      );
      rules[0].flow = { kind: 'formula', text: '[fish] * sqrt([odd])' };
    });
    const front = await run(await testProject(contents), { evaluations: 600 });
    expect(isFinished(front) && front.feasible).toBe(true);
    expect([...front.values, ...front.parameters].every((column) => column.every(Number.isFinite))).toBe(true);
    expect([new Set(front.values[2]), new Set(front.parameters[2])]).toEqual([new Set([0]), new Set([2])]);
    expect(front.warnings[0]).toMatch(/“Firm power” had no value for \d+ policies of 600/);
  });

  test('says that nothing is feasible, with the failing limit and the nearest policies', async () => {
    const backend = await testProject(smallDam(({ objectives }) => (objectives[0].limit = 25)));
    const front = await run(backend, { evaluations: 1000 });
    expect([front.feasible, countPolicies(front)]).toEqual([false, 20]);
    expect(front.values[0][0]).toBe(Math.max(...front.values[0]));
    expect(describeInfeasible(front, 'si')).toMatch(
      /^No feasible.*Firm power must be at least 25 MW, and the nearest policies reach [\d.]+ MW\.$/,
    );
  });

  test('gives one front on 1 and on 4 workers, stopped and resumed after reopening, or seed by seed', async () => {
    const backend = await testProject(smallDam());
    const settings = { evaluations: 3000, seed: 5, seeds: 2 };
    const straight = found(await run(backend, settings));
    expect(found(await run(backend, settings, 4))).toEqual(straight);

    const stop = new AbortController();
    const stopped = await backend.call(
      'search.run',
      { settings, workers: 4 },
      { signal: stop.signal, onProgress: () => stop.abort() },
    );
    expect(isFinished(stopped)).toBe(false);
    expect(stopped.testValues[0]).toHaveLength(countPolicies(stopped));
    await backend.call('search.resume', { id: stopped.id, evaluations: 1500, workers: 2 });
    await backend.call('project.close');
    await backend.call('project.open', { path: backend.path });
    expect(found(await backend.call('search.resume', { id: stopped.id, evaluations: 3000, workers: 1 }))).toEqual(
      straight,
    );

    const outcomes = [];
    for (const seed of [6, 5]) outcomes.push(await backend.call('search.seed', { settings, seed, workers: 1 }));
    expect(found(await backend.call('search.merge', { settings, outcomes }))).toEqual(straight);
    await expect(backend.call('search.merge', { settings, outcomes: outcomes.slice(1) })).rejects.toThrow(
      'no result for seed 6',
    );
  });

  test('tunes a dam’s height and a whole number of outlets', async () => {
    const contents = smallDam(({ elements, parameters }) => {
      const outlets = [{ name: 'Gate', type: 'gated', law: 'constant', flow: 3, count: tunable('gates') }];
      Object.assign(elements[1], { fullLevel: tunable('height'), outlets });
      parameters.push(
        { name: 'gates', value: 2, min: 1, max: 6 },
        { name: 'height', quantity: 'level', value: 110, min: 105, max: 118 },
      );
    });
    const { parameters } = await run(await testProject(contents), { evaluations: 1500 });
    expect(parameters[2].every((count) => Number.isInteger(count) && count >= 1 && count <= 6)).toBe(true);
    expect(Math.min(...parameters[3])).toBeGreaterThan(117);
  });

  test('takes the mean, a percentile or the worst case of an ensemble', async () => {
    const { model } = smallDam();
    const series = [river([1, 0.1, 0.2, 2])];
    const backend = await testProject({ model, series });
    const { evaluate } = createEvaluator(model, series);
    const levels = range(4).map((member) => evaluate([[8, 5]], member)[0][1]);
    const levelBy = async (settings) => (await run(backend, { evaluations: 1, ...settings })).values[1][0];
    expect(await levelBy({})).toBeCloseTo((levels[0] + levels[1] + levels[2] + levels[3]) / 4, 9);
    expect(await levelBy({ statistic: 'worst' })).toBe(levels[1]);
    expect(await levelBy({ statistic: 'percentile', percentile: 75 })).toBeCloseTo(
      0.25 * levels[1] + 0.75 * levels[2],
      9,
    );
    expect(await levelBy({ statistic: 'worst', syntheticMembers: 5 })).toSatisfy(
      (level) => level > 119 && level !== levels[0],
    );
  });

  test('refuses what cannot be searched, and saves nothing', async () => {
    const backend = await testProject(smallDam());
    const refusals: [(input) => void, object, RegExp][] = [
      [() => {}, { period: 'never' }, /no period “never”/],
      [({ periods }) => (periods[1].end = '2007-06-30'), { testPeriod: 'late' }, /“River” ends on 2006-12-31/],
      [({ parameters }) => parameters.forEach((each) => (each.min = each.max)), {}, /nothing to tune/],
      [({ objectives }) => objectives.forEach((each) => (each.use = 'report')), {}, /no objective to optimise/],
      [
        ({ objectives }) => objectives.push(...range(7).map((id) => ({ ...objectives[0], id: `${id}` }))),
        {},
        /at most 8/,
      ],
      [
        ({ rules }) => (rules[0].flow = { kind: 'formula', text: '[base] * sqrt(-1)' }),
        {},
        /No policy could be scored/,
      ],
    ];
    for (const [change, settings, message] of refusals) {
      await backend.call('model.set', { label: 'Edit', model: smallDam(change).model });
      await expect(run(backend, { evaluations: 50, ...settings })).rejects.toThrow(message);
    }
    expect(await backend.call('search.list')).toEqual([]);
  });
});

describe('after a search', () => {
  test('a black box keeps the fixed rules, and its front is compared with the readable one', async () => {
    const backend = await testProject(smallDam());
    const readable = await run(backend, { evaluations: 30 });
    const box = await run(backend, { evaluations: 3000, blackBox: { functions: 2 } });
    expect(box.operation.rules.map(({ kind }) => kind)).toEqual(['release', 'radial-basis']);
    // Filling, inflow and two for the season: a centre and a radius each, in two functions, then two weights and an offset.
    expect(box.parameters).toHaveLength(4 * 2 * 2 + 3);
    const { searched, test: later } = await backend.call('search.compare', { ids: [readable.id, box.id] });
    const [ours, theirs] = searched;
    expect(later[1].best[0]).toBe(Math.max(...box.testValues[0]));
    expect(theirs.hypervolume).toBeGreaterThan(ours.hypervolume);
    expect(ours.dominated).toBeGreaterThan(theirs.dominated);

    await backend.call('search.adopt', { operation: policyOperation(box, 0) });
    expect((await backend.call('model.get')).model.parameters).toHaveLength(19);
  });

  test('a series that only a black box or a saved policy reads is not forgotten', async () => {
    const copy = { kind: 'series', name: 'Copy' };
    const { model, series } = smallDam((input) => {
      input.policies = [{ name: 'Follow', rules: [{ ...input.rules[0], flow: copy }] }];
      input.objectives = [{ ...input.objectives[1], statistic: 'lowest' }];
    });
    const backend = await testProject({ model, series: [...series, { ...series[0], name: 'Copy' }] });
    // Releasing a copy of the inflow keeps the lake full, in synthetic years too.
    const { policies } = await backend.call('search.stress', { years: 8, policies: ['Follow'], workers: 1 });
    expect(Math.min(...policies[1].values[0])).toBeGreaterThan(119);

    const blackBox = { inputs: [copy] };
    await expect(run(backend, { evaluations: 8, blackBox, syntheticMembers: 2 })).rejects.toThrow(/read “Copy”/);
    const unknown = { inputs: [variableOf('Pond', 'level')] };
    await expect(run(backend, { evaluations: 8, blackBox: unknown })).rejects.toThrow(/no element “Pond”/);
    await run(backend, { evaluations: 8, blackBox });
    expect(await backend.call('search.list')).toMatchObject([{ outdated: false }]);
    await backend.call('data.correct', { name: 'Copy', values: [{ day: series[0].start, value: 2 }], reason: 'Typed' });
    expect(await backend.call('search.list')).toMatchObject([{ outdated: true }]);
  });

  test('a scenario’s policy is adopted in that scenario alone', async () => {
    const contents = smallDam(
      (input) => (input.scenarios = [{ name: 'Low', changes: [{ element: 'Lake', field: 'fullLevel', value: 110 }] }]),
    );
    const backend = await testProject(contents);
    const front = await run(backend, { evaluations: 300, scenario: 'low' });
    expect(Math.max(...front.values[1])).toBeLessThanOrEqual(110);
    await backend.call('search.adopt', { operation: policyOperation(front, 0), scenario: 'Low' });
    const { model } = await backend.call('model.get');
    expect([model.parameters, model.scenarios[0].policy]).toEqual([contents.model.parameters, 'Low']);
    expect([...(await backend.call('search.marks', { settings: front.settings })).current.values.values()]).toEqual(
      policyRow(front.values, 0),
    );
    expect(await backend.call('search.list')).toMatchObject([{ outdated: false }]);

    await backend.call('search.shortlist', { operation: policyOperation(front, 0), name: 'Unused' });
    const warningsOn = async (scenario?: string) =>
      (
        await backend.call('search.stress', { years: 1, policies: ['low', 'Unused'], scenario, workers: 1 })
      ).warnings.filter((line) => line.includes('system'));
    expect(await warningsOn('low')).toEqual([]);
    expect(await warningsOn()).toEqual([expect.stringContaining('The scenarios use “Low” with another system.')]);
    const { model: lowered } = structuredClone(await backend.call('model.get'));
    lowered.elements[1].fullLevel = 110;
    await backend.call('model.set', { label: 'Edit', model: lowered });
    expect(await warningsOn()).toEqual([]);
  });

  test('a stress test repeats on any number of workers, and a drier climate lowers the lake', async () => {
    const { model, series } = smallDam();
    const backend = await testProject({ model, series });
    const parameters = model.parameters.map((each) => ({ ...each, value: 20 }));
    await backend.call('search.shortlist', { name: 'Bold', operation: { rules: model.rules, zones: [], parameters } });
    const input = { years: 120, policies: ['Bold'] };
    const result = await backend.call('search.stress', { ...input, workers: 1 });
    expect(await backend.call('search.stress', { ...input, workers: 2 })).toEqual(result);
    expect(result).toMatchObject({ members: 30, years: 120, climateYears: 120, wetMonths: [0, 1, 2, 3, 4, 5] });
    const [current, bold] = result.policies;
    expect(new Set(bold.values[1]).size).toBe(30);
    expect(bold.values[1].every((level, member) => level < current.values[1][member])).toBe(true);
    const levels = bold.climates[1];
    expect(levels[3][3]).toBeCloseTo(bold.values[1].reduce((a, b) => a + b) / 30, 9);
    for (const step of range(6)) {
      expect(levels[step][3]).toBeLessThan(levels[step + 1][3]);
      expect(levels[3][step]).toBeLessThan(levels[3][step + 1]);
    }
    expect(levels[3][0]).toBeLessThan(levels[0][3]);
  });
});
