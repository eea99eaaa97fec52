/** Exponential, logarithm and power from the graph's primitives, so that no platform's libm decides a bit. */
import { Graph, type Node, type Operand } from './graph.ts';

// ln 2 in two parts: k·LN2_HIGH is exact for every exponent k.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

export function polynomial(graph: Graph, x: Node, coefficients: readonly number[]): Node {
  return coefficients.reduceRight<Node>((total, next) => graph.add(graph.multiply(total, x), next), graph.node(0));
}

const INVERSE_FACTORIALS = [1];
for (let n = 1; n <= 13; n++) INVERSE_FACTORIALS.push(INVERSE_FACTORIALS[n - 1] / n);
const INVERSE_ODDS = Array.from({ length: 11 }, (_, n) => 2 / (2 * n + 1));

/** e^x = 2^k · e^r with |r| ≤ ½ ln 2. */
export function exponential(graph: Graph, operand: Operand): Node {
  const x = graph.clamp(operand, -700, 700);
  // The outer max turns NaN into a valid exponent; the NaN itself travels on in the remainder.
  const k = graph.max(-1022, graph.unary('floor', graph.add(graph.multiply(x, Math.LOG2E), 0.5)));
  const remainder = graph.subtract(graph.subtract(x, graph.multiply(k, LN2_HIGH)), graph.multiply(k, LN2_LOW));
  return graph.multiply(polynomial(graph, remainder, INVERSE_FACTORIALS), graph.unary('powerOfTwo', k));
}

/** ln x = k ln 2 + 2 artanh((m − 1) / (m + 1)) with x = m · 2^k. NaN unless x is positive. */
export function logarithm(graph: Graph, operand: Operand): Node {
  const x = graph.min(graph.max(1e-300, operand), 1e300);
  const k = graph.unary('binaryExponent', graph.multiply(x, Math.SQRT2));
  const mantissa = graph.multiply(x, graph.unary('powerOfTwo', graph.subtract(0, k)));
  const s = graph.divide(graph.subtract(mantissa, 1), graph.add(mantissa, 1));
  const series = graph.multiply(s, polynomial(graph, graph.multiply(s, s), INVERSE_ODDS));
  return graph.select(graph.less(0, operand), graph.add(graph.multiply(k, Math.LN2), series), NaN);
}

export function power(graph: Graph, base: Operand, exponent: Operand): Node {
  const known = graph.constantOf(exponent);
  if (known !== undefined && Number.isInteger(2 * known) && Math.abs(known) <= 16) {
    let product = Number.isInteger(known) ? graph.node(1) : graph.unary('sqrt', base);
    for (let factor = 1; factor <= Math.abs(known); factor++) product = graph.multiply(product, base);
    return known < 0 ? graph.divide(1, product) : product;
  }
  const general = exponential(graph, graph.multiply(exponent, logarithm(graph, base)));
  return graph.select(graph.lessOrEqual(graph.unary('abs', base), 0), 0, general);
}

/** The same functions on plain numbers, for tables and random draws that must not vary by machine. */
function onNumbers(build: (graph: Graph) => Node): number {
  const graph = new Graph(0);
  return graph.constantOf(build(graph)) ?? NaN;
}

export function portablePower(base: number, exponent: number): number {
  return onNumbers((graph) => power(graph, base, exponent));
}
