import type { Hints } from '../../../core/exchange/formats.ts';

const RENAMING = ['encoding', 'separator', 'sheet', 'headerRow', 'dateColumns', 'across', 'include', 'startsAt'];

/** Some hints change what the columns are called, and with that what was chosen for them. */
export const renamesColumns = (change: Hints): boolean => RENAMING.some((key) => key in change);

export function mergeHints(hints: Hints | undefined, change: Hints): Hints {
  const forgotten = renamesColumns(change) && { units: undefined, samplings: undefined, columnStamps: undefined };
  return { ...hints, ...forgotten, ...change };
}
