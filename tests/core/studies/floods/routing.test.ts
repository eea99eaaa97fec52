import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { isoTime } from '../../../../src/core/base/time/times.ts';
import { writeStep } from '../../../../src/core/base/time/step.ts';
import { floodSize, meanFlows } from '../../../../src/core/engine/floods/hydrograph.ts';
import { createFloodRouter } from '../../../../src/core/engine/floods/router.ts';
import { setField } from '../../../../src/core/engine/model/editing.ts';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { floodSchema } from '../../../../src/core/engine/schema/floods.ts';
import { explainFlood } from '../../../../src/core/studies/floods/routing/explain.ts';
import { readFlood } from '../../../../src/core/studies/floods/routing/from-file.ts';
import { findLimits } from '../../../../src/core/studies/floods/routing/limits.ts';
import { largestFloods } from '../../../../src/core/studies/floods/routing/record.ts';
import { floodReport } from '../../../../src/core/studies/floods/routing/report.ts';
import { resolveFlood } from '../../../../src/core/studies/floods/routing/request.ts';
import { routeFlood } from '../../../../src/core/studies/floods/routing/route.ts';
import { fromSeries, inflow, lake, modelOf, plant, release, series, timed } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const [FOOT, CFS, ACRE_FOOT] = [0.3048, 0.028316846592, 0.00123348183754752];
const HOUR = 3_600_000;

/** 100 m³/s at its peak after 10 hours, and 5.4 hm³ in 30 hours. */
const flood = (more: any = {}, hours = [0, 10, 30], flows = [0, 100, 0]) =>
  floodSchema.parse({ name: 'Flood', start: '2023-01-01', hydrographs: [{ inflow: 'River', hours, flows }], ...more });

const caseOf = (model: any, given = flood(), stored: any[] = [], scenario?: string) =>
  resolveFlood({ model: modelOf(model), series: stored }, { flood: given, scenario });
const route = (...given: Parameters<typeof caseOf>) => routeFlood(caseOf(...given)).result;
const river = inflow(fromSeries('Record'));

describe('routing', () => {
  const weirLake = lake({
    table: [
      [0, 0],
      [30, 300],
    ],
    initialStorage: 190,
    outlets: [
      { name: 'Orifice', type: 'gated', law: 'orifice', sill: 1, opening: 4, coefficient: 0.6 },
      { name: 'Weir', type: 'spillway', law: 'weir', sill: 20, flow: 100 },
    ],
  });
  const weir = { elements: [weirLake, river], rules: [release('exactly', 1e4)] };
  const triangle = (more = {}) => flood(more, [0, 24, 42, 96, 720], [20, 20, 1000, 20, 20]);

  test('a daily project with no series at all gives the exact peaks', () => {
    const { lakes, step, warnings } = route(weir, triangle());
    expect(lakes[0].inflow.value).toBeCloseTo(1000, 9);
    expect(isoTime(lakes[0].inflow.time)).toBe('2023-01-02T18:00');
    expect(lakes[0].level.value).toBeCloseTo(23.4296, 2);
    expect(Math.abs(lakes[0].outflow.value - 685.47)).toBeLessThan(0.5);
    expect(lakes[0].endLevel).toBeCloseTo(15.2961, 2);
    expect([writeStep(step), warnings]).toEqual(['1h', []]);
  });

  test('a step that is given is kept, and is doubted if a shorter one differs', () => {
    const { step, warnings } = route(weir, triangle({ step: '1d' }));
    expect(writeStep(step)).toBe('1d');
    expect(warnings[0]).toMatch(/step of 1 day. One of 1 hour changes .* Use a shorter step/);
  });

  test('a pond needs a shorter step, and at it agrees with single minutes', () => {
    const table = weirLake.table.map(([level, storage]: number[]) => [level, storage / 100]);
    const pond = { ...weir, elements: [{ ...weirLake, table, initialStorage: 2 }, river] };
    const sharp = (more = {}) => flood(more, [0, 3, 3.4, 5, 30], [60, 60, 1000, 60, 60]);
    const [found, fine] = [route(pond, sharp()), route(pond, sharp({ step: '1min' }))];
    expect(found.step).toMatchObject({ minutes: expect.toSatisfy((minutes: number) => minutes < 30) });
    expect(Math.abs(found.lakes[0].outflow.value / fine.lakes[0].outflow.value - 1)).toBeLessThan(0.004);
    expect(found.lakes[0].inflow.value).toBeCloseTo(1000, 9);
  });

  test('it is scaled, starts where it is told, and says when the lake is still rising', () => {
    const { lakes, warnings } = route(
      { elements: [lake(), river] },
      flood({ scale: 2, levels: [{ reservoir: 'Lake', level: 120 }] }),
    );
    expect(lakes[0].level.value).toBeCloseTo(130.8, 9);
    expect(warnings).toEqual([expect.stringMatching(/Lake is still rising/)]);
    expect(() => route({ elements: [lake(), river] }, flood({ levels: [{ reservoir: 'Lake', level: 410 }] }))).toThrow(
      'Lake cannot start at 410 m: its levels run from 100 m to 200 m.',
    );
  });

  test('gates and units out of service pass nothing', () => {
    const gates = { name: 'Gates', type: 'gated', law: 'constant', flow: 10, count: 4 };
    const model = {
      elements: [lake({ outlets: [gates] }), plant({ units: 2, fullFlow: 6 }), river],
      rules: [release('exactly', 1e4)],
    };
    const outflow = (...outages: object[]) => route(model, flood({ outages })).lakes[0].outflow.value;
    expect(outflow()).toBeCloseTo(46, 6);
    expect(outflow({ element: 'Lake', outlet: 'Gates', count: 3 }, { element: 'Plant' })).toBeCloseTo(13, 6);
    expect(outflow({ element: 'Lake', outlet: 'Gates', count: 4 }, { element: 'Plant', count: 2 })).toBe(0);
    expect(() => outflow({ element: 'Lake', outlet: 'Gates', count: 5 })).toThrow('which has 4');
  });

  test('a gate that is stuck shut still spills over its top, and each gate’s opening is given', () => {
    const gates = { name: 'Radial', type: 'gated', law: 'crestGate', sill: 142, width: 10, height: 4, count: 2 };
    const steady = flood({ outages: [{ element: 'Lake', outlet: 'Radial' }] }, [0, 10], [612.548, 612.548]);
    const { result, lines } = routeFlood(
      caseOf({ elements: [lake({ outlets: [gates] }), river], rules: [release('exactly', 1e4)] }, steady),
    );
    // 20·8^1.5 through the clear gate, and 20·4^1.5 over the other.
    expect(result.lakes[0].endLevel).toBeCloseTo(150, 2);
    const opening = (part: string) => lines.find((line) => line.part === part)?.values.at(-1);
    expect([opening('Radial gate 1'), opening('Radial gate 2')]).toEqual([expect.closeTo(8, 1), 0]);
  });

  test('downstream, it has a flow, a stage and an arrival with and without the dam', () => {
    const rating = [
      [0, 0],
      [4, 200],
    ];
    const elements = [
      lake({ to: 'Reach' }),
      river,
      { kind: 'reach', name: 'Reach', travelTime: 0.25, to: 'Town' },
      { kind: 'junction', name: 'Town', rating },
    ];
    const { points, start } = route({ elements, rules: [{ kind: 'pass-inflow', limit: 'exactly', share: 0.5 }] });
    const [{ withDams, withoutDams }] = points;
    expect(Math.abs(withDams.flow.value / 50 - 1)).toBeLessThan(0.005);
    expect(Math.abs(withoutDams!.flow.value / 100 - 1)).toBeLessThan(0.005);
    expect(withoutDams!.stage).toBeCloseTo(2, 1);
    expect((withoutDams!.arrival! - start) / HOUR).toBeCloseTo(11, 1);
    expect(Math.abs((withoutDams!.flow.time - start) / HOUR - 16)).toBeLessThan(0.25);
  });

  test('a rule that reads the inflow’s series reads the flood, and says why', () => {
    const given = caseOf(
      { elements: [lake(), river], rules: [release('exactly', fromSeries('Record'))] },
      flood({ step: '1h' }),
      [series('Record', [1, 1])],
    );
    expect(routeFlood(given).result.lakes[0].endLevel).toBeCloseTo(150, 9);
    expect(explainFlood(given, '2023-01-01T09:30')).toMatchObject({
      time: '2023-01-01T09:00',
      reservoirs: [{ release: expect.closeTo(95, 9) }],
    });
  });

  test('other inflows are as recorded, or their month’s mean, or nothing, and the result says which', () => {
    const model = { elements: [lake(), river, inflow(fromSeries('Side'), 'Lake', 'Brook')] };
    const side = series('Side', [10, 10, ...range(29).map(() => 41), 1000]);
    const added = (start: string, stored: any[]) => {
      const { lakes, warnings, notes } = route(model, flood({ start }), stored);
      return { flow: (lakes[0].endLevel - 155.4) / 0.108, warning: warnings[0], notes: notes.join(' ') };
    };
    expect(added('2023-01-01', [side])).toMatchObject({
      flow: expect.closeTo(10, 6),
      notes: expect.stringContaining('“Side” is read on the flood’s dates'),
    });
    expect(added('1955-01-10', [side])).toMatchObject({
      flow: expect.closeTo(39, 6),
      warning: expect.stringContaining('mean for the calendar month'),
    });
    expect(
      added('1955-01-10', [
        timed(
          'Side',
          range(48).map(() => 7),
          { sampling: 'reading' },
        ),
      ]).flow,
    ).toBeCloseTo(7, 6);
    expect(added('2023-01-01', [])).toMatchObject({
      flow: expect.closeTo(0, 6),
      warning: expect.stringContaining('brings nothing'),
    });
  });

  test('it says when a peak comes from drawing down the project’s starting storage', () => {
    const model = { elements: [lake(), river], rules: [release('exactly', 300)] };
    expect(route(model).warnings).toEqual([expect.stringContaining('Give it a starting level')]);
    expect(route(model, flood({ levels: [{ reservoir: 'Lake', level: 150 }] })).warnings).toEqual([]);
  });

  test('a scenario’s system meets it', () => {
    const scenarios = [{ name: 'Low', changes: [{ element: 'Lake', field: 'initialStorage', value: 10 }] }];
    expect(route({ elements: [lake(), river], scenarios }, flood(), [], 'Low').lakes[0].level.value).toBeCloseTo(
      115.4,
      9,
    );
  });

  test('lanes of floods and starting levels give what each gives alone', () => {
    const { model } = caseOf(weir);
    const members = [1, 2].map((scale) => [{ hours: [0, 10, 30], flows: [0, 900 * scale, 0] }]);
    const router = createFloodRouter(model, [], flood(), {
      step: { unit: 'minute', minutes: 60 },
      members,
      startsVary: ['Lake'],
    });
    const [, [second]] = router.route([0, 1].map((member) => ({ member, levels: [18 + member] })));
    const alone = route(weir, flood({ scale: 18, step: '1h', levels: [{ reservoir: 'Lake', level: 19 }] })).lakes[0];
    expect([second.level, second.outflow]).toEqual([
      expect.closeTo(alone.level.value, 9),
      expect.closeTo(alone.outflow.value, 9),
    ]);
  });

  test('the report keeps users’ text as text', () => {
    const given = caseOf(weir, triangle({ name: '<script>' }));
    const html = floodReport(given, routeFlood(given), '2024-01-01');
    expect(html).toContain('23.43');
    expect(html).not.toContain('<script>');
  });
});

describe('the limits of a dam', () => {
  const limits = (reservoir: object, more = {}) =>
    findLimits(caseOf({ elements: [lake({ fullLevel: 160, ...reservoir }), river] }, flood(more)), {
      unit: 'minute',
      minutes: 60,
    })[0];

  test('a raised dam is judged by the crest that it has when the flood comes', () => {
    const raised = (from: string) => ({ crestLevel: 165, raisings: [{ from, fullLevel: 160, crestLevel: 170 }] });
    expect(limits(raised('2022-06-01'))).toEqual(limits({ crestLevel: 170 }));
    expect(limits(raised('2024-06-01'))).toEqual(limits({ crestLevel: 165 }));
    expect(route({ elements: [lake({ fullLevel: 160, ...raised('2022-06-01') }), river] }).lakes[0].crest).toBe(170);
  });

  test('with its gates shut, they follow from the flood’s volume', () => {
    expect(limits({ crestLevel: 170 })).toMatchObject({
      multiple: expect.closeTo(20 / 5.4, 2),
      startLevel: expect.closeTo(164.6, 2),
    });
    expect(limits({ crestLevel: 170 }, { freeboard: 2 })).toMatchObject({
      multiple: expect.closeTo(18 / 5.4, 2),
      startLevel: expect.closeTo(162.6, 2),
    });
  });

  test('where there is none, it says why', () => {
    expect(limits({ crestLevel: 170 }, { scale: 20 })).toMatchObject({
      multiple: expect.closeTo(20 / 108, 3),
      startNote: expect.stringMatching(/^none/),
    });
    expect(limits({}).multipleNote).toMatch(/neither a crest level nor a free spillway/);
  });
});

describe('a flood from a file', () => {
  const two = [lake(), river, inflow(fromSeries('Side'), 'Lake', 'Brook')];
  const read = (text: string, more: any = {}, ...rest: any[]) =>
    readFlood(
      { model: modelOf({ elements: [lake(), river], ...more }) },
      { name: 'a.csv', bytes: new TextEncoder().encode(text) },
      ...rest,
    );

  test.each([
    ['elapsed hours', 'Time (hr),Q (m3/s)\n0,1\n1.5,9\n4,2', '2023-01-01', [0, 1.5, 4]],
    ['elapsed minutes', 'minutes;Flow [m³/s]\n0;1\n90;9\n240;2', '2023-01-01', [0, 1.5, 4]],
    ['no headings', '0\t1\n1.5\t9\n4\t2', '2023-01-01', [0, 1.5, 4]],
    [
      'times',
      'time,Flow (m3/s)\n1955-05-19 06:00,1\n1955-05-19 07:30,9\n1955-05-19 10:00,2',
      '1955-05-19',
      [0, 1.5, 4],
    ],
    [
      'a date and an hour',
      'Date,Hour,Flow (m3/s)\n1955-05-19,6,1\n1955-05-19,7,9\n1955-05-19,8,2',
      '1955-05-19',
      [0, 1, 2],
    ],
    [
      'dates, with a gap',
      'date,Flow (m3/s)\n1955-05-19,1\n1955-05-20,9\n1955-05-21,\n1955-05-22,2',
      '1955-05-19',
      [0, 24, 72],
    ],
    [
      'an outflow beside it',
      'hour,inflow (m3/s),level (m),outflow (m3/s)\n0,1,100,0\n1,9,101,3\n2,2,102,4',
      '2023-01-01',
      [0, 1, 2],
    ],
  ])('by %s', (_, text, start, hours) => {
    expect(read(text).flood).toMatchObject({ start, hydrographs: [{ inflow: 'River', hours, flows: [1, 9, 2] }] });
  });

  test('with no unit, it is in the project’s, and says so', () => {
    const { flood: found, warnings } = read('hours,Flow\n0,100\n1,200', { units: 'us' });
    expect(found?.hydrographs[0].flows[1]).toBeCloseTo(200 * CFS, 9);
    expect(warnings.join()).toContain('taken to be in cfs');
  });

  test('columns feed the inflows or the series that they name, and nothing is guessed among several', () => {
    const fed = (text: string, ...rest: any[]) =>
      read(text, { elements: two }, ...rest).flood?.hydrographs.map(({ inflow, flows }) => [inflow, flows[0]]);
    expect(fed('hours,side (m3/s),RIVER (m3/s)\n0,1,2\n1,3,4')).toEqual([
      ['River', 2],
      ['Brook', 1],
    ]);
    expect(fed('hours,Q (m3/s)\n0,1\n1,3')).toBeUndefined();
    expect(fed('hours,Q (m3/s)\n0,1\n1,3', {}, [{ column: 'Q', inflow: 'brook' }])).toEqual([['Brook', 1]]);
  });

  test.each([
    ['hours,Flow (m3/s)\n0,1\n1,', /only one flow/],
    ['hours,Level (m)\n0,1\n1,2', /no column of flows/],
    ['hours,Inflow (acre-ft)\n0,1\n1,2', /not a flow at an instant/],
    ['Time (s),Flow (m3/s)\n0,1\n3600,2', /counts seconds/],
    ['', /empty/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('the floods of the record', () => {
  const pulses: Record<number, number> = { 20: 50, 21: 300, 22: 120, 60: 500, 61: 200 };
  const contents = {
    model: modelOf({ elements: [lake(), river] }),
    series: [
      series(
        'Record',
        range(90).map((day) => pulses[day] ?? 10),
      ),
    ] as any[],
  };

  test('come largest first, once each, with the record’s volume', () => {
    const { floods } = largestFloods(contents);
    expect(floods.map(({ name }) => name)).toEqual(['Flood of 2023-03-02', 'Flood of 2023-01-22']);
    expect(floodSize(floods[0])).toEqual({ peak: 500, hours: 144, volume: expect.closeTo(740 * 0.0864, 9) });
    expect(floods[0].source).toContain('lower than the true peak');
  });

  test('keep the peak of readings', () => {
    const readings = timed(
      'Record',
      range(500).map((hour) => (hour === 200 ? 900 : 10)),
      { sampling: 'reading' },
    );
    expect(floodSize(largestFloods({ ...contents, series: [readings] }).floods[0]).peak).toBe(900);
  });
});

test('means of a hydrograph keep its volume on any steps', () => {
  const means = meanFlows(flood().hydrographs[0], Float64Array.of(0, 7, 14, 21, 28, 35));
  expect(7 * means.reduce((a, b) => a + b)).toBeCloseTo(1500, 9);
});

test('a saved flood follows a renamed element or outlet, and lets go of a removed element', () => {
  const outlets = [{ name: 'Gates', type: 'gated', law: 'constant' }];
  const saved = flood({ levels: [{ reservoir: 'Lake', level: 120 }], outages: [{ element: 'Lake', outlet: 'Gates' }] });
  const model = modelOf({ elements: [lake({ outlets }), river], floods: [saved] });
  setField(model, ['elements', 0, 'name'], 'Mere');
  setField(model, ['elements', 1, 'name'], 'Stream');
  setField(model, ['elements', 0, 'outlets', 0, 'name'], 'Sluices');
  expect(model.floods).toMatchObject([
    {
      hydrographs: [{ inflow: 'Stream' }],
      levels: [{ reservoir: 'Mere' }],
      outages: [{ element: 'Mere', outlet: 'Sluices' }],
    },
  ]);
  removeElement(model, 'Mere');
  expect(model.floods).toMatchObject([{ levels: [], outages: [] }]);
});

describe.skipIf(withoutReferenceData())('John Martin’s five floods, from their files, against HEC-HMS', () => {
  const lines = (name: string) => readFileSync(referenceFile('john-martin', name), 'utf8').trim().split(/\r?\n/);

  function routeFile(name: string, scale?: string, step?: string) {
    const rating = lines('reservoir.csv')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    const outlet = {
      name: 'All',
      type: 'spillway',
      law: 'table',
      table: rating.map(([level, , flow]) => [level * FOOT, flow * CFS]),
    };
    const table = rating.map(([level, storage]) => [level * FOOT, storage * ACRE_FOOT]);
    const model = { units: 'us', elements: [lake({ table, outlets: [outlet] }), river] };
    const [headings, ...all] = lines(name);
    const rows = all.filter((row) => row.split(',')[5] === scale);
    const bytes = new TextEncoder().encode([headings, ...rows].join('\n'));
    const levels = [{ reservoir: 'Lake', level: Number(rows[0].split(',')[2]) * FOOT }];
    const result = route(
      model,
      floodSchema.parse({ ...readFlood({ model: modelOf(model) }, { name, bytes }).flood, levels, step }),
    );
    const [{ level, outflow }] = result.lakes;
    return { feet: level.value / FOOT, cfs: outflow.value / CFS };
  }

  test.each([
    ['may-1955.csv', '1x', 3856.9, 500],
    ['may-1955.csv', '1.5x', 3865.3, 3008],
    ['may-1955.csv', '12x', 3883.3, 949_152],
    ['pmf.csv', undefined, 3889.1, 1_585_118],
  ])('%s %s', (name, scale, level, outflow) => {
    const { feet, cfs } = routeFile(name, scale);
    expect(Math.abs(feet - level)).toBeLessThan(0.2);
    expect(Math.abs(cfs / outflow - 1)).toBeLessThan(0.01);
  });

  test('× 5, where the rating is nearly upright and HMS overshoots, agrees with single minutes', () => {
    const [found, fine] = [undefined, '1min'].map((step) => routeFile('may-1955.csv', '5x', step));
    expect(Math.abs(found.feet - 3872.5)).toBeLessThan(0.2);
    expect(Math.abs(found.cfs / fine.cfs - 1)).toBeLessThan(0.004);
  });
});

test('a flood that is run again with other numbers gives what one that is compiled afresh does', () => {
  const routed = (stored: any[], flow: number, level: number, scale: number) => {
    const model = { elements: [lake(), river], rules: [release('exactly', flow)] };
    return routeFlood(caseOf(model, flood({ scale, levels: [{ reservoir: 'Lake', level }] }), stored));
  };
  const kept: any[] = [];
  for (const [flow, level, scale] of [
    [0, 120, 1],
    [10, 120, 1],
    [10, 130, 1],
    [10, 130, 2],
  ]) {
    const again = routed(kept, flow, level, scale);
    expect(again).toEqual(routed([], flow, level, scale));
    expect(again.result.lakes[0].endLevel).toBeCloseTo(level + 5.4 * scale - 0.108 * flow, 6);
  }
});

test('a column is not lost because its heading reads like another quantity', () => {
  const read = (text: string, ...names: string[]) =>
    readFlood(
      { model: modelOf({ elements: [lake(), ...names.map((name) => ({ ...inflow(1), name }))] }) },
      { name: 'flood.csv', bytes: new TextEncoder().encode(text) },
    );
  const { flood: both } = read('hours,Rain Creek,River\n0,1,2\n5,30,40\n9,1,2\n', 'Rain Creek', 'River');
  expect(both?.hydrographs.map(({ flows }) => flows[1])).toEqual([30, 40]);
  expect(read('hours,A,B\n0,1,2\n5,30,40\n9,1,2\n', 'River').warnings.join()).toMatch(/Not used.*“A”/);
});
