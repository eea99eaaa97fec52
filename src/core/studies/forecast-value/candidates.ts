/** The information that a policy might use, and its true values. */
import { z } from 'zod';
import { mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { findByName } from '../../base/series.ts';
import type { Step } from '../../base/time.ts';
import { nameSchema } from '../../engine/model.ts';
import { createSeriesReader, named } from '../../engine/simulation.ts';
import { anomalies, daysOfYear, seasonalNormals } from '../../inflows/ensembles.ts';
import { lagged } from '../../inflows/learned.ts';
import { completeRows, pick, type SelectionProblem } from '../../numerics/learning.ts';
import { quantile } from '../../numerics/statistics.ts';
import { previousInflow } from './policies.ts';
import { siteTimeline, type Site } from './site.ts';
import type { Trajectory } from './trajectory.ts';

export const MOST_STEPS_AHEAD = 31;
const leadSchema = z.strictObject({ kind: z.enum(['sum', 'min', 'max']), steps: z.int().min(1).max(MOST_STEPS_AHEAD) });
export const candidateSchema = z.union([leadSchema, z.strictObject({ kind: z.literal('series'), name: nameSchema })]);
/** Inflow over some steps, of which the first is the one being decided. */
export type Lead = z.infer<typeof leadSchema>;
export type Candidate = z.infer<typeof candidateSchema>;

export const isLead = (candidate: Candidate): candidate is Lead => candidate.kind !== 'series';

/** As the command line writes it: `sum3`, `min2`, or the name of a series. */
export const candidateId = (candidate: Candidate): string =>
  isLead(candidate) ? candidate.kind + candidate.steps : candidate.name;

export function parseCandidate(id: string): Candidate {
  const match = /^(sum|min|max)(\d+)$/.exec(id);
  return match ? { kind: match[1] as Lead['kind'], steps: Number(match[2]) } : { kind: 'series', name: id };
}

export function describeCandidate(candidate: Candidate, step: Step): string {
  if (!isLead(candidate)) return `${candidate.name}, as last known`;
  const count = candidate.steps * (step.unit === 'day' ? step.count : 1);
  const span = count === 1 ? step.unit : `${count} ${step.unit}s`;
  if (candidate.steps === 1) return `Inflow over the next ${span}`;
  return `${{ sum: 'Total', min: 'Lowest', max: 'Highest' }[candidate.kind]} inflow over the next ${span}`;
}

export function listCandidates(horizon: number, others: readonly string[]): Candidate[] {
  const leads = (['sum', 'min', 'max'] as const).flatMap((kind) =>
    range(horizon).flatMap((index) => (index > 0 || kind === 'sum' ? { kind, steps: index + 1 } : [])),
  );
  return [...leads, ...others.map((name) => ({ kind: 'series' as const, name }))];
}

/** A total is given as its mean flow, so that every lead is in m³/s. NaN where a flow is, or the record ends. */
function leadValues(
  { kind, steps }: Lead,
  days: Float64Array,
  flowAt: (step: number, ahead: number) => number,
): Float64Array {
  return days.map((_, step) => {
    if (step + steps > days.length) return NaN;
    const flows = range(steps).map((ahead) => flowAt(step, ahead));
    if (kind !== 'sum') return Math[kind](...flows);
    const lengths = days.subarray(step, step + steps);
    return flows.reduce((total, flow, ahead) => total + flow * lengths[ahead], 0) / lengths.reduce((a, b) => a + b);
  });
}

/**
 * The members' mean, or a percentile, of a lead, and how many of them reach it. `traces` have a flow for each of the
 * steps of `lengths`. A percentile of totals is no total of percentiles, so each member is summed up first.
 */
export function leadOverMembers(
  lead: Lead,
  lengths: Float64Array,
  traces: readonly ArrayLike<number>[],
  percentile?: number,
): { value: number; members: number } {
  const values = traces
    .map((flows) => leadValues(lead, lengths.subarray(0, lead.steps), (_, ahead) => flows[ahead])[0])
    .filter(Number.isFinite);
  if (values.length === 0) return { value: NaN, members: 0 };
  return {
    value: percentile === undefined ? mean(values) : quantile(values, percentile / 100),
    members: values.length,
  };
}

export function perfectLead(lead: Lead, days: Float64Array, flows: Float64Array): Float64Array {
  return leadValues(lead, days, (step, ahead) => flows[step + ahead]);
}

/** Another series is known only once its step is over, and a monthly one once its month is. */
export function trueValues(site: Site, candidates: readonly Candidate[]): Float64Array[] {
  const timeline = siteTimeline(site);
  const reader = createSeriesReader(site.series, site.model.derivedSeries, timeline);
  return candidates.map((candidate) => {
    if (isLead(candidate)) return perfectLead(candidate, timeline.days, site.inflow);
    const isCoarser = site.model.step.unit === 'day' && findByName(site.series, candidate.name)?.step === 'month';
    const series = named(candidate.name);
    const [known] = reader.read(isCoarser ? { kind: 'lag', of: series, count: 1, unit: 'month' } : series, 'allowed');
    const values = lagged(known, 1);
    if (completeRows([values], site.trainingSteps).length >= site.trainingSteps / 2) return values;
    throw new InputError(`The series “${candidate.name}” covers less than half of the training years.`);
  });
}

/** Standardised anomalies, by the seasonal means and deviations of the training years. */
export function standardised(site: Site, columns: readonly Float64Array[]): Float64Array[] {
  const days = daysOfYear(siteTimeline(site));
  return columns.map((values) => anomalies(values, seasonalNormals(values, days, site.trainingSteps)));
}

/** Trees learn little more from further rows, and neighbouring days say much the same. */
const MOST_ROWS = 1200;

/** Input selection on the training years. The target is the perfect policy's release less the baseline's. */
export function selectionProblem(
  site: Site,
  candidates: readonly Candidate[],
  perfect: Trajectory,
  baseline: Trajectory,
): SelectionProblem {
  const truths = trueValues(site, candidates);
  const whole = completeRows(
    truths.filter((_, index) => isLead(candidates[index])),
    site.trainingSteps,
  );
  const stride = Math.max(1, whole.length / MOST_ROWS);
  const rows = range(Math.floor(whole.length / stride)).map((index) => whole[Math.floor(index * stride)]);
  const given = [Float64Array.from(daysOfYear(siteTimeline(site))), baseline.opening, previousInflow(site)];
  return {
    candidates: standardised(site, truths).map((column) => pick(column, rows)),
    given: given.map((column) => pick(column, rows)),
    target: Float64Array.from(rows, (step) => perfect.release[step] - baseline.release[step]),
  };
}
