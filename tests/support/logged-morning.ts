import { isoDate } from '../../src/core/base/time/dates.ts';
import type { MorningSheet } from '../../src/core/studies/operation/morning/sheet.ts';
import { ORIGINS } from '../../src/core/studies/operation/starts.ts';

const DAY = 86_400_000;

/** A morning at one reservoir, whose order holds for two days. The optimiser asks for 1 m³/s more than is ordered. */
export function loggedMorning(
  when: string,
  { name = 'Lake', level = 105, release = 10, inflow = 10, ...order } = {} as any,
) {
  const time = Date.parse(when.includes('T') ? `${when}Z` : when);
  const edges = [time, time + DAY, time + 2 * DAY];
  const fan = (first: number, second = first) =>
    Object.fromEntries(['p5', 'p25', 'p50', 'p75', 'p95'].map((key, at) => [key, [first + at - 2, second + at - 2]]));
  const dams = (flow: number) => {
    const setting = {
      outflow: flow,
      release: flow,
      spill: 0,
      power: flow,
      endLevel: level + 0.5,
      outlets: [],
      plants: [],
    };
    return [
      {
        id: name,
        name,
        settings: [setting, setting],
        why: 'Guide curve',
        level: fan(level),
        outflow: fan(flow),
        marks: [],
      },
    ];
  };
  const answer = (flow: number) => ({
    periods: edges,
    edges,
    entries: [{ reservoir: name, measure: 'flow', values: [flow] }],
    dams: dams(flow),
    thresholds: [],
    differences: [],
    broken: [],
    warnings: [],
  });
  return {
    time,
    project: 'Small',
    units: { units: 'si' },
    readings: {
      time: isoDate(Math.floor(time / DAY)),
      readings: [],
      warnings: [],
      reservoirs: [{ id: name, name, level, storage: 1, origin: ORIGINS.entered }],
    },
    outlook: {
      edges: edges.map((edge) => Math.floor(edge / DAY)),
      members: 5,
      adjustments: [],
      flows: [{ series: 'River', quantity: 'flow', origin: 'Test', fan: fan(inflow, 2 * inflow) }],
      warnings: [],
    },
    answers: { rules: answer(release), optimiser: answer(release + 1), own: { absent: 'None was typed.' } },
    rulesFingerprint: 'abcdef0123456789',
    order: { plan: 'rules', by: 'Operator', periods: edges, dams: dams(release), ...order },
  } as unknown as MorningSheet;
}
