import { expect, test } from 'vitest';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { inflow, lake, modelOf, release } from '../../../support/models.ts';

const ORIFICE = { name: 'Orifice', type: 'gated', law: 'orifice', opening: 10 };
const WEIR = { name: 'Weir', type: 'spillway', law: 'weir', flow: 100, sill: 120 };
const VALVE = { kind: 'valve', lowest: 102, opening: 0.3, from: 108, to: 116, highest: 121 };

/** A day of an upright lake that starts 2.4 m above its weir, with 20 m³/s coming in. */
function explained(area: number, rules: any[], outlets: any[] = [ORIFICE, WEIR]) {
  const pond = lake({
    table: [
      [100, 0],
      [130, 30 * area],
    ],
    fullLevel: 120,
    initialStorage: 22.4 * area,
    outlets,
  });
  return explain(modelOf({ elements: [pond, inflow(20)], rules }), [], '2023-01-01').reservoirs[0];
}

test('a level that is reached, though the gates are wide open towards the end, is no loss to them', () => {
  const { rules } = explained(0.69, [{ kind: 'level-limit', side: 'below', level: 107.2 }]);
  expect(rules[0]).toMatchObject({ status: 'governs', kept: true });
});

test('a release that the gates pass for only part of the step is lost to them', () => {
  const { rules } = explained(0.69, [release('exactly', 150)]);
  expect(rules[0]).toMatchObject({ status: 'lost', text: expect.stringMatching(/to the limit “.*capacity”/i) });
});

test('a release whose water goes over the weir is lost for want of water', () => {
  const { rules } = explained(0.1, [release('exactly', 45)], [WEIR]);
  expect(rules[0]).toMatchObject({ status: 'lost', text: expect.stringMatching(/to the limit “.*water.*”/i) });
});

test('a valve that a limit holds back for part of the step is lost to that limit, though its mean is within it', () => {
  const { rules } = explained(0.69, [release('atMost', 90, { name: 'Safe' }), VALVE]);
  expect(rules[1].asked).toBeLessThan(90);
  expect(rules).toMatchObject([
    { status: 'governs', kept: true },
    { status: 'lost', overruledBy: ['Safe'] },
  ]);
});

test('the peak outflow is named where the step’s mean hides it', () => {
  expect(explained(5, [], [WEIR]).after).toMatch(/At its greatest, the outflow was 371\.\d m³\/s/);
  expect(explained(5, [release('exactly', 30)], [{ ...WEIR, sill: 125 }]).after).not.toMatch(/At its greatest/);
});
