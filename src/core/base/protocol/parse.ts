import type { z } from 'zod';
import { refuseProblems, required } from '../errors.ts';

/** A path in the user's words: items of a list go by their name where they have one, and else count from 1. */
function describePath(root: unknown, path: readonly PropertyKey[], describeKey: (key: string) => string): string[] {
  let value = root;
  return path.map((key) => {
    value = typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
    if (typeof key !== 'number') return describeKey(String(key));
    const name: unknown = typeof value === 'object' && value !== null ? Reflect.get(value, 'name') : undefined;
    return typeof name === 'string' && name ? `“${name}”` : `item ${key + 1}`;
  });
}

/** For a value that was entered, and not written as a file whose keys the user can see: `fullLevel` is “Full level”. */
export function keyInWords(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
}

export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  what: string,
  describeKey = (key: string): string => key,
): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  refuseProblems(
    parsed.error.issues.map(({ path, message }) => ({
      where: [what, ...describePath(value, path, describeKey)].filter(Boolean).join(' › '),
      message,
    })),
  );
  return required<z.output<Schema>>(undefined, 'issue in a failed parse');
}
