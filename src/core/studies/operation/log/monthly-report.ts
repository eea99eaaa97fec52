/** A month's account as a report. */
import { plainColumns, quantityColumns, type Table } from '../../../base/tables.ts';
import { MONTH_NAMES, toDay } from '../../../base/time.ts';
import { plural, type Units } from '../../../base/units.ts';
import type { Model } from '../../../engine/model.ts';
import { page, renderSection, type ReportSection } from '../../../exchange/reports.ts';
import { LEVEL_DIGITS } from '../morning/sheet-fans.ts';
import { PLAN_NAMES } from '../morning/sheet-plan.ts';
import { isWithdrawn, type LogEntry } from './entry.ts';
import type { Dates, MonthlyAccount } from './month.ts';
import { amendmentsTable, morningCell } from './tables.ts';

const GAP_WORDS = { missing: 'missing', bridged: 'bridged', ordered: 'taken from the orders', measured: 'measured' };

export const describeMonth = (month: string): string =>
  `${MONTH_NAMES[Number(month.slice(5)) - 1]} ${month.slice(0, 4)}`;

/** "3, 7–9", as days of the month. */
function listDays(dates: Dates): string | undefined {
  const spans = dates.map(({ first, last }) =>
    [...new Set([first, last].map((date) => Number(date.slice(8))))].join('–'),
  );
  return spans.join(', ') || undefined;
}

const ifKnown = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

function waterTable({ reservoirs, days }: MonthlyAccount): Table {
  const partial = ({
    total,
    days: known,
  }: MonthlyAccount['plants'][number]['energy']): Table['rows'][number][number] =>
    known === 0 ? undefined : { value: total, note: known < days ? `${known} of ${days} days` : undefined };
  const withoutSpill = reservoirs.filter(({ flowKind }) => flowKind === 'release').map(({ name }) => name);
  return {
    name: 'Water',
    columns: [
      { label: 'Reservoir' },
      ...quantityColumns('level', ['First level', 'Last level'], LEVEL_DIGITS),
      ...quantityColumns('volume', ['Gain', 'Net inflow', 'Outflow', 'Ordered']),
    ],
    rows: reservoirs.map(({ name, levels, storageGain, netInflow, outflow, ordered }) => [
      name,
      ...[levels[0].level, levels[levels.length - 1].level, storageGain, netInflow].map(ifKnown),
      partial(outflow),
      partial(ordered),
    ]),
    note: `Net inflow is the outflow plus the gain of storage, so it is net of losses and withdrawals.${withoutSpill.length > 0 ? ` The spill of ${withoutSpill.join(', ')} is not recorded, and is not counted.` : ''}`,
  };
}

function energyTables({ plants, reservoirs, days }: MonthlyAccount): Table[] {
  const ordered = reservoirs.filter(({ orderedEnergy }) => orderedEnergy.days > 0);
  const generated: Table = {
    name: 'Energy',
    columns: [
      { label: 'Plant' },
      { label: 'Generated', quantity: 'energy' },
      ...plainColumns('Days measured', 'Days estimated', 'Days missing'),
    ],
    rows: plants.map(({ name, energy, daysEstimated }) => [
      name,
      ifKnown(energy.total),
      energy.days - daysEstimated,
      daysEstimated,
      days - energy.days,
    ]),
    note: 'Where power was not measured, it is estimated by the model from that day’s level and outflow. Pumping is not subtracted.',
  };
  const asOrdered: Table = {
    name: 'Energy as ordered',
    columns: [{ label: 'Reservoir' }, { label: 'Ordered', quantity: 'energy' }, { label: 'Days counted' }],
    rows: ordered.map(({ name, orderedEnergy }) => [name, orderedEnergy.total, orderedEnergy.days]),
  };
  return plants.length > 0 ? [generated, ...(ordered.length > 0 ? [asOrdered] : [])] : [];
}

function limitsTable({ limits }: MonthlyAccount): Table {
  return {
    name: 'Limits',
    columns: plainColumns(
      'Limit',
      'Verdict',
      'Days judged',
      'Of them estimated',
      'Missed on',
      'By at most',
      'Not judged on',
    ),
    rows: limits.map(({ name, verdict, daysJudged, daysEstimated, missed, worst, quantity, notJudged }) => [
      name,
      { value: verdict, tone: verdict === 'missed' ? 'bad' : verdict === 'kept' ? 'good' : 'muted' },
      daysJudged,
      daysEstimated,
      listDays(missed),
      worst === undefined ? undefined : { value: worst, quantity, showsUnit: true, digits: 3 },
      listDays(notJudged),
    ]),
    note: 'The limits are those that the project has now. A day is estimated where the limited value was bridged, taken from an order, or simulated from that day’s levels, releases and inflows.',
  };
}

function gapsTable({ gaps, daysWithoutEntry }: MonthlyAccount): Table {
  return {
    name: 'Missing and bridged days',
    columns: plainColumns('What', 'Was', 'On these days'),
    rows: [
      ...(daysWithoutEntry.length > 0 ? [['Entry in the log', 'missing', listDays(daysWithoutEntry)]] : []),
      ...gaps.map(({ reading, how, dates }) => [reading, GAP_WORDS[how], listDays(dates)]),
    ],
  };
}

function departuresTable(entries: readonly LogEntry[]): Table {
  return {
    name: 'Orders other than the rules’',
    columns: plainColumns('Entry', 'Morning', 'Plan', 'By', 'Reason'),
    rows: entries
      .filter((entry) => entry.plan !== 'rules' && !isWithdrawn(entry))
      .map((entry) => [String(entry.number), morningCell(entry), PLAN_NAMES[entry.plan], entry.by, entry.reason]),
  };
}

/** `entries` are all those of the month. */
export function monthlySections(account: MonthlyAccount, entries: readonly LogEntry[], units: Units): ReportSection[] {
  const missed = account.limits.filter(({ verdict }) => verdict === 'missed').length;
  const unjudged = account.limits.filter(({ notJudged }) => notJudged.length > 0).length;
  const count = `${entries.length} ${entries.length === 1 ? 'entry' : 'entries'}`;
  const judged = account.limits.filter(({ daysJudged }) => daysJudged > 0).length;
  const verdict =
    judged > 0
      ? `Of ${plural(judged, 'limit')} judged, ${missed} ${missed === 1 ? 'was' : 'were'} missed.`
      : 'No limit was judged.';
  const summary = [
    `The log has ${count} for these ${account.days} days.`,
    account.limits.length > 0 ? verdict : 'The project has no limits.',
    ...(unjudged > 0 ? [`${plural(unjudged, 'limit')} could not be judged on every day.`] : []),
  ];
  const charts = account.reservoirs.flatMap(({ name, levels }) => {
    const [x, y] = [levels.map(({ date }) => toDay(date)), levels.map(({ level }) => level)];
    const lines = [{ name, x, y, dots: y.some(Number.isNaN) }];
    return y.filter(Number.isFinite).length > 2
      ? { title: `Level of ${name}`, quantity: 'level' as const, across: 'days' as const, lines }
      : [];
  });
  const section = (tables: Table[]): ReportSection[] => {
    const filled = tables.filter(({ rows }) => rows.length > 0);
    return filled.length > 0 ? [{ title: filled[0].name, tables: filled }] : [];
  };
  return [
    { title: 'Summary', notices: account.warnings, paragraphs: [summary.join(' ')] },
    { title: 'Water', tables: [waterTable(account)], charts },
    ...section(energyTables(account)),
    ...[limitsTable(account), gapsTable(account), departuresTable(entries), amendmentsTable(entries, units)].flatMap(
      (table) => section([table]),
    ),
  ];
}

export function monthlyPage(
  model: Model,
  month: string,
  sections: readonly ReportSection[],
  date: string,
): { name: string; html: string } {
  const name = `${model.name}, report for ${describeMonth(month)}`;
  const body = sections.map((section) => renderSection(section, model));
  return { name, html: page(name, `Written on ${date}, from the log and the record`, body) };
}
