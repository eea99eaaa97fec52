// Units as UDUNITS spells them, such as "m3 s-1" and "kg m-2 s-1".
import { parseUnit } from '../units.ts';

const WORDS: readonly [RegExp, string][] = [
  [/^met(er|re)s?$/, 'm'],
  [/^millimet(er|re)s?$/, 'mm'],
  [/^kilomet(er|re)s?$/, 'km'],
  [/^(foot|feet)$/, 'ft'],
  [/^kilograms?$/, 'kg'],
  [/^sec(ond)?s?$/, 's'],
  [/^minutes?$/, 'min'],
  [/^(hr|hours?)$/, 'h'],
  [/^(d|days)$/, 'day'],
  [/^(yr|years)$/, 'year'],
  [/^acre_f(oo|ee)t$/, 'acre-ft'],
];

/** The units that are written, and how. Any other is a plain number. */
const WRITTEN = new Map(
  Object.entries({
    ...{ 'm³/s': 'm3 s-1', cfs: 'ft3 s-1', m: 'm', ft: 'ft', 'hm³': 'hm3', TAF: '1000 acre_foot' },
    ...{ 'km²': 'km2', acres: 'acre', 'm²': 'm2', 'ft²': 'ft2', MW: 'MW', GWh: 'GW h', '%': 'percent', days: 'day' },
    ...{ mm: 'mm', in: 'inch', 'mm/day': 'mm day-1', 'in/day': 'inch day-1', '°C': 'degC', '°F': 'degF' },
    ...{ 'm³/s a day': 'm3 s-1 day-1', 'cfs a day': 'ft3 s-1 day-1', 'm a day': 'm day-1', 'ft a day': 'ft day-1' },
    ...{ 'GWh/year': 'GW h year-1', 'hm³/year': 'hm3 year-1', 'TAF/year': '1000 acre_foot year-1' },
    'a MWh': 'MW-1 h-1',
  }),
);

export function toUdunits(symbol: string): string {
  return WRITTEN.get(symbol.replace(/ stored$/, '')) ?? '1';
}

/** The factors above the line, and those below it. */
function splitFactors(text: string): [above: string, below: string] | undefined {
  const sides: [string[], string[]] = [[], []];
  for (const [index, part] of text
    .replace(/\*\*|[\^(){}]/g, '')
    .split(/\/| per /)
    .entries()) {
    for (const factor of part.split(/[ *·]|\.(?!\d)/).filter(Boolean)) {
      const [, word, power = '1'] = /^([a-z_]+|[\d.]+(?:e\d+)?)(-?\d)?$/i.exec(factor) ?? [];
      if (word === undefined) return undefined;
      const symbol = WORDS.find(([pattern]) => pattern.test(word.toLowerCase()))?.[1] ?? word;
      sides[Number(index > 0 !== power.startsWith('-'))].push(symbol + power.replace(/^-?1?/, ''));
    }
  }
  return [sides[0].join(' '), sides[1].sort().join(' ')];
}

/** As `parseUnit` knows it, or else as written. `isWater` says that a length is a depth of water, and no level. */
export function fromUdunits(text: string, isWater: boolean): string {
  if (text === '1') return '-';
  let [above, below] = splitFactors(text) ?? [text, ''];
  // A kilogram of water on a square metre is a millimetre deep.
  if (above === 'kg' && /\bm2\b/.test(below)) [above, below] = ['mm', below.replace('m2', '').trim()];
  if (above === 'm' && isWater) above = 'mwe';
  const spelled = below ? `${above}/${below}` : above;
  return parseUnit(spelled) ? spelled : text;
}
