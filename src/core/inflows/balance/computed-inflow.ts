// A reservoir's inflow from its storage and what left it.
import { extent, sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { trimmed, type AnySeries } from '../../base/series.ts';
import { DAY_VOLUME, formatQuantity, plural, type Units } from '../../base/units.ts';
import { smoothInflows } from './smoothing.ts';
import { axisOfOperation, flowOnAxis, impliedInflows, type Operation } from './terms.ts';

export interface ComputedInflow {
  readonly series: AnySeries;
  /** Before any smoothing, on the same steps. */
  readonly raw: Float64Array;
  /** Weighted by the length of each step. */
  readonly mean: number;
  /** How many steps are below zero. */
  readonly negative: number;
  /** Smoothing had to move much water from one time to another. */
  readonly isDistorted: boolean;
  readonly warnings: string[];
}

/** Where more of the steps than this are negative, noise alone is an unlikely cause. */
const SUSPECT_NEGATIVE_SHARE = 0.25;
/** Of the range of the storage. */
const NOTABLE_DEPARTURE = 0.02;

/** A sum of rounded storages misses zero by far less than this, in m³/s. */
const ROUNDING = 1e-9;

function countNegative(flows: Float64Array): number {
  return flows.filter((flow) => flow < -ROUNDING).length;
}

/** How far the storage that follows from the smoothed inflow strays from the recorded one, in hm³. */
function greatestDeparture(raw: Float64Array, smoothed: Float64Array, days: Float64Array): number {
  let [departure, greatest] = [0, 0];
  raw.forEach((flow, step) => {
    departure += (smoothed[step] - flow) * days[step] * DAY_VOLUME || 0;
    greatest = Math.max(greatest, Math.abs(departure));
  });
  return greatest;
}

export function computeInflow(
  operation: Operation,
  { name = 'Inflow', smooth = false, units = 'si' }: { name?: string; smooth?: boolean; units?: Units } = {},
): ComputedInflow {
  const { storage, release, evaporation } = operation;
  const axis = axisOfOperation(operation);
  const raw = impliedInflows(operation, axis);
  const knownDays = axis.days.filter((_, step) => !Number.isNaN(raw[step]));
  if (knownDays.length === 0)
    throw new InputError(
      `No inflow can be computed: no step has a storage at both its ends and ${evaporation ? 'a release and an evaporation' : 'a release'} between them.`,
    );
  const flows = smooth ? smoothInflows(raw, axis.days) : raw;
  const terms = evaporation ? [storage, release, evaporation] : [storage, release];
  const label = {
    name,
    source: `Computed by the water balance${smooth ? ', and smoothed,' : ''} from: ${terms.map(({ source }) => source).join('; ')}`,
    synthetic: terms.some(({ synthetic }) => synthetic),
  };
  const series = trimmed(flowOnAxis(axis, flows, label));

  const warnings: string[] = [];
  const [negative, rawNegative] = [countNegative(flows), countNegative(raw)];
  const gaps = series.members[0].length - knownDays.length;
  if (gaps > 0) warnings.push(`The inflow has ${plural(gaps, 'gap')}, where a term of the balance is missing.`);
  if (rawNegative > SUSPECT_NEGATIVE_SHARE * knownDays.length)
    warnings.push(
      `The balance gives a negative inflow in ${Math.round((100 * rawNegative) / knownDays.length)} % of the steps. Unless the gauge is very noisy, a unit is wrong, or a release or a loss is left out.`,
    );
  if (negative > 0)
    warnings.push(
      smooth
        ? `The inflow stays negative in ${plural(negative, 'step')}, in stretches over which the lake lost more than was recorded as leaving it.`
        : `The inflow is negative in ${plural(negative, 'step')}. Setting negative values to zero would add water, where smoothing removes them and keeps the volume (--smooth).`,
    );
  const departure = greatestDeparture(raw, flows, axis.days);
  const [lowest, highest] = extent(storage.members[0]);
  const isDistorted = departure > NOTABLE_DEPARTURE * (highest - lowest) && rawNegative > 0;
  if (isDistorted)
    warnings.push(
      `Smoothing moved up to ${formatQuantity(departure, 'volume', units, 3)} from one time to another. A wrong reading, or a loss that is not recorded, makes it move so much.`,
    );
  return {
    series,
    raw: trimmed(flowOnAxis(axis, raw, label)).members[0],
    mean: sum(flows.map((flow, step) => flow * axis.days[step] || 0)) / sum(knownDays),
    negative,
    isDistorted,
    warnings,
  };
}
