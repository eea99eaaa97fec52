// A million points of WaterServices take 300 MB as objects, so their lists are parsed a piece at a time.
import { InputError } from '../../../base/errors.ts';

const POINTS_IN_A_PIECE = 1000;

function parseWhole(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? NaN);
    const place = position < text.trimEnd().length ? ` at line ${text.slice(0, position).split('\n').length}` : '';
    throw new InputError(`The JSON is damaged or cut short${place}. Download it again.`);
  }
}

/** The places of a list's opening bracket, of the commas between its pieces, and of its end. */
function findCuts(text: string, opening: number): number[] {
  const cuts = [opening];
  let [at, depth, commas] = [opening, 1, 0];
  while (depth > 0 && ++at < text.length) {
    const character = text[at];
    if (character === '"') while (++at < text.length && text[at] !== '"') at += Number(text[at] === '\\');
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    else if (character === ',' && depth === 1 && ++commas % POINTS_IN_A_PIECE === 0) cuts.push(at);
  }
  return [...cuts, at];
}

/** Every list named "value" becomes an iterable of its items, and not an array. */
export function parseJson(text: string): unknown {
  /** Damage is told from the whole text, so that its line is right. */
  function parsePart(part: string, revive?: (key: string, value: unknown) => unknown): unknown {
    try {
      return JSON.parse(part, revive);
    } catch (error) {
      parseWhole(text);
      throw error;
    }
  }
  function* items(cuts: readonly number[]): Generator {
    for (let at = 1; at < cuts.length; at++) {
      const piece = text.slice(cuts[at - 1] + 1, cuts[at]);
      // Alone, a piece with nothing after its comma would pass for an empty list.
      if (cuts.length > 2 && piece.trim() === '') parseWhole(text);
      yield* parsePart(`[${piece}]`) as unknown[];
    }
  }

  const [lists, outline]: [number[][], string[]] = [[], []];
  const opening = /[{,]\s{0,200}"value"\s*:\s*\[/g;
  let rest = 0;
  while (opening.test(text)) {
    const cuts = findCuts(text, opening.lastIndex - 1);
    outline.push(text.slice(rest, opening.lastIndex), `"list ${lists.length}"`);
    lists.push(cuts);
    rest = opening.lastIndex = cuts[cuts.length - 1];
  }
  if (lists.length === 0) return parseWhole(text);
  const byLabel = new Map<unknown, number[]>(lists.map((cuts, at) => [`list ${at}`, cuts]));
  return parsePart(outline.join('') + text.slice(rest), (key, value) => {
    const cuts = key === 'value' && Array.isArray(value) && byLabel.get(value[0]);
    return cuts ? items(cuts) : value;
  });
}
