/** A limit in one step of the programme: a row, and a column for its breach. */
import { sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { ofKind } from '../../engine/model.ts';
import { memberAtShare } from '../../inflows/ensembles.ts';
import { constant, minus, plus, single, times, type Expression } from '../../numerics/linear-programming.ts';
import { feedsDirectly, meanArea, type Basin } from './basin.ts';
import { stepPenalty } from './costs.ts';
import { limitedElements, type Limit } from './limit.ts';
import { quantityOfLimit } from './limits.ts';
import { daysBetweenSteps } from './limit-readings.ts';
import type { Readings } from './readings.ts';
import type { StepRows } from './step-rows.ts';
import type { StepSetting, Variables } from './step-work.ts';

/** The forecast error of a reservoir's local inflow in the first step: hm³ below and above the mean, at 10 % and 90 %. */
export type InflowError = readonly [drier: number, wetter: number];
export const ERROR_TAIL = 0.1;

export function inflowErrors(
  basin: Basin,
  days: number,
  members: readonly Readings[],
  weights: readonly number[],
): InflowError[] {
  return basin.stores.map(({ name }) => {
    // A reservoir on the way absorbs the error.
    const own = ofKind(basin.model.elements, 'inflow').flatMap((inflow, index) =>
      feedsDirectly(basin, inflow.name, name) ? index : [],
    );
    const volumes = members.map(({ inflows }) => days * DAY_VOLUME * sum(own.map((index) => inflows[index][0])));
    const mean = sum(volumes.map((volume, member) => volume * weights[member]));
    const [dry, wet] = [ERROR_TAIL, 1 - ERROR_TAIL].map((share) => volumes[memberAtShare(volumes, weights, share)]);
    return [mean - dry, wet - mean];
  });
}

export interface LimitSetting extends StepSetting {
  readonly timeline: Timeline;
  readonly moneyUnit: number;
  /** Of each reservoir: its release in the step before, and its likely storage when this one begins. */
  readonly previousReleases: readonly Expression[];
  readonly likelyStarts: readonly number[];
  readonly inflowErrors?: readonly InflowError[];
}

const MOST_MARGIN = 0.01;
/** The share of its penalty by which a flow limit is dearer to break now than at the end of the horizon. */
const URGENCY = 0.4;

/** The limited value and its bound, both in the unit of the breach. */
function valueAndBound(setting: LimitSetting, rows: StepRows, limit: Limit, bound: number): [Expression, number] {
  const { basin, step, days } = setting;
  // Planes bound power from above alone, so a maximum is on what the flows make.
  const variable = limit.variable === 'power' && limit.side === 'below' ? 'madePower' : limit.variable;
  const total = (name: keyof Variables): Expression =>
    plus(
      ...limitedElements(limit).map((each) => required(rows.variables.get(each)?.[name], `${name} of ${limit.name}`)),
    );
  const value = total(variable);
  if (limit.isShareOfInflow) {
    const share = setting.expected(({ limits }) => required(limits[basin.limits.indexOf(limit)].amount, 'share'));
    return [minus(value, times(total('inflow'), share)), 0];
  }
  // Without a margin, the decision that is applied would fall short by the error of the fit.
  if (step === 0 && variable === 'power') return [value, bound + Math.min(rows.overestimate, MOST_MARGIN * bound)];
  if (!limit.ramp) return [value, bound];
  const index = basin.stores.findIndex(({ name }) => name === limit.element);
  if (limit.variable === 'release')
    return [
      times(minus(value, setting.previousReleases[index]), limit.ramp / daysBetweenSteps(setting.timeline, step)),
      bound,
    ];
  // The volume that the rate allows is taken at the likely level.
  const [store, start] = [basin.stores[index], setting.likelyStarts[index]];
  const allowed = store.geometry.storageAt(store.geometry.levelAt(start) + limit.ramp * bound * days) - start;
  const scale = limit.ramp / (days * meanArea(store));
  return [times(minus(value, single(setting.startColumns[index])), scale), allowed * scale];
}

/** A level planned to end on its limit would cross it every other day. This is the room that it keeps, in hm³. */
export function marginAtLimit({ stores }: Basin, errors: readonly InflowError[] | undefined, limit: Limit): number {
  const error = errors?.[stores.findIndex(({ name }) => name === limit.element)];
  return quantityOfLimit(limit) === 'volume' ? Math.max(0, error?.[limit.side === 'above' ? 0 : 1] ?? 0) : 0;
}

/** The column of its breach, where it is in force. */
export function addLimit(setting: LimitSetting, rows: StepRows, limit: Limit, bound: number): number | undefined {
  const { basin, builder, step, days, moneyUnit } = setting;
  if (!Number.isFinite(bound) || (limit.followsState && step > 0)) return undefined;
  const [value, at] = valueAndBound(setting, rows, limit, bound);
  const cost = stepPenalty(basin, limit, days) / moneyUnit;
  const slack = times(minus(value, constant(at)), limit.side === 'above' ? 1 : -1);
  const column = builder.column(0, Infinity, cost);
  const breach = single(column);
  builder.row(0, plus(slack, breach), Infinity);
  // A shortage costs the same whenever it falls. This puts it off, since the water may yet come.
  if (quantityOfLimit(limit) === 'flow')
    builder.row(
      0,
      minus(setting.steeringColumn(cost * URGENCY * (1 - step / setting.timeline.count)), breach),
      Infinity,
    );
  const margin = step === 0 ? marginAtLimit(basin, setting.inflowErrors, limit) : 0;
  if (margin > 0)
    builder.row(margin, plus(slack, breach, single(builder.column(0, Infinity, ERROR_TAIL * cost))), Infinity);
  return column;
}
