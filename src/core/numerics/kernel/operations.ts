/**
 * The primitives of the graph and their meaning on one number. Each maps to IEEE 754 operations that
 * WebAssembly defines to the bit. A truth value is 1 or 0 here, and a lane mask when compiled.
 */
const bits = new DataView(new ArrayBuffer(8));

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

function binaryExponent(value: number): number {
  bits.setFloat64(0, value);
  return (bits.getUint32(0) >>> 20) - 1023;
}

const operations = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  // Where either is NaN these two return `a`, as `pmin` and `pmax` do.
  min: (a, b) => (b < a ? b : a),
  max: (a, b) => (a < b ? b : a),
  abs: (a) => Math.abs(a),
  sqrt: (a) => Math.sqrt(a),
  floor: (a) => Math.floor(a),
  powerOfTwo,
  binaryExponent,
  less: (a, b) => (a < b ? 1 : 0),
  lessOrEqual: (a, b) => (a <= b ? 1 : 0),
  and: (a, b) => (a ? b : 0),
  or: (a, b) => (a ? 1 : b),
  not: (a) => (a ? 0 : 1),
  keepIf: (condition, value) => (condition ? value : 0),
  select: (condition, whenTrue, whenFalse) => (condition ? whenTrue : whenFalse),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type Operation = keyof typeof operations;

export const OPERATIONS: Readonly<Record<Operation, (a: number, b: number, c: number) => number>> = operations;
