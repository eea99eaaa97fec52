import type { Day } from '../../../core/base/time.ts';
import { describeLead, type FlowOutlook } from '../../../core/inflows/ensembles.ts';
import { fanLines } from '../../ui/charts/fan-lines.ts';
import { dailyEdges, type TimeLine, type TimePanel } from '../../ui/charts/time-lines.ts';
import { HUES } from '../../ui/stores/palette.ts';

const asNumbers = (values: readonly (number | null)[]): number[] => values.map((value) => value ?? NaN);
const hasValues = (values: readonly (number | null)[]): boolean => values.some((value) => value !== null);

function measuredLine({ measured }: FlowOutlook, first: Day): TimeLine[] {
  const edges = dailyEdges(first - measured.length, measured.length);
  return hasValues(measured) ? [{ name: 'Measured', hue: 'text', edges, values: asNumbers(measured) }] : [];
}

export function comingPanel(flow: FlowOutlook, edges: readonly Day[]): TimePanel {
  const { series, quantity, fan, unadjusted } = flow;
  const before: TimeLine[] = unadjusted
    ? [{ name: 'Median before the changes', edges, values: unadjusted, hue: HUES.orange, style: 'dashed' }]
    : [];
  const lines = [...measuredLine(flow, edges[0]), ...fanLines(edges, fan, 'Forecast'), ...before];
  return { name: series, quantity, height: 190, lines };
}

export function recentPanels(flow: FlowOutlook, first: Day): TimePanel[] {
  return flow.recent
    .filter(({ p50 }) => hasValues(p50) && hasValues(flow.measured))
    .map(({ lead, p5, p50, p95 }) => {
      const [low, values, high] = [p5, p50, p95].map(asNumbers);
      const edges = dailyEdges(first - values.length, values.length);
      const band = { name: 'Forecast, 5 to 95 %', hue: HUES.blue, edges, low, values, high };
      const lines = [...measuredLine(flow, first), band];
      return { name: `Made ${describeLead(lead)}`, quantity: flow.quantity, height: 110, lines };
    });
}
