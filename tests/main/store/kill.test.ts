import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { watch } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { isoDate, toDay } from '../../../src/core/base/time/dates.ts';
import { below, seedRandom, uniform, type RandomState } from '../../../src/core/numerics/statistics/random.ts';
import { loadExample } from '../../../src/main/store/examples.ts';
import { createConnection, LOST_MESSAGE } from '../../../src/renderer/ui/api/connection.ts';
import { connectOverHttp } from '../../../src/renderer/ui/api/transport.ts';
import { projectFile, temporaryFolder } from '../../support/backend.ts';
import { cliJson, startCli } from '../../support/cli.ts';
import { loggedMorning } from '../../support/logged-morning.ts';
import { opened } from './samples.ts';

const ACTIVITIES = ['editing', 'importing', 'searching', 'logging'] as const;
const DATES = Array.from({ length: 3000 }, (_, day) => isoDate(toDay('2000-01-01') + day));

/** Every value of the nth import is n, so that a mixture of two would show. */
function recordNumber(count: number) {
  const text = `date,Gauge (m3/s)\n${DATES.map((date) => `${date},${count}`).join('\n')}`;
  return { name: 'gauge.csv', bytes: new TextEncoder().encode(text) };
}

/** SQLite's journal exists only while a transaction is being written. */
async function duringAWrite(path: string, random: RandomState) {
  const [skipped, delay] = [below(random, 3), uniform(random) * 1.5];
  let seen = 0;
  for await (const { eventType, filename } of watch(dirname(path))) {
    // It is renamed twice for each transaction: on appearing, and on going.
    if (eventType === 'rename' && filename?.endsWith('-journal') && seen++ === 2 * skipped) break;
  }
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
}

test('killed at 100 moments of editing, importing, searching and logging, a project keeps all that was acknowledged', async () => {
  const example = loadExample('nechi');
  const model = {
    ...example.model,
    description: '0',
    periods: [{ ...example.model.periods[0], end: '2003-12-31' }],
    scenarios: [],
  };
  const [path, home, random] = [projectFile({ ...example, model }), temporaryFolder(), seedRandom(10)];
  const acknowledged = { editing: 0, importing: 0, searching: 0, logging: 0 };
  let caughtInATransaction = 0;

  async function startApp() {
    const app = startCli(['--browser', '--json'], { HEADRACE_HOME: home });
    onTestFinished(() => void app.child.kill('SIGKILL'));
    const { address } = JSON.parse((await once(app.child.stdout, 'data'))[0]);
    return { ...app, ...createConnection((receiver) => connectOverHttp(address, receiver)) };
  }

  let next = startApp();
  for (let round = 0; round < 100; round++) {
    const { child, finished, call } = await next;
    if (round < 99) next = startApp();
    expect(await call('project.open', { path })).not.toHaveProperty('readOnly');
    const activity = ACTIVITIES[Math.floor(round / 2) % ACTIVITIES.length];
    const steps = {
      editing: (count: number) => call('model.set', { model: { ...model, description: `${count}` }, label: 'Edit' }),
      importing: (count: number) => call('data.import', { file: recordNumber(count) }),
      searching: (seed: number) => call('search.run', { settings: { evaluations: 12, seed }, workers: 1 }),
      logging: (release: number) => call('log.save', { morning: loggedMorning('2020-01-01', { release }) }),
    };
    const step = async (kind: keyof typeof steps) => {
      await steps[kind](acknowledged[kind] + 1);
      acknowledged[kind]++;
    };
    const repeat = async (kind: keyof typeof steps) => {
      for (;;) await step(kind);
    };
    // Half the kills come at any time, with edits going on beside the work. Half come as it writes to the file.
    const anyTime = round % 2 === 0;
    if (anyTime) await step(activity);
    const moment = anyTime ? setTimeout(uniform(random) * 80) : duringAWrite(path, random);
    const working = Promise.allSettled(
      [activity, ...(anyTime && activity !== 'editing' ? ['editing' as const] : [])].map(repeat),
    );
    await Promise.race([moment, working]);
    child.kill('SIGKILL');
    await finished;
    for (const outcome of await working) expect(outcome).toMatchObject({ reason: { message: LOST_MESSAGE } });
    if (existsSync(`${path}-journal`)) caughtInATransaction++;

    if (round % 20 === 1) expect((await cliJson('check', path)).problems).toEqual([]);
    const after = await opened(path, home);
    expect((await after.call('project.check', { path })).problems.filter(({ warning }) => !warning)).toEqual([]);
    const gauge = after.project.series.find(({ name }) => name === 'Gauge')?.members[0];
    if (gauge) expect([gauge.length, new Set(gauge).size]).toEqual([DATES.length, 1]);
    const searches = await after.call('search.list');
    const { entries } = await after.call('log.list', {});
    expect(entries.map(({ reservoirs }) => reservoirs[0].ordered)).toEqual(entries.map((_, index) => index + 1));
    const found = {
      logging: entries.length,
      editing: Number(after.project.model.description),
      importing: gauge?.[0] ?? 0,
      searching: new Set(searches.filter(({ finished }) => finished).map(({ settings }) => settings.seed)).size,
    };
    // The one that was on its way may have been saved too.
    for (const kind of ACTIVITIES)
      expect(found[kind] - acknowledged[kind], `${kind}, round ${round}`).toBeOneOf([0, 1]);
    Object.assign(acknowledged, found);
    await after.close();
  }
  expect(caughtInATransaction).toBeGreaterThan(0);
  expect(readdirSync(dirname(path))).toEqual(['Test.headrace']);
  console.log(`${caughtInATransaction} of 100 kills met a transaction. Acknowledged:`, acknowledged);
}, 600_000);
