import type { IssuedForecasts } from '../../../core/inflows/learned.ts';
import {
  answerTurn,
  debrief,
  openTurn,
  pastFloods,
  setUpDrill,
  type Drill,
  type OpenTurn,
  type Session,
} from '../../../core/studies/operation/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

export interface OfSession extends SharedProject {
  readonly learned?: Shared<readonly IssuedForecasts[]>;
  readonly session: Session;
}

/** A worker keeps the latest exercise and the step that is open in it, so that the fans follow the keys. */
let latest: { readonly key: string; readonly drill: Drill; step?: { key: string; turn: OpenTurn } } | undefined;

function keptDrill({ model, series, learned, session }: OfSession, context: TaskContext): NonNullable<typeof latest> {
  const key = JSON.stringify([model.id, series.id, learned?.id, session.exercise]);
  if (latest?.key === key) return latest;
  const contents = { model: context.use(model), series: context.use(series) };
  latest = { key, drill: setUpDrill(contents, session.exercise, learned && context.use(learned)) };
  return latest;
}

export const practiceTasks = {
  'practice.floods'({ model, series }: SharedProject, context: TaskContext) {
    return pastFloods({ model: context.use(model), series: context.use(series) });
  },
  'practice.turn'(input: OfSession, context: TaskContext) {
    const { moves, own } = input.session;
    const [kept, key] = [keptDrill(input, context), JSON.stringify(moves)];
    if (kept.step?.key !== key) kept.step = { key, turn: openTurn(kept.drill, moves) };
    return answerTurn(kept.step.turn, own);
  },
  'practice.debrief'(input: OfSession, context: TaskContext) {
    return debrief(keptDrill(input, context).drill, input.session.moves, reporter(context));
  },
};
