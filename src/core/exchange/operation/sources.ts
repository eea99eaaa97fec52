// The columns of a file and the series of a project, behind one face.
import { InputError } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { DAYS_PER_YEAR, type TimeZone } from '../../base/time.ts';
import { QUANTITIES, type Quantity, type UnitSystem } from '../../base/units.ts';
import { choose } from '../../engine/model.ts';
import { meanStepInDays } from '../../inflows/balance.ts';
import { SECONDS_PER_DAY, type Column } from '../formats/column.ts';
import { detectStep } from '../formats/file-step.ts';
import { withUnitGiven } from '../formats/give-unit.ts';
import { quote, type Warn } from '../formats/hints.ts';
import { possibleMeanings } from '../formats/meaning.ts';
import { convertAsAsked } from '../formats/own-step.ts';
import { describeSource, findColumn, type Reading } from '../formats/read.ts';
import { requireUnit } from '../formats/units.ts';

export interface Source {
  readonly name: string;
  /** As stated, if it is. */
  readonly unit?: string;
  /** What that unit can measure. */
  readonly quantities: readonly Quantity[];
  /** As written, before any averaging to days. */
  readonly stepDays: number;
  /** With no quantity, as it stands. `unit` is for a source that states none. */
  read(as?: { quantity: Quantity; unit?: string; warn?: Warn }): AnySeries;
}

export interface Sources {
  /** Without ensembles and archives of forecasts. */
  readonly all: readonly Source[];
  readonly timeZone?: TimeZone;
  readonly units: UnitSystem;
  find(name: string): Source;
}

const DAYS_IN = {
  second: 1 / SECONDS_PER_DAY,
  day: 1,
  dekad: DAYS_PER_YEAR / 36,
  'half month': DAYS_PER_YEAR / 24,
  month: DAYS_PER_YEAR / 12,
};
const US_UNITS = /cfs|acre-ft|[TM]AF|gal/;

function refuseEnsemble(name: string): never {
  throw new InputError(`${quote(name)} is an ensemble or an archive of forecasts, and not a record.`);
}

export function isUsUnit(symbol: string | undefined): boolean {
  return US_UNITS.test(symbol ?? '');
}

function columnSource(reading: Reading, column: Column, timeZone: TimeZone): Source {
  const step = detectStep(column);
  const stated = column.unit?.symbol === '-' ? undefined : column.unit;
  return {
    name: column.name,
    unit: stated?.symbol,
    quantities: stated ? possibleMeanings(column).map(({ quantity }) => quantity) : [],
    stepDays: step.count * DAYS_IN[step.unit],
    read(as) {
      const given = { ...column, unit: as?.unit ? requireUnit(as.unit) : column.unit };
      const [source, warn] = [describeSource(reading, given), as?.warn ?? (() => undefined)];
      return convertAsAsked(given, { source, quantity: as?.quantity, timeZone, warn }).series;
    },
  };
}

export function fileSources(reading: Reading, timeZone?: TimeZone): Sources {
  const plain = reading.columns.filter(({ tracks }) => tracks.length === 1 && tracks[0].issued === undefined);
  const sources = new Map(plain.map((column) => [column, columnSource(reading, column, timeZone)]));
  return {
    all: [...sources.values()],
    timeZone,
    units: plain.some(({ unit }) => isUsUnit(unit?.symbol)) ? 'us' : 'si',
    find: (name) => sources.get(findColumn(reading.columns, name)) ?? refuseEnsemble(name),
  };
}

function seriesSource(series: AnySeries, units: UnitSystem, timeZone: TimeZone): Source {
  const hasUnit = series.quantity !== 'number';
  return {
    name: series.name,
    unit: hasUnit ? QUANTITIES[series.quantity][units].symbol : undefined,
    quantities: hasUnit ? [series.quantity] : [],
    stepDays: meanStepInDays(series),
    read(as) {
      const named = { ...series, source: `the series ${quote(series.name)}` };
      return as?.unit ? withUnitGiven(named, as.unit, timeZone) : named;
    },
  };
}

export function projectSources(series: readonly AnySeries[], units: UnitSystem, timeZone: TimeZone): Sources {
  const plain = series.filter(({ members, forecasts }) => members.length === 1 && !forecasts);
  const sources = new Map(plain.map((each) => [each, seriesSource(each, units, timeZone)]));
  return {
    all: [...sources.values()],
    timeZone,
    units,
    find: (name) => sources.get(choose(series, name, 'series')) ?? refuseEnsemble(name),
  };
}
