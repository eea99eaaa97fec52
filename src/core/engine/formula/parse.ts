import { LIMITS } from '../schema/limits.ts';
import type { FormulaUnit } from './dimensions.ts';
import { FormulaError, tokensOf, type Span, type Token } from './tokens.ts';

export type Expression = Span &
  (
    | { readonly type: 'number'; readonly value: number; readonly unit?: FormulaUnit }
    | { readonly type: 'name'; readonly name: string }
    /** With no element, the variable is the whole system's. */
    | { readonly type: 'variable'; readonly element?: string; readonly variable: Span & { readonly text: string } }
    /** A function by its name in capitals, or an operator by its symbol. */
    | {
        readonly type: 'call';
        readonly name: string;
        readonly operands: readonly Expression[];
        readonly at: Span;
        /** One that parts two values, unless it is part of a number. The function's count of values may tell. */
        readonly doubtfulComma?: Span;
      }
  );
export type Call = Extract<Expression, { type: 'call' }>;

export function commaError(comma: Span): FormulaError {
  return new FormulaError('Put a space after this comma if it parts two values. A number has no commas.', comma);
}

/** From the loosest to the tightest. All group from the left, as in a spreadsheet. */
const OPERATORS = [['OR'], ['AND'], ['<', '<=', '>', '>=', '=', '<>'], ['+', '-'], ['*', '/'], ['^']];
const COMPARISONS = 2;

export function parseFormula(text: string): Expression {
  const tokens = [...tokensOf(text)];
  let [position, depth] = [0, 0];

  function take(...symbols: string[]): (Token & { text: string }) | undefined {
    const token = tokens[position];
    if (token.type !== 'symbol' || !symbols.includes(token.text)) return undefined;
    position++;
    return token;
  }

  function unexpected(wanted: string): FormulaError {
    const token = tokens[position];
    const found = text.slice(token.from, token.to);
    const before = tokens[position - 1];
    if (token.type === 'end') return new FormulaError(`The formula ends where ${wanted} should come.`, token);
    if (token.type === 'word' && before?.type === 'number') return new FormulaError(`“${found}” is not a unit.`, token);
    const hint = token.type === 'word' && before?.type === 'word' ? ' Put a name with spaces in [brackets].' : '';
    const comma = found === ',' && before?.type === 'number' ? ' Write numbers with a point and no commas.' : '';
    return new FormulaError(`Expected ${wanted} here, not “${found}”.${hint}${comma}`, token);
  }

  function nested<Result>(at: Span, read: () => Result): Result {
    if (++depth > LIMITS.formulaNesting) {
      throw new FormulaError(`A formula can be nested ${LIMITS.formulaNesting} deep at most.`, at);
    }
    const result = read();
    depth--;
    return result;
  }

  function closing(): number {
    const token = take(')');
    if (!token) throw unexpected('“)”');
    return token.to;
  }

  /** Whether a comma after a bare number may belong to it, as in 1,500 or 0,5. In 1,2,3 it cannot. */
  function mayBeInNumber(comma: Span, before: Expression): boolean {
    if (before.type !== 'number' || before.unit || !/^\d,\d/.test(text.slice(comma.from - 1))) return false;
    const digits = `${/[\d,.]*$/.exec(text.slice(0, comma.from))?.[0]}${/^[\d,.]*\d/.exec(text.slice(comma.from))?.[0]}`;
    const isAfterUnit = /\p{L}\^?$/u.test(text.slice(0, comma.from).replace(/[\d,.]*$/, ''));
    const number = (isAfterUnit ? digits.replace(/^\d*/, '') : digits).replace(/^,/, '');
    return /^\d+,\d+$/.test(number) || /(^|,)[1-9]\d{0,2},\d{3}(\D|$)/.test(number);
  }

  function operands(): Pick<Call, 'operands' | 'doubtfulComma'> {
    const next = tokens[position];
    if (next.type === 'symbol' && next.text === ')') return { operands: [] };
    const found = [binary(0)];
    let doubtfulComma: Span | undefined;
    for (let comma = take(',', ';'); comma; comma = take(',', ';')) {
      if (mayBeInNumber(comma, found[found.length - 1])) doubtfulComma ??= comma;
      found.push(binary(0));
    }
    // Whoever parts values by semicolons writes a decimal comma.
    if (doubtfulComma && tokens.some((token) => token.type === 'symbol' && token.text === ';'))
      throw commaError(doubtfulComma);
    return { operands: found, doubtfulComma };
  }

  function primary(): Expression {
    const token = tokens[position];
    if (take('NOT')) {
      const operand = nested(token, () => binary(COMPARISONS));
      return { type: 'call', name: 'NOT', operands: [operand], at: token, from: token.from, to: operand.to };
    }
    const sign = take('-', '+');
    if (sign) {
      // The sign belongs to a number with its unit, as in −5 °F. Otherwise −x^2 is −(x^2).
      const operand = nested(sign, () => binary(OPERATORS.length - 1));
      if (sign.text === '+') return operand;
      if (operand.type === 'number') return { ...operand, value: -operand.value, from: sign.from };
      return { type: 'call', name: 'negate', operands: [operand], at: sign, from: sign.from, to: operand.to };
    }
    if (take('(')) return { ...nested(token, () => binary(0)), from: token.from, to: closing() };
    if (token.type === 'symbol' || token.type === 'end') throw unexpected('a value');
    position++;
    if (token.type === 'number') return token;
    const { from } = token;
    if (token.type === 'word' && take('(')) {
      const name = token.text.toUpperCase();
      return { type: 'call', name, ...nested(token, operands), at: token, from, to: closing() };
    }
    if (!take('.')) return { type: 'name', name: token.text, from, to: token.to };
    const variable = tokens[position];
    if (variable.type !== 'word') throw unexpected('a variable such as “level”');
    position++;
    const isSystem = token.type === 'word' && token.text.toUpperCase() === 'SYSTEM';
    return { type: 'variable', element: isSystem ? undefined : token.text, variable, from, to: variable.to };
  }

  function percentage(): Expression {
    const value = primary();
    const sign = take('%');
    return sign ? { type: 'call', name: '%', operands: [value], at: sign, from: value.from, to: sign.to } : value;
  }

  function binary(level: number): Expression {
    if (level === OPERATORS.length) return percentage();
    let left = binary(level + 1);
    for (let operator = take(...OPERATORS[level]); operator; operator = take(...OPERATORS[level])) {
      const right = binary(level + 1);
      left = {
        type: 'call',
        name: operator.text,
        operands: [left, right],
        at: operator,
        from: left.from,
        to: right.to,
      };
    }
    return left;
  }

  take('=');
  const expression = binary(0);
  if (tokens[position].type !== 'end') throw unexpected('an operator');
  return expression;
}
