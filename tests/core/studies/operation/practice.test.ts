import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { tickAt, tickIndex } from '../../../../src/core/base/series/ticks.ts';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { prepare, runProbe } from '../../../../src/core/engine/runs/prepare.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { traceProbe } from '../../../../src/core/engine/scope/probe.ts';
import { debrief } from '../../../../src/core/studies/operation/practice/debrief.ts';
import { setUpDrill } from '../../../../src/core/studies/operation/practice/drill.ts';
import { pastFloods } from '../../../../src/core/studies/operation/practice/floods.ts';
import { exerciseSchema, goOn, joinMoves, stepBack } from '../../../../src/core/studies/operation/practice/session.ts';
import { answerTurn, openTurn } from '../../../../src/core/studies/operation/practice/turn.ts';
import { listExamples, loadExample } from '../../../../src/main/store/examples.ts';
import { river, seriesOf, smallModel, UNIT } from '../../../support/dispatch.ts';

const FLOOD = { kind: 'record', from: '2020-01-01', to: '2020-01-10' };
const STORM = [20, 20, 20, 20, 320, 320, 20, 20, 20, 20];
const rule = (id: string, kind: string, more = {}) => ({ id, name: id, kind, reservoir: 'Lake', ...more });
const PASS = rule('Pass', 'pass-inflow', { limit: 'exactly' });
const flows = (...values: (number | null)[]) => [{ reservoir: 'Lake', measure: 'flow' as const, values }];

/** A dam with no plant, where a metre holds 20 days of 1 m³/s. Its river flows at 20 m³/s until the storm. */
function project({
  rules = [PASS] as object[],
  below = [] as object[],
  to = undefined as any,
  storm = STORM,
  more = {},
} = {}) {
  const table = [
    [100, 0],
    [120, 400 * UNIT],
  ];
  const lake = { kind: 'reservoir', name: 'Lake', table, initialStorage: 200 * UNIT, to };
  const record = [...range(1461).fill(20), ...storm, ...range(30).fill(20)];
  const model = smallModel([river('Lake'), lake, ...below], { horizon: 8 }, { rules, ...more });
  return { model, series: [seriesOf('River', 'flow', [record], '2016-01-01')] };
}
const drillOf = (contents: any, exercise = {}) =>
  setUpDrill(contents, exerciseSchema.parse({ flood: FLOOD, ...exercise }));
const turnOf = (drill: any, moves: any[], own: any[] = []): any => answerTurn(openTurn(drill, moves), own);
const byRules = (count: number) => range(count).map(() => ({ periods: 1, plan: [] }));

/** Every value from a time on is tripled, and so is every forecast that was issued later. */
function withOtherFuture({ model, series }: any, time: number) {
  const tripled = (values: Float64Array, from = 0) => values.map((value, at) => (at < from ? value : 3 * value + 1));
  const changed = series.map((each: any) => {
    const tick = tickAt(each, time, model.timeZone);
    return {
      ...each,
      members: each.members.map((values: any) => tripled(values, tickIndex(each, tick))),
      forecasts: each.forecasts?.map((issue: any) =>
        issue.issued > tick ? { ...issue, members: issue.members.map((values: any) => tripled(values)) } : issue,
      ),
    };
  });
  return { model, series: changed };
}

describe('a practice', { timeout: 120_000 }, () => {
  it('shows nothing that a change of the future would change', () => {
    const folsom = loadExample('folsom');
    const exercise = { flood: { kind: 'record', ...pastFloods(folsom).floods[1] } };
    const plan = [{ reservoir: 'Folsom', measure: 'flow', values: [300, null, 500, 700] }];
    const seen = (contents: any, periods: number) =>
      turnOf(drillOf(contents, exercise), periods > 0 ? [{ periods, plan }] : [], plan);
    for (const periods of [0, 3]) {
      const turn = seen(folsom, periods);
      const other = withOtherFuture(folsom, turn.time);
      expect(turn.ahead.answers.own.dams).toHaveLength(1);
      expect(seen(other, periods)).toEqual(turn);
      expect(seen(other, periods + 1).levels).not.toEqual(seen(folsom, periods + 1).levels);
    }
  });

  it('makes a forecast that follows a scaled flood, says so, and knows nothing past its reach', () => {
    const drill = drillOf(project(), { scale: 2 });
    const { ahead, notes } = turnOf(drill, byRules(4));
    expect(ahead.outlook.flows[0].fan.p50[0]).toBeGreaterThan(450);
    expect(ahead.outlook.flows[0].fan.p95[0]).toBeGreaterThan(1.2 * ahead.outlook.flows[0].fan.p5[0]);
    expect(notes.join(' ')).toContain('made from the flood’s next 7 days');
    const first = turnOf(drill, []);
    const changedFrom = (day: number) =>
      turnOf(drillOf(withOtherFuture(project(), first.time + day * 86_400_000), { scale: 2 }), []);
    expect(changedFrom(7)).toEqual(first);
    expect(changedFrom(6)).not.toEqual(first);
  });

  /** The rules remember the last release, and the reach holds two days of water. */
  const remembering = () =>
    project({
      rules: [rule('Ramp', 'flow-ramp', { fall: 15 }), rule('Steady', 'release', { limit: 'exactly', flow: 20 })],
      to: 'Reach',
      below: [
        { kind: 'reach', name: 'Reach', routing: 'lag', travelTime: 2, to: 'Pond' },
        {
          kind: 'reservoir',
          name: 'Pond',
          table: [
            [0, 0],
            [10, 1e5 * UNIT],
          ],
          initialStorage: 0,
        },
      ],
      storm: range(10).fill(20),
    });

  it('carries the storage, the last release and the water in transit from one step to the next', () => {
    const drill = drillOf(remembering());
    const [start, next] = [turnOf(drill, []), turnOf(drill, [{ periods: 1, plan: flows(80) }])];
    expect(next.levels[0].level).toBeCloseTo(start.levels[0].level - 3, 9);
    const [lake, pond] = next.ahead.answers.rules.dams;
    expect(lake.settings.slice(0, 4).map(({ release }: any) => release)).toEqual(
      [65, 50, 35, 20].map((flow) => expect.closeTo(flow, 6)),
    );
    const whole = turnOf(drill, [{ periods: 10, plan: flows(80) }]).soFar.dams[1];
    expect([...whole.inflow.slice(0, 4)]).toEqual([20, 20, 80, 65].map((flow) => expect.closeTo(flow, 6)));
    expect(pond.settings[2].endLevel).toBeCloseTo(whole.level[3], 4);
  });

  it('equals one unbroken run of the rules, where they are followed at every step', () => {
    const contents = loadExample('john-martin');
    const [flood] = pastFloods(contents).floods;
    const drill = drillOf(contents, { flood: { kind: 'record', ...flood } });
    const start = /run from (\S+)/.exec(drill.notes.join(' '))![1];
    const period = { name: 'Whole', start, end: flood.to, storages: contents.model.periods[0].storages };
    const prepared = prepare(contents.model, contents.series, { period, noise: false });
    const [run] = runProbe(prepared, traceProbe(prepared.system.scope.signal(variableOf('John Martin', 'level'))));
    const length = toDay(flood.to) - toDay(flood.from) + 1;
    const stepped = range(length).map((step) => openTurn(drill, byRules(step + 1)).standing.levels[0].level);
    expect(stepped).toEqual([...run.slice(-length)].map((level) => expect.closeTo(level, 9)));
    const { own, rules } = debrief(drill, byRules(length), () => {}).operations;
    expect(own).toEqual(rules);
    expect([...rules.dams[0].level]).toEqual([...run.slice(-length)]);
  });

  it('steps back to what was seen, and keeps the rest of a plan for the next step', () => {
    const session: any = { exercise: {}, moves: [], own: flows(5, 6, 7) };
    const next = goOn(session, 2, 'own');
    expect(next.own).toEqual(flows(7));
    expect(stepBack(next)).toEqual(session);
    expect(joinMoves(goOn(goOn(next, 1, 'rules'), 1, 'own').moves)).toEqual(flows(5, 6, null, null));
  });

  it('finds the least peak that the storage allows, and does not count a peak that is paid for', () => {
    // Drawn down to empty, the lake holds 400 of the storm's 640, which leaves 120 m³/s on each of its two days.
    const { own, rules, best } = debrief(
      drillOf(project()),
      [{ periods: 10, plan: flows(...range(10).fill(120)) }],
      () => {},
    ).operations;
    expect(rules.peakOutflow).toBeCloseTo(320, 6);
    expect(best.peakOutflow).toBeGreaterThan(119.9);
    expect(best.peakOutflow).toBeLessThan(121);
    expect([best.missedConditions, best.energy]).toEqual([[], undefined]);
    expect(own.missedConditions).toEqual([expect.stringContaining('too little water')]);
  });

  it('never loses to an operator who keeps the conditions', () => {
    const perfect = flows(20, 20, 120, 120, 120, 120, 120, 120, 20, 20);
    const { own, best } = debrief(drillOf(project()), [{ periods: 10, plan: perfect }], () => {}).operations;
    expect(own.missedConditions).toEqual([]);
    expect(best.peakOutflow).toBeLessThanOrEqual(own.peakOutflow);
  });

  it('takes a saved flood with its volume and its level, and a synthetic one by its seed', () => {
    const hydrographs = [{ inflow: project().model.elements[0].name, hours: [0, 24, 48], flows: [10, 210, 10] }];
    const floods = [{ name: 'Design', start: '2030-03-01', hydrographs, levels: [{ reservoir: 'Lake', level: 104 }] }];
    const saved = drillOf(project({ more: { floods } }), { flood: { kind: 'saved', flood: 'Design' }, scale: 2 });
    expect(turnOf(saved, []).ahead.answers.rules.dams[0].settings[0].endLevel).toBeCloseTo(104, 6);
    expect([...turnOf(saved, byRules(2)).soFar.dams[0].inflow]).toEqual(
      [220, 220].map((flow) => expect.closeTo(flow, 6)),
    );
    const gerd = loadExample('gerd');
    const inflow = (seed: number) =>
      turnOf(drillOf(gerd, { flood: { kind: 'synthetic' }, seed }), byRules(2)).soFar.dams[0].inflow;
    expect(inflow(1)).toEqual(inflow(1));
    expect(inflow(1)).not.toEqual(inflow(2));
  });

  it('refuses dates outside the record, and a level outside the lake', () => {
    expect(() => drillOf(project(), { flood: { ...FLOOD, to: '2021-01-01' } })).toThrow('does not hold');
    expect(() => drillOf(project(), { levels: [{ reservoir: 'Lake', level: 300 }] })).toThrow('outside its table');
  });

  it.each(listExamples().map(({ id }) => id))('has a first step in the greatest flood of %s', (id) => {
    const contents = loadExample(id);
    const turn = turnOf(drillOf(contents, { flood: { kind: 'record', ...pastFloods(contents).floods[0] } }), []);
    expect(turn.length).toBeGreaterThan(4);
    expect(turn.ahead.answers.rules.dams.length).toBe(turn.levels.length);
  });
});
