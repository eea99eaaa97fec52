/** The typed values that the parts of a formula give, and the checks that combine them. */
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import type { Element } from '../schema/elements/index.ts';
import type { Parameter, SeriesQuantity, VariableSignal } from '../schema/values.ts';
import type { Clock } from '../scope/scope.ts';
import type { SeriesExpression } from '../scope/series-reader.ts';
import { describeDimension, isPlain, MEASURES, sameDimension, usualUnits, type Dimension } from './dimensions.ts';
import type { Expression } from './parse.ts';
import { FormulaError } from './tokens.ts';

export interface Environment {
  readonly clock: Clock;
  readonly elements: readonly Element[];
  readonly parameters: readonly Parameter[];
  readonly seriesQuantity: SeriesQuantity;
  parameter(name: string): Node;
  series(expression: SeriesExpression): Node;
  variable(signal: VariableSignal): Node;
  /** Builds something once the step's variables are all known. Absent where they are already. */
  readonly onceSettled?: (build: (settled: Environment) => void) => void;
}

interface Common {
  readonly source: Expression;
  /** False where a spreadsheet would show an error, as after a division by zero. */
  readonly defined: Condition;
}

export interface NumberTerm extends Common {
  readonly node: Node;
  readonly dimension: Dimension;
}

export interface TruthTerm extends Common {
  readonly holds: Condition;
}

export type Term = NumberTerm | TruthTerm;

export type Result = ({ node: Node; dimension: Dimension } | { holds: Condition }) & {
  /** A further condition for the result to be defined. */
  requires?: Condition;
  /** The whole condition, where not every operand has to be defined. */
  defined?: Condition;
};

export interface FormulaFunction {
  readonly operands: readonly [fewest: number, most: number];
  /** How it is written and what it does. Operators have none. */
  readonly help?: readonly [usage: string, meaning: string];
  /** It would stand still at a step of a day or more, and is refused there. */
  readonly isOfTimeOfDay?: boolean;
  /** It is of the step's own date, which may be spelt out, as in MONTH(TODAY()). */
  readonly isOfDate?: boolean;
  apply(graph: Graph, terms: readonly Term[], clock: Clock): Result;
}

export function asNumber(term: Term): NumberTerm {
  if ('holds' in term) throw new FormulaError('This is a comparison, where a value is needed. Use IF.', term.source);
  return term;
}

/** A comparison counts as 1 where it holds, and else as 0. */
export function asCount(graph: Graph, term: Term): NumberTerm {
  if ('node' in term) return term;
  const { source, defined, holds } = term;
  return { source, defined, node: graph.select(holds, 1, 0), dimension: MEASURES.number.dimension };
}

export function asTruth(term: Term): TruthTerm {
  if ('node' in term) throw new FormulaError('This is a value, where a comparison is needed.', term.source);
  return term;
}

/** Nought is the same in every unit but those of temperature. */
function fitsAnything({ source }: NumberTerm, dimension: Dimension): boolean {
  return source.type === 'number' && source.value === 0 && !source.unit && dimension[3] === 0;
}

export function expectDimension(term: NumberTerm, dimension: Dimension): NumberTerm {
  if (sameDimension(term.dimension, dimension) || fitsAnything(term, dimension)) return term;
  const { source } = term;
  const units = usualUnits(dimension);
  const isBare = source.type === 'number' && !source.unit && units.length > 0;
  const message = isBare
    ? `This number needs a unit, as in ${units.map((unit) => `${source.value} ${unit}`).join(' or ')}.`
    : `This is ${describeDimension(term.dimension)}, where ${describeDimension(dimension)} is needed.`;
  throw new FormulaError(message, source);
}

/** The dimension that all the terms must share. */
export function commonDimension(terms: readonly NumberTerm[]): Dimension {
  const { dimension } = terms.find((term) => !isPlain(term.dimension)) ?? terms[0];
  for (const term of terms) expectDimension(term, dimension);
  return dimension;
}

export function allOf(graph: Graph, conditions: readonly Condition[]): Condition {
  return conditions.reduce((all, each) => graph.and(all, each), graph.truth(true));
}
