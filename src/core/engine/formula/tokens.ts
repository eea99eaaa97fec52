import { FORMULA_UNITS, type FormulaUnit } from './dimensions.ts';

/** Characters `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export class FormulaError extends Error {
  readonly span: Span;

  constructor(message: string, { from, to }: Span) {
    super(message);
    this.span = { from, to };
  }
}

export type Token = Span &
  (
    | { readonly type: 'number'; readonly value: number; readonly unit?: FormulaUnit }
    | { readonly type: 'word' | 'name' | 'symbol' | 'end'; readonly text: string }
  );

const NUMBER = /(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/iy;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/uy;
const BRACKETED = /\[((?:[^\]]|\]\])*)\]/y;
const SYMBOL = /<=|>=|<>|[-+*/^()<>=,;.]/y;
const LONGEST_FIRST = FORMULA_UNITS.toSorted((a, b) => b.spelling.length - a.spelling.length);

export function bracket(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

function unitAt(text: string, start: number): { unit: FormulaUnit; to: number } | undefined {
  const rest = text.slice(start).trimStart();
  const unit = LONGEST_FIRST.find(
    ({ spelling }) =>
      rest.slice(0, spelling.length).toLowerCase() === spelling.toLowerCase() &&
      !/^[\p{L}\p{N}_(]/u.test(rest.slice(spelling.length)),
  );
  return unit && { unit, to: text.length - rest.length + unit.spelling.length };
}

function tokenAt(text: string, from: number): Token {
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = from;
    return pattern.exec(text);
  };
  const number = match(NUMBER);
  if (number) {
    const to = from + number[0].length;
    if (!Number.isFinite(Number(number[0]))) throw new FormulaError('This number is too large.', { from, to });
    return { type: 'number', value: Number(number[0]), from, to, ...unitAt(text, to) };
  }
  const name = match(BRACKETED);
  if (name) return { type: 'name', text: name[1].replaceAll(']]', ']'), from, to: from + name[0].length };
  for (const [type, pattern] of [['word', WORD] as const, ['symbol', SYMBOL] as const]) {
    const found = match(pattern);
    if (found) return { type, text: found[0], from, to: from + found[0].length };
  }
  const message = text[from] === '[' ? 'This “[” has no “]”.' : `“${text[from]}” has no meaning in a formula.`;
  throw new FormulaError(message, { from, to: from + 1 });
}

export function* tokensOf(text: string): Generator<Token> {
  for (let at = 0; at < text.length;) {
    if (/\s/.test(text[at])) at++;
    else {
      const token = tokenAt(text, at);
      yield token;
      at = token.to;
    }
  }
  yield { type: 'end', text: '', from: text.length, to: text.length };
}

export interface NameInFormula extends Span {
  readonly name: string;
  readonly isElement: boolean;
}

/** The elements, series and tunable numbers that a formula names, as far as it can be read. */
export function namesIn(text: string): NameInFormula[] {
  const tokens: Token[] = [];
  try {
    for (const token of tokensOf(text)) tokens.push(token);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
  }
  const isSymbol = (token: Token | undefined, symbol: string): boolean =>
    token?.type === 'symbol' && token.text === symbol;
  return tokens.flatMap((token, index) => {
    if (token.type !== 'name' && token.type !== 'word') return [];
    if (isSymbol(tokens[index - 1], '.') || (token.type === 'word' && isSymbol(tokens[index + 1], '('))) return [];
    const isElement = isSymbol(tokens[index + 1], '.');
    if (isElement && token.type === 'word' && token.text.toUpperCase() === 'SYSTEM') return [];
    return { name: token.text, from: token.from, to: token.to, isElement };
  });
}
