/** The series that a column probably stands for, though it does not bear its name. Only ever a suggestion. */
import { withoutAccents } from '../../base/text.ts';
import type { Quantity } from '../../base/units.ts';

interface Named {
  readonly name: string;
  readonly quantity: Quantity;
}

/** Words that agencies put in a heading and operators leave out of a name, or the other way round. */
const FILLERS = new Set(['in', 'q', 'flow', 'inflow', 'streamflow', 'discharge', 'local', 'daily', 'mean', 'average']);

/** `IN_LakeII` and `Lake II local` both give `lake ii`. */
function nameStem(name: string): string {
  return splitWords(name)
    .filter((word) => !FILLERS.has(word))
    .join(' ');
}

function splitWords(name: string): string[] {
  const plain = withoutAccents(name);
  const words = plain
    .replace(/(\p{Ll})([\p{Lu}\d])/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u);
  return words.filter((word) => word !== '');
}

/** Pairs the items that are alone in having their key, on both sides. */
function pairBy(keyOf: (item: Named) => string, columns: readonly Named[], series: readonly Named[]): Named[][] {
  const byKey = Map.groupBy(series, keyOf);
  const pairs = [...Map.groupBy(columns, keyOf)].map(([key, own]) => [own, byKey.get(key) ?? []]);
  return pairs.filter((sides) => sides.every(({ length }) => length === 1)).map((sides) => sides.flat());
}

/** Pairs a series with the only column whose name holds all its words, if that column has no unit or one that suits. */
function pairNamesakes(columns: readonly Named[], series: readonly Named[]): Named[][] {
  const worded = columns.map((column) => ({ column, words: splitWords(column.name) }));
  const pairs = series.flatMap((each) => {
    const wanted = splitWords(each.name);
    const found = worded.filter(
      ({ column, words }) =>
        [each.quantity, 'number'].includes(column.quantity) && wanted.every((word) => words.includes(word)),
    );
    return found.length === 1 && wanted.length > 0 ? [[found[0].column, each]] : [];
  });
  return pairs.filter(([column]) => pairs.filter(([other]) => other === column).length === 1);
}

/**
 * A column goes with the series of the same quantity whose name differs only in filler words. Where the file and the
 * project each have just one of a quantity, a synthetic series goes with it whatever their names. A synthetic series also goes
 * with its namesake, as `Inflow` does with `Folsom inflow`.
 */
export function likelySeries(
  columns: readonly Named[],
  series: readonly (Named & { readonly synthetic: boolean })[],
): Map<string, string> {
  const isSynthetic = (item: Named): boolean => series.some((each) => each === item && each.synthetic);
  const pairs = [
    ...pairBy(({ quantity }) => quantity, columns, series).filter(
      ([column, match]) => column.quantity !== 'number' && isSynthetic(match),
    ),
    ...pairNamesakes(
      columns,
      series.filter(({ synthetic }) => synthetic),
    ),
    ...pairBy(({ name, quantity }) => `${quantity} ${nameStem(name)}`, columns, series),
  ];
  // A later way of pairing is the surer one, for a column and for a series alike.
  const columnBySeries = new Map(pairs.map(([column, match]) => [match, column]));
  return new Map(
    pairs
      .filter(([column, match]) => columnBySeries.get(match) === column)
      .map(([column, match]) => [column.name, match.name]),
  );
}
