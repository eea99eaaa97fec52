import { range } from '../../../base/arrays.ts';
import { plainColumns, type Cell, type Row, type Table } from '../../../base/tables.ts';
import type { Instant, TimeZone } from '../../../base/time.ts';
import { capitalised } from '../../../base/units.ts';
import { floodSize } from '../../../engine/floods.ts';
import type { Flood } from '../../../engine/model.ts';
import type { FloodLine } from './hydrographs.ts';
import type { FloodResult, LakeResult, Passage } from './result.ts';
import type { RoutedFlood } from './route.ts';

const timeCell = (instant: Instant | undefined, zone: TimeZone): Cell =>
  instant === undefined ? undefined : { instant, zone };

/** Negative where the lake rose above its crest. */
export function freeboardLeft({ crest, level }: LakeResult): number | undefined {
  return crest === undefined ? undefined : crest - level.value;
}

function freeboardCell(lake: LakeResult): Cell {
  const value = freeboardLeft(lake);
  if (value === undefined) return { value, note: 'no crest level' };
  return lake.overtopped > 0 || value < -1e-9 ? { value, tone: 'bad', note: 'overtopped' } : value;
}

export function peaksTable({ lakes }: FloodResult, zone: TimeZone): Table {
  return {
    name: 'Peaks at the dams',
    columns: [
      { label: 'Reservoir' },
      { label: 'Starting level', quantity: 'level' },
      { label: 'Peak level', quantity: 'level' },
      { label: 'Time of peak level' },
      { label: 'Freeboard left', quantity: 'level', digits: 3 },
      { label: 'Peak inflow', quantity: 'flow' },
      { label: 'Time of peak inflow' },
      { label: 'Peak outflow', quantity: 'flow' },
      { label: 'Time of peak outflow' },
    ],
    rows: lakes.map((lake) => [
      lake.reservoir,
      lake.startLevel,
      lake.level.value,
      timeCell(lake.level.time, zone),
      freeboardCell(lake),
      ...[lake.inflow, lake.outflow].flatMap(({ value, time }) => [value, timeCell(time, zone)]),
    ]),
  };
}

export function downstreamTable({ points }: FloodResult, zone: TimeZone): Table {
  const hasStage = points.some(({ withDams }) => withDams.stage !== undefined);
  const row = (element: string, river: string, { flow, stage, arrival }: Passage): Row => [
    element,
    river,
    flow.value,
    ...(hasStage ? [stage] : []),
    timeCell(arrival, zone),
    timeCell(flow.time, zone),
  ];
  return {
    name: 'Downstream',
    columns: [
      ...plainColumns('Point', 'River'),
      { label: 'Peak flow', quantity: 'flow' },
      ...(hasStage ? [{ label: 'Peak stage', quantity: 'level' as const }] : []),
      ...plainColumns('Arrives', 'Peaks'),
    ],
    rows: points.flatMap(({ element, withDams, withoutDams }) => [
      row(element, 'With the dams', withDams),
      ...(withoutDams ? [row(element, 'Without', withoutDams)] : []),
    ]),
    note: 'A flood arrives when the flow is half way up from where it began to its peak.',
  };
}

export function limitsTable({ limits = [] }: FloodResult): Table {
  return {
    name: 'What each dam can take',
    columns: [
      { label: 'Reservoir' },
      { label: 'Level not to pass', quantity: 'level' },
      { label: 'Largest multiple of this flood', digits: 3 },
      { label: 'Highest safe starting level', quantity: 'level' },
    ],
    rows: limits.map(({ reservoir, limit, multiple, multipleNote, startLevel, startNote }) => [
      reservoir,
      limit,
      { value: multiple, note: multipleNote, tone: multiple !== undefined && multiple < 1 ? 'bad' : undefined },
      { value: startLevel, note: startNote },
    ]),
    note: 'The level not to pass is the crest, or else the top of the reservoir’s table, less the freeboard to keep. The multiple holds from the flood’s starting levels.',
  };
}

export function floodTables(result: FloodResult, zone: TimeZone): Table[] {
  return [peaksTable(result, zone), downstreamTable(result, zone), limitsTable(result)].filter(
    ({ rows }) => rows.length > 0,
  );
}

export function describeLine({ part, label, isWithoutDams }: FloodLine): string {
  return [part, label, isWithoutDams && 'without the dams'].filter(Boolean).join(' ');
}

export interface LineGroup extends Pick<FloodLine, 'quantity'> {
  readonly title: string;
  readonly lines: readonly FloodLine[];
}

/** Gates that move together share one line, and those that never open have none. */
function withoutRepeats(lines: readonly FloodLine[]): FloodLine[] {
  const isLike = (a: FloodLine, b: FloodLine): boolean =>
    b.part !== undefined &&
    a.label === b.label &&
    a.values.every((value, step) => Math.abs(value - b.values[step]) < 1e-9);
  return lines.filter(
    (line, at) =>
      line.part === undefined ||
      (line.values.some((value) => value > 1e-9) && !lines.slice(0, at).some((other) => isLike(line, other))),
  );
}

/** An element's lines, as they share a chart. */
export function groupLines(lines: readonly FloodLine[], name: string): LineGroup[] {
  const titleFor = ({ part, label, quantity }: FloodLine): string =>
    part !== undefined ? `${capitalised(label)} of each outlet` : quantity === 'flow' ? 'Flow' : capitalised(label);
  const own = withoutRepeats(lines.filter(({ element }) => element === name));
  return [...Map.groupBy(own, titleFor)].map(([title, same]) => ({ title, quantity: same[0].quantity, lines: same }));
}

export function stepsTable({ instants, lines }: Pick<RoutedFlood, 'instants' | 'lines'>, zone: TimeZone): Table {
  return {
    name: 'Flood by step',
    columns: [
      { label: 'time' },
      ...lines.map((line) => ({ label: `${line.element} ${describeLine(line)}`, quantity: line.quantity })),
    ],
    rows: range(instants.length - 1).map((step) => [
      { instant: instants[step], zone },
      ...lines.map(({ values }) => values[step]),
    ]),
  };
}

export function floodsTable(name: string, floods: readonly Flood[]): Table {
  return {
    name,
    columns: [
      ...plainColumns('Flood', 'Begins'),
      { label: 'Peak', quantity: 'flow' },
      { label: 'Volume', quantity: 'volume' },
      { label: 'Days', digits: 3 },
    ],
    rows: floods.map((flood) => {
      const { peak, volume, hours } = floodSize(flood);
      return [flood.name, flood.start, peak, volume, hours / 24];
    }),
  };
}
