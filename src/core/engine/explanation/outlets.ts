/** What each outlet passed in a step, and where its gates stood. */
import { listInWords } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { shareAmongOutlets } from '../physics/outlet-flows.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { hasOpenings, outletName, outletsElsewhere, reportedOutlets } from '../schema/gates.ts';
import { allProbes, knownProbe, mapProbe, namedProbes, type Probe } from '../scope/probe.ts';
import type { Decision } from '../simulation/sweep.ts';
import type { Show } from './physical-limits.ts';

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
      const inService = pool.outlets.ratings.find((rating) => rating.outlet === outlet)?.count ?? 0;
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

/** Neighbours that stand alike are told together, as in "gates 1 to 3 open 2 m". */
function describeGates(gates: OutletFacts['gates'], show: Show): string {
  const states = gates.map(({ opening, isStuck }) =>
    opening < 5e-4 ? `${isStuck ? 'stuck ' : ''}shut` : `${isStuck ? 'stuck ' : ''}open ${show(opening, 'level')}`,
  );
  const starts = states.flatMap((state, index) => (state === states[index - 1] ? [] : index));
  if (starts.length === 1) return `${gates.length === 1 ? 'its gate' : `all ${gates.length} gates`} ${states[0]}`;
  return listInWords(
    starts.map((start, run) => {
      const end = starts.at(run + 1) ?? gates.length;
      const numbers =
        end - start === 1 ? `gate ${end}` : `gates ${start + 1} ${end - start === 2 ? 'and' : 'to'} ${end}`;
      return `${numbers} ${states[start]}`;
    }),
  );
}

/** A sentence for each outlet that passed water or had a gate out of service. */
export function describeOutlets(outlets: readonly OutletFacts[], show: Show): string[] {
  return outlets.flatMap(({ name, to, flow, gates, shut }) => {
    if (flow <= FLOW_TOLERANCE && shut === 0 && !gates.some(({ isStuck }) => isStuck)) return [];
    const passed = flow > FLOW_TOLERANCE ? `${show(flow)}${to === undefined ? '' : ` to ${to}`}` : 'nothing';
    const state =
      gates.length > 0
        ? `, and ended the step with ${describeGates(gates, show)}`
        : shut > 0
          ? `, with ${show(shut, 'number')} out of service`
          : '';
    return `“${name}” passed ${passed}${state}.`;
  });
}
