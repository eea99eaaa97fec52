/** Radial-basis functions in place of the tunable rules, to measure what readable rules cost. */
import { extent, mean, range } from '../../base/arrays.ts';
import { InputError, refuseProblems } from '../../base/errors.ts';
import { createChecker } from '../model/checks/context.ts';
import { checkFields } from '../model/checks/fields.ts';
import type { Model, Operation } from '../model/model.ts';
import { namesUsedBy } from '../model/references.ts';
import type { Resolved } from '../model/scenario.ts';
import { operationSubjects, placesOfAmounts } from '../model/subjects.ts';
import { ruleReservoirs, ruleSchema, type Rule } from '../rules/registry.ts';
import { simulate } from '../runs/simulate.ts';
import { seriesQuantities, type NamedQuantity } from '../schema/derived-series.ts';
import { ofKind } from '../schema/elements/index.ts';
import { LIMITS } from '../schema/limits.ts';
import { describeSignal, variableOf, type Amount, type Parameter, type Signal, type Value } from '../schema/values.ts';
import type { BlackBox } from './settings.ts';
import { parametersUsedBy, subjectOfSignal } from './usage.ts';
import { quoted } from '../../base/units.ts';
import { readsTimeOfDay } from '../formula/time-of-day.ts';
import { totalFullFlow } from '../schema/units.ts';

function namesIn(rules: Rule[], { parameters }: Model, type: 'series' | 'parameter'): Set<string> {
  return namesUsedBy(operationSubjects({ rules, zones: [], parameters }), parameters, type);
}

export function tunableRules(model: Model): Rule[] {
  return model.rules.filter((rule) => rule.enabled && namesIn([rule], model, 'parameter').size > 0);
}

/** The radial-basis functions have the season among their inputs, and not the hour. */
export function warnOfUnseenHours(model: Model): string[] {
  const followsClock = (rule: Rule): boolean =>
    Boolean(rule.when.hours?.length) ||
    placesOfAmounts(operationSubjects({ ...model, rules: [rule], zones: [] }), isByTheClock).length > 0;
  const rules = tunableRules(model).filter(followsClock);
  return rules.length > 0
    ? [`The black box cannot see the hour or the weekday, and takes the place of ${quoted(rules)}, which can.`]
    : [];
}

const isByTheClock = (amount: Exclude<Amount, number>): boolean =>
  amount.kind === 'timetable' || (amount.kind === 'formula' && readsTimeOfDay(amount.text));

const governedBy = (rules: Rule[]): string[] => [...new Set(rules.flatMap(ruleReservoirs))];

/** What the tunable rules can see themselves: their reservoirs, the inflow and the series that they read. */
export function defaultInputs(model: Model, series: readonly NamedQuantity[]): Signal[] {
  const rules = tunableRules(model);
  const quantityOf = seriesQuantities(model.derivedSeries, series);
  return [
    ...governedBy(rules).map((name) => variableOf(name, 'filling')),
    variableOf(undefined, 'inflow'),
    ...[...namesIn(rules, model, 'series')].filter(quantityOf).map((name) => ({ kind: 'series' as const, name })),
  ];
}

/**
 * All reservoirs share the functions, and each weighs them in its own way (Giuliani et al., 2016). Rules with no
 * tunable number stay in force, since they are the limits that any policy must respect.
 */
export function blackBoxOperation({ model, series, period }: Resolved, blackBox: BlackBox): Operation {
  const replaced = tunableRules(model);
  if (replaced.length === 0) throw new InputError('No rule has a tunable number, so a black box would replace none.');
  const reservoirs = governedBy(replaced);
  const signals = blackBox.inputs ?? defaultInputs(model, series);
  const checker = createChecker(model, series);
  for (const signal of signals) checkFields(checker, subjectOfSignal(signal));
  refuseProblems(checker.problems);
  const releases = reservoirs.map((name) => variableOf(name, 'release'));
  // A run of the current rules gives the scale of each input and of each release.
  const [{ found }] = simulate(model, series, [...releases, ...signals], { period: period.name, noise: false }).runs;
  const inputs = signals.flatMap((signal, index) => {
    const isFilling = signal.kind === 'variable' && signal.variable === 'filling';
    const [lowest, highest] = isFilling ? [0, 1] : extent(found[releases.length + index]);
    return highest > lowest ? [{ signal, lowest, highest }] : [];
  });
  const labels = [
    ...inputs.map(({ signal }) => describeSignal(signal)),
    ...(blackBox.season ? ['season A', 'season B'] : []),
  ];
  if (labels.length === 0) throw new InputError('A black box needs an input that varies.');

  const added: Parameter[] = [];
  const taken = new Set(model.parameters.map(({ name }) => name));
  function tunable(wanted: string, label: string, value: number, min: number, max: number): Value {
    let name = wanted;
    while (taken.has(name)) name += '_';
    added.push({ name, label: label.slice(0, 300), quantity: 'number', value, min, max });
    return { kind: 'parameter', name };
  }
  const functions = range(blackBox.functions).map((basis) =>
    labels.map((label, input) => {
      const [suffix, of] = [`${basis + 1}_${input + 1}`, `of function ${basis + 1} in ${label}`];
      return {
        centre: tunable(`centre_${suffix}`, `Centre ${of}`, (basis + 0.5) / blackBox.functions, 0, 1),
        radius: tunable(`radius_${suffix}`, `Radius ${of}`, 2, 0.1, 3),
      };
    }),
  );
  const ruleFor = (reservoir: string, index: number): Rule => {
    const plants = ofKind(model.elements, 'plant').filter((plant) => plant.reservoir === reservoir);
    const highest = Math.max(extent(found[index])[1], totalFullFlow(plants)) || 1;
    return ruleSchema.parse({
      kind: 'radial-basis',
      id: `black-box-${model.rules.length + index + 1}`,
      name: 'Black box',
      reservoir,
      highest,
      season: blackBox.season ? 'circle' : 'none',
      inputs,
      offset: tunable(`offset_${index + 1}`, `Offset at ${reservoir}`, mean(found[index]) / highest, 0, 1),
      bases: functions.map((terms, basis) => ({
        terms,
        weight: tunable(
          `weight_${index + 1}_${basis + 1}`,
          `Weight of function ${basis + 1} at ${reservoir}`,
          0,
          -1,
          1,
        ),
      })),
    });
  };
  // Each stands where the lowest of the rules that it replaces stood.
  const rules = model.rules.flatMap((rule) => {
    if (!replaced.includes(rule)) return [rule];
    const endsHere = (name: string): boolean =>
      replaced.findLast((each) => ruleReservoirs(each).includes(name)) === rule;
    return reservoirs.flatMap((name, index) => (endsHere(name) ? [ruleFor(name, index)] : []));
  });
  if (added.length + model.parameters.length > LIMITS.parameters)
    throw new InputError(`That black box has ${added.length} numbers to tune. Give it fewer inputs or functions.`);
  const stillUsed = parametersUsedBy({ ...model, rules: rules.map((rule) => ({ ...rule, enabled: true })) });
  return {
    rules,
    zones: model.zones,
    parameters: [...model.parameters.filter(({ name }) => stillUsed.has(name)), ...added],
  };
}

/** A warning for each of the inputs that the black box has left out. */
export function unusedInputs({ rules }: Operation, inputs: readonly Signal[]): string[] {
  const used = rules
    .flatMap((rule) => (rule.kind === 'radial-basis' ? rule.inputs : []))
    .map(({ signal }) => describeSignal(signal));
  return inputs
    .map(describeSignal)
    .filter((name) => !used.includes(name))
    .map((name) => `The input “${name}” does not vary under the current rules, so the black box leaves it out.`);
}
