/** One morning: the forecast, the levels, and the programme that follows from them. */
import { startOfMonth, type Day } from '../calendar/dates.ts';
import { createTimeline, integrate, type Step } from '../calendar/timeline.ts';
import { withSharedStart, type Ensemble } from '../hydrology/ensemble.ts';
import type { PredictionOptions } from '../hydrology/prediction.ts';
import { ofKind } from '../model/elements/index.ts';
import { sum } from '../statistics/summary.ts';
import { DAY_VOLUME } from '../units/quantities.ts';
import { aggregate } from './aggregation.ts';
import type { Basin } from './basin.ts';
import { endPlanesOn, flatEndPlanes, type WaterValues } from './end-value.ts';
import type { Plane } from './envelope.ts';
import type { Fan } from './methods.ts';
import { seriesOver } from './outlook-series.ts';
import { productivities } from './productivity.ts';
import { buildProgramme, inflowsOf } from './programme.ts';
import { survey, type Readings, type Stretch } from './readings.ts';
import type { EndValueKind } from './requests.ts';
import { routingOf, type ReachPast } from './routing.ts';
import type { Solver } from './solver.ts';

export interface Valuation {
  readonly endValue: EndValueKind;
  /** With none, a dynamic value falls back on a flat one. */
  readonly waterValues?: WaterValues;
}

export interface Morning extends PredictionOptions, Valuation {
  readonly day: Day;
  readonly storages: readonly number[];
  readonly horizon?: number;
  /** Whether all members take their mean inflow in the first step. */
  readonly shareFirstStep: boolean;
  readonly pasts?: readonly ReachPast[];
}

export interface Situation {
  readonly ensemble: Ensemble;
  readonly stretch: Stretch;
  readonly fan: Fan;
  readonly warnings: readonly string[];
}

function afterSteps(day: Day, step: Step, count: number): Day {
  return step.unit === 'month' ? startOfMonth(day, count) : day + count * step.count;
}

export function endPlanesFor(
  solver: Solver,
  basin: Basin,
  { endValue, waterValues }: Valuation,
  day: Day,
  members: readonly Readings[],
): Plane[] {
  if (endValue === 'none') return [];
  return endValue === 'dynamic' && waterValues
    ? endPlanesOn(solver, aggregate(basin), waterValues, day)
    : flatEndPlanes(basin, members);
}

export function situationOf(solver: Solver, basin: Basin, morning: Morning): Situation {
  const { day, storages, horizon = basin.settings.horizon } = morning;
  const { step, elements } = basin.model;
  const forecast = basin.predict(day, afterSteps(day, step, horizon) - 1, morning);
  const timeline = createTimeline(day, forecast.last, step);
  const ensemble = morning.shareFirstStep ? withSharedStart(forecast, timeline.days[0]) : forecast;
  const { weights } = ensemble;
  const { series, warnings } = seriesOver(basin, ensemble);
  const stretch = { timeline, storages, series };
  const members = survey(basin, stretch, weights.length);
  const programme = buildProgramme(solver, basin, {
    timeline,
    storages,
    members,
    weights,
    routings: ofKind(elements, 'reach').map((reach, index) => routingOf(reach, step, timeline, morning.pasts?.[index])),
    endPlanes: endPlanesFor(solver, basin, morning, timeline.last + 1, members),
    productivities: productivities(basin),
  });
  const volumes = members.map(({ inflows }) => DAY_VOLUME * sum(inflows.map((flows) => integrate(timeline, flows))));
  return {
    ensemble,
    stretch,
    fan: { programme, inflows: members.map(inflowsOf), weights, volumes },
    warnings: [...ensemble.warnings, ...warnings],
  };
}
