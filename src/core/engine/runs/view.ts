/** A run as the window draws it: one element, or the whole system. Only what is drawn is computed. */
import { mean } from '../../base/arrays.ts';
import type { Problem } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import { positionsAt, type Step, type Timeline } from '../../base/time.ts';
import { causeNode, listCauses, summaryProbe, type Cause, type CauseSummary } from '../explanation/governing.ts';
import type { Model } from '../model/model.ts';
import { withParameters } from '../model/scenario.ts';
import { serviceBySteps } from '../physics/service.ts';
import { ofKind, type Element, type Reservoir } from '../schema/elements/index.ts';
import { hasServiceDates } from '../schema/service.ts';
import { damStages } from '../schema/stages.ts';
import { currentValue, variableOf } from '../schema/values.ts';
import { variablesReportedBy, type Variable } from '../schema/variables.ts';
import { allProbes, knownProbe, namedProbes, traceProbe, type Probe } from '../scope/probe.ts';
import { describeObjectives, type ObjectiveInfo } from './objectives.ts';
import { readParts, type PartTrace } from './part-traces.ts';
import type { Prepared } from './prepare.ts';
import { recordedValues } from './recorded-values.ts';
import { compileChecked } from './simulate.ts';
import { summariseSpread, traceWithBand, type Spread, type Trace } from './spread.ts';

const DRAWN: Record<Element['kind'] | 'system', readonly Variable[]> = {
  system: ['storage', 'inflow', 'outflow', 'spill', 'power'],
  reservoir: ['level', 'storage', 'inflow', 'outflow', 'turbine', 'outlet', 'spill', 'power'],
  plant: ['turbine', 'spill', 'power', 'head', 'pumped', 'pumpPower'],
  inflow: ['outflow'],
  junction: ['stage', 'outflow'],
  channel: ['inflow', 'outflow', 'spill'],
  reach: ['inflow', 'outflow', 'seepage'],
  diversion: ['inflow', 'demand', 'delivered', 'outflow'],
  pump: ['outflow', 'power'],
};
/** More lines than this cannot be told apart by colour. */
const MOST_FILLINGS = 8;

interface Mark {
  readonly name: string;
  readonly level: number;
  /** Where it begins and ends on the axis, if a raising cuts it short. */
  readonly span?: readonly [number, number];
}

export interface RunView {
  readonly period: string;
  readonly step: Step;
  /** When each step begins, and then when the last ends: each a `Position` on a chart's axis. */
  readonly edges: Float64Array;
  /** Of a view that is thinned: 1 for each of its steps that stands for several of the run's. */
  readonly merged?: Uint8Array;
  /** Absent for the whole system. */
  readonly element?: string;
  readonly memberCount: number;
  readonly traces: ReadonlyMap<Variable, Trace>;
  readonly observed: ReadonlyMap<Variable, Float64Array>;
  /** Of each reservoir, in a view of the system. */
  readonly fillings: readonly { readonly name: string; readonly trace: Trace }[];
  /** Of the element's units or gates, where it has any. */
  readonly parts?: readonly PartTrace[];
  /** From the highest down, as levels. */
  readonly zones: readonly { readonly name: string; readonly guide: boolean; readonly top: Float64Array }[];
  readonly marks: readonly Mark[];
  /** For each step an index into `causes`, in the first member. */
  readonly governing?: { readonly causes: readonly Cause[]; readonly steps: Float64Array };
  /** Means over the members. */
  readonly summary: readonly CauseSummary[];
  readonly objectives: readonly (ObjectiveInfo & Spread)[];
  readonly balanceError: number;
  readonly warnings: readonly Problem[];
}

export function meanSummary(members: readonly (readonly CauseSummary[])[]): CauseSummary[] {
  return members[0].map((first, index) => {
    const [share, daysMissed, volumeMissed, daysOverruled] = (
      ['share', 'daysMissed', 'volumeMissed', 'daysOverruled'] as const
    ).map((key) => mean(members.map((summary) => summary[index][key])));
    return { ...first, share, daysMissed, volumeMissed, daysOverruled };
  });
}

export function scoreObjectives(
  model: Model,
  series: readonly AnySeries[],
  runs: readonly { objectives: number[] }[],
): RunView['objectives'] {
  return describeObjectives(model, series).map((info, index) => ({
    ...info,
    ...summariseSpread(runs.map(({ objectives }) => objectives[index])),
  }));
}

function markLevels(model: Model, element: Element | undefined, timeline: Timeline, edges: Float64Array): Mark[] {
  if (element?.kind !== 'reservoir') return [];
  const { table } = element;
  const stages = damStages(element)
    .map((dam) => ({ dam, first: hasServiceDates(dam) ? serviceBySteps(timeline, dam).indexOf(1) : 0 }))
    .filter(({ first }) => first >= 0);
  const levels: Record<string, (dam: Reservoir) => number | undefined> = {
    Crest: (dam) => dam.crestLevel,
    Full: (dam) => currentValue(dam.fullLevel ?? table[table.length - 1][0], model.parameters),
    'Minimum operating': (dam) => dam.minimumLevel,
    Dead: (dam) => dam.deadLevel ?? table[0][0],
  };
  return Object.entries(levels).flatMap(([name, read]) => {
    const changes = stages.filter(({ dam }, at) => at === 0 || read(dam) !== read(stages[at - 1].dam));
    return changes.flatMap(({ dam, first }, at): Mark[] => {
      const level = read(dam);
      if (level === undefined) return [];
      if (changes.length === 1) return [{ name, level }];
      const span = [edges[first], edges[changes.at(at + 1)?.first ?? timeline.count]] as const;
      return [{ name: at === 0 ? name : `${name} from ${dam.inServiceFrom}`, level, span }];
    });
  });
}

interface Drawn<Extra> {
  readonly view: RunView;
  /** Each member's values of what is drawn, and what it found for the extra probe. */
  readonly members: readonly { readonly traces: Float64Array[]; readonly extra: Extra }[];
}

/** Draws the run for values of the model's parameters. */
export type Draw<Extra> = (parameters: number[], onProgress?: OnProgress) => Drawn<Extra>;

export function compileView<Extra>(
  prepared: Prepared,
  series: readonly AnySeries[],
  name: string | undefined,
  extra: Probe<Extra>,
): Draw<Extra> {
  const { model, system, setting } = prepared;
  const { scope } = system;
  const element = scope.network.find(name);
  const decision = element && system.decisions.get(element.name);
  const variables = [
    ...DRAWN[element?.kind ?? 'system'].filter((variable) => variablesReportedBy(element).includes(variable)),
    ...(decision?.pool.isRouted ? (['peakOutflow'] as const) : []),
  ];
  const reservoirs = element ? [] : ofKind(model.elements, 'reservoir');
  const filled = reservoirs.length > MOST_FILLINGS ? [] : reservoirs;
  const zoneTops = decision?.pool.zoneTops ?? [];
  const summarised = decision ? [decision] : filled.flatMap(({ name }) => system.decisions.get(name) ?? []);
  const observed = variables.flatMap((variable) => {
    const record = recordedValues(model, setting.reader, variableOf(element?.name, variable), 'allowed');
    return record?.some(Number.isFinite) ? [[variable, record] as const] : [];
  });
  const parts = readParts(scope, element);
  const run = compileChecked(
    prepared,
    namedProbes({
      traces: allProbes(variables.map((variable) => traceProbe(scope.signal(variableOf(element?.name, variable))))),
      fillings: allProbes(filled.map(({ name }) => traceProbe(scope.signal(variableOf(name, 'filling'))))),
      zones: allProbes(zoneTops.flatMap(({ top }) => (decision ? traceProbe(decision.pool.levelAt(top)) : []))),
      governing: decision ? traceProbe(causeNode(decision)) : knownProbe(new Float64Array()),
      summary: allProbes(summarised.map((each) => summaryProbe(each, scope))),
      parts: parts.probe,
      extra,
    }),
  );

  return (parameters, onProgress) => {
    const { runs, balanceError, warnings } = run(parameters, onProgress);
    const across = (part: 'traces' | 'fillings', index: number): Trace =>
      traceWithBand(runs.map(({ found }) => found[part][index]));
    const edges = positionsAt(scope.timeline.instants, model.timeZone);
    const view = {
      period: prepared.period.name,
      step: model.step,
      edges,
      element: element?.name,
      memberCount: runs.length,
      traces: new Map(variables.map((variable, index) => [variable, across('traces', index)])),
      observed: new Map(observed),
      fillings: filled.map(({ name }, index) => ({ name, trace: across('fillings', index) })),
      ...(parts.probe.outputs.length > 0 && { parts: parts.summarise(runs.map(({ found }) => found.parts)) }),
      zones: zoneTops.map(({ zone }, index) => ({
        name: zone.name,
        guide: zone.guide,
        top: runs[0].found.zones[index],
      })),
      marks: markLevels(withParameters(model, parameters), element, scope.timeline, edges),
      governing: decision && { causes: listCauses(decision), steps: runs[0].found.governing },
      summary: meanSummary(runs.map(({ found }) => found.summary.flat())),
      objectives: scoreObjectives(model, series, runs),
      balanceError,
      warnings,
    };
    return { view, members: runs.map(({ found }) => found) };
  };
}
