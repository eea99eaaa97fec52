/** A run as a film: the state of every element and the flow on every link, frame by frame. */
import { range } from '../../base/arrays.ts';
import type { Problem } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import { positionsAt } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { judge } from '../explanation/misses.ts';
import type { Model } from '../model/model.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { listObligations } from '../rules/obligations.ts';
import { ofKind, type Element } from '../schema/elements/index.ts';
import { variableOf } from '../schema/values.ts';
import { variablesReportedBy, type Variable } from '../schema/variables.ts';
import { allProbes, mapProbe, namedProbes, stepsProbe, totalProbe, type Probe } from '../scope/probe.ts';
import type { SentFlow } from '../simulation/sweep.ts';
import type { System } from '../simulation/system.ts';
import { attemptRun, type Attempt } from './attempt.ts';
import { runProbe, type Prepared } from './prepare.ts';
import type { RunRequest } from './request.ts';
import { runChecked } from './simulate.ts';
import { scoreObjectives, type RunView } from './view.ts';

const SHOWN: Record<Element['kind'], readonly Variable[]> = {
  reservoir: ['level', 'storage', 'filling', 'inflow', 'outflow', 'spill'],
  plant: ['power', 'pumpPower'],
  inflow: ['outflow'],
  junction: ['outflow', 'stage'],
  channel: ['outflow'],
  reach: ['outflow'],
  diversion: ['delivered', 'demand'],
  pump: ['outflow'],
};

interface PlaybackLimits {
  /** Of all frames together. A longer run shows some of its steps only. */
  readonly sentValues: number;
  /** Of one pass of the kernel, which holds every step of each output. */
  readonly heldValues: number;
}
const LIMITS: PlaybackLimits = { sentValues: 1.5e6, heldValues: 8e6 };
const FEWEST_FRAMES = 500;

/** `Values` is an array with a number for each frame, or the one number of a single frame. */
export interface SystemState<Values> {
  readonly variables: readonly { readonly element: string; readonly variable: Variable; readonly values: Values }[];
  /** The levels of the zones' tops, from the highest down. */
  readonly zones: readonly { readonly element: string; readonly name: string; readonly values: Values }[];
  /** With no `to`, the water leaves the system. */
  readonly links: readonly { readonly from: string; readonly to?: string; readonly values: Values }[];
  /** The share of the step in which a limit was missed. */
  readonly limits: readonly {
    readonly kind: 'crest' | 'obligation' | 'demand';
    readonly element: string;
    readonly name: string;
    readonly values: Values;
  }[];
}

export interface Playback extends SystemState<Float64Array> {
  /** As the scenario leaves it. */
  readonly model: Pick<Model, 'elements' | 'parameters' | 'zones'>;
  readonly period: string;
  /** The `Position`s at which each frame's step begins and ends. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly stepCount: number;
  /** For each of `limits`, over every step. */
  readonly daysMissed: readonly number[];
  /** The member that the frames are of, where the run has several. */
  readonly member?: string;
  readonly objectives: RunView['objectives'];
  readonly warnings: readonly Problem[];
}

export function mapState<From, To>(state: SystemState<From>, convert: (values: From) => To): SystemState<To> {
  const converted = <Row extends { values: From }>(rows: readonly Row[]): (Omit<Row, 'values'> & { values: To })[] =>
    rows.map((row) => ({ ...row, values: convert(row.values) }));
  const { variables, zones, links, limits } = state;
  return {
    variables: converted(variables),
    zones: converted(zones),
    links: converted(links),
    limits: converted(limits),
  };
}

/** What an element takes from a lake is drawn by it, not sent to it. */
function drawnFromLakes({ scope }: System, element: Element): SentFlow[] {
  const { name } = element;
  const link = (from: string | undefined, to: string, variable: Variable): SentFlow[] =>
    from === undefined ? [] : [{ from, to, flow: scope.signal(variableOf(name, variable)) }];
  if (element.kind === 'plant')
    return [...link(element.reservoir, name, 'turbine'), ...link(element.lakeBelow, name, 'pumped')];
  if (element.kind === 'diversion') return link(element.reservoir, name, 'delivered');
  return element.kind === 'pump' ? link(element.from, name, 'outflow') : [];
}

function linkNodes({ model, system }: Prepared): SystemState<Node>['links'] {
  const { graph } = system.scope;
  const flows = [...system.sent, ...model.elements.flatMap((element) => drawnFromLakes(system, element))];
  return [...Map.groupBy(flows, ({ from, to }) => JSON.stringify([from, to])).values()]
    .map((same) => ({ from: same[0].from, to: same[0].to, values: graph.sum(same.map(({ flow }) => flow)) }))
    .filter(({ values }) => graph.constantOf(values) !== 0);
}

/** Each obligation, each dam's crest and each user's demand. */
function limitNodes({ model, system }: Prepared): SystemState<Node>['limits'] {
  const { scope, decisions } = system;
  const { graph } = scope;
  const flowing = (element: string, variable: Variable): Node =>
    graph.select(graph.less(FLOW_TOLERANCE, scope.signal(variableOf(element, variable))), 1, 0);
  const ofDams = [...decisions].flatMap(([element, decision]) => [
    { kind: 'crest' as const, element, name: 'Crest level', values: flowing(element, 'overtopping') },
    ...listObligations(model.rules).map(({ id, name }) => {
      const judged = decision.entries.flatMap(({ rule }, at) => (rule.id === id ? judge(decision, at, scope) : []));
      return {
        kind: 'obligation' as const,
        element,
        name,
        values: judged.reduce((most, { share }) => graph.max(most, share), graph.node(0)),
      };
    }),
  ]);
  const plants = ofKind(model.elements, 'plant').map(({ name }) => name);
  // One that hands all its water to a plant is a canal: its “demand” is only the most that it takes.
  const users = ofKind(model.elements, 'diversion').filter(
    ({ returned, returnTo }) => returned < 1 || !plants.some((plant) => plant === returnTo),
  );
  const ofUsers = users.map(({ name }) => ({
    kind: 'demand' as const,
    element: name,
    name: 'Demand',
    values: flowing(name, 'shortage'),
  }));
  return [...ofDams, ...ofUsers].filter(({ values }) => graph.constantOf(values) !== 0);
}

function stateNodes(prepared: Prepared): SystemState<Node> {
  const { scope, decisions } = prepared.system;
  return {
    variables: prepared.model.elements.flatMap((element) =>
      SHOWN[element.kind]
        .filter((variable) => variablesReportedBy(element).includes(variable))
        .map((variable) => ({
          element: element.name,
          variable,
          values: scope.signal(variableOf(element.name, variable)),
        })),
    ),
    zones: [...decisions].flatMap(([element, { pool }]) =>
      pool.zoneTops.map(({ zone, top }) => ({ element, name: zone.name, values: pool.levelAt(top) })),
    ),
    links: linkNodes(prepared),
    limits: limitNodes(prepared),
  };
}

/** Of each stretch of `stride` steps, the one with the most limits missed, and then with the greatest outflow. */
function framesProbe({ scope }: System, limits: SystemState<Node>['limits'], stride: number): Probe<number[]> {
  const nodes = [scope.graph.sum(limits.map(({ values }) => values)), scope.signal(variableOf(undefined, 'outflow'))];
  return mapProbe(allProbes(nodes.map(stepsProbe)), ([missed, outflow]) =>
    range(Math.ceil(missed.length / stride)).map((stretch) => {
      let best = stretch * stride;
      for (let step = best + 1; step < Math.min(missed.length, (stretch + 1) * stride); step++)
        if ((missed[step] - missed[best] || outflow[step] - outflow[best]) > 0) best = step;
      return best;
    }),
  );
}

function readFrames(
  prepared: Prepared,
  nodes: readonly Node[],
  steps: readonly number[],
  perPass: number,
): Map<Node, Float64Array> {
  const atFrames = (node: Node): Probe<[Node, Float64Array]> =>
    mapProbe(stepsProbe(node), (values) => [
      node,
      new Float64Array(steps.length).map((_, frame) => values[steps[frame]]),
    ]);
  return new Map(
    range(Math.ceil(nodes.length / perPass)).flatMap((pass) => {
      const probe = allProbes(nodes.slice(pass * perPass, (pass + 1) * perPass).map(atFrames));
      return runProbe(prepared, probe, prepared.members.slice(0, 1))[0];
    }),
  );
}

export function playRun(
  given: Model,
  stored: readonly AnySeries[],
  request: RunRequest,
  onProgress?: OnProgress,
  { sentValues, heldValues } = LIMITS,
): Attempt<Playback> {
  return attemptRun<Playback>(given, stored, request, (prepared, series) => {
    const { model, system, members, setting } = prepared;
    const { timeline } = system.scope;
    const state = stateNodes(prepared);
    const nodes = new Set<Node>();
    mapState(state, (node) => nodes.add(node));
    const stride = Math.ceil(timeline.count / Math.max(FEWEST_FRAMES, sentValues / nodes.size));
    const overall = namedProbes({
      steps: framesProbe(system, state.limits, stride),
      daysMissed: allProbes(state.limits.map(({ values }) => totalProbe(system.scope, values))),
    });
    const { runs, warnings } = runChecked(prepared, overall, onProgress);
    const { steps, daysMissed } = runs[0].found;
    const frames = readFrames(prepared, [...nodes], steps, Math.ceil(heldValues / timeline.count));
    const edges = positionsAt(timeline.instants, model.timeZone);
    return {
      ...mapState(state, (node) => frames.get(node) ?? new Float64Array()),
      model: { elements: model.elements, parameters: model.parameters, zones: model.zones },
      period: prepared.period.name,
      starts: Float64Array.from(steps, (step) => edges[step]),
      ends: Float64Array.from(steps, (step) => edges[step + 1]),
      stepCount: timeline.count,
      daysMissed,
      member: members.length > 1 ? setting.reader.memberName(members[0]) : undefined,
      objectives: scoreObjectives(model, series, runs),
      warnings,
    };
  });
}
