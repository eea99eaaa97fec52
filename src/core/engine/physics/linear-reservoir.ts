/** The exact solution of dS/dt = a − b·(S − S₀), which a lake obeys wherever its outflow is linear in its storage. */
import { exponential, logarithm, polynomial, type Condition, type Graph, type Node } from '../../numerics/kernel.ts';

/** A stretch of storage. Rates are in hm³ a step and positive towards its far end. Times are shares of the step. */
export interface Stretch {
  readonly length: Node;
  /** Never negative. */
  readonly nearRate: Node;
  readonly farRate: Node;
}

/** Up to these, the two series below are good to 1e-11. Beyond them the closed forms lose no digits. */
const MOST_SERIES_DECAY = 0.25;
const MOST_SERIES_CONTRAST = 0.1;
const DRIFT_SERIES = [1 / 2, -1 / 6, 1 / 24, -1 / 120, 1 / 720, -1 / 5040, 1 / 40_320, -1 / 362_880];
const ARTANH_SERIES = [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9];

/** φ(x) = (x − 1 + e^−x) / x². With x = b·t, the mean of S − S₀ up to t is a·t·φ(x). */
function meanDrift(graph: Graph, decay: Node): Node {
  const closedForm = (): { drift: Node } => {
    const decayed = graph.subtract(1, exponential(graph, graph.subtract(0, decay)));
    return { drift: graph.divide(graph.subtract(1, graph.divide(decayed, decay)), decay) };
  };
  const isLarge = graph.less(MOST_SERIES_DECAY, graph.unary('abs', decay));
  return graph.when(isLarge, closedForm, { drift: polynomial(graph, decay, DRIFT_SERIES) }).drift;
}

/** The length over the logarithmic mean of the two rates, which must both be positive. */
function timeToCross(graph: Graph, { length, nearRate, farRate }: Stretch, crosses: Condition): Node {
  const [total, difference] = [graph.add(nearRate, farRate), graph.subtract(nearRate, farRate)];
  const contrast = graph.divide(difference, total);
  const { pace } = graph.when(
    graph.and(crosses, graph.less(MOST_SERIES_CONTRAST, graph.unary('abs', contrast))),
    () => ({ pace: graph.divide(logarithm(graph, graph.divide(nearRate, farRate)), difference) }),
    { pace: graph.divide(polynomial(graph, graph.multiply(contrast, contrast), ARTANH_SERIES), total) },
  );
  return graph.multiply(length, pace);
}

export interface Progress {
  readonly time: Node;
  readonly reachesEnd: Condition;
  /** As shares of the stretch: where the lake was on average, and where it got to. */
  readonly meanPosition: Node;
  readonly position: Node;
}

/** Moves along a stretch until its far end, or until the time is up. */
export function advance(graph: Graph, stretch: Stretch, timeLeft: Node): Progress {
  const { length, nearRate, farRate } = stretch;
  const mayCross = graph.and(
    graph.less(0, graph.min(nearRate, farRate)),
    graph.less(length, graph.multiply(graph.max(nearRate, farRate), timeLeft)),
  );
  const cross = (): { time: Node } => ({ time: graph.min(timeLeft, timeToCross(graph, stretch, mayCross)) });
  const { time } = graph.when(mayCross, cross, { time: timeLeft });
  const timePerLength = graph.divide(time, graph.max(length, 1e-30));
  // Only an outflow that falls as the lake rises makes this negative.
  const decay = graph.max(graph.multiply(graph.subtract(nearRate, farRate), timePerLength), -600);
  const undamped = graph.multiply(nearRate, timePerLength);
  const meanPosition = graph.min(graph.multiply(undamped, meanDrift(graph, decay)), 1);
  return {
    time,
    reachesEnd: graph.less(time, timeLeft),
    meanPosition,
    position: graph.clamp(graph.subtract(undamped, graph.multiply(decay, meanPosition)), 0, 1),
  };
}
