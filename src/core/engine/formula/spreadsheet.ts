/** Further functions that a spreadsheet's user reaches for, with the meaning that they have there. */
import { logarithm, type Graph, type Node } from '../../numerics/kernel.ts';
import { MEASURES } from './dimensions.ts';
import { asNumber, commonDimension, expectDimension, type FormulaFunction, type Term } from './terms.ts';
import { FormulaError } from './tokens.ts';

const PLAIN = MEASURES.number.dimension;
export const MOST_OPERANDS = 30;

/** Days since 1970. A month or a day past its end runs on into the next. */
export function dayOfDate(graph: Graph, year: Node, month: Node, day: Node): Node {
  const whole = (value: Node, divisor = 1): Node => graph.unary('floor', graph.divide(value, divisor));
  // Years are counted from March, so that a leap day is the last of its year.
  const months = graph.add(graph.multiply(whole(year), 12), graph.subtract(whole(month), 3));
  const years = whole(months, 12);
  const monthOfYear = graph.subtract(months, graph.multiply(years, 12));
  const leapDays = graph.add(graph.subtract(whole(years, 4), whole(years, 100)), whole(years, 400));
  const daysBeforeMonth = whole(graph.add(graph.multiply(monthOfYear, 153), 2), 5);
  return graph.sum([graph.multiply(years, 365), leapDays, daysBeforeMonth, whole(day), -719_469]);
}

function added(meaning: string, usage: string, divisor: (count: number) => number): FormulaFunction {
  return {
    operands: [2, MOST_OPERANDS],
    help: [usage, meaning],
    apply(graph, terms) {
      const numbers = terms.map(asNumber);
      const total = graph.sum(numbers.map(({ node }) => node));
      return { node: graph.divide(total, divisor(terms.length)), dimension: commonDimension(numbers) };
    },
  };
}

const plainNode = (term: Term): Node => expectDimension(asNumber(term), PLAIN).node;

/** To the nearest whole number, a half away from nought. The margin keeps 1.005 × 100 a half. */
function nearest(graph: Graph, value: Node): Node {
  const size = graph.unary('floor', graph.add(graph.multiply(graph.unary('abs', value), 1 + 1e-15), 0.5));
  return graph.select(graph.less(value, 0), graph.subtract(0, size), size);
}

export const SPREADSHEET_FUNCTIONS: Record<string, FormulaFunction> = {
  SUM: added('These values, added up. TOTAL adds up over time.', 'SUM(a, b, …)', () => 1),
  AVERAGE: added('The mean of these values. MEAN is over time.', 'AVERAGE(a, b, …)', (count) => count),
  ROUND: {
    operands: [1, 2],
    help: ['ROUND(number, digits)', 'Rounded to that many decimals. For a value with a unit, use MROUND.'],
    apply(graph, [value, digits]) {
      if (asNumber(value).dimension.some(Boolean))
        throw new FormulaError('Decimals depend on the unit. Write MROUND(value, 10 m3/s) or the like.', value.source);
      const count = digits ? (graph.constantOf(plainNode(digits)) ?? NaN) : 0;
      if (!Number.isInteger(count) || Math.abs(count) > 15)
        throw new FormulaError('A fixed whole number of digits, up to 15, is needed here.', digits.source);
      const scale = Number(`1e${count}`);
      return { node: graph.divide(nearest(graph, graph.multiply(plainNode(value), scale)), scale), dimension: PLAIN };
    },
  },
  MROUND: {
    operands: [2, 2],
    help: ['MROUND(value, 10 m3/s)', 'Rounded to the nearest multiple.'],
    apply(graph, terms) {
      const [value, multiple] = terms.map(asNumber);
      return {
        node: graph.multiply(nearest(graph, graph.divide(value.node, multiple.node)), multiple.node),
        dimension: commonDimension([value, multiple]),
        requires: graph.less(0, graph.unary('abs', multiple.node)),
      };
    },
  },
  MOD: {
    operands: [2, 2],
    help: ['MOD(value, divisor)', 'The remainder, with the sign of the divisor.'],
    apply(graph, terms) {
      const [value, divisor] = terms.map(asNumber);
      const times = graph.unary('floor', graph.divide(value.node, divisor.node));
      return {
        node: graph.subtract(value.node, graph.multiply(times, divisor.node)),
        dimension: commonDimension([value, divisor]),
        requires: graph.less(0, graph.unary('abs', divisor.node)),
      };
    },
  },
  LOG10: {
    operands: [1, 1],
    help: ['LOG10(number)', 'The logarithm to the base 10.'],
    apply: (graph, [term]) => ({
      node: graph.divide(logarithm(graph, plainNode(term)), Math.LN10),
      dimension: PLAIN,
      requires: graph.less(0, plainNode(term)),
    }),
  },
  PI: {
    operands: [0, 0],
    help: ['PI()', '3.14159…'],
    apply: (graph) => ({ node: graph.node(Math.PI), dimension: PLAIN }),
  },
  IFERROR: {
    operands: [2, 2],
    help: ['IFERROR(value, otherwise)', 'The value, or the other where it has none, as after a division by zero.'],
    apply(graph, terms) {
      const [value, otherwise] = terms.map(asNumber);
      const isNumber = graph.and(value.defined, graph.less(graph.unary('abs', value.node), Infinity));
      return {
        node: graph.select(isNumber, value.node, otherwise.node),
        dimension: commonDimension([value, otherwise]),
        defined: graph.or(isNumber, otherwise.defined),
      };
    },
  },
};
