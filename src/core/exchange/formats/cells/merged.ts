import { plural } from '../../../base/units.ts';
import { quote, type Warn } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { parseStamp } from './date-text.ts';
import { looksNumeric } from './number-text.ts';
import { columnLetter, isBlank, cellText, type Cell } from './sheet.ts';

/** A range of cells that a workbook shows as one. It counts from 0, and includes its ends. */
export interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** A workbook keeps a merged value in its first cell alone, though its readers see it beside every date that it spans. */
export function fillMergedCells(sheet: string, rows: Cell[][], merges: readonly Merge[], warn: Warn): void {
  if (merges.length === 0) return;
  // A column with nothing of its own was merged only to widen its neighbour.
  const inUse: boolean[] = [];
  for (const row of rows) row.forEach((cell, column) => (inUse[column] ||= !isBlank(cell)));
  const spread: string[] = [];
  let visited = 0;
  for (const { top, bottom, left, right } of merges) {
    const cell = rows.at(top)?.at(left) ?? '';
    const isNumber = looksNumeric(cell);
    if (!isNumber && !parseStamp(cellText(cell))) continue;
    const last = isNumber && left > 0 ? Math.min(right, inUse.length - 1) : left;
    let filled = false;
    for (const row of rows.slice(top, bottom + 1)) {
      enforceLimit('cells', (visited += last + 1));
      if (row.every(isBlank)) continue;
      for (let column = left; column <= last; column++) {
        if (!inUse[column] || !isBlank(row[column])) continue;
        while (row.length < column) row.push('');
        row[column] = cell;
        filled = true;
      }
    }
    if (filled && isNumber) spread.push(`${columnLetter(left)}${top + 1}`);
  }
  if (spread.length > 0)
    warn(
      `Sheet ${quote(sheet)} has ${plural(spread.length, 'number')} in merged cells, first at ${spread[0]}. Each was read in every cell that it covers. If one is a total of those cells, share it among them.`,
    );
}
