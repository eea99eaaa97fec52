import type { Problem } from '../../../base/errors.ts';
import { formatQuantity, type Quantity } from '../../../base/units.ts';
import { ruleDefinition, ruleReservoirs } from '../../rules/registry.ts';
import { seriesQuantities, type NamedQuantity } from '../../schema/derived-series.ts';
import { createNetwork, type Network } from '../../schema/network.ts';
import type { SeriesQuantity, Value } from '../../schema/values.ts';
import type { SeriesExpression } from '../../scope/series-reader.ts';
import type { Model } from '../model.ts';
import type { Place } from '../subjects.ts';

export interface SeriesUse extends Place {
  readonly expression: SeriesExpression;
  /** Its name, where it is an archive of forecasts that is read issue by issue. */
  readonly archive?: string;
  /** Says what is wrong with one of its values. */
  readonly refuses?: (value: number) => string | undefined;
}

export interface Checker {
  readonly model: Model;
  readonly network: Network;
  readonly seriesQuantity: SeriesQuantity;
  readonly problems: Problem[];
  /** The series that a run will read. */
  readonly uses: SeriesUse[];
  report(place: Place, message: string, warning?: boolean): void;
  /** A value in the project's units. */
  show(value: number, quantity: Quantity): string;
  /** The lowest and the highest that a value can be. */
  rangeOf(value: Value): [number, number] | undefined;
}

export function createChecker(model: Model, series: readonly NamedQuantity[]): Checker {
  const problems: Problem[] = [];
  const lookingDownstream = model.rules.filter((rule) => rule.enabled && ruleDefinition(rule).looksDownstream);
  return {
    model,
    network: createNetwork(model.elements, new Set(lookingDownstream.flatMap(ruleReservoirs))),
    seriesQuantity: seriesQuantities(model.derivedSeries, series),
    problems,
    uses: [],
    report: ({ where, path }, message, warning) =>
      void problems.push({ where, message, path, ...(warning && { warning }) }),
    show: (value, quantity) => formatQuantity(value, quantity, model.units, 6),
    rangeOf(value) {
      if (typeof value === 'number') return [value, value];
      const parameter = model.parameters.find(({ name }) => name === value.name);
      return parameter && [Math.min(parameter.min, parameter.value), Math.max(parameter.max, parameter.value)];
    },
  };
}

/** A field of the same subject. */
export function within({ where, path }: Place, label: string, ...keys: (string | number)[]): Place {
  return { where: `${where}, ${label}`, path: [...path, ...keys] };
}
