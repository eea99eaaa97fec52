import { tableText } from '../../../../src/core/base/tables/text.ts';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SHORT_MONTH_NAMES } from '../../../../src/core/base/time/dates.ts';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { formatNumber } from '../../../../src/core/base/units/format.ts';
import { studyDocument } from '../../../../src/core/studies/forecast-value/document.ts';
import { archiveOf, lake, realGerd, seasonalFlows } from '../../../core/studies/forecast-value/cases.ts';
import { projectFile, temporaryFolder, testBackend, testProject } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';

const QUICK = { evaluations: 400, seeds: 2, selectionRuns: 2, horizon: 2, skills: [0, 1] };
const withClimate = () =>
  lake(seasonalFlows(12), (input) => (input.inflowSets = [{ name: 'Wetter', factors: new Array(12).fill(1.3) }]));

describe('a study', { timeout: 120_000 }, () => {
  test('keeps its finished steps when cancelled, and ends the same on any number of workers', async () => {
    const backend = await testProject(withClimate());
    const controller = new AbortController();
    const onProgress = ({ message }) => message?.includes('with forecasts') && controller.abort();
    const stopped = await backend.call(
      'value.run',
      { settings: QUICK, workers: 2 },
      { signal: controller.signal, onProgress },
    );
    expect([stopped.selection?.runs.length, stopped.assessment]).toEqual([2, undefined]);

    const messages = new Set();
    const resumed = await backend.call(
      'value.run',
      { settings: QUICK, workers: 2 },
      { onProgress: ({ message }) => messages.add(message!.split(' (')[0]) },
    );
    expect([...messages]).toEqual(['Searching with forecasts', 'Searching at each skill', 'Repeating under “Wetter”']);
    const fresh = await testProject(withClimate());
    expect(await fresh.call('value.run', { settings: QUICK, workers: 1 })).toEqual(resumed);

    const { perfect, baseline, informed, climates, curve } = studyDocument(resumed) as any;
    for (const window of [(policy) => policy, (policy) => policy.training, (policy) => policy.heldOut])
      for (const energy of [baseline, informed].flatMap((policy) => window(policy).energyPerYearBySeed))
        expect(energy).toBeLessThan(window(perfect).energyPerYear);
    expect(climates[0].perfect.energyPerYear).toBeGreaterThan(1.1 * perfect.energyPerYear);
    expect(curve[1].gainPerYear).toBe(informed.gainPerYear);
    expect(studyDocument(resumed)).toMatchObject({
      answer: [
        expect.stringContaining(`${formatNumber(informed.gainPerYear, 3)} GWh`),
        expect.stringContaining(`${formatNumber(Math.abs(informed.energyPerYear - resumed.ceiling.today), 3)} GWh`),
        expect.stringContaining('No real forecast'),
      ],
    });
    const [section] = await backend.call('study.sections', {});
    expect(section.tables!.map(({ name }) => name)).toContain('Energy by climate and policy');
    expect(JSON.stringify([section.tables!.map((table) => tableText(table, 'si')), section.paragraphs])).not.toMatch(
      /undefined|NaN/,
    );
  });

  test('knows which steps a change has put out of date', async () => {
    const { model, series } = withClimate();
    const backend = await testProject({ model, series });
    await backend.call('value.run', { settings: QUICK, steps: ['assessment'], workers: 1 });
    const stale = async (settings = {}) =>
      (await backend.call('value.get', { settings: { ...QUICK, ...settings } }))!.outOfDate;
    await backend.call('model.set', { label: 'More inflows', model: { ...model, inflowSets: [] } });
    expect(await stale({ price: 10, season: { from: 1, to: 3 } })).toEqual([]);
    expect(await stale({ forecast: { source: 'skill' } })).toEqual(['assessment']);
    const larger = model.elements.map((element) => (element.kind === 'plant' ? { ...element, fullFlow: 50 } : element));
    await backend.call('model.set', { label: 'Larger turbines', model: { ...model, elements: larger } });
    expect(await stale()).toEqual(['ceiling', 'selection', 'assessment']);
    await expect(backend.call('value.explain', { date: model.periods[0].start })).rejects.toThrow(
      'Run the study again',
    );
  });

  test('leaves the study of a removed reservoir out of the report', async () => {
    const { model, series } = withClimate();
    const backend = await testProject({ model, series });
    await backend.call('value.run', { settings: QUICK, steps: ['ceiling'], workers: 1 });
    expect(await backend.call('study.sections', {})).toHaveLength(1);
    await backend.call('model.set', { model: { ...model, elements: [] }, label: 'Remove' });
    expect(await backend.call('study.sections', {})).toHaveLength(0);
  });

  test.each(['radial-basis', 'rules'] as const)('explains the very releases of a %s baseline', async (baseline) => {
    const backend = await testProject({ example: 'gerd' });
    const settings = { ...QUICK, seeds: 3, baseline };
    const { ceiling } = await backend.call('value.run', { settings, steps: ['ceiling'], workers: 1 });
    const { reservoirs } = await backend.call('value.explain', { date: '1961-07-15' });
    expect(reservoirs[0].release).toBeCloseTo(ceiling.baseline.trajectory.release[18], 6);
    expect(reservoirs[0].headline).toMatch(baseline === 'rules' ? /Make room for the flood/ : /Radial-basis policy/);
  });

  test('uses an archive as it is today, and its errors in another climate', async () => {
    const { model, series } = withClimate();
    const backend = await testProject({ model, series: [...series, archiveOf(series[0], 1, 143)] });
    const settings = { ...QUICK, inputs: [{ kind: 'sum', steps: 2 }], forecast: { source: 'archive' } } as const;
    const { assessment, climates, selection } = await backend.call('value.run', {
      settings: structuredClone(settings) as any,
      steps: ['climates'],
      workers: 1,
    });
    expect(selection).toBeUndefined();
    expect(assessment!.notes).toEqual([expect.stringContaining('no forecast for 1 step')]);
    const [future] = climates[0].assessment.diagnostics;
    expect(future.archive!.bias).toBe(assessment!.diagnostics[0].used.bias);
    expect(Math.abs(future.used.bias - future.archive!.bias)).toBeLessThan(0.05);
  });

  test('refuses a missing archive, and a period too short to learn the seasons from', async () => {
    const backend = await testProject(lake(seasonalFlows(2)));
    await expect(backend.call('value.run', { settings: { forecast: { source: 'archive' } } })).rejects.toThrow(
      'no forecast archive',
    );
    await expect(backend.call('value.run', { settings: QUICK, workers: 1 })).rejects.toThrow('at least 3 years');
  });
});

describe('the command line', { timeout: 240_000 }, () => {
  test('turns climate models into inflows that a scenario can use', async () => {
    const { model, series } = lake(seasonalFlows(6));
    const [path, file] = [projectFile({ model, series }), join(temporaryFolder(), 'models.csv')];
    const row = (name, future, value) => [name, future, ...new Array(12).fill(value)].join(';');
    const rows = [row('A', 'RCP 4.5', '-12,5'), row('B', 'RCP 4.5', '80,5'), row('B', 'historical', '900,5')];
    writeFileSync(file, [['Model', 'Future', ...SHORT_MONTH_NAMES].join(';'), ...rows].join('\n'));
    expect(await cliJson('climate', path, file)).toMatchObject({
      leftOut: ['B'],
      inflowSets: [{ name: 'RCP 4.5', models: 1 }],
    });
    const backend = testBackend();
    await backend.call('project.open', { path });
    const { model: saved } = await backend.call('model.get');
    expect(resolveScenario(saved, series, { inflows: 'RCP 4.5' }).series[0].members[0][5]).toBeCloseTo(
      0.875 * series[0].members[0][5],
      10,
    );
  });

  test.skipIf(withoutReferenceData())('finds the value of perfect forecasts of the Blue Nile', async () => {
    const options = ['--seeds', '2', '--selection-runs', '3', '--no-curve', '--no-climate'];
    const { perfect, baseline, informed, price } = await cliJson('value', projectFile(realGerd()), ...options);
    expect(Math.abs(perfect.energyPerYear / 16_648 - 1)).toBeLessThan(0.002);
    expect(baseline.energyPerYear).toBeGreaterThanOrEqual(16_400);
    expect(informed.energyPerYear - baseline.energyPerYear).toBeGreaterThanOrEqual(
      (perfect.energyPerYear - baseline.energyPerYear) / 3,
    );
    expect(Math.max(...informed.energyPerYearBySeed)).toBeLessThan(perfect.energyPerYear);
    expect([price, informed.millionsPerYear]).toEqual([80, (80 * informed.gainPerYear) / 1000]);
  });
});
