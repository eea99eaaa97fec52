import { toDigits } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { SAMPLINGS, type Sampling } from '../../base/series.ts';
import {
  ACRE,
  ACRE_FOOT,
  CUBIC_FOOT,
  DAY_VOLUME,
  FOOT,
  INCH,
  QUANTITIES,
  QUANTITY_NAMES,
  type Quantity,
  type Unit,
} from '../../base/units.ts';
import { quote } from './hints.ts';
import { splitMultiple } from './multiples.ts';
import { splitArea } from './runoff.ts';

/** A unit as a file writes it. `factor` and `offset` lead to the stored unit of `quantity`. */
export interface FileUnit extends Unit {
  readonly quantity: Quantity;
  /** An amount that passes in a time of no fixed length. */
  readonly per?: 'step' | 'month' | 'year';
  /** An amount that is held, and does not pass. */
  readonly held?: boolean;
  /** Written after the unit, as in "m³/s as readings". */
  readonly sampling?: Sampling;
}

type Entry = readonly [spellings: string, symbol: string, factor: number, offset?: number];

const US_GALLON = 3.785411784e-9;
const DATUM =
  '(a?m?sl|aod|ahd|nap|ngf|ign69|s?nm|snmm|slm|nhn|nn|[uü]m|[uü]nn|[uü]nhn|[uü]a|npm|moh|oh|n[ag]vd\\d*|above.*)?';
const METRES = '(m|met(er|re|ro)s?)';
const FEET = '(ft|feet|foot)';
const CUBIC_METRES = '(m3|cum|cubicmet(er|re)s?|metroscubicos|metrescubes|м3)';

/** Spellings are patterns over text in lower case with no spaces. */
const UNITS: Partial<Record<Quantity, readonly Entry[]>> = {
  flow: [
    ['cumecs?|cms|m3p?s|m3sec|mcs|m[?\ufffd]/s', 'm³/s', 1],
    ['cfs|cusecs?|ft3s', 'cfs', CUBIC_FOOT],
    ['kcfs|1000cfs', 'kcfs', 1000 * CUBIC_FOOT],
    ['lps', 'l/s', 0.001],
    ['mld', 'ML/day', 1 / 86.4],
    ['mgd', 'Mgal/day', (US_GALLON * 1e12) / 86_400],
    ['gpm', 'gal/min', (US_GALLON * 1e6) / 60],
  ],
  volume: [
    [
      `hm3|mm3|mcm|(106|10e6|1e6|mio|mill?|million|millionen|millonesde|millionsde)${CUBIC_METRES}|gl|gigalit(er|re)s?`,
      'hm³',
      1,
    ],
    [CUBIC_METRES, 'm³', 1e-6],
    [`dam3|tcm|(103|1000|1e3|thousand|milesde)${CUBIC_METRES}|ml|megalit(er|re)s?`, '1000 m³', 1e-3],
    ['km3|bcm|109m3|gm3', 'km³', 1000],
    ['l|dm3|lit(er|re|ro)s?|л', 'l', 1e-9],
    [`af|ac(re)?-?${FEET}`, 'acre-ft', ACRE_FOOT],
    [`taf|kaf|(1000|thousand)(af|ac(re)?-?${FEET})`, 'TAF', 1000 * ACRE_FOOT],
    ['maf', 'MAF', 1e6 * ACRE_FOOT],
    [`ft3|cf|cu(bic)?${FEET}`, 'ft³', CUBIC_FOOT * 1e-6],
    ['mcft', 'Mcft', CUBIC_FOOT],
    ['tmc(ft)?', 'TMC', 1000 * CUBIC_FOOT],
    ['cfs-?days?|sfd|dsf', 'cfs-day', CUBIC_FOOT * 0.0864],
    ['mgal', 'Mgal', 1e6 * US_GALLON],
  ],
  level: [
    [`${METRES}${DATUM}|м`, 'm', 1],
    ['cm|centimet(er|re)s?|см', 'cm', 0.01],
    [`${FEET}${DATUM}`, 'ft', FOOT],
  ],
  depth: [
    ['mm|millimet(er|re)s?|мм|kg/m2', 'mm', 1],
    ['in|inch(es)?', 'in', INCH],
    ['mwe|mofwaterequivalent', 'm of water', 1000],
  ],
  power: [
    ['mw|megawatts?|mwmed|mwavg|amw|мвт', 'MW', 1],
    ['kw|kilowatts?', 'kW', 0.001],
    ['gw', 'GW', 1000],
  ],
  energy: [
    ['gwh', 'GWh', 1],
    ['mwh|megawatt-?hours?', 'MWh', 1e-3],
    ['kwh|kilowatt-?hours?', 'kWh', 1e-6],
    ['twh', 'TWh', 1000],
  ],
  temperature: [
    ['(°|o|deg(rees?|-)?|grados?|[?\ufffd])?(c|celsius|centigrade)', '°C', 1],
    ['(°|o|deg(rees?|-)?)?(f|fahrenheit)', '°F', 5 / 9, -160 / 9],
    ['(deg)?k|kelvin', 'K', 1, -273.15],
  ],
  area: [
    ['ha|hectarea?s?|hektar|hm2', 'ha', 0.01],
    ['acres?', 'acres', ACRE],
    ['km2|sqkm|squarekilomet(er|re)s?', 'km²', 1],
    ['mi2|sqmi(les?)?|squaremiles?', 'mi²', 640 * ACRE],
  ],
  opening: [
    [`m2|sq(uare)?${METRES}`, 'm²', 1],
    [`ft2|sq(uare)?${FEET}`, 'ft²', FOOT * FOOT],
  ],
  fraction: [['%|percent|pct', '%', 0.01]],
  price: [
    ['([$€£¥]|r\\$|us\\$|usd|eur|gbp|chf|cop|cad|aud|nzd|nok|sek|brl)/mwh', 'a MWh', 1],
    ['([$€£¥]|r\\$|us\\$|usd|eur|gbp|chf|cop|cad|aud|nzd|nok|sek|brl)/kwh', 'a kWh', 1000],
  ],
  number: [['-|none|unitless|dimensionless', '-', 1]],
};

const PATTERNS = QUANTITY_NAMES.flatMap((quantity) =>
  (UNITS[quantity] ?? []).map(([spellings, symbol, factor, offset]) => ({
    pattern: new RegExp(`^(?:${spellings})$`),
    unit: { quantity, symbol, factor, offset },
  })),
);

const PERIODS: readonly [pattern: RegExp, symbol: string, seconds?: number][] = [
  [/^(s|se[cgk]|seconde?|segundo|с)$/, 's', 1],
  [/^min(ute)?$/, 'min', 60],
  [/^(h|hr|hour|hora)$/, 'h', 3600],
  [/^(d|day|dia|j|jour|tag|24h)$/, 'day', 86_400],
  [/^(wk|week)$/, 'week', 604_800],
  [/^(mo|mon|month|mes|mois|monat)$/, 'month'],
  [/^(a|y|yr|year|ano|an|jahr)$/, 'year'],
  [/^(step|timestep)$/, 'step'],
];

function compact(text: string): string {
  return text
    .replace(/Â(?=[³²°])/g, '')
    .replace(/[º˚]/g, '°')
    .normalize('NFKD')
    .toLowerCase()
    .trim()
    .replace(/^[([](.*)[)\]]$/, '$1')
    .replace(/^(in|en|em) (?=[^/])/, '')
    .replace(/[ _](per|por|par|pro|a)[ _]|\|/g, '/')
    .replace(/(?<=3|mm)[ _.·*]*(s|d|day|h)\^?[-−]1$|(?<=3)_(s|d|day)$/, '/$1$2')
    .replace(/[\s_.,^*·]|\p{M}/gu, '');
}

function simpleUnit(key: string): FileUnit | undefined {
  return PATTERNS.find(({ pattern }) => pattern.test(key))?.unit;
}

function rateUnit(key: string): FileUnit | undefined {
  const [amountKey, periodKey, ...rest] = key.split('/');
  const amount = simpleUnit(amountKey);
  const period = PERIODS.find(([pattern]) => pattern.test(periodKey));
  if (!amount || !period || rest.length > 0) return undefined;
  const [, name, seconds] = period;
  const symbol = amount.symbol === 'ft³' && seconds === 1 ? 'cfs' : `${amount.symbol}/${name}`;
  if (!['volume', 'depth', 'energy'].includes(amount.quantity)) return undefined;
  if (seconds === undefined) return { ...amount, symbol, per: name === 'month' || name === 'year' ? name : 'step' };
  if (amount.quantity === 'depth') return { quantity: 'depthRate', symbol, factor: (amount.factor * 86_400) / seconds };
  if (amount.quantity === 'energy') return { quantity: 'power', symbol, factor: (amount.factor * 3.6e6) / seconds };
  return { quantity: 'flow', symbol, factor: toDigits(amount.factor * 1e6, 15) / seconds };
}

const OWN_UNITS = new Map<string, FileUnit>(
  QUANTITY_NAMES.flatMap((quantity) =>
    [QUANTITIES[quantity].si, QUANTITIES[quantity].us].map(
      (unit) => [compact(unit.symbol), { ...unit, quantity }] as const,
    ),
  ),
);

function plainUnit(text: string): FileUnit | undefined {
  const key = compact(text);
  if (key === '') return undefined;
  const held = key.endsWith('stored') ? (OWN_UNITS.get(key.slice(0, -6)) ?? simpleUnit(key.slice(0, -6))) : undefined;
  if (held) return { ...held, held: true };
  const simple = simpleUnit(key);
  if (simple?.quantity === 'price') return { ...simple, symbol: text.replace(/[()[\]\s]/g, '') };
  const own = OWN_UNITS.get(key);
  return own?.quantity === 'flowRamp' ? own : (simple ?? (key.includes('/') ? rateUnit(key) : undefined) ?? own);
}

function multipleUnit(text: string): FileUnit | undefined {
  const multiple = splitMultiple(text.replace(/^\s*[([](.*)[)\]]\s*$/, '$1'));
  const unit = multiple && plainUnit(multiple.unit);
  if (!unit) return undefined;
  const { factor } = multiple;
  // Before any other unit, a number measures something: "Turbine (1000 kW)".
  const scalable = factor > 1 ? ['volume', 'flow', 'energy', 'area', 'opening'] : ['depth', 'depthRate', 'temperature'];
  if (!scalable.includes(unit.quantity)) return undefined;
  return {
    ...unit,
    symbol: `${factor > 1e5 ? `10^${Math.log10(factor)}` : factor} ${unit.symbol}`,
    factor: factor * unit.factor,
  };
}

/** Such as "mm/day over 13000 km²". A millimetre on a km² is 0.001 hm³. */
function runoffUnit(text: string): FileUnit | undefined {
  const [depthText, areaText = ''] = splitArea(text);
  const [, size = '', written = ''] = /^(\d+\.?\d*) ?(\D.*)$/.exec(areaText) ?? [];
  const [depth, area] = Number(size) > 0 ? [plainUnit(depthText), plainUnit(written)] : [];
  if (area?.quantity !== 'area' || !depth) return undefined;
  const [symbol, volume] = [
    `${depth.symbol} over ${size} ${area.symbol}`,
    0.001 * depth.factor * Number(size) * area.factor,
  ];
  if (depth.quantity === 'depthRate') return { symbol, quantity: 'flow', factor: volume / DAY_VOLUME };
  return depth.quantity === 'depth'
    ? { symbol, quantity: 'volume', factor: volume, per: depth.per ?? 'step' }
    : undefined;
}

export function parseUnit(text: string): FileUnit | undefined {
  const sampling = SAMPLINGS.find((each) => text.endsWith(` as ${each}s`));
  const sampled = sampling && parseUnit(text.slice(0, text.lastIndexOf(' as ')));
  if (sampled) return { ...sampled, sampling };
  const runoff = text.length > 60 ? undefined : runoffUnit(text);
  if (runoff) return runoff;
  const unit = text.length > 60 ? undefined : (plainUnit(text) ?? multipleUnit(text));
  // Nobody counts in millions of m³/s: "Old Mill m3/s" is a place and its unit.
  return unit?.quantity === 'flow' && unit.factor > 20_000 ? undefined : unit;
}

/** Offered wherever a unit is chosen from a list. */
export const COMMON_UNITS =
  'm³/s,l/s,cfs,kcfs,ML/day,TAF/day,hm³/step,m³/step,hm³,m³,km³,acre-ft,TAF,m,cm,ft,mm,mm/day,in,MW,kW,GWh,MWh,kWh,°C,°F,K,%,$/MWh,$/kWh,-'.split(
    ',',
  );

export function requireUnit(text: string): FileUnit {
  const unit = parseUnit(text);
  if (!unit) throw new InputError(`${quote(text)} is not a known unit. Some that are: ${COMMON_UNITS.join(', ')}.`);
  return unit;
}

/** An amount and the same amount a day, such as mm and mm/day, count as one. */
export function isSameUnit(a: FileUnit, b: FileUnit): boolean {
  const alike = a.quantity === b.quantity && Math.abs(a.factor / b.factor - 1) < 1e-9;
  return alike || a.symbol === `${b.symbol}/day` || b.symbol === `${a.symbol}/day`;
}
