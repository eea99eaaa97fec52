/** Twenty lakes side by side, each with an open orifice and a weir, and a flood every thirty days. */
import { range } from '../../src/core/base/arrays.ts';
import { variableOf } from '../../src/core/engine/schema/values.ts';
import { fromSeries, inflow, lake, modelOf, release, timed } from '../../tests/support/models.ts';

export const LAKES = range(20).map((place) => `Lake${place}`);
export const FIRST_YEAR = 2001;
export const LAKE = { squareKilometres: 10, depth: 30, startLevel: 19 };
export const ORIFICE = { sill: 1, opening: 4, coefficient: 0.6 };
export const WEIR = { sill: 20, flow: 100 };

const HOUR = 3_600_000;
const HOURS_BETWEEN_FLOODS = 720;
const FLOOD = [
  [24, 20],
  [42, 1000],
  [96, 20],
];

export const hoursIn = (years: number) => (Date.UTC(FIRST_YEAR + years, 0) - Date.UTC(FIRST_YEAR, 0)) / HOUR;

/** Hours and m³/s, joined by straight lines. Each lake's floods come a day after those of the one before. */
export function hydrograph(place: number, years: number) {
  const floods = range(Math.ceil(hoursIn(years) / HOURS_BETWEEN_FLOODS) + 1);
  const corners = (flood: number) =>
    FLOOD.map(([hour, flow]) => [hour + 24 * place + HOURS_BETWEEN_FLOODS * flood, flow]);
  return [[0, 20], ...floods.flatMap(corners)];
}

/** A policy is the most that the orifices may pass. The project's own is more than they can. */
export function hourlyLakes(years: number) {
  const outlets = [
    { name: 'Orifice', type: 'gated', law: 'orifice', ...ORIFICE },
    { name: 'Weir', type: 'spillway', law: 'weir', ...WEIR },
  ];
  const table = [0, LAKE.depth].map((level) => [level, level * LAKE.squareKilometres]);
  const initialStorage = LAKE.startLevel * LAKE.squareKilometres;
  const model = modelOf({
    start: `${FIRST_YEAR}-01-01`,
    end: `${FIRST_YEAR + years - 1}-12-31`,
    step: '1h',
    parameters: [{ name: 'most', quantity: 'flow', value: 100, min: 0, max: 100 }],
    elements: LAKES.flatMap((name) => [
      inflow(fromSeries(`Into ${name}`), name, `River of ${name}`),
      lake({ name, table, initialStorage, outlets }),
    ]),
    rules: LAKES.map((reservoir) => release('exactly', { kind: 'parameter', name: 'most' }, { reservoir })),
    objectives: LAKES.map((name) => ({ kind: 'statistic', statistic: 'peak', of: variableOf(name, 'level') })),
  });
  const series = LAKES.map((name, place) => {
    const corners = hydrograph(place, years);
    const hours = [...corners.map(([hour]) => hour), corners.at(-1)![0] + 1];
    const times = hours.map((hour) => new Date(Date.UTC(FIRST_YEAR, 0) + hour * HOUR).toISOString().slice(0, 16));
    const flows = corners.map(([, flow]) => flow);
    return timed(`Into ${name}`, flows, { times, sampling: 'reading' });
  });
  return { model, series };
}
