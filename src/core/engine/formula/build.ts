/** Checks a formula's names and units while it builds its nodes. Its text never becomes code. */
import { findByName } from '../../base/series.ts';
import { isUnderADay } from '../../base/time.ts';
import { listInWords, plural, type Quantity } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { variableOf } from '../schema/values.ts';
import { VARIABLES, reportedVariables, variablesReportedBy } from '../schema/variables.ts';
import { named, type SeriesExpression } from '../scope/series-reader.ts';
import { MEASURES } from './dimensions.ts';
import { FUNCTIONS } from './functions.ts';
import { parseDuration, HISTORY_HELP, lagged, movingMean, stepsIn } from './history.ts';
import { parseFormula, type Expression } from './parse.ts';
import { allOf, asNumber, expectDimension, type Environment, type NumberTerm, type Term } from './terms.ts';
import { bracket, FormulaError } from './tokens.ts';

type Call = Extract<Expression, { type: 'call' }>;

function expectOperands({ name, operands, from, to }: Call, fewest: number, most: number): void {
  if (operands.length >= fewest && operands.length <= most) return;
  const count = fewest === most ? plural(fewest, 'value') : `${fewest} to ${most} values`;
  throw new FormulaError(`${name} takes ${count}, not ${operands.length}.`, { from, to });
}

function buildExpression(text: string, environment: Environment): Term {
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
    const found = FUNCTIONS.get(source.name);
    if (!found) throw new FormulaError(`There is no function ${source.name}.`, source.at);
    if (found.isOfTimeOfDay && !isUnderADay(clock.step))
      throw new FormulaError(`${source.name}() needs a step under a day. A timetable works at any step.`, source);
    expectOperands(source, ...found.operands);
    const terms = source.operands.map(build);
    const { requires = graph.truth(true), defined, ...result } = found.apply(graph, terms, clock);
    return { ...result, source, defined: defined ?? allOf(graph, [...terms.map((term) => term.defined), requires]) };
  }

  return build(parseFormula(text));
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
    const { node, defined } = expectDimension(asNumber(buildExpression(text, environment)), dimension);
    return { node: graph.select(defined, graph.divide(node, scale), NaN) };
  } catch (error) {
    if (error instanceof FormulaError) return { error };
    throw error;
  }
}
