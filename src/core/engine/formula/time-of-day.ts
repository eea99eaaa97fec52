import { FUNCTIONS } from './functions.ts';
import { FormulaError, tokensOf } from './tokens.ts';

/** Whether a formula calls a function that needs a step under a day. One that cannot be read is left to the checks. */
export function readsTimeOfDay(text: string): boolean {
  try {
    const words = [...tokensOf(text)].map(({ from, to }) => text.slice(from, to).toUpperCase());
    return words.some((word, index) => FUNCTIONS.get(word)?.isOfTimeOfDay && words[index + 1] === '(');
  } catch (error) {
    if (error instanceof FormulaError) return false;
    throw error;
  }
}
