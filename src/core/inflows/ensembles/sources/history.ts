/** A forecast from a flow's own earlier years. It stands in wherever another source has no answer. */
import { mean } from '../../../base/arrays.ts';
import type { Series } from '../../../base/series.ts';
import { isoDate, startOfMonth, type Day } from '../../../base/time.ts';
import { dailyBetween } from '../../catchments/weather.ts';
import {
  continuedFrom,
  FEWEST_YEARS,
  fittedPersistence,
  scaledFrom,
  USUAL_HALF_LIFE,
  usualPersistence,
} from '../continuation.ts';
import { earlierStarts, isWhole } from '../earlier-years.ts';
import { isScalable } from '../ensemble.ts';
import { latestMeasured } from '../known.ts';
import type { Question, Source } from '../source.ts';
import { LOG_FLOOR } from '../synthetic-forecasts.ts';

type Nudge = (start: Day, flows: Float64Array) => Float64Array;

/** Gives an earlier year's flows as they might have gone on from the latest measured flow. */
function fromLatestFlow(flow: Series, days: number, { first, source, caveats }: Question): Nudge {
  const { name, step } = flow;
  // A joined outlook bridges a few missed days, and does with a short record.
  const isJoined = source === 'joined';
  const lag = isJoined && step !== 'month' ? first - (latestMeasured(flow, first)?.day ?? first - 1) : 1;
  // A month's mean is not known until the month is over.
  const latestBefore = (day: Day): number => {
    const known = (step === 'month' ? startOfMonth(day) : day) - lag;
    return dailyBetween(flow, known, known)[0];
  };
  const years = earlierStarts(first, days, flow.start)
    .map((start) => ({ latest: latestBefore(start), flows: dailyBetween(flow, start, start + days - 1) }))
    .filter(({ latest, flows }) => Number.isFinite(latest) && isWhole(flows));
  const floor = LOG_FLOOR * mean(years.map(({ flows }) => mean(flows)));
  const [latest, isShort] = [latestBefore(first), years.length < FEWEST_YEARS];
  const isMeasured = Number.isFinite(latest);
  if (!isMeasured || (isShort && !(isJoined && floor > 0))) {
    const reason = isMeasured
      ? `that takes ${FEWEST_YEARS} whole years`
      : `it has no value for the ${step} before ${isoDate(first)}`;
    const text = `The earlier years of “${name}” are taken as they were, and not started from its latest flow: ${reason}.`;
    caveats.push({ topic: `not started ${name} ${isMeasured}`, text });
    if (isShort) return (_, flows) => flows;
  }
  if (!(floor > 0)) return (_, flows) => flows;
  if (lag > 1) {
    const text = `The earlier years of “${name}” start from its flow on ${isoDate(first - lag)}, the latest that is known.`;
    caveats.push({ topic: `started late ${name}`, text, size: lag });
  }
  if (isShort) {
    const text = `“${name}” has under ${FEWEST_YEARS} whole years, so the effect of its latest flow is assumed to halve every ${USUAL_HALF_LIFE} days.`;
    caveats.push({ topic: `usual persistence ${name}`, text });
  }
  const slopes = isShort ? usualPersistence(days, lag) : fittedPersistence(years, floor);
  const carryOn = isShort ? continuedFrom : scaledFrom;
  return (start, flows) => carryOn(latest, { latest: latestBefore(start), flows }, slopes, floor);
}

export function historySource(flow: Series): Source {
  return {
    answer(question) {
      const known = question.record.known(flow);
      let nudged: Nudge | undefined;
      function memberFrom(start: Day, days: number): Float64Array | undefined {
        const values = dailyBetween(known, start, start + days - 1);
        if (!isWhole(values)) return undefined;
        if (!question.nudge || !isScalable({ quantity: flow.quantity })) return values;
        nudged ??= fromLatestFlow(known, days, question);
        return nudged(start, values);
      }
      return { origin: { source: 'history' }, since: flow.start, memberFrom };
    },
  };
}
