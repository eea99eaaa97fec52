/** One reservoir taken out of its system, in the form that every step of a study works on. */
import { required } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import { isoDate, type Timeline } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import { ruleSchema, timelineOf, type Model, type Parameter, type Period, type Rule } from '../../engine/model.ts';
import { prepare, type Prepared } from '../../engine/runs.ts';
import type { Decision } from '../../engine/simulation.ts';

export interface Site {
  readonly reservoir: string;
  /** Its only rules are the limits that every policy keeps, and its only period is the study's. */
  readonly model: Model;
  readonly series: readonly Series[];
  /** The reservoir's other rules, which a baseline may tune. */
  readonly ownRules: readonly Rule[];
  readonly inflow: Float64Array;
  /** The steps before the held-out years. */
  readonly trainingSteps: number;
  /** m³/s through all turbines. */
  readonly fullFlow: number;
  /** GWh from 1 hm³ at full head: what stored water is charged at. */
  readonly waterValue: number;
}

export const WINDOWS = ['all', 'training', 'heldOut'] as const;
/** The years of one run. Each run starts from the period's starting storage. */
export type Window = (typeof WINDOWS)[number];

/** Names that the study adds to a model. The mark keeps them apart from the user's. */
export const ownName = (name: string): string => `§ ${name}`;

export function siteTimeline({ model }: Pick<Site, 'model'>): Timeline {
  return timelineOf(model, model.periods[0]);
}

export function windowPeriod(site: Site, window: Window): Period {
  const [period] = site.model.periods;
  if (window === 'all') return period;
  const split = siteTimeline(site).edges[site.trainingSteps];
  return window === 'training' ? { ...period, end: isoDate(split - 1) } : { ...period, start: isoDate(split) };
}

/** A series that the simulator reads back as exactly these values, one for each step. */
export function seriesByStep(name: string, quantity: Quantity, values: Float64Array, timeline: Timeline): Series {
  const { first, edges, dates } = timeline;
  const daily = new Float64Array(dates.length);
  values.forEach((value, step) => daily.fill(value, edges[step] - first, edges[step + 1] - first));
  return { name, quantity, step: 'day', start: first, members: [daily], source: '', synthetic: false };
}

export function ownRule(reservoir: string, name: string, settings: object): Rule {
  return ruleSchema.parse({ id: ownName(name), name, reservoir, ...settings });
}

export function freeParameter(name: string, quantity: Quantity = 'number'): Parameter {
  return { name: ownName(name), label: '', quantity, value: 0, min: 0, max: 1 };
}

/** What decides the release within the limits. */
export interface Operator {
  readonly rules: readonly Rule[];
  /** They follow the model's own. */
  readonly parameters?: readonly Parameter[];
  readonly series?: readonly Series[];
}

export type Operated = Prepared & { readonly decision: Decision };

export function operate(
  { model, series, reservoir }: Pick<Site, 'model' | 'series' | 'reservoir'>,
  operator: Operator,
  period: Period = model.periods[0],
): Operated {
  const prepared = prepare(
    {
      ...model,
      rules: [...model.rules, ...operator.rules],
      parameters: [...model.parameters, ...(operator.parameters ?? [])],
    },
    [...series, ...(operator.series ?? [])],
    { period, noise: false },
  );
  return { ...prepared, decision: required(prepared.system.decisions.get(reservoir), `reservoir ${reservoir}`) };
}

/** Releases a number that the caller replaces. Its place among the parameters follows the model's own. */
export function openDecision(reservoir: string): Operator {
  const parameter = freeParameter('release', 'flow');
  const flow = { kind: 'parameter', name: parameter.name };
  return {
    rules: [ownRule(reservoir, 'release', { kind: 'release', limit: 'exactly', flow })],
    parameters: [parameter],
  };
}
