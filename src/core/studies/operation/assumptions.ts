/** What holds for every morning of a project, and is told with every answer. */
import { findByName, lastDay } from '../../base/series.ts';
import { listInWords, quoted, quotedNames } from '../../base/units.ts';
import { isReversible, listsUnits, ofKind } from '../../engine/model.ts';
import type { Basin } from './basin.ts';
import { warnOfReaches } from './routing.ts';

export function schedulesInUse({ settings, series, flows, others }: Basin): string[] {
  const listed = settings.knownAhead.map((each) => findByName(series, each.series));
  return [...flows, ...others].filter((each) => listed.includes(each)).map(({ name }) => name);
}

/** A longer ensemble is a set of inflows to simulate, and no forecast. */
const MOST_FORECAST_DAYS = 400;

/** Importing a forecast does not put it to use, and an inflow that has none falls back on another source. */
function unlistedForecasts({ settings, series, flows, others }: Basin): string[] {
  const listedFor = flows.map((flow) => settings.forecasts.filter((each) => findByName(series, each.flow) === flow));
  if (listedFor.every(({ length }) => length > 0)) return [];
  const inUse = [...flows, ...others, ...listedFor.flat().map(({ forecast }) => findByName(series, forecast))];
  return series
    .filter((each) => !inUse.includes(each) && (each.quantity === 'flow' || each.quantity === 'number'))
    .filter((each) => each.forecasts ?? (each.members.length > 1 && lastDay(each) - each.start < MOST_FORECAST_DAYS))
    .map(({ name, quantity }) => {
      const first = quantity === 'number' ? 'Give it a unit, and list' : 'List';
      return `The forecast “${name}” is not used. ${first} it among the imported forecasts, for the series that feeds its inflow.`;
    });
}

function notesOnWorks({ model: { elements } }: Basin): string[] {
  const licensed = ofKind(elements, 'diversion').filter(({ licence }) => licence !== undefined);
  const raised = ofKind(elements, 'reservoir').filter(({ raisings = [] }) => raisings.length > 0);
  return [
    licensed.length > 0 &&
      `The licence of ${quoted(licensed)} starts this morning from “Used before the start”. Keep that figure up to date.`,
    raised.length > 0 && `The water left at the end is valued as if ${quoted(raised)} had not been raised.`,
  ].filter((note) => note !== false);
}

function unplannedUnits({ model }: Basin): string[] {
  return ofKind(model.elements, 'plant').flatMap((plant) => {
    const leftOut = [
      ...(listsUnits(plant) ? ['the starts of its units'] : []),
      ...(isReversible(plant) ? ['its pumping'] : []),
      ...(plant.lakeBelow !== undefined && plant.tailwaterFrom !== 'rating'
        ? ['the fall of the lake below it from full']
        : []),
    ];
    const ofRules = isReversible(plant)
      ? ' The rules are scored on their release net of pumping, at the step’s mean price.'
      : '';
    return leftOut.length > 0 ? `The plan for “${plant.name}” leaves out ${listInWords(leftOut)}.${ofRules}` : [];
  });
}

export function basinWarnings(basin: Basin): string[] {
  const { flows, others, warnings } = basin;
  const synthetic = flows.filter((each) => each.synthetic).map(({ name }) => name);
  const syntheticOthers = others.filter((each) => each.synthetic).map(({ name }) => name);
  const schedules = schedulesInUse(basin);
  return [
    ...unlistedForecasts(basin),
    ...notesOnWorks(basin),
    ...(synthetic.length > 0
      ? [
          `The forecast rests on synthetic data${synthetic.length < flows.length ? ` for ${quotedNames(synthetic)}` : ''}. Import the real record before relying on it.`,
        ]
      : []),
    ...(synthetic.length === 0 && syntheticOthers.length > 0
      ? [`The decision reads synthetic data in ${quotedNames(syntheticOthers)}.`]
      : []),
    ...(schedules.length > 0 ? [`Taken as known ahead, and read beyond the morning: ${quotedNames(schedules)}.`] : []),
    ...unplannedUnits(basin),
    ...warnOfReaches(basin.model),
    ...warnings,
  ];
}
