// Which series each column of a file becomes.
import { nameKey } from '../../base/series.ts';
import { LIMITS as MODEL_LIMITS } from '../../engine/model.ts';
import type { Column } from './column.ts';
import { quote, type Warn } from './hints.ts';
import type { Choices, Destination } from './import-choices.ts';
import { findColumn, type Reading } from './read.ts';
import { parseHeading } from './table/heading.ts';

/** Letter case and accents aside. What stands in brackets counts, unless it is a unit. */
function fullKey(name: string): string {
  return nameKey(`${parseHeading(name).name}.`);
}

export function sameName(a: string, b: string): boolean {
  return fullKey(a) === fullKey(b);
}

/** The series that each column names. A likeness counts only where no other column shares it. */
function matchColumns(columns: readonly Column[], names: readonly string[]): Map<Column, string> {
  const bare = names.filter((name) => !/[)\]]$/.test(name));
  const ways: [keyOf: (name: string) => string, field: 'name' | 'stem', among: readonly string[]][] = [
    [String, 'name', names],
    [fullKey, 'name', names],
    [fullKey, 'stem', names],
    [nameKey, 'name', bare],
  ];
  const matches = new Map<Column, string>();
  for (const [keyOf, field, among] of ways) {
    const byKey = Map.groupBy(among, keyOf);
    for (const [key, [column, rival]] of Map.groupBy(columns, (each) => keyOf(each[field]))) {
      const name = byKey.get(key)?.[0];
      if (name !== undefined && !rival && !matches.has(column)) matches.set(column, name);
    }
  }
  return matches;
}

export function chooseTargets(
  { columns }: Reading,
  { map = [], only, skip = [] }: Choices,
  { series, used }: Destination,
  warn: Warn,
): { column: Column; target?: string; chosen?: boolean }[] {
  const names = [...new Set([...series.map(({ name }) => name), ...used])];
  const matches = matchColumns(columns, names);
  const mapped = map.map(({ column, series: name }) => ({
    column: findColumn(columns, column),
    target: names.find((each) => each === name) ?? names.find((each) => sameName(each, name)) ?? name.trim(),
    chosen: true,
  }));
  const [kept, skipped] = [only, skip].map(
    (labels) => labels && new Set(labels.map((label) => findColumn(columns, label))),
  );
  const isContinuation = columns.some(({ continues }) => continues !== undefined);
  return columns.flatMap((column) => {
    const own = mapped.filter((each) => each.column === column);
    if (skipped?.has(column) || (own.length === 0 && kept && !kept.has(column))) return [{ column }];
    if (own.length > 0) return own;
    if (isContinuation && column.continues === undefined) return [{ column }];
    const target = column.continues ?? matches.get(column) ?? column.name.slice(0, MODEL_LIMITS.nameLength).trim();
    const rival = mapped.find((each) => each.target === target && !skipped?.has(each.column));
    if (rival)
      warn(
        `The column ${quote(column.name)} was left out, since ${quote(rival.column.name)} becomes ${quote(target)}.`,
      );
    return [rival ? { column } : { column, target, chosen: isContinuation }];
  });
}
