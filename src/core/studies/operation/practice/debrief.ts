/** The end of a practice: the operator's operation beside the rules' and the best possible. */
import type { OnProgress } from '../../../base/protocol.ts';
import { searchPlans } from './best.ts';
import { runWhole, type Course, type Outcome } from './course.ts';
import type { Drill } from './drill.ts';
import { createMeasure } from './measure.ts';
import type { Move } from './session.ts';
import { planOfMoves, type Standing } from './turn.ts';

export const OPERATION_NAMES = { own: 'Yours', rules: 'Rules', best: 'Best possible' };
export type OperationKind = keyof typeof OPERATION_NAMES;
export const OPERATION_KINDS = Object.keys(OPERATION_NAMES) as OperationKind[];

export interface JudgedCourse extends Course {
  /** What the best possible makes least. It counts only where no condition is missed. */
  readonly peakOutflow: number;
  readonly missedConditions: readonly string[];
}

export interface Debrief extends Pick<Standing, 'title' | 'notes' | 'timeZone' | 'warnings'> {
  /** What "best" means, in words. */
  readonly meaning: string;
  readonly operations: Readonly<Record<OperationKind, JudgedCourse>>;
  /** Where the search found nothing better than one of the other two. */
  readonly bestIs?: 'own' | 'rules';
}

/** A plan that takes less than this share off the rules' peak differs from them for nothing. */
const LEAST_GAIN = 0.005;

/** The rules govern after the last move. */
export function debrief(drill: Drill, moves: readonly Move[], onProgress: OnProgress): Debrief {
  const { title, notes, track } = drill;
  const [byRules, byOperator] = [runWhole(track, []), runWhole(track, planOfMoves(drill, moves))];
  const measure = createMeasure(track, byRules);
  function judge(run: Course & Outcome): JudgedCourse {
    const { watched, ...course } = run;
    const missedConditions = measure.misses(run).map(({ describe }) => describe());
    return { ...course, peakOutflow: measure.peak(run), missedConditions };
  }
  const [rules, own] = [judge(byRules), judge(byOperator)];
  const found = searchPlans(track, measure, [byRules, byOperator], onProgress).map((plan) =>
    judge(runWhole(track, plan)),
  );
  const worthwhile = found.filter(({ peakOutflow }) => peakOutflow < (1 - LEAST_GAIN) * rules.peakOutflow);
  const best = [own, ...worthwhile]
    .filter(({ missedConditions }) => missedConditions.length === 0)
    .reduce((leader, other) => (other.peakOutflow < leader.peakOutflow ? other : leader), rules);
  const operations = { own, rules, best };
  const ofRuns = OPERATION_KINDS.flatMap((kind) =>
    operations[kind].warnings.map((warning) => `${OPERATION_NAMES[kind]}: ${warning}`),
  );
  return {
    title,
    notes,
    timeZone: track.stretch.timeline.timeZone,
    meaning: measure.meaning,
    operations,
    bestIs: best === rules ? 'rules' : best === own ? 'own' : undefined,
    warnings: [...drill.warnings, ...ofRuns],
  };
}
