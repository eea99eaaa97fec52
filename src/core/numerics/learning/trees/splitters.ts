import { below, uniform, type RandomState } from '../../statistics/random.ts';
import { allRows, type Columns } from '../samples.ts';
import { BIN_COUNT, type Bins } from './bins.ts';
import { splitGain, type Node, type Rows, type Splitter } from './node.ts';

/** Looks for a better split of the node on one input. False if the input is constant there. */
export type InputSearch = (node: Node, input: number) => boolean;

/** Tries `count` inputs drawn afresh at each node. One that is constant there does not count. */
export function amongRandomInputs(search: InputSearch, inputs: number, count: number, random: RandomState): Splitter {
  const order = allRows(inputs);
  return {
    search(node) {
      for (let drawn = 0, tried = 0; drawn < inputs && tried < count; drawn++) {
        const place = drawn + below(random, inputs - drawn);
        const input = order[place];
        order[place] = order[drawn];
        order[drawn] = input;
        if (search(node, input)) tried++;
      }
    },
  };
}

/** The best threshold. Most nodes are small, so a bit mask leads the scan to the few bins that are in use. */
export function bestThreshold({ codes, edges }: Bins, { indices, targets }: Rows, leafSize: number): InputSearch {
  const totals = new Float64Array(BIN_COUNT);
  const counts = new Int32Array(BIN_COUNT);
  const used = new Int32Array(BIN_COUNT / 32);
  return (node, input) => {
    const { start, end } = node;
    const column = codes[input];
    for (let place = start; place < end; place++) {
      const bin = column[indices[place]];
      totals[bin] += targets[place];
      counts[bin]++;
      used[bin >> 5] |= 1 << bin;
    }
    const count = end - start;
    const mean = node.total / count;
    let leftTotal = 0;
    let leftCount = 0;
    let previous = -1;
    let binsInUse = 0;
    let bestGain = node.gain;
    let bestBin = -1;
    for (let word = 0; word < used.length; word++) {
      for (let bits = used[word]; bits !== 0; bits &= bits - 1) {
        const bin = 32 * word + 31 - Math.clz32(bits & -bits);
        if (leftCount >= leafSize && count - leftCount >= leafSize) {
          const gain = splitGain(leftTotal, leftCount, mean, count);
          if (gain > bestGain) {
            bestGain = gain;
            // Halfway across the empty bins.
            bestBin = (previous + bin - 1) >> 1;
          }
        }
        leftTotal += totals[bin];
        leftCount += counts[bin];
        totals[bin] = 0;
        counts[bin] = 0;
        previous = bin;
        binsInUse++;
      }
      used[word] = 0;
    }
    if (bestBin >= 0) {
      node.input = input;
      node.threshold = edges[input][bestBin];
      node.gain = bestGain;
    }
    return binsInUse > 1;
  };
}

/** One threshold drawn evenly between the input's extremes in the node (Geurts, Ernst and Wehenkel, 2006). */
export function randomThreshold(columns: Columns, rows: Rows, leafSize: number, random: RandomState): InputSearch {
  const { indices, targets } = rows;
  return (node, input) => {
    const { start, end } = node;
    const column = columns[input];
    let lowest = Infinity;
    let highest = -Infinity;
    for (let place = start; place < end; place++) {
      const value = column[indices[place]];
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    }
    if (lowest === highest) return false;
    const threshold = lowest + uniform(random) * (highest - lowest);
    let leftTotal = 0;
    let leftCount = 0;
    for (let place = start; place < end; place++) {
      // Multiplying by 0 or 1 avoids a branch that cannot be predicted.
      const isLeft = +(column[indices[place]] <= threshold);
      leftTotal += isLeft * targets[place];
      leftCount += isLeft;
    }
    const count = end - start;
    if (leftCount < leafSize || count - leftCount < leafSize) return true;
    const gain = splitGain(leftTotal, leftCount, node.total / count, count);
    if (gain > node.gain) {
      node.input = input;
      node.threshold = threshold;
      node.gain = gain;
    }
    return true;
  };
}
