import { sum } from '../../../base/arrays.ts';
import { dailyTimeline, isUnderADay, stepsByMonth, type Timeline } from '../../../base/time.ts';
import { field } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { remember } from '../../scope/clock.ts';
import { evenedOut } from '../caveats.ts';
import { dailyReducer } from '../days.ts';
import { defineObjective } from '../definition.ts';

/** Exceedance in per cent: flood, wet, dry and drought flows. */
const BAND_EDGES = [5, 10, 75, 95, 99];
const ALL_BANDS = 12 * (BAND_EDGES.length - 1);

/** The places of each band among values sorted month by month. Rank r of n has exceedance r / (n + 1). */
function bandsOf(groups: readonly (readonly number[])[]): [from: number, to: number][] {
  let end = 0;
  return groups.flatMap(({ length }) => {
    end += length;
    return BAND_EDGES.slice(1).flatMap((edge, band): [number, number][] => {
      const firstRank = Math.max(1, Math.ceil((BAND_EDGES[band] * (length + 1)) / 100));
      const lastRank = Math.min(length, Math.floor((edge * (length + 1)) / 100));
      return lastRank < firstRank ? [] : [[end - lastRank, end - firstRank + 1]];
    });
  });
}

/** The bands are those of daily flows, at any shorter step too. */
const judgedSteps = (timeline: Timeline): Timeline => (isUnderADay(timeline.step) ? dailyTimeline(timeline) : timeline);

export const flowAlteration = defineObjective({
  kind: 'flow-alteration',
  title: 'Flow alteration',
  group: 'Floods and flows',
  help: 'How far the river is from its natural flow: for each calendar month and four bands of the duration curve, the differences over the natural flows, all added up.',
  fields: { of: field.variable('Of', { only: 'flow' }), natural: field.series('Natural flow', 'flow') },
  sentence: 'How far the monthly duration curves of {of} are from those of {natural}.',
  create: ({ flowSeries }) => ({ of: variableOf(undefined, 'outflow'), natural: flowSeries }),
  direction: () => 'minimise',
  quantity: () => 'number',
  caveats(_, run) {
    const bands = bandsOf(stepsByMonth(judgedSteps(run.timeline))).length;
    const short = `The run has too few steps for ${ALL_BANDS - bands} of the ${ALL_BANDS} bands, which are left out of the sum.`;
    return [evenedOut(run), bands < ALL_BANDS && short];
  },
  score({ of, natural }, scope) {
    const groups = stepsByMonth(judgedSteps(scope.timeline));
    const byDay = isUnderADay(scope.step) ? dailyReducer(scope.timeline, 'flow') : undefined;
    const sortedByMonth = (flows: Float64Array): Float64Array => {
      const judged = byDay?.(flows) ?? flows;
      return Float64Array.from(groups.flatMap((steps) => [...Float64Array.from(steps, (step) => judged[step]).sort()]));
    };
    const bands = bandsOf(groups);
    const members = scope.readSeries(natural);
    const references = new Map<number, { flows: Float64Array; totals: number[] }>();
    const referenceOf = (member: number): { flows: Float64Array; totals: number[] } =>
      remember(references, member, () => {
        const flows = sortedByMonth(members[member]);
        return { flows, totals: bands.map(([from, to]) => sum(flows.subarray(from, to))) };
      });
    return {
      outputs: [byDay ? { keep: 'steps', node: scope.signal(of) } : { keep: 'sorted', node: scope.signal(of), groups }],
      read([output], member) {
        const simulated = byDay ? sortedByMonth(output) : output;
        const { flows, totals } = referenceOf(member % members.length);
        let alteration = 0;
        for (let band = 0; band < bands.length; band++) {
          const [from, to] = bands[band];
          let difference = 0;
          for (let place = from; place < to; place++) difference += Math.abs(simulated[place] - flows[place]);
          // A band in which the natural river is dry has nothing to compare with.
          if (totals[band] > 0) alteration += difference / totals[band];
        }
        return alteration;
      },
    };
  },
});
