// The names of stations and members.
import { range } from '../../../base/arrays.ts';
import { tidyText } from '../cells/sheet.ts';
import { textAttribute, type Dataset, type Dimension, type Variable } from './dataset.ts';
import { readValues } from './values.ts';

export interface Station {
  readonly id: string;
  readonly name: string;
}

/** Nothing, unless each has a label of its own. */
function readLabels(variable: Variable | undefined, size: number): string[] | undefined {
  if (!variable) return undefined;
  const labels =
    variable.type === 'text'
      ? variable.read().map(tidyText)
      : Array.from(
          readValues(variable, () => undefined),
          (value) => (Number.isNaN(value) ? '' : String(value)),
        );
  return labels.length === size && !labels.includes('') && new Set(labels).size === size ? labels : undefined;
}

function variablesAlong({ variables }: Dataset, dimension: Dimension | undefined): Variable[] {
  return variables.filter(
    ({ dimensions }) => dimensions.length === Number(Boolean(dimension)) && dimensions.at(0)?.name === dimension?.name,
  );
}

/** With no dimension, the file's one station, which need have no name. */
export function readStations(dataset: Dataset, dimension: Dimension | undefined): Station[] {
  const [along, size] = [variablesAlong(dataset, dimension), dimension?.size ?? 1];
  const labels = (test: (variable: Variable) => boolean): string[] | undefined => readLabels(along.find(test), size);
  const names = labels(({ name, type }) => type === 'text' && /name/i.test(name));
  const ids =
    labels((each) => textAttribute(each, 'cf_role') === 'timeseries_id') ??
    labels(({ name }) => /^(station|site|location|gauge|gage|feature)s?_?(id|code|n[or])s?$/i.test(name)) ??
    labels(({ name, type }) => type === 'text' && name === dimension?.name) ??
    names;
  const numbers = labels(({ name }) => name === dimension?.name);
  return range(size).map((at) => ({
    id: ids?.[at] ?? (dimension && (numbers || size > 1) ? `${dimension.name} ${numbers?.[at] ?? at + 1}` : ''),
    name: names?.[at] ?? '',
  }));
}

export function readMembers(dataset: Dataset, dimension: Dimension): string[] {
  const along = variablesAlong(dataset, dimension);
  const labels = (test: (variable: Variable) => boolean): string[] | undefined =>
    readLabels(along.find(test), dimension.size);
  return (
    labels(({ type }) => type === 'text') ??
    labels((each) => each.name === dimension.name || textAttribute(each, 'standard_name') === 'realization') ??
    range(dimension.size).map((at) => String(at + 1))
  );
}
