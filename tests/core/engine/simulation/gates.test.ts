import { describe, expect, it } from 'vitest';
import { setField } from '../../../../src/core/engine/model/editing.ts';
import { withoutNames } from '../../../../src/core/engine/model/name-free.ts';
import { flowAtOpenings, openingsForFlow } from '../../../../src/core/engine/physics/gate-settings.ts';
import { explain } from '../../../../src/core/engine/runs/explain.ts';
import { lake, modelOf, plant, problemsOf, release, rounded } from '../../../support/models.ts';
import { crestFlow, gates, open, runParts, sea } from './gate-cases.ts';

const TABLE = {
  rows: [142, 146, 152],
  columns: [1, 3],
  cells: [
    [0, 0],
    [40, 100],
    [70, 190],
  ],
};
const byTable = (more: any = {}) =>
  gates({ law: 'gateTable', sill: undefined, width: undefined, gateTable: TABLE, ...more });
const onSea = (outlets: any[], rules: any[], more: any = {}) => runParts({ elements: [sea(outlets)], rules, ...more });
const openings = ({ part }: ReturnType<typeof runParts>, count: number, step = 0) =>
  rounded(
    Array.from({ length: count }, (_, gate) => part(`Spillway gate ${gate + 1}`)[step]),
    2,
  );
const why = ({ model }: ReturnType<typeof runParts>, date = '2023-01-01') => explain(model, [], date).reservoirs[0];
const outage = (more: any) => ({ from: '2023-01-02', to: '2023-01-02', ...more });

describe('a gate’s law', () => {
  it.each([
    ['on a crest, 2 m open', gates(), 2, 158.61],
    ['on a crest, clear', gates(), 9, 452.55],
    ['on a floor, 2 m open', gates({ law: 'sluice' }), 2, 142.59],
    ['on a floor, clear, at critical flow', gates({ law: 'sluice' }), 9, 1.7049 * 10 * 8 ** 1.5],
    ['by its table', byTable(), 2, 110],
    ['by its table, below the first column', byTable(), 0.5, 30],
    ['at the end of its travel', gates({ largestOpening: 2 }), 5, 158.61],
  ])('gives the flow %s', (_, outlet, opening, flow) => {
    expect(onSea([outlet], [open(opening)]).of('outflow')[0] / flow).toBeCloseTo(1, 3);
  });

  it('gives the opening for a flow, and holds a release to the clear gate’s', () => {
    expect(onSea([gates()], [release('exactly', 200)]).part('Spillway')[0]).toBeCloseTo(2.577, 3);
    const wide = onSea([gates()], [release('exactly', 900)]);
    expect(wide.of('release')[0]).toBeCloseTo(452.55, 1);
    expect(wide.part('Spillway')[0]).toBeCloseTo(8, 3);
  });

  it('spills over the top of a shut gate, and over one that has risen too little', () => {
    const low = gates({ height: 5 });
    expect(onSea([low], []).of('spill')[0]).toBeCloseTo(20 * 3 ** 1.5, 1);
    expect(onSea([low], [open(1)]).of('outflow')[0]).toBeCloseTo(crestFlow(8, 1) + 20 * 2 ** 1.5, 0);
    expect(onSea([low], [release('exactly', 900)]).of('outflow')[0]).toBeCloseTo(452.55, 1);
  });
});

describe('a dam’s own table', () => {
  it('holds its last row, and says so', () => {
    const ran = onSea([byTable({ gateTable: { ...TABLE, rows: [142, 146, 148] } })], [open(3)]);
    expect(ran.of('release')[0]).toBeCloseTo(190, 3);
    expect(ran.warnings.join()).toMatch(/above the table’s last row, 148 m/);
    expect(onSea([byTable()], [open(3)]).warnings.join()).not.toMatch(/table/);
  });

  it('gives the flow over a shut gate in a column for no opening', () => {
    const gateTable = {
      rows: [142, 152],
      columns: [0, 2],
      cells: [
        [0, 0],
        [10, 110],
      ],
    };
    const { of } = onSea([byTable({ gateTable })], [open(1)]);
    expect(rounded([...of('spill'), ...of('outflow')], 3)).toEqual([8, 48]);
  });

  it('asks nothing of other outlets below a first row that has a flow', () => {
    const gateTable = {
      rows: [150.1, 160],
      columns: [1, 2],
      cells: [
        [50, 90],
        [60, 100],
      ],
    };
    const bottom = { name: 'Bottom', type: 'gated', law: 'constant', flow: 50 };
    expect(onSea([bottom, byTable({ gateTable })], [open(1)]).of('outflow')).toEqual([0]);
  });
});

describe('for a control room', () => {
  function settings(outlet: any, flow: number, stuck?: (number | undefined)[]) {
    const [reservoir] = modelOf({ elements: [sea([outlet])] }).elements as any[];
    const found = openingsForFlow(reservoir, reservoir.outlets[0], 150, flow, stuck);
    expect(flowAtOpenings(reservoir, reservoir.outlets[0], 150, found.openings)).toBe(found.flow);
    return rounded([...found.openings, found.flow], 2);
  }

  it('the openings pass the flow, or come as near as they can', () => {
    expect(settings(gates(), 200)).toEqual([2.58, 200]);
    expect(settings(gates(), 900)).toEqual([8, 452.55]);
    expect(settings(gates({ count: 3 }), 558.61, [undefined, 2])).toEqual([2.58, 2, 2.58, 558.61]);
    expect(settings(gates({ height: 5 }), 50)).toEqual([0, 103.92]);
  });

  it.each([{}, { opens: 'inTurn' }, { smallestMove: 0.5 }, { law: 'sluice', opens: 'inTurn', smallestMove: 0.5 }])(
    'they are those of a run: %o',
    (more) => {
      const outlet = gates({ count: 3, ...more });
      expect(settings(outlet, 640).slice(0, 3)).toEqual(openings(onSea([outlet], [release('exactly', 640)]), 3));
    },
  );
});

describe('several gates', () => {
  it('open together, or one after another', () => {
    expect(openings(onSea([gates({ count: 3 })], [release('exactly', 600)]), 3)).toEqual([2.58, 2.58, 2.58]);
    const inTurn = gates({ count: 3, opens: 'inTurn' });
    expect(openings(onSea([inTurn], [release('exactly', 652.55)]), 3)).toEqual([8, 2.58, 0]);
  });

  it('make up for one that is stuck shut, and cannot stop one that is stuck open', () => {
    const outages = [outage({ gate: 1 }), outage({ gate: 3, stuckAt: 2, to: '2023-01-03' })];
    const ran = onSea([gates({ count: 3, outages })], [release('exactly', 200)], { days: 4 });
    expect(rounded(ran.of('spill'), 1)).toEqual([0, 158.6, 158.6, 0]);
    expect(rounded(ran.of('release'))).toEqual([200, 200, 200, 200]);
    expect(openings(ran, 3, 1)).toEqual([0, 2.58, 2]);
    expect(why(ran, '2023-01-02').after).toContain('gate 1 stuck shut, gate 2 open 2.577 m and gate 3 stuck open 2 m');
  });

  it('count an outage for its share of a step, in a plain outlet too', () => {
    const outages = [{ from: '2023-01-01', to: '2023-01-01', toTime: '06:00' }];
    const valves = { name: 'Valves', type: 'gated', law: 'constant', flow: 10, count: 2, outages };
    expect(onSea([valves], [release('exactly', 99)], { days: 2 }).of('release')).toEqual([15, 20]);
  });

  it.each([
    ['exactly', 200, 2.5],
    ['exactly', 225, 3],
    ['atLeast', 200, 3],
  ])('stand at whole moves for %s %d m³/s', (limit, flow, opening) => {
    const ran = onSea([gates({ smallestMove: 0.5 })], [release(limit, flow)]);
    expect(rounded(ran.part('Spillway'))).toEqual([opening]);
    expect(ran.of('release')[0]).toBeCloseTo(crestFlow(8, opening), 1);
    expect(why(ran).governedBy).toBe('Smallest gate move');
  });

  it('keep a limit at every instant, though a small lake moves far under a held opening', () => {
    const elements = [lake({ outlets: [gates({ smallestMove: 0.5 })] })];
    const falling = runParts({ elements, flow: 60, rules: [release('atMost', 150), release('exactly', 150)] });
    expect(falling.of('peakOutflow')[0]).toBeLessThan(150 + 1e-6);
    const rising = runParts({ elements, flow: 300, rules: [release('atMost', 200), release('exactly', 190)] });
    expect(rising.of('peakOutflow')[0]).toBeLessThan(200 + 1e-6);
  });

  it('take the move below where the one above would break a maximum', () => {
    const rules = [release('atMost', 226), release('exactly', 225)];
    expect(rounded(onSea([gates({ smallestMove: 0.5 })], rules).part('Spillway'))).toEqual([2.5]);
  });
});

describe('a rule that sets openings', () => {
  const bottom = { name: 'Bottom', type: 'gated', law: 'constant', flow: 50 };

  it('opens only its own gates, and leaves the turbines what lower rules release', () => {
    const elements = [sea([bottom, gates({ count: 3 })]), plant()];
    const ran = runParts({ elements, rules: [open(2, { gates: 2 }), release('exactly', 60)] });
    expect(openings(ran, 3)).toEqual([2, 2, 0]);
    expect(rounded([ran.of('turbine')[0], ran.part('Bottom', 'outflow')[0]], 1)).toEqual([60, 0]);
    expect(ran.part('Spillway', 'outflow')[0]).toBeCloseTo(2 * 158.61, 0);
    expect(why(ran).rules[0]).toMatchObject({ status: 'governs', kept: true });
  });

  it('sets the first gates, though another rule on them is out of force, and is not rounded to a move', () => {
    const rules = [open(3, { gates: 1, when: { from: '06-01', to: '06-30' } }), open(1.2, { gates: 2 })];
    const ran = onSea([gates({ count: 3, smallestMove: 0.5 })], rules);
    expect(openings(ran, 3)).toEqual([1.2, 1.2, 0]);
    expect(ran.warnings).toEqual([]);
  });

  it('keeps the openings that a lower rule gives another outlet', () => {
    const ran = onSea([gates(), gates({ name: 'Side' })], [open(2), open(1, { outlet: 'Side' })]);
    expect(rounded([...ran.part('Spillway'), ...ran.part('Side')])).toEqual([2, 1]);
    expect(why(ran).rules.map(({ kept }) => kept)).toEqual([true, true]);
  });

  it('gives way to a higher maximum, and leaves a higher minimum to the other outlets first', () => {
    const capped = onSea([gates()], [release('atMost', 200), open(5)]);
    expect(capped.part('Spillway')[0]).toBeCloseTo(2.577, 2);
    expect(why(capped).rules[1]).toMatchObject({ status: 'lost', overruledBy: ['Rule 1'] });
    const raised = onSea([gates(), bottom], [release('atLeast', 180), open(2)]);
    expect(rounded(raised.part('Spillway'))).toEqual([2]);
    expect(raised.part('Bottom', 'outflow')[0]).toBeCloseTo(180 - 158.61, 1);
  });

  it('holds for the dates and hours of an override', () => {
    const override = open(2, { kind: 'gate-override', first: '2023-01-02', last: '2023-01-03', lastTime: '12:00' });
    const ran = onSea([bottom, gates()], [override, release('exactly', 20)], { days: 4 });
    expect(rounded(ran.part('Spillway', 'outflow'), 0)).toEqual([0, 159, 79, 0]);
    expect(rounded(ran.part('Bottom', 'outflow'), 1)).toEqual([20, 0, 10, 20]);
    expect(why(ran, '2023-01-03').rules[0].kept).toBe(true);
  });

  it('follows its outlet’s new name, which leaves saved results up to date', () => {
    const model = modelOf({ elements: [sea([gates()])], rules: [open(2)] });
    const renamed = structuredClone(model);
    setField(renamed, ['elements', 0, 'outlets', 0, 'name'], 'Radials');
    expect(renamed.rules[0]).toMatchObject({ outlet: 'Radials' });
    expect(withoutNames({ model: renamed, series: [] })).toEqual(withoutNames({ model, series: [] }));
  });
});

describe('outlets', () => {
  const valve = (name: string, flow: number, more: any = {}) => ({
    name,
    type: 'gated',
    law: 'constant',
    flow,
    ...more,
  });
  const flowsOf = (outlets: any[]) => {
    const { part } = onSea(outlets, [release('exactly', 50)]);
    return rounded(outlets.map(({ name }) => part(name, 'outflow')[0]));
  };

  it('are used as listed, or by their numbers, and share a number by capacity', () => {
    expect(flowsOf([valve('A', 30), valve('B', 90)])).toEqual([30, 20]);
    expect(flowsOf([valve('A', 30), valve('B', 90, { order: 1 })])).toEqual([0, 50]);
    expect(flowsOf([valve('A', 30, { order: 2 }), valve('B', 90, { order: 2 }), valve('C', 10, { order: 1 })])).toEqual(
      [10, 30, 10],
    );
  });

  describe('and a rule that aims downstream', () => {
    const town = { kind: 'junction', name: 'Town' };
    const supply = (flow: number, more: any = {}) => ({
      kind: 'downstream-flow',
      point: 'Town',
      limit: 'atLeast',
      flow,
      ...more,
    });

    it('does not count on spill that flows past the point', () => {
      const saddle = { name: 'Saddle', type: 'spillway', law: 'weir', sill: 149, flow: 7, to: 'Creek' };
      const elements = [town, { ...town, name: 'Creek' }, sea([valve('River', 90), saddle], { to: 'Town' })];
      expect(rounded(runParts({ elements, rules: [supply(20)] }).of('inflow', 'Town'))).toEqual([20]);
    });

    it('counts what passes over shut gates', () => {
      const elements = [town, sea([gates({ height: 7 })], { to: 'Town' })];
      expect(rounded(runParts({ elements, rules: [supply(50)] }).of('inflow', 'Town'), 4)).toEqual([50]);
    });

    it('reaches a point through one outlet, beside a bypass', () => {
      const elements = [town, sea([valve('Canal', 30, { to: 'Town' }), valve('River', 90)], { bypass: 2 })];
      expect(rounded(runParts({ elements, rules: [supply(20)] }).of('inflow', 'Town'))).toEqual([20]);
    });

    it.each([
      ['Town', 'Creek', 12],
      ['Creek', 'Town', 15],
    ])('allows for another reservoir that flows to %s and has an outlet to %s', (to, elsewhere, left) => {
      const other = sea([valve('Side', 5, { to: elsewhere }), valve('Main', 90)], { name: 'Other', to });
      const elements = [town, { ...town, name: 'Creek' }, sea([], { to: 'Town' }), other];
      const rules = [supply(20), release('exactly', 13, { reservoir: 'Other' })];
      expect(rounded(runParts({ elements, rules }).of('release'))).toEqual([left]);
    });

    it('is refused where an outlet that flows elsewhere opens first', () => {
      const elements = [
        town,
        { ...town, name: 'Farm' },
        sea([valve('Canal', 30, { to: 'Farm' }), valve('River', 90)], { to: 'Town' }),
      ];
      expect(problemsOf({ elements, rules: [supply(20)] })).toEqual([
        expect.stringMatching(/“Canal” takes its share of the release first/),
      ]);
    });
  });

  it('send their water to their own places', () => {
    const saddle = { name: 'Saddle', type: 'spillway', law: 'weir', sill: 149, flow: 7, to: 'Creek' };
    const outlets = [valve('Canal', 30, { to: 'Farm' }), valve('River', 90), saddle];
    const junctions = ['Farm', 'Creek', 'Town'].map((name) => ({ kind: 'junction', name }));
    const { of } = runParts({
      elements: [...junctions, sea(outlets, { to: 'Town', bypass: 2 })],
      rules: [release('exactly', 50)],
    });
    expect(
      rounded(
        junctions.map(({ name }) => of('inflow', name)[0]),
        2,
      ),
    ).toEqual([30, 7, 20]);
  });
});

describe('the lake’s way through a step', () => {
  /** One-second steps of dS/dt = inflow − the flows, in a lake of 1 km². */
  function bySeconds(level: number, inflow: number, flowsAt: (level: number) => number[]) {
    const means = flowsAt(level).map(() => 0);
    for (let second = 0; second < 86_400; second++) {
      const flows = flowsAt(level);
      flows.forEach((flow, index) => (means[index] += flow / 86_400));
      level += (inflow - flows.reduce((a, b) => a + b)) / 1e6;
    }
    return { level, means };
  }

  it.each([20, 600])('holds a gate still while the lake moves, with %d m³/s coming in', (flow) => {
    const ran = runParts({ elements: [lake({ outlets: [gates({ height: 9 })] })], flow, rules: [open(2)] });
    const exact = bySeconds(150, flow, (level) => [crestFlow(level - 142, 2) + crestFlow(level - 153, Infinity)]);
    expect(Math.abs(ran.of('level')[0] - exact.level)).toBeLessThan(0.003);
    expect(rounded(ran.part('Spillway'))).toEqual([2]);
  });

  it('shares a release and a spill among outlets as the level moves', () => {
    const outages = [{ from: '2023-01-01', to: '2023-01-01', stuckAt: 1 }];
    const outlets = [
      gates({ largestOpening: 1.5 }),
      { name: 'Bottom', type: 'gated', law: 'orifice', sill: 100, opening: 3 },
      gates({ name: 'Stuck', outages }),
      { name: 'Weir', type: 'spillway', law: 'weir', sill: 148, flow: 30 },
    ];
    const ran = runParts({ elements: [lake({ outlets })], flow: 40, rules: [release('exactly', 100)] });
    const exact = bySeconds(150, 40, (level) => {
      const first = Math.min(100, crestFlow(level - 142, 1.5));
      const second = Math.min(100 - first, 3 * Math.sqrt(19.62 * (level - 100)));
      return [first, second, crestFlow(level - 142, 1), 30 * Math.max(0, level - 148) ** 1.5];
    });
    expect(Math.abs(ran.of('level')[0] - exact.level)).toBeLessThan(0.003);
    outlets.forEach(({ name }, index) => expect(ran.part(name, 'outflow')[0]).toBeCloseTo(exact.means[index], 1));
  });
});

it.each([
  [gates({ width: undefined }), [], /Give the width of one gate/],
  [gates({ type: 'spillway' }), [], /Gates need the type “Gated outlet”/],
  [byTable({ gateTable: undefined }), [], /Paste the table of one gate/],
  [
    byTable({
      gateTable: {
        ...TABLE,
        cells: [
          [0, 0],
          [40, 30],
          [70, 190],
        ],
      },
    }),
    [],
    /At 146 m the gate passes less when 3 m open/,
  ],
  [gates({ outages: [outage({ gate: 2 })] }), [], /There is no gate 2/],
  [gates({ largestOpening: 1, outages: [outage({ stuckAt: 2 })] }), [], /2 m is more than the largest opening/],
  [gates({ law: 'weir', outages: [outage({ stuckAt: 2 })] }), [], /can stick open/],
  [gates({ to: 'Lake' }), [], /Water flows in a circle/],
  [gates({ to: 'Nowhere' }), [], /There is no element “Nowhere”/],
  [gates({ law: 'weir' }), [open(1)], /Lake has no gates with openings/],
  [gates(), [open(1, { outlet: 'Other' })], /no gates called “Other”/],
  [gates(), [open(1, { gates: 2 })], /has only 1 of the 2 gates/],
])('refuses gates that cannot work: %#', (outlet, rules, message) => {
  expect(problemsOf({ elements: [sea([outlet])], rules })).toEqual([expect.stringMatching(message)]);
});
