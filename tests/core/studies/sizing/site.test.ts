import { expect, test } from 'vitest';
import { forecastSource } from '../../../../src/core/base/series/modelled.ts';
import { ofKind } from '../../../../src/core/engine/schema/elements/index.ts';
import { emptyModel, modelSchema, type Model } from '../../../../src/core/engine/model/model.ts';
import { replaceReferences } from '../../../../src/core/engine/model/references.ts';
import { warnOfAlternative } from '../../../../src/core/studies/sizing/alternative-warnings.ts';
import { withAlternative } from '../../../../src/core/studies/sizing/alternative.ts';
import { designSchema, proposeDesign } from '../../../../src/core/studies/sizing/design.ts';
import { reviewSizing } from '../../../../src/core/studies/sizing/findings.ts';
import { sizingRequestSchema } from '../../../../src/core/studies/sizing/request.ts';
import { scoreAlternative, buildScorecard } from '../../../../src/core/studies/sizing/scorecard.ts';
import { sizeDam } from '../../../../src/core/studies/sizing/size.ts';
import { reshapeValley } from '../../../../src/core/studies/sizing/start.ts';
import { testProject } from '../../../support/backend.ts';
import { releasing, river, seasonalFlows } from './rivers.ts';

const series = [river(seasonalFlows(2)), river(seasonalFlows(2), { name: 'Gauge' })];
const size = (model: Model, request = {}) =>
  sizeDam(model, series, sizingRequestSchema.parse({ inflow: 'Flow', power: 10, ...request }));
const found = (model: Model, request = {}) => reviewSizing(size(model, request), 'si').map(({ id }) => id);

function add(before: Model, name: string, request = {}, given = {}) {
  const sizing = size(before, request);
  const design = designSchema.parse({ name, ...proposeDesign(sizing), ...given });
  const after = withAlternative(before, series, sizing, design);
  return { model: after, design, warnings: warnOfAlternative({ before, after }, series, sizing, design) };
}
const firstDam = () => add(emptyModel('Test'), 'First', { lakeArea: 1, valleyLevel: 120 }, { fullLevel: 75 }).model;
const score = (model: Model, name: string) => scoreAlternative(model, series, { name, policy: '' });
const withElements = (model: Model, ...more: object[]) =>
  modelSchema.parse({ ...model, elements: [...model.elements, ...more] });
const gauge = { kind: 'series', name: 'Gauge' };

test('a flow that the network does not read adds no second river, until it takes the place of the first', () => {
  const model = firstDam();
  expect(found(model, { inflow: 'Gauge' })).toContain('outside-network');
  expect(() => add(model, 'Second', { inflow: 'Gauge' })).toThrow('No inflow of the network reads “Gauge”');

  replaceReferences(model, (type, name) => (type === 'series' && name === 'Flow' ? 'Gauge' : undefined));
  const second = add(model, 'Second', { inflow: 'Gauge' }).model;
  expect(second.elements).toEqual(model.elements);
  expect(score(second, 'No dam').objectives.get('mean_power')).toBe(0);
});

test.each([
  ['a formula', { kind: 'formula', text: '1.1 * [Flow]' }],
  ['a derived series', { kind: 'series', name: 'Sum' }],
])('an inflow that reads the flow through %s leads to its reservoir, with a warning', (_, flow) => {
  const model = firstDam();
  const derivedSeries = [{ name: 'Sum', terms: [{ series: 'Flow' }, { series: 'Gauge' }] }];
  const elements = model.elements.map((each) => (each.kind === 'inflow' ? { ...each, flow } : each));
  const changed = modelSchema.parse({ ...model, derivedSeries, elements });
  expect(size(changed).site.reservoir).toBe('Reservoir');
  expect(found(changed)).toContain('scaled-inflow');
  expect(add(changed, 'Second').model.elements).toEqual(changed.elements);
});

test('a dam on another river of the network leaves the earlier scenarios as they scored', () => {
  const before = withElements(firstDam(), { kind: 'inflow', name: 'Creek', flow: gauge });
  const { model, warnings } = add(before, 'On the creek', { inflow: 'Gauge' });
  expect(ofKind(model.elements, 'reservoir')).toHaveLength(2);
  expect(score(model, 'No dam').objectives.get('mean_power')).toBe(0);
  expect(score(model, 'First').objectives).toEqual(score(before, 'First').objectives);
  expect(warnings).toContainEqual(expect.stringContaining('is now part of the project’s own system'));
  expect(found(before, { inflow: 'Gauge', reservoir: 'Reservoir' })).toContain('unread-series');
});

test.each([
  [60, 4, 56],
  [77, 4, 73],
  [80, 10, 70],
])('a highest crest lowered to %d m holds for the next dam', (crest, freeboard, highest) => {
  const lowered = firstDam();
  reshapeValley(lowered, 'Reservoir', 1, crest);
  expect(size(lowered, { freeboard }).site.highestFullLevel).toBe(highest);
  const { model, design } = add(lowered, 'Second', { freeboard, power: 15 });
  expect(design.fullLevel).toBe(highest);
  expect(score(model, 'Second').dimensions.find(({ id }) => id === 'Crest level')?.value).toBe(crest);
  expect(() => add(lowered, 'Second', { freeboard }, { fullLevel: 75 })).toThrow(`valley allows, ${highest} m`);
  // The first dam's crest is at 79 m.
  expect(size(model).site.damsAboveValley).toEqual(crest < 79 ? ['First'] : []);
  expect(score(model, 'First').warnings.includes('The dam of Reservoir is higher than its valley.')).toBe(crest < 79);
});

test('a valley level above the reservoir’s table is pointed out', () => {
  expect(found(firstDam())).not.toContain('valley-beyond-table');
  expect(found(firstDam(), { valleyLevel: 150 })).toContain('valley-beyond-table');
});

test('adding says that the target, the swing and the dam’s own rules are not used', () => {
  const model = firstDam();
  expect(add(model, 'Second').warnings).toEqual([]);
  const ruled = modelSchema.parse({ ...model, rules: [{ ...releasing(5), reservoir: 'Reservoir' }] });
  expect(add(ruled, 'Second', { power: 14 }, { swing: 0.3 }).warnings).toEqual([
    'It is scored against the demand in the project’s objectives, a mean of 10 MW, and not against the target of 14 MW or the swing that was given.',
    '“Second” does without “Release”.',
  ]);
});

test('a scorecard says that its columns are of different years or inflows', () => {
  const model = firstDam();
  const warnings = () =>
    buildScorecard(model, series, [score(model, 'No dam'), score(model, 'First')]).warnings.filter((line) =>
      line.includes('different'),
    );
  expect(warnings()).toEqual([]);
  model.periods.push({ name: 'Short', start: '2001-01-01', end: '2001-12-31', storages: [] });
  model.inflowSets.push({ name: 'Drier', factors: new Array(12).fill(0.8), substitutions: [] });
  Object.assign(model.scenarios[1], { period: 'Short', inflows: 'Drier' });
  expect(warnings()).toEqual([
    expect.stringContaining('years: 2001-01-01 to 2002-12-31 and 2001-01-01 to 2001-12-31'),
    expect.stringContaining('inflows: the project’s own and “Drier”'),
  ]);
});

test('a scorecard says which alternatives were searched less than others, or not at all', async () => {
  const model = add(add(firstDam(), 'Second').model, 'Third').model;
  const backend = await testProject({ model, series });
  await backend.call('sizing.search', { names: ['First'], evaluations: 16, workers: 1 });
  await backend.call('sizing.search', { names: ['Second'], evaluations: 8, workers: 1 });
  const { warnings } = await backend.call('sizing.scorecard', {});
  expect(warnings.filter((line) => /search/.test(line))).toEqual([
    'Second: Its search had 8 evaluations, and another’s had 16.',
    'Third: It has not been searched, as others have, so its saved policy is shown.',
  ]);
});

test.each([
  ['Flow', []],
  ['Gauge', ['It reads a forecast of “Gauge”, which does not flow into Reservoir.']],
])(
  'a run warns of a rule that releases a forecast of %s only if that does not feed its lake',
  async (target, messages) => {
    const forecast = river(seasonalFlows(2), { name: 'Forecast', source: `${forecastSource(target, 1)}Persistence)` });
    const rule = { ...releasing({ kind: 'series', name: 'Forecast' }, 'atLeast'), reservoir: 'Reservoir' };
    const model = modelSchema.parse({ ...firstDam(), rules: [rule] });
    const backend = await testProject({ model, series: [...series, forecast] });
    const { warnings } = await backend.call('runs.simulate', {});
    expect(warnings.filter((line) => line.includes('forecast'))).toEqual(
      messages.map((message) => expect.stringContaining(message)),
    );
  },
);
