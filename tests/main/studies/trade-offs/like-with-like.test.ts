import { fileTable } from '../../../../src/core/base/tables/file.ts';
import { expect, test } from 'vitest';
import { mean, range } from '../../../../src/core/base/arrays.ts';
import { createEvaluator } from '../../../../src/core/engine/runs/evaluator.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { policyOperation, policyRow, countPolicies } from '../../../../src/core/engine/search/front.ts';
import { frontTable } from '../../../../src/core/studies/trade-offs/tables.ts';
import { meanInClimate } from '../../../../src/core/studies/trade-offs/stress.ts';
import { projectFile, testProject } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { river, smallDam, tunable } from '../../../support/small-dam.ts';

const run = (backend, settings) => backend.call('search.run', { settings, workers: 1 });
const holding = (text: string) => expect.arrayContaining([expect.stringContaining(text)]);

/** The river has half its flow in the test years, when a lake that was held above 112 m no longer is. */
function dryTestYears() {
  const { model, series } = smallDam(({ objectives }) => (objectives[1].limit = 112));
  series[0].members[0].forEach((flow, day, flows) => (flows[day] = day < 1461 ? flow : flow / 2));
  return { model, series };
}

const overtopped = () =>
  smallDam(({ elements: [, lake] }) => {
    Object.assign(lake, { crestLevel: 120, initialStorage: 300 });
    lake.table[1][1] = 800;
  });

test('every climate of a stress test runs on the members that its mean is of', async () => {
  const peak = { kind: 'statistic', id: 'peak', name: 'Peak', statistic: 'peak' };
  const of = { kind: 'variable', element: 'Lake', variable: 'inflow' };
  const backend = await testProject(smallDam((input) => (input.objectives = [{ ...peak, of }])));
  const { policies, members } = await backend.call('search.stress', { years: 300, workers: 1 });
  const [[values], [climates]] = [policies[0].values, policies[0].climates];
  expect([members, values.length]).toEqual([75, 75]);
  // The inflow's own peak changes by just the climate's factor.
  expect([0, 3, 6].map((place) => climates[place][place] / mean(values))).toEqual(
    [0.7, 1, 1.3].map((factor) => expect.closeTo(factor, 9)),
  );
});

test('a climate leaves out the members that the mean does, and has no value if it loses another', () => {
  const unchanged = Float64Array.of(1, NaN, 3);
  expect([meanInClimate([2, 100, 4], unchanged), meanInClimate([2, 100, NaN], unchanged)]).toEqual([3, NaN]);
});

test('a stress test passes on what its runs warn of, and what the generator was fitted to', async () => {
  const backend = await testProject({ ...overtopped(), series: [river([1, 2])] });
  const { warnings } = await backend.call('search.stress', { years: 12, workers: 1 });
  expect(warnings).toEqual(holding('fitted to the first of its 2 members'));
  expect(warnings).toEqual(holding('fitted to only 6 years'));
  expect(warnings).toEqual(
    holding(
      'Current rules, in the wettest climate: in 3 of 3 members, first member 1. Reservoir “Lake”: The dam is over',
    ),
  );
});

test('two fronts are compared only if they were scored alike', async () => {
  const contents = smallDam((input) => (input.scenarios = [{ name: 'Same' }]));
  const backend = await testProject(contents);
  const readable = await run(backend, { evaluations: 20 });
  const compare = async (settings) => {
    const { id } = await run(backend, { evaluations: 20, blackBox: { functions: 1 }, ...settings });
    return backend.call('search.compare', { ids: [readable.id, id] });
  };
  await expect(compare({ period: 'late' })).rejects.toThrow('Search 1 was scored on “early”, and search 2 on “late”.');
  await expect(compare({ scenario: 'Same' })).rejects.toThrow('for the scenario “Same”');
  await expect(compare({ noise: false })).rejects.toThrow('without random noise');
  await expect(compare({ syntheticMembers: 2 })).rejects.toThrow('on 2 synthetic members');
  await expect(compare({ statistic: 'worst' })).rejects.toThrow('by the worst case');
  expect(await compare({})).toMatchObject({ test: expect.any(Array), warnings: [] });
  expect(await compare({ testPeriod: null, evaluations: 30 })).toMatchObject({
    test: undefined,
    warnings: [expect.stringContaining('different test periods'), expect.stringContaining('had 20 evaluations')],
  });

  const model = structuredClone(contents.model);
  model.elements[2].capacity = 10;
  await backend.call('model.set', { label: 'Edit', model });
  await expect(compare({})).rejects.toThrow('The project has changed since search 1');
});

test('policies that break a limit in the test years are counted, marked and warned of on adopting', async () => {
  const { model, series } = dryTestYears();
  const path = projectFile({ model, series });
  const { front, warnings } = await cliJson('optimize', path, '--evaluations', '300', '--workers', '1');
  const sets = front.map(({ parameters }) => [parameters.summer, parameters.base]);
  const breaks = createEvaluator(model, series, { period: 'late' })
    .evaluate(sets)
    .map(([, level]) => level < 112);
  const count = breaks.filter(Boolean).length;
  expect(count).toSatisfy((some) => some > 0 && some < front.length);
  expect(front.map(({ limitsBrokenOnTest }) => limitsBrokenOnTest)).toEqual(
    breaks.map((does) => (does ? ['level'] : [])),
  );
  expect(warnings).toContain(`On “late”, the limit on “Mean level” is broken by ${count} of ${front.length} policies.`);

  const adopt = (does: boolean) => runCli('adopt', path, '--policy', `${breaks.indexOf(does) + 1}`);
  expect((await adopt(true)).stderr).toMatch(/breaks a limit: Mean level is 1[01][\d.]+ m, and must be at least 112 m/);
  expect((await adopt(false)).stderr).not.toContain('breaks a limit');
});

test('an exported front names the limits that each policy breaks in the test years', async () => {
  const front = await run(await testProject(dryTestYears()), { evaluations: 200 });
  const { headings, rows } = fileTable(frontTable(front, range(countPolicies(front))), 'si');
  expect(headings.at(-1)).toBe('Limits broken, late');
  expect(rows.map((row) => row.at(-1))).toEqual(
    Array.from(front.testValues[1], (level: number) => (level < 112 ? 'Mean level' : '')),
  );
});

test('rules from a search without noise say why they score otherwise in a plain run', async () => {
  const contents = smallDam((input) => {
    const twelve = range(12).map((month) => month + 1);
    const rule = { kind: 'weighted-power', id: 'market', name: 'Market', reservoirs: ['Lake'], noise: 0.3 };
    const weights = { storageWeight: tunable('weight'), priceWeight: 1, outlookWeight: 0, indexWeight: 0 };
    input.rules = [{ ...rule, ...weights, prices: twelve, meanFlows: twelve }];
    input.parameters = [{ name: 'weight', value: 1, min: 0, max: 5 }];
  });
  const backend = await testProject(contents);
  const reason = 'leave out the random noise of “Market”';
  expect((await run(backend, { evaluations: 8 })).warnings).not.toEqual(holding(reason));
  const front = await run(backend, { evaluations: 40, noise: false, fromCurrent: false });
  expect(front.warnings).toEqual(holding(reason));
  expect(await backend.call('search.ofCurrentRules')).toEqual({ warnings: [] });

  await backend.call('search.adopt', { operation: policyOperation(front, 0) });
  const { model } = await backend.call('model.get');
  expect(simulate(model, contents.series, []).runs[0].objectives).not.toEqual(policyRow(front.values, 0));
  expect((await backend.call('search.ofCurrentRules')).warnings).toEqual([
    expect.stringMatching(`^These rules are a policy of search 2.*${reason}`),
  ]);
});

test('a front keeps what its policies’ runs warn of, and says that there was no ensemble', async () => {
  const { model, series } = overtopped();
  const backend = await testProject({ model, series });
  const front = await run(backend, { evaluations: 200, statistic: 'worst' });
  const overtops = range(countPolicies(front)).map((policy) =>
    simulate({ ...model, ...policyOperation(front, policy) }, series, []).warnings.some(({ message }) =>
      /overtop/.test(message),
    ),
  );
  const [count, first] = [overtops.filter(Boolean).length, overtops.indexOf(true) + 1];
  const { warnings } = await backend.call('search.get', { id: front.id });
  expect(warnings).toEqual(
    holding(
      `On “early”, under ${count} of ${countPolicies(front)} policies, first policy ${first}. Reservoir “Lake”: The dam is`,
    ),
  );
  expect(warnings).toEqual(holding('There is no ensemble to take the worst case of'));
});

test('the record is no mark on the front of another system, and the front says so', async () => {
  const { model, series } = smallDam((input) => {
    input.observations = [{ of: { kind: 'variable', element: 'Lake', variable: 'level' }, series: 'Level' }];
    input.scenarios = [{ name: 'Low', changes: [{ element: 'Lake', field: 'fullLevel', value: 110 }] }];
  });
  const level = { ...series[0], name: 'Level', quantity: 'level', members: [series[0].members[0].map(() => 115)] };
  const backend = await testProject({ model, series: [...series, level] });
  const marks = (scenario?: string) => backend.call('search.marks', { settings: { evaluations: 1, scenario } });
  expect((await marks()).recorded.values.get('level')).toBeCloseTo(115, 9);
  const { recorded, warnings } = await marks('Low');
  expect([recorded.values.size, warnings]).toEqual([0, holding('Recorded operation cannot be marked')]);
});
