// The paths of a file that is too large to read whole, and the filters that choose among them.
import { InputError } from '../../base/errors.ts';
import { quote } from './hints.ts';

export const PATH_PARTS = ['A', 'B', 'C', 'D', 'E', 'F'];

export interface CatalogueEntry {
  readonly path: string;
  /** One for each of `PATH_PARTS`. */
  readonly parts: readonly string[];
  /** `other` is not read. */
  readonly kind: 'series' | 'table' | 'other';
  /** The extent of a series, or what a thing is that is not read. */
  readonly note: string;
  readonly isChosen?: boolean;
}

/** A refusal that leaves the paths in view, so that others can be chosen. */
export class CatalogueError extends InputError {
  readonly catalogue: readonly CatalogueEntry[];

  constructor(message: string, catalogue: readonly CatalogueEntry[]) {
    super(message);
    this.catalogue = catalogue;
  }
}

export class NothingChosen extends CatalogueError {
  constructor(catalogue: readonly CatalogueEntry[]) {
    super('No path is chosen.', catalogue);
  }
}

/** A star stands for any letters. Letter case does not count. */
function fits(text: string, pattern: string): boolean {
  const [whole, [head, ...pieces]] = [text.toUpperCase(), pattern.toUpperCase().split('*')];
  const tail = pieces.pop();
  if (tail === undefined) return whole === head;
  let at = whole.startsWith(head) ? head.length : Infinity;
  for (const piece of pieces)
    at = whole.includes(piece, at) && at <= whole.length ? whole.indexOf(piece, at) + piece.length : Infinity;
  return at <= whole.length - tail.length && whole.endsWith(tail);
}

/** A filter is a whole path, parts as in `B=FOLSOM C=FLOW*`, or words that all stand in the path. */
export function pathFilter(filter: string): (entry: CatalogueEntry) => boolean {
  const text = filter.trim();
  const whole = /^\/(?:[^/]*\/){6}$/.test(text) ? text.split('/').slice(1, 7) : undefined;
  // The path of any one block stands for its series.
  if (whole)
    return ({ parts, kind }) =>
      whole.every((pattern, at) => (at === 3 && kind === 'series') || fits(parts[at], pattern));
  const [words, ...named] = text.split(/(?:^|[\s,]+)([A-F])=/i);
  const patterns = named.flatMap((letter, at) =>
    at % 2 === 0 ? [{ part: PATH_PARTS.indexOf(letter.toUpperCase()), pattern: named[at + 1].trim() }] : [],
  );
  const wanted = words.split(/\s+/).map((word) => `*${word}*`);
  return ({ path, parts }) =>
    wanted.every((word) => fits(path, word)) && patterns.every(({ part, pattern }) => fits(parts[part], pattern));
}

/** Those that any of the filters lets through. A filter that finds nothing is a mistake. */
export function choosePaths<Entry extends CatalogueEntry>(all: readonly Entry[], filters: readonly string[]): Entry[] {
  const byPath = Map.groupBy(all, ({ path }) => path);
  const chosen = new Set(
    filters.flatMap((filter) => {
      const found = byPath.get(filter) ?? all.filter(pathFilter(filter));
      if (found.length === 0) throw new InputError(`The file has no path that matches ${quote(filter)}.`);
      return found;
    }),
  );
  return all.filter((entry) => chosen.has(entry));
}
