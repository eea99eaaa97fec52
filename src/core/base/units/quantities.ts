/** Values are stored in m, m³/s, hm³, MW, GWh, mm and °C. A unit system is only a view on them. */
export type UnitSystem = 'si' | 'us';

export interface Unit {
  readonly symbol: string;
  /** stored = shown × factor + offset */
  readonly factor: number;
  readonly offset?: number;
}

export const FOOT = 0.3048;
export const CUBIC_FOOT = 0.028316846592;
/** In hm³. */
export const ACRE_FOOT = 0.00123348183754752;
/** In km². */
export const ACRE = 0.0040468564224;
export const INCH = 25.4;
/** hm³ in one day of 1 m³/s. */
export const DAY_VOLUME = 0.0864;
/** MW from 1 m³/s falling 1 m. */
export const WATER_POWER = 0.00981;
export const GRAVITY = 9.81;
/** GWh in one day of 1 MW. */
export const DAY_ENERGY = 0.024;

interface QuantityDefinition {
  readonly label: string;
  readonly si: Unit;
  readonly us: Unit;
}

function quantity(label: string, symbol: string, us?: Unit, factor = 1): QuantityDefinition {
  return { label, si: { symbol, factor }, us: us ?? { symbol, factor } };
}

export const QUANTITIES = {
  flow: quantity('Flow', 'm³/s', { symbol: 'cfs', factor: CUBIC_FOOT }),
  level: quantity('Level', 'm', { symbol: 'ft', factor: FOOT }),
  volume: quantity('Storage', 'hm³', { symbol: 'TAF', factor: 1000 * ACRE_FOOT }),
  area: quantity('Area', 'km²', { symbol: 'acres', factor: ACRE }),
  opening: quantity('Opening', 'm²', { symbol: 'ft²', factor: FOOT * FOOT }),
  weirCoefficient: quantity('Weir coefficient', 'm^½/s', { symbol: 'ft^½/s', factor: Math.sqrt(FOOT) }),
  power: quantity('Power', 'MW'),
  energy: quantity('Energy', 'GWh'),
  depthRate: quantity('Rain or evaporation', 'mm/day', { symbol: 'in/day', factor: INCH }),
  depth: quantity('Depth', 'mm', { symbol: 'in', factor: INCH }),
  temperature: quantity('Temperature', '°C', { symbol: '°F', factor: 5 / 9, offset: -160 / 9 }),
  flowRamp: quantity('Change in flow', 'm³/s a day', { symbol: 'cfs a day', factor: CUBIC_FOOT }),
  levelRamp: quantity('Change in level', 'm a day', { symbol: 'ft a day', factor: FOOT }),
  days: quantity('Duration', 'days'),
  fraction: quantity('Share', '%', undefined, 0.01),
  price: quantity('Price', 'a MWh'),
  money: quantity('Money', ''),
  number: quantity('Number', ''),
  yearlyEnergy: quantity('Energy a year', 'GWh/year'),
  yearlyVolume: quantity('Volume a year', 'hm³/year', { symbol: 'TAF/year', factor: 1000 * ACRE_FOOT }),
  yearlyMoney: quantity('Money a year', 'million/year'),
  yearlyDays: quantity('Days a year', 'days/year'),
  yearlyCount: quantity('Events a year', 'a year'),
  floodHazard: quantity('Flood hazard', 'year·m³/s', { symbol: 'year·cfs', factor: CUBIC_FOOT }),
} satisfies Record<string, QuantityDefinition>;

export type Quantity = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as [Quantity, ...Quantity[]];

/** How values are shown. A model is one of these. */
export type Units =
  | UnitSystem
  | {
      readonly units: UnitSystem;
      readonly currency?: string;
      readonly step?: { readonly unit: string };
      readonly timeUnits?: Partial<Record<TimedQuantity, 'hour' | 'day'>>;
    };

/** Stored in days, or for each day. */
export const TIMED_QUANTITIES = ['days', 'flowRamp', 'levelRamp'] as const;
export type TimedQuantity = (typeof TIMED_QUANTITIES)[number];

export function isShownInHours(quantity: TimedQuantity, view: Units): boolean {
  if (typeof view === 'string') return false;
  const chosen = view.timeUnits?.[quantity];
  return chosen ? chosen === 'hour' : view.step?.unit === 'minute';
}

export function unitOf(quantity: Quantity, view: Units): Unit {
  if (typeof view === 'string') return QUANTITIES[quantity][view];
  const { units, currency } = view;
  if (currency && quantity === 'price') return { symbol: `${currency}/MWh`, factor: 1 };
  if (currency && quantity === 'money') return { symbol: currency, factor: 1 };
  if (currency && quantity === 'yearlyMoney') return { symbol: `million ${currency}/year`, factor: 1 };
  const unit = QUANTITIES[quantity][units];
  const isHourly = (quantity === 'flowRamp' || quantity === 'levelRamp') && isShownInHours(quantity, view);
  return isHourly ? { symbol: unit.symbol.replace('a day', 'an hour'), factor: 24 * unit.factor } : unit;
}

export function toShown(stored: number, { factor, offset = 0 }: Unit): number {
  return (stored - offset) / factor;
}

export function toStored(shown: number, { factor, offset = 0 }: Unit): number {
  return shown * factor + offset;
}

/** Whether a value of one quantity can stand where the other is wanted. A share is a plain number. */
export function suits(a: Quantity, b: Quantity): boolean {
  return a === b || [a, b].every((each) => each === 'number' || each === 'fraction');
}

/** A power target is met through tables, so a power within this share of it counts as meeting it. */
export const POWER_TOLERANCE = 1e-3;
