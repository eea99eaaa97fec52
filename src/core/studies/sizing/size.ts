/** From a river's flows and a power target to a storage, a head and a number of outlets. */
import { range } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import type { Model } from '../../engine/model.ts';
import { headFor, outletFlow, powerAt } from './hydraulics.ts';
import { flowRecord, flowAtPercentile, type FlowRecord } from './record.ts';
import type { SizingRequest } from './request.ts';
import { hasHeadWhenEmpty, surveySite, usefulStorage, type Site } from './site.ts';
import { cyclicStorage, firmYield, RELIABILITIES, timeReliability, sequentPeak, storageFor } from './storage.ts';

/** What a dam of some height gives in the valley. */
export interface Holding {
  readonly fullLevel: number;
  readonly storage: number;
  /** The flow that it never fails to supply. */
  readonly yield: number;
  /** The share of the time in which it supplies the yield that was asked for. */
  readonly reliability: number;
  /** From its own yield, with the lake full. */
  readonly power: number;
}

export interface Sizing {
  readonly request: SizingRequest;
  readonly record: Pick<FlowRecord, 'name' | 'step' | 'synthetic' | 'meanFlow' | 'filledDays'> & {
    first: Day;
    last: Day;
  };
  readonly site: Site;
  /** The flow at each whole percentile, from 0 to 100. */
  readonly percentiles: number[];
  readonly yield: number;
  readonly floodFlow: number;
  readonly storage: number;
  readonly cyclicStorage: number;
  readonly storageByReliability: { readonly reliability: number; readonly storage: number }[];
  readonly drawdown: Float64Array;
  readonly criticalPeriod?: { readonly first: Day; readonly last: Day };
  readonly head: number;
  /** Of one outlet, fully open, at that head. */
  readonly outletFlow: number;
  readonly fewestOutlets: number;
  readonly mostOutlets: number;
  /** The highest dam that the valley allows, and one just high enough for the head, where they are known. */
  readonly highestDam?: Holding;
  readonly damForHead?: Holding;
}

export function sizeDam(model: Model, series: readonly Series[], request: SizingRequest): Sizing {
  const record = flowRecord({ series, derivedSeries: model.derivedSeries }, request);
  const { name, step, synthetic, meanFlow, filledDays, timeline } = record;
  const site = surveySite(model, series, { ...request, inflow: name });
  const steadyFlow = request.yield ?? flowAtPercentile(record, request.yieldPercentile);
  const floodFlow = flowAtPercentile(record, request.floodPercentile);
  const { storage, drawdown, critical } = sequentPeak(record, steadyFlow);
  const head = headFor(request.power, steadyFlow, request.efficiency);
  const perOutlet = outletFlow(request.outletArea, head);

  function holding(fullLevel: number): Holding | undefined {
    const held = Number.isFinite(fullLevel) ? usefulStorage(site, fullLevel) : undefined;
    if (held === undefined || fullLevel > site.highestFullLevel) return undefined;
    const firm = firmYield(record, held);
    const power = powerAt(firm, fullLevel - site.tailwater, request.efficiency);
    return { fullLevel, storage: held, yield: firm, reliability: timeReliability(record, steadyFlow, held), power };
  }

  return {
    request,
    record: { name, step, synthetic, meanFlow, filledDays, first: timeline.first, last: timeline.last },
    site,
    percentiles: range(101).map((percent) => flowAtPercentile(record, percent)),
    yield: steadyFlow,
    floodFlow,
    storage,
    cyclicStorage: cyclicStorage(record, steadyFlow),
    storageByReliability: RELIABILITIES.map((reliability) => ({
      reliability,
      storage: storageFor(record, steadyFlow, reliability),
    })),
    drawdown,
    criticalPeriod: critical && { first: timeline.edges[critical[0]], last: timeline.edges[critical[1] + 1] - 1 },
    head,
    outletFlow: perOutlet,
    fewestOutlets: steadyFlow / perOutlet,
    mostOutlets: floodFlow / perOutlet,
    highestDam: holding(site.highestFullLevel),
    damForHead: hasHeadWhenEmpty(site, head) ? undefined : holding(site.tailwater + head),
  };
}
