/** A scenario is a recipe. Resolving it gives a plain model and series, which run like any other. */
import { civilDate } from '../calendar/dates.ts';
import { InputError } from '../errors.ts';
import { findByName, firstDayOfStep, type Series } from '../series/series.ts';
import { listInWords } from '../units/format.ts';
import { checkStructure } from './checks/structure.ts';
import { ELEMENT_KINDS, elementSchema, ofKind, type Element } from './elements/index.ts';
import type { InflowSet, Model, Period, Policy, Scenario } from './model.ts';
import { createNetwork } from './network.ts';
import { namesUsedBy } from './references.ts';
import { dropWhatBelongsTo, onwardFrom } from './removal.ts';

/** The item of that name, whatever its letter case, or an error that lists the choices. */
export function choose<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
  what: string,
): Item {
  const found = findByName(items, name);
  if (found) return found;
  const choices =
    items.length > 0
      ? ` Choose ${listInWords(
          items.map((item) => `“${item.name}”`),
          'or',
        )}.`
      : '';
  throw new InputError(`There is no ${what} “${name}”.${choices}`);
}

/** With no name, the first. */
export function periodOf({ periods }: Pick<Model, 'periods'>, name?: string): Period {
  if (periods.length === 0) throw new InputError('The project has no period to run. Add one.');
  return name === undefined ? periods[0] : choose(periods, name, 'period');
}

/** The policy's rules in place of the current ones. Tunable dimensions that it does not know keep their values. */
export function withPolicy(model: Model, { rules, zones, parameters }: Omit<Policy, 'name'>): Model {
  const others = model.parameters.filter(({ name }) => !parameters.some((own) => own.name === name));
  return { ...model, rules, zones, parameters: [...parameters, ...others] };
}

export function withParameters<Holder extends Pick<Model, 'parameters'>>(
  holder: Holder,
  values: ArrayLike<number>,
): Holder {
  return {
    ...holder,
    parameters: holder.parameters.map((parameter, index) => ({ ...parameter, value: values[index] })),
  };
}

function changedElement(element: Element, changes: Scenario['changes']): Element {
  const own = changes.filter((change) => change.element === element.name);
  if (own.length === 0) return element;
  const unknown = own.find(({ field }) => !Object.hasOwn(ELEMENT_KINDS[element.kind].fields, field));
  const parsed = elementSchema.safeParse({
    ...element,
    ...Object.fromEntries(own.map(({ field, value }) => [field, value])),
  });
  if (unknown || !parsed.success) {
    const field = unknown?.field ?? String(parsed.error?.issues[0].path[0]);
    throw new InputError(`The change to “${field}” does not suit ${element.name}.`);
  }
  return parsed.data;
}

function takeOut(model: Model, name: string): void {
  const element = model.elements.find((each) => each.name === name);
  if (!element) return;
  const to = onwardFrom(createNetwork(model.elements), element);
  dropWhatBelongsTo(model, name);
  const passesWater =
    !['inflow', 'pump'].includes(element.kind) && !('reservoir' in element && element.reservoir !== undefined);
  const junction: Element = { kind: 'junction', name, to, position: element.position };
  model.elements = model.elements.flatMap((each) => (each.name !== name ? [each] : passesWater ? [junction] : []));
}

function scaledByMonth(series: Series, factors: readonly number[]): Series {
  const scale = (start: number, members: Series['members']): Float64Array[] => {
    const byStep = members[0].map(
      (_, index) => factors[civilDate(firstDayOfStep({ ...series, start }, index)).month - 1],
    );
    return members.map((values) => values.map((value, index) => value * byStep[index]));
  };
  const forecasts = series.forecasts?.map((forecast) => ({
    ...forecast,
    members: scale(forecast.start, forecast.members),
  }));
  return { ...series, members: scale(series.start, series.members), ...(forecasts && { forecasts }) };
}

/** Scaling the series themselves keeps whatever is derived from them, such as a natural flow, in step. */
function applyInflowSet(
  model: Model,
  stored: readonly Series[],
  { substitutions, factors }: InflowSet,
): readonly Series[] {
  const swaps = new Map(
    substitutions.map(({ series, by }) => [choose(stored, series, 'series'), choose(stored, by, 'series')]),
  );
  const series = stored.map((each) => ({ ...(swaps.get(each) ?? each), name: each.name }));
  if (!factors) return series;
  const scaled = new Set<Series>();
  for (const inflow of ofKind(model.elements, 'inflow')) {
    const subject = { where: '', path: [], owner: inflow, fields: ELEMENT_KINDS.inflow.fields };
    // A set visits what is added while it is walked.
    const names = namesUsedBy([subject], model.parameters, 'series');
    for (const name of names) {
      for (const term of model.derivedSeries.find((each) => each.name === name)?.terms ?? []) names.add(term.series);
    }
    const flows = [...names]
      .flatMap((name) => findByName(series, name) ?? [])
      .filter(({ quantity }) => quantity === 'flow');
    for (const each of flows) scaled.add(each);
    if (flows.length > 0) continue;
    inflow.monthlyFactors = factors.map((factor, month) => factor * (inflow.monthlyFactors?.[month] ?? 1));
  }
  return series.map((each) => (scaled.has(each) ? scaledByMonth(each, factors) : each));
}

export interface Resolved {
  readonly model: Model;
  readonly series: readonly Series[];
  readonly period: Period;
}

/** An objective on something that the scenario lacks is left out, and so shows as undefined. */
export function resolveScenario(base: Model, stored: readonly Series[], scenario: Partial<Scenario>): Resolved {
  const { policy, inflows, changes = [], without = [] } = scenario;
  for (const name of [...without, ...changes.map(({ element }) => element)]) {
    if (!base.elements.some((element) => element.name === name)) throw new InputError(`There is no element “${name}”.`);
  }
  const operated = policy === undefined ? base : withPolicy(base, choose(base.policies, policy, 'policy'));
  const model = structuredClone<Model>({ ...operated, policies: [], scenarios: [] });
  model.elements = model.elements.map((element) => changedElement(element, changes));
  const restarted = changes.filter(({ field }) => field === 'initialStorage').map(({ element }) => element);
  for (const period of model.periods)
    period.storages = period.storages.filter(({ reservoir }) => !restarted.includes(reservoir));
  for (const name of without) takeOut(model, name);
  const series =
    inflows === undefined ? stored : applyInflowSet(model, stored, choose(base.inflowSets, inflows, 'set of inflows'));
  if (without.length > 0) {
    const paths = checkStructure(model, series).problems.map(({ path }) => path ?? []);
    model.objectives = model.objectives.filter(
      (_, index) => !paths.some(([list, at]) => list === 'objectives' && at === index),
    );
  }
  return { model, series, period: periodOf(model, scenario.period) };
}
