/** Settings, rules and objectives in words. */
import { extent } from '../../base/arrays.ts';
import {
  describeDuration,
  describeHours,
  describeMonthDay,
  describeStep,
  type Step,
  type WeeklyHours,
} from '../../base/time.ts';
import {
  capitalised,
  formatQuantity,
  formatShown,
  isShownInHours,
  listInWords,
  plural,
  type Quantity,
  type Units,
} from '../../base/units.ts';
import { objectiveDefinition, type Objective } from '../objectives/registry.ts';
import { TRENDS, WHEN_FIELDS, type When } from '../rules/condition.ts';
import { ruleDefinition, type Rule } from '../rules/registry.ts';
import { seriesQuantities, type NamedQuantity } from '../schema/derived-series.ts';
import { resolveQuantity, type Field, type Fields, type Owner } from '../schema/fields.ts';
import { axisOfSource } from '../schema/two-way-amount.ts';
import { describeTwoWaySize, type TwoWayTable } from '../schema/two-way-table.ts';
import {
  currentValue,
  describeSignal,
  describeTimetableRow,
  isValue,
  valuesIn,
  type Amount,
  type Parameter,
  type SeriesQuantity,
  type Signal,
} from '../schema/values.ts';
import { VARIABLE_NAMES, VARIABLES } from '../schema/variables.ts';
import type { Model } from './model.ts';

export interface Wording {
  readonly units: Units;
  readonly parameters: readonly Parameter[];
  readonly seriesQuantity: SeriesQuantity;
}

export function wordingOf(model: Model, series: readonly NamedQuantity[]): Wording {
  return {
    units: { units: model.units, currency: model.currency, step: model.step, timeUnits: model.timeUnits },
    parameters: model.parameters,
    seriesQuantity: seriesQuantities(model.derivedSeries, series),
  };
}

/** A formula that is one variable reads as words. */
function describeFormula(text: string): string {
  const [, element, name] = /^\[([^\]]+)\]\.(\w+)$/.exec(text) ?? [];
  const variable = VARIABLE_NAMES.find((each) => each === name);
  return variable ? `the ${VARIABLES[variable].label} of ${element}` : text || 'a formula';
}

/** A timetable of more rows than this is told by its range. */
const MOST_ROWS_TOLD = 3;

function describeValue(value: number, quantity: Quantity, { units }: Wording): string {
  const isDuration = quantity === 'days' && value > 0 && Number.isFinite(value);
  return isDuration && isShownInHours('days', units) ? describeDuration(value) : formatQuantity(value, quantity, units);
}

export function describeAmount(amount: Amount, quantity: Quantity, wording: Wording): string {
  const { units, parameters } = wording;
  if (isValue(amount)) return describeValue(currentValue(amount, parameters), quantity, wording);
  if (amount.kind === 'timetable' && amount.hours.length <= MOST_ROWS_TOLD) {
    const [told, rows] = [
      valuesIn(amount).map((value) => describeAmount(value, quantity, wording)),
      amount.hours.length,
    ];
    return rows === 0
      ? told[0]
      : listInWords(told.map((value, row) => `${value} ${describeTimetableRow(amount, row)}`));
  }
  if (amount.kind === 'series') return amount.name || 'a series';
  if (amount.kind === 'formula') return describeFormula(amount.text.trim());
  const isTwoWay = amount.kind === 'twoWay';
  const values = isTwoWay ? amount.table.cells.flat().filter((cell) => cell !== null) : valuesIn(amount);
  const by = isTwoWay
    ? listInWords([amount.rowsBy, amount.columnsBy].map((source) => axisOfSource(source, wording.seriesQuantity).label))
    : amount.kind === 'table'
      ? describeSignal(amount.of)
      : { monthly: 'month', seasonal: 'date', timetable: 'timetable' }[amount.kind];
  if (values.length === 0) return `a value by ${by}`;
  const [lowest, highest] = extent(values.map((value) => currentValue(value, parameters)));
  const from = lowest === highest ? '' : `${formatShown(lowest, quantity, units)} to `;
  return `${from}${formatQuantity(highest, quantity, units)} by ${by}`;
}

export function describeField(field: Field, owner: Owner, key: string, wording: Wording): string {
  const value = owner[key];
  if (value === undefined) return field.absent ?? '';
  switch (field.type) {
    case 'number':
    case 'value':
    case 'amount':
    case 'months': {
      const amount = field.type === 'months' ? { kind: 'monthly', values: value } : value;
      const quantity = resolveQuantity(field.quantity, owner, wording.seriesQuantity);
      return describeAmount(amount as Amount, quantity, wording);
    }
    case 'choice':
      return field.options[String(value)];
    case 'elements':
      return listInWords(value as string[]) || 'none';
    case 'signal':
    case 'variable':
      return describeSignal(value as Signal);
    case 'date':
      return [value, field.time && owner[field.time.key]].join(' ').trim();
    case 'step':
      return `every ${describeStep(value as Step)}`;
    case 'hours':
      return listInWords((value as WeeklyHours[]).map(describeHours));
    case 'monthDay':
      return describeMonthDay(String(value));
    case 'flag':
      return value ? 'yes' : 'no';
    case 'twoWay':
      return describeTwoWaySize(value as TwoWayTable);
    case 'table':
    case 'list':
      return plural((value as unknown[]).length, field.type === 'table' ? 'row' : field.item);
    default:
      return String(value);
  }
}

export type SentencePart = { readonly text: string } | { readonly key: string };

export function splitSentence(sentence: string): SentencePart[] {
  return sentence.split(/\{(\w+)\}/).map((piece, index) => (index % 2 === 0 ? { text: piece } : { key: piece }));
}

/** The fields that a sentence leaves out. */
export function unspokenFields(sentence: string, fields: Fields): Fields {
  return Object.fromEntries(
    Object.entries(fields).filter(
      ([key, { type }]) => key !== 'reservoir' && type !== 'time' && !sentence.includes(`{${key}}`),
    ),
  );
}

function fill(sentence: string, fields: Fields, owner: Owner, wording: Wording): string {
  return splitSentence(sentence)
    .map((part) => ('text' in part ? part.text : describeField(fields[part.key], owner, part.key, wording)))
    .join('');
}

export const COMPARISON_SENTENCE = '{signal} is {is} {than}';

export const TREND_SENTENCES = {
  lake: 'the lake is {lake} (by more than {lakeMargin})',
  inflow: 'the inflow is {inflow} (by more than {inflowMargin})',
};

function describeComparison(comparison: When['comparisons'][number], wording: Wording): string {
  const list = WHEN_FIELDS.comparisons;
  return list.type === 'list' ? fill(COMPARISON_SENTENCE, list.fields, comparison, wording) : '';
}

/** Empty where the rule always holds. */
export function describeWhen(when: When, wording: Wording): string {
  const hasSeason = when.from !== undefined || when.to !== undefined;
  const comparisons = when.comparisons.map((comparison) => describeComparison(comparison, wording));
  const trends = TRENDS.filter((trend) => when[trend]).map((trend) =>
    fill(TREND_SENTENCES[trend], WHEN_FIELDS, when, wording),
  );
  const states = [...trends, ...comparisons];
  return [
    hasSeason && fill('from {from} to {to}', WHEN_FIELDS, when, wording),
    when.hours && listInWords(when.hours.map(describeHours)),
    when.zone !== undefined && `in the zone ${when.zone}`,
    states.length > 0 && `while ${listInWords(states)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** With `{field}` where a setting stands. */
export function ruleSentence(rule: Rule): string {
  const definition = ruleDefinition(rule);
  return definition.shorten?.(rule) ?? definition.sentence;
}

export function describeRule(rule: Rule, wording: Wording): string {
  const [sentence, { fields }] = [ruleSentence(rule), ruleDefinition(rule)];
  const [when, action] = [describeWhen(rule.when, wording), fill(sentence, fields, rule, wording)];
  return when ? `${capitalised(when)}: ${action[0].toLowerCase()}${action.slice(1)}` : action;
}

export function describeObjective(objective: Objective, wording: Wording): string {
  const { sentence, fields } = objectiveDefinition(objective);
  return fill(sentence, fields, objective, wording);
}
