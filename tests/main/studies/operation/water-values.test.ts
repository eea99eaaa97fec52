import { DatabaseSync } from 'node:sqlite';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { projectFile } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { flatLake, idealPlant, river, seriesOf, smallModel, UNIT, UNIT_ENERGY } from '../../../support/dispatch.ts';

/** The river never runs the plant for longer than the four dear months, so its water is worth their price. */
function project() {
  const price = { kind: 'monthly', values: range(12).map((month) => (month >= 8 ? 50 : 10)) };
  const rules = [{ kind: 'release', id: 'steady', name: 'Steady', reservoir: 'Lake', limit: 'exactly', flow: 10 }];
  const elements = [river('Lake'), flatLake('Lake', 6000, 0), idealPlant('Plant', 100, { reservoir: 'Lake' })];
  const more = {
    rules,
    price,
    step: { unit: 'month' },
    periods: [{ name: 'All', start: '2019-01-01', end: '2019-12-31' }],
    objectives: [{ kind: 'revenue', id: 'income', name: 'Income' }],
  };
  const series = [seriesOf('River', 'flow', [range(1095).map(() => 10)], '2017-01-01')];
  return projectFile({ model: smallModel(elements, { horizon: 3 }, more), series });
}

describe('headrace water-values', { timeout: 120_000 }, () => {
  it('gives the values in money for each hm³, the same on any number of workers, and rules that hold water back for the dear months', async () => {
    const file = project();
    const income = async () => (await cliJson('simulate', file)).policies[0].objectives.income;
    const before = await income();
    const result = await cliJson('water-values', file, '--date', '2019-08-01', '--workers', '1', '--add-rules');
    const [{ name, values }] = result.reservoirs;
    expect(name).toBe('Lake');
    expect([values[0].storage, values.at(-1).storage]).toEqual([0, expect.closeTo(6000 * UNIT, 6)]);
    expect((values[5].value * UNIT) / UNIT_ENERGY).toBeCloseTo(50, 2);
    expect(result.warnings).toContain('Switched off in favour of the water values: “Steady”.');
    expect(await income()).toBeGreaterThan(1.8 * before);
    expect((await cliJson('water-values', project(), '--date', '2019-08-01', '--workers', '2')).reservoirs).toEqual(
      result.reservoirs,
    );
  });

  it('keeps a year’s values through that year’s readings, and not through a correction of the year before', async () => {
    const file = project();
    const countSaved = async () => {
      await cliJson('water-values', file, '--date', '2019-08-01', '--workers', '1');
      using database = new DatabaseSync(file, { readOnly: true });
      return database.prepare(`SELECT count(*) AS count FROM results WHERE kind = 'dispatch.value-cuts'`).get()!.count;
    };
    const correct = (date: string) =>
      cliJson('readings', file, '--date', date, '--flow', 'River=12', '--record', 'replace', '--confirm');
    expect(await countSaved()).toBe(1);
    await correct('2019-07-01');
    expect(await countSaved()).toBe(1);
    await correct('2018-07-01');
    expect(await countSaved()).toBe(2);
  });

  it('refuses a date with no whole year before it', async () => {
    const { code, stderr } = await runCli('water-values', project(), '--date', '2017-08-01', '--workers', '1');
    expect([code, stderr]).toEqual([1, expect.stringContaining('a whole calendar year of flows before 2017')]);
  });
});
