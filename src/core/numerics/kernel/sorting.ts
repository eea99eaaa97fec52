import type { Layout } from './layout.ts';
import type { FunctionWriter } from './wasm.ts';

/** Batcher's merge exchange (Knuth, Algorithm 5.2.2M): comparisons that sort any `size` values. */
function forEachComparison(size: number, compare: (low: number, high: number) => void): void {
  let top = 1;
  while (2 * top < size) top *= 2;
  for (let p = top; p >= 1; p >>= 1) {
    for (let q = top, r = 0, distance = p; ; distance = q - p, q >>= 1, r = p) {
      for (let low = 0; low < size - distance; low++) if ((low & p) === r) compare(low, low + distance);
      if (q === p) break;
    }
  }
}

/**
 * Sorts runs of rows in place. A network makes the same comparisons whatever the values, so every lane
 * sorts at once and no branch is mispredicted.
 */
export function emitSort(
  code: FunctionWriter,
  layout: Layout,
  address: number,
  sizes: readonly number[],
  vectors: number,
): void {
  const rowBytes = 16 * vectors;
  const [pointer, low, high] = [code.local('i32'), code.local('i32'), code.local('i32')];
  const [a, b] = [code.local('v128'), code.local('v128')];
  const networks = new Map<number, Int32Array>();
  for (const size of sizes) {
    let network = networks.get(size);
    if (!network) {
      const offsets: number[] = [];
      forEachComparison(size, (first, second) => offsets.push(first * rowBytes, second * rowBytes));
      networks.set(size, (network = Int32Array.from(offsets)));
    }
    const start = layout.array(network);
    code.loop(pointer, start, start + network.byteLength, 8, () => {
      code.get(pointer).loadInteger(0).set(low).get(pointer).loadInteger(4).set(high);
      for (let at = address; at < address + rowBytes; at += 16) {
        code.get(low).access('load', at).set(a).get(high).access('load', at).set(b);
        // With the operands in opposite orders a NaN stays where it is, and no value is lost.
        code.get(low).get(a).get(b).vector('min').access('store', at);
        code.get(high).get(b).get(a).vector('max').access('store', at);
      }
    });
    address += size * rowBytes;
  }
}
