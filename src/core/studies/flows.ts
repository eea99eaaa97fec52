/** The one record of flows that a study of a river is made on: a stored series, a derived one, or a file's column. */
import { extent } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { isModelled, lastDay, trimmed, type AnySeries, type Series } from '../base/series.ts';
import { createTimeline, type Day, type Timeline } from '../base/time.ts';
import { plural, QUANTITIES } from '../base/units.ts';
import { choose, seriesQuantities, type DerivedSeries } from '../engine/model.ts';
import { createSeriesReader, named } from '../engine/simulation.ts';
import { findColumn, possibleMeanings, type Reading } from '../exchange/formats.ts';

export interface Sources<Kind extends AnySeries = Series> {
  readonly series: readonly Kind[];
  readonly derivedSeries: readonly DerivedSeries[];
}

export function recordTimeline(step: Series['step'], first: Day, last: Day): Timeline {
  return createTimeline(first, last, step === 'day' ? { unit: 'day', count: 1 } : { unit: 'month' });
}

/** Stored and derived series that are flows, but for saved forecasts. */
export function flowNames({ series, derivedSeries }: Sources<AnySeries>): string[] {
  const quantityOf = seriesQuantities(derivedSeries, series);
  return [...series.filter((each) => !isModelled(each)), ...derivedSeries]
    .map(({ name }) => name)
    .filter((name) => quantityOf(name) === 'flow');
}

/** A derived series wherever all its terms have values, with their marks of what was filled in. */
function computeDerived(sources: Sources, name: string, member: number): Series {
  const { series, derivedSeries } = sources;
  const terms = new Set([name]);
  for (const each of terms) {
    for (const term of derivedSeries.find((other) => other.name === each)?.terms ?? []) terms.add(term.series);
  }
  const stored = [...terms]
    .filter((each) => !derivedSeries.some((other) => other.name === each))
    .map((each) => selectMember(choose(series, each, 'series'), member, true));
  if (stored.length === 0) throw new InputError(`The series “${name}” is derived from nothing.`);
  const [start, last] = extent(stored.flatMap((each) => [each.start, lastDay(each)]));
  const step = stored.every((each) => each.step === 'month') ? 'month' : 'day';
  const reader = createSeriesReader(stored, derivedSeries, recordTimeline(step, start, last));
  const [members, quantity] = [reader.read(named(name), 'allowed'), reader.quantityOf(name) ?? 'number'];
  const [synthetic, filled] = [stored.some((each) => each.synthetic), stored.flatMap((each) => each.filled ?? [])];
  return { name, quantity, step, start, members, source: '', synthetic, filled };
}

/** `member` is 0 where none was chosen. A lone term serves every member of a sum. */
export function selectMember<Kind extends AnySeries>(series: Kind, member: number, isTerm = false): Kind {
  const count = series.members.length;
  if (count === 1 && (isTerm || member <= 1)) return series;
  if (member >= 1 && member <= count) return { ...series, members: [series.members[member - 1]] };
  throw new InputError(`“${series.name}” has ${plural(count, 'member')}. Choose the one to use (--member).`);
}

/** With one member, and without the gaps at its ends. */
export function chooseFlow(sources: Sources, wanted: string, member: number): Series {
  const found = choose([...sources.series, ...sources.derivedSeries], wanted, 'series');
  const { name } = found;
  const series = trimmed('terms' in found ? computeDerived(sources, name, member) : selectMember(found, member));
  if (series.quantity === 'flow') return series;
  const { label, si } = QUANTITIES[series.quantity];
  throw new InputError(
    series.quantity === 'number'
      ? `“${name}” has no unit, so it cannot be read as a flow. Import it again with its unit (--unit "${name}=m3/s").`
      : `“${name}” is not a flow: it is ${label.toLowerCase()}, in ${si.symbol}.`,
  );
}

/** A column with no unit is taken to be in m³/s, and a warning says so. */
export function chooseFlowColumn(
  reading: Reading,
  label: string,
): { column: Reading['columns'][number]; warnings: string[] } {
  const found = findColumn(reading.columns, label);
  const warnings = [...reading.warnings];
  const column = { ...found, unit: found.unit ?? { ...QUANTITIES.flow.si, quantity: 'flow' as const, held: true } };
  if (!found.unit) {
    warnings.push(`“${found.name}” has no unit, and was taken to be in m³/s. If it is not, say so (--unit).`);
  }
  if (!possibleMeanings(column).some(({ quantity }) => quantity === 'flow')) {
    throw new InputError(
      `“${found.name}” is in ${column.unit.symbol}, which is not a flow. Name another column, or correct the unit (--unit).`,
    );
  }
  return { column, warnings };
}
