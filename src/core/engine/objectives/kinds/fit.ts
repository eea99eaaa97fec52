import { mean, sum } from '../../../base/arrays.ts';
import { formatNumber } from '../../../base/units.ts';
import type { Node } from '../../../numerics/kernel.ts';
import { hasNonZeroMean, varies } from '../../../numerics/statistics.ts';
import { field, preset, sameAs } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { VARIABLES } from '../../schema/variables.ts';
import { allProbes, foldProbe, knownProbe, mapProbe, type Probe } from '../../scope/probe.ts';
import { defineObjective } from '../definition.ts';

/** A variance under this share of the record's is what rounding leaves of a constant. */
const ROUNDING = 1e-10;

const recordedValues = (record: Float64Array): Float64Array => record.filter((value) => !Number.isNaN(value));

export const fit = defineObjective({
  kind: 'fit',
  title: 'Fit to a record',
  group: 'Calibration',
  help: 'How closely a variable follows its record, step by step, leaving out the gaps. A search then calibrates the tunable numbers.',
  fields: {
    measure: preset(
      field.choice('Measure', {
        nse: 'Nash–Sutcliffe efficiency',
        kge: 'Kling–Gupta efficiency',
        rmse: 'root mean square error',
        bias: 'size of the bias',
      }),
      'nse',
    ),
    of: field.variable('Of'),
    record: field.series('Record', sameAs('of'), { mayHaveGaps: () => true }),
  },
  sentence: 'The {measure} of {of} against {record}.',
  create: ({ observation, reservoir, flowSeries }) => ({
    of: observation?.of ?? variableOf(reservoir, 'outflow'),
    record: observation?.series ?? flowSeries,
  }),
  direction: ({ measure }) => (measure === 'nse' || measure === 'kge' ? 'maximise' : 'minimise'),
  quantity: ({ measure, of }) =>
    measure === 'rmse' ? VARIABLES[of.variable].quantity : measure === 'bias' ? 'fraction' : 'number',
  caveats({ record }, { readRecord, timeline: { count } }) {
    const recorded = recordedValues(readRecord(record));
    if (recorded.length === 0) return [`“${record}” has no value in this run, so the score is not defined.`];
    const [gaps, steps] = [count - recorded.length, count].map((each) => formatNumber(each));
    return [
      recorded.length < count && `“${record}” has no value in ${gaps} of the ${steps} steps, which are left out.`,
      !varies(recorded) && `“${record}” does not vary in this run, so no efficiency is defined.`,
    ];
  },
  /** It sums the errors in the kernel, so that a search keeps no trace. Sums of errors lose fewer digits than sums of values. */
  score({ measure, of, record }, scope) {
    const { graph } = scope;
    const values = scope.readRecord(record);
    const recorded = recordedValues(values);
    const { length: count } = recorded;
    const recordedMean = mean(recorded);
    const needsSpread = measure === 'nse' || measure === 'kge';
    const needsMean = measure === 'bias' || measure === 'kge';
    if (count === 0 || (needsSpread && !varies(recorded)) || (needsMean && !hasNonZeroMean(recorded)))
      return knownProbe(NaN);

    const column = (read: (value: number) => number): Node =>
      graph.input(values.map((value) => (Number.isNaN(value) ? 0 : read(value))));
    const [observed, counts] = [column((value) => value), count < values.length ? column(() => 1) : 1];
    const error = graph.multiply(graph.subtract(scope.signal(of), observed), counts);
    const average = (term: Node): Probe<number> =>
      mapProbe(
        foldProbe(graph, 0, (sofar) => graph.add(sofar, term)),
        (total) => total / count,
      );
    if (measure === 'bias') return mapProbe(average(error), (bias) => Math.abs(bias / recordedMean));
    const squares = average(graph.multiply(error, error));
    if (measure === 'rmse') return mapProbe(squares, Math.sqrt);
    const variance = sum(recorded.map((value) => (value - recordedMean) ** 2)) / count;
    if (measure === 'nse') return mapProbe(squares, (meanSquare) => 1 - meanSquare / variance);

    const anomaly = column((value) => value - recordedMean);
    const moments = allProbes([average(error), squares, average(graph.multiply(error, anomaly))]);
    return mapProbe(moments, ([bias, meanSquare, crossed]) => {
      const modelledVariance = variance + 2 * crossed + meanSquare - bias * bias;
      if (modelledVariance <= ROUNDING * variance) return NaN;
      const correlation = (variance + crossed) / Math.sqrt(variance * modelledVariance);
      return 1 - Math.hypot(correlation - 1, Math.sqrt(modelledVariance / variance) - 1, bias / recordedMean);
    });
  },
});
