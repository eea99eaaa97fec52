/** What each outlet passed in a step, and where its gates stood. */
import type { Node } from '../../numerics/kernel.ts';
import { shareAmongOutlets } from '../physics/outlet-flows.ts';
import { hasOpenings, outletName, outletsElsewhere, reportedOutlets } from '../schema/gates.ts';
import { allProbes, knownProbe, mapProbe, namedProbes, type Probe } from '../scope/probe.ts';
import type { Decision } from '../simulation/sweep.ts';

export interface OutletFacts {
  readonly name: string;
  /** Where that is not the reservoir's own destination. */
  readonly to: string | undefined;
  readonly flow: number;
  /** When the step ended. */
  readonly gates: readonly { readonly opening: number; readonly isStuck: boolean }[];
  /** How many of an outlet without openings were out of service. */
  readonly shut: number;
}

export function outletsProbe(
  { scope: { graph, value }, pool, release }: Decision,
  then: (node: Node | undefined) => Probe<number>,
): Probe<OutletFacts[]> {
  const { reservoir } = pool;
  const outlets = shareAmongOutlets(graph, pool, release);
  return allProbes(
    reportedOutlets(reservoir).map((outlet) => {
      const { flow, openings = [] } = outlets.get(outlet) ?? {};
      const inService = pool.outlets.ratings.find((rating) => rating.outlet === outlet)?.inService ?? 0;
      return namedProbes<OutletFacts>({
        name: knownProbe(outletName(reservoir, outlet)),
        to: knownProbe(outletsElsewhere(reservoir).includes(outlet) ? outlet.to : undefined),
        flow: then(flow),
        gates: allProbes(
          openings.map((opening, index) =>
            namedProbes({
              opening: then(opening),
              isStuck: mapProbe(then(pool.outlets.gates(outlet).stuckAtEnd(index + 1)), (stuck) => stuck >= 0),
            }),
          ),
        ),
        shut:
          outlet.outages && !hasOpenings(outlet) ? then(graph.excess(value(outlet.count), inService)) : knownProbe(0),
      });
    }),
  );
}
