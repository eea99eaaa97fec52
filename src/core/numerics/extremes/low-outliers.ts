/** The multiple Grubbs–Beck test of Bulletin 17C. Its p-values come from seeded normal samples, by their definition. */
import { normal, seedRandom } from '../statistics/random.ts';

/** From the median down, any one year this unlikely is an outlier, with all below it. */
const OUTWARD_LEVEL = 0.005;
/** From the lowest up, so is each year this unlikely, until one is not. */
const INWARD_LEVEL = 0.1;
const SAMPLES = 20_000;
/** What a year of no flow counts as, so that it has a logarithm. */
const NO_FLOW = 1e-8;

/** For each of the lower half of some rising values, its distance from the mean of those above, in their deviations. */
function distancesBelow(rising: Float64Array, distances: Float64Array): Float64Array {
  let [average, squares] = [0, 0];
  for (let rank = rising.length - 1, above = 0; rank >= 0; rank--) {
    const offset = rising[rank] - average;
    if (rank < distances.length) distances[rank] = offset / Math.sqrt(squares / (above - 1));
    average += offset / ++above;
    squares += offset * (rising[rank] - average);
  }
  return distances;
}

/** How many of the lowest of some rising flows are low outliers. Zeros always are. */
export function countLowOutliers(rising: Float64Array): number {
  const half = Math.floor(rising.length / 2);
  const zeros = rising.filter((flow) => flow <= 0).length;
  const logarithms = rising.map((flow) => Math.log10(Math.max(flow, NO_FLOW)));
  const observed = distancesBelow(logarithms, new Float64Array(half));
  const [sample, distances, asLow] = [new Float64Array(rising.length), new Float64Array(half), new Int32Array(half)];
  const random = seedRandom(1);
  for (let trial = 0; trial < SAMPLES; trial++) {
    for (let year = 0; year < sample.length; year++) sample[year] = normal(random);
    distancesBelow(sample.sort(), distances);
    for (let rank = 0; rank < half; rank++) if (!(distances[rank] > observed[rank])) asLow[rank]++;
  }
  const outward = asLow.findLastIndex((count) => count < OUTWARD_LEVEL * SAMPLES) + 1;
  const inward = asLow.findIndex((count) => count >= INWARD_LEVEL * SAMPLES);
  return Math.max(zeros, outward, inward < 0 ? half : inward);
}
