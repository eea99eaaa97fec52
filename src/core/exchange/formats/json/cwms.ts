// A time series of the Corps of Engineers' CWMS Data API, named Location.Parameter.Type.Interval.Duration.Version.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { calendarIn, isTimeZone } from '../../../base/time.ts';
import { plural } from '../../../base/units.ts';
import { tidyText } from '../cells/sheet.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { parseUnit } from '../units.ts';
import { clockTime, moveToMidnights, warnOfEndStamps } from '../xml/midnights.ts';
import { amountsInSteps } from '../xml/running-total.ts';
import {
  collectPoints,
  describeField,
  fields,
  longList,
  parseAnswer,
  readNumber,
  warnOfMorePages,
  type Points,
} from './points.ts';

const seriesSchema = z.object({
  name: z.string(),
  units: z.string().nullish(),
  'time-zone': z.string().nullish(),
  'next-page': z.string().nullish(),
  total: z.number().nullish(),
  'value-columns': z.array(z.object({ name: z.string() })).nullish(),
  values: longList,
});
type Answer = z.output<typeof seriesSchema>;

const COLUMNS = ['date-time', 'value', 'quality-code'];
/** Bits of a quality code. */
const [MISSING, QUESTIONABLE, REJECTED] = [4, 8, 16];
/** CWMS marks a gap with the largest number of single precision. */
const UNDEFINED = 3.4e38;
/** Milliseconds since 1970, in the years 1583 and 9999. */
const [EARLIEST, LATEST] = [-1.22e13, 2.53e14];

function readPoints(name: string, answer: Answer, zone: string, { warn }: ReadingContext): Points {
  const columns = answer['value-columns']?.map((column) => column.name) ?? COLUMNS;
  const [timeAt, valueAt, qualityAt] = COLUMNS.map((column) => columns.indexOf(column));
  if (timeAt < 0 || valueAt < 0)
    throw new InputError(`${quote(name)} has no column of ${timeAt < 0 ? 'times' : 'values'}.`);
  const [points, calendar] = [collectPoints(name, warn), calendarIn(zone)];
  let rejected = 0;
  for (const row of answer.values) {
    const { [timeAt]: instant, [valueAt]: written, [qualityAt]: code } = fields(row);
    if (typeof instant !== 'number' || !(instant > EARLIEST && instant < LATEST))
      throw new InputError(`${quote(name)} has ${describeField(instant)} where a time in milliseconds should be.`);
    const [value, quality] = [readNumber(written, warn), typeof code === 'number' ? code : 0];
    if (quality & REJECTED && !Number.isNaN(value)) rejected++;
    const isGap = (quality & (MISSING | REJECTED)) !== 0 || Math.abs(value) >= UNDEFINED;
    const offset = calendar.offsetAt(instant).offset / 1000;
    points.add(
      Math.round(instant / 1000) + offset,
      offset,
      isGap ? NaN : value,
      quality & QUESTIONABLE ? ['questionable'] : [],
    );
  }
  if (rejected > 0) warn(`${quote(name)} has ${plural(rejected, 'value')} that CWMS rejected, read as missing.`);
  return points;
}

export function readCwms(given: unknown, context: ReadingContext): FoundSeries {
  const { hints, warn } = context;
  const answer = parseAnswer(seriesSchema, given, 'the CWMS Data API');
  const [name, unit] = [tidyText(answer.name), answer.units ?? ''];
  const [location, parameter = '', type = 'Inst', interval = '0', duration = '0'] = name.split('.');
  if (answer['next-page'] || (answer.total ?? 0) > answer.values.length) warnOfMorePages(warn);
  // Times are instants, whatever the zone. It settles where days begin.
  const zone = [hints.timeZone, answer['time-zone']].find((each) => each && isTimeZone(each)) ?? 'UTC';
  const points = readPoints(name, answer, zone, context).finish();

  const [step, length] = [interval.replace(/^~|Local$/g, ''), duration.replace(/BOP$/, '')];
  const isOverAStep = type !== 'Inst';
  const isMismatched = isOverAStep && step !== length && ![step, length].includes('0');
  if (isMismatched && type === 'Total')
    throw new InputError(
      `${quote(name)} holds totals over ${length} for every ${step}, which do not add up. Download those over ${step}.`,
    );
  if (isMismatched) warn(`${quote(name)} holds values over ${length}, which were taken for those of each ${step}.`);
  if (type === 'Max' || type === 'Min')
    warn(`${quote(name)} holds the ${type === 'Max' ? 'highest' : 'lowest'} value of each step, and not its mean.`);
  const isRunning =
    /^(Precip|Evap)\b/.test(parameter) &&
    !/-Inc/i.test(parameter) &&
    !isOverAStep &&
    parseUnit(unit)?.quantity === 'depth';
  const isTotal = type === 'Total' || isRunning;
  // To the Corps, midnight is 24:00 of the day before.
  const { times } = points.tracks.trackOf(undefined, undefined);
  const closesDays = /Day|Week|Month|Year/.test(step) && clockTime(times[0]) === 0;
  const endStamped = hints.stamps
    ? hints.stamps === 'end'
    : !duration.endsWith('BOP') && (isOverAStep || isRunning || closesDays);
  const isHeld =
    /^(Stor|Depth)\b/.test(parameter) && !isTotal && ['volume', 'depth'].includes(parseUnit(unit)?.quantity ?? '');
  return {
    name,
    aliases: [`${location} ${parameter}`.trim(), location],
    unit: isHeld ? `${unit} stored` : unit,
    sampling: isTotal ? 'total' : isOverAStep ? 'mean' : 'reading',
    totals: isTotal,
    endStamped,
    ...points,
    finish(tracks) {
      const amounts = isRunning ? tracks.map((track) => amountsInSteps(name, track, {}, warn)) : tracks;
      if (endStamped && !hints.stamps) warnOfEndStamps(amounts, 'CWMS dates a value at the end of its step', warn);
      return moveToMidnights(
        amounts,
        { overAStep: isOverAStep || isRunning, endStamped, inGmt: /^(UTC|GMT)$/.test(zone) },
        warn,
      );
    },
  };
}
