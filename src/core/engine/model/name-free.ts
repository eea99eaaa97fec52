/** The project as no renaming can change it. */
import { withTargetRenamed, type AnySeries } from '../../base/series.ts';
import { ofKind } from '../schema/elements/index.ts';
import type { Zone } from '../schema/zones.ts';
import type { Contents } from './contents.ts';
import { stableId, type Named } from './ids.ts';
import type { Model } from './model.ts';
import { renameOutletReferences } from './outlet-names.ts';
import { changeSubjects } from './references.ts';
import { KINDS, listThings, relabel } from './relabel.ts';
import { forEachSlot, operationSubjects, listSubjects } from './subjects.ts';
import { toIds, type Translate } from './translation.ts';

/** Leaves it with nothing but `id` to be known by. */
function dropLabels(thing: Named, id: string): void {
  Object.assign(thing, { name: id }, 'id' in thing && { id }, 'label' in thing && { label: '' });
  for (const key of ['uid', 'note', 'position', 'stakeholder']) Reflect.deleteProperty(thing, key);
}

function modelWithoutNames(contents: Contents, id: Translate): Model {
  const model = structuredClone<Model>({ ...contents.model, name: '', description: '', units: 'si' });
  delete model.currency;
  delete model.readingsFolder;
  const subjects = [...changeSubjects(model), ...listSubjects(model), ...model.policies.flatMap(operationSubjects)];
  relabel(model, id, (kind, thing) => {
    if (kind === 'zone') return `${(thing as Zone).reservoir}/${stableId(thing)}`;
    return kind === 'parameter' ? id(kind, thing.name) : stableId(thing);
  });
  for (const thing of KINDS.flatMap((kind) => listThings({ model, series: [] }, kind))) dropLabels(thing, thing.name);
  for (const reservoir of ofKind(model.elements, 'reservoir'))
    renameOutletReferences(
      model,
      reservoir,
      new Map(reservoir.outlets.map((outlet) => [outlet.name, stableId(outlet)])),
    );
  for (const subject of subjects) {
    forEachSlot(subject, ({ owner, key, field }) => {
      delete owner.guesses;
      const items = field.type === 'list' && 'name' in field.fields ? ((owner[key] as Named[] | undefined) ?? []) : [];
      for (const item of items) dropLabels(item, stableId(item));
      return true;
    });
  }
  return model;
}

const seriesViews = new WeakMap<AnySeries, AnySeries>();

/** The same object each time, so that its fingerprint is worked out once. */
function seriesWithoutNames(series: AnySeries, id: Translate): AnySeries {
  const { uid, readAs, ...rest } = withTargetRenamed(series, (target) => id('series', target));
  if (seriesViews.get(series)?.source !== rest.source) seriesViews.set(series, { ...rest, name: stableId(series) });
  return seriesViews.get(series) ?? series;
}

const views = new WeakMap<Model, { readonly series: Contents['series']; readonly view: Contents }>();

/**
 * The same project with ids for names, and without labels, notes or the choice of units. It runs to the same numbers,
 * and no renaming changes it, so it is what a result's fingerprint is taken of.
 */
export function withoutNames({ model, series }: Contents): Contents {
  const known = views.get(model);
  if (known?.series === series) return known.view;
  const id = toIds({ model, series });
  const view = {
    model: modelWithoutNames({ model, series }, id),
    series: series.map((each) => seriesWithoutNames(each, id)),
  };
  views.set(model, { series, view });
  return view;
}
