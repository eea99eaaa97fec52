import { describeDuration, stepLengths, writeStep } from '../../base/time.ts';
import { formatQuantity, listInWords, plural, QUANTITIES, TIMED_QUANTITIES } from '../../base/units.ts';
import { floodSize } from '../../engine/floods.ts';
import {
  DERIVED_SERIES_FIELDS,
  describeBounds,
  describeObjective,
  describeRule,
  describeSignal,
  DISPATCH_FIELDS,
  ELEMENT_KINDS,
  FLOOD_FIELDS,
  INFLOW_SET_FIELDS,
  MONEY_FIELDS,
  objectiveDefinition,
  OBSERVATION_FIELDS,
  PERIOD_FIELDS,
  placeOfElement,
  placeOfRule,
  ruleDefinition,
  ruleRole,
  SETTING_FIELDS,
  WHEN_FIELDS,
  wordingOf,
  ZONE_FIELDS,
  type Contents,
  type Element,
  type Fields,
  type Flood,
  type Hydrograph,
  type Model,
  type Objective,
  type Operation,
  type Owner,
  type Parameter,
  type Scenario,
  type Wording,
} from '../../engine/model.ts';
import { fieldEntries, fieldEntry, numberEntry, textEntry, type Entry } from './outline-fields.ts';

function group(key: string, parts: Entry[], order?: string): Entry {
  return { label: '', key, words: '', parts, order };
}

function parameterEntry({ name, label, quantity, value, min, max }: Parameter, wording: Wording): Entry {
  const own = numberEntry('', value, quantity, wording);
  const bounds = [numberEntry('lowest', min, quantity, wording), numberEntry('highest', max, quantity, wording)];
  const parts = [own, ...bounds, textEntry('label', label), textEntry('quantity', quantity)];
  return { label: label || name, key: name, words: `tunable, now ${own.words}`, parts };
}

function operationEntries({ zones, rules, parameters }: Operation, common: Wording): Entry[] {
  const wording = { ...common, parameters: [...parameters, ...common.parameters] };
  const ruleEntries = rules.map((rule, index) => ({
    label: placeOfRule(rule, index).where,
    key: `${rule.kind} ${rule.id}`,
    words: describeRule(rule, wording),
    parts: [
      ...fieldEntries(ruleDefinition(rule).fields, rule, wording, ['when', 'role']),
      textEntry('role', ruleRole(rule)),
      group('when', fieldEntries(WHEN_FIELDS, rule.when, wording)),
    ],
  }));
  const zoneEntries = zones.map((zone) => ({
    label: `Zone “${zone.name}” of ${zone.reservoir}`,
    words: `up to ${fieldEntry(ZONE_FIELDS.top, zone, 'top', wording).words}`,
    parts: fieldEntries(ZONE_FIELDS, zone, wording),
  }));
  return [
    group(
      'parameters',
      parameters.map((parameter) => parameterEntry(parameter, wording)),
    ),
    group('rules', ruleEntries, 'Priority of rules'),
    group('zones', zoneEntries, 'Order of zones'),
  ];
}

function elementEntry(element: Element, wording: Wording): Entry {
  const { position } = element;
  const place = textEntry('place on the schematic', position && `${position.x}, ${position.y}`, 'automatic');
  const parts = [...fieldEntries(ELEMENT_KINDS[element.kind].fields, element, wording, ['position']), place];
  const label = placeOfElement(element, 0).where;
  const queue = (element.kind === 'plant' && element.reservoir) || label;
  return { label, words: element.to ? `flows to ${element.to}` : '', parts, queue };
}

function objectiveEntry(objective: Objective, wording: Wording): Entry {
  const definition = objectiveDefinition(objective);
  const quantity = definition.quantity(objective, wording.seriesQuantity);
  const measured = (label: string, value?: number): Entry =>
    value === undefined ? textEntry(label, value) : numberEntry(label, value, quantity, wording);
  return {
    label: `Objective “${objective.name}”`,
    key: `${objective.kind} ${objective.id}`,
    words: describeObjective(objective, wording),
    parts: [
      ...fieldEntries(definition.fields, objective, wording, ['epsilon', 'limit']),
      measured('least difference that matters', objective.epsilon),
      measured('worst acceptable value', objective.limit),
    ],
  };
}

function scenarioEntry(
  { name, changes, without, replay = [], ...rest }: Scenario,
  model: Model,
  wording: Wording,
): Entry {
  const changed = changes.map(({ element: elementName, field: key, value }) => {
    const element = model.elements.find((each) => each.name === elementName);
    const fields: Fields = element ? ELEMENT_KINDS[element.kind].fields : {};
    const parsed = Object.hasOwn(fields, key) ? fields[key].schema.safeParse(value) : undefined;
    const entry = parsed?.success
      ? fieldEntry(fields[key], { ...element, [key]: parsed.data }, key, wording)
      : textEntry(key, value);
    return { ...entry, label: `${elementName} ${entry.label}`.trim(), key: JSON.stringify([elementName, key]) };
  });
  const choices = [
    textEntry('policy', rest.policy, 'the current rules'),
    textEntry('period', rest.period, 'the first'),
    textEntry('inflows', rest.inflows, 'as recorded'),
    textEntry('step', rest.step && writeStep(rest.step), 'the period’s'),
  ];
  return {
    label: `Scenario “${name}”`,
    words: choices.map(({ label, words }) => `${label}: ${words}`).join('; '),
    parts: [
      ...choices,
      { label: 'without', exact: without, words: listInWords(without) || 'nothing' },
      ...(replay.length > 0 ? [{ label: 'replayed', exact: replay, words: listInWords(replay) }] : []),
      ...changed,
      ...fieldEntries({}, rest, wording, ['policy', 'period', 'inflows']),
    ],
  };
}

/** Up to this many flows, a change to a hydrograph is told flow by flow. */
const MOST_FLOWS_COMPARED = 2000;

function hydrographEntry(hydrograph: Hydrograph, index: number, wording: Wording): Entry {
  const { inflow, hours, flows } = hydrograph;
  const { peak, volume } = floodSize({ hydrographs: [hydrograph], scale: 1 });
  const points = hours
    .slice(0, MOST_FLOWS_COMPARED)
    .flatMap((hour, row) => [
      numberEntry(`hour of flow ${row + 1}`, hour, 'number', wording),
      numberEntry(`flow ${row + 1}`, flows[row], 'flow', wording),
    ]);
  const whole = { ...numberEntry('volume', volume, 'volume', wording), exact: [hours, flows] };
  return {
    label: `hydrograph ${index + 1}`,
    words: `${plural(flows.length, 'flow')} into ${inflow}, up to ${formatQuantity(peak, 'flow', wording.units)}`,
    exact: [inflow, flows.length],
    parts: flows.length > MOST_FLOWS_COMPARED ? [whole] : points,
  };
}

function floodEntry(flood: Flood, wording: Wording): Entry {
  const { hydrographs, ...fields } = FLOOD_FIELDS;
  const flows = flood.hydrographs.map((each, index) => hydrographEntry(each, index, wording));
  return {
    label: `Flood “${flood.name}”`,
    words: listInWords(flows.map(({ words }) => words)),
    parts: [...flows, ...fieldEntries(fields, flood, wording, ['hydrographs'])],
  };
}

/** The whole model. `units` is how to word it, so that two models can be worded alike. */
export function outlineModel({ model, series }: Contents, units: Model['units']): Entry[] {
  const wording = { ...wordingOf(model, series), units };
  const described = (label: string, fields: Fields, owner: Owner, words = ''): Entry => ({
    label,
    words,
    parts: fieldEntries(fields, owner, wording),
  });
  const periods = model.periods.map((each) =>
    described(`Period “${each.name}”`, PERIOD_FIELDS, each, describeBounds(each)),
  );
  const lists = [
    group('dispatch', model.dispatch ? [described('Optimiser’s settings', DISPATCH_FIELDS, model.dispatch)] : []),
    ...operationEntries(model, wording),
    group(
      'elements',
      model.elements.map((each) => elementEntry(each, wording)),
      'Order of loading',
    ),
    group(
      'objectives',
      model.objectives.map((each) => objectiveEntry(each, wording)),
    ),
    group('periods', periods, 'Order of periods'),
    group(
      'derivedSeries',
      model.derivedSeries.map((each) => described(`Derived series “${each.name}”`, DERIVED_SERIES_FIELDS, each)),
    ),
    group(
      'observations',
      model.observations.map((each) =>
        described(`Record of ${describeSignal(each.of)}`, OBSERVATION_FIELDS, each, each.series),
      ),
    ),
    group(
      'inflowSets',
      model.inflowSets.map((each) => described(`Inflows “${each.name}”`, INFLOW_SET_FIELDS, each)),
    ),
    group(
      'scenarios',
      model.scenarios.map((each) => scenarioEntry(each, model, wording)),
    ),
    group(
      'floods',
      (model.floods ?? []).map((each) => floodEntry(each, wording)),
    ),
    group(
      'policies',
      model.policies.map((each) => ({
        label: `Policy “${each.name}”`,
        words: plural(each.rules.length, 'rule'),
        parts: operationEntries(each, wording),
      })),
    ),
  ];
  const inHours = TIMED_QUANTITIES.filter((quantity) => model.timeUnits?.[quantity] === 'hour').map((quantity) =>
    QUANTITIES[quantity].label.toLowerCase(),
  );
  const settings = [
    ...fieldEntries({ ...SETTING_FIELDS, ...MONEY_FIELDS }, model, wording, [
      'step',
      'units',
      'timeUnits',
      ...lists.flatMap(({ key }) => key ?? []),
    ]),
    textEntry('step', model.step.unit === 'month' ? 'a month' : describeDuration(stepLengths(model.step)[0])),
    textEntry('units', model.units === 'si' ? 'SI' : 'US customary'),
    textEntry('typed in hours', listInWords(inHours) || undefined, 'nothing'),
  ];
  return [{ label: 'Project', words: '', parts: settings }, ...lists];
}
