/** Where a sizing starts before the user has said anything, and the valley as the user may reshape it. */
import { ofKind } from '../model/elements/index.ts';
import type { Model } from '../model/model.ts';
import { choose } from '../model/scenario.ts';
import { mean } from '../statistics/summary.ts';
import { powerAt } from './hydraulics.ts';
import { sizingRequestSchema, type SizingRequest } from './request.ts';
import { prism, reservoirFor } from './site.ts';

/** m: that of a dam of middling height. */
const USUAL_HEAD = 50;

/** The mean of the power demand that an objective holds the system to. */
function demandOf({ objectives }: Model): number | undefined {
  for (const objective of objectives) {
    if (objective.kind !== 'reliability' || objective.of.variable !== 'power') continue;
    const { target } = objective;
    const values = typeof target === 'object' && target.kind === 'monthly' ? target.values : [target];
    if (values.every((value) => typeof value === 'number')) return Number(mean(values).toPrecision(3));
  }
  return undefined;
}

/** On a flow that reaches a reservoir, for the project's demand or else a round power of the river's size. */
export function startingRequest(
  model: Model,
  series: readonly { readonly name: string; readonly mean: number }[],
  flows: readonly string[],
): SizingRequest | undefined {
  const inflow = flows.find((name) => reservoirFor(model, name)) ?? flows.at(0);
  if (inflow === undefined) return undefined;
  const meanFlow = series.find(({ name }) => name === inflow)?.mean ?? NaN;
  const power = demandOf(model) ?? Number(powerAt(meanFlow / 2, USUAL_HEAD, 0.9).toPrecision(1));
  return sizingRequestSchema.parse({ inflow, power: power > 0 ? power : 1 });
}

/** Changes a lake with upright sides in place. Runs start at the level that they did. */
export function reshapeValley(model: Model, name: string, area: number, topLevel: number): void {
  const reservoir = choose(ofKind(model.elements, 'reservoir'), name, 'reservoir');
  const [[bedLevel], [oldTop, oldStorage]] = reservoir.table;
  const factor = area / (oldStorage / (oldTop - bedLevel));
  reservoir.table = prism(bedLevel, topLevel, area);
  if (reservoir.initialStorage !== undefined) reservoir.initialStorage *= factor;
  for (const start of model.periods.flatMap(({ storages }) => storages)) {
    if (start.reservoir === name) start.storage *= factor;
  }
}
