/** Makes the forecasts that past mornings would have had. All that are scored have one source and one length. */
import { mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { findByName, lastDay, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { plural, quotedNames } from '../../base/units.ts';
import { describeDoubtfulValues, summariseCaveats, type Caveat, type DatedCaveats } from '../catchments/caveats.ts';
import { dailyBetween } from '../catchments/weather.ts';
import { recordOnMorning } from './known.ts';
import { describeLack } from './issues.ts';
import type { PredictionOptions, SourceKind } from './options.ts';
import { createPredictor, openSources } from './prediction.ts';
import type { ForecastInputs } from './source.ts';
import { earlierStarts, isWhole } from './earlier-years.ts';
import { crps, type Hindcast } from './verification.ts';

export interface HindcastPlan extends PredictionOptions {
  /** By default, those of `usualDates`. */
  readonly first?: Day;
  readonly last?: Day;
  readonly days: number;
  readonly every: number;
}

interface Hindcasts {
  readonly hindcasts: Hindcast[];
  readonly source: SourceKind;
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

/** The later half of the record, as far as the issued forecasts span it. If they end before, they are taken whole. */
function usualDates(flow: Series, [first, last] = [flow.start, lastDay(flow)] as readonly [Day, Day]): [Day, Day] {
  const halfway = Math.round((flow.start + lastDay(flow)) / 2);
  return [last < halfway ? first : Math.max(halfway, first), last];
}

export function hindcast(given: ForecastInputs, flow: Series, plan: HindcastPlan, onProgress?: OnProgress): Hindcasts {
  const { series, settings } = given;
  // A series that is known ahead has no forecast to judge but those of the other sources.
  const knownAhead = settings.knownAhead?.filter((each) => findByName(series, each.series) !== flow);
  const inputs = { ...given, settings: { ...settings, knownAhead }, keepsPoorModel: true };
  const predict = createPredictor(inputs, [flow]);
  const [{ kind: source, issues }] = openSources(flow, inputs, plan.source).filter(({ kind }) => kind !== 'schedule');
  const { names = [] } = issues ?? {};
  if (source === 'imported' && names.includes(flow.name))
    throw new InputError(
      `“${flow.name}” is itself a forecast. Import the measured flow, and name “${flow.name}” as its forecast.`,
    );
  const quoted = quotedNames(names);
  const [usualFirst, usualLast] = usualDates(flow, issues?.span);
  const [first, last] = [
    Math.max(flow.start, plan.first ?? usualFirst),
    Math.min(lastDay(flow), plan.last ?? usualLast),
  ];
  const mornings = range(Math.max(0, Math.floor((last - first) / plan.every) + 1)).map(
    (index) => first + index * plan.every,
  );
  // A joined outlook goes on where its first source ends.
  const reaches = mornings
    .map((day) => issues?.reach(day) ?? plan.days)
    .map((reach) => (reach > 0 && plan.source === 'joined' ? plan.days : reach));
  const days = Math.min(plan.days, commonReach(reaches));

  function tryMorning(day: Day, reach: number): DatedCaveats & { hindcast?: Hindcast } {
    const skipped = (topic: string, reason: string): DatedCaveats => ({
      day,
      caveats: [{ topic: `not scored ${topic}`, text: `Not scored, since ${reason}.` }],
    });
    if (reach === 0) return skipped('none', describeLack(names, day));
    if (reach < days) return skipped('short', `the newest forecast in ${quoted} has only ${plural(reach, 'day')} left`);
    const measured = dailyBetween(flow, day, day + days - 1);
    if (!isWhole(measured))
      return skipped('unmeasured', `“${flow.name}” has no value on ${isoDate(day + measured.findIndex(Number.isNaN))}`);
    const known = recordOnMorning(series, day).known(flow);
    const climatology = earlierStarts(day, days, known.start)
      .map((start) => mean(dailyBetween(known, start, start + days - 1)))
      .filter(Number.isFinite);
    if (climatology.length < FEWEST_YEARS)
      return skipped('early', `“${flow.name}” has under ${FEWEST_YEARS} earlier years to compare with`);

    const { flows, weights, caveats, last: end } = predict(day, day + days - 1, plan);
    if (end < day + days - 1) return skipped('ends', `the forecast ends on ${isoDate(end)}`);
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
    const none = `No forecast from ${isoDate(first)} to ${isoDate(last)} can be checked: each needs ${plural(days, 'day')} of “${flow.name}” after it, and ${FEWEST_YEARS} years before.`;
    throw new InputError([none, ...warnings].join('\n'));
  }
  const shortened = `${quoted} ${names.length > 1 ? 'reach' : 'reaches'} only ${plural(days, 'day')} ahead, so the mean of ${days} is judged, and not that of ${plan.days}.`;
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
