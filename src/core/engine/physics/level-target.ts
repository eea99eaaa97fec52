/** Finds the steady release that ends a step at a storage, whatever spills on the way and however the gates fall short. */
import type { Node } from '../../numerics/kernel.ts';
import type { Clock, SteadyRelease } from '../scope/scope.ts';
import { UNLIMITED_FLOW, type LevelPool } from './level-pool.ts';

/** m³/s by which the outflow may miss. */
const TOLERANCE = 1e-8;
const MOST_TRIALS = 60;

export interface Drawdown {
  /** The mean of release and spill together that ends the step at the storage. */
  readonly outflow: Node;
  readonly storage: Node;
  /** Of the works beside any gates that follow the level. */
  readonly steadyCapacity: Node;
}

/**
 * The outflow never falls as the setting rises. So the trials are nothing, then the whole outflow, then all gates open,
 * until one is enough, and after that false position (Anderson and Björck's) within the bracket.
 */
export function findRelease({ graph }: Clock, pool: LevelPool, drawdown: Drawdown): SteadyRelease {
  const { outflow, storage } = drawdown;
  const mayDiffer = pool.needsRouting({ setting: outflow, steadyCapacity: graph.node(0) }, storage);
  const tolerance = graph.add(TOLERANCE, graph.multiply(outflow, 1e-12));
  const { value, setting } = graph.repeat({
    enters: graph.and(graph.less(0, outflow), mayDiffer),
    mostRounds: MOST_TRIALS,
    // `last` is the latest trial, and `other` the latest on the other side. Each has the outflow that it lacked.
    initial: { value: outflow, setting: outflow, trial: 0, last: 0, lastLack: 0, other: 0, otherLack: 0 },
    round({ trial, last, lastLack, other, otherLack }) {
      const routed = pool.route({ setting: trial, steadyCapacity: graph.min(drawdown.steadyCapacity, outflow) });
      const needed = graph.subtract(outflow, graph.add(routed.spillway, routed.overtopping));
      const lack = graph.subtract(needed, routed.release);
      const isOpen = graph.lessOrEqual(UNLIMITED_FLOW, trial);
      const tried = graph.select(isOpen, routed.peakRelease, trial);

      const changesSide = graph.less(graph.multiply(lack, lastLack), 0);
      const shrunk = graph.subtract(1, graph.divide(lack, lastLack));
      const weight = graph.select(graph.less(0.01, shrunk), graph.min(shrunk, 1), 0.5);
      const across = graph.select(changesSide, last, other);
      const acrossLack = graph.select(changesSide, lastLack, graph.multiply(otherLack, weight));
      const isBracketed = graph.less(0, graph.unary('abs', acrossLack));
      const share = graph.divide(lack, graph.subtract(lack, acrossLack));
      const between = graph.add(tried, graph.multiply(share, graph.subtract(across, tried)));
      const wider = graph.select(graph.less(0, trial), UNLIMITED_FLOW, outflow);
      const canWiden = graph.and(graph.less(0, lack), graph.not(isOpen));
      return {
        repeats: graph.and(graph.less(tolerance, graph.unary('abs', lack)), graph.or(isBracketed, canWiden)),
        next: {
          value: needed,
          setting: graph.max(tried, graph.select(graph.less(tolerance, lack), needed, 0)),
          trial: graph.select(isBracketed, between, wider),
          last: tried,
          lastLack: lack,
          other: across,
          otherLack: acrossLack,
        },
      };
    },
  });
  return { value, setting };
}
