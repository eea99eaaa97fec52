// Flags beside a variable's values: CF sections 3.4 and 3.5.
import { type ByPlace, placeWithin } from './dating.ts';
import { hasDimension, numberAttribute, textAttribute, type Dataset, type Variable } from './dataset.ts';
import { findReferred } from './layout.ts';
import { OWN_MARKS } from './own.ts';

export interface Flag {
  /** How the value was filled in. */
  readonly mark?: string;
  readonly doubt?: string;
}

const DOUBT = /doubtful|unreliable|suspect|questionable|bad|fail|reject/i;

export function readFlags(dataset: Dataset, variable: Variable): ((place: number) => Flag | undefined) | undefined {
  const source = findReferred(dataset, variable, 'ancillary_variables').find(
    ({ attributes, dimensions }) =>
      attributes.has('flag_values') && dimensions.every(({ name }) => hasDimension(variable, name)),
  );
  if (!source || source.type === 'text') return undefined;
  const own = source.attributes.get(OWN_MARKS);
  const meanings = textAttribute(source, 'flag_meanings').split(' ');
  const describe = (meaning = ''): Flag => ({
    doubt: DOUBT.exec(meaning)?.[0].toLowerCase(),
    mark: /completed|interpolated/i.test(meaning) ? `Flagged in the file: ${meaning.replaceAll('_', ' ')}` : undefined,
  });
  const flags = new Map<number, Flag>(
    typeof own === 'string'
      ? own.split('\n').map((mark, at) => [at + 1, { mark }])
      : numberAttribute(source, 'flag_values').map((value, at) => [value, describe(meanings[at])]),
  );
  const index: ByPlace = placeWithin(variable.dimensions, source.dimensions);
  const values = source.read();
  return (place) => flags.get(values[index(place)]);
}
