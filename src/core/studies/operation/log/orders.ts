/** What the log says was to happen. An order holds until it runs out, or the next is issued. */
import { calendarIn, type Instant } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import type { MorningSheet } from '../morning/sheet.ts';
import { amendedValue, isWithdrawn, type LogEntry } from './entry.ts';

export interface Span {
  readonly from: Instant;
  readonly to: Instant;
}

export interface OrderedSpan extends Span {
  /** The reservoir's id. */
  readonly id: string;
  readonly outflow: number;
  readonly release: number;
  readonly power?: number;
  /** Absent where a later order, or a correction, took its place. */
  readonly endLevel?: number;
}

export interface ForecastSpan extends Span {
  /** The series' id. */
  readonly id: string;
  readonly name: string;
  readonly quantity: Quantity;
  readonly percentiles: readonly [p5: number, p50: number, p95: number];
}

/** An entry, and when the next one takes its place. */
export interface EntryInForce {
  readonly entry: LogEntry;
  readonly superseded: Instant;
}

/** Of several entries for one moment, the last that was saved. `entries` are in order. */
export function entriesInForce(entries: readonly LogEntry[], { from, to }: Span): EntryInForce[] {
  const standing = entries.filter((entry) => !isWithdrawn(entry));
  return standing
    .map((entry, index) => ({ entry, superseded: standing.at(index + 1)?.time ?? Infinity }))
    .filter(({ entry, superseded }) => superseded > entry.time && entry.time < to)
    .filter(({ entry, superseded }) => entry.time >= from || Math.min(superseded, entry.until) > from);
}

export function orderedSpans({ entry, superseded }: EntryInForce, { order }: MorningSheet): OrderedSpan[] {
  return order.dams.flatMap(({ id, settings }) => {
    const [release, level] = [amendedValue(entry, id, 'ordered'), amendedValue(entry, id, 'level')];
    return settings.flatMap((setting, period): OrderedSpan[] => {
      const [from, end] = [order.periods[period], order.periods[period + 1]];
      if (from >= superseded) return [];
      const span = { id, from, to: Math.min(end, superseded) };
      if (period === 0 && release !== undefined) return [{ ...span, release, outflow: release + setting.spill }];
      const stillHolds = end <= superseded && (release ?? level) === undefined;
      const { outflow, power, endLevel } = setting;
      return [{ ...span, release: setting.release, outflow, power, endLevel: stillHolds ? endLevel : undefined }];
    });
  });
}

/** The step of each flow's forecast that holds the moment `lead` milliseconds after the morning. */
export function forecastSpans(entry: LogEntry, { outlook }: MorningSheet, lead: number): ForecastSpan[] {
  const edges = outlook.edges.map((day) => calendarIn(entry.timeZone).startOfDay(day));
  const step = edges.findIndex((edge) => edge > entry.time + lead) - 1;
  if (step < 0) return [];
  return outlook.flows.map(({ series: name, quantity, fan }, index) => ({
    id: entry.seriesIds[index],
    name,
    quantity,
    from: edges[step],
    to: edges[step + 1],
    percentiles: [fan.p5[step], fan.p50[step], fan.p95[step]],
  }));
}

/** The mean over a time that the spans cover wholly, and else NaN. They do not overlap. */
export function meanOverSpans<Each extends Span>(
  spans: readonly Each[],
  { from, to }: Span,
  read: (span: Each) => number | undefined,
): number {
  let [covered, total] = [0, 0];
  for (const span of spans) {
    const overlap = Math.min(to, span.to) - Math.max(from, span.from);
    if (overlap <= 0) continue;
    covered += overlap;
    total += overlap * (read(span) ?? NaN);
  }
  return covered >= to - from ? total / covered : NaN;
}
