/** The series that the simulator reads over a horizon: the record up to its first day, and the forecast from then. */
import { mean } from '../../base/arrays.ts';
import { findByName, stepIndex, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { formatQuantity, plural } from '../../base/units.ts';
import { archivesReadBy } from '../../engine/model.ts';
import { dailyBetween, type Caveat } from '../../inflows/catchments.ts';
import { earlierStarts, recordOnMorning, type Ensemble, type MorningRecord } from '../../inflows/ensembles.ts';
import { present } from '../../numerics/statistics.ts';
import type { Basin } from './basin.ts';

/** As far back as lags and moving means can look. */
const DAYS_KEPT = 1100;

export function dailySeries(name: string, quantity: Series['quantity'], start: Day, members: Float64Array[]): Series {
  return { name, quantity, step: 'day', start, members, source: '', synthetic: false };
}

/**
 * `morning` reads what was known on the first day. `record` reads what came, for perfect foresight and for scoring.
 * `past` is stricter than `morning`: it is for a year in general, which later mornings will share.
 */
type Sight = 'morning' | 'record' | 'past';

function usualOn(series: Series, day: Day): number {
  const days = earlierStarts(day, 1, series.start).reverse();
  return mean(days.map((earlier) => dailyBetween(series, earlier, earlier)[0]).filter(Number.isFinite));
}

function latestBefore(series: Series, day: Day): number {
  return dailyBetween(series, series.start, day - 1).findLast(Number.isFinite) ?? NaN;
}

function meanOfMembers(series: Series): Series {
  const { members } = series;
  if (members.length === 1) return series;
  const means = members[0].map((_, step) => mean(present(Float64Array.from(members, (values) => values[step]))));
  return { ...series, members: [means] };
}

/** The values from `start` to `last`, with a stand-in for each that is lacking, and in words what stood in. */
function withStandIns(
  series: Series,
  start: Day,
  last: Day,
  { model }: Basin,
): { values: Float64Array; standIn: string } {
  const values = dailyBetween(series, start, last);
  // An index says more by where it last stood than by the time of year.
  const isSeasonal = series.quantity !== 'number';
  let [latest, held, isUsual] = [latestBefore(series, start), NaN, false];
  values.forEach((value, offset) => {
    if (!Number.isNaN(value)) latest = value;
    else {
      const usual = isSeasonal ? usualOn(series, start + offset) : NaN;
      if (Number.isNaN(usual)) values[offset] = held = latest;
      else [values[offset], isUsual] = [usual, true];
    }
  });
  const lastValue = `its last value, ${formatQuantity(held, series.quantity, model.units)},`;
  if (!isUsual) return { values, standIn: lastValue };
  return {
    values,
    standIn: Number.isNaN(held) ? 'its mean of earlier years' : `its mean of earlier years, or else ${lastValue}`,
  };
}

function readOther(
  basin: Basin,
  series: Series,
  { first, last }: Ensemble,
  sight: Sight,
  record: MorningRecord,
): { series: Series; caveats: Caveat[] } {
  const { name, quantity } = series;
  const caveats: Caveat[] = [];
  const tell = (topic: string, text: string): number =>
    caveats.push({ topic: `${topic} ${name}`, text: `“${name}” ${text}` });
  const isReadByIssue = basin.model.rules.some(
    (rule) => rule.enabled && archivesReadBy(rule).some((archive) => findByName(basin.series, archive) === series),
  );
  if (isReadByIssue) {
    if (sight === 'record') return { series, caveats };
    tell(
      'issues',
      `has no issue after ${isoDate(first)} that is known that morning. Once its last runs out, the rules beneath the one that reads it govern.`,
    );
    return { series: record.known(series), caveats };
  }
  // What has no past is no record, and could only have been written ahead.
  const isWrittenAhead =
    sight === 'morning' && !series.forecasts && !record.isSchedule(series) && stepIndex(series, first) <= 0;
  if (isWrittenAhead)
    tell('written ahead', `has no value before ${isoDate(first)}, so it is taken as a schedule that is known ahead.`);
  const known = meanOfMembers(sight === 'record' || isWrittenAhead ? series : record.known(series));
  if (series.members.length > 1) tell('members', `has ${plural(series.members.length, 'member')}, whose mean is used.`);

  const start = Math.min(first, Math.max(series.start, first - DAYS_KEPT));
  const { values, standIn } = withStandIns(known, start, last, basin);
  const lacking = dailyBetween(known, first, last).findIndex(Number.isNaN);
  const isWhole = sight === 'record' || isWrittenAhead || record.isSchedule(series);
  if (lacking >= 0) {
    const lack = `has no value on ${isoDate(first + lacking)}${isWhole ? '' : ' that is known that morning'}`;
    const advice = isWhole || series.forecasts ? '' : ' If it is a schedule, list it among the series known ahead.';
    const hasStandIn = !Number.isNaN(values[first + lacking - start]);
    tell('stand-in', `${lack}, ${hasStandIn ? `so ${standIn} stands in` : 'and none before it'}.${advice}`);
  }
  const gaps = first - start - present(dailyBetween(known, start, first - 1)).length;
  if (gaps > 0 && sight !== 'record')
    tell(
      'past gaps',
      `lacks ${plural(gaps, 'day')} before ${isoDate(first)}. Where a rule looks back, ${standIn} stands in.`,
    );
  return { series: dailySeries(name, quantity, start, [values]), caveats };
}

export function seriesOver(basin: Basin, ensemble: Ensemble, sight: Sight): { series: Series[]; caveats: Caveat[] } {
  const { first } = ensemble;
  const record = recordOnMorning(basin.series, first, basin.settings);
  const caveats: Caveat[] = [];
  const flows = basin.flows.map((series, index) => {
    const { name, quantity } = series;
    const known = sight === 'record' ? series : record.known(series);
    const start = Math.min(first, Math.max(series.start, first - DAYS_KEPT));
    const past = dailyBetween(known, start, first - 1);
    const unknownFrom = start + past.findLastIndex(Number.isFinite) + 1;
    if (unknownFrom < first && sight !== 'record') {
      const { values, standIn } = withStandIns(known, unknownFrom, first - 1, basin);
      past.set(values, unknownFrom - start);
      const text = `“${name}” is not known from ${isoDate(unknownFrom)} on. Where a rule looks back, ${standIn} stands in.`;
      if (values.some(Number.isFinite)) caveats.push({ topic: `past gaps ${name}`, text, size: first - unknownFrom });
    }
    const members = ensemble.flows[index].members.map((forecast) => {
      const values = new Float64Array(past.length + forecast.length);
      values.set(past);
      values.set(forecast, past.length);
      return values;
    });
    return dailySeries(name, quantity, start, members);
  });
  const others = basin.others.map((series) => readOther(basin, series, ensemble, sight, record));
  return {
    series: [...flows, ...others.map(({ series }) => series)],
    caveats: [...caveats, ...others.flatMap((other) => other.caveats), ...record.caveats],
  };
}
