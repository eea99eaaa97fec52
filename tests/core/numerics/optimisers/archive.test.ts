import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createArchive, offer } from '../../../../src/core/numerics/optimisers/archive.ts';
import { dominates } from '../../../../src/core/numerics/optimisers/problem.ts';

test('the archive holds one solution in each box that no offered box dominates', () => {
  const cost = fc.oneof(fc.integer({ min: -40, max: 40 }), fc.integer({ min: -40_000, max: 40_000 }));
  const offers = fc
    .integer({ min: 1, max: 8 })
    .chain((size) =>
      fc.array(fc.array(cost, { minLength: size, maxLength: size }), { minLength: 1, maxLength: 150, size: 'max' }),
    );
  fc.assert(
    fc.property(offers, (points) => {
      const archive = createArchive(points[0].map(() => 7));
      for (const costs of points) offer(archive, { genes: [], values: costs, costs, violation: 0 });
      const boxOf = (costs) => costs.map((value) => Math.floor(value / 7));
      const boxes = points.map(boxOf);
      const best = new Set(boxes.filter((box) => !boxes.some((other) => dominates(other, box))).map(String));
      expect(archive.members.map(({ costs }) => String(boxOf(costs))).sort()).toEqual([...best].sort());
    }),
    { seed: 1, numRuns: 200 },
  );
});
