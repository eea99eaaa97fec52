import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { catchmentSchema } from '../../../../src/core/engine/schema/catchments.ts';
import { simulateFlow } from '../../../../src/core/inflows/catchments/catchment.ts';
import { seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { projectFile, temporaryFolder, testProject } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';
import { idealPlant, river, seriesOf, smallModel } from '../../../support/dispatch.ts';

function smallProject() {
  const random = seedRandom(1);
  const weather = [
    seriesOf(
      'Rain',
      'depthRate',
      [range(5200).map(() => (uniform(random) < 0.3 ? 20 * uniform(random) : 0))],
      '2006-01-01',
    ),
    seriesOf('Evaporation', 'depthRate', [range(5200).fill(1)], '2006-01-01'),
  ];
  const catchment = catchmentSchema.parse({
    flow: 'River',
    area: 900,
    precipitation: 'Rain',
    evaporation: 'Evaporation',
  });
  const lake = {
    kind: 'reservoir',
    name: 'Lake',
    table: [
      [90, 0],
      [100, 50],
    ],
    initialStorage: 25,
  };
  const rules = [{ kind: 'release', id: 'steady', name: 'Steady', reservoir: 'Lake', limit: 'exactly', flow: 12 }];
  const dispatch = { horizon: 15, load: 20, minimumGeneration: 10, catchments: [catchment] };
  const model = smallModel([river('Lake'), lake, idealPlant('Plant', 40, { reservoir: 'Lake' })], dispatch, { rules });
  return { model, series: [...weather, simulateFlow({ ...catchment, soilCapacity: 120, timeBase: 3 }, weather)] };
}

/** The value of stored water has tests of its own, and each worker loads the solver anew. */
const QUICKLY = ['--end-value', 'flat', '--workers', '1'];

describe('headrace dispatch', { timeout: 120_000 }, () => {
  it('gives the releases beside those of the rules, and the outlook for one’s own', async () => {
    const levels = join(temporaryFolder(), 'levels.csv');
    writeFileSync(levels, 'Reservoir,Level (m)\nlake,98\n');
    const result = await cliJson(
      'dispatch',
      projectFile(smallProject()),
      '--date',
      '2019-06-01',
      '--levels',
      levels,
      '--try',
      'lake=0',
      ...QUICKLY,
    );
    expect(result.starts).toMatchObject([{ storage: 40, origin: 'entered' }]);
    expect(result.releases.Lake).toBeGreaterThan(10);
    expect(result.members).toHaveLength(13);
    expect(result.rules).toMatchObject({ releases: { Lake: 12 }, why: { Lake: expect.stringContaining('Steady') } });
    expect(result.tried).toMatchObject({
      releases: { Lake: 0 },
      violations: [{ name: 'Minimum generation', from: '2019-06-01' }],
    });
    expect(result.tried.expectedCost).toBeGreaterThan(result.expectedCost);
  });

  it('reads a price beyond the morning only when told that it is known ahead', async () => {
    const { model, series } = smallProject();
    const price = seriesOf('Price', 'price', [range(5200).map((day) => (day < 4899 ? 30 : 55))], '2006-01-01');
    const dispatch = { ...model.dispatch!, load: 0, exportPrice: { kind: 'series' as const, name: 'Price' } };
    const path = projectFile({ model: { ...model, dispatch }, series: [...series, price] });
    const decide = (...more: string[]) => cliJson('dispatch', path, '--date', '2019-06-01', ...QUICKLY, ...more);
    const [blind, told] = [await decide(), await decide('--known-ahead', 'price')];
    expect([blind.knownAhead, told.knownAhead]).toEqual([[], ['Price']]);
    expect(told.expectedCost / blind.expectedCost).toBeCloseTo(55 / 30, 1);
  });

  it('refuses bad input by its cause, and leaves the project as it was', async () => {
    const path = projectFile(smallProject());
    const before = readFileSync(path);
    expect(await runCli('dispatch', path, '--date', '2006-03-01', '--source', 'best', ...QUICKLY)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('No year before 2006-03-01'),
    });
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('runs the test bed, calibrates and verifies', async () => {
    const path = projectFile(smallProject());
    const bed = await cliJson(
      'test-bed',
      path,
      '--from',
      '2008-06-01',
      '--to',
      // The whole horizon: scored sooner, foresight gets nothing for water that it keeps for a dry spell.
      '2008-06-15',
      '--methods',
      'median-decision',
      '--members',
      '3',
      '--workers',
      '1',
    );
    expect(bed.cases.map(({ method }: { method: string }) => method)).toEqual(['rules', 'perfect', 'median-decision']);
    expect(bed.cases[1].cost).toBeLessThan(bed.cases[0].cost);
    const { validation } = await cliJson('calibrate', path, '--evaluations', '200', '--save');
    expect(validation.kge).toBeGreaterThan(0.9);
    const { stdout } = await runCli('calibrate', path, '--evaluations', '10', '--units', 'us');
    expect(stdout).toMatch(/X1 \(in\) +X2 \(in\/day\)/);
    const { skill, bias } = await cliJson('verify-ensemble', path, '--days', '5', '--bias', '1.1');
    expect([skill > 0.3, bias > 0.05]).toEqual([true, true]);
  });
});

describe('through the API', { timeout: 120_000 }, () => {
  it('decides the same on one worker and on two, and finds a wetter forecast cheaper', async () => {
    const backend = await testProject(smallProject());
    const decide = (more: object) => backend.call('dispatch.today', { date: '2019-06-01', endValue: 'flat', ...more });
    const alone = await decide({ workers: 1 });
    expect(await decide({ workers: 2 })).toEqual(alone);
    expect((await decide({ bias: 1.07 })).outlook.expectedCost).toBeLessThan(alone.outlook.expectedCost);
  });

  it('resumes a test bed to the result of an unbroken one', async () => {
    const plan = {
      from: '2008-06-01',
      to: '2008-06-08',
      members: 3,
      methods: ['median-scenario' as const],
      workers: 1,
    };
    const [backend, controller] = [await testProject(smallProject()), new AbortController()];
    const stopped = await backend.call('dispatch.testBed', plan, {
      signal: controller.signal,
      onProgress: ({ partial }) => void (partial?.cases[0].summary && controller.abort()),
    });
    expect(stopped.cases.map(({ summary }) => summary !== undefined)).toEqual([true, expect.anything(), false]);
    expect(await backend.call('dispatch.latestTestBed')).toEqual(stopped);
    const unbroken = await (await testProject(smallProject())).call('dispatch.testBed', plan);
    expect(await backend.call('dispatch.testBed', plan)).toEqual(unbroken);
    await expect(backend.call('dispatch.testBed', { ...plan, to: '2021-01-01' })).rejects.toThrow(
      /“River” has none on 2020-03-28/,
    );
  });

  it('dispatches an example that has no settings for it, on the morning after its record', async () => {
    const backend = await testProject({ example: 'nechi' });
    const { outlook, plannedPower, rules, warnings } = await backend.call('dispatch.today', {
      date: '2016-01-01',
      members: 2,
      horizon: 10,
      workers: 1,
      endValue: 'flat',
    });
    expect(outlook.firstPower / plannedPower).toBeCloseTo(1, 1);
    expect(rules?.accounts).toHaveLength(5);
    expect(warnings).toEqual([
      expect.stringContaining('No level is given or recorded'),
      expect.stringContaining('“ONI” has no value on 2016-01-01'),
      expect.stringContaining('synthetic'),
      expect.stringContaining('The project has no price of energy, so power is sold at an assumed 30 a MWh'),
    ]);
  });
});
