import { listInWords } from '../../base/units.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { OutletFacts } from './outlets.ts';
import type { Show } from './physical-limits.ts';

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
