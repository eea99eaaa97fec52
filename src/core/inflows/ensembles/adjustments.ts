/** The operator's changes to a forecast: higher, lower or later. */
import { InputError } from '../../base/errors.ts';
import { findByName, type Series } from '../../base/series.ts';
import { formatNumber, listInWords, plural, quotedNames } from '../../base/units.ts';
import { isScalable, type Ensemble } from './ensemble.ts';
import { latestMeasured, type MorningRecord } from './known.ts';
import type { Adjustment } from './options.ts';

export const changesAnything = ({ factor, delayHours }: Adjustment): boolean => factor !== 1 || delayHours > 0;

/** The bias is an adjustment of all flows, with no note. */
export function listAdjustments(options: { bias: number; adjustments?: readonly Adjustment[] }): Adjustment[] {
  return [{ factor: options.bias, delayHours: 0, note: '' }, ...(options.adjustments ?? [])].filter(changesAnything);
}

export function describeAdjustment({ flow, factor, delayHours, note }: Adjustment): string {
  const changes = [
    ...(factor === 1 ? [] : [`${factor > 1 ? 'raised' : 'lowered'} by ${formatNumber(100 * Math.abs(factor - 1))} %`]),
    ...(delayHours > 0 ? [`delayed by ${plural(delayHours, 'hour')}`] : []),
  ];
  const reason = note.trim() ? `: “${note.trim()}”` : '.';
  return `The forecast of ${flow === undefined ? 'every inflow' : `“${flow}”`} is ${listInWords(changes)}${reason}`;
}

/** A part of a day moves that share of each day's water into the next. `before` flows until the forecast begins. */
function delayed(member: Float64Array, days: number, before: number): Float64Array {
  const [whole, part] = [Math.floor(days), days % 1];
  const on = (day: number): number => (day < 0 ? before : member[day]);
  return member.map((_, day) => (1 - part) * on(day - whole) + part * on(day - whole - 1));
}

/** `flows` are the series of the ensemble's flows. Factors multiply, and delays add up. */
export function withAdjustments(
  ensemble: Ensemble,
  adjustments: readonly Adjustment[],
  flows: readonly Series[],
  record: MorningRecord,
): Ensemble {
  for (const { flow } of adjustments)
    if (flow !== undefined && !findByName(flows, flow))
      throw new InputError(
        `“${flow}” is not forecast, so it cannot be adjusted. The inflows are from ${quotedNames(flows.map(({ name }) => name)) || 'no series'}.`,
      );
  const adjusted = ensemble.flows.map((forecast, index) => {
    const series = flows[index];
    const own = adjustments.filter(({ flow }) => flow === undefined || findByName(flows, flow) === series);
    if (own.length === 0 || !isScalable(forecast)) return forecast;
    const factor = own.reduce((product, each) => product * each.factor, 1);
    const days = own.reduce((hours, each) => hours + each.delayHours, 0) / 24;
    const latest = days > 0 && !series.forecasts ? latestMeasured(record.known(series), ensemble.first) : undefined;
    const members = forecast.members
      .map((member) => member.map((flow) => flow * factor))
      .map((member) => (days > 0 ? delayed(member, days, latest?.value ?? member[0]) : member));
    return { ...forecast, members };
  });
  return { ...ensemble, flows: adjusted };
}
