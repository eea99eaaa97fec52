import { expect, test } from 'vitest';
import { describeSection, spreadApart } from '../../src/renderer/workbench/network/section.ts';
import { searchFindings } from '../../src/renderer/shell/findings.ts';
import { lake, modelOf, plant } from '../support/models.ts';

function sectionOf(dam: object, works: object = {}, outflow = 0) {
  const model = modelOf({ elements: [lake({ fullLevel: 180, crestLevel: 190, ...dam }), plant(works)] });
  const water = { label: 'Water', level: 150, outflow, zones: [], levelOfLake: () => undefined };
  return describeSection(model, model.elements[0] as any, water);
}
const outlet = (name: string, type: string, sill?: number) => ({ name, type, law: 'weir', sill });

test('a section lists its parts from the top, each with the field that sets it', () => {
  const outlets = [outlet('Valve', 'gated', 110), outlet('Weir', 'spillway')];
  const tailwater = [
    [0, 90],
    [100, 94],
  ];
  const { parts } = sectionOf({ outlets, minimumLevel: 120 }, { tailwater }, 50);
  expect(parts.map(({ label, level, path }) => [label, level, path?.join()])).toEqual([
    ['Crest', 190, 'elements,0,crestLevel'],
    ['Full', 180, 'elements,0,fullLevel'],
    ['Sill of Weir', 180, 'elements,0,outlets,1,sill'],
    ['Water', 150, undefined],
    ['Turbines stop', 120, 'elements,0,minimumLevel'],
    ['Sill of Valve', 110, 'elements,0,outlets,0,sill'],
    ['Table begins', 100, 'elements,0,table'],
    ['Tailwater', 92, 'elements,1,tailwater'],
  ]);
  expect(parts.filter(({ doubt }) => doubt)).toEqual([]);
});

test('a level with a digit too many or too few is doubted', () => {
  const outlets = [outlet('Valve', 'gated', 11), outlet('Weir', 'spillway', 1800)];
  const doubted = sectionOf({ outlets }, { tailwater: [[0, 900]] }).parts.filter(({ doubt }) => doubt);
  expect(doubted.map(({ label }) => label)).toEqual(['Sill of Weir', 'Tailwater', 'Sill of Valve']);
  expect(sectionOf({ crestLevel: 1900 }).parts.filter(({ doubt }) => doubt)).toMatchObject([{ label: 'Crest' }]);
});

test('labels move apart about their middle, and stay within the drawing', () => {
  expect(spreadApart([50, 50, 50, 150], 20, 200)).toEqual([30, 50, 70, 150]);
  expect(spreadApart([-5, 0, 199, 200], 20, 200)).toEqual([0, 20, 180, 200]);
});

test('the palette puts names before details, whatever the case or accents', () => {
  const found = [
    ['Spill', 'Rule of Nechí'],
    ['Upper Nechí', 'Reservoir'],
    ['Nechí', 'Inflow'],
    ['Porce', 'Reservoir'],
  ].map(([name, detail]) => ({ name, detail, place: { series: name } }));
  expect(searchFindings(found, 'NECHI').map(({ name }) => name)).toEqual(['Nechí', 'Upper Nechí', 'Spill']);
  expect(searchFindings(found, 'rule spill').map(({ name }) => name)).toEqual(['Spill']);
});
