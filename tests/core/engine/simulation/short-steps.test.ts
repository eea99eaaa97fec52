import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mean } from '../../../../src/core/base/arrays.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { DAY, inflow, lake, modelOf, release } from '../../../support/models.ts';

const between = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: 100 * min, max: 100 * max })).map((value) => value / 100);

/** Twice as wide above 115 m as below. It is dead at 101 m, has a weir at 120 m, and is overtopped at 123 m. */
const lakes = fc.record({
  area: fc.constantFrom(0.05, 0.3, 2, 20),
  start: between(101, 124),
  flow: between(0, 600),
  gateLaw: fc.constantFrom('orifice', 'weir', 'constant'),
  gateSill: between(101, 118),
  gateSize: between(1, 20),
  weir: between(5, 200),
});
type Lake = typeof lakes extends fc.Arbitrary<infer Drawn> ? Drawn : never;

const storageAt = ({ area }: Lake, level: number) => area * (level - 100 + Math.max(level - 115, 0));
const levelAt = ({ area }: Lake, storage: number) => 100 + Math.min(storage / area, 7.5 + storage / area / 2);

function gateFlow({ gateLaw, gateSill, gateSize }: Lake, level: number) {
  const head = Math.max(level - gateSill, 0);
  if (gateLaw === 'constant') return head > 0 ? 20 * gateSize : 0;
  return gateSize * (gateLaw === 'weir' ? head ** 1.5 : Math.sqrt(2 * 9.81 * head));
}

function simulated(drawn: Lake, rules: any[], step: string) {
  const { gateLaw: law, gateSill: sill, gateSize } = drawn;
  const reservoir = lake({
    table: [100, 115, 160].map((level) => [level, storageAt(drawn, level)]),
    to: 'Town',
    deadLevel: 101,
    fullLevel: 120,
    crestLevel: 123,
    initialStorage: storageAt(drawn, drawn.start),
    outlets: [
      { name: 'Gate', type: 'gated', law, sill, opening: gateSize, flow: law === 'weir' ? gateSize : 20 * gateSize },
      { name: 'Weir', type: 'spillway', law: 'weir', flow: drawn.weir },
      { name: 'Crest', type: 'overtopping', law: 'weir', flow: 300 },
    ],
  });
  const signals = (['level', 'release', 'spill', 'peakLevel'] as const).map((each) => variableOf('Lake', each));
  const { runs, balanceError } = simulate(
    modelOf({ step, elements: [reservoir, inflow(drawn.flow), { kind: 'junction', name: 'Town' }], rules }),
    [],
    signals,
  );
  expect(balanceError).toBeLessThan(1e-9);
  const [levels, releases, spills, peaks] = runs[0].found;
  return { level: levels.at(-1)!, release: mean(releases), spill: mean(spills), peak: Math.max(...peaks) };
}

/** Explicit steps of half a second, written apart from the engine. `asked` is the release wanted at a level. */
function integrated(drawn: Lake, asked: (level: number) => number, parts = 172_800) {
  let [storage, release, spill, peak] = [storageAt(drawn, drawn.start), 0, 0, drawn.start];
  for (let part = 0; part < parts; part++) {
    const level = levelAt(drawn, storage);
    const gates = Math.min(asked(level), gateFlow(drawn, level));
    const free = drawn.weir * Math.max(level - 120, 0) ** 1.5 + 300 * Math.max(level - 123, 0) ** 1.5;
    storage += ((drawn.flow - gates - free) * DAY) / parts;
    release += gates / parts;
    spill += free / parts;
    peak = Math.max(peak, level);
  }
  return { level: levelAt(drawn, storage), release, spill, peak };
}

type Day = ReturnType<typeof integrated>;
function expectAlike(found: Day, fine: Day, metres: number, share: number) {
  for (const key of ['level', 'peak'] as const) expect(Math.abs(found[key] - fine[key]), key).toBeLessThan(metres);
  for (const key of ['release', 'spill'] as const)
    expect(Math.abs(found[key] - fine[key]), key).toBeLessThan(share * (fine[key] + 20));
}

const operations = fc.record({
  set: fc.option(between(0, 400), { freq: 2 }),
  opening: between(0, 1),
  from: between(104, 112),
  to: between(112, 121),
  least: fc.option(between(0, 100), { freq: 2 }),
  most: fc.option(between(20, 300), { freq: 2 }),
});

describe('on random lakes, a day agrees with many short steps', () => {
  test('under a set release or a valve, within limits on the flow', () => {
    const property = fc.property(lakes, operations, (drawn, { set, opening, from, to, least, most }) => {
      const rules = [
        ...(most === null ? [] : [release('atMost', most)]),
        ...(least === null ? [] : [release('atLeast', least)]),
        set === null ? { kind: 'valve', lowest: 103, opening, from, to, highest: 122 } : release('exactly', set),
      ];
      const ramp = (level: number, low: number, high: number) => Math.min(Math.max((level - low) / (high - low), 0), 1);
      const valve = (level: number) =>
        (opening * ramp(level, 103, from) + (1 - opening) * ramp(level, to, 122)) * gateFlow(drawn, level);
      const day = simulated(drawn, rules, '1d');
      expectAlike(
        day,
        integrated(drawn, (level) => Math.min(Math.max(set ?? valve(level), least ?? 0), most ?? Infinity)),
        0.01,
        0.005,
      );
      expectAlike(day, simulated(drawn, rules, '10min'), 0.002, 0.001);
    });
    fc.assert(property, { seed: 17, numRuns: 40, endOnFailure: true });
  });

  test('under a level limit, which is reached wherever open gates would reach it', () => {
    const property = fc.property(lakes, between(102, 123), (drawn, level) => {
      const rules = [{ kind: 'level-limit', side: 'below', level }];
      const [open, shut] = [Infinity, 0].map((flow) => integrated(drawn, () => flow).level);
      const expected = Math.max(open, Math.min(level, shut));
      const [day, short] = ['1d', '10min'].map((step) => simulated(drawn, rules, step));
      expect(Math.abs(day.level - expected)).toBeLessThan(open < level - 0.01 && shut > level + 0.01 ? 1e-5 : 0.01);
      // Short steps act only once the level is passed, and then at once. So the two agree where the gates can hold it.
      const free = drawn.weir * Math.max(level - 120, 0) ** 1.5;
      const canHold = shut > level && free < drawn.flow && drawn.flow < free + gateFlow(drawn, level);
      if (canHold) expect(Math.abs(day.level - short.level)).toBeLessThan(0.002);
    });
    fc.assert(property, { seed: 18, numRuns: 40, endOnFailure: true });
  });
});

/** The day under the steady setting that has this mean release, though the gates may cut it for a time. */
function integratedToRelease(drawn: Lake, release: number) {
  const fallsShort = (setting: number) => integrated(drawn, () => setting, 21_600).release < release - 1e-6;
  let [low, high] = [release, fallsShort(release) ? 3000 : release];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (fallsShort(middle)) low = middle;
    else high = middle;
  }
  return integrated(drawn, () => low);
}

const limits = fc.constantFrom('atLeast', 'atMost', 'exactly');
const rule = (kind: string, fields: Record<string, fc.Arbitrary<unknown>> = {}): fc.Arbitrary<any> =>
  fc.record({ kind: fc.constant(kind), ...fields });
const FLOW_RULES = [
  rule('release', { limit: limits, flow: between(0, 400) }),
  rule('pass-inflow', { limit: limits, share: between(0, 2) }),
];
const AIMING_RULES = [
  rule('level-limit', { side: fc.constantFrom('above', 'below'), level: between(102, 123) }),
  rule('level-ramp', { rise: between(0, 3), fall: between(0, 3) }),
  rule('guide-curve', { days: between(0, 4) }),
  rule('downstream-flow', { point: fc.constant('Town'), limit: limits, flow: between(0, 600) }),
];
const stacks = (rules: fc.Arbitrary<any>[]) => fc.array(fc.oneof(...rules), { minLength: 1, maxLength: 4 });

describe('on random lakes with random rules in a random order', () => {
  test('rules about the flow give the same day at any step', () => {
    const valve = rule('valve', {
      lowest: between(101, 104),
      opening: between(0, 1),
      from: between(104, 112),
      to: between(112, 121),
      highest: between(121, 124),
    });
    const steps = fc.constantFrom('6h', '1h', '15min', '1min');
    const property = fc.property(lakes, stacks([...FLOW_RULES, valve]), steps, (drawn, rules, step) =>
      expectAlike(simulated(drawn, rules, '1d'), simulated(drawn, rules, step), 0.002, 0.001),
    );
    fc.assert(property, { seed: 19, numRuns: Number(process.env.RUNS ?? 30), endOnFailure: true });
  });

  test('the level and the spill are those that short steps give for the same release, and the highest rule is kept where it can be', () => {
    const property = fc.property(
      lakes,
      fc.oneof(...AIMING_RULES),
      stacks([...FLOW_RULES, ...AIMING_RULES]),
      (drawn, top, lower) => {
        const day = simulated(drawn, [top, ...lower], '1d');
        const [open, shut] = [Infinity, 0].map((flow) => integrated(drawn, () => flow));
        const isOpen = Math.abs(day.release - open.release) < 1e-3 * open.release && day.level < open.level + 0.01;
        expectAlike(day, isOpen ? open : integratedToRelease(drawn, day.release), 0.02, 0.005);

        const { kind, side, level, rise, fall, limit, flow } = top;
        if (kind === 'level-limit' || kind === 'level-ramp') {
          const highest = kind === 'level-ramp' ? drawn.start + rise : side === 'below' ? level : Infinity;
          const lowest = kind === 'level-ramp' ? drawn.start - fall : side === 'above' ? level : -Infinity;
          expect(day.level).toBeLessThan(Math.max(highest, open.level) + 0.01);
          expect(day.level).toBeGreaterThan(Math.min(lowest, shut.level) - 0.01);
        } else if (kind === 'downstream-flow') {
          const outflow = ({ release, spill }: Day) => release + spill;
          if (limit !== 'atLeast') expect(outflow(day)).toBeLessThan(Math.max(flow, outflow(shut)) * 1.002 + 0.01);
          if (limit !== 'atMost') expect(outflow(day)).toBeGreaterThan(Math.min(flow, outflow(open)) * 0.998 - 0.01);
        }
      },
    );
    fc.assert(property, { seed: 20, numRuns: Number(process.env.RUNS ?? 30), endOnFailure: true });
  });
});
