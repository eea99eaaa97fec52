import { InputError } from '../errors.ts';
import { extent } from '../statistics/summary.ts';
import { mergeMarks, runsOf, withoutOverlap } from './gaps.ts';
import { firstDayOfStep, lastDay, type Series } from './series.ts';
import { valuesBetween } from './steps.ts';

function shapeOf({ step, members, forecasts }: Series): string {
  const kind = `${step === 'day' ? 'daily' : 'monthly'} ${forecasts ? 'archive of forecasts' : 'series'}`;
  return members.length > 1 ? `${kind} of ${members.length} members` : kind;
}

/** The newer values, and the older ones wherever those have none. Of two forecasts of one day, the newer. */
export function mergeSeries(older: Series, newer: Series): Series {
  if (shapeOf(older) !== shapeOf(newer) || older.quantity !== newer.quantity) {
    const why =
      older.quantity === newer.quantity
        ? `is a ${shapeOf(older)}, and the file has a ${shapeOf(newer)}`
        : 'has no unit';
    throw new InputError(`“${older.name}” ${why}, so the two cannot be merged.`);
  }
  const [start, last] = extent([older, newer].flatMap((each) => [each.start, lastDay(each)]));
  const members = newer.members.map((_, member) => {
    const [kept, fresh] = [older, newer].map((each) => valuesBetween(each, member, start, last));
    return fresh.map((value, index) => (Number.isNaN(value) ? kept[index] : value));
  });
  const written = newer.members.flatMap((values, member) =>
    runsOf(values, (value) => !Number.isNaN(value)).map(([from, to]) => ({
      first: firstDayOfStep(newer, from),
      last: firstDayOfStep(newer, to + 1) - 1,
      ...(members.length > 1 && { member }),
    })),
  );
  const filled = mergeMarks([...withoutOverlap(older.filled ?? [], written), ...(newer.filled ?? [])]);
  const issues = new Map([older, newer].flatMap(({ forecasts = [] }) => forecasts.map((each) => [each.issued, each])));
  return {
    ...newer,
    start,
    members,
    // A record that grows every day names only its first source and its latest.
    source: `${older.source.replace(/; merged with .*/s, '')}; merged with ${newer.source}`,
    synthetic: older.synthetic || newer.synthetic,
    filled: filled.length > 0 ? filled : undefined,
    forecasts: newer.forecasts && [...issues.values()].sort((a, b) => a.issued - b.issued),
  };
}
