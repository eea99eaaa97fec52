/** Folsom's real forecasts: what joining does to their CRPS, and how often the 5 to 95 % band holds what came. */
import { readFileSync } from 'node:fs';
import { mean, range } from '../src/core/base/arrays.ts';
import type { Forecast, Series } from '../src/core/base/series/series.ts';
import { toDay } from '../src/core/base/time/dates.ts';
import { weightedQuantile } from '../src/core/inflows/ensembles/ensemble.ts';
import { predictionOptionsSchema } from '../src/core/inflows/ensembles/options.ts';
import { createPredictor } from '../src/core/inflows/ensembles/prediction.ts';
import { crps } from '../src/core/inflows/ensembles/verification.ts';
import { seriesOf, UNIT } from '../tests/support/dispatch.ts';
import { referenceFile, withoutReferenceData } from '../tests/support/reference-data.ts';

const [HORIZON, LEADS] = [30, [1, 3, 7, 14, 15, 18, 30]];

function readRows(name: string): string[][] {
  const lines = readFileSync(referenceFile('folsom', name), 'utf8').trim().split(/\r?\n/);
  return lines.slice(1).map((line) => line.split(','));
}

function readIssues(name: string): Forecast[] {
  return [...Map.groupBy(readRows(name), ([issued]) => issued)].map(([issued, rows]) => ({
    issued: toDay(issued),
    start: toDay(rows[0][1]),
    members: range(rows[0].length - 2).map((member) => Float64Array.from(rows, (row) => Number(row[member + 2]))),
  }));
}

function asOneTrace(issue: Forecast): Forecast {
  return { ...issue, members: [issue.members[0].map((_, day) => mean(issue.members.map((member) => member[day])))] };
}

function score(flow: Series, forecasts: Forecast[], source: string): Record<string, string> {
  const archive = {
    ...seriesOf(
      'Agency',
      'flow',
      forecasts[0].members.map(() => [0]),
    ),
    forecasts,
  };
  const settings = { catchments: [], forecasts: [{ flow: flow.name, forecast: archive.name }] };
  const predict = createPredictor({ settings, series: [flow, archive] }, [flow]);
  const mornings = forecasts.map(({ start }) => {
    const { flows, weights, last } = predict(start, start + HORIZON - 1, predictionOptionsSchema.parse({ source }));
    const came = flow.members[0].subarray(start - flow.start);
    function judge(read: (flows: Float64Array) => number): { score: number; isInside: boolean } {
      const [members, measured] = [flows[0].members.map(read), read(came)];
      const [low, high] = [0.05, 0.95].map((share) => weightedQuantile(members, weights, share));
      return { score: crps(members, weights, measured), isInside: low <= measured && measured <= high };
    }
    const reached = (days: number): boolean => start + days - 1 <= last;
    return new Map([
      ...LEADS.filter(reached).map((lead) => [`Day ${lead}`, judge((each) => each[lead - 1])] as const),
      ...[7, 30]
        .filter(reached)
        .map((days) => [`Mean of ${days}`, judge((each) => mean(each.subarray(0, days)))] as const),
    ]);
  });
  return Object.fromEntries(
    [...mornings[0].keys()].map((name) => {
      const judged = mornings.flatMap((morning) => morning.get(name) ?? []);
      const inside = 100 * mean(judged.map(({ isInside }) => Number(isInside)));
      return [name, `${mean(judged.map((each) => each.score)).toFixed(1)} (${inside.toFixed(0)} %)`];
    }),
  );
}

export function benchOutlook(): void {
  if (withoutReferenceData()) return;
  const rows = readRows('observed-1989-2024.csv');
  const flow = seriesOf('Inflow', 'flow', [rows.map(([, volume]) => Number(volume) / UNIT)], rows[0][0]);
  for (const file of ['hefs-wy2014-2019.csv', 'hefs-wy2020-2024.csv']) {
    const issues = readIssues(file);
    const traces = issues.map(asOneTrace);
    console.log(`${file}, ${issues.length} mornings: CRPS in m³/s, and the share within the 5 to 95 % band`);
    console.table({
      'As issued': score(flow, issues, 'imported'),
      'Earlier years': score(flow, issues, 'history'),
      Joined: score(flow, issues, 'joined'),
      'Its mean alone': score(flow, traces, 'imported'),
      'Its mean, joined': score(flow, traces, 'joined'),
    });
  }
}
