/** How a study that is daily by nature takes a project that runs in hours, and what it must then say. */
import { isTimed, type AnySeries } from '../base/series.ts';
import { DAILY, describeDuration, isoDate, isUnderADay, toDay, type Step } from '../base/time.ts';
import { listInWords, quoted } from '../base/units.ts';
import {
  changesWithDate,
  createNetwork,
  listSubjects,
  ofKind,
  operationSubjects,
  placesOfAmounts,
  readsTimeOfDay,
  ruleConstraints,
  timelineOf,
  withFixedPhysics,
  type Model,
  type Period,
  type Rule,
} from '../engine/model.ts';
import { reachAtPresent } from '../engine/simulation.ts';

export const atLeastADay = (step: Step): Step => (isUnderADay(step) ? DAILY : step);

/** The days that a period holds from midnight to midnight, at a step of a day or more. */
export function inWholeDays({ startTime = '00:00', endTime = '24:00', ...period }: Period): Period {
  return {
    ...period,
    start: isoDate(toDay(period.start) + Number(startTime !== '00:00')),
    end: isoDate(toDay(period.end) - Number(endTime !== '24:00')),
    ...(period.step && { step: atLeastADay(period.step) }),
  };
}

/** A formula that reads the time of day has no value for a whole day. */
function rulesOfTheClock({ step, rules }: Model): Rule[] {
  if (!isUnderADay(step)) return [];
  return rules.filter((rule) => {
    const subjects = operationSubjects({ rules: [rule], zones: [], parameters: [] });
    const places = placesOfAmounts(subjects, (amount) => amount.kind === 'formula' && readsTimeOfDay(amount.text));
    return rule.enabled && places.length > 0;
  });
}

/** It keeps the time zone. A step of a day or more stays as it is. These studies calibrate no physics. */
export function dailyModel(model: Model): Model {
  const leftOut = rulesOfTheClock(model);
  return {
    ...withFixedPhysics(model),
    step: atLeastADay(model.step),
    periods: model.periods.map(inWholeDays),
    rules: model.rules.map((rule) => (leftOut.includes(rule) ? { ...rule, enabled: false } : rule)),
  };
}

export function countDailySteps(model: Model, period: Period): number {
  return timelineOf({ ...model, step: atLeastADay(model.step) }, inWholeDays(period)).count;
}

export function warnOfDailyMeans(read: readonly AnySeries[]): string[] {
  const timed = read.filter(isTimed);
  const prices = timed.some(({ quantity }) => quantity === 'price')
    ? ' Power is not moved into the hours of the highest price, so its revenue differs from that of a run in hours.'
    : '';
  return timed.length > 0 ? [`This reads ${quoted(timed)} by the day, and sees no peak within a day.${prices}`] : [];
}

/** For a study whose optimiser knows one state of the works. */
export function warnOfServiceDates({ elements }: Model): string[] {
  const dated = elements.filter(changesWithDate);
  const message = `The optimiser leaves out dates of service and raisings, and takes ${quoted(dated)} as in service and not raised. What is simulated keeps to the dates.`;
  return dated.length > 0 ? [message] : [];
}

/** All that `dailyModel` and daily series average or leave out. `read` are the stored series that the study reads. */
export function warnOfDailyStep(model: Model, read: readonly AnySeries[]): string[] {
  const leftOut = rulesOfTheClock(model);
  const rules = model.rules.filter((rule) => rule.enabled && !leftOut.includes(rule));
  const subjects = listSubjects({ ...model, rules, objectives: [] }).filter(
    ({ idle, path }) => !idle || path[0] === 'dispatch',
  );
  const timetables = placesOfAmounts(subjects, ({ kind }) => kind === 'timetable');
  const byHours = rules.filter(({ when }) => when.hours?.length);
  const isCoarsened = isUnderADay(model.step);
  const ramps = rules.filter(
    (rule) => isCoarsened && ruleConstraints(rule, createNetwork(model.elements)).some(({ change }) => change),
  );
  const delays = ofKind(model.elements, 'reach')
    .map((reach) => reachAtPresent(reach, model.parameters))
    .filter(({ routing, travelTime }) => isCoarsened && routing !== 'puls' && !Number.isInteger(travelTime))
    .map(({ name, travelTime }) => `“${name}” (${describeDuration(travelTime)})`);
  return [
    ...warnOfDailyMeans(read),
    timetables.length > 0 &&
      `A timetable is averaged over each step, which keeps its volume and not its hours: ${timetables.join('; ')}.`,
    byHours.length > 0 &&
      `A rule that holds in certain hours counts for their share of each step, so a mean release meets it only if it is spread to suit: ${quoted(byHours)}.`,
    ramps.length > 0 &&
      `A ramp limits the change from one day to the next, and nothing checks it from hour to hour: ${quoted(ramps)}.`,
    delays.length > 0 &&
      `A travel time shares each day’s water between the days in which it arrives: ${listInWords(delays)}.`,
    leftOut.length > 0 &&
      `A rule whose formula reads the time of day is left out: ${quoted(leftOut)}. A timetable would be averaged.`,
  ].filter((warning) => warning !== false);
}
