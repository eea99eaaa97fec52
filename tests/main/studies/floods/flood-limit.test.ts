import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { createFloodRouter } from '../../../../src/core/engine/floods/router.ts';
import { countPolicies, policyOperation } from '../../../../src/core/engine/search/front.ts';
import { scorecardTable } from '../../../../src/core/studies/sizing/tables.ts';
import { temporaryFolder, testBackend } from '../../../support/backend.ts';
import { inflow, lake, modelOf, release } from '../../../support/models.ts';

/** The flood brings 43.2 hm³ in two days to 10 hm³ of room, so a release under about 215 m³/s overtops. */
const model = modelOf({
  days: 2,
  elements: [
    inflow(50),
    lake({ fullLevel: 155, crestLevel: 160, outlets: [{ name: 'Gates', type: 'gated', law: 'constant', flow: 1000 }] }),
  ],
  parameters: [{ name: 'flow', quantity: 'flow', value: 60, min: 0, max: 400 }],
  rules: [release('exactly', { kind: 'parameter', name: 'flow' })],
  objectives: [
    {
      kind: 'statistic',
      statistic: 'peak',
      of: { kind: 'variable', element: 'Lake', variable: 'release' },
      use: 'optimise',
    },
  ],
  scenarios: [150, 158].map((value) => ({
    name: `Full at ${value}`,
    changes: [{ element: 'Lake', field: 'fullLevel', value }],
  })),
  floods: [
    {
      name: 'Design',
      start: '2023-01-01',
      hydrographs: [{ inflow: 'River', hours: [0, 24, 48], flows: [0, 500, 0] }],
      levels: [],
      outages: [],
    },
  ],
});

async function open() {
  const backend = testBackend();
  const call = backend.callUnchecked as (name: string, input?: unknown) => Promise<any>;
  await call('project.create', { path: join(temporaryFolder(), 'Dam.headrace') });
  await call('model.set', { model, label: 'Build' });
  return call;
}

function overtops(front: any) {
  const router = createFloodRouter(model, [], model.floods![0], { step: { unit: 'minute', minutes: 5 } });
  const runs = range(countPolicies(front)).map((policy) => ({
    parameters: policyOperation(front, policy).parameters.map(({ value }) => value),
  }));
  return router.route(runs).map(([{ overtopping }]) => overtopping > 0);
}

test('a search that is held to a flood finds no policy that overtops in it, though a free one does', async () => {
  const call = await open();
  const free = await call('search.run', { settings: { evaluations: 200 }, workers: 1 });
  expect(overtops(free)).toEqual([true]);
  const begun = await call('search.run', { settings: { evaluations: 200, flood: 'design' }, workers: 1 });
  const held = await call('search.resume', { id: begun.id, evaluations: 600, workers: 1 });
  expect(overtops(held)).toEqual([false]);
  // The lake gains the tip of the triangle, 43.2·(1 − Q/500)² hm³, after it has lost Q²·0.0864/1000 on the way up.
  const [{ value: flow }] = policyOperation(held, 0).parameters;
  expect(43.2 * (1 - flow / 500) ** 2 - (flow ** 2 * 0.0864) / 1000).toBeCloseTo(9.9, 0);

  const changed = async (id: string) =>
    (await call('study.result', { kind: 'search.front', of: [id] })).provenance.changed;
  expect(await changed(held.id)).toEqual([]);
  const edited = structuredClone((await call('model.get')).model);
  edited.floods[0].scale = 2;
  await call('model.set', { model: edited, label: 'Scale' });
  expect([await changed(free.id), await changed(held.id)]).toEqual([[], ['flood']]);
  await expect(call('search.resume', { id: held.id, evaluations: 700, workers: 1 })).rejects.toThrow(/flood/);
});

test('the scorecard routes the design flood through each alternative from its own full level', async () => {
  const call = await open();
  const edited = structuredClone((await call('model.get')).model);
  edited.parameters[0].value = 300;
  await call('model.set', { model: edited, label: 'Release more' });
  const scorecard = await call('sizing.scorecard', { flood: 'Design' });
  // Without a spillway, 300 m³/s lowers the lake by 7.776 m and the tip then lifts it by 6.912, so it peaks at the start.
  const freeboard = scorecardTable(scorecard).rows.find(([, label]: any) => label.value === 'Freeboard left');
  expect(freeboard!.slice(3)).toMatchObject([{ value: expect.closeTo(10, 1) }, { value: expect.closeTo(2, 1) }]);
  edited.parameters[0].value = 200;
  await call('model.set', { model: edited, label: 'Release less' });
  const { warnings } = await call('sizing.scorecard', { flood: 'Design' });
  expect(warnings.join('\n')).toMatch(/Full at 158: The design flood overtops Lake/);
});
