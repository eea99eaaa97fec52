import { withShares } from '../../base/series.ts';
import type { ScenarioReport } from './report.ts';

type SeriesUse = ScenarioReport['series'][number] & { readonly period: string };

/** Each series that the scenarios read, with how much of it is not as it was measured: in all, and in each period. */
export function listSources(reports: readonly ScenarioReport[]): { name: string; source: string; uses: SeriesUse[] }[] {
  const all = reports.flatMap(({ series, period }) => series.map((each) => ({ ...each, period: period.name })));
  return [...Map.groupBy(all, ({ name, source }) => `${name}\n${source}`).values()].map((uses) => {
    // A result of format 1 has no shares.
    const [{ name, source, synthetic, shares = synthetic ? 'synthetic' : '' }] = uses;
    const periods = uses.flatMap(({ period, periodShares = shares }) =>
      periodShares === shares ? [] : `In “${period}”: ${periodShares || 'all as measured'}`,
    );
    return { name, source: [withShares(source, shares), ...new Set(periods)].join('. '), uses };
  });
}
