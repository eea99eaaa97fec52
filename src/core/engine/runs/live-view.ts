/** The view that follows a drag: while only numbers change, the compiled model is run again as it is. */
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import type { Position } from '../../base/time.ts';
import { stopsARun } from '../model/check.ts';
import { checkStructure } from '../model/checks/structure.ts';
import { freeName, namesOf } from '../model/editing.ts';
import type { Model } from '../model/model.ts';
import { forEachSlot, operationSubjects } from '../model/subjects.ts';
import { applies, resolveQuantity } from '../schema/fields.ts';
import type { SeriesQuantity } from '../schema/values.ts';
import { knownProbe } from '../scope/probe.ts';
import { attemptResolved, type Attempt } from './attempt.ts';
import { currentParameters, tryToPrepare } from './prepare.ts';
import type { RunRequest } from './request.ts';
import { thinView } from './thinned-view.ts';
import { compileView, type Draw, type RunView } from './view.ts';
import { placedInPolicy } from '../model/replay.ts';

/**
 * Turns each number of a rule or a zone that could be tunable into a parameter, in place. It gives the model without
 * those numbers: two that have the same shape can share what is compiled.
 */
export function liftNumbers(model: Model, seriesQuantity: SeriesQuantity): object {
  const ranges = model.parameters.map(({ value, ...range }) => range);
  const taken = namesOf(model.parameters);
  for (const subject of operationSubjects(model)) {
    forEachSlot(subject, ({ field, owner, key }) => {
      const value = owner[key];
      if ((field.type === 'value' || field.type === 'amount') && typeof value === 'number' && applies(field, owner)) {
        const name = freeName(`#${model.parameters.length}`, taken);
        const quantity = resolveQuantity(field.quantity, owner, seriesQuantity);
        model.parameters.push({ name, label: '', quantity, value, min: value, max: value });
        owner[key] = { kind: 'parameter', name };
      }
      return true;
    });
  }
  return { ...model, parameters: ranges };
}

interface Compiled {
  /** Of the model that it holds for. */
  readonly shape: string;
  readonly draw: Draw<unknown>;
  /** A zoom asks again for the same run. */
  last?: { readonly numbers: string; readonly view: RunView };
}

/** The last view compiled for each list of series. */
const compiled = new WeakMap<readonly AnySeries[], Compiled>();

export function viewRun(
  given: Model,
  stored: readonly AnySeries[],
  request: RunRequest & { element?: string; zoom?: readonly [Position, Position] },
  onProgress?: OnProgress,
): Attempt<RunView> {
  return attemptResolved<RunView>(given, stored, request, ({ model, series, period, warnings: ofScenario }) => {
    const { problems, seriesQuantity } = checkStructure(model, series);
    if (problems.some(stopsARun)) return { problems };
    const shape = JSON.stringify([
      liftNumbers(model, seriesQuantity),
      period,
      request.noise,
      request.from,
      request.element,
    ]);

    // A scenario with a set of inflows has series of its own each time, and so is compiled each time.
    let kept = compiled.get(series);
    if (kept?.shape !== shape) {
      const prepared = tryToPrepare(model, series, { period: period.name, noise: request.noise, from: request.from });
      if ('problems' in prepared) return prepared;
      const warnings = prepared.warnings.filter(({ path }) => !path);
      compiled.set(
        series,
        (kept = { shape, draw: compileView({ ...prepared, warnings }, series, request.element, knownProbe(0)) }),
      );
    }
    const parameters = currentParameters(model);
    if (kept.last?.numbers !== parameters.join())
      kept.last = { numbers: parameters.join(), view: kept.draw(parameters, onProgress).view };
    const view = thinView(kept.last.view, request.zoom);
    // Only a thinned view is asked for again, and only it is a copy.
    if (!view.merged) kept.last = undefined;
    return { ...view, warnings: placedInPolicy([...ofScenario, ...problems, ...view.warnings], model) };
  });
}
