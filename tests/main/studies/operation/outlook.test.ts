import { describe, expect, it } from 'vitest';
import { todaySettings } from '../../../../src/core/studies/operation/study.ts';
import { listExamples, loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, testProject } from '../../../support/backend.ts';
import { cliJson, runCli } from '../../../support/cli.ts';

describe('the inflow outlook', { timeout: 120_000 }, () => {
  it.each(listExamples().map(({ id }) => id))('is ready on the morning that %s opens on', async (example) => {
    const { call } = await testProject({ example });
    const { date, starts } = todaySettings.schema.parse(await call('study.settings', { kind: todaySettings.kind }));
    const levels = await call('dispatch.starts', { date: date!, starts });
    expect(new Set(levels.map(({ origin }) => origin))).toEqual(new Set(['entered']));
    const outlook = await call('dispatch.forecast', { date: date! });
    expect(outlook.members).toBeGreaterThan(10);
    expect(outlook.flows[0].fan.p95[0]).toBeGreaterThan(outlook.flows[0].fan.p5[0]);
    expect(JSON.stringify(outlook).length / outlook.flows.length).toBeLessThan(2500);
  });

  it('is printed alone, and takes the operator’s changes', async () => {
    const morning = ['outlook', projectFile(loadExample('folsom')), '--date', '2011-12-26'];
    const changed = await cliJson(...morning, '--scale', 'Inflow=1.5', '--bias', '2', '--forecast-note', 'By phone');
    const [{ fan, unadjusted, parts }] = changed.inflows;
    expect(fan.p50[2] / unadjusted[2]).toBeCloseTo(3, 2);
    expect(parts.map(({ from }: { from: string }) => from)).toEqual(['2011-12-26', '2012-01-02']);
    expect(changed.adjustments).toEqual([
      'The forecast of every inflow is raised by 100 %: “By phone”',
      'The forecast of “Inflow” is raised by 50 %: “By phone”',
    ]);
    expect(await runCli(...morning, '--delay', '-3')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('A delay cannot be negative'),
    });
  });
});
