/** A release order as it is read at the dam: a table for each, on one printed page. */
import { clamp, sum } from '../../../base/arrays.ts';
import { plainColumns, type Cell, type Column, type Row, type Table } from '../../../base/tables.ts';
import { describeInstant, isoTime, type Instant } from '../../../base/time.ts';
import { formatQuantity, formatShown, withUnit, type Units } from '../../../base/units.ts';
import { definitionTable, markup, page, reportTable, type Content } from '../../../exchange/reports.ts';
import { PLAN_PHRASES } from './order.ts';
import { thresholdsTable } from './plan-tables.ts';
import type { MorningSheet } from './sheet.ts';
import { isAnswered, netRelease, type DamSetting, type ReleaseOrder } from './sheet-plan.ts';

/** "Unit 1 to 4", where the two share all but their numbers. */
function describeRange(first: string, last: string): string {
  const stem = /^.* (?=\d+$)/.exec(first)?.[0] ?? '';
  return `${first} to ${last.startsWith(stem) ? last.slice(stem.length) : last}`;
}

/** Neighbours that stand alike are told together, as in "1 to 3: 2.5; 4: 1; the rest shut". */
function describeEach(items: readonly { name: string; shown: string }[], idle: string): string {
  const runs: { first: string; last: string; shown: string }[] = [];
  for (const { name, shown } of items) {
    const run = runs.at(-1);
    if (run?.shown === shown) run.last = name;
    else runs.push({ first: name, last: name, shown });
  }
  const active = runs.filter(({ shown }) => shown !== '0');
  if (active.length === 0) return idle;
  if (items.length === 1) return active[0].shown;
  const told = active.map(
    ({ first, last, shown }) => `${first === last ? first : describeRange(first, last)}: ${shown}`,
  );
  return [...told, ...(active.length < runs.length ? [`the rest ${idle}`] : [])].join('; ');
}

const describeOpenings = (openings: readonly number[], units: Units): string =>
  describeEach(
    openings.map((opening, gate) => ({ name: `${gate + 1}`, shown: formatShown(opening, 'level', units, 3) })),
    'shut',
  );

const describeLoads = (loads: readonly { name: string; power: number }[], units: Units): string =>
  describeEach(
    loads.map(({ name, power }) => ({
      name,
      shown: `${power < 0 ? 'pumping at ' : ''}${formatShown(Math.abs(power), 'power', units, 3)}`,
    })),
    'stopped',
  );

/** The shares by which a setting may drift before it is ordered anew. Loads drift with the head at a steady flow. */
const DRIFT = { flow: 0.01, load: 0.03, entry: 1e-4 };

function isAlike(a: DamSetting, b: DamSetting): boolean {
  function isWithin(share: number, read: (setting: DamSetting) => number[]): boolean {
    const others = read(b);
    return read(a).every((value, index) => Math.abs(value - others[index]) <= share * Math.abs(value) + 1e-6);
  }
  // What the operator entered is ordered as it stands, whether that is a flow or a power.
  const isSameEntry =
    isWithin(DRIFT.entry, (setting) => [netRelease(setting)]) ||
    (Boolean(a.power) && isWithin(DRIFT.entry, ({ power = 0 }) => [power]));
  return (
    a.setBy.name === b.setBy.name &&
    (a.setBy.ruleId !== '' || isSameEntry) &&
    isWithin(DRIFT.flow, (setting) => [netRelease(setting), setting.spill]) &&
    isWithin(DRIFT.flow, ({ outlets }) => outlets.flatMap(({ flow, openings = [] }) => [flow, ...openings])) &&
    isWithin(DRIFT.load, ({ plants }) =>
      plants.flatMap(({ power, units = [] }) => [power, ...units.map((unit) => unit.power)]),
    )
  );
}

/** A row for each change. */
function damTable({ order, timeZone, units }: MorningSheet, { name, settings }: ReleaseOrder['dams'][number]): Table {
  const changes: { from: Instant; setting: DamSetting; endLevel: number }[] = [];
  settings.forEach((setting, period) => {
    const last = changes.at(-1);
    if (last && isAlike(last.setting, setting)) last.endLevel = setting.endLevel;
    else changes.push({ from: order.periods[period], setting, endLevel: setting.endLevel });
  });
  const parts: [Column, (setting: DamSetting) => Cell][] = [[{ label: 'Release', quantity: 'flow' }, netRelease]];
  if (settings.some(({ spill }) => spill > 0)) parts.push([{ label: 'Spill', quantity: 'flow' }, ({ spill }) => spill]);
  settings[0].plants.forEach((plant, at) => {
    parts.push([{ label: plant.name, quantity: 'power' }, ({ plants }) => plants[at].power]);
    const label = withUnit('Load of each unit', 'power', units);
    if (plant.units) parts.push([{ label }, ({ plants }) => describeLoads(plants[at].units ?? [], units)]);
  });
  settings[0].outlets.forEach((outlet, at) => {
    parts.push([{ label: outlet.name, quantity: 'flow' }, ({ outlets }) => outlets[at].flow]);
    const label = withUnit('Opening of each gate', 'level', units);
    if (outlet.openings) parts.push([{ label }, ({ outlets }) => describeOpenings(outlets[at].openings ?? [], units)]);
  });
  return {
    name,
    columns: [
      { label: 'From' },
      ...parts.map(([column]) => column),
      { label: 'Leads to', quantity: 'level' },
      ...plainColumns('Set by'),
    ],
    rows: changes.map(({ from, setting, endLevel }) => [
      { instant: from, zone: timeZone },
      ...parts.map(([, read]) => read(setting)),
      endLevel,
      setting.setBy.name,
    ]),
  };
}

export interface OrderText {
  readonly title: string;
  /** Labels, each with its text. */
  readonly facts: readonly (readonly [string, string])[];
  readonly dams: readonly { readonly table: Table; readonly start: string }[];
  /** What it breaks, and where it is not as was entered. */
  readonly notices: readonly string[];
  readonly thresholds: Table;
  readonly note: string;
}

export function orderText(sheet: MorningSheet): OrderText {
  const { order, readings, answers, timeZone, units } = sheet;
  const answer = answers[order.plan];
  const [from, until] = [0, order.periods.length - 1].map((edge) => describeInstant(order.periods[edge], timeZone));
  const dams = order.dams.map((dam) => {
    const { level = NaN, origin } = readings.reservoirs.find(({ id }) => id === dam.id) ?? {};
    const start = `The level is ${formatQuantity(level, 'level', units)} (${origin}).`;
    return { table: damTable(sheet, dam), start: dam.settings[0].setBy.ruleId ? `${start} ${dam.why}` : start };
  });
  const settings = order.dams.flatMap((dam) => dam.settings);
  return {
    title: `Release order: ${sheet.project}`,
    facts: [
      ['In force', `From ${from} until ${until}${timeZone ? ` (${timeZone})` : ''}, or until the next order`],
      ['Plan', `This is ${PLAN_PHRASES[order.plan]}.`],
      ...(order.reason === undefined ? [] : [['Reason', order.reason] as const]),
      ['Issued by', order.by],
    ],
    dams,
    notices: isAnswered(answer) ? [...answer.broken, ...answer.differences] : [],
    thresholds: thresholdsTable(sheet, order.plan),
    note: [
      'Flows and levels are for the mean of the forecast. A row holds until the next, to within 1 % of a flow or an opening and 3 % of a load.',
      settings.some(({ outlets }) => outlets.some(({ openings }) => openings)) &&
        'An opening that follows from a flow passes it at the level at which its row begins: move it as the level moves.',
      settings.some(({ pumped }) => pumped) && 'A negative release is pumped into the lake.',
    ]
      .filter(Boolean)
      .join(' '),
  };
}

/** Lines that a page holds, and characters that a paragraph's line or a cell's does. */
const ROOM = { lines: 31, paragraph: 110, cell: 40 };
const SMALLEST_ZOOM = 0.6;

/** A long order is set smaller to keep to the page. Smaller type also wraps less, hence the power below 1. */
function zoomToFit({ facts, dams, notices, thresholds, note }: OrderText): number {
  const paragraphs = [...facts.map(([, text]) => text), ...notices, ...dams.map(({ start }) => start), note];
  const linesOfRow = (row: Row): number =>
    Math.ceil(Math.max(1, ...row.map((cell) => (typeof cell === 'string' ? cell.length : 0))) / ROOM.cell);
  const lines =
    sum(paragraphs.map(({ length }) => Math.ceil(length / ROOM.paragraph))) +
    sum([thresholds, ...dams.map(({ table }) => table)].map(({ rows }) => 4 + sum(rows.map(linesOfRow))));
  return clamp((ROOM.lines / lines) ** 0.75, SMALLEST_ZOOM, 1);
}

export function orderPage(sheet: MorningSheet): { name: string; html: string } {
  const text = orderText(sheet);
  const { title, facts, dams, notices, thresholds, note } = text;
  const body: Content = [
    definitionTable(facts),
    notices.map((notice) => markup`<p class="notice">${notice}</p>`),
    dams.map(({ table, start }) => markup`<h3>${table.name}</h3><p>${start}</p>${reportTable(table, sheet.units)}`),
    markup`<p class="quiet">${note}</p><h3>${thresholds.name}</h3>`,
    thresholds.rows.length > 0 ? reportTable(thresholds, sheet.units) : markup`<p>${thresholds.note}</p>`,
    markup`<p class="quiet">Received by ______________________ at ______________</p>`,
  ];
  const time = isoTime(sheet.time, sheet.timeZone).slice(0, 16);
  return {
    name: `${sheet.project} release order ${time.replace('T', ' ').replace(':', '')}`,
    html: page(
      title,
      `For ${describeInstant(sheet.time, sheet.timeZone)}, under the rules ${sheet.rulesFingerprint.slice(0, 8)}`,
      markup`<div style="zoom: ${zoomToFit(text).toFixed(2)}">${body}</div>`,
    ),
  };
}
