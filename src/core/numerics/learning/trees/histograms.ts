import { BIN_COUNT, type Bins } from './bins.ts';
import { splitGain, type Node, type Rows, type Splitter } from './node.ts';
import { bestThreshold } from './splitters.ts';

/** Below this many rows, counting afresh is quicker than scanning every bin. */
const LARGE_NODE = 128;
const STRIDE = 2 * BIN_COUNT;

/** Adds the node's rows to a histogram or, with a `sign` of −1, takes them out. */
function tally(histogram: Float64Array, { codes }: Bins, { indices, targets }: Rows, node: Node, sign: number): void {
  const { start, end } = node;
  for (let input = 0; input < codes.length; input++) {
    const column = codes[input];
    const offset = input * STRIDE;
    for (let place = start; place < end; place++) {
      const at = offset + 2 * column[indices[place]];
      histogram[at] += sign * targets[place];
      histogram[at + 1] += sign;
    }
  }
}

function scan(histogram: Float64Array, { edges }: Bins, node: Node, leafSize: number): void {
  const count = node.end - node.start;
  const mean = node.total / count;
  let bestGain = node.gain;
  for (let input = 0; input < edges.length; input++) {
    const bins = edges[input].length;
    let leftTotal = 0;
    let leftCount = 0;
    for (let bin = 0, at = input * STRIDE; bin < bins; bin++, at += 2) {
      leftTotal += histogram[at];
      leftCount += histogram[at + 1];
      if (leftCount < leafSize) continue;
      if (count - leftCount < leafSize) break;
      const gain = splitGain(leftTotal, leftCount, mean, count);
      if (gain > bestGain) {
        node.gain = bestGain = gain;
        node.input = input;
        node.threshold = edges[input][bin];
      }
    }
  }
}

/**
 * The best split over every input. Only the smaller child of a split is counted: the larger one's histogram is
 * its parent's less its sibling's.
 */
export function amongAllInputs(bins: Bins, rows: Rows, leafSize: number): Splitter {
  const searchSmall = bestThreshold(bins, rows, leafSize);
  const pool: Float64Array[] = [];
  let spare: Float64Array[] = [];
  const counted = (node: Node): Float64Array => {
    const histogram = spare.pop() ?? pool[pool.push(new Float64Array(bins.codes.length * STRIDE)) - 1];
    tally(histogram.fill(0), bins, rows, node, 1);
    return histogram;
  };
  const size = (node: Node): number => node.end - node.start;
  return {
    search(node) {
      if (node.depth === 0) {
        spare = [...pool];
        if (size(node) >= LARGE_NODE) node.histogram = counted(node);
      }
      if (node.histogram) scan(node.histogram, bins, node, leafSize);
      else for (let input = 0; input < bins.codes.length; input++) searchSmall(node, input);
    },
    divide({ histogram }, left, right) {
      if (!histogram) return;
      const [smaller, larger] = size(left) < size(right) ? [left, right] : [right, left];
      if (size(larger) < LARGE_NODE) {
        spare.push(histogram);
        return;
      }
      larger.histogram = histogram;
      if (size(smaller) < LARGE_NODE) return tally(histogram, bins, rows, smaller, -1);
      const sibling = (smaller.histogram = counted(smaller));
      for (let at = 0; at < histogram.length; at++) histogram[at] -= sibling[at];
    },
  };
}
