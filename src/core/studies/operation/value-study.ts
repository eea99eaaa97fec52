/** The water values on a date as a saved result: its tables, and the rules that it offers. */
import { z } from 'zod';
import { toDigits } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Table } from '../../base/tables.ts';
import { formatNumber, formatQuantity, plural } from '../../base/units.ts';
import {
  ASSUMED_PRICE,
  dateSchema,
  dispatchSettings,
  projectPrice,
  ruleReservoirs,
  ruleRole,
  ruleSchema,
  type Model,
} from '../../engine/model.ts';
import { nameKeys } from '../names.ts';
import { defineStudy } from '../study.ts';
import { OPERATION_READS, operationSubject } from './study.ts';
import { valueCurvesSchema, type ValueCurves } from './value-curves.ts';

export const valuesRequestSchema = z.object({ date: dateSchema, minimumGeneration: z.boolean().default(true) });

export function valuesTable({ reservoirs }: ValueCurves): Table {
  return {
    name: 'Water values',
    columns: [
      { label: 'Reservoir' },
      { label: 'Storage', quantity: 'volume' },
      { label: 'Level', quantity: 'level' },
      { label: 'Water value', per: 'volume', digits: 3 },
      { label: 'Water value', quantity: 'price', digits: 3 },
    ],
    rows: reservoirs.flatMap(({ name, values }) =>
      values.map(({ storage, level, value, energyValue }) => [name, storage, level, value, energyValue]),
    ),
  };
}

export function describeValues({
  years,
  wetness,
  convergence: { rounds, iterations, gap, gapShare },
}: ValueCurves): string[] {
  return [
    `From ${plural(years.length, 'earlier year')} of inflow. Just before the date it ran at ${formatQuantity(Number(wetness.toFixed(2)), 'fraction')} of normal. For each reservoir, the others stand where they usually do.`,
    `After ${plural(iterations, 'iteration')} over ${plural(rounds, 'year')}, operating by these values costs an estimated ${formatNumber(toDigits(gap, 2))} a year more than the lower bound: ${formatNumber(Number((100 * gapShare).toFixed(2)))} % of a year’s trade and penalties.`,
  ];
}

export const waterValuesStudy = defineStudy({
  kind: 'dispatch.value-curves',
  title: 'Water values',
  schema: valueCurvesSchema.extend(valuesRequestSchema.shape),
  names: nameKeys('element', 'reservoirs.name'),
  subject: (contents, { date }) => operationSubject(contents, { from: date, to: date }),
  reads: OPERATION_READS,
  tables: (result) => [valuesTable(result)],
  section: (result) => ({ paragraphs: describeValues(result), notices: result.warnings }),
});

const RULE_ID = 'water-value-';

/** Each reservoir with a plant generates by its values. Its strategies are switched off, and its obligations stay above. */
export function withValueRules(model: Model, { dates, reservoirs }: ValueCurves): { model: Model; warnings: string[] } {
  const settings = dispatchSettings(model);
  const kept = model.rules.filter(({ id }) => !id.startsWith(RULE_ID));
  const added = reservoirs.flatMap(({ name, values, breakEvenPrices }, index) => {
    if (!breakEvenPrices) return [];
    const table = {
      rows: values.map(({ storage }) => storage),
      columns: dates,
      cells: breakEvenPrices.map((row) => row.map((price) => toDigits(price, 5))),
    };
    const rowsBy = { kind: 'variable', element: name, variable: 'storage' };
    return ruleSchema.parse({
      kind: 'water-value',
      id: `${RULE_ID}${index + 1}`,
      name: 'Generate by water value',
      reservoir: name,
      price: settings.exportPrice ?? projectPrice(model) ?? ASSUMED_PRICE,
      value: { kind: 'twoWay', rowsBy, columnsBy: { kind: 'date', between: 'linear' }, table },
    });
  });
  if (added.length === 0)
    throw new InputError(
      'No reservoir has a plant without reversible units, so none can generate by the value of its water.',
    );
  const valued = new Set(added.flatMap(ruleReservoirs));
  const replaced = kept.filter(
    (rule) => rule.enabled && ruleRole(rule) === 'strategy' && ruleReservoirs(rule).some((name) => valued.has(name)),
  );
  const rules = [...kept.map((rule) => (replaced.includes(rule) ? { ...rule, enabled: false } : rule)), ...added];
  const warnings = [
    ...(replaced.length > 0
      ? [
          `Switched off in favour of the water values: ${[...new Set(replaced.map(({ name }) => `“${name}”`))].join(', ')}.`,
        ]
      : []),
    ...(settings.load !== 0 || settings.minimumGeneration !== undefined
      ? [
          'The rules compare with the price of exports, and do not know the load or the minimum generation. Add a power target above them.',
        ]
      : []),
  ];
  return { model: { ...model, rules }, warnings };
}
