import { describe, expect, it } from 'vitest';
import { lowestPlane } from '../../../src/core/dispatch/envelope.ts';
import { curveOf, fitPlant, reportFit } from '../../../src/core/dispatch/plant-fit.ts';
import { loadSolver } from '../../../src/core/dispatch/solver.ts';
import { plantKind } from '../../../src/core/model/elements/plant.ts';
import { idealPlant } from '../../support/dispatch.ts';

const solver = await loadSolver();
const siteOf = (more: object, storages: [number, number]) => ({
  plant: plantKind.schema.parse(idealPlant('Plant', 100, { capacity: 200, ...more })),
  days: [0, 0] as const,
  storages,
  levelAt: (storage: number) => 100 + storage,
});

describe('the planes of a plant', () => {
  it('reads the simulator’s own curve', () => {
    const { plant } = siteOf(
      {
        efficiency: [[1, 0.9]],
        tailwater: [
          [100, 100],
          [500, 105],
        ],
      },
      [0, 0],
    );
    expect(curveOf(plant).powerAt(100, 150, 0)).toBeCloseTo(44.145, 6);
    expect(curveOf(plant).powerAt(100, 150, 400)).toBeCloseTo(39.73, 2);
  });

  it('are the two of McCormick for flow times head, whose worst error is a quarter of the corner', () => {
    const site = siteOf({}, [0, 20]);
    const fit = fitPlant(solver, site);
    expect(fit.planes).toHaveLength(2);
    expect(fit.overestimate).toBeCloseTo((0.00981 * 100 * 20) / 4, 6);
    expect(reportFit(site, fit).worstError).toBeCloseTo(fit.overestimate / 200, 6);
  });

  it('follow a humped efficiency, a head loss and a rising tailwater', () => {
    const curve = {
      efficiency: [
        [0.2, 0.7],
        [0.8, 0.92],
        [1, 0.85],
      ],
      units: 3,
      headLoss: 4,
      tailwater: [
        [0, 0],
        [400, 8],
      ],
    };
    const site = siteOf(curve, [10, 11]);
    const { planes } = fitPlant(solver, site);
    const real = curveOf(site.plant);
    for (const [flow, spill] of [
      [80, 0],
      [100, 0],
      [100, 400],
    ]) {
      expect(lowestPlane(planes, [flow, 10.5, spill]) / real.powerAt(flow, 110.5, spill)).toBeCloseTo(1, 1.7);
    }
    expect(lowestPlane(planes, [0, 10.5, 0])).toBeCloseTo(0, 0);
  });
});
