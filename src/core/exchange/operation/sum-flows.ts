import type { AnySeries } from '../../base/series.ts';
import type { TimeZone } from '../../base/time.ts';
import { axisOfSeries, coarsest, flowOnAxis, meanFlows } from '../../inflows/balance.ts';
import { present } from '../../numerics/statistics.ts';
import { quote, type Warn } from '../formats/hints.ts';

/** A column that is mostly blank and never zero, as a spillway's often is, was left blank when nothing flowed. */
export function isBlankWhenDry(flows: Float64Array, fullestCount: number): boolean {
  return present(flows).length < fullestCount / 2 && !flows.includes(0);
}

/** A gap in one of the parts is a gap in their sum. */
export function sumFlows(parts: readonly AnySeries[], timeZone: TimeZone, warn: Warn): AnySeries {
  if (parts.length === 1) return parts[0];
  const byFullness = parts.toSorted((a, b) => present(b.members[0]).length - present(a.members[0]).length);
  const axis = axisOfSeries(coarsest(byFullness), timeZone);
  const columns = parts.map((part) => meanFlows(part, axis));
  const fullestCount = Math.max(...columns.map((flows) => present(flows).length));
  const total = new Float64Array(axis.days.length);
  columns.forEach((flows, index) => {
    const isDry = isBlankWhenDry(flows, fullestCount);
    if (isDry)
      warn(`${quote(parts[index].name)} is mostly blank and never zero, so its blanks were taken for no flow.`);
    flows.forEach((flow, step) => (total[step] += isDry ? flow || 0 : flow));
  });
  return flowOnAxis(axis, total, {
    name: parts.map(({ name }) => name).join(' + '),
    source: parts.map(({ source }) => source).join(' plus '),
    synthetic: parts.some(({ synthetic }) => synthetic),
  });
}
