// Series, ensembles and archives of forecasts, as CF NetCDF 3.
import { range } from '../../../base/arrays.ts';
import {
  describeSource,
  firstTick,
  isTimed,
  labelMarks,
  memberName,
  usualAggregation,
  type AnySeries,
  type Sampling,
} from '../../../base/series.ts';
import type { Note } from '../../../base/tables.ts';
import { unitOf, type UnitSystem } from '../../../base/units.ts';
import { unitLabel, writtenValue } from '../write/labels.ts';
import type { Dimension } from './dataset.ts';
import {
  createNamer,
  defineBounds,
  describeFile,
  describeTimes,
  describeValues,
  MEMBER_ATTRIBUTES,
} from './describe.ts';
import { encodeFile, numberVariable, textVariable, type Filled } from './encode.ts';
import { OWN_MARKS } from './own.ts';

type Namer = ReturnType<typeof createNamer>;

/** Dimensions with the variables that describe them, which series may share. */
interface Axes {
  readonly dimensions: readonly Dimension[];
  readonly variables: readonly Filled[];
  /** Those that a series must name, since they have no dimension of their own name. */
  readonly coordinates: readonly string[];
}

function findSampling(series: AnySeries): Sampling {
  if (isTimed(series)) return series.sampling;
  return ({ last: 'reading', total: 'total', mean: 'mean' } as const)[usualAggregation(series.quantity)];
}

/** A series that is no archive is one stretch of values. */
const stretches = (series: AnySeries): readonly Pick<AnySeries, 'start' | 'members'>[] => series.forecasts ?? [series];
const countSteps = (series: AnySeries): number =>
  stretches(series).reduce((most, { members }) => Math.max(most, members[0].length), 0);

function timeAxes(series: AnySeries, name: Namer): Axes {
  const [timed, count, isReading] = [isTimed(series), countSteps(series), findSampling(series) === 'reading'];
  const inUnit = (tick: number): number => (timed ? tick / 1000 : tick);
  const [starts, ends] = [0, 1].map((edge) => {
    const times = new Float64Array(stretches(series).length * count);
    stretches(series).forEach(({ start }, at) => {
      const grid = { ...series, start };
      for (let step = 0; step < count; step++) times[at * count + step] = inUnit(firstTick(grid, step + edge));
    });
    return times;
  });
  const time = name('time');
  const issues = series.forecasts && { name: name('issue_time'), size: series.forecasts.length };
  const dimensions = issues ? [issues, { name: name('lead'), size: count }] : [{ name: time, size: count }];
  const bounds = timed && isReading ? undefined : name(`${time}_bounds`);
  // A daily or monthly level is that at the end of its step.
  const atEnd = isReading && !timed;
  const meaning = !bounds ? 'Time of the reading' : atEnd ? 'End of the step' : 'Start of the step';
  const variables = [
    numberVariable(
      { name: time, dimensions, attributes: describeTimes(timed, meaning, bounds) },
      atEnd ? ends : starts,
    ),
  ];
  if (bounds) {
    const pairs = new Float64Array(2 * starts.length).map((_, at) => (at % 2 ? ends : starts)[at >> 1]);
    variables.push(numberVariable(defineBounds(bounds, dimensions), pairs));
  }
  if (issues) {
    const attributes = { ...describeTimes(timed, 'Time of issue'), standard_name: 'forecast_reference_time' };
    const issued = (series.forecasts ?? []).map((forecast) => inUnit(forecast.issued));
    variables.push(numberVariable({ name: issues.name, dimensions: [issues], attributes }, issued));
  }
  return { dimensions, variables, coordinates: issues ? [time] : [] };
}

function memberAxes(names: readonly string[], name: Namer): Axes {
  if (names.length === 1) return { dimensions: [], variables: [], coordinates: [] };
  const members = { name: name('realization'), size: names.length };
  const labels = textVariable(name('member_name'), members, names, { long_name: 'Name of the member' });
  const numbers = names.map((_, at) => at + 1);
  return {
    dimensions: [members],
    variables: [
      numberVariable({ name: members.name, dimensions: [members], attributes: MEMBER_ATTRIBUTES }, numbers),
      labels,
    ],
    coordinates: [labels.name],
  };
}

/** Nothing where every value is as observed. */
function markVariable(series: AnySeries, dimensions: readonly Dimension[], name: () => string): Filled | undefined {
  const marks = series.forecasts ? [] : series.members.map((_, member) => labelMarks(series, member));
  const methods = [...new Set(marks.flatMap((each) => [...each.values()]))];
  if (methods.length === 0) return undefined;
  const count = countSteps(series);
  const flags = new Float64Array(marks.length * count);
  marks.forEach((each, member) =>
    each.forEach((method, step) => (flags[member * count + step] = methods.indexOf(method) + 1)),
  );
  const attributes = {
    long_name: `How ${series.name} was filled in or corrected`,
    flag_values: range(methods.length + 1),
    flag_meanings: ['as given', ...methods].map(createNamer()).join(' '),
    [OWN_MARKS]: methods.map((method) => method.replaceAll('\n', ' ')).join('\n'),
  };
  return numberVariable({ name: name(), dimensions, attributes }, flags);
}

function valueVariables(series: AnySeries, axes: readonly Axes[], system: UnitSystem, name: Namer): Filled[] {
  const [own, dimensions] = [name(series.name), axes.flatMap((each) => each.dimensions)];
  const [unit, count, parts] = [unitOf(series.quantity, system), countSteps(series), stretches(series)];
  const values = new Float64Array(series.members.length * parts.length * count).fill(NaN);
  parts.forEach(({ members }, part) =>
    members.forEach((stored, member) =>
      values.set(
        stored.map((value) => writtenValue(value, unit)),
        (member * parts.length + part) * count,
      ),
    ),
  );
  const marks = markVariable(series, dimensions, () => name(`${own}_marks`));
  const attributes = {
    ...describeValues(series.name, unitLabel(series, system), findSampling(series)),
    coordinates: axes.flatMap(({ coordinates }) => coordinates).join(' '),
    ancillary_variables: marks?.name,
    source: describeSource(series),
  };
  return [numberVariable({ name: own, dimensions, attributes }, values), ...(marks ? [marks] : [])];
}

export function writeSeriesFile(all: readonly AnySeries[], system: UnitSystem, notes?: readonly Note[]): Uint8Array {
  const name = createNamer();
  const shared = new Map<unknown, Axes>();
  function share(key: unknown, make: () => Axes): Axes {
    const axes = shared.get(key) ?? make();
    shared.set(key, axes);
    return axes;
  }
  const axes = all.map((series) => {
    const members = series.members.map((_, member) => memberName(series, member));
    const steps = [series.step, series.start, countSteps(series), findSampling(series) === 'reading'].join();
    return [
      share(JSON.stringify(members), () => memberAxes(members, name)),
      share(series.forecasts || series.step === 'irregular' ? series : steps, () => timeAxes(series, name)),
    ];
  });
  return encodeFile(describeFile(notes), [
    ...[...shared.values()].flatMap(({ variables }) => variables),
    ...all.flatMap((series, at) => valueVariables(series, axes[at], system, name)),
  ]);
}
