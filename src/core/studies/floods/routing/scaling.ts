/** The number by which a flood is multiplied to have a peak, a volume or a return period. */
import { z } from 'zod';
import { extent, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { findByName, isTimed } from '../../../base/series.ts';
import { formatNumber, formatQuantity } from '../../../base/units.ts';
import { floodSize, meanFlows } from '../../../engine/floods.ts';
import {
  choose,
  currentValue,
  ofKind,
  seriesOfInflow,
  type Contents,
  type Flood,
  type Hydrograph,
} from '../../../engine/model.ts';
import { flowOfReturnPeriod } from '../frequency/analysis.ts';
import { frequencyRequestSchema, type FrequencyRequest } from '../frequency/request.ts';

export const scalingSchema = z.object({ to: z.enum(['peak', 'volume', 'years']), value: z.number().positive() });
export type Scaling = z.infer<typeof scalingSchema>;

export interface Scaled {
  readonly scale: number;
  /** How it was found. */
  readonly note?: string;
  readonly warnings: readonly string[];
}

/** Over any 24 hours that begin at a whole or a half day from its start, as a record's days do. */
function greatestDailyMean(hydrograph: Hydrograph): number {
  const days = Math.ceil(hydrograph.hours[hydrograph.hours.length - 1] / 24);
  const halves = meanFlows(
    hydrograph,
    Float64Array.from(range(2 * days + 1), (half) => 12 * half),
  );
  return extent(halves.subarray(1).map((mean, half) => (halves[half] + mean) / 2))[1];
}

/** The largest hydrograph is matched with the record of its own inflow. Like is set against like: a peak, or a day's mean. */
function scaleToReturnPeriod(
  contents: Contents,
  flood: Flood,
  years: number,
  fitted: (series: string) => FrequencyRequest | undefined,
): Scaled {
  const largest = flood.hydrographs.reduce((a, b) => (extent(b.flows)[1] > extent(a.flows)[1] ? b : a));
  const inflow = choose(ofKind(contents.model.elements, 'inflow'), largest.inflow, 'inflow');
  const series = seriesOfInflow(contents, inflow);
  if (series === undefined)
    throw new InputError(`${inflow.name} has no series, and a return period needs a record. Scale to a peak instead.`);
  const { flow, warnings } = flowOfReturnPeriod(contents, fitted(series) ?? frequencyRequestSchema.parse({ series }), {
    years,
  });
  const stored = findByName(contents.series, series);
  const isDaily = !stored || !isTimed(stored);
  const own = isDaily ? greatestDailyMean(largest) : extent(largest.flows)[1];
  const wanted = flow * currentValue(inflow.factor, contents.model.parameters);
  const note = `Its ${isDaily ? 'greatest daily mean' : 'peak'} at ${inflow.name} is set to ${formatQuantity(wanted, 'flow', contents.model.units)}, the ${formatNumber(years)}-year flow of “${series}” by log-Pearson III.`;
  return { scale: wanted / own, note, warnings };
}

/** `fitted` gives the settings of a series' saved frequency study, such as its regional skew. */
export function scaleFlood(
  contents: Contents,
  flood: Flood,
  { to, value }: Scaling,
  fitted: (series: string) => FrequencyRequest | undefined = () => undefined,
): Scaled {
  const size = floodSize({ ...flood, scale: 1 });
  const scaled =
    to === 'years' ? scaleToReturnPeriod(contents, flood, value, fitted) : { scale: value / size[to], warnings: [] };
  if (!(scaled.scale > 0 && Number.isFinite(scaled.scale))) throw new InputError('The flood has no flow to scale.');
  return scaled;
}
