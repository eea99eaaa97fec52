import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';

const SI_UNIT = /m³|hm³|km²|m²|°C|\bmm\b|\(m\)|\d m\b/;
const US_UNIT = /\b(cfs|TAF|ft)\b/;
/** Folsom is in US units. */
const folsom = loadExample('folsom');
const DISPATCH = ['dispatch', '--date', '2010-03-01', '--members', '2', '--horizon', '2', '--end-value', 'flat'];

async function printed(path: string, [command, ...options]: string[]): Promise<string> {
  const { code, stdout, stderr } = await runCli(command, path, ...options);
  expect(code, stderr).toBe(0);
  return stdout + stderr;
}

describe('a project in US units', () => {
  test.each([
    'series',
    'correct Inflow --set 2000-01-01=10',
    'simulate',
    'explain --date 2000-01-05',
    'compare',
    'alternatives',
    'stress --years 14',
    'synthetic',
    'forecast --target Inflow --no-drivers --models persistence --folds 2 --days 2',
    'verify-ensemble --from 2015-01-01 --to 2015-03-01 --days 3',
    'test-bed --from 2010-03-01 --to 2010-03-03 --members 2 --horizon 2 --end-value flat --workers 1 --methods unique-decision',
    DISPATCH.join(' '),
  ])('prints no SI unit: %s', async (command) => {
    const text = await printed(projectFile(folsom), command.split(' '));
    expect(text).toMatch(US_UNIT);
    expect(text).not.toMatch(SI_UNIT);
  });

  test('prints none in sizing a dam, but for the formulas whose constants are in SI', async () => {
    const text = await printed(projectFile(folsom), ['size', '--inflow', 'Inflow', '--power', '20', '--curve']);
    expect(text).toContain('Yield (cfs)');
    expect(
      text
        .split('\n')
        .filter((line) => !line.includes('9.81'))
        .join('\n'),
    ).not.toMatch(SI_UNIT);
  });
});

describe('--units', () => {
  test('overrides the project’s in tables and in sentences, and leaves JSON as it is', async () => {
    const path = projectFile(folsom);
    const explain = ['explain', '--date', '2000-01-05'];
    for (const command of [['simulate'], explain]) {
      const text = await printed(path, [...command, '--units', 'si']);
      expect(text).toMatch(SI_UNIT);
      expect(text).not.toMatch(US_UNIT);
    }
    const [own, other] = [[], ['--units', 'si']].map((flag) => cliJson('explain', path, ...explain.slice(1), ...flag));
    expect(await other).toEqual(await own);
  });

  test('is not saved by a command that edits the project', async () => {
    const path = projectFile(folsom);
    expect(await printed(path, ['optimize', '--evaluations', '20', '--units', 'si'])).not.toMatch(US_UNIT);
    expect(await printed(path, ['adopt', '--units', 'si'])).not.toMatch(US_UNIT);
    expect(await printed(path, ['adopt'])).toMatch(US_UNIT);
  });

  test('does not change how a level with no unit is read', async () => {
    const levels = join(temporaryFolder(), 'levels.csv');
    writeFileSync(levels, 'Date,Folsom level\n2010-03-01,400\n');
    const text = await printed(projectFile(folsom), [...DISPATCH, '--levels', levels, '--units', 'si']);
    expect(text).toMatch(/^Folsom +121\.92 /m);
  });

  test('sets the units of a file, which are otherwise SI', async () => {
    const [path, out] = [projectFile(folsom), join(temporaryFolder(), 'steps.csv')];
    async function firstFlow(...flag: string[]) {
      await printed(path, ['simulate', '--out', out, ...flag]);
      const [headings, row] = readFileSync(out, 'utf8')
        .split('\r\n', 2)
        .map((line) => line.split(','));
      const column = headings.findIndex((heading) => /m³\/s|cfs/.test(heading));
      return [headings[column], Number(row[column])] as const;
    }
    const [heading, flow] = await firstFlow();
    expect(flow).toBeGreaterThan(0);
    expect(await firstFlow('--units', 'us')).toEqual([
      heading.replace('m³/s', 'cfs'),
      expect.closeTo(flow / 0.3048 ** 3, 8),
    ]);
  });
});
