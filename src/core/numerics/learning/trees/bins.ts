import type { Columns } from '../samples.ts';

export const BIN_COUNT = 256;

/** Inputs cut into at most 256 ordered bins, so that finding a split is counting rather than sorting. */
export interface Bins {
  /** For each input, the bin of each row. */
  readonly codes: readonly Uint8Array[];
  /** For each input, the upper edge of every bin but the last. A value on an edge lies below it. */
  readonly edges: readonly Float64Array[];
}

/** Edges halfway between neighbouring values, sharing the rows as equally as ties allow. */
function binEdges(column: Float64Array): Float64Array {
  const ordered = column.slice().sort();
  let distinctLeft = 0;
  for (let index = 1; index < ordered.length; index++) if (ordered[index] > ordered[index - 1]) distinctLeft++;
  const edges: number[] = [];
  for (let index = 1, binStart = 0; index < ordered.length && edges.length < BIN_COUNT - 1; index++) {
    if (ordered[index] === ordered[index - 1]) continue;
    const binsLeft = BIN_COUNT - edges.length;
    if (distinctLeft-- < binsLeft || (index - binStart) * binsLeft >= ordered.length - binStart) {
      const halfway = (ordered[index - 1] + ordered[index]) / 2;
      edges.push(halfway < ordered[index] ? halfway : ordered[index - 1]);
      binStart = index;
    }
  }
  return Float64Array.from(edges);
}

function encode(column: Float64Array, edges: Float64Array): Uint8Array {
  const codes = new Uint8Array(column.length);
  for (let row = 0; row < column.length; row++) {
    let low = 0;
    for (let high = edges.length; low < high;) {
      const middle = (low + high) >> 1;
      if (column[row] > edges[middle]) low = middle + 1;
      else high = middle;
    }
    codes[row] = low;
  }
  return codes;
}

export function binColumns(columns: Columns): Bins {
  const edges = columns.map(binEdges);
  return { edges, codes: columns.map((column, input) => encode(column, edges[input])) };
}
