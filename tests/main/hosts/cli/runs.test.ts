import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readDataFile, seriesOfReading } from '../../../../src/core/exchange/formats/read.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { fromSeries, inflow, lake, modelOf, release, series } from '../../../support/models.ts';

const project = (flows = [1, 2, 3]) =>
  projectFile({
    model: modelOf({
      days: 3,
      elements: [lake(), inflow(fromSeries('Q'))],
      parameters: [{ name: 'least', quantity: 'flow', value: 4, min: 0, max: 50 }],
      rules: [release('atLeast', { kind: 'parameter', name: 'least' }, { name: 'Minimum' })],
      objectives: [{ id: 'peak', kind: 'statistic', statistic: 'peak', of: { kind: 'variable', variable: 'outflow' } }],
      scenarios: [{ name: 'Dam' }, { name: 'No dam', without: ['Lake'] }],
    }),
    series: [series('Q', flows)],
  });

function file(name: string, text: string) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, text);
  return path;
}

test('simulate scores the current rules, and writes every step to a file that imports again', async () => {
  const out = file('run.csv', '');
  const { policies } = await cliJson('simulate', project(), '--out', out);
  expect(policies).toMatchObject([
    { name: 'Current rules', objectives: { peak: 4 }, balanceError: expect.closeTo(0, 12) },
  ]);
  const written = seriesOfReading(readDataFile(readFileSync(out), 'run.csv')).series;
  expect([...written.find(({ name }) => name === 'Lake inflow')!.members[0]]).toEqual([1, 2, 3]);
});

test('simulate scores a file of policies in its order, whatever its separator, letter case and units', async () => {
  const rows = Array.from({ length: 150 }, (_, at) => `P${at};${at},5`);
  const { policies } = await cliJson(
    'simulate',
    project(),
    '--workers',
    '2',
    '--policies',
    file('p.csv', `Name;LEAST (l/s)\n${rows.join('\n')}`),
  );
  expect(policies.map(({ name }: any) => name)).toEqual(rows.map((_, at) => `P${at}`));
  expect(policies[149].objectives.peak).toBeCloseTo(0.1495, 12);
});

test('a file of policies, an explanation and a comparison carry the run’s warnings and violations', async () => {
  const points = [0, 2].map((at) => ({ at, value: 3 }));
  const path = projectFile({
    model: modelOf({
      days: 3,
      elements: [lake(), inflow(fromSeries('Q'))],
      parameters: [{ name: 'most', quantity: 'flow', value: 1, min: 0, max: 50 }],
      rules: [
        release('atMost', { kind: 'parameter', name: 'most' }),
        release('exactly', { kind: 'table', of: fromSeries('Q'), points }),
      ],
      scenarios: [{ name: 'Dam' }],
    }),
    series: [series('Q', [1, 2, 3], { synthetic: true })],
  });
  const warnings = ['These series are synthetic: Q.', expect.stringContaining('last row, 2 m³/s, on 2023-01-03')];
  const scored = await cliJson('simulate', path, '--policies', file('p.csv', 'name,most\nA,1\nB,9\n'));
  expect(scored.warnings).toEqual(warnings);
  expect(scored.warnings[1]).toContain('In 2 of 2 policies. Policy “A”');
  expect((await cliJson('explain', path, '--date', '2023-01-01')).warnings.map(({ message }: any) => message)).toEqual(
    warnings,
  );
  expect((await cliJson('compare', path)).scenarios).toMatchObject([
    { warnings, violations: [{ name: 'Rule 2', daysMissed: 3, daysOverruled: 3 }] },
  ]);
});

test('explain and compare give their JSON', async () => {
  const path = project();
  const { reservoirs } = await cliJson('explain', path, '--date', '2023-01-02', '--reservoir', 'lake');
  expect(reservoirs).toMatchObject([{ reservoir: 'Lake', release: 4, governedBy: 'Minimum' }]);
  const { scenarios } = await cliJson('compare', path);
  expect(scenarios.map(({ name, objectives }: any) => [name, objectives.peak])).toEqual([
    ['Dam', 4],
    ['No dam', 3],
  ]);
});

test.each([
  [() => ['simulate', project([1, NaN, 3])], /Inflow “River”, flow: The series “Q” has a gap on 2023-01-02/],
  [() => ['simulate', project(), '--period', 'wet'], /no period “wet”. Choose “run”/],
  [() => ['simulate', project(), '--policies', file('p.csv', 'name,most\nA,1\n')], /no column for “least”/],
  [
    () => ['simulate', project(), '--policies', file('p.csv', 'name,least\nA,1\nB,-1\n')],
    /“least”, -1 m³\/s must be at least 0/,
  ],
  [() => ['explain', project(), '--date', '2030-01-01'], /2030-01-01 is in no period: “run” runs from 2023-01-01/],
])('bad input %# exits with 1 and one message', async (args, message) => {
  const { code, stdout, stderr } = await runCli(...args());
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('simulate takes a step, and carries on from the state that it saved', async () => {
  const periods = [
    { name: 'first', start: '2023-01-01', end: '2023-01-02T06:00' },
    { name: 'second', start: '2023-01-02T06:00', end: '2023-01-03' },
  ];
  const objectives = [
    { id: 'end', kind: 'statistic', statistic: 'last', of: { kind: 'variable', variable: 'storage' } },
  ];
  const model = modelOf({ periods, objectives, elements: [lake(), inflow(fromSeries('Q'))] });
  const [path, state] = [projectFile({ model, series: [series('Q', [10, 20, 30])] }), file('state.json', '')];
  await cliJson('simulate', path, '--step', '6h', '--save-state', state);
  expect(JSON.parse(readFileSync(state, 'utf8')).time).toBe('2023-01-02T06:00');
  const { period, policies } = await cliJson('simulate', path, '--step', '6h', '--from-state', state);
  expect([period, policies[0].objectives.end]).toEqual(['second', expect.closeTo(50 + 60 * 0.0864, 9)]);
  const early = await runCli('simulate', path, '--period', 'first', '--from-state', state);
  expect([early.code, early.stderr]).toEqual([1, expect.stringContaining('The saved state is of 2023-01-02 06:00')]);
  expect((await runCli('simulate', path, '--step', '7h')).stderr).toContain('must divide the day');
  const why = await cliJson('explain', path, '--date', '2023-01-02T14:20', '--step', '1h');
  expect(why).toMatchObject({ period: 'second', date: '2023-01-02', time: '2023-01-02T14:00' });
});
