/** Where a sizing starts before the user has said anything, and the valley as the user may reshape it. */
import { mean, toDigits } from '../../base/arrays.ts';
import type { SeriesOutline } from '../../base/series.ts';
import {
  choose,
  lakeGeometry,
  ofKind,
  roundShown,
  type Model,
  type Reservoir,
  type Setting,
} from '../../engine/model.ts';
import { outletFlow, powerAt } from './hydraulics.ts';
import { sizingRequestSchema, type SizingRequest } from './request.ts';
import { otherInflowNames, prism, reservoirFor } from './site.ts';

/** m: that of a dam of middling height. */
const USUAL_HEAD = 50;

/** The mean of the power demand that an objective holds the system to. */
export function meanPowerDemand({ objectives }: Model): number | undefined {
  for (const objective of objectives) {
    if (objective.kind !== 'reliability' || objective.of.variable !== 'power') continue;
    const { target } = objective;
    const values = typeof target === 'object' && target.kind === 'monthly' ? target.values : [target];
    if (values.every((value) => typeof value === 'number')) return toDigits(mean(values), 3);
  }
  return undefined;
}

interface Known extends Setting {
  readonly series: readonly Pick<SeriesOutline, 'name' | 'mean' | 'synthetic'>[];
}

/** The head on its plant with the lake half way up. Undefined without a plant. */
function usualHeadAt({ elements }: Model, reservoir: Reservoir | undefined): number | undefined {
  const plant = ofKind(elements, 'plant').find((each) => reservoir && each.reservoir === reservoir.name);
  if (!reservoir || !plant || reservoir.table.length < 2) return undefined;
  const { deadLevel, topLevel } = lakeGeometry(reservoir);
  const head = (deadLevel + topLevel) / 2 - (plant.tailwater.at(0)?.[1] ?? deadLevel);
  return head > 0 ? head : undefined;
}

/**
 * On the likeliest flow: a real one, that alone feeds a reservoir with a plant, and the largest of those. The target
 * is the project's demand or else a round power that suits the site.
 */
export function startingRequest(known: Known, flows: readonly string[]): SizingRequest | undefined {
  const candidates = flows.map((inflow) => {
    const { mean: flow = 0, synthetic = true } = known.series.find(({ name }) => name === inflow) ?? {};
    const reservoir = reservoirFor(known, inflow);
    const head = usualHeadAt(known.model, reservoir);
    const isAlone = reservoir !== undefined && otherInflowNames(known, reservoir, inflow).length === 0;
    const merit = 8 * Number(!synthetic) + 4 * Number(head !== undefined) + 2 * Number(isAlone) + Number(!!reservoir);
    return { inflow, flow, head, merit };
  });
  const best = candidates.sort((a, b) => b.merit - a.merit || b.flow - a.flow).at(0);
  if (!best) return undefined;
  const { inflow, flow, head = USUAL_HEAD } = best;
  const power = meanPowerDemand(known.model) ?? roundShown(known.model, powerAt(flow / 3, head, 0.9), 'power', 1);
  const request = sizingRequestSchema.parse({ inflow, power: power > 0 ? power : 1 });
  // Outlets are scaled to the river, so that about four of them pass its mean flow.
  const area = flow / outletFlow(4, head);
  const suits = known.model.units === 'si' && area > request.outletArea / 5 && area < 3 * request.outletArea;
  const outletArea = suits || !(area > 0) ? request.outletArea : roundShown(known.model, area, 'opening', 1);
  return { ...request, outletArea, freeboard: roundShown(known.model, request.freeboard, 'level') };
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
