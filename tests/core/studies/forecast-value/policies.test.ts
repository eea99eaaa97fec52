import { describe, expect, test } from 'vitest';
import { sum } from '../../../../src/core/base/arrays.ts';
import {
  gainOverBaseline,
  monthsBetween,
  studentT,
  wetSeason,
} from '../../../../src/core/studies/forecast-value/gains.ts';
import { standardisedInputs } from '../../../../src/core/studies/forecast-value/information.ts';
import { isolate } from '../../../../src/core/studies/forecast-value/isolate.ts';
import { compilePolicy, firstGenes, informedGenes } from '../../../../src/core/studies/forecast-value/policies.ts';
import { tunePolicy } from '../../../../src/core/studies/forecast-value/tuning.ts';
import { smallDam } from '../../../support/small-dam.ts';
import { lake, seasonalFlows } from './cases.ts';

const designOf = (kind, information = []) => ({ kind, lowestFilling: 0.3, information });
const NEXT = [
  { kind: 'sum', steps: 1 },
  { kind: 'max', steps: 3 },
] as const;

describe('policies', () => {
  const { model, series } = smallDam();
  const { site, today } = isolate(model, series, {});
  const information = standardisedInputs(site, NEXT, { kind: 'skill', skill: 1 }, 1);

  test('have the paper’s 29 and 67 parameters', () => {
    const genes = firstGenes(site, { kind: 'radial-basis' });
    expect([genes.length, informedGenes(genes, designOf('radial-basis', information)).length]).toEqual([29, 67]);
  });

  test.each(['radial-basis', 'rules'])('begin informed exactly where their baseline ended: %s', (kind) => {
    const { genes, performance } = tunePolicy(site, { design: designOf(kind), evaluations: 300, seed: 1 });
    const informed = designOf(kind, information);
    const [energy] = compilePolicy(site, informed, 'training').energies([informedGenes(genes, informed)]);
    expect(energy).toBeCloseTo(performance.training.energyPerYear, 7);
    const { years, generated, stored, energyPerYear } = performance.all;
    expect(sum(years) / 4).toBeCloseTo(energyPerYear, 8);
    expect(sum(generated) + sum(stored)).toBeCloseTo(energyPerYear, 8);
  });

  test('of the project’s own rules start from today’s, and turbine what those spill', () => {
    const [energy] = compilePolicy(site, designOf('rules'), 'all').energies([firstGenes(site, { kind: 'rules' })]);
    expect(energy).toBeGreaterThan(1.5 * today);
    const fixed = lake(seasonalFlows(4));
    expect(() => firstGenes(isolate(fixed.model, fixed.series, {}).site, { kind: 'rules' })).toThrow(
      'no tunable number',
    );
  });

  test('learn nothing from the held-out years', () => {
    const genesOn = (flows) => {
      const project = lake(flows);
      return tunePolicy(isolate(project.model, project.series, { heldOutYears: 2 }).site, {
        design: designOf('radial-basis'),
        evaluations: 300,
        seed: 1,
      }).genes;
    };
    const flows = seasonalFlows(8);
    expect(genesOn(flows.map((flow, month) => (month >= 72 ? 3 * flow : flow)))).toEqual(genesOn(flows));
  });
});

describe('a gain', () => {
  const seed = (years) => {
    const all = { energyPerYear: sum(years) / years.length, years, generated: [], stored: [] };
    return { all, training: all };
  };
  const baseline = [seed([100, 200, 150, 120]), seed([100, 200, 150, 120])];
  const steady = [seed([110, 211, 159, 130]), seed([110, 211, 159, 130])];

  test('is clear when every year and seed agree', () => {
    const { gain, margin, withinNoise } = gainOverBaseline(steady, baseline, 'all');
    expect([gain, withinNoise]).toEqual([10, false]);
    expect(margin).toBeCloseTo((3.182 * Math.sqrt(2 / 3)) / 2, 6);
  });

  test('is noise when one year, one seed or the search alone accounts for it', () => {
    expect(
      gainOverBaseline([seed([140, 200, 150, 120]), seed([140, 200, 150, 120])], baseline, 'all').withinNoise,
    ).toBe(true);
    expect(gainOverBaseline([seed([120, 220, 170, 140]), baseline[0]], baseline, 'all').withinNoise).toBe(true);
    expect(gainOverBaseline(steady, baseline, 'all', steady).withinNoise).toBe(true);
    expect(gainOverBaseline(baseline, baseline, 'all').withinNoise).toBe(true);
  });

  test('uses Student’s t, and seasons across New Year', () => {
    expect([5, 9, 30].map((freedom) => studentT(freedom).toFixed(2))).toEqual(['2.57', '2.26', '2.04']);
    expect(monthsBetween(wetSeason([9, 8, 1, 1, 1, 1, 1, 1, 1, 1, 7, 9]))).toEqual([10, 11, 0, 1]);
  });
});
