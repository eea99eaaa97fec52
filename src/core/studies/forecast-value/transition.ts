/** The dynamic programme's state transition: the simulator's own step, for one date and storage and many releases. */
import { DAY_ENERGY } from '../../base/units.ts';
import { currentParameters, runProbe } from '../../engine/runs.ts';
import { allProbes, traceProbe } from '../../engine/simulation.ts';
import { createKernel, Graph, type Node, type Run } from '../../numerics/kernel.ts';
import type { Operated } from './site.ts';
import { copier, reachableNodes, statesAmong } from './subgraph.ts';

/** Storages that a step may aim to end at: `middle + k · spacing`, for whole k from −reach to reach. */
export interface StorageTargets {
  readonly middle: number;
  readonly spacing: number;
}

/** One value for each release tried. The arrays are reused. */
export type Outcomes = readonly [storage: Float64Array, energy: Float64Array, asked: Float64Array];

export type Transition = <Result>(
  step: number,
  storages: readonly number[],
  targets: StorageTargets,
  choose: (outcomes: Outcomes) => Result,
) => Result[];

/**
 * The releases tried are those that reach each target, and `shares` of the turbines' flow, which matter where a step
 * moves the storage by less than the targets are apart. `operated` must release its last parameter.
 */
export function createTransition(
  operated: Operated,
  fullFlow: number,
  reach: number,
  shares: readonly number[],
): Transition {
  const { graph: source, days } = operated.setting.clock;
  const { pool, release } = operated.decision;
  const values = currentParameters(operated.model);
  const [decisionIndex, targetIndex] = [values.length - 1, values.length];
  const releaseToTarget = pool.releaseToReach(source.parameter(targetIndex)).setting;
  const { storage, power } = release.variables;
  // What was asked, and not what the rules made of it: in a step that they split, asking for their mean gives more.
  const asked = source.max(source.parameter(decisionIndex), 0);
  const results = [storage, source.multiply(power, source.multiply(days, DAY_ENERGY)), asked];

  // Any other state, such as water in a reach upstream, is the same under every policy.
  const others = statesAmong(source, reachableNodes(source, results, pool.storage)).filter(
    ({ id }) => id !== pool.storage.id,
  );
  const [traces] = others.length > 0 ? runProbe(operated, allProbes(others.map(traceProbe))) : [[]];

  // From the highest target down, so that of two equal choices the one that keeps more water is met first.
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, index) => reach - index);
  const graph = new Graph(offsets.length + shares.length);
  const column = (ofTargets: number[], ofShares: readonly number[]): Node =>
    graph.input(Float64Array.of(...ofTargets, ...ofShares));
  const [step, start, middle, spacing] = [0, 1, 2, 3].map((index) => graph.parameter(index));
  const isTarget = graph.less(
    0,
    column(
      offsets.map(() => 1),
      shares.map(() => 0),
    ),
  );
  const setting = column(offsets, shares);
  const copy = copier(source, graph, (definition, { id }, copy) => {
    if (id === pool.storage.id) return start;
    if (definition.type === 'state') return graph.gather(traces[others.findIndex((other) => other.id === id)], step);
    if (definition.type === 'input') return graph.gather(definition.members[0], step);
    if (definition.type !== 'parameter') return undefined;
    if (definition.index === targetIndex) return graph.add(middle, graph.multiply(spacing, setting));
    if (definition.index !== decisionIndex) return graph.node(values[definition.index]);
    return graph.select(
      isTarget,
      copy(releaseToTarget),
      graph.add(copy(pool.bypass), graph.multiply(setting, fullFlow)),
    );
  });
  const kernel = createKernel(
    graph,
    results.map((node) => ({ keep: 'steps', node: copy(node) })),
    4,
  );

  return (at, storages, targets, choose) => {
    const runs = storages.map((each): Run => ({ parameters: [at, each, targets.middle, targets.spacing], member: 0 }));
    return kernel.evaluate(runs, (outcomes) => choose(outcomes as Outcomes));
  };
}
