/** What a comparison learns from, where that is less than, or other than, the series that the user sees. */
import { range } from '../../base/arrays.ts';
import { countFilledDays, findByName, isModelled, type Series } from '../../base/series.ts';
import { isoDate } from '../../base/time.ts';
import { plural, quoted } from '../../base/units.ts';
import { driverRole, whyUnlearnable } from './drivers.ts';
import { observedSpan, type DailyRecord, type Subject } from './record.ts';
import type { Origin } from './schemas.ts';

function warnOfGaps(all: readonly Series[], record: DailyRecord): string[] {
  const [{ dates }, { first, last }] = [record.calendar, observedSpan(record)];
  const days = range(last + 1 - first).map((offset) => first + offset);
  return record.channels.flatMap(({ name, values }) => {
    const gaps = days.filter((day) => Number.isNaN(values[day]));
    if (gaps.length === 0) return [];
    const isFilled = countFilledDays(findByName(all, name)?.filled ?? [], dates[first], dates[last]) > 0;
    const when = `${plural(gaps.length, 'day')} of ${days.length}, first on ${isoDate(dates[gaps[0]])}`;
    return `“${name}” has no measured value on ${when}. Days that need one are neither learnt from nor scored.${isFilled ? ' Values that were filled in do not count.' : ''}`;
  });
}

/** Weather that the choice of drivers passed over. */
function warnOfUnusedWeather(all: readonly Series[], { channels }: DailyRecord): string[] {
  const unused = all.filter(
    (series) =>
      driverRole(series) !== 'other' && !isModelled(series) && !channels.some(({ name }) => name === series.name),
  );
  const isSynthetic = findByName(all, channels[0].name)?.synthetic;
  const reasonFor = (series: Series): string => {
    if (whyUnlearnable(series)) return 'it is no single daily record';
    if (series.synthetic !== isSynthetic) return 'real and synthetic series are not mixed';
    return 'it covers too little of the record, or holds monthly figures';
  };
  return [...Map.groupBy(unused, reasonFor)].map(
    ([reason, same]) => `Not taken as a driver, since ${reason}: ${quoted(same)}.`,
  );
}

export function warnOfRecord(all: readonly Series[], { drivers }: Subject, record: DailyRecord): string[] {
  return [...(drivers === undefined ? warnOfUnusedWeather(all, record) : []), ...warnOfGaps(all, record)];
}

export function warnOfSyntheticOrigin({ synthetic }: Pick<Origin, 'synthetic'>): string[] {
  return synthetic
    ? ['These results come from synthetic series. They show the method, and say nothing of the real river.']
    : [];
}
