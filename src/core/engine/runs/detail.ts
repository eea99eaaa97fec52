/** One element of one scenario in depth, for comparing it with others. */
import { range } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import { stepsByMonth } from '../../base/time.ts';
import { quantileOfSorted } from '../../numerics/statistics.ts';
import type { Model } from '../model/model.ts';
import type { Variable } from '../schema/variables.ts';
import { attemptRun, type Attempt } from './attempt.ts';
import { ledgerProbe, meanLedger, type Ledger } from './ledger.ts';
import { currentParameters } from './prepare.ts';
import type { RunRequest } from './request.ts';
import { BAND_PERCENTILE } from './spread.ts';
import { compileView, type RunView } from './view.ts';

/** Shares of the steps, closer together at both ends, where floods and droughts are. */
export const EXCEEDANCES = [
  0,
  0.001,
  0.002,
  0.005,
  ...range(99).map((index) => (index + 1) / 100),
  0.995,
  0.998,
  0.999,
  1,
];

export interface Distribution {
  /** The value that is exceeded in each of `EXCEEDANCES`. */
  readonly duration: readonly number[];
  /** From January: the band's low edge, the median and its high edge. */
  readonly months: readonly (readonly [low: number, median: number, high: number])[];
}

export interface RunDetail {
  readonly view: RunView;
  /** Over all steps of all members. */
  readonly distributions: ReadonlyMap<Variable, Distribution>;
  /** The mean of the members. */
  readonly ledger: Ledger;
}

function distributionOf(members: readonly Float64Array[], months: readonly (readonly number[])[]): Distribution {
  function quantiles(steps: readonly number[], fractions: readonly number[]): number[] {
    const values = new Float64Array(steps.length * members.length);
    members.forEach((member, index) =>
      steps.forEach((step, place) => (values[index * steps.length + place] = member[step])),
    );
    values.sort();
    return fractions.map((fraction) => (values.length > 0 ? quantileOfSorted(values, fraction) : NaN));
  }
  const low = BAND_PERCENTILE / 100;
  return {
    duration: quantiles(
      months.flat(),
      EXCEEDANCES.map((share) => 1 - share),
    ),
    months: months.map((steps) => quantiles(steps, [low, 0.5, 1 - low]) as [number, number, number]),
  };
}

export function detailRun(
  model: Model,
  series: readonly AnySeries[],
  request: RunRequest & { element?: string },
  onProgress?: OnProgress,
): Attempt<RunDetail> {
  return attemptRun(model, series, request, (prepared, used): Attempt<RunDetail> => {
    const { network, timeline } = prepared.system.scope;
    if (request.element !== undefined && !network.find(request.element)) {
      return { problems: [{ where: request.element, message: 'It is not part of this scenario.' }] };
    }
    const draw = compileView(prepared, used, request.element, ledgerProbe(prepared.system, request.element));
    const { view, members } = draw(currentParameters(prepared.model), onProgress);
    const months = stepsByMonth(timeline);
    const distributions = [...view.traces.keys()].map(
      (variable, index) =>
        [
          variable,
          distributionOf(
            members.map(({ traces }) => traces[index]),
            months,
          ),
        ] as const,
    );
    return { view, distributions: new Map(distributions), ledger: meanLedger(members.map(({ extra }) => extra)) };
  });
}
