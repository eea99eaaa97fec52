/** Which series and which tunable numbers a run of a model really reads. */
import { inDays, type AnySeries, type Series } from '../../base/series.ts';
import type { Variable } from '../../numerics/optimisers.ts';
import type { Model } from '../model/model.ts';
import { namesUsedBy, seriesReadBy } from '../model/references.ts';
import type { Resolved } from '../model/scenario.ts';
import { forEachSlot, listSubjects, type Subject } from '../model/subjects.ts';
import { asFields, field } from '../schema/fields.ts';
import type { Signal, Value } from '../schema/values.ts';

export function subjectOfSignal(signal: Signal): Subject {
  return { where: 'Black box', path: [], owner: { signal }, fields: asFields({ signal: field.signal('Input') }) };
}

function activeSubjects(model: Model): Subject[] {
  return listSubjects(model).filter(({ idle, path }) => !idle && path[0] !== 'derivedSeries');
}

export function seriesUsedBy<Stored extends Pick<AnySeries, 'name'>>(
  model: Model,
  series: readonly Stored[],
  more: readonly Signal[] = [],
): Stored[] {
  return seriesReadBy([...activeSubjects(model), ...more.map(subjectOfSignal)], model, series);
}

/** What the project's own rules read, and any `others`, so that all policies meet the same synthetic years. */
export function seriesToDraw({ model, series }: Resolved, others: readonly Model[] = []): AnySeries[] {
  const used = new Set([model, ...others].flatMap((each) => seriesUsedBy(each, series)));
  return series.filter((each) => used.has(each));
}

/** The generator is daily. */
export function seriesToFit(resolved: Resolved, others: readonly Model[] = []): Series[] {
  return seriesToDraw(resolved, others).map((each) => inDays(each, resolved.model.timeZone));
}

export function parametersUsedBy(model: Model): Set<string> {
  return namesUsedBy(activeSubjects(model), model.parameters, 'parameter');
}

/** One for each parameter. One that nothing reads keeps its value, and costs the search nothing. */
export function decisionVariables(model: Model): Variable[] {
  const [used, whole] = [parametersUsedBy(model), new Set<string>()];
  for (const subject of activeSubjects(model)) {
    forEachSlot(subject, ({ field, owner, key }) => {
      const value = field.type === 'value' && field.whole ? (owner[key] as Value | undefined) : undefined;
      if (typeof value === 'object') whole.add(value.name);
      return true;
    });
  }
  return model.parameters.map(({ name, value, min, max }) =>
    used.has(name) ? { min, max, whole: whole.has(name) } : { min: value, max: value },
  );
}
