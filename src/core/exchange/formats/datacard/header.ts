// The two header cards, and what their codes mean.
import { InputError } from '../../../base/errors.ts';
import type { FoundSeries } from '../found.ts';

export interface Card {
  readonly text: string;
  /** Of its line, from 1. */
  readonly number: number;
}

export interface Header {
  readonly type: string;
  readonly unit: string;
  readonly hours: number;
  readonly station: string;
  readonly description: string;
  /** In months since the year 0. */
  readonly first: number;
  readonly last: number;
  readonly perCard: number;
  readonly width: number;
  readonly decimals: number;
}

export function readHeader(first: Card, second: Card): Header {
  const series = /^DATACARD\s+(\w+)\s+\S+\s+(\S+?)\s+(\d\d?)(?=\s|$)/.exec(first.text.slice(0, 200));
  const hours = Number(series?.[3]);
  if (!series || 24 % hours !== 0)
    throw new InputError(
      `Line ${first.number} should give the type, the dimension, the unit and an interval in hours that divides a day.`,
    );
  const layout = /^\s*(\d\d?)\s+(\d{4})\s+(\d\d?)\s+(\d{4})\s+(\d\d?)\s+\(?\d*F([1-9]\d?)\.(\d)/i.exec(second.text);
  const [month, year, lastMonth, lastYear, perCard, width, decimals] = layout?.slice(1).map(Number) ?? [];
  if (!layout || perCard < 1 || year < 1000 || [month, lastMonth].some((each) => each < 1 || each > 12))
    throw new InputError(
      `Line ${second.number} should give the first and the last month, the values on a card and their format, such as “10  1998  9   2020  6   F9.3”.`,
    );
  // The station's field may be blank, and the description follows it.
  const rest = first.text.slice(series[0].length);
  const station = /^ {1,14}(\S+)/.exec(rest);
  return {
    type: series[1],
    unit: series[2],
    hours,
    station: station?.[1] ?? '',
    description: rest.slice(station?.[0].length).trim(),
    first: 12 * year + month - 1,
    last: 12 * lastYear + lastMonth - 1,
    perCard,
    width,
    decimals,
  };
}

const UNITS = new Map(Object.entries({ CMS: 'm3/s', DEGF: '°F', DEGC: '°C', ACFT: 'acre-ft', TCUM: '1000 m3' }));
/** A volume, as the flow that would pass it in a day. */
const FLOW_DAYS = new Map([
  ['CFSD', { flow: 'cfs', volume: 'ft3' }],
  ['CMSD', { flow: 'm3/s', volume: 'm3' }],
]);

/** The values times `scale` are in `unit`. */
export function describeValues({
  type,
  unit,
  hours,
}: Header): Pick<FoundSeries, 'unit' | 'sampling' | 'totals'> & { scale: number } {
  const flowDays = FLOW_DAYS.get(unit);
  const plain = UNITS.get(unit) ?? unit;
  if (/^RST/.test(type))
    return { unit: `${flowDays?.volume ?? plain} stored`, scale: flowDays ? 86_400 : 1, sampling: 'reading' };
  if (flowDays) return { unit: flowDays.flow, scale: 24 / hours, sampling: 'mean' };
  if (/QM|^MAT$/.test(type) && !['ACFT', 'TCUM'].includes(unit)) return { unit: plain, scale: 1, sampling: 'mean' };
  if (/QM|^(MAP[XE]?|PTP[XS]|PTPE|RAIM|INFW|ROCL)$/.test(type))
    return { unit: plain, scale: 1, sampling: 'total', totals: ['ACFT', 'TCUM'].includes(unit) };
  return { unit: plain, scale: 1, sampling: 'reading' };
}
