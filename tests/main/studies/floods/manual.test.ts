import { expect, test } from 'vitest';
import { addRule } from '../../../../src/core/engine/model/creation.ts';
import { greatestSavedPath } from '../../../../src/core/studies/floods/routing/path.ts';
import { testProject } from '../../../support/backend.ts';
import { surcharge } from '../../../support/flood-rules.ts';
import { fromSeries, inflow, lake, modelOf } from '../../../support/models.ts';

const flood = (name: string, peak: number, level = 150) => ({
  name,
  start: '2023-01-01',
  levels: [{ reservoir: 'Lake', level }],
  hydrographs: [{ inflow: 'River', hours: [0, 10, 30], flows: [0, peak, 0] }],
});
const dam = (floods?: any[], flow: any = 10) =>
  modelOf({
    elements: [lake({ fullLevel: 160, crestLevel: 170 }), inflow(flow)],
    rules: [surcharge({ envelope: [[0, 160]], recession: 0.25, until: 160 })],
    floods,
  });
const manual = async (model: any) => (await testProject({ model })).call('data.manual', {});

test('the manual draws the greatest saved flood across the diagram', async () => {
  const model = dam([flood('Small flood', 100), flood('Great flood', 400)]);
  const { html, warnings } = await manual(model);
  expect([html.includes('Great flood'), html.includes('Small flood'), warnings]).toEqual([true, false, []]);
  // 21.6 hm³ come to a lake with room for 10.
  const { level } = greatestSavedPath({ model, series: [] }, 'Lake')!;
  expect(Math.max(...Array.from(level))).toBeCloseTo(160, 1);
});

test('else it draws the largest of the first period, and says what it could not draw', async () => {
  const { html, warnings } = await manual(dam([flood('Too high', 400, 500)]));
  expect(html).toContain('Largest flood of');
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/no saved flood. Lake cannot start at 500 m/) }]);
  expect((await manual(dam(undefined, fromSeries('Absent')))).warnings).toMatchObject([
    { where: 'Lake', message: expect.stringContaining('no flood, since the model cannot run') },
  ]);
});

test('a new limit starts beneath induced surcharge, and an override above it', () => {
  const model = dam();
  for (const kind of ['release', 'flow-ramp', 'override']) addRule(model, [], kind, model.elements[0] as any);
  expect(model.rules.map(({ kind }) => kind)).toEqual(['override', 'induced-surcharge', 'flow-ramp', 'release']);
});
