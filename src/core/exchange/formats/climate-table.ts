/** Climate models as a table: a row for each model and future, and a column for each month. */
import { range, toDigits } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { nameKey } from '../../base/series.ts';
import { MONTH_NAMES, SHORT_MONTH_NAMES } from '../../base/time.ts';
import { LIMITS } from '../../engine/model.ts';
import { remember } from '../../engine/simulation.ts';
import type { ClimateModel, MonthRange } from '../../inflows/climate.ts';
import { normal, seedRandom } from '../../numerics/statistics.ts';
import { readPlainTable } from './plain-table.ts';

const HISTORICAL = 'historical';
const MOST_ROWS = 2000;
const LAYOUT = `The table needs the columns Model, Future and Jan to Dec. A row holds changes in %, or mean flows in m³/s if its future is “${HISTORICAL}”.`;

export function readClimateModels(bytes: Uint8Array): ClimateModel[] {
  const table = readPlainTable(bytes);
  const keys = table.headings.map(nameKey);
  // "Jan change" and "Sept" are months, and "Decade" is not.
  const words = keys.map((key) => /^[a-z]{3,}/.exec(key)?.[0]);
  const months = MONTH_NAMES.map((name, month) =>
    words.findIndex((word, column) =>
      word ? name.toLowerCase().startsWith(word) : keys[column] === String(month + 1),
    ),
  );
  if (months.includes(-1))
    throw new InputError(`There is no column for ${SHORT_MONTH_NAMES[months.indexOf(-1)]}. ${LAYOUT}`);
  const others = range(keys.length).filter((column) => !months.includes(column));
  const futureColumn = others.find((column) => /^(future|scenario|pathway|rcp|ssp)/.test(keys[column]));
  const modelColumn =
    others.find((column) => /^(model|gcm)/.test(keys[column])) ?? others.find((column) => column !== futureColumn);
  if (modelColumn === undefined || table.rows.length === 0) throw new InputError(`The table names no model. ${LAYOUT}`);
  if (table.rows.length > MOST_ROWS) throw new InputError(`The table has more than ${MOST_ROWS} rows. ${LAYOUT}`);

  const columns = table.numbers(months);
  const models = new Map<string, ClimateModel>();
  // Names that differ only in case are one model, or one set of inflows.
  const spellings = new Map<string, string>();
  table.rows.forEach((row, index) => {
    const refusal = (message: string): InputError => new InputError(`Row ${table.rowNumbers[index]}: ${message}`);
    const [name, future] = [row[modelColumn], futureColumn === undefined ? 'Future' : row[futureColumn]].map((text) =>
      remember(spellings, nameKey(text), () => text),
    );
    if (!name || !future) throw refusal(`it has no ${name ? 'future' : 'model'}.`);
    if (Math.max(name.length, future.length) > LIMITS.nameLength)
      throw refusal(`a name has at most ${LIMITS.nameLength} characters.`);
    const values = columns.map((column) => column[index]);
    const isHistory = nameKey(future) === HISTORICAL;
    const wrong = values.findIndex((value) => !(value >= (isHistory ? 0 : -100) && value < Infinity));
    if (wrong >= 0)
      throw refusal(
        `${SHORT_MONTH_NAMES[wrong]} needs ${isHistory ? 'a flow of 0 or more' : 'a change of −100 % or more'}.`,
      );
    const model = models.get(name) ?? { name, changes: [] };
    if (isHistory ? model.historical : model.changes.some((each) => each.future === future))
      throw refusal(`“${name}” has a row for “${future}” already.`);
    if (isHistory) model.historical = values;
    else model.changes.push({ future, percent: values });
    models.set(name, model);
  });
  if ([...models.values()].every(({ changes }) => changes.length === 0))
    throw new InputError(`The table has no changes. ${LAYOUT}`);
  return [...models.values()];
}

/** The rows that `readClimateModels` reads back, under the headings Model, Future and the months. */
export function rowsOfModels(models: readonly ClimateModel[]): (string | number)[][] {
  return models.flatMap(({ name, historical, changes }) => [
    ...(historical ? [[name, HISTORICAL, ...historical]] : []),
    ...changes.map(({ future, percent }) => [name, future, ...percent]),
  ]);
}

/** Made-up models that show the table's layout and what screening does. Every fifth is far too wet. */
export function madeUpModels(observed: readonly MonthRange[]): ClimateModel[] {
  const random = seedRandom(1);
  const rounded = (value: number): number => toDigits(value, 3);
  return range(12).map((index) => {
    const [bias, trend] = [index % 5 === 4 ? 2.5 : 1, 1 + 0.5 * normal(random)];
    const changes = (size: number): number[] => range(12).map(() => rounded(size * trend + 5 * normal(random)));
    return {
      name: `Made-up model ${index + 1}`,
      historical: observed.map(({ mean }) => rounded(Math.max(0, mean * bias * Math.exp(0.08 * normal(random))))),
      changes: [
        { future: 'Drier (synthetic)', percent: changes(-15) },
        { future: 'Wetter (synthetic)', percent: changes(20) },
      ],
    };
  });
}
