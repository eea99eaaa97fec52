/** A release order as it is read at the dam: a table for each, on one printed page. */
import { plainColumns, type Cell, type Column, type Table } from '../../../base/tables.ts';
import { describeInstant, isoTime, type Instant } from '../../../base/time.ts';
import { formatQuantity, formatShown, withUnit, type Units } from '../../../base/units.ts';
import { definitionTable, markup, page, reportTable, type Content } from '../../../exchange/reports.ts';
import { PLAN_PHRASES } from './order.ts';
import { thresholdsTable } from './plan-tables.ts';
import type { MorningSheet } from './sheet.ts';
import { isAnswered, netRelease, type DamSetting, type ReleaseOrder } from './sheet-plan.ts';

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
  const told = active.map(({ first, last, shown }) => `${first === last ? first : `${first} to ${last}`}: ${shown}`);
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

/** The share by which a setting that follows the rules may drift before it is ordered anew. */
const DRIFT = 0.01;

function isAlike(a: DamSetting, b: DamSetting): boolean {
  const numbers = (setting: DamSetting): number[] => [
    netRelease(setting),
    setting.spill,
    ...setting.outlets.flatMap(({ flow, openings = [] }) => [flow, ...openings]),
    ...setting.plants.flatMap(({ power, units = [] }) => [power, ...units.map((unit) => unit.power)]),
  ];
  const others = numbers(b);
  // What the operator entered is ordered as it stands.
  const isEntered = a.setBy.ruleId === '';
  const isSameEntry = [netRelease, ({ power = NaN }: DamSetting) => power || NaN].some(
    (read) => Math.abs(read(a) - read(b)) <= 1e-4 * Math.abs(read(a)),
  );
  return (
    a.setBy.name === b.setBy.name &&
    (!isEntered || isSameEntry) &&
    numbers(a).every((value, index) => Math.abs(value - others[index]) <= DRIFT * Math.abs(value) + 1e-6)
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
      'Flows and levels are for the mean of the forecast. A row holds until the next, to within 1 %.',
      settings.some(({ outlets }) => outlets.some(({ openings }) => openings)) &&
        'An opening that follows from a flow passes it at the level at which its row begins: move it as the level moves.',
      settings.some(({ pumped }) => pumped) && 'A negative release is pumped into the lake.',
    ]
      .filter(Boolean)
      .join(' '),
  };
}

/** Beyond this many rows, the type is made smaller to keep to the page. */
const ROOMY_ROWS = 28;

export function orderPage(sheet: MorningSheet): { name: string; html: string } {
  const { title, facts, dams, notices, thresholds, note } = orderText(sheet);
  const rowCount = [thresholds, ...dams.map(({ table }) => table)].reduce((all, { rows }) => all + rows.length + 3, 0);
  const body: Content = [
    definitionTable(facts),
    notices.map((text) => markup`<p class="notice">${text}</p>`),
    dams.map(({ table, start }) => markup`<h3>${table.name}</h3><p>${start}</p>${reportTable(table, sheet.units)}`),
    markup`<p class="quiet">${note}</p><h3>${thresholds.name}</h3>`,
    thresholds.rows.length > 0 ? reportTable(thresholds, sheet.units) : markup`<p>${thresholds.note}</p>`,
    markup`<p class="quiet">Received by ______________________ at ______________</p>`,
  ];
  const zoom = Math.max(0.6, Math.min(1, Math.sqrt(ROOMY_ROWS / rowCount))).toFixed(2);
  const time = isoTime(sheet.time, sheet.timeZone).slice(0, 16);
  return {
    name: `${sheet.project} release order ${time.replace('T', ' ').replace(':', '')}`,
    html: page(
      title,
      `For ${describeInstant(sheet.time, sheet.timeZone)}, under the rules ${sheet.rulesFingerprint.slice(0, 8)}`,
      markup`<div style="zoom: ${zoom}">${body}</div>`,
    ),
  };
}
