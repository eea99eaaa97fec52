/** Where features meet: each is tested alone elsewhere. */
import { describe, expect, test } from 'vitest';
import { resolveScenario } from '../../../../src/core/engine/model/scenario.ts';
import { viewRun } from '../../../../src/core/engine/runs/live-view.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, formula, inflow, lake, modelOf, release, rounded, run } from '../../../support/models.ts';

const user = (name: string, demand: any, more: any = {}) => ({ kind: 'diversion', name, demand, ...more });
const town = { kind: 'junction', name: 'Town' };
const atTown = (limit: string, flow: number) => ({ kind: 'downstream-flow', point: 'Town', limit, flow });
const fromSecondDay = { inServiceFrom: '2023-01-02' };
const flows = (elements: any[], rules: any[], variable: string, element: string) =>
  rounded(run({ days: 2, elements, rules }).of(variable, element));

describe('a rule that aims downstream', () => {
  const reachingTown = (between: any, rules: any[]) =>
    flows([lake({ to: between.name }), { ...between, to: 'Town' }, town], rules, 'inflow', 'Town');

  test('counts on a user to take only what its licence allows', () => {
    const farm = user('Farm', 10, { licence: 10 * DAY });
    expect(reachingTown(farm, [atTown('atMost', 20), release('exactly', 100)])).toEqual([20, 20]);
    expect(reachingTown(farm, [atTown('atLeast', 20)])).toEqual([20, 20]);
  });

  test('covers no loss in a reach that is out of service', () => {
    const reach = { kind: 'reach', name: 'Reach', travelTime: 0, lossShare: 0.5, ...fromSecondDay };
    expect(reachingTown(reach, [atTown('atMost', 20), release('exactly', 100)])).toEqual([20, 20]);
  });

  test('lets the river pass an intake that stands in it', () => {
    const intake = user('Mill', 10, { reservoir: 'Lake', returned: 0.5 });
    expect(reachingTown(intake, [atTown('atLeast', 20)])).toEqual([20, 20]);
  });

  test('counts on no return flow from an intake that is dry', () => {
    const intake = user('Mill', 10, { reservoir: 'Lake', returned: 0.5, intakeLevel: 160 });
    expect(flows([lake({ to: 'Town' }), intake, town], [atTown('atLeast', 20)], 'inflow', 'Town')).toEqual([20, 20]);
  });

  test('releases nothing into a channel, or for a user, that is not there yet', () => {
    const canal = { kind: 'channel', name: 'Canal', capacity: 50, to: 'Town', ...fromSecondDay };
    expect(flows([lake({ to: 'Canal' }), canal, town], [atTown('atLeast', 20)], 'release', 'Lake')).toEqual([0, 20]);
    const farm = user('Farm', 10, { leaves: 3, ...fromSecondDay });
    expect(flows([lake({ to: 'Farm' }), farm], [{ kind: 'demand', diversion: 'Farm' }], 'release', 'Lake')).toEqual([
      0, 13,
    ]);
  });

  test('keeps a total on the way across a saved state', () => {
    const demand = formula('MIN([Farm].inflow / 2, TOTAL([Lake].release) / 10 days)');
    const elements = [lake({ to: 'Farm' }), user('Farm', demand, { to: 'Town' }), town];
    const model = modelOf({ days: 6, elements, rules: [atTown('atLeast', 20)] });
    const released = (options?: any) => simulate(model, [], [variableOf('Lake', 'release')], options);
    const { state } = released({ period: { ...model.periods[0], end: '2023-01-03' }, continues: true });
    const whole = [...released().runs[0].found[0]];
    expect(whole[3]).toBeGreaterThan(25);
    expect([...released({ from: state }).runs[0].found[0]]).toEqual(whole.slice(3));
  });
});

describe('a junior user', () => {
  const junior = (to: string) => [inflow(10, 'Junior'), user('Junior', 10, { priority: 2, to })];
  const senior = user('Senior', 6, { priority: 1 });
  const canal = { name: 'Canal', type: 'gated', law: 'constant', flow: 50, to: 'Senior' };

  test('leaves water for a senior below a dam that is not built yet', () => {
    const elements = [...junior('Lake'), lake({ to: 'Senior', ...fromSecondDay }), senior];
    expect(flows(elements, [], 'delivered', 'Junior')).toEqual([4, 10]);
  });

  test('leaves water for a senior that an empty lake supplies through an outlet of its own', () => {
    const elements = [...junior('Lake'), lake({ initialStorage: 0, outlets: [canal] }), senior];
    expect(flows(elements, [{ kind: 'demand', diversion: 'Senior' }], 'delivered', 'Senior')).toEqual([6, 6]);
  });

  test('counts on no water that a lake sends elsewhere', () => {
    const dam = lake({ to: 'Senior', outlets: [{ ...canal, to: 'Town' }] });
    const elements = [
      inflow(10, 'Junior'),
      user('Junior', 10, { priority: 2, to: 'Senior', returnTo: 'Lake' }),
      dam,
      senior,
      town,
    ];
    expect(flows(elements, [release('exactly', 20)], 'delivered', 'Senior')).toEqual([6, 6]);
  });
});

test('an intake above the river gets nothing until its dam is built, however much flows by', () => {
  const elements = [lake(fromSecondDay), inflow(500), user('Mill', 10, { reservoir: 'Lake', intakeLevel: 110 })];
  expect(flows(elements, [], 'delivered', 'Mill')).toEqual([0, 10]);
});

test('a scenario can do without an intake that stands in the river', () => {
  const elements = [lake({ to: 'Mill' }), user('Mill', 10, { reservoir: 'Lake', to: 'Town' }), town];
  const { model } = resolveScenario(modelOf({ elements, rules: [release('exactly', 5)] }), [], { without: ['Mill'] });
  expect([...simulate(model, [], [variableOf('Town', 'inflow')]).runs[0].found[0]]).toEqual([5]);
});

describe('a raising', () => {
  const raised = lake({ fullLevel: 160, crestLevel: 180, raisings: [{ from: '2023-01-03', fullLevel: 170 }] });

  test('is drawn from its date', () => {
    const { marks, edges } = viewRun(modelOf({ days: 4, elements: [raised] }), [], { element: 'Lake' }) as any;
    expect(marks).toEqual([
      { name: 'Crest', level: 180 },
      { name: 'Full', level: 160, span: [edges[0], edges[2]] },
      { name: 'Full from 2023-01-03', level: 170, span: [edges[2], edges[4]] },
      { name: 'Dead', level: 100 },
    ]);
  });

  test('warns of zones that cannot follow it', () => {
    const said = (top: any) =>
      run({ elements: [raised], zones: [{ reservoir: 'Lake', name: 'Pool', top }] }).warnings.join();
    expect(said(160)).toContain('The zones stay where they are after 2023-01-03');
    expect(said(formula('IF(TODAY() < DATE(2023, 1, 3), 160 m, 170 m)'))).not.toContain('The zones stay');
  });
});

test('a two-way table is held against the levels of its lake', () => {
  const twoWay = (variable: any, rows: number[], cell: number) => ({
    kind: 'twoWay',
    rowsBy: variableOf('Lake', variable),
    columnsBy: { kind: 'date', between: 'step' },
    table: { rows, columns: ['01-01', '07-01'], cells: rows.map(() => [150, cell]) },
  });
  const said = (more: any) => run({ elements: [lake()], ...more }).warnings.join();
  const byLevel = (rows: number[]) => said({ rules: [release('exactly', twoWay('level', rows, 5))] });
  expect(byLevel([330, 650])).toContain('headings run from 330 m to 650 m, and Lake from 100 m to 200 m');
  expect(byLevel([90, 650])).not.toContain('headings run');
  const zones = [{ reservoir: 'Lake', name: 'Pool', top: twoWay('inflow', [0, 50], 490) }];
  expect(said({ zones })).toContain('490 m in the table is above the top of Lake');
});

test('only a modified Puls reach may leave out its travel time', () => {
  const reach = (routing: string) => () => modelOf({ elements: [{ kind: 'reach', name: 'Reach', routing }] });
  expect(reach('puls')).not.toThrow();
  expect(reach('lag')).toThrow('travelTime');
});
