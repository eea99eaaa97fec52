/** The operators and functions of formulas, but for those that remember: see `history.ts` and `totals.ts`. */
import { calendarIn, dayOf, validDay, weekdayIndex, type CivilDate, type Day } from '../../base/time.ts';
import { exponential, logarithm, power, type Condition, type Graph, type Node } from '../../numerics/kernel.ts';
import { isPlain, MEASURES, SECONDS_PER_DAY } from './dimensions.ts';
import { dayOfDate, MOST_OPERANDS, SPREADSHEET_FUNCTIONS } from './spreadsheet.ts';
import {
  asCount,
  asNumber,
  asTruth,
  commonDimension,
  expectDimension,
  type FormulaFunction,
  type NumberTerm,
  type Result,
  type Term,
} from './terms.ts';
import { FormulaError } from './tokens.ts';

const PLAIN = MEASURES.number.dimension;
const TIME = MEASURES.days.dimension;
type Help = FormulaFunction['help'];

function alike(combine: (graph: Graph, a: Node, b: Node) => Node, most = 2, help?: Help): FormulaFunction {
  return {
    operands: [2, most],
    help,
    apply(graph, terms) {
      const numbers = terms.map(asNumber);
      const node = numbers.map((term) => term.node).reduce((a, b) => combine(graph, a, b));
      return { node, dimension: commonDimension(numbers) };
    },
  };
}

function comparison(compare: (graph: Graph, a: Node, b: Node) => Condition): FormulaFunction {
  return {
    operands: [2, 2],
    apply(graph, terms) {
      const [a, b] = terms.map(asNumber);
      commonDimension([a, b]);
      return { holds: compare(graph, a.node, b.node) };
    },
  };
}

const equal = (graph: Graph, a: Node, b: Node): Condition =>
  graph.and(graph.lessOrEqual(a, b), graph.lessOrEqual(b, a));

function ofOne(help: Help, apply: (graph: Graph, term: NumberTerm) => Result): FormulaFunction {
  return { operands: [1, 1], help, apply: (graph, [term]) => apply(graph, asNumber(term)) };
}

function ofTwo(apply: (graph: Graph, a: NumberTerm, b: NumberTerm) => Result): FormulaFunction {
  return { operands: [2, 2], apply: (graph, [a, b]) => apply(graph, asNumber(a), asNumber(b)) };
}

function logic(name: 'and' | 'or', meaning: string): FormulaFunction {
  return {
    operands: [1, MOST_OPERANDS],
    help: [`${name.toUpperCase()}(comparison, …)`, meaning],
    apply: (graph, terms) => ({ holds: terms.map((term) => asTruth(term).holds).reduce((a, b) => graph[name](a, b)) }),
  };
}

/** A step of several days has the date of its first. */
function ofDate(help: Help, part: (date: CivilDate, day: Day) => number, dimension = PLAIN): FormulaFunction {
  return {
    operands: [0, 0],
    help,
    isOfDate: true,
    apply: (_, __, { column }) => ({
      node: column(({ days, dates, edges, first }) =>
        days.map((_, step) => part(dates[edges[step] - first], edges[step])),
      ),
      dimension,
    }),
  };
}

/** Of the step's start, from the seconds that the clocks show since 1970. */
function ofTime(help: Help, part: (seconds: number) => number, dimension = PLAIN): FormulaFunction {
  return {
    operands: [0, 0],
    help,
    isOfDate: true,
    isOfTimeOfDay: true,
    apply: (_, __, { column }) => ({
      node: column(({ days, instants, timeZone }) => {
        const { clockTime } = calendarIn(timeZone);
        return days.map((_, step) => part(clockTime(instants[step]) / 1000));
      }),
      dimension,
    }),
  };
}

const modulo = (value: number, divisor: number): number => value - divisor * Math.floor(value / divisor);
const plainNode = (term: NumberTerm): Node => expectDimension(term, PLAIN).node;
const isNumber = (graph: Graph, node: Node): Condition => graph.less(graph.unary('abs', node), Infinity);

function raise(graph: Graph, base: NumberTerm, exponent: NumberTerm): Result {
  const known = graph.constantOf(plainNode(exponent));
  if (known === undefined && !isPlain(base.dimension)) {
    throw new FormulaError('A value with a unit can only be raised to a fixed power.', exponent.source);
  }
  const node = power(graph, base.node, exponent.node);
  return { node, dimension: base.dimension.map((each) => each * (known ?? 0)), requires: isNumber(graph, node) };
}

function date(graph: Graph, terms: readonly Term[]): Result {
  const parts = terms.map((term) => plainNode(asNumber(term)));
  const [year, month, day] = parts.map((part) => graph.constantOf(part));
  if (
    year === undefined ||
    month === undefined ||
    day === undefined ||
    terms.some(({ source }) => source.type !== 'number')
  )
    return { node: graph.multiply(dayOfDate(graph, parts[0], parts[1], parts[2]), SECONDS_PER_DAY), dimension: TIME };
  const found = validDay(year, month, day);
  if (found === undefined) {
    throw new FormulaError('This is no date of the calendar.', { from: terms[0].source.from, to: terms[2].source.to });
  }
  return { node: graph.node(found * SECONDS_PER_DAY), dimension: TIME };
}

function choose(graph: Graph, [test, ...branches]: readonly Term[]): Result {
  const { holds, defined } = asTruth(test);
  const [yes, no] = branches.map(asNumber);
  const chosenIsDefined = graph.or(graph.and(holds, yes.defined), graph.and(graph.not(holds), no.defined));
  const always = [yes, no].every((branch) => graph.constantOf(branch.defined) === 1);
  return {
    node: graph.select(holds, yes.node, no.node),
    dimension: commonDimension([yes, no]),
    defined: always ? defined : graph.and(defined, chosenIsDefined),
  };
}

export const FUNCTIONS = new Map<string, FormulaFunction>(
  Object.entries({
    '+': alike((graph, a, b) => graph.add(a, b)),
    '-': alike((graph, a, b) => graph.subtract(a, b)),
    negate: ofOne(undefined, (graph, { node, dimension }) => ({ node: graph.subtract(0, node), dimension })),
    '%': ofOne(undefined, (graph, { node, dimension }) => ({ node: graph.divide(node, 100), dimension })),
    '*': {
      operands: [2, 2],
      apply(graph, terms) {
        const [a, b] = terms.map((term) => asCount(graph, term));
        return {
          node: graph.multiply(a.node, b.node),
          dimension: a.dimension.map((each, base) => each + b.dimension[base]),
        };
      },
    },
    '/': ofTwo((graph, a, b) => {
      if (graph.constantOf(b.node) === 0) throw new FormulaError('This divides by zero.', b.source);
      return {
        node: graph.divide(a.node, b.node),
        dimension: a.dimension.map((each, base) => each - b.dimension[base]),
        requires: graph.less(0, graph.unary('abs', b.node)),
      };
    }),
    '^': ofTwo(raise),
    POWER: { ...ofTwo(raise), help: ['POWER(value, exponent)', 'The same as value ^ exponent.'] },
    ...SPREADSHEET_FUNCTIONS,
    '<': comparison((graph, a, b) => graph.less(a, b)),
    '<=': comparison((graph, a, b) => graph.lessOrEqual(a, b)),
    '>': comparison((graph, a, b) => graph.less(b, a)),
    '>=': comparison((graph, a, b) => graph.lessOrEqual(b, a)),
    '=': comparison(equal),
    '<>': comparison((graph, a, b) => graph.not(equal(graph, a, b))),
    IF: { operands: [3, 3], help: ['IF(comparison, value, otherwise)', 'One value or the other.'], apply: choose },
    AND: logic('and', 'Whether all hold.'),
    OR: logic('or', 'Whether any holds.'),
    NOT: {
      operands: [1, 1],
      help: ['NOT(comparison)', 'The opposite.'],
      apply: (graph, [term]) => ({ holds: graph.not(asTruth(term).holds) }),
    },
    MIN: alike((graph, a, b) => graph.min(a, b), MOST_OPERANDS, ['MIN(a, b, …)', 'The least.']),
    MAX: alike((graph, a, b) => graph.max(a, b), MOST_OPERANDS, ['MAX(a, b, …)', 'The greatest.']),
    ABS: ofOne(['ABS(value)', 'Without its sign.'], (graph, { node, dimension }) => ({
      node: graph.unary('abs', node),
      dimension,
    })),
    INT: ofOne(['INT(number)', 'Rounded down.'], (graph, term) => ({
      node: graph.unary('floor', plainNode(term)),
      dimension: PLAIN,
    })),
    SQRT: ofOne(['SQRT(value)', 'The square root.'], (graph, { node, dimension }) => ({
      node: graph.unary('sqrt', node),
      dimension: dimension.map((each) => each / 2),
      requires: graph.lessOrEqual(0, node),
    })),
    EXP: ofOne(['EXP(number)', 'e to that power.'], (graph, term) => ({
      node: exponential(graph, plainNode(term)),
      dimension: PLAIN,
    })),
    LN: ofOne(['LN(number)', 'The natural logarithm.'], (graph, term) => ({
      node: logarithm(graph, plainNode(term)),
      dimension: PLAIN,
      requires: graph.less(0, term.node),
    })),
    YEAR: ofDate(['YEAR()', 'The step’s year.'], ({ year }) => year),
    MONTH: ofDate(['MONTH()', 'The step’s month, 1 to 12.'], ({ month }) => month),
    DAY: ofDate(['DAY()', 'The day of the month.'], ({ day }) => day),
    DAYOFYEAR: ofDate(['DAYOFYEAR()', '1 on 1 January.'], ({ year }, day) => day - dayOf(year, 1, 0)),
    WEEKDAY: ofDate(['WEEKDAY()', '1 on Sunday, 7 on Saturday.'], (_, day) => weekdayIndex(day + 1) + 1),
    TODAY: ofDate(['TODAY()', 'The step’s date.'], (_, day) => day * SECONDS_PER_DAY, TIME),
    HOUR: ofTime(['HOUR()', 'The hour at which the step begins, 0 to 23.'], (time) =>
      modulo(Math.floor(time / 3600), 24),
    ),
    MINUTE: ofTime(['MINUTE()', 'Its minute, 0 to 59.'], (time) => modulo(Math.floor(time / 60), 60)),
    NOW: ofTime(
      ['NOW()', 'The step’s date and time, to compare with DATE(2024, 3, 1) + 6 hours.'],
      (time) => time,
      TIME,
    ),
    DATE: { operands: [3, 3], help: ['DATE(year, month, day)', 'A date, to compare with TODAY().'], apply: date },
    STEP: {
      operands: [0, 0],
      help: ['STEP()', 'The length of the step. A volume divided by it is a flow.'],
      apply: (graph, _, { days }) => ({ node: graph.multiply(days, SECONDS_PER_DAY), dimension: TIME }),
    },
  } satisfies Record<string, FormulaFunction>),
);
