/** What a project needs before its results mean something, in the order in which it is easiest to do. */
import type { Problem } from '../../../core/base/errors.ts';
import type { SeriesOutline } from '../../../core/base/series.ts';
import { listGuesses, ofKind, ruleReservoirs, stopsARun, type Model, type Path } from '../../../core/engine/model.ts';
import type { ScreenId } from '../../ui/stores/navigation.ts';

export interface NextStep {
  readonly title: string;
  readonly text: string;
  readonly action: string;
  /** A screen, or a field. */
  readonly place: ScreenId | Path;
}

export function findNextStep(
  model: Model,
  series: readonly SeriesOutline[],
  problems: readonly Problem[],
): NextStep | undefined {
  const reservoirs = ofKind(model.elements, 'reservoir');
  const inflows = ofKind(model.elements, 'inflow');
  const unruled = reservoirs.find(({ name }) => !model.rules.some((rule) => ruleReservoirs(rule).includes(name)));
  const guessed = listGuesses(model);
  const blocking = problems.find((problem) => stopsARun(problem) && problem.path);
  const step = (title: string, text: string, action: string, place: NextStep['place']): NextStep => ({
    title,
    text,
    action,
    place,
  });

  if (reservoirs.length === 0)
    return step(
      'Describe your dam',
      'Add a reservoir, and give it its table of level and storage.',
      'Open the network',
      'network',
    );
  if (inflows.length === 0 && series.length === 0)
    return step(
      'Import the inflow',
      'Bring in the river’s record from a spreadsheet, a gauge’s file or HEC-DSS.',
      'Import a file',
      'data',
    );
  if (inflows.length === 0)
    return step(
      'Connect the inflow',
      'Select the reservoir, add an inflow, and choose its series.',
      'Open the network',
      'network',
    );
  if (blocking?.path) return step(`Mend ${blocking.where}`, blocking.message, 'Go to the field', blocking.path);
  if (guessed.length > 0)
    return step(
      'Replace the guessed figures',
      guessed.length === 1
        ? `One is left: ${guessed[0].where}.`
        : `There are ${guessed.length}. The first: ${guessed[0].where}.`,
      'Go to the field',
      guessed[0].path,
    );
  if (model.rules.length === 0 && unruled)
    return step(
      'Write the rules',
      `${unruled.name} has no rule, so it releases nothing and spills when full.`,
      'Open the rules',
      'rules',
    );
  if (model.objectives.length === 0)
    return step(
      'Say what matters',
      'Objectives score the rules, and let a search tune them.',
      'Add objectives',
      'objectives',
    );
  if (series.some(({ synthetic }) => synthetic))
    return step(
      'Bring in the real record',
      'Some series are made up. Importing series of the same names replaces them.',
      'Import a file',
      'data',
    );
  return undefined;
}
