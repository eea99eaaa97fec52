// How well the changes of a storage follow a net flow, whatever their units.

export interface Agreement {
  /** The change of storage for each unit of net flow: 1 where the units are right. */
  readonly factor: number;
  /** The share of the storage's changes that the flow leaves unexplained at that factor: 0 is a closed balance. */
  readonly misfit: number;
  /** The steps that have both. */
  readonly count: number;
}

const FEWEST_STEPS = 5;
/** No one step counts for more than so many usual changes, so that a few wrong readings settle nothing. */
const CAP = 10;

/** Both are taken about their means, so that a steady unrecorded loss does not pass for a factor. */
export function measureAgreement(changes: Float64Array, netFlows: Float64Array): Agreement {
  const forEachKnown = (visit: (change: number, flow: number) => void): void => {
    for (let step = 0; step < changes.length; step++)
      if (!Number.isNaN(changes[step] + netFlows[step])) visit(changes[step], netFlows[step]);
  };
  let [count, meanChange, meanFlow] = [0, 0, 0];
  forEachKnown((change, flow) => {
    count++;
    meanChange += (change - meanChange) / count;
    meanFlow += (flow - meanFlow) / count;
  });
  // Wald's estimator: a wrong reading adds to one step what it takes from the next, and so mostly cancels.
  let [along, flowSize, changeSize] = [0, 0, 0];
  forEachKnown((change, flow) => {
    along += Math.sign(flow - meanFlow) * (change - meanChange);
    flowSize += Math.abs(flow - meanFlow);
    changeSize += Math.abs(change - meanChange);
  });
  const factor = along / flowSize;
  if (count < FEWEST_STEPS || !(factor > 0)) return { factor: NaN, misfit: Infinity, count };
  const cap = (CAP * changeSize) / count;
  let [left, whole] = [0, 0];
  forEachKnown((change, flow) => {
    left += Math.min(cap, Math.abs(change - meanChange - factor * (flow - meanFlow)));
    whole += Math.min(cap, Math.abs(change - meanChange));
  });
  return { factor, misfit: left / whole, count };
}
