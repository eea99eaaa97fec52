/** How often a river floods: its annual peaks and volumes, fitted. */
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { describeResolution } from '../../../base/series.ts';
import { formatNumber, formatQuantity } from '../../../base/units.ts';
import type { Contents } from '../../../engine/model.ts';
import {
  DISTRIBUTIONS,
  drawCurves,
  flowAtExceedance,
  flowLimits,
  frequencyCurveSchema,
  type Distribution,
} from '../../../numerics/extremes.ts';
import { annualMaxima, type AnnualMaximum } from './annual-maxima.ts';
import { fitMaxima, type MaximaFit } from './fit.ts';
import { findFloodRecord, type FloodRecord } from './record.ts';
import { frequencyRequestSchema, type FrequencyRequest } from './request.ts';

export const RETURN_PERIODS = [2, 5, 10, 25, 50, 100, 200, 500, 1000, 10_000];
/** Those of the tables, and enough others to draw a smooth curve. */
const DRAWN_PERIODS = [...RETURN_PERIODS, 1.01, 1.05, 1.11, 1.25, 1.5, 3, 3000].sort((a, b) => a - b);
const CURVES_DRAWN = 2000;

const fitSchema = frequencyCurveSchema.extend({
  quantiles: z.array(z.object({ years: z.number(), flow: z.number(), low: z.number(), high: z.number() })),
});

const durationSchema = z.object({
  /** Absent for the peak. Flows are then means over these days. */
  days: z.int().optional(),
  maxima: z.array(z.object({ year: z.int(), flow: z.number(), day: z.int().optional() })),
  censored: z.int(),
  threshold: z.number().optional(),
  stationSkew: z.number(),
  fits: z.array(fitSchema),
});
export type DurationFrequency = z.infer<typeof durationSchema>;

export const frequencySchema = frequencyRequestSchema.extend({
  /** What the peaks are, such as "daily means". */
  peaksAre: z.string(),
  /** The peak, and then the volumes. */
  durations: z.array(durationSchema),
  warnings: z.array(z.string()),
});
export type Frequency = z.infer<typeof frequencySchema>;

export const describeMeasure = (days: number | undefined): string => (days ? `${days}-day volume` : 'Peak');

export interface FittedDuration {
  readonly maxima: readonly AnnualMaximum[];
  readonly fit: MaximaFit;
  readonly warnings: readonly string[];
}

/** A regional skew and a threshold are those of peaks, so a volume takes neither. */
export function fitDuration(
  { model }: Contents,
  record: FloodRecord,
  request: FrequencyRequest,
  days?: number,
): FittedDuration {
  const { name, synthetic } = record.daily;
  if (days !== undefined && record.kind !== 'continuous')
    throw new InputError(`“${name}” holds annual peaks alone. Volumes need daily or finer flows.`);
  const { maxima, warnings } = annualMaxima(record, request.waterYearStart ?? model.waterYearStart, days);
  const options =
    days === undefined ? request : { grubbsBeck: request.grubbsBeck || request.lowThreshold !== undefined };
  const fit = fitMaxima(maxima, describeMeasure(days), options, model.units);
  const caveats = [
    synthetic && `“${name}” is synthetic, so these are not the floods of a real river.`,
    days === undefined &&
      record.kind === 'continuous' &&
      !record.timed &&
      'These peaks are only daily means. The instantaneous peak is higher, on a small or steep river by several times.',
  ].filter((warning) => warning !== false);
  return { maxima, fit, warnings: [...caveats, ...warnings, ...fit.warnings] };
}

function describePeaks(record: FloodRecord): string {
  if (record.kind !== 'continuous') return 'annual peaks, as given';
  const { timed } = record;
  return timed ? `${describeResolution(timed)} ${timed.sampling}s` : 'daily means';
}

/** Curves of different durations are fitted apart, so a longer mean can come out above a shorter one. */
function warnOfCrossing(durations: readonly DurationFrequency[]): string[] {
  return durations.slice(1).flatMap(({ days, fits: [{ quantiles }] }, at) => {
    const shorter = durations[at].fits[0].quantiles;
    const crossed = quantiles.find(({ years, flow }, row) => years >= 2 && flow > 1.001 * shorter[row].flow);
    return crossed
      ? `${describeMeasure(days)}: at ${formatNumber(crossed.years)} years its log-Pearson III mean flow is above that of the ${describeMeasure(durations[at].days).toLowerCase()}, which no flood can be. The two were fitted apart.`
      : [];
  });
}

export function analyseFrequency(contents: Contents, request: FrequencyRequest, onProgress?: OnProgress): Frequency {
  const record = findFloodRecord(contents, request);
  const volumes = record.kind === 'continuous' ? [...new Set(request.days)].sort((a, b) => a - b) : [];
  const warnings = new Set<string>();
  const durations = [undefined, ...volumes].map((days, at): DurationFrequency => {
    onProgress?.(at / (volumes.length + 1));
    const { maxima, fit, warnings: own } = fitDuration(contents, record, request, days);
    for (const warning of own) warnings.add(warning);
    const fits = DISTRIBUTIONS.map((id) => {
      const draws = drawCurves(fit.curves[id], fit, CURVES_DRAWN, request.seed);
      const quantiles = DRAWN_PERIODS.map((years) => ({
        years,
        flow: flowAtExceedance(fit.curves[id], 1 / years),
        ...flowLimits(draws, 1 / years),
      }));
      return { ...fit.curves[id], quantiles };
    });
    return {
      days,
      maxima: [...maxima],
      censored: fit.censored,
      threshold: fit.threshold,
      stationSkew: fit.stationSkew,
      fits,
    };
  });
  return {
    ...request,
    series: record.daily.name,
    peaksAre: describePeaks(record),
    durations,
    warnings: [...warnings, ...warnOfCrossing(durations)],
  };
}

/** For scaling a flood: the peak, or the mean over some days, that is exceeded once in so many years. */
export function flowOfReturnPeriod(
  contents: Contents,
  request: FrequencyRequest,
  { years, days, distribution = 'lp3' }: { years: number; days?: number; distribution?: Distribution },
): { flow: number; warnings: string[] } {
  if (!(years > 1)) throw new InputError('A return period is more than 1 year.');
  const { fit, warnings } = fitDuration(contents, findFloodRecord(contents, request), request, days);
  const flow = flowAtExceedance(fit.curves[distribution], 1 / years);
  const beyond = `The ${formatNumber(years)}-year flow of ${formatQuantity(flow, 'flow', contents.model.units)} is extrapolated from ${fit.years} years of record.`;
  return { flow, warnings: [...warnings, ...(years > 2 * fit.years ? [beyond] : [])] };
}
