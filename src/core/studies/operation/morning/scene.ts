/** All that a morning's plans are simulated on: the system at its own step, its state, and the inflows that may come. */
import { findByName, isTimed, type AnySeries } from '../../../base/series.ts';
import {
  calendarIn,
  describeInstant,
  isUnderADay,
  MILLISECONDS_PER_MINUTE,
  timelineBetween,
  type Instant,
  type Timeline,
} from '../../../base/time.ts';
import { listSubjects, seriesNamesReadBy, withFixedPhysics, type Model } from '../../../engine/model.ts';
import { caveatTexts } from '../../../inflows/catchments.ts';
import { recordOnMorning, weightedMean, type Ensemble } from '../../../inflows/ensembles.ts';
import type { Basin } from '../basin.ts';
import { collectLimits } from '../limits.ts';
import { seriesOver } from '../outlook-series.ts';
import type { Stretch } from '../simulate.ts';
import { repeatLastWeek } from './finer-series.ts';
import { fanSteps, periodSteps } from './periods.ts';
import { objectiveThresholds, type ObjectiveThreshold } from './thresholds.ts';

export interface Scene {
  /** At the project's own step, and with all its rules and their limits. */
  readonly basin: Basin;
  /** After the members of the forecast, its series have their mean as one more. */
  readonly stretch: Stretch;
  readonly weights: readonly number[];
  readonly meanMember: number;
  /** As `periodSteps` and `fanSteps` give them. */
  readonly periods: readonly number[];
  readonly fanEdges: readonly number[];
  readonly ofObjectives: readonly ObjectiveThreshold[];
  readonly warnings: readonly string[];
}

export type StartingPoint = Omit<Stretch, 'timeline' | 'series' | 'decided'> & { readonly time: Instant };

/** So that the fans follow the keys at a step of minutes too. */
const MOST_STEPS = 3000;

function timeAhead({ step, timeZone }: Model, time: Instant, { last }: Ensemble, warnings: string[]): Timeline {
  const ofForecast = calendarIn(timeZone).startOfDay(last + 1);
  const length = isUnderADay(step) ? step.minutes * MILLISECONDS_PER_MINUTE : Infinity;
  const end = Math.min(ofForecast, time + MOST_STEPS * length);
  if (end < ofForecast)
    warnings.push(`At so short a step, the plans are followed only to ${describeInstant(end, timeZone)}.`);
  return timelineBetween(time, end, step, timeZone);
}

/** The series with times of day that keep them. */
function seriesByTheHour(
  { others, series, settings }: Basin,
  stored: readonly AnySeries[],
  { instants, count, first, step, timeZone }: Timeline,
  warnings: string[],
): AnySeries[] {
  if (!isUnderADay(step)) return [];
  const record = recordOnMorning(series, first, settings);
  return others.flatMap((daily) => {
    const own = findByName(stored, daily.name);
    if (!own || !isTimed(own) || own.forecasts) return [];
    const isSchedule = record.isSchedule(daily);
    const found = repeatLastWeek(own, [instants[0], instants[count]], isSchedule ? Infinity : instants[0]);
    if (found?.lackingFrom !== undefined) {
      const advice = isSchedule ? '' : ' If it is a schedule, list it among the series known ahead.';
      const from = describeInstant(found.lackingFrom, timeZone);
      warnings.push(
        `“${own.name}” is not known from ${from} on, so the same hours of its last week stand in.${advice}`,
      );
    }
    return found?.series ?? [];
  });
}

export function atOwnStep(project: Model, daily: Basin): Pick<Scene, 'basin' | 'ofObjectives'> {
  const model = { ...daily.model, step: project.step, rules: withFixedPhysics(project).rules };
  const ofObjectives = objectiveThresholds(project);
  const subjects = listSubjects({ ...model, objectives: ofObjectives.map(({ objective }) => objective) });
  const inUse = seriesNamesReadBy(subjects, model).flatMap((name) => findByName(daily.series, name) ?? []);
  const basin: Basin = {
    ...daily,
    model,
    limits: collectLimits(model, { ...daily.settings, ignoreRules: false }),
    others: [...new Set([...daily.others, ...inUse])].filter((each) => !daily.flows.includes(each)),
  };
  return { basin, ofObjectives };
}

/** `daily` is the basin that the forecast was made for. */
export function setScene(
  project: Model,
  stored: readonly AnySeries[],
  daily: Basin,
  forecast: Ensemble,
  { time, ...state }: StartingPoint,
): Scene {
  const { basin, ofObjectives } = atOwnStep(project, daily);
  const { model } = basin;
  const warnings: string[] = [];
  const timeline = timeAhead(model, time, forecast, warnings);
  const finer = seriesByTheHour(basin, stored, timeline, warnings);
  const { weights } = forecast;
  const flows = forecast.flows.map((flow) =>
    weights.length > 1 ? { ...flow, members: [...flow.members, weightedMean(flow.members, weights)] } : flow,
  );
  const others = basin.others.filter(({ name }) => !findByName(finer, name));
  const { series, caveats } = seriesOver({ ...basin, others }, { ...forecast, flows }, 'morning');
  if (isUnderADay(model.step) && flows.length > 0)
    warnings.push('The forecast gives one flow for each day, so the plans see no peak of inflow within a day.');
  const periods = periodSteps(timeline);
  return {
    basin,
    stretch: { ...state, timeline, series: [...series, ...finer] },
    weights,
    meanMember: weights.length > 1 && flows.length > 0 ? weights.length : 0,
    periods,
    fanEdges: fanSteps(timeline, periods),
    ofObjectives,
    warnings: [...caveatTexts(caveats), ...warnings],
  };
}
