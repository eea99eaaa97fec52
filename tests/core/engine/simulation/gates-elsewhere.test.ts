/** What the rest of the product makes of gates. */
import { expect, test } from 'vitest';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { operatingManual } from '../../../../src/core/exchange/reports/manual.ts';
import { modelOf } from '../../../support/models.ts';
import { gates, sea } from './gate-cases.ts';

const canal = { name: 'Canal', type: 'gated', law: 'constant', to: 'Farm' };
const junctions = [
  { kind: 'junction', name: 'Farm', to: 'Sea' },
  { kind: 'junction', name: 'Sea' },
];

test('the manual gives the order of use, the flow by level and opening, and the openings for a flow', () => {
  const model = modelOf({
    elements: [sea([canal, gates({ count: 2, order: 1 })], { crestLevel: 150, fullLevel: 149 }), ...junctions],
  });
  const text = operatingManual(model, [], 'Rules', '2023-01-01')
    .replace(/<svg.*?<\/svg>/gs, '')
    .replace(/(<[^>]+>|\s)+/g, ' ');
  expect(text).toContain('through “Spillway”, then “Canal”.');
  expect(text).toMatch(/ 150 0 16\.86\d 33\.51\d 82\.\d+ 158\.61 [\d. ]+ 452\.55 /);
  expect(text).toMatch(/ 150 2 × 0\.118 2 × 0\.237 2 × 0\.601 2 × 1\.23 2 × 2\.58 /);
  expect(text).not.toContain('Smallest move');
});

test('an outlet that uses none of these settings is saved as it was', () => {
  const [{ outlets }] = modelOf({ elements: [sea([{ name: 'Valve', type: 'gated', law: 'constant' }])] })
    .elements as any[];
  expect(Object.keys(outlets[0]).join()).toBe('name,type,law,table,flow,head,exponent,opening,coefficient,count');
});

test('an outlet flows on past an element that is removed', () => {
  const model = modelOf({ elements: [sea([canal]), ...junctions] });
  removeElement(model, 'Farm');
  expect(model.elements[0]).toMatchObject({ outlets: [{ to: 'Sea' }] });
});
