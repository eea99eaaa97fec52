import { expect, test } from 'vitest';
import { LIGHT } from '../../src/renderer/ui/stores/palette.ts';
import { climateOption } from '../../src/renderer/studies/trade-offs/stress-options.ts';

/** The label and the depth of colour of the one climate whose score is not `usual`. */
function oddCell(quantity: string, usual: number, odd: number) {
  const climates = [
    [odd, usual],
    [usual, usual],
  ];
  const stressTest: any = {
    changes: [-0.1, 0],
    objectives: [{ name: 'Score', quantity, direction: 'maximise' }],
    policies: [{ climates: [climates] }],
  };
  const [{ label, value }] = (climateOption(stressTest, 0, 0, LIGHT, 'si').series as any)[0].data;
  return [label.formatter, value[2]];
}

test('a difference too small to print is pale, and the largest that matters is deepest', () => {
  expect(oddCell('power', 200, 199.9)).toEqual(['200', expect.closeTo(-0.05)]);
  expect(oddCell('power', 200, 150)).toEqual(['150', -1]);
});

test('a level keeps its centimetres, and its colour does not hang on its datum', () => {
  expect(oddCell('level', 2000, 1999.75)).toEqual(['1999.75', -1]);
  expect(oddCell('level', 2000, 1999.99)).toEqual(['1999.99', expect.closeTo(-0.1)]);
});
