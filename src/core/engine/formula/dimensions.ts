/** A formula computes in metres, seconds, MW, °C and money, so that products and ratios need no factors. */
import { DAYS_PER_YEAR } from '../../base/time.ts';
import { ACRE, ACRE_FOOT, CUBIC_FOOT, FOOT, INCH, type Quantity } from '../../base/units.ts';

/** Exponents of length, time, power, temperature and money. */
export type Dimension = readonly number[];

export interface Measure {
  readonly dimension: Dimension;
  /** computed = stored × scale */
  readonly scale: number;
}

export const SECONDS_PER_DAY = 86_400;
const YEAR = DAYS_PER_YEAR * SECONDS_PER_DAY;
const measure = (scale: number, ...exponents: number[]): Measure => ({
  scale,
  dimension: [0, 1, 2, 3, 4].map((base) => exponents[base] ?? 0),
});

export const MEASURES: Record<Quantity, Measure> = {
  number: measure(1),
  flow: measure(1, 3, -1),
  level: measure(1, 1),
  volume: measure(1e6, 3),
  area: measure(1e6, 2),
  opening: measure(1, 2),
  weirCoefficient: measure(1, 0.5, -1),
  power: measure(1, 0, 0, 1),
  energy: measure(3.6e6, 0, 1, 1),
  levelRamp: measure(1 / SECONDS_PER_DAY, 1, -1),
  depthRate: measure(1e-3 / SECONDS_PER_DAY, 1, -1),
  depth: measure(1e-3, 1),
  temperature: measure(1, 0, 0, 0, 1),
  flowRamp: measure(1 / SECONDS_PER_DAY, 3, -2),
  days: measure(SECONDS_PER_DAY, 0, 1),
  fraction: measure(1),
  price: measure(1 / 3600, 0, -1, -1, 0, 1),
  money: measure(1, 0, 0, 0, 0, 1),
  yearlyEnergy: measure(3.6e6 / YEAR, 0, 0, 1),
  yearlyVolume: measure(1e6 / YEAR, 3, -1),
  yearlyMoney: measure(1e6 / YEAR, 0, -1, 0, 0, 1),
  yearlyDays: measure(SECONDS_PER_DAY / YEAR),
  yearlyCount: measure(1 / YEAR, 0, -1),
  floodHazard: measure(YEAR, 3),
};

export interface FormulaUnit {
  readonly spelling: string;
  readonly quantity: Quantity;
  /** stored = written × factor + offset */
  readonly factor: number;
  readonly offset?: number;
}

const spelt = (spellings: string, quantity: Quantity, factor = 1, offset = 0): FormulaUnit[] =>
  spellings.split(' ').map((spelling) => ({ spelling, quantity, factor, offset }));

/** Messages suggest the first of each system. A month has no fixed length, so only LAG and MEAN take it. */
export const FORMULA_UNITS: readonly FormulaUnit[] = [
  spelt('m3/s m³/s cms cumecs', 'flow'),
  spelt('cfs ft3/s', 'flow', CUBIC_FOOT),
  spelt('l/s', 'flow', 0.001),
  spelt('m', 'level'),
  spelt('ft feet', 'level', FOOT),
  spelt('hm3 hm³ MCM Mm3', 'volume'),
  spelt('m3 m³', 'volume', 1e-6),
  spelt('TAF', 'volume', 1000 * ACRE_FOOT),
  spelt('AF acre-ft acre-feet ac-ft', 'volume', ACRE_FOOT),
  spelt('km2 km²', 'area'),
  spelt('acres', 'area', ACRE),
  spelt('m2 m²', 'opening'),
  spelt('MW', 'power'),
  spelt('kW', 'power', 0.001),
  spelt('GWh', 'energy'),
  spelt('MWh', 'energy', 0.001),
  spelt('m/day', 'levelRamp'),
  spelt('ft/day', 'levelRamp', FOOT),
  spelt('m/hour', 'levelRamp', 24),
  spelt('ft/hour', 'levelRamp', 24 * FOOT),
  spelt('mm/day', 'depthRate'),
  spelt('in/day', 'depthRate', INCH),
  spelt('mm', 'depth'),
  spelt('in', 'depth', INCH),
  spelt('m3/s/day m³/s/day', 'flowRamp'),
  spelt('cfs/day', 'flowRamp', CUBIC_FOOT),
  spelt('m3/s/hour m³/s/hour', 'flowRamp', 24),
  spelt('cfs/hour', 'flowRamp', 24 * CUBIC_FOOT),
  spelt('°C degC', 'temperature'),
  spelt('°F degF', 'temperature', 5 / 9, -160 / 9),
  spelt('days day', 'days'),
  spelt('hours hour h', 'days', 1 / 24),
  spelt('minutes minute', 'days', 1 / 1440),
  spelt('weeks week', 'days', 7),
  spelt('months month', 'days', NaN),
  spelt('/MWh', 'price'),
  spelt('%', 'fraction', 0.01),
].flat();

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((exponent, base) => Math.abs(exponent - b[base]) < 1e-9);
}

export function isPlain(dimension: Dimension): boolean {
  return sameDimension(dimension, MEASURES.number.dimension);
}

export function unitFor(dimension: Dimension): string | undefined {
  return FORMULA_UNITS.find(({ quantity }) => sameDimension(MEASURES[quantity].dimension, dimension))?.spelling;
}

/** In SI and, where that differs, in US units, so that a hint leads no one to the wrong system. */
export function usualUnits(dimension: Dimension): string[] {
  const fitting = FORMULA_UNITS.filter(({ quantity }) => sameDimension(MEASURES[quantity].dimension, dimension));
  const customary = fitting.find(({ spelling }) => /^(cfs|ft|TAF|acres|°F)/.test(spelling));
  return [fitting.at(0), customary].flatMap((unit) => unit?.spelling ?? []);
}

const NAMES: Partial<Record<Quantity, string>> = {
  number: 'a plain number',
  flow: 'a flow',
  level: 'a level or a length',
  volume: 'a volume',
  area: 'an area',
  power: 'a power',
  energy: 'an energy',
  levelRamp: 'a depth for each day',
  temperature: 'a temperature',
  flowRamp: 'a change of flow for each day',
  days: 'a duration',
  price: 'a price',
};

export function describeDimension(dimension: Dimension): string {
  const known = Object.entries(NAMES).find(([name]) => sameDimension(MEASURES[name as Quantity].dimension, dimension));
  const powers = ['m', 's', 'MW', '°C', 'money'].flatMap((base, index) =>
    dimension[index] === 0 ? [] : dimension[index] === 1 ? base : `${base}^${dimension[index]}`,
  );
  return known?.[1] ?? `a value in ${powers.join('·')}`;
}
