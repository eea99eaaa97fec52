// The CF attributes of what is written.
import type { Sampling } from '../../../base/series.ts';
import type { Note } from '../../../base/tables.ts';
import { withoutAccents } from '../../../base/text.ts';
import type { Dimension } from './dataset.ts';
import type { Attributes, Definition } from './encode.ts';
import { OWN_NAME, OWN_UNIT } from './own.ts';
import { toUdunits } from './udunits.ts';
import { FILL_VALUE } from './values.ts';

const METHODS = { mean: 'mean', total: 'sum', reading: 'point', peak: 'maximum' };
const LONGEST_NAME = 200;

export const MEMBER_ATTRIBUTES: Attributes = { standard_name: 'realization', long_name: 'Member', units: '1' };

export function describeFile(notes: readonly Note[] = []): Attributes {
  return {
    Conventions: 'CF-1.8',
    title: notes.find(([label]) => label === 'Title')?.[1],
    source: 'Headrace',
    comment: notes.map(([label, text]) => `${label}: ${text}`).join('\n'),
  };
}

/** Gives names of letters, digits and underscores, each once. */
export function createNamer(): (wanted: string) => string {
  const taken = new Set(['bounds']);
  return (wanted) => {
    const words = withoutAccents(wanted, 'NFKD').match(/[A-Za-z\d]+/g) ?? [];
    const plain = words
      .join('_')
      .replace(/^(?![A-Za-z])/, 'series_')
      .slice(0, LONGEST_NAME);
    let name = plain;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${plain}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/** Days are those of the project's calendar. Anything shorter is counted in UTC. */
export function describeTimes(isTimed: boolean, meaning: string, bounds?: string): Attributes {
  return {
    standard_name: 'time',
    long_name: meaning,
    units: isTimed ? 'seconds since 1970-01-01 00:00:00 +00:00' : 'days since 1970-01-01',
    calendar: 'proleptic_gregorian',
    bounds,
  };
}

export function defineBounds(name: string, dimensions: readonly Dimension[]): Definition {
  return { name, dimensions: [...dimensions, { name: 'bounds', size: 2 }], attributes: {} };
}

export function describeValues(name: string, unit: string, method: Sampling | 'peak'): Attributes {
  return {
    long_name: name,
    units: toUdunits(unit),
    _FillValue: [FILL_VALUE],
    cell_methods: `time: ${METHODS[method]}`,
    [OWN_NAME]: name,
    [OWN_UNIT]: unit,
  };
}
