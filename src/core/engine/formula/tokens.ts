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
const SYMBOL = /<=|>=|<>|!=|==|=<|=>|&&|\|\||\*\*|[-+*/^()<>=,;.%−–×·÷≤≥≠]/y;
/** As other programs write them, or a document from which the formula was pasted. */
const SAME_AS: Record<string, string | undefined> = {
  '!=': '<>',
  '≠': '<>',
  '==': '=',
  '=<': '<=',
  '≤': '<=',
  '=>': '>=',
  '≥': '>=',
  '&&': 'AND',
  '||': 'OR',
  '**': '^',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '÷': '/',
};

/** The longest spelling first. A unit's power may be written as 3, ^3 or ³, and is then no power of the number. */
const UNIT_PATTERNS = FORMULA_UNITS.toSorted((a, b) => b.spelling.length - a.spelling.length).map((unit) => {
  const spelling = unit.spelling.replace('3', '(?:\\^?3|³)').replace('2', '(?:\\^?2|²)');
  return { unit, pattern: new RegExp(`\\s*${spelling}(?![\\p{L}\\p{N}_(]|\\.\\d)`, 'iuy') };
});

export function bracket(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

function unitAt(text: string, start: number): { unit: FormulaUnit; to: number } | undefined {
  for (const { unit, pattern } of UNIT_PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return { unit, to: pattern.lastIndex };
  }
  return undefined;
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
    if (found)
      return { type, text: (type === 'symbol' && SAME_AS[found[0]]) || found[0], from, to: from + found[0].length };
  }
  const hint = /["“']/.test(text[from]) ? ' Put a name in [brackets], and write a date as DATE(2021, 1, 4).' : '';
  const message = text[from] === '[' ? 'This “[” has no “]”.' : `“${text[from]}” has no meaning in a formula.${hint}`;
  throw new FormulaError(message, { from, to: from + 1 });
}

/** AND and OR are operators after a value, and NOT before one. Anywhere else they are functions or names. */
function asOperator(token: Token, before: Token | undefined, text: string): Token {
  if (token.type !== 'word') return token;
  const word = token.text.toUpperCase();
  const followsValue = before !== undefined && (before.type !== 'symbol' || [')', '%'].includes(before.text));
  const isOperator =
    word === 'NOT' ? /^\s*[\p{L}\p{N}_[]/u.test(text.slice(token.to)) : followsValue && ['AND', 'OR'].includes(word);
  return isOperator ? { ...token, type: 'symbol', text: word } : token;
}

export function* tokensOf(text: string): Generator<Token> {
  let token: Token | undefined;
  for (let at = 0; at < text.length;) {
    if (/\s/.test(text[at])) at++;
    else {
      token = asOperator(tokenAt(text, at), token, text);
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
