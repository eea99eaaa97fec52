import { z } from 'zod';
import { InputError } from '../errors.ts';
import { seriesSchema, type Series } from '../series/series.ts';
import { parseOrRefuse } from './parse.ts';

export const modelSchema = z.looseObject({ name: z.string() });
export type Model = z.infer<typeof modelSchema>;
export const emptyModel = (name: string): Model => ({ name });

/** What is edited, undone and kept in versions. Never changed in place, so parts are shared freely. */
export interface Contents {
  readonly model: Model;
  readonly series: readonly Series[];
}

export function parseModel(value: unknown): Model {
  return parseOrRefuse(modelSchema, value, 'Model');
}

export function parseSeries(value: unknown): Series {
  const name = z.object({ name: z.string() }).safeParse(value).data?.name;
  return parseOrRefuse(seriesSchema, value, name ? `Series "${name}"` : 'Series');
}

export function refuseRepeatedNames(series: readonly Series[]): void {
  const names = new Set<string>();
  for (const { name } of series) {
    if (names.has(name)) throw new InputError(`Two series are named "${name}".`);
    names.add(name);
  }
}
