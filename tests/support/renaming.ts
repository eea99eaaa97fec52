import { withTargetRenamed } from '../../src/core/base/series/modelled.ts';
import type { Contents } from '../../src/core/engine/model/contents.ts';
import { setField } from '../../src/core/engine/model/editing.ts';
import { withName } from '../../src/core/engine/model/ids.ts';
import type { Model } from '../../src/core/engine/model/model.ts';
import { renameReferences } from '../../src/core/engine/model/renaming.ts';
import { seedRandom, uniform } from '../../src/core/numerics/statistics/random.ts';

const LISTS = [
  ...['elements', 'zones', 'rules', 'objectives', 'parameters', 'derivedSeries'],
  ...['periods', 'policies', 'scenarios', 'inflowSets'],
] as const;
const STEMS = ['Zz', 'aa', 'Río ]', '__proto__', 'SYSTEM', '1 + 2', '$& (m)', '<b>'];

/** Names that sort in a new order, and that formulas and patterns could trip over. Each holds "Renamed". */
export function createNames(seed: number) {
  const random = seedRandom(seed);
  let count = 0;
  return () => `${STEMS[Math.floor(uniform(random) * STEMS.length)]} Renamed ${seed}.${count++}`;
}

/** In place, as the window would: every name that the model holds. */
export function renameAllInModel(model: Model, series: Contents['series'], nextName: () => string) {
  const rename = (...path: (string | number)[]) => setField(model, [...path, 'name'], nextName(), series);
  rename();
  for (const list of LISTS) (model[list as 'rules'] as unknown[]).forEach((_, index) => rename(list, index));
  model.elements.forEach((element, index) => {
    if (element.kind === 'reservoir') element.outlets.forEach((_, at) => rename('elements', index, 'outlets', at));
  });
  for (const list of ['levelLimits', 'flowLimits'] as const) {
    model.dispatch?.[list].forEach((_, at) => rename('dispatch', list, at));
  }
  for (const parameter of model.parameters) parameter.label = nextName();
}

export function withAllRenamed(contents: Contents, seed: number): Contents {
  const [model, nextName] = [structuredClone(contents.model), createNames(seed)];
  let { series } = contents;
  renameAllInModel(model, series, nextName);
  for (let index = 0; index < series.length; index++) {
    const [old, to] = [series[index], nextName()];
    renameReferences({ model, series }, 'series', old, to);
    series = series.map((each) =>
      each === old ? withName(old, to) : withTargetRenamed(each, (target) => (target === old.name ? to : target)),
    );
  }
  return { model, series };
}
