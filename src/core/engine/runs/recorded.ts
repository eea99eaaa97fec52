/** Recorded operation, scored by the same graph and the same objectives as a simulation. */
import { extent, range, sum } from '../../base/arrays.ts';
import { describeProblem, InputError, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { formatQuantity } from '../../base/units.ts';
import { Graph, type Node } from '../../numerics/kernel.ts';
import type { Model, Period } from '../model/model.ts';
import { timelineOf } from '../model/periods.ts';
import { objectiveDefinition } from '../objectives/registry.ts';
import { createScopes } from '../physics/amounts.ts';
import { ofKind } from '../schema/elements/index.ts';
import { createNetwork } from '../schema/network.ts';
import { describeSignal, variableOf, type VariableSignal } from '../schema/values.ts';
import { createClock } from '../scope/clock.ts';
import { allProbes, knownProbe, mapProbe, type Probe } from '../scope/probe.ts';
import { createSeriesReader, type SeriesReader } from '../scope/series-reader.ts';
import { seriesCaveats } from './caveats.ts';
import { objectiveScope } from './objectives.ts';
import { compileProbe, currentParameters } from './prepare.ts';
import { recordedValues } from './recorded-values.ts';
import { describeTimeFrom } from './watch.ts';

interface RecordedScore {
  readonly value: number;
  /** Why the value is NaN. */
  readonly lacks?: string;
}

export interface RecordedScores {
  /** One for each objective. */
  readonly scores: readonly RecordedScore[];
  readonly warnings: readonly Problem[];
}

/** Where a recorded level or storage that is outside the reservoir's table was turned into the other. */
function pastTable(model: Model, reader: SeriesReader, { element, variable }: VariableSignal): string[] {
  const reservoir = ofKind(model.elements, 'reservoir').find(({ name }) => name === element);
  const isDirect = model.observations.some(({ of }) => of.element === element && of.variable === variable);
  if (!reservoir || isDirect || (variable !== 'level' && variable !== 'storage')) return [];
  const [other, column, quantity] =
    variable === 'level' ? (['storage', 1, 'volume'] as const) : (['level', 0, 'level'] as const);
  const values = recordedValues(model, reader, variableOf(element, other)) ?? new Float64Array();
  const [lowest, highest] = extent(reservoir.table.map((row) => row[column]));
  const { days } = reader.timeline;
  const steps = range(values.length).filter((step) => values[step] < lowest || values[step] > highest);
  if (steps.length === 0) return [];
  const when = describeTimeFrom(reader.timeline, steps[0], sum(steps.map((step) => days[step])));
  const span = [lowest, highest].map((value) => formatQuantity(value, quantity, model.units)).join(' to ');
  return [
    `The ${other} of ${element} is outside its table, ${span}, ${when}. Its ${variable} is that of the first row below the table, and follows the last slope above it.`,
  ];
}

function recordWarnings(model: Model, reader: SeriesReader, signals: readonly VariableSignal[]): Problem[] {
  const past = signals.flatMap((signal) => pastTable(model, reader, signal));
  const firstMembers = reader
    .reads()
    .filter(({ series }) => series.members.length > 1)
    .map(({ series }) => `“${series.name}” has ${series.members.length} members, and only the first is used.`);
  const ofSeries = seriesCaveats(reader).map(describeProblem);
  const messages = signals.length > 0 ? [...past, ...firstMembers, ...ofSeries] : [];
  return [...new Set(messages)].map((message) => ({ where: 'Recorded operation', message, warning: true }));
}

/** The model must have passed its checks. */
export function assessRecord(model: Model, series: readonly AnySeries[], period: Period): RecordedScores {
  const timeline = timelineOf(model, period);
  const graph = new Graph(timeline.count);
  const reader = createSeriesReader(series, model.derivedSeries, timeline);
  const clock = createClock(graph, timeline, timeline.step);
  const signals: VariableSignal[] = [];
  function recorded(signal: VariableSignal): Node {
    const values = recordedValues(model, reader, signal);
    if (!values) throw new InputError(`There is no record of ${describeSignal(signal)}.`);
    signals.push(signal);
    return graph.input(values);
  }
  const setting = { clock, reader, network: createNetwork(model.elements), parameters: model.parameters, noise: false };
  const scope = objectiveScope(createScopes(setting)(recorded, true), model, reader);
  const probes = model.objectives.map((objective): Probe<RecordedScore> => {
    try {
      return mapProbe(objectiveDefinition(objective).score(objective, scope), (value) => ({ value }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return knownProbe({ value: NaN, lacks: error.message });
    }
  });
  const [scores] = compileProbe(graph, allProbes(probes), 1)([{ parameters: currentParameters(model), member: 0 }]);
  return { scores, warnings: recordWarnings(model, reader, signals) };
}

export function scoreRecorded(model: Model, series: readonly AnySeries[], period: Period): readonly RecordedScore[] {
  return assessRecord(model, series, period).scores;
}
