import type { Quantity } from '../../base/units.ts';
import type { SeriesExpression } from '../scope/series-reader.ts';
import { buildFormula } from './build.ts';
import { scratchEnvironment, type Vocabulary } from './scratch.ts';
import type { FormulaError } from './tokens.ts';

/** Builds a formula on a scratch graph, for its error or for the series that it reads. */
export function checkFormula(
  text: string,
  quantity: Quantity,
  vocabulary: Vocabulary,
): { readonly error?: FormulaError; readonly series: SeriesExpression[] } {
  const series: SeriesExpression[] = [];
  const built = buildFormula(text, quantity, scratchEnvironment(vocabulary, series));
  return 'error' in built ? { error: built.error, series: [] } : { series };
}
