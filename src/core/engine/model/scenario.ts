/** A scenario is a recipe. Resolving it gives a plain model and series, which run like any other. */
import { InputError, type Problem } from '../../base/errors.ts';
import { findByName, type AnySeries } from '../../base/series.ts';
import { describeStep } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { ELEMENT_KINDS, elementSchema, type Element } from '../schema/elements/index.ts';
import { createNetwork } from '../schema/network.ts';
import { checkStructure } from './checks/structure.ts';
import { checkFollowedForecasts } from './feeding.ts';
import type { InflowSet, Model, Operation, Period, Scenario } from './model.ts';
import { inPeriod } from './periods.ts';
import { dropWhatBelongsTo, onwardFrom } from './removal.ts';
import { isScenarioReplay, replayRules } from './replay.ts';
import { forecastsReadBy, scaleInflows } from './scaled-inflows.ts';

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
export function choosePeriod({ periods }: Pick<Model, 'periods'>, name?: string): Period {
  if (periods.length === 0) throw new InputError('The project has no period to run. Add one.');
  return name === undefined ? periods[0] : choose(periods, name, 'period');
}

/** Without the replays of a scenario, which a saved or adopted policy must not take along. */
export function pickOperation({ rules, zones, parameters }: Operation): Operation {
  return { rules: rules.filter((rule) => !isScenarioReplay(rule)), zones, parameters };
}

/** The policy's rules in place of the current ones. Tunable dimensions that it does not know keep their values. */
export function withPolicy(model: Model, policy: Operation): Model {
  const { rules, zones, parameters } = pickOperation(policy);
  const replays = model.rules.filter(isScenarioReplay);
  const others = model.parameters.filter(({ name }) => !parameters.some((own) => own.name === name));
  return { ...model, rules: [...replays, ...rules], zones, parameters: [...parameters, ...others] };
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
  const isOnLake = 'reservoir' in element && element.reservoir !== undefined;
  const isFed = model.elements.some((each) => each.to === name);
  const passesWater = !['inflow', 'pump'].includes(element.kind) && (!isOnLake || isFed);
  const junction: Element = { kind: 'junction', name, to, position: element.position, uid: element.uid };
  model.elements = model.elements.flatMap((each) => (each.name !== name ? [each] : passesWater ? [junction] : []));
}

function applyInflowSet(
  model: Model,
  stored: readonly AnySeries[],
  set: InflowSet,
): Omit<Resolved, 'model' | 'period'> {
  const swaps = new Map(
    set.substitutions.map(({ series, by }) => [choose(stored, series, 'series'), choose(stored, by, 'series')]),
  );
  const series = stored.map((each) => ({ ...(swaps.get(each) ?? each), name: each.name, uid: each.uid }));
  const swapsFlows = [...swaps.keys()].some(({ quantity }) => quantity === 'flow');
  const left = forecastsReadBy(model, stored).filter((forecast) => swapsFlows && !swaps.has(forecast));
  return {
    series: set.factors ? scaleInflows(model, series, set.factors) : series,
    warnings: left.map(({ name }) => ({
      where: `Inflows “${set.name}”`,
      message: `The rules read the forecast “${name}”, which was made for other inflows. Put another in its place too.`,
      warning: true,
    })),
  };
}

export interface Resolved {
  readonly model: Model;
  readonly series: readonly AnySeries[];
  readonly period: Period;
  /** Where the scenario may not be what was meant. */
  readonly warnings: readonly Problem[];
}

/** An objective on something that the scenario lacks is left out, and so shows as undefined. */
export function resolveScenario(base: Model, stored: readonly AnySeries[], scenario: Partial<Scenario>): Resolved {
  const { policy, inflows, changes = [], without = [], replay = [] } = scenario;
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
  const ofRules = checkFollowedForecasts(model, stored);
  const { series, warnings } =
    inflows === undefined
      ? { series: stored, warnings: [] }
      : applyInflowSet(model, stored, choose(base.inflowSets, inflows, 'set of inflows'));
  if (without.length > 0) {
    const paths = checkStructure(model, series).problems.flatMap(({ path = [], warning }) => (warning ? [] : [path]));
    model.objectives = model.objectives.filter(
      (_, index) => !paths.some(([list, at]) => list === 'objectives' && at === index),
    );
  }
  const { name } = choosePeriod(model, scenario.period);
  const replayed = replay.filter((reservoir) => !without.includes(reservoir));
  model.rules.unshift(...replayRules(model, replayed));
  const ofReplay = replayed.map((reservoir) => ({
    where: `Reservoir “${reservoir}”`,
    message: 'It replays its record, and its rules govern only in the gaps.',
    warning: true,
  }));
  const { step } = scenario;
  if (step) model.periods = model.periods.map((each) => (each.name === name ? { ...each, step } : each));
  const stepped = inPeriod(model, choosePeriod(model, name));
  return {
    model: stepped,
    series,
    warnings: [...ofRules, ...warnings, ...ofReplay],
    period: choosePeriod(stepped, name),
  };
}

export function describeScenario(model: Model, name: string): string {
  const { policy, inflows, step, changes, without, replay = [] } = choose(model.scenarios, name, 'scenario');
  return [
    policy === undefined ? 'The current rules' : `The policy “${policy}”`,
    inflows !== undefined && `the inflows “${inflows}”`,
    step && `a step each ${describeStep(step)}`,
    changes.length > 0 && `changes to ${[...new Set(changes.map(({ element }) => element))].join(', ')}`,
    without.length > 0 && `without ${without.join(', ')}`,
    replay.length > 0 && `the recorded releases of ${replay.join(', ')}`,
  ]
    .filter(Boolean)
    .join('; ');
}
