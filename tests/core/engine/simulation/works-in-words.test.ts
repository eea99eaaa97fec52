import { expect, test } from 'vitest';
import { checkModel } from '../../../../src/core/engine/model/check.ts';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { operatingManual } from '../../../../src/core/exchange/reports/manual.ts';
import { lake, modelOf, plant } from '../../../support/models.ts';

const rating = [
  [1, 0],
  [4.25, 777],
];
const valley = () =>
  modelOf({
    days: 3,
    elements: [
      lake({ to: 'Canyon', outlets: [{ name: 'Valve', type: 'gated', law: 'constant', flow: 5, to: 'Canal' }] }),
      plant({ unitGroups: [{ name: 'Big', capacity: 20, fullFlow: 60, roughZones: [[27, 39]] }] }),
      { kind: 'junction', name: 'Canal' },
      { kind: 'reach', name: 'Canyon', to: 'Gauge', travelTime: 1 },
      { kind: 'junction', name: 'Gauge', rating },
      { kind: 'diversion', name: 'City', reservoir: 'Lake', demand: 2, inServiceFrom: '2023-01-02' },
    ],
  });

test('the manual gives both ends of a lone rough zone, the reaches and a gauge’s rating', () => {
  const text = operatingManual(valley(), [], 'Current rules', '2023-01-01').replace(/(\s|<[^>]+>)+/g, ' ');
  expect(text).toMatch(/Rough zones From \(m³\/s\) To \(m³\/s\) 27 39/);
  expect(text).toMatch(/Reach: Canyon.*Junction: Gauge.*4.25 777/);
  expect(text).not.toContain('Junction: Canal');
});

test('“why” says that a user is not yet in service', () => {
  const said = (date: string) => JSON.stringify(explain(valley(), [], date));
  expect(said('2023-01-01')).toContain('Took nothing: City is not in service until 2023-01-02.');
  expect(said('2023-01-02')).toContain('Got its whole demand, 2 m³/s.');
});

test('an outlet whose destination is deleted does not turn to the river unseen', () => {
  const model = valley();
  const messages = () => JSON.stringify(checkModel(model, []));
  expect(messages()).not.toContain('Canal');
  removeElement(model, 'Canal');
  expect(messages()).toContain('Canal');
});
