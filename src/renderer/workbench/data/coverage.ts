import { findUses, type Model } from '../../../core/engine/model.ts';
import type { SeriesSummary } from '../../../core/numerics/statistics.ts';

/** The periods that reach beyond a series which runs depend on. A record of operation may be as short as it likes. */
export function periodsBeyond(model: Model, { name, start, end, forecasts }: SeriesSummary): string[] {
  const beyond = model.periods.filter((period) => period.start < start.slice(0, 10) || period.end > end.slice(0, 10));
  if (beyond.length === 0 || forecasts > 0) return [];
  const isNeeded = findUses(model, 'series', name).some(({ path }) =>
    ['elements', 'rules', 'zones', 'derivedSeries'].includes(String(path[0])),
  );
  return isNeeded ? beyond.map((period) => period.name) : [];
}
