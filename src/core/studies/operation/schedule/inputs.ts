/** The series of a schedule: the project's own where they cover its hours, and else what Today would take. */
import { InputError } from '../../../base/errors.ts';
import { findByName, valuesOnAxis, type AnySeries } from '../../../base/series.ts';
import { describeInstant, type Timeline } from '../../../base/time.ts';
import { quoted } from '../../../base/units.ts';
import { caveatTexts } from '../../../inflows/catchments.ts';
import { predictionOptionsSchema, weightedMean, type Ensemble } from '../../../inflows/ensembles.ts';
import type { Basin } from '../basin.ts';
import { seriesOver } from '../outlook-series.ts';

const firstLacking = (series: AnySeries, timeline: Timeline): number =>
  valuesOnAxis(series, 0, timeline).findIndex(Number.isNaN);

/** No stand-in will do for the price or the load, which set every hour of the plan. */
export function refuseUncovered(series: AnySeries, timeline: Timeline): void {
  const step = firstLacking(series, timeline);
  if (step < 0) return;
  const time = describeInstant(timeline.instants[step], timeline.timeZone);
  throw new InputError(`The series “${series.name}” has no value at ${time}. Import it, or plan other hours.`);
}

export function warnOfSynthetic({ flows, others }: Basin): string[] {
  const synthetic = [...flows, ...others].filter((series) => series.synthetic);
  return synthetic.length > 0 ? [`The schedule reads synthetic data in ${quoted(synthetic)}.`] : [];
}

/** `basin` is that of the days. */
export function seriesForHours(
  basin: Basin,
  stored: readonly AnySeries[],
  timeline: Timeline,
): { series: AnySeries[]; warnings: string[] } {
  const { first, last } = timeline;
  function isLacking({ name }: AnySeries): boolean {
    const own = findByName(stored, name);
    return own !== undefined && (own.members.length > 1 || firstLacking(own, timeline) >= 0);
  }
  const [flows, others] = [basin.flows.filter(isLacking), basin.others.filter(isLacking)];
  const none: Ensemble = { first, last, names: [''], weights: [1], flows: [], caveats: [] };
  const forecast = flows.length > 0 ? basin.predict(first, last, predictionOptionsSchema.parse({})) : none;
  const ofLacking = { ...forecast, flows: forecast.flows.filter((_, index) => flows.includes(basin.flows[index])) };
  const { series, caveats } = seriesOver({ ...basin, flows, others }, ofLacking, 'morning');
  const standIns = series.map((each, index) =>
    index < flows.length ? { ...each, members: [weightedMean(each.members, forecast.weights)] } : each,
  );
  const forecasts = `The inflow is the mean of Today’s forecast, by the day, since the project has no one record of these hours: ${quoted(flows)}.`;
  return {
    series: stored.map((own) => standIns.find(({ name }) => name === own.name) ?? own),
    warnings: [...(flows.length > 0 ? [forecasts] : []), ...caveatTexts([...forecast.caveats, ...caveats])],
  };
}
