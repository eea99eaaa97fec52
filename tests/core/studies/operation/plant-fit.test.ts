import { describe, expect, it } from 'vitest';
import { plantCurve } from '../../../../src/core/engine/physics/plant-curve.ts';
import { ofKind } from '../../../../src/core/engine/schema/elements/index.ts';
import { loadSolver } from '../../../../src/core/numerics/linear-programming/solver.ts';
import { createBasin } from '../../../../src/core/studies/operation/basin.ts';
import { lowestPlane } from '../../../../src/core/studies/operation/envelope.ts';
import { reportFit } from '../../../../src/core/studies/operation/fit-report.ts';
import { firstPlanes, laterPlanes } from '../../../../src/core/studies/operation/power-planes.ts';
import { idealPlant, smallModel, UNIT } from '../../../support/dispatch.ts';

const solver = await loadSolver();

/** The level is 100 m + the storage. */
function stepOf(more: object, flow: number, storage: number) {
  const lake = {
    kind: 'reservoir',
    name: 'Lake',
    table: [
      [100, 0],
      [120, 20],
    ],
  };
  const model = smallModel([lake, idealPlant('Plant', 100, { reservoir: 'Lake', capacity: 200, ...more })], {});
  const [plant] = ofKind(model.elements, 'plant');
  return [solver, createBasin(model, []), { plant, days: [0, 0] as const, likely: { flow, storage } }] as const;
}

describe('the planes of a plant', () => {
  it('reads the simulator’s own curve', () => {
    const [, , { plant }] = stepOf(
      {
        efficiency: [[1, 0.9]],
        tailwater: [
          [100, 100],
          [500, 105],
        ],
      },
      0,
      0,
    );
    expect(plantCurve(plant).powerAt(100, 150, 0)).toBeCloseTo(44.145, 6);
    expect(plantCurve(plant).powerAt(100, 150, 400)).toBeCloseTo(39.73, 2);
  });

  it('are the tangent of flow times head, whose error is the product of the two departures', () => {
    const step = stepOf({}, 30, 7);
    const { planes } = laterPlanes(...step);
    expect(planes).toEqual([[-30 * 7, 107, 30, 0].map((each) => expect.closeTo(0.00981 * each, 6))]);
    expect(reportFit(...step).worstError).toBeCloseTo((0.00981 * 70 * 13) / 200, 6);
  });

  it('know in the first step that more flow lowers the lake', () => {
    const { planes, overestimate } = firstPlanes(...stepOf({}, 50, 10));
    const drawn = 10 - (50 * UNIT) / 2;
    expect(lowestPlane(planes, [100, drawn, 0])).toBeCloseTo(0.981 * (100 + drawn), 6);
    // Of 24 tangents from 0 to 100 m³/s, the nearest to 25 m³/s is the seventh.
    expect(overestimate).toBeCloseTo((0.00981 * (600 / 23 - 25) ** 2 * UNIT) / 2, 9);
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
    const step = stepOf(curve, 80, 10.5);
    const { planes } = laterPlanes(...step);
    const real = plantCurve(step[2].plant);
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
