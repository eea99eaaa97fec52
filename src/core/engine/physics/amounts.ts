/** Builds the nodes of values, amounts and signals. */
import { InputError, required } from '../../base/errors.ts';
import {
  calendarIn,
  cutsOfHours,
  forEachPiece,
  hoursTest,
  lastDayOfStep,
  meanOverSteps,
  placeBetweenDates,
  type BetweenDates,
  type Day,
  type Timeline,
} from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import { lookUpComputed, lookUpSurface, type Node } from '../../numerics/kernel.ts';
import { buildFormula } from '../formula/build.ts';
import type { Network } from '../schema/network.ts';
import { tableSurface } from '../schema/two-way-table.ts';
import {
  valueRange,
  valuesIn,
  type Amount,
  type AmountOf,
  type Parameter,
  type Value,
  type VariableSignal,
} from '../schema/values.ts';
import { isInstantaneous } from '../schema/variables.ts';
import { remember } from '../scope/clock.ts';
import { shiftedColumns, type Unbroken } from '../scope/look-ahead.ts';
import { createMemory } from '../scope/memory.ts';
import type { Clock, Scope } from '../scope/scope.ts';
import { named, type SeriesExpression, type SeriesReader } from '../scope/series-reader.ts';
import { createTableReadings } from '../scope/table-readings.ts';
import { buildTwoWay } from './two-way-amount.ts';
import type { Environment } from '../formula/terms.ts';

export interface Setting {
  readonly clock: Clock;
  readonly network: Network;
  readonly reader: SeriesReader;
  readonly parameters: readonly Parameter[];
  readonly noise: boolean;
  readonly unbroken?: Unbroken;
}

/** How a scope reads simulated variables: that depends on whose turn it is. */
export type VariableSource = (signal: VariableSignal) => Node;

type Pattern = AmountOf<'monthly' | 'seasonal' | 'timetable'>;

/** A pattern by step, with `values` in place of its own. */
export function patternByStep(
  pattern: Pattern,
  values: readonly number[],
  timeline: Timeline,
  atEnd: boolean,
): Float64Array {
  if (pattern.kind === 'timetable') {
    const tests = pattern.hours.map(hoursTest);
    const valueAt = (day: Day, minute: number): number =>
      values.at(tests.findIndex((test) => test(day, minute))) ?? NaN;
    const cuts = cutsOfHours(pattern.hours);
    if (!atEnd) return meanOverSteps(timeline, valueAt, cuts);
    const ends = new Float64Array(timeline.count);
    ends.forEach((_, step) => forEachPiece(timeline, step, cuts, (day, minute) => (ends[step] = valueAt(day, minute))));
    return ends;
  }
  const { first, last, dates, instants } = timeline;
  const places: BetweenDates[] =
    pattern.kind === 'monthly'
      ? []
      : placeBetweenDates(
          pattern.points.map(({ date }) => date),
          first - 1,
          last,
          dates[0].year,
        );
  const valueOn = (day: number): number => {
    if (pattern.kind === 'monthly') return values[dates[day - first].month - 1];
    const { before, after, fraction } = places[day - first + 1];
    return pattern.between === 'step' ? values[before] : values[before] + (values[after] - values[before]) * fraction;
  };
  if (!atEnd) return meanOverSteps(timeline, valueOn);
  if (pattern.kind === 'monthly' || pattern.between === 'step')
    return timeline.days.map((_, step) => valueOn(lastDayOfStep(timeline, step)));
  // A date's level is that of its end, and the curve runs straight to it from the end of the day before.
  const { startOfDay } = calendarIn(timeline.timeZone);
  return timeline.days.map((_, step) => {
    const day = lastDayOfStep(timeline, step);
    const [from, to, value] = [startOfDay(day), startOfDay(day + 1), valueOn(day)];
    return value + ((valueOn(day - 1) - value) * (to - instants[step + 1])) / (to - from);
  });
}

/** Gives a maker of scopes that share what they compute from dates and series. A settled one knows the whole step. */
export function createScopes({
  clock,
  network,
  reader,
  parameters,
  noise,
  unbroken,
}: Setting): (source: VariableSource, isSettled?: boolean) => Scope {
  const { graph, timeline } = clock;
  const indexes = new Map(parameters.map(({ name }, index) => [name, index]));
  const cache = new Map<string, Node>();
  const formulas = new Map<Amount, Node[]>();
  const tableReadings = createTableReadings();

  function value(given: Value): Node {
    if (typeof given === 'number') return graph.node(given);
    return graph.parameter(required(indexes.get(given.name), `parameter ${given.name}`));
  }

  const shifted = (shift: number, compute: (timeline: Timeline) => Float64Array[]): Node =>
    graph.input(...shiftedColumns(timeline, shift, unbroken, compute));

  const series = (expression: SeriesExpression, shift: number): Node =>
    remember(cache, JSON.stringify([expression, shift]), () =>
      shifted(shift, (steps) => (steps === timeline ? reader.read(expression) : reader.readBeyond(expression, steps))),
    );

  /** A pattern is linear in its values: a column for the fixed ones, and a column of weights for each tunable one. */
  const pattern = (given: Pattern, atEnd: boolean, shift: number): Node =>
    remember(cache, JSON.stringify([given, atEnd, shift]), () => {
      const values = valuesIn(given);
      const column = (numbers: number[]): Node =>
        shifted(shift, (steps) => [patternByStep(given, numbers, steps, atEnd)]);
      const tunable = values.flatMap((each, index) =>
        typeof each === 'number'
          ? []
          : graph.multiply(column(values.map((_, at) => Number(at === index))), value(each)),
      );
      return graph.sum([column(values.map((each) => (typeof each === 'number' ? each : 0))), ...tunable]);
    });

  /** `isSupposed` is for flows that are only being tried: they are taken to have been steady, and leave no trace. */
  /** What formulas have left to be built once the step is settled. */
  const waiting: ((settled: Environment) => void)[] = [];
  const settledSources = new Set<VariableSource>();
  const environment = (source: VariableSource, shift: number, ownClock: Clock): Environment => ({
    clock: ownClock,
    parameters,
    elements: network.elements,
    seriesQuantity: reader.quantityOf,
    parameter: (name) => value({ kind: 'parameter', name }),
    series: (expression) => series(expression, shift),
    variable: source,
    onceSettled: settledSources.has(source) ? undefined : (build) => void waiting.push(build),
  });

  function scopeOf(source: VariableSource, shift: number, isSupposed = false): Scope {
    const ownClock: Clock = {
      ...clock,
      ...(shift !== 0 && { column: (compute) => shifted(shift, (steps) => [compute(steps)]) }),
      ...(isSupposed && {
        memory: createMemory(graph),
        previous: (node) => node,
        history: (_, node, steps) => Array<Node>(steps + 1).fill(node),
      }),
    };

    function amount(given: Amount, quantity: Quantity): Node {
      if (typeof given === 'number' || given.kind === 'parameter') return value(given);
      if (given.kind === 'series') return series(named(given.name), shift);
      if (given.kind === 'monthly' || given.kind === 'seasonal' || given.kind === 'timetable')
        return pattern(given, isInstantaneous(quantity), shift);
      if (given.kind === 'table') {
        const [x, y] = [given.points.map(({ at }) => value(at)), given.points.map((point) => value(point.value))];
        const reading = scope.signal(given.of);
        if (!isSupposed) tableReadings.note(given, reading, shift !== 0);
        return lookUpComputed(graph, x, y, reading);
      }
      if (given.kind === 'twoWay') {
        return buildTwoWay(scope, given, {
          byDate: (weights) => pattern(weights, isInstantaneous(quantity), shift),
          note: (headings, at) => tableReadings.note(headings, at, shift !== 0),
        });
      }
      const built = buildFormula(given.text, quantity, environment(source, shift, ownClock));
      if ('error' in built) throw new InputError(built.error.message);
      if (!isSupposed) remember(formulas, given, () => []).push(built.node);
      return built.node;
    }

    const scope: Scope = {
      ...ownClock,
      network,
      noise,
      seriesQuantity: reader.quantityOf,
      value,
      rangeOf: (given) => valueRange(given, parameters),
      amount,
      signal: (signal) => (signal.kind === 'series' ? series(named(signal.name), shift) : source(signal)),
      twoWay(table, atRow, atColumn) {
        tableReadings.note(table.rows, graph.node(atRow), shift !== 0);
        tableReadings.note(table.columns, graph.node(atColumn), shift !== 0);
        return lookUpSurface(graph, tableSurface(table), atRow, atColumn);
      },
      archive: reader.archive,
      nodesOfFormula: (given) => formulas.get(given) ?? [],
      tableReadings,
      later: (steps) => scopeOf(source, shift + steps, isSupposed),
      supposing: (supposed) => scopeOf(supposed, shift, true),
    };
    return scope;
  }
  return (source, isSettled = false) => {
    if (isSettled) {
      settledSources.add(source);
      for (const build of waiting.splice(0)) build(environment(source, 0, clock));
    }
    return scopeOf(source, 0);
  };
}
