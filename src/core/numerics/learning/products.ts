/** The two inner loops of the linear models, support vectors and networks. */

/** Σ a[i]·b[i]. Four running sums keep the processor from waiting on one. */
export function dot(a: Float64Array, atA: number, b: Float64Array, atB: number, length: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let index = 0;
  for (; index + 3 < length; index += 4) {
    s0 += a[atA + index] * b[atB + index];
    s1 += a[atA + index + 1] * b[atB + index + 1];
    s2 += a[atA + index + 2] * b[atB + index + 2];
    s3 += a[atA + index + 3] * b[atB + index + 3];
  }
  for (; index < length; index++) s0 += a[atA + index] * b[atB + index];
  return s0 + s1 + s2 + s3;
}

/** A matrix, or its transpose: entry (i, k) is at i·across + k·along. */
export interface Strided {
  readonly values: Float64Array;
  readonly across: number;
  readonly along: number;
}

/**
 * out(i, j) = Σₖ a(i, k)·b(j, k), written row after row. `rows` must be a multiple of 2 and `columns` of 4: eight
 * sums at a time stay in registers, and each number loaded is used more than once.
 */
export function multiply(
  a: Strided,
  b: Strided,
  rows: number,
  columns: number,
  depth: number,
  out: Float64Array,
): void {
  const { values: left, across: leftAcross, along: leftAlong } = a;
  const { values: right, across: rightAcross, along: rightAlong } = b;
  for (let row = 0; row < rows; row += 2) {
    for (let column = 0; column < columns; column += 4) {
      // prettier-ignore
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0, t0 = 0, t1 = 0, t2 = 0, t3 = 0;
      let atLeft = row * leftAcross;
      let atRight = column * rightAcross;
      for (let step = 0; step < depth; step++, atLeft += leftAlong, atRight += rightAlong) {
        const upper = left[atLeft];
        const lower = left[atLeft + leftAcross];
        const b0 = right[atRight];
        const b1 = right[atRight + rightAcross];
        const b2 = right[atRight + 2 * rightAcross];
        const b3 = right[atRight + 3 * rightAcross];
        s0 += upper * b0;
        s1 += upper * b1;
        s2 += upper * b2;
        s3 += upper * b3;
        t0 += lower * b0;
        t1 += lower * b1;
        t2 += lower * b2;
        t3 += lower * b3;
      }
      const at = row * columns + column;
      out[at] = s0;
      out[at + 1] = s1;
      out[at + 2] = s2;
      out[at + 3] = s3;
      out[at + columns] = t0;
      out[at + columns + 1] = t1;
      out[at + columns + 2] = t2;
      out[at + columns + 3] = t3;
    }
  }
}
