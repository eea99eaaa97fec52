/** Checks a formula's names and units while it builds its nodes. Its text never becomes code. */
import { findByName } from '../../base/series.ts';
import { isUnderADay } from '../../base/time.ts';
import { listInWords, plural, type Quantity } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { variableOf } from '../schema/values.ts';
import { VARIABLES, reportedVariables, variablesReportedBy } from '../schema/variables.ts';
import { named, type SeriesExpression } from '../scope/series-reader.ts';
import { isPlain, MEASURES } from './dimensions.ts';
import { FUNCTIONS } from './functions.ts';
import { parseDuration, HISTORY_HELP, lagged, movingMean, stepsIn } from './history.ts';
import { commaError, parseFormula, type Call, type Expression } from './parse.ts';
import { allOf, asCount, asNumber, expectDimension, type Environment, type NumberTerm, type Term } from './terms.ts';
import { bracket, FormulaError } from './tokens.ts';
import { scratchEnvironment } from './scratch.ts';
import { runningTotal } from './totals.ts';

function expectOperands({ name, operands, from, to, doubtfulComma }: Call, fewest: number, most: number): void {
  // MAX(1,500 cfs, x) reads two ways. IF(x,0,500 cfs) has the right count only if each comma parts two values.
  if (doubtfulComma && operands.length > fewest && (most > 3 || operands.length > most))
    throw commaError(doubtfulComma);
  if (operands.length >= fewest && operands.length <= most) return;
  const count = fewest === most ? plural(fewest, 'value') : `${fewest} to ${most} values`;
  throw new FormulaError(`${name} takes ${count}, not ${operands.length}.`, { from, to });
}

const isNow = (source: Expression): boolean =>
  source.type === 'call' && ['TODAY', 'NOW'].includes(source.name) && source.operands.length === 0;

function buildExpression(text: string, environment: Environment, whole = parseFormula(text)): Term {
  const { clock, elements, parameters, seriesQuantity } = environment;
  const { graph } = clock;

  const measured = (source: Expression, stored: Node | number, quantity: Quantity): NumberTerm => ({
    source,
    node: graph.multiply(stored, MEASURES[quantity].scale),
    dimension: MEASURES[quantity].dimension,
    defined: graph.truth(true),
  });

  /** Series, their sums, lags and means are worked out day by day, and so reach back before the run. */
  function asSeries(source: Expression): { expression: SeriesExpression; quantity: Quantity } | undefined {
    if (source.type === 'name') {
      const quantity = parameters.some(({ name }) => name === source.name) ? undefined : seriesQuantity(source.name);
      return quantity && { expression: named(source.name), quantity };
    }
    if (source.type !== 'call' || source.operands.length !== 2) return undefined;
    if (source.name !== '+' && !HISTORY_HELP.has(source.name)) return undefined;
    const first = asSeries(source.operands[0]);
    if (!first) return undefined;
    if (source.name !== '+') {
      const kind = source.name === 'LAG' ? 'lag' : 'mean';
      return { ...first, expression: { kind, of: first.expression, ...parseDuration(source.operands[1], clock) } };
    }
    const second = asSeries(source.operands[1]);
    if (second?.quantity !== first.quantity) return undefined;
    return { ...first, expression: { kind: 'sum', terms: [first.expression, second.expression] } };
  }

  function buildVariable(source: Extract<Expression, { type: 'variable' }>): NumberTerm {
    const element = source.element === undefined ? undefined : findByName(elements, source.element);
    if (source.element !== undefined && !element) {
      throw new FormulaError(`There is no element “${source.element}”.`, { ...source, to: source.variable.from - 1 });
    }
    const known = variablesReportedBy(element);
    const variable = known.find((each) => each.toLowerCase() === source.variable.text.toLowerCase());
    if (!variable) throw new FormulaError(`Choose among ${listInWords(known)}.`, source.variable);
    return measured(source, environment.variable(variableOf(element?.name, variable)), VARIABLES[variable].quantity);
  }

  function buildName(source: Extract<Expression, { type: 'name' }>): NumberTerm {
    const parameter = parameters.find(({ name }) => name === source.name);
    if (parameter) return measured(source, environment.parameter(parameter.name), parameter.quantity);
    const element = findByName(elements, source.name);
    const message = element
      ? `Say what of it, as in ${bracket(element.name)}.${reportedVariables(element.kind)[0]}.`
      : `There is no series or tunable number “${source.name}”.`;
    throw new FormulaError(message, source);
  }

  function buildHistory(source: Call): NumberTerm {
    expectOperands(source, 2, 2);
    const [value, duration] = [asNumber(build(source.operands[0])), source.operands[1]];
    // A flow that is not settled yet reads as that of the step before, and so has one step of its lag already.
    const isCarried = value.source.type === 'variable' && graph.definitions[value.node.id].type === 'state';
    const steps = stepsIn(parseDuration(duration, clock), clock, duration) - Number(source.name === 'LAG' && isCarried);
    const node = (source.name === 'LAG' ? lagged : movingMean)(
      clock,
      `past values of ${text.slice(source.from, source.to)} in “${text}”`,
      graph.select(value.defined, value.node, NaN),
      steps,
    );
    const defined = graph.constantOf(value.defined) === 1 ? value.defined : graph.lessOrEqual(node, node);
    return { source, node, dimension: value.dimension, defined };
  }

  function buildTotal(source: Call): NumberTerm {
    expectOperands(source, 1, 3);
    const [value] = source.operands;
    if (/\bTOTAL\s*\(/i.test(text.slice(value.from, value.to)))
      throw new FormulaError('A total cannot hold another.', value);
    const buildValue = (within: Environment): NumberTerm =>
      asCount(within.clock.graph, buildExpression(text, within, value));
    const node = runningTotal(environment, `sum so far of ${text.slice(source.from, source.to)}`, source, buildValue);
    // On a scratch graph, so that asking for the dimension leaves nothing in the run.
    const dimension = buildValue(scratchEnvironment({ ...environment, step: clock.step })).dimension.map(
      (exponent, base) => exponent + MEASURES.days.dimension[base],
    );
    return { source, node, dimension, defined: graph.lessOrEqual(node, node) };
  }

  function build(source: Expression): Term {
    const series = asSeries(source);
    if (series) return measured(source, environment.series(series.expression), series.quantity);
    if (source.type === 'variable') return buildVariable(source);
    if (source.type === 'name') return buildName(source);
    if (source.type === 'number') {
      const { quantity = 'number', factor = 1, offset = 0 } = source.unit ?? {};
      if (Number.isNaN(factor)) throw new FormulaError('Months differ in length. Use days, or STEP().', source);
      return measured(source, source.value * factor + offset, quantity);
    }
    if (HISTORY_HELP.has(source.name)) return buildHistory(source);
    if (source.name === 'TOTAL') return buildTotal(source);
    const found = FUNCTIONS.get(source.name);
    if (!found) throw new FormulaError(`There is no function ${source.name}.`, source.at);
    if (found.isOfTimeOfDay && !isUnderADay(clock.step))
      throw new FormulaError(`${source.name}() needs a step under a day. A timetable works at any step.`, source);
    if (found.isOfDate && source.operands.length === 1) {
      if (isNow(source.operands[0])) return build({ ...source, operands: [] });
      throw new FormulaError(`${source.name}() is always of the step’s own date.`, source.operands[0]);
    }
    expectOperands(source, ...found.operands);
    const terms = source.operands.map(build);
    const { requires = graph.truth(true), defined, ...result } = found.apply(graph, terms, clock);
    return { ...result, source, defined: defined ?? allOf(graph, [...terms.map((term) => term.defined), requires]) };
  }

  return build(whole);
}

/** The node gives the stored unit of `quantity`, and NaN on a step where the formula has no value. */
export function buildFormula(
  text: string,
  quantity: Quantity,
  environment: Environment,
): { readonly node: Node } | { readonly error: FormulaError } {
  const { graph } = environment.clock;
  const { dimension, scale } = MEASURES[quantity];
  try {
    const term = buildExpression(text, environment);
    const { node, defined } = expectDimension(isPlain(dimension) ? asCount(graph, term) : asNumber(term), dimension);
    return { node: graph.select(defined, graph.divide(node, scale), NaN) };
  } catch (error) {
    if (error instanceof FormulaError) return { error };
    throw error;
  }
}
