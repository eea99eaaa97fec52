/** Keeps where each table was read, so that a run can tell when that was past an end. */
import type { Node } from '../../numerics/kernel.ts';

/** An amount that is a table, or the headings of one side of a two-way table. */
type Table = object;

export interface TableReadings {
  /** `isAhead` is for a reading of a later step's value. */
  note(table: Table, at: Node, isAhead: boolean): void;
  /** All readings so far were made while looking ahead, on flows that the settled step may not have. */
  endTrials(): void;
  /** Those of the settled step, or else the nearest thing to them. */
  of(table: Table): Node[];
}

export function createTableReadings(): TableReadings {
  const readings: { table: Table; at: Node; isAhead: boolean; isTrial: boolean }[] = [];
  return {
    note: (table, at, isAhead) => void readings.push({ table, at, isAhead, isTrial: false }),
    endTrials: () => readings.forEach((reading) => (reading.isTrial = true)),
    of(table) {
      const own = readings.filter((reading) => reading.table === table);
      const settled = own.some(({ isTrial }) => !isTrial) ? own.filter(({ isTrial }) => !isTrial) : own;
      const current = settled.some(({ isAhead }) => !isAhead) ? settled.filter(({ isAhead }) => !isAhead) : settled;
      return current.map(({ at }) => at);
    },
  };
}
