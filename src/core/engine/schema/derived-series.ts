import { z } from 'zod';
import { findByName } from '../../base/series.ts';
import type { Quantity } from '../../base/units.ts';
import { asFields, field, optional, preset, shapeOf } from './fields.ts';
import { uidSchema, type SeriesQuantity } from './values.ts';

const fields = {
  name: field.text('Name'),
  terms: field.list('Sum of', 'series', { series: field.series('Series') }, () => ({ series: '' })),
  meanDays: preset(
    field.number('Mean over', 'days', { min: 1, max: 3660, whole: true, help: 'Today and the days before.' }),
    1,
  ),
  lagDays: preset(field.number('Delayed by', 'days', { min: 0, max: 3660, whole: true }), 0),
  meanHours: optional(
    field.number('Or mean over, in hours', 'number', { min: 0, aboveMin: true, max: 87_840, section: 'In hours' }),
    'the days above',
  ),
  lagHours: optional(
    field.number('And delayed by, in hours', 'number', { min: 0, max: 87_840, section: 'In hours' }),
    'none',
  ),
};

export const DERIVED_SERIES_FIELDS = asFields(fields);

/** A series computed from others, at their own resolution, so that it follows them when they are replaced. */
export const derivedSeriesSchema = z.strictObject({ ...shapeOf(fields), uid: uidSchema });
export type DerivedSeries = z.infer<typeof derivedSeriesSchema>;

export interface NamedQuantity {
  readonly name: string;
  readonly quantity: Quantity;
}

export function seriesQuantities(derived: readonly DerivedSeries[], stored: readonly NamedQuantity[]): SeriesQuantity {
  const quantityOf = (name: string, depth: number): Quantity | undefined => {
    const definition = derived.find((series) => series.name === name);
    if (!definition) return findByName(stored, name)?.quantity;
    const first = definition.terms[0];
    return (first && depth < derived.length ? quantityOf(first.series, depth + 1) : undefined) ?? 'number';
  };
  return (name) => quantityOf(name, 0);
}
