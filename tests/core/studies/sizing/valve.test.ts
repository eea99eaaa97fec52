import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extent, mean } from '../../../../src/core/base/arrays.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { lakeModel, river, seasonalFlows } from './rivers.ts';

/** A lake with upright sides, dead at 5 m and full at 70 m. Its valves are closed at 7 m, and fully open at 71 m. */
const LAKE = {
  area: 0.69,
  outlets: 12,
  opening: 0.23,
  from: 55,
  to: 65,
  start: 70,
  top: 'crest' as 'crest' | 'spillway' | 'brim',
};
type Lake = typeof LAKE;

function gateFlow({ outlets, opening, from, to }: Lake, level: number) {
  const share =
    level <= 7
      ? 0
      : level < from
        ? (opening * (level - 7)) / (from - 7)
        : level <= to
          ? opening
          : Math.min(1, opening + ((1 - opening) * (level - to)) / (71 - to));
  return share * outlets * 0.2463 * Math.sqrt(2 * 9.81 * Math.max(level - 5, 0));
}
const freeFlow = ({ top }: Lake, level: number) =>
  top === 'brim' ? 0 : 15 * Math.max(level - (top === 'crest' ? 74 : 70), 0) ** 2;

/** Explicit steps of 20 seconds, written apart from the engine. */
function integrate(lake: Lake, inflows: number[]) {
  const parts = 4320;
  let level = lake.start;
  const days = inflows.map((inflow) => {
    let gates = 0;
    for (let part = 0; part < parts; part++) {
      const flow = gateFlow(lake, level);
      gates += flow / parts;
      level += ((inflow - flow - freeFlow(lake, level)) * 0.0864) / parts / lake.area;
      if (lake.top === 'brim') level = Math.min(level, 70);
    }
    return { level, gates };
  });
  return { levels: days.map((day) => day.level), releases: days.map((day) => day.gates) };
}

function run(lake: Lake, inflows: number[], step: 'day' | 'month' = 'day') {
  const { area, outlets, opening, from, to, start, top } = lake;
  const weir = { name: 'Weir', type: top === 'crest' ? 'overtopping' : 'spillway', law: 'weir', flow: 15, exponent: 2 };
  const reservoir = {
    table: [
      [0, 0],
      [120, 120 * area],
    ],
    deadLevel: 5,
    fullLevel: 70,
    crestLevel: top === 'crest' ? 74 : undefined,
    initialStorage: start * area,
    outlets: [
      { name: 'Valves', type: 'gated', law: 'orifice', opening: 0.2463, count: outlets },
      ...(top === 'brim' ? [] : [weir]),
    ],
  };
  const rules = [
    { kind: 'valve', id: 'valve', name: 'Valve', reservoir: 'Lake', lowest: 7, opening, from, to, highest: 71 },
  ];
  const series = river(inflows, { step });
  const signals = [variableOf('Lake', 'level'), variableOf('Lake', 'release')];
  const { runs, balanceError } = simulate(lakeModel(series, reservoir, { rules }), [series], signals);
  const [levels, releases] = runs[0].found.map((values) => [...values]);
  return { levels, releases, balanceError };
}

describe('the valve policy at a daily step follows steps of 20 seconds', () => {
  const inflows = seasonalFlows(1).slice(0, 250);
  test.each<Partial<Lake>>([
    {},
    { outlets: 5, opening: 0.55 },
    { opening: 1, from: 7, to: 7 },
    { opening: 0.05, from: 20, to: 70.5 },
    { area: 0.05 },
    { top: 'spillway' },
    { top: 'brim' },
  ])('%o', (changes) => {
    const lake = { ...LAKE, ...changes };
    const [found, fine] = [run(lake, inflows), integrate(lake, inflows)];
    const errors = (key: 'levels' | 'releases') => found[key].map((value, day) => Math.abs(value - fine[key][day]));
    expect(mean(errors('levels'))).toBeLessThan(0.005);
    expect(mean(errors('releases'))).toBeLessThan(0.001 * mean(fine.releases));
    expect(extent(errors('releases'))[1]).toBeLessThan(0.002 * gateFlow(lake, 71));
    expect(mean(found.releases) / mean(fine.releases)).toBeCloseTo(1, 2);
    expect(found.balanceError).toBeLessThan(1e-12);
  });
});

test('under a steady inflow the level goes one way only, to where the outflow matches it', () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const lakes = fc.record({
    area: fc.constantFrom(0.01, 0.1, 0.69),
    outlets: fc.integer({ min: 2, max: 40 }),
    opening: between(0.05, 1),
    from: between(8, 40),
    to: between(40, 70.75),
    start: between(8, 76),
  });
  const property = fc.property(lakes, between(1, 300), fc.constantFrom('day', 'month'), (drawn, inflow, step) => {
    const lake = { ...LAKE, ...drawn };
    const { levels, balanceError } = run(lake, Array(1500).fill(inflow), step);
    const last = levels[levels.length - 1];
    const way = Math.sign(last - lake.start);
    const backwards = levels.map((level, index) => way * ((levels[index - 1] ?? lake.start) - level));
    expect(extent(backwards)[1]).toBeLessThan(1e-6);
    expect(Math.abs(last - levels[levels.length - 2])).toBeLessThan(0.002);
    expect(Math.abs((gateFlow(lake, last) + freeFlow(lake, last)) / inflow - 1)).toBeLessThan(0.02);
    expect(balanceError).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 8, numRuns: 12 });
});
