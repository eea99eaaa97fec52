import { describeProblem, type Problem } from '../../base/errors.ts';
import { listInWords } from '../../base/units.ts';
import { SHORTER_STEP } from '../../engine/runs.ts';

/** The simulator's notices as warnings. Those about a long step become one, lest they bury the rest on a large system. */
export function describeNotices(notices: readonly Problem[]): string[] {
  const coarse = notices.filter(({ message }) => message.endsWith(SHORTER_STEP));
  if (coarse.length < 2) return notices.map(describeProblem);
  const places = listInWords([...new Set(coarse.map(({ where }) => where))]);
  return [
    ...notices.filter((notice) => !coarse.includes(notice)).map(describeProblem),
    `Peaks and dry days within a step are evened out, which may hide spill or shortage at ${places}. ${SHORTER_STEP}`,
  ];
}
