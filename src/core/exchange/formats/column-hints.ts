// Some hints hold for a whole file. The others are lists, each of whose items names its column.
import type { Hints } from './hints.ts';

type Item = { readonly column?: string };
const isItem = (item: unknown): item is Item => typeof item === 'object' && item !== null;

/** With the column of each item renamed. An item that is given no name is left out. */
export function renameColumnHints(hints: Hints, rename: (column: string) => string | undefined): Hints {
  const renamed = (item: Item): Item[] => {
    if (item.column === undefined) return [item];
    const column = rename(item.column);
    return column === undefined ? [] : [{ ...item, column }];
  };
  const entries = Object.entries(hints).flatMap(([key, value]: [string, unknown]): [string, unknown][] => {
    if (!Array.isArray(value) || !value.some(isItem)) return value === undefined ? [] : [[key, value]];
    const items = value.filter(isItem).flatMap(renamed);
    return items.length > 0 ? [[key, items]] : [];
  });
  return Object.fromEntries(entries);
}

export function fileHints(hints: Hints): Hints {
  return renameColumnHints(hints, () => undefined);
}

export function hintedColumns(hints: Hints): string[] {
  const items = Object.values(hints).flatMap((value: unknown) => (Array.isArray(value) ? value.filter(isItem) : []));
  return items.flatMap(({ column }) => column ?? []);
}
