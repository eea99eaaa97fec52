/** The tables of a run, and how a score is shown wherever it stands in one. */
import { plainColumns, type DetailedCell, type Row, type Table } from '../../base/tables.ts';
import { isUnderADay, type Step } from '../../base/time.ts';
import { formatPowerOfTen } from '../../base/units.ts';
import type { CauseSummary } from '../explanation/governing.ts';
import type { Direction } from '../objectives/definition.ts';
import type { ObjectiveInfo } from './objectives.ts';

/** Whether a change is for the better. One that rounding could have made is neither. */
export function toneOfChange(change: number, value: number, direction: Direction): 'good' | 'bad' | undefined {
  if (!(Math.abs(change) > 1e-9 * Math.max(1, Math.abs(value)))) return undefined;
  return change > 0 === (direction === 'maximise') ? 'good' : 'bad';
}

interface Score extends Pick<ObjectiveInfo, 'quantity' | 'direction' | 'limit'> {
  readonly value: number;
  /** The band of an ensemble's members. */
  readonly low?: number;
  readonly high?: number;
}

export function isPastLimit({ value, limit, direction }: Score): boolean {
  return limit !== undefined && toneOfChange(value - limit, value, direction) === 'bad';
}

export function scoreCell(score: Score): DetailedCell {
  const { value, quantity, low, high } = score;
  const range = low === undefined || high === undefined ? undefined : ([low, high] as const);
  return { value, quantity, range, ...(isPastLimit(score) && { tone: 'bad', note: 'past its limit' }) };
}

interface ScoredRun {
  readonly name: string;
  readonly objectives: readonly number[];
  readonly balanceError: number;
}

/** A row for each run. `kind` says what the runs are, such as "Policy". */
export function scoresByRunTable(
  kind: string,
  objectives: readonly Pick<ObjectiveInfo, 'name' | 'quantity'>[],
  runs: readonly ScoredRun[],
): Table {
  return {
    name: 'Scores',
    columns: [
      { label: kind },
      ...objectives.map(({ name, quantity }) => ({ label: name, quantity })),
      { label: 'Balance error' },
    ],
    rows: runs.map((run) => [run.name, ...run.objectives, formatPowerOfTen(run.balanceError)]),
  };
}

/** How often each rule governs, and how often and how far it was missed. */
export function governingTable(summary: readonly CauseSummary[], step: Step): Table {
  const isSeveral = new Set(summary.map(({ reservoir }) => reservoir)).size > 1;
  return {
    name: 'What governs the release',
    columns: [
      ...plainColumns(...(isSeveral ? ['Reservoir'] : []), 'Rule or limit'),
      { label: 'Governs', quantity: 'fraction', digits: 3 },
      { label: 'Not kept', quantity: 'days', inHours: isUnderADay(step) },
      { label: 'Of those, to a higher rule', quantity: 'days', inHours: isUnderADay(step) },
      { label: 'Missed by', quantity: 'volume', digits: 3 },
    ],
    rows: summary
      .filter(({ ruleId, share }) => ruleId !== undefined || share > 0)
      .map(({ reservoir, name, share, daysMissed, daysOverruled, volumeMissed }): Row => [
        ...(isSeveral ? [reservoir] : []),
        { value: name, note: share === 0 ? 'never governs' : undefined },
        share,
        daysMissed > 0 ? { value: daysMissed, tone: 'bad' } : undefined,
        daysOverruled > 0 ? daysOverruled : undefined,
        volumeMissed > 0 ? { value: volumeMissed, tone: 'bad' } : undefined,
      ]),
  };
}
