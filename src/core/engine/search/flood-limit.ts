/** A saved flood that every policy of a search must pass without overtopping a dam. */
import { describeProblem, InputError } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { quoted } from '../../base/units.ts';
import { createFloodRouter, safeLevel } from '../floods/router.ts';
import { NO_CHANGE, settleStep } from '../floods/step.ts';
import type { Model, Operation } from '../model/model.ts';
import { choose } from '../model/scenario.ts';
import type { ObjectiveInfo } from '../runs/objectives.ts';
import { resolveRequest } from '../runs/request.ts';
import type { Settings } from './settings.ts';

export interface FloodLimit {
  readonly name: string;
  /** They follow the model's own. */
  readonly objectives: ObjectiveInfo[];
  readonly warnings: string[];
  score(parameterSets: readonly ArrayLike<number>[]): number[][];
}

/** A search presses against its limit, and a policy that is routed alone may settle on another step. */
const STEP_MARGIN = 4 * NO_CHANGE.level;

export function createFloodLimit(
  project: Model,
  stored: readonly AnySeries[],
  { scenario, flood: name }: Pick<Settings, 'scenario' | 'flood'>,
  operation: Operation,
): FloodLimit | undefined {
  if (name === undefined) return undefined;
  const { series, period, ...resolved } = resolveRequest(project, stored, { scenario, operation });
  // A lake with no level in the flood starts as in the first period, which is the scenario's.
  const model = { ...resolved.model, periods: [period, ...resolved.model.periods.filter((each) => each !== period)] };
  const flood = choose(model.floods ?? [], name, 'flood');
  const router = createFloodRouter(model, series, flood, settleStep(model, series, flood));
  const crestless = router.reservoirs.filter(({ crestLevel }) => crestLevel === undefined);
  const dams = router.reservoirs.flatMap((reservoir, place) =>
    crestless.includes(reservoir) ? [] : { place, crest: safeLevel(reservoir) },
  );
  if (dams.length === 0)
    throw new InputError(
      `No reservoir has a crest level, so “${flood.name}” has nothing to overtop. Give one on the Network screen.`,
    );
  const constraint = { use: 'report', epsilon: undefined } as const;
  return {
    name: flood.name,
    objectives: [
      {
        id: 'flood-freeboard',
        name: 'Freeboard in the flood',
        ...constraint,
        direction: 'maximise',
        quantity: 'level',
        limit: flood.freeboard + STEP_MARGIN,
      },
      // A lake may stop at its crest, and then only this leads the search towards policies that pass.
      {
        id: 'flood-overtopping',
        name: 'Flow over the crest in the flood',
        ...constraint,
        direction: 'minimise',
        quantity: 'flow',
        limit: 0,
      },
    ],
    warnings: [
      ...router.warnings.map(describeProblem),
      ...(crestless.length > 0 ? [`The flood sets no limit where there is no crest level: ${quoted(crestless)}.`] : []),
    ],
    score: (parameterSets) =>
      router
        .route(parameterSets.map((parameters) => ({ parameters })))
        .map((peaks) => [
          Math.min(...dams.map(({ place, crest }) => crest - peaks[place].level)),
          Math.max(...dams.map(({ place }) => peaks[place].overtopping)),
        ]),
  };
}
