import { below, normal, type RandomState } from '../statistics/random.ts';
import { dot, multiply } from './products.ts';
import { fitScale, standardise, standardRows } from './samples.ts';
import type { Columns, Heartbeat, Samples, Scale } from './samples.ts';

/** A feed-forward network of smooth rectifiers, trained on squared error by Adam with weight decay. */
export interface NetworkSettings {
  readonly kind: 'network';
  /** The width of each hidden layer, rounded up to a multiple of 4. */
  readonly layers: readonly number[];
  /** Batches of 32 rows. A count of steps rather than of passes keeps the time the same on a long record. */
  readonly steps: number;
  readonly learningRate: number;
  /** Each step shrinks the weights by learningRate · decay · MSE / rows: a short or noisy record is held back more. */
  readonly decay: number;
}

export interface NetworkModel {
  readonly kind: 'network';
  readonly inputScales: readonly Scale[];
  readonly targetScale: Scale;
  /** For each hidden layer and then the output: the weights of one unit after another. */
  readonly weights: readonly Float64Array[];
  readonly biases: readonly Float64Array[];
}

const BATCH = 32;
/** Steps over which the mean squared error is averaged. */
const NOISE_MEMORY = 200;
const MOMENTUM = 0.9;
const SQUARES_MOMENTUM = 0.999;

type Layers = Pick<NetworkModel, 'weights' | 'biases'>;

/** What one batch gives at the input and at each hidden layer, row after row. */
interface Batch {
  readonly widths: readonly number[];
  readonly signals: readonly Float64Array[];
  /** The activation's slope, and after the backward pass ∂loss/∂(weighted sum). */
  readonly slopes: readonly Float64Array[];
  readonly outputs: Float64Array;
}

function createBatch(inputs: number, { biases }: Layers): Batch {
  const widths = [inputs, ...biases.slice(0, -1).map((layer) => layer.length)];
  const arrays = (): Float64Array[] => widths.map((width) => new Float64Array(BATCH * width));
  return { widths, signals: arrays(), slopes: arrays(), outputs: new Float64Array(BATCH) };
}

function forward({ weights, biases }: Layers, { widths, signals, slopes, outputs }: Batch): void {
  const last = widths.length - 1;
  for (let layer = 0; layer < last; layer++) {
    const [from, to, out, slope] = [widths[layer], widths[layer + 1], signals[layer + 1], slopes[layer + 1]];
    const bias = biases[layer];
    const layout = { across: from, along: 1 };
    multiply({ values: signals[layer], ...layout }, { values: weights[layer], ...layout }, BATCH, to, from, out);
    for (let at = 0; at < out.length;) {
      for (let unit = 0; unit < to; unit++, at++) {
        // (x + √(x² + 1) − 1) / 2 bends like softplus with no exponential, and keeps rising beyond the record.
        const total = out[at] + bias[unit];
        const root = Math.sqrt(total * total + 1);
        out[at] = (total + root - 1) / 2;
        slope[at] = (1 + total / root) / 2;
      }
    }
  }
  for (let row = 0; row < BATCH; row++)
    outputs[row] = biases[last][0] + dot(signals[last], row * widths[last], weights[last], 0, widths[last]);
}

/** Fills `gradients`, given ∂loss/∂output in `outputs`. */
function backward({ weights }: Layers, { widths, signals, slopes, outputs }: Batch, gradients: Layers): void {
  const last = widths.length - 1;
  const [top, topSlope, topWeights, topGradient] = [
    signals[last],
    slopes[last],
    weights[last],
    gradients.weights[last],
  ];
  topGradient.fill(0);
  gradients.biases[last][0] = outputs.reduce((total, error) => total + error);
  for (let row = 0, at = 0; row < BATCH; row++) {
    for (let unit = 0; unit < topWeights.length; unit++, at++) {
      topGradient[unit] += outputs[row] * top[at];
      topSlope[at] *= outputs[row] * topWeights[unit];
    }
  }
  for (let layer = last - 1; layer >= 0; layer--) {
    const [from, to, errors, signal] = [widths[layer], widths[layer + 1], slopes[layer + 1], signals[layer]];
    const bias = gradients.biases[layer].fill(0);
    for (let at = 0; at < errors.length;) for (let unit = 0; unit < to; unit++) bias[unit] += errors[at++];
    const byInput = { across: 1, along: from };
    const byUnit = { values: errors, across: 1, along: to };
    multiply(byUnit, { values: signal, ...byInput }, to, from, BATCH, gradients.weights[layer]);
    if (layer === 0) break;
    // The layer's signals have served, so their array takes the errors passed back to it.
    multiply({ values: errors, across: to, along: 1 }, { values: weights[layer], ...byInput }, BATCH, from, to, signal);
    const slope = slopes[layer];
    for (let at = 0; at < slope.length; at++) slope[at] *= signal[at];
  }
}

/** Adam (Kingma and Ba) for one array of parameters. */
function createAdam(
  values: Float64Array,
  gradient: Float64Array,
  decay: number,
): (rate: number, step: number, noise: number) => void {
  const [means, squares] = [new Float64Array(values.length), new Float64Array(values.length)];
  return (rate, step, noise) => {
    const corrected = (rate * Math.sqrt(1 - SQUARES_MOMENTUM ** step)) / (1 - MOMENTUM ** step);
    const kept = 1 - Math.min(rate * decay * noise, 0.5);
    for (let at = 0; at < values.length; at++) {
      means[at] += (1 - MOMENTUM) * (gradient[at] - means[at]);
      squares[at] += (1 - SQUARES_MOMENTUM) * (gradient[at] * gradient[at] - squares[at]);
      values[at] = kept * values[at] - (corrected * means[at]) / (Math.sqrt(squares[at]) + 1e-8);
    }
  };
}

/** `multiply` works on fours, so the inputs are padded with zeros. */
function padded(width: number): number {
  return 4 * Math.ceil(width / 4);
}

function loadRow(rows: Float64Array, row: number, width: number, { signals, widths }: Batch, place: number): void {
  const [inputs, at] = [signals[0], place * widths[0]];
  for (let input = 0; input < width; input++) inputs[at + input] = rows[row * width + input];
}

export function trainNetwork(
  { layers, steps, learningRate, decay }: NetworkSettings,
  { columns, target }: Samples,
  random: RandomState,
  heartbeat: Heartbeat,
): NetworkModel {
  const [inputScales, targetScale] = [columns.map(fitScale), fitScale(target)];
  const [rows, wanted] = [standardRows(columns, inputScales, target.length), standardise(target, targetScale)];
  const widths = [columns.length, ...layers].map(padded);
  const zeros = (): Layers => ({
    weights: widths.map((from, layer) => new Float64Array(from * (widths[layer + 1] ?? 1))),
    biases: widths.map((_, layer) => new Float64Array(widths[layer + 1] ?? 1)),
  });
  const [network, gradients] = [zeros(), zeros()];
  // The output's weights start at 0, so a target with nothing to learn is predicted by its mean.
  for (const layer of layers.keys())
    network.weights[layer].set(network.weights[layer].map(() => normal(random) / Math.sqrt(widths[layer])));
  const updates = widths.flatMap((_, layer) => [
    createAdam(network.weights[layer], gradients.weights[layer], decay / target.length),
    createAdam(network.biases[layer], gradients.biases[layer], 0),
  ]);
  const batch = createBatch(widths[0], network);
  const drawn = new Int32Array(BATCH);
  for (let step = 1, noise = 1; step <= steps; step++) {
    if (step % 100 === 0) heartbeat();
    for (let place = 0; place < BATCH; place++)
      loadRow(rows, (drawn[place] = below(random, target.length)), columns.length, batch, place);
    forward(network, batch);
    for (let place = 0; place < BATCH; place++)
      batch.outputs[place] = (batch.outputs[place] - wanted[drawn[place]]) / BATCH;
    noise += (BATCH * dot(batch.outputs, 0, batch.outputs, 0, BATCH) - noise) / NOISE_MEMORY;
    backward(network, batch, gradients);
    for (const update of updates) update(learningRate * (1 - (step - 1) / steps), step, noise);
  }
  return { kind: 'network', inputScales, targetScale, ...network };
}

export function predictNetwork(model: NetworkModel, columns: Columns, count: number): Float64Array {
  const rows = standardRows(columns, model.inputScales, count);
  const batch = createBatch(padded(columns.length), model);
  const predictions = new Float64Array(count);
  for (let first = 0; first < count; first += BATCH) {
    const size = Math.min(BATCH, count - first);
    for (let place = 0; place < size; place++) loadRow(rows, first + place, columns.length, batch, place);
    forward(model, batch);
    for (let place = 0; place < size; place++)
      predictions[first + place] = model.targetScale.centre + model.targetScale.spread * batch.outputs[place];
  }
  return predictions;
}
