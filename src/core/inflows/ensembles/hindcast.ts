/** Makes the forecasts that past mornings would have had. All that are scored have one source and one length. */
import { mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { findByName, lastDay, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { listInWords, plural, type UnitSystem } from '../../base/units.ts';
import type { ForecastSettings } from '../../engine/model.ts';
import { describeDoubtfulValues, summariseCaveats, type Caveat, type DatedCaveats } from '../catchments/caveats.ts';
import { earlierStarts, isWhole } from '../catchments/history.ts';
import { dailyBetween } from '../catchments/weather.ts';
import type { Ensemble } from './ensemble.ts';
import { recordOnMorning } from './known.ts';
import { createPredictor, describeLack, sourcesFor, type PredictionOptions } from './prediction.ts';
import { crps, type Hindcast } from './verification.ts';

export interface HindcastPlan extends PredictionOptions {
  readonly first: Day;
  readonly last: Day;
  readonly days: number;
  readonly every: number;
  readonly units?: UnitSystem;
}

interface Hindcasts {
  readonly hindcasts: Hindcast[];
  readonly source: Ensemble['flows'][number]['source'];
  /** Those asked for, or as many as the forecast has. */
  readonly days: number;
  readonly warnings: string[];
}

/** With fewer earlier years, terciles and ranks mean little. */
const FEWEST_YEARS = 3;
/** The days judged are as many as at least this share of the forecasts reach, so that one long issue does not set them. */
const SHARE_REACHING = 0.1;

function commonReach(reaches: readonly number[]): number {
  const longestFirst = reaches.filter((days) => days > 0).sort((a, b) => b - a);
  return longestFirst.at(Math.ceil(SHARE_REACHING * longestFirst.length) - 1) ?? Infinity;
}

export function hindcast(
  settings: ForecastSettings,
  series: readonly Series[],
  flow: Series,
  plan: HindcastPlan,
  onProgress?: OnProgress,
): Hindcasts {
  // A series that is known ahead has no forecast to judge but those of the other sources.
  const predict = createPredictor(
    { ...settings, knownAhead: settings.knownAhead?.filter((each) => findByName(series, each.series) !== flow) },
    series,
    [flow],
    plan.units,
  );
  const { imported = [], catchment } = plan.source === 'best' ? sourcesFor(settings, series, flow) : {};
  if (imported.includes(flow))
    throw new InputError(
      `“${flow.name}” is itself a forecast. Import the measured flow, and name “${flow.name}” as its forecast.`,
    );
  const isImported = imported.length > 0;
  const source = isImported ? 'imported' : catchment ? 'catchment' : plan.source === 'record' ? 'record' : 'history';
  const names = listInWords(imported.map(({ name }) => `“${name}”`));
  const mornings = range(Math.max(0, Math.floor((plan.last - plan.first) / plan.every) + 1)).map(
    (index) => plan.first + index * plan.every,
  );
  const reaches = mornings.map((day) => {
    const issue = recordOnMorning(series, day).newestIssue(imported);
    return isImported ? (issue ? lastDay(issue.series) + 1 - day : 0) : plan.days;
  });
  const days = Math.min(plan.days, commonReach(reaches));

  function tryMorning(day: Day, reach: number): DatedCaveats & { hindcast?: Hindcast } {
    const skipped = (topic: string, reason: string): DatedCaveats => ({
      day,
      caveats: [{ topic: `not scored ${topic}`, text: `Not scored, since ${reason}.` }],
    });
    if (reach === 0) return skipped('none', describeLack(imported, day));
    if (reach < days) return skipped('short', `the newest forecast in ${names} has only ${plural(reach, 'day')} left`);
    const measured = dailyBetween(flow, day, day + days - 1);
    if (!isWhole(measured))
      return skipped('unmeasured', `“${flow.name}” has no value on ${isoDate(day + measured.findIndex(Number.isNaN))}`);
    const known = recordOnMorning(series, day).known(flow);
    const climatology = earlierStarts(day, days, known.start)
      .map((start) => mean(dailyBetween(known, start, start + days - 1)))
      .filter(Number.isFinite);
    if (climatology.length < FEWEST_YEARS)
      return skipped('early', `“${flow.name}” has under ${FEWEST_YEARS} earlier years to compare with`);

    const { flows, weights, caveats } = predict(day, day + days - 1, { ...plan, keepsPoorModel: true });
    const [{ members, source: used }] = flows;
    if (used !== source) {
      const unscored = ({ topic, text }: Caveat): Caveat => ({
        topic: `not scored ${topic}`,
        text: `Not scored. ${text}`,
      });
      return { day, caveats: caveats.slice(0, 1).map(unscored) };
    }
    const crpsByLead = Array.from(measured, (value, lead) =>
      crps(
        members.map((member) => member[lead]),
        weights,
        value,
      ),
    );
    return {
      day,
      caveats,
      hindcast: { day, measured: mean(measured), members: members.map(mean), weights, climatology, crpsByLead },
    };
  }

  const tried = mornings.map((day, index) => {
    onProgress?.(index / mornings.length);
    return tryMorning(day, reaches[index]);
  });
  const hindcasts = tried.flatMap((morning) => morning.hindcast ?? []);
  const warnings = summariseCaveats(tried);
  if (hindcasts.length === 0) {
    const none = `No forecast from ${isoDate(plan.first)} to ${isoDate(plan.last)} can be checked: each needs ${plural(days, 'day')} of “${flow.name}” after it, and ${FEWEST_YEARS} years before.`;
    throw new InputError([none, ...warnings].join('\n'));
  }
  const shortened = `${names} ${imported.length > 1 ? 'reach' : 'reaches'} only ${plural(days, 'day')} ahead, so the mean of ${days} is judged, and not that of ${plan.days}.`;
  return {
    hindcasts,
    source,
    days,
    warnings: [
      ...(days < plan.days ? [shortened] : []),
      ...warnings,
      ...describeDoubtfulValues([flow], hindcasts[0].day, hindcasts[hindcasts.length - 1].day + days - 1),
    ],
  };
}
