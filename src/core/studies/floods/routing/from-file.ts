/** A flood from a file or a paste. A column feeds the inflow that it names, or the only one. */
import { InputError } from '../../../base/errors.ts';
import type { FileContent } from '../../../base/protocol.ts';
import { findByName, foldName } from '../../../base/series.ts';
import { parseIsoTime } from '../../../base/time.ts';
import { listInWords, quoted } from '../../../base/units.ts';
import { choose, currentValue, ofKind, type Contents, type Flood, type Inflow } from '../../../engine/model.ts';
import {
  findColumn,
  instantaneousFlows,
  mayBeFlow,
  readHydrographFile,
  type Column,
  type Hints,
} from '../../../exchange/formats.ts';
import { floodBeginning, newFlood } from './new-flood.ts';

export interface FloodReading {
  /** Absent where the user must say which column feeds which inflow. `question` then says why. */
  readonly flood?: Flood;
  readonly question?: string;
  /** Those that may be flows. */
  readonly columns: readonly string[];
  readonly warnings: readonly string[];
}

export type ColumnChoice = Readonly<Record<'column' | 'inflow', string>>;

interface Feed {
  readonly column: Column;
  readonly inflow: Inflow;
  /** A column that stands for an inflow's series is scaled as that series would be. */
  readonly factor: number;
}

const labels = ({ name, stem, aliases }: Column): string[] => [name, stem, ...aliases];
const isNamed = (column: Column, name: string | undefined): boolean =>
  name !== undefined && labels(column).some((label) => findByName([{ name }], label));

/** By the inflow's own name, or else by that of its series, or else by that of the element which it alone feeds. */
function feedsByName(
  inflows: readonly Inflow[],
  columns: readonly Column[],
  { parameters }: Contents['model'],
): Feed[] {
  const direct = columns.filter((column) => inflows.some(({ name }) => isNamed(column, name)));
  return inflows.flatMap((inflow) => {
    const { flow, to } = inflow;
    const series = typeof flow === 'object' && flow.kind === 'series' ? flow.name : undefined;
    const isAlone = inflows.filter((other) => other.to === to).length === 1;
    const ways = [
      { fits: columns.filter((column) => isNamed(column, inflow.name)), factor: 1 },
      {
        fits: columns.filter((column) => !direct.includes(column) && isNamed(column, series)),
        factor: currentValue(inflow.factor, parameters),
      },
      { fits: columns.filter((column) => !direct.includes(column) && isAlone && isNamed(column, to)), factor: 1 },
    ];
    const way = ways.find(({ fits }) => fits.length === 1);
    return way ? { column: way.fits[0], inflow, factor: way.factor } : [];
  });
}

/** Beside an inflow, a model's output often has the outflow too. */
function feedOfOnlyInflow(inflows: readonly Inflow[], columns: readonly Column[]): Feed[] {
  const likely = columns.length > 1 ? columns.filter(({ name }) => /\binflows?\b/.test(foldName(name))) : columns;
  return inflows.length === 1 && likely.length === 1 ? [{ column: likely[0], inflow: inflows[0], factor: 1 }] : [];
}

export function readFlood(
  { model }: Pick<Contents, 'model'>,
  file: FileContent,
  hints: Hints = {},
  choices: readonly ColumnChoice[] = [],
): FloodReading {
  const { timeZone, periods, units } = model;
  const inflows = ofKind(model.elements, 'inflow');
  if (inflows.length === 0)
    throw new InputError('The project has no inflow for a flood to come in by. Add one to the network.');
  const period = periods.at(0);
  const usualStart = period ? `${period.start}T${period.startTime ?? '00:00'}` : '2000-01-01T00:00';
  const reading = readHydrographFile(
    file.bytes,
    file.name,
    { ...hints, projectZone: timeZone },
    hints.startsAt ?? usualStart,
  );
  // A river's name may read like another quantity, as Rain Creek does.
  const namesAnInflow = (column: Column): boolean => !column.unit && inflows.some(({ name }) => isNamed(column, name));
  const columns = reading.columns.filter((column) => mayBeFlow(column) || namesAnInflow(column));
  const chosen = choices.map(({ column, inflow }) => ({
    column: findColumn(reading.columns, column),
    inflow: choose(inflows, inflow, 'inflow'),
    factor: 1,
  }));
  const feeds = [chosen, feedsByName(inflows, columns, model), feedOfOnlyInflow(inflows, columns)].find(
    ({ length }) => length > 0,
  );
  const warnings = [...reading.warnings];
  const found = { columns: columns.map(({ name }) => name), warnings };
  if (!feeds && columns.length === 0)
    throw new InputError(
      `${file.name} has no column of flows. It has ${quoted(reading.columns)}. Correct the unit (--unit).`,
    );
  if (!feeds) {
    const question = `No column names an inflow. The file has ${quoted(columns)}, and the project ${quoted(inflows)}. Say which feeds which (--map).`;
    return { ...found, question };
  }

  const warn = (message: string): void => void warnings.push(message);
  // With no unit, a heading alone is too little to pass over a column in silence.
  const unused = reading.columns.filter(
    (column) => (columns.includes(column) || !column.unit) && !feeds.some((feed) => feed.column === column),
  );
  if (unused.length > 0) warn(`Not used, since no inflow is named so: ${quoted(unused)} (--map).`);
  const flows = feeds.map(({ column, inflow, factor }) => {
    if (factor !== 1) warn(`“${column.name}” is the series of ${inflow.name}, and is multiplied by its ${factor}.`);
    const { instants, flows: given } = instantaneousFlows(column, units, timeZone, warn);
    return { inflow: inflow.name, instants, flows: given.map((flow) => flow * factor) };
  });
  const spans = new Set(flows.map(({ instants }) => `${instants[0]} ${instants.at(-1)}`));
  if (spans.size > 1) warn('The columns do not begin and end together. Each holds its first and its last flow.');
  const source = `${file.name}, ${listInWords(feeds.map(({ column, inflow }) => `“${column.name}” into ${inflow.name}`))}`;
  const flood = newFlood(file.name.replace(/\.\w+$/, '') || 'Flood', source, flows, timeZone);
  if (!reading.isDated && hints.startsAt === undefined) {
    const why = period ? `, as the period “${period.name}” does` : '';
    warn(
      `The flood has no dates, so it is taken to begin on ${usualStart.slice(0, 10)}${why}. The date sets the season of the rules (--starts-at).`,
    );
  }
  if (!reading.isDated || hints.startsAt === undefined) return { ...found, flood };
  const moved = parseIsoTime(hints.startsAt, timeZone);
  if (moved === undefined) throw new InputError('Write the start like 2024-10-31 or 2024-10-31T06:00 (--starts-at).');
  return { ...found, flood: { ...flood, ...floodBeginning(moved, timeZone) } };
}
