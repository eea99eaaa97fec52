import { extent, range } from '../../base/arrays.ts';
import type { Table } from '../../base/tables.ts';
import {
  civilDate,
  clockMarks,
  dayOf,
  describeInstant,
  instantAtPosition,
  isoDate,
  MINUTES_PER_DAY,
  SHORT_MONTH_NAMES,
  startOfMonth,
  type Day,
  type Position,
  type TimeZone,
} from '../../base/time.ts';
import { toShown, unitOf, withUnit, type Quantity, type Units } from '../../base/units.ts';
import { lineChart, type Line, type Tick } from './chart.ts';
import { markup, reportTable, type Content } from './html.ts';

export interface SectionChart {
  readonly title: string;
  /** Of `y`, which is in stored units. */
  readonly quantity: Quantity;
  /** `x` holds days, or places among these labels counted from 0, or numbers of what this text names. */
  readonly across:
    'days' | { readonly labels: readonly string[] } | { readonly name: string; readonly ticks?: readonly Tick[] };
  readonly logarithmic?: boolean;
  /** Where the days have times: see `Position`. */
  readonly clock?: { readonly zone: TimeZone };
  readonly lines: readonly Line[];
}

/** A part of a report, in plain text. */
export interface ReportSection {
  readonly title: string;
  /** Stands out, above the rest. */
  readonly notices?: readonly string[];
  readonly paragraphs?: readonly string[];
  /** One that has the section's own title is not headed again. */
  readonly tables?: readonly Table[];
  readonly charts?: readonly SectionChart[];
}

const MOST_TICKS = 10;

/** Over a run this short, in days, whole dates would be too few to read it by. */
const LONGEST_IN_HOURS = 6;

function clockTicks([first, last]: [Position, Position], zone: TimeZone): Tick[] {
  const minutes =
    [5, 15, 30, 60, 180, 360, 720].find((each) => (MINUTES_PER_DAY * (last - first)) / each <= 6) ?? MINUTES_PER_DAY;
  return clockMarks([first, last], minutes, zone).map((at) => ({
    at,
    label: describeInstant(instantAtPosition(at, zone), zone).slice(0, minutes < MINUTES_PER_DAY ? undefined : 10),
  }));
}

function dateTicks([first, last]: [Day, Day], clock: SectionChart['clock']): Tick[] {
  if (clock && last - first <= LONGEST_IN_HOURS) return clockTicks([first, last], clock.zone);
  const months = (last - first) / 30.44;
  if (!(months >= 2))
    return range(4)
      .map((part) => Math.round(first + (part * (last - first)) / 4))
      .filter(Number.isFinite)
      .map((at) => ({ at, label: isoDate(at) }));
  const stride = [1, 3, 6, 12, 24, 60, 120, 240, 600, 1200].find((each) => months / each <= MOST_TICKS) ?? 12_000;
  const years = Math.ceil(stride / 12);
  const origin = dayOf(years * Math.floor(civilDate(first).year / years), 1, 1);
  return range(MOST_TICKS + 14)
    .map((count) => startOfMonth(origin, count * stride))
    .filter((at) => at >= first - 31 && at <= last)
    .map((at) => ({
      at,
      label: `${stride < 12 ? SHORT_MONTH_NAMES[civilDate(at).month - 1] : ''} ${civilDate(at).year}`.trim(),
    }));
}

function renderChart({ title, quantity, across, clock, lines, logarithmic }: SectionChart, units: Units): Content {
  const show = (values: ArrayLike<number>): number[] =>
    Array.from(values, (value) => toShown(value, unitOf(quantity, units)));
  const shown = lines.map((line) => ({
    ...line,
    y: show(line.y),
    band: line.band && { low: show(line.band.low), high: show(line.band.high) },
  }));
  const common = { title: withUnit(title, quantity, units), lines: shown, logarithmic };
  if (across === 'days')
    return lineChart({
      ...common,
      xTicks: dateTicks(extent(lines.flatMap(({ x }) => [x[0], x[x.length - 1]])), clock),
      xLabel: clock?.zone && `Times are those of ${clock.zone}`,
    });
  if ('name' in across) return lineChart({ ...common, xLabel: across.name, xTicks: across.ticks });
  const stride = Math.ceil(across.labels.length / 14);
  return lineChart({
    ...common,
    xTicks: across.labels.map((label, at) => ({ at, label })).filter(({ at }) => at % stride === 0),
  });
}

export function renderSection(
  { title, notices = [], paragraphs = [], tables = [], charts = [] }: ReportSection,
  units: Units,
): Content {
  return markup`<h2>${title}</h2>
${notices.map((text) => markup`<p class="notice">${text}</p>`)}${paragraphs.map((text) => markup`<p>${text}</p>`)}
${tables.map((table) => [table.name !== title && markup`<h3>${table.name}</h3>`, reportTable(table, units)])}
${charts.map((chart) => renderChart(chart, units))}`;
}
