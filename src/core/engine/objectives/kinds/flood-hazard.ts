import { yearSpans } from '../../../base/time.ts';
import { listInWords } from '../../../base/units.ts';
import { field, sameAs } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { mapProbe, stepsProbe } from '../../scope/probe.ts';
import { evenedOut, hiddenPeaks, type Caveat, type RunCalendar } from '../caveats.ts';
import { defineObjective } from '../definition.ts';
import { keepExtreme, peakWithinStep } from '../peaks.ts';
import { yearEdges } from '../years.ts';

/** The area over zero under annual peaks, in rising order, drawn against their return period years / rank. */
function areaAboveZero(peaks: Float64Array): number {
  const years = peaks.length;
  let area = 0;
  for (let rank = 1; rank < years && peaks[years - rank] > 0; rank++) {
    const [higher, lower] = [peaks[years - rank], peaks[years - rank - 1]];
    const width = years / (rank * (rank + 1));
    area += lower >= 0 ? ((higher + lower) / 2) * width : ((higher / 2) * width * higher) / (higher - lower);
  }
  return area;
}

function partYears(run: RunCalendar): Caveat {
  if (yearEdges(run).length < 3) return 'It is not defined, since the run does not hold two years.';
  const parts = yearSpans(run.timeline, run.yearStart).filter(({ days }) => days < 365);
  return (
    parts.length > 0 &&
    `The run holds only ${listInWords(parts.map(({ key, days }) => `${days} days of the year ${key}`))}. ` +
      'Half a year or more gives an annual peak of its own, and less joins the year beside it.'
  );
}

export const floodHazard = defineObjective({
  kind: 'flood-hazard',
  title: 'Flood hazard',
  group: 'Floods and flows',
  help: 'The area between the flood frequency curve and the threshold, for return periods from one year to the run’s length. It needs two years, and compares only between periods of one length.',
  fields: { of: field.variable('Of', { only: 'flow' }), threshold: field.number('Harmless up to', sameAs('of')) },
  sentence: 'Annual peaks of {of} above {threshold}, weighted by their return period.',
  create: ({ flow }) => ({ of: variableOf(undefined, 'outflow'), threshold: 3 * flow }),
  direction: () => 'minimise',
  quantity: () => 'floodHazard',
  caveats: (_, run) => [evenedOut(run) || hiddenPeaks(run), partYears(run)],
  score({ of, threshold }, scope) {
    const edges = yearEdges(scope);
    const peaks = new Float64Array(edges.length - 1);
    const { graph } = scope;
    const opensYear = new Float64Array(graph.stepCount);
    for (const step of edges.slice(0, -1)) opensYear[step] = 1;
    const before = graph.state(-Infinity);
    const inYear = graph.select(graph.less(0, graph.input(opensYear)), -Infinity, before);
    const peakSoFar = keepExtreme(graph, 'max', inYear, peakWithinStep(scope, of));
    graph.setNext(before, peakSoFar);
    return mapProbe(stepsProbe(peakSoFar), (flows) => {
      for (let year = 0; year < peaks.length; year++) peaks[year] = flows[edges[year + 1] - 1] - threshold;
      if (peaks.includes(NaN)) return NaN;
      return peaks.length < 2 ? NaN : areaAboveZero(peaks.sort());
    });
  },
});
