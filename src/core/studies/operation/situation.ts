/** One morning: the forecast, the levels, and the programme that follows from them. */
import { mean, sum } from '../../base/arrays.ts';
import {
  calendarIn,
  createTimeline,
  integrate,
  startOfMonth,
  stepLengths,
  type Day,
  type Step,
} from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { ofKind } from '../../engine/model.ts';
import { explain, type Explanation } from '../../engine/runs.ts';
import { caveatTexts, type Caveat } from '../../inflows/catchments.ts';
import {
  recordOnMorning,
  weightedMean,
  withSharedStart,
  type Ensemble,
  type PredictionOptions,
} from '../../inflows/ensembles.ts';
import { evaluateExpression, type Solver } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { cutsOn, flatEndPlanes, planesAt, wetnessGauge, type WaterValues } from './end-value.ts';
import type { Plane } from './envelope.ts';
import { catchUp, type CatchUp } from './gauges/catch-up.ts';
import { withinLeastLoads } from './least-loads.ts';
import { inOrderOfPriority } from './priorities.ts';
import { inflowErrors } from './limit-rows.ts';
import { solveColumns } from './members.ts';
import type { Fan } from './methods.ts';
import { seriesOver } from './outlook-series.ts';
import { productivities } from './productivity.ts';
import { buildProgramme, rightHandSides, type Horizon, type Programme } from './programme.ts';
import { withPumpedLakes } from './pumped-lakes.ts';
import type { Readings } from './readings.ts';
import type { EndValueKind, Method } from './requests.ts';
import { unitResponses, type ReachPast } from './routing.ts';
import { withInitialReleases, stretchRunOptions, survey, type Stretch } from './simulate.ts';
import { InputError } from '../../base/errors.ts';
import { fanEndingOnValues, travelSteps, type Steering } from './look-ahead.ts';
import { endCost } from './costs.ts';

export interface Valuation {
  readonly endValue: EndValueKind;
  /** With none, a dynamic value falls back on a flat one. */
  readonly waterValues?: WaterValues;
}

export interface Morning extends PredictionOptions, Valuation {
  readonly day: Day;
  readonly storages: readonly number[];
  readonly releases?: Stretch['releases'];
  readonly horizon?: number;
  readonly method?: Method;
  /** Whether all members take their mean inflow in the first step. */
  readonly shareFirstStep: boolean;
  readonly pasts?: readonly ReachPast[];
  /** Whether water in transit and running totals are those of the record, as on a real morning. */
  readonly catchesUp?: boolean;
}

export interface Situation {
  readonly ensemble: Ensemble;
  readonly stretch: Stretch;
  /** With each member's own inflow in the first step too. */
  readonly unshared: Stretch;
  /** By water values, its programme may end before the horizon does. */
  readonly fan: Fan;
  /** Only by water values. */
  readonly steering?: Steering;
  readonly caveats: readonly Caveat[];
}

function afterSteps(day: Day, step: Step, count: number): Day {
  return step.unit === 'month' ? startOfMonth(day, count) : day + count * stepLengths(step)[0];
}

/** For the storages at the start of `day`. The members' steps lead up to it, and say how wet it will have been. */
export function endPlanesFor(
  basin: Basin,
  { endValue, waterValues }: Valuation,
  day: Day,
  members: readonly Readings[],
  starts: readonly number[],
): Plane[] {
  if (endValue === 'none') return [];
  if (endValue === 'flat' || !waterValues) return flatEndPlanes(basin, members);
  const wetness = wetnessGauge(waterValues, basin.model.step, day, members[0].power.length);
  const cuts = withPumpedLakes(basin, cutsOn(waterValues, day), starts, mean(members[0].exportPrice));
  const planes = planesAt(cuts, mean(members.map(({ inflows }) => wetness(inflows))));
  const whenFull = endCost(
    planes,
    basin.stores.map(({ full }) => full),
  );
  return planes.map((plane) => plane.with(0, plane[0] - whenFull));
}

/** The plants' planes are laid again about the best plan for the mean inflow (successive linear programming). */
function refinedProgramme(solver: Solver, basin: Basin, horizon: Horizon): Programme {
  const rough = buildProgramme(solver, basin, horizon);
  const inflows = horizon.members.map(rightHandSides);
  const onMean = weightedMean(inflows, horizon.weights);
  const values = solveColumns(solver, rough, onMean);
  const likely = {
    storages: [horizon.storages, ...rough.steps.map(({ ends }) => ends.map((column) => values[column]))],
    turbines: rough.steps.map(({ turbines }) => turbines.map((flow) => evaluateExpression(flow, values))),
    reaches: rough.steps.map(({ reachInflows }) => reachInflows.map((column) => values[column])),
  };
  const refined = buildProgramme(solver, basin, { ...horizon, likely });
  const byVolume = inflows.toSorted((a, b) => sum(a) - sum(b));
  const tried = inflows.length > 1 ? [byVolume[0], onMean, byVolume[byVolume.length - 1]] : inflows;
  return withinLeastLoads(solver, basin, inOrderOfPriority(solver, refined, tried), onMean);
}

const caughtUp = new WeakMap<Basin, { readonly day: Day; readonly past: CatchUp }>();

function recordedPast(basin: Basin, { day, catchesUp }: Morning): CatchUp {
  const { model, series, observations, settings } = basin;
  if (!catchesUp || observations.length === 0) return { warnings: [] };
  const kept = caughtUp.get(basin);
  if (kept?.day === day) return kept.past;
  const known = series.map(recordOnMorning(series, day, settings).known).filter(({ members }) => members[0].length > 0);
  const past = catchUp(
    { model: { ...model, observations }, series: known },
    calendarIn(model.timeZone).startOfDay(day),
  );
  caughtUp.set(basin, { day, past });
  return past;
}

function prepareStretch(basin: Basin, morning: Morning, ensemble: Ensemble): Stretch & { caveats: Caveat[] } {
  const { day, storages, releases, source } = morning;
  const { state, warnings } = recordedPast(basin, morning);
  const { series, caveats } = seriesOver(basin, ensemble, source === 'record' ? 'record' : 'morning');
  const timeline = createTimeline(day, ensemble.last, basin.model.step, basin.model.timeZone);
  return {
    timeline,
    decided: [day, timeline.edges[1] - 1],
    storages,
    releases,
    series,
    from: state,
    caveats: [...ensemble.caveats, ...caveats, ...warnings.map((text) => ({ topic: text, text }))],
  };
}

export type ForecastRequest = PredictionOptions & Pick<Morning, 'day' | 'horizon'>;

export function morningForecast(basin: Basin, morning: ForecastRequest): Ensemble {
  const { day, horizon = basin.settings.horizon } = morning;
  return basin.predict(day, afterSteps(day, basin.model.step, horizon) - 1, morning);
}

/** What the morning's forecast and series would take in place of what, without deciding anything. */
export function morningCaveats(basin: Basin, morning: Morning): Caveat[] {
  return prepareStretch(basin, morning, morningForecast(basin, morning)).caveats;
}

/** Why the operating rules would release what they do on a date of the horizon, if a member, from 1, came true. */
export function explainMember(basin: Basin, morning: Morning, date: string, member: number): Explanation {
  const forecast = morningForecast(basin, morning);
  const stretch = prepareStretch(basin, morning, forecast);
  const options = { ...stretchRunOptions(basin, stretch), member: forecast.weights.length > 1 ? member : undefined };
  const explanation = explain(withInitialReleases(basin, stretch), stretch.series, date, options);
  const ofForecast = caveatTexts(stretch.caveats).map((message) => ({ where: 'Forecast', message, warning: true }));
  return { ...explanation, warnings: [...ofForecast, ...explanation.warnings] };
}

export function assessSituation(solver: Solver, basin: Basin, morning: Morning): Situation {
  const { step, elements } = basin.model;
  const isSteered = morning.method === 'water-values';
  if (isSteered && morning.endValue === 'none')
    throw new InputError(
      'The method of water values cannot take the water left to be worth nothing. Choose another value for it, or another method.',
    );
  const forecast = morningForecast(basin, morning);
  const { caveats, ...unshared } = prepareStretch(basin, morning, forecast);
  const { timeline, storages, releases } = unshared;
  const ensemble = morning.shareFirstStep ? withSharedStart(forecast, timeline.edges[1] - timeline.first) : forecast;
  const { weights } = ensemble;
  const stretch = morning.shareFirstStep ? prepareStretch(basin, morning, ensemble) : unshared;
  const members = survey(basin, stretch, weights.length);
  const hasLevelLimit = basin.limits.some(({ variable }) => variable === 'storage');
  const apart =
    unshared !== stretch && (hasLevelLimit || isSteered) ? survey(basin, unshared, weights.length) : members;
  const routings = ofKind(elements, 'reach').map((reach, index) =>
    unitResponses(reach, step, timeline, (morning.pasts ?? recordedPast(basin, morning).pasts)?.[index]),
  );
  const programme = refinedProgramme(solver, basin, {
    timeline,
    storages,
    releases,
    inflowErrors: inflowErrors(basin, timeline.days[0], apart, weights),
    members,
    weights,
    routings,
    endPlanes: endPlanesFor(basin, morning, timeline.last + 1, members, storages),
    productivities: productivities(basin),
  });
  const volumes = members.map(({ inflows }) => DAY_VOLUME * sum(inflows.map((flows) => integrate(timeline, flows))));
  const fan = { programme, inflows: members.map(rightHandSides), weights, volumes };
  if (!isSteered) return { ensemble, stretch, unshared, fan, caveats };
  const steering = {
    programme,
    values: morning.endValue === 'dynamic' ? morning.waterValues : undefined,
    flat: flatEndPlanes(basin, members)[0],
    starts: storages,
    meanPrice: mean(members[0].exportPrice),
    travelSteps: travelSteps(routings),
  };
  return {
    ensemble,
    stretch,
    unshared,
    fan: fanEndingOnValues(solver, basin, steering, timeline, apart, fan),
    steering,
    caveats,
  };
}
