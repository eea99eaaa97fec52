/** A forecast made elsewhere: an ensemble, or the newest issue of an archive. */
import { mean } from '../../../base/arrays.ts';
import { findByName, isMorningForecast, lastDay, type Series } from '../../../base/series.ts';
import { isoDate } from '../../../base/time.ts';
import { formatNumber } from '../../../base/units.ts';
import type { Caveat } from '../../catchments/caveats.ts';
import { dailyBetween, storedSeries } from '../../catchments/weather.ts';
import { answerFromIssue, refuseForNoIssue } from '../issues.ts';
import { recordOnMorning, type Issue } from '../known.ts';
import type { ForecastInputs, Question, Source } from '../source.ts';

/** An undated forecast that has covered more days than these may well be a record. */
const RECENT_DAYS = 31;
const [FEWEST_ISSUES, MOST_ISSUES] = [5, 30];
/** The usual wrong units are out by 11.6 (hm³ a day) or 35.3 (cfs). Real first days stay within a factor of 3. */
const SUSPECT_FACTOR = 6;

/** Holds the first days of an archive's latest issues against the flows that were then measured. */
function warnOfWrongUnit({ name, forecasts = [] }: Series, flow: Series, { first, record }: Question): Caveat[] {
  const pairs = forecasts
    .filter(({ issued, start }) => issued <= first && start < first)
    .slice(-MOST_ISSUES)
    .map(({ start, members }) => [
      mean(members.map(([value]) => value)),
      dailyBetween(record.known(flow), start, start)[0],
    ])
    .filter((pair) => pair.every(Number.isFinite));
  const [expected, measured] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  const [least, most] = [Math.min(expected, measured), Math.max(expected, measured)];
  if (pairs.length < FEWEST_ISSUES || least <= 0 || most < SUSPECT_FACTOR * least) return [];
  const text = `The last ${pairs.length} forecasts in “${name}” began ${formatNumber(most / least, 2)} times too ${expected < measured ? 'low' : 'high'} for “${flow.name}”. Check the unit of each.`;
  return [{ topic: `unit ${name}`, text }];
}

function warnOfNoDate({ issued, series: { name, start } }: Issue, { first }: Question): Caveat[] {
  if (issued !== undefined) return [];
  const text = `“${name}” has no date of issue. It is taken as known on ${isoDate(first)}, and its age cannot be told.`;
  const doubt = `“${name}” begins on ${isoDate(start)}, as a record would. If it was measured, this answer knows the flows that came.`;
  return [
    { topic: `undated ${name}`, text },
    ...(first - start > RECENT_DAYS ? [{ topic: `measured ${name}`, text: doubt }] : []),
  ];
}

export function importedSource(flow: Series, { settings, series }: ForecastInputs): Source | undefined {
  const forecasts = settings.forecasts
    .filter((each) => findByName(series, each.flow) === flow)
    .map(({ forecast }) => storedSeries(series, forecast));
  // An ensemble or an archive that feeds an inflow is its own forecast.
  if (forecasts.length === 0 && (flow.members.length > 1 || flow.forecasts)) forecasts.push(flow);
  if (forecasts.length === 0) return undefined;
  const names = forecasts.map(({ name }) => name);
  return {
    issues: {
      names,
      span: [Math.min(...forecasts.map(({ start }) => start)), Math.max(...forecasts.map(lastDay))],
      reach(morning) {
        const issue = recordOnMorning(series, morning).newestIssue(forecasts);
        return issue ? lastDay(issue.series) + 1 - morning : 0;
      },
    },
    answer(question) {
      const issue = question.record.newestIssue(forecasts);
      if (!issue) return refuseForNoIssue(flow, names, question.first);
      question.caveats.push(...warnOfWrongUnit(issue.forecast, flow, question), ...warnOfNoDate(issue, question));
      const isTrainedOnLater = isMorningForecast(issue.series);
      return { ...answerFromIssue('imported', { ...issue, isTrainedOnLater }, question), issue };
    },
  };
}
