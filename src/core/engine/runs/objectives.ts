import type { Quantity } from '../../base/units.ts';
import type { Model } from '../model/model.ts';
import type { Direction, ObjectiveScope } from '../objectives/definition.ts';
import { objectiveDefinition, type Objective } from '../objectives/registry.ts';
import { seriesQuantities, type NamedQuantity } from '../schema/derived-series.ts';
import { allProbes, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import { named, type SeriesReader } from '../scope/series-reader.ts';
import type { Prepared } from './prepare.ts';

export interface ObjectiveInfo extends Pick<Objective, 'id' | 'name' | 'use' | 'epsilon' | 'limit'> {
  readonly direction: Direction;
  readonly quantity: Quantity;
}

export function describeObjectives(model: Model, series: readonly NamedQuantity[]): ObjectiveInfo[] {
  const seriesQuantity = seriesQuantities(model.derivedSeries, series);
  return model.objectives.map((objective) => {
    const { id, name, use, epsilon, limit } = objective;
    const definition = objectiveDefinition(objective);
    const [direction, quantity] = [definition.direction(objective), definition.quantity(objective, seriesQuantity)];
    return { id, name, use, epsilon, limit, direction, quantity };
  });
}

export function objectiveScope(scope: Scope, model: Model, reader: SeriesReader): ObjectiveScope {
  return {
    ...scope,
    yearStart: model.waterYearStart,
    price: model.price ?? NaN,
    readSeries: (name) => reader.read(named(name)),
    readRecord: (name) => reader.read(named(name), 'allowed')[0],
  };
}

/** Their values, in the model's order. */
export function objectivesProbe({ model, system, setting }: Prepared): Probe<number[]> {
  const scope = objectiveScope(system.scope, model, setting.reader);
  return allProbes(model.objectives.map((objective) => objectiveDefinition(objective).score(objective, scope)));
}
