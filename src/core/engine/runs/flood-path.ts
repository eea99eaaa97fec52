import { largestFlood, type LakePath } from '../model/rule-diagram.ts';
import type { RunView } from './view.ts';

/** Of a reservoir's view. The median of an ensemble, or a view that is thinned, is no path that the lake took. */
export function largestFloodInView({ traces, merged, memberCount, period }: RunView): LakePath | undefined {
  const [inflow, outflow, level] = (['inflow', 'outflow', 'level'] as const).map((each) => traces.get(each)?.values);
  if (!inflow || !outflow || !level || merged || memberCount > 1) return undefined;
  return largestFlood({ inflow, outflow, level }, `Largest flood of “${period}”`);
}
