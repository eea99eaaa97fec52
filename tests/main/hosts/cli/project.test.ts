import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readContents, writeContents } from '../../../../src/core/exchange/project/text.ts';
import { COMMAND_SCRIPT } from '../../../../src/main/locations.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, temporaryFolder, testBackend } from '../../../support/backend.ts';
import { cliJson, runCli, startCli } from '../../../support/cli.ts';
import { flow, opened, sampleFile } from '../../store/samples.ts';

const nechi = loadExample('nechi');
const bytesOf = (text: string) => new TextEncoder().encode(text);

test('export and new --from give back the same text, and neither overwrites a project', async () => {
  const first = projectFile(nechi);
  const [text, second] = ['model.json', 'Second.headrace'].map((name) => join(dirname(first), name));
  await cliJson('export', first, text);
  await cliJson('new', second, '--from', text);
  expect(writeContents((await opened(second)).project)).toBe(readFileSync(text, 'utf8'));
  const before = readFileSync(first);
  const [created, exported] = await Promise.all([runCli('new', first), runCli('export', second, first)]);
  expect(created).toEqual({ code: 1, stdout: '', stderr: `${first} already exists. Choose another name.\n` });
  expect(exported).toMatchObject({ code: 1, stderr: expect.stringContaining('never overwritten') });
  expect(readFileSync(first).equals(before)).toBe(true);
});

test('the text keeps every digit, gap, mark and forecast', () => {
  const series = {
    ...flow('A "quoted"\nname', [0.1 + 0.2, NaN, 1e-300]),
    memberNames: ['only'],
    filled: [{ first: 18262, last: 18263, method: 'interpolation' }],
    forecasts: [{ issued: 18261, start: 18262, members: [Float64Array.of(1, NaN)] }],
  };
  const contents = { model: nechi.model, series: [series] };
  expect(readContents(bytesOf(`\ufeff${writeContents(contents)}`), 'a.json')).toEqual(contents);
});

test.each<[string, (text: any) => unknown, RegExp]>([
  ['an invalid field', ({ model }) => (model.elements[0].table[1][0] = 'high'), /“Miraflores” › table › item 2/],
  ['a cycle', ({ model }) => (model.elements[4].to = 'Miraflores'), /circle: Miraflores → .*Porce III.* → Miraflores/],
  [
    'a short series',
    ({ series }) => series[0].members[0].splice(400),
    new RegExp(`${nechi.series[0].name}.*\\d{4}-\\d\\d-\\d\\d`),
  ],
  [
    'a gap',
    ({ series }) => (series[0].members[0][1000] = null),
    new RegExp(`${nechi.series[0].name}.*\\d{4}-\\d\\d-\\d\\d`),
  ],
  ['a word among values', ({ series }) => (series[0].members[0][2] = 'Ice'), /› members › item 1 › item 3/],
  ['a bad date', ({ series }) => (series[0].start = '2001-02-29'), /› start: Expected a date/],
  ['a newer format', (text) => (text.headrace = 2), /newer version/],
])('new --from refuses %s, and leaves no file', async (_, spoil, message) => {
  const [text, folder] = [JSON.parse(writeContents(nechi)), temporaryFolder()];
  spoil(text);
  const from = { name: 'model.json', bytes: bytesOf(JSON.stringify(text)) };
  await expect(testBackend().call('project.create', { path: join(folder, 'A.headrace'), from })).rejects.toThrow(
    message,
  );
  expect(readdirSync(folder)).toEqual([]);
});

test('check exits 0 on a sound project, and 1 with the problems of one that cannot run', async () => {
  const [sound, unfinished] = await Promise.all([
    cliJson('check', projectFile(nechi)),
    runCli('check', sampleFile(), '--json'),
  ]);
  expect(sound.problems).toEqual([]);
  expect(unfinished.code).toBe(1);
  expect(JSON.parse(unfinished.stdout).problems).toContainEqual({ where: 'Network', message: expect.any(String) });
});

test('wrong usage exits 2, and a project that is open elsewhere is not written', async () => {
  const { path } = await opened();
  const [misspelt, incomplete, busy] = await Promise.all([
    runCli('simulat'),
    runCli('export', path),
    runCli('versions', 'save', path, 'A'),
  ]);
  expect([misspelt.code, incomplete.code, busy.code]).toEqual([2, 2, 1]);
  expect(busy.stderr).toContain('is open in another Headrace window or command');
});

test('a damaged project points to its backup, which recover copies', async () => {
  const [path, home] = [projectFile(nechi), temporaryFolder()];
  await (await opened(path, home)).close();
  truncateSync(path, 20_000);
  const run = (...args: string[]) => startCli(args, { HEADRACE_HOME: home }).finished;
  const [checked, recovered] = await Promise.all([run('check', path), run('recover', path, '--json')]);
  expect(checked).toMatchObject({ code: 1, stderr: expect.stringMatching(/is damaged.*"headrace recover"/) });
  expect((await opened(JSON.parse(recovered.stdout).path)).project.model).toEqual(nechi.model);
});

test('take and versions say what changed', async () => {
  const [path, other] = [sampleFile(), projectFile(nechi)];
  await cliJson('versions', 'save', path, 'Before');
  const taken = await runCli('take', path, other, '--series', 'ONI');
  expect(taken.stdout).toMatch(/^Series “ONI”: added \(daily, .*\)\n$/);
  expect(await runCli('versions', 'compare', path, 'Before')).toEqual(taken);
});

test.skipIf(process.platform === 'win32')(
  'a write that the system cuts short gives a message and leaves nothing',
  () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'model.json'), 'earlier');
    const command = [process.execPath, COMMAND_SCRIPT, 'export', projectFile(nechi), join(folder, 'model.json')];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 64; exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^There is no room on the disk[^\n]*\n$/)]);
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['earlier']);
  },
);
