import { sum } from '../../base/arrays.ts';
import { firstDayOfStep, stepIndex, type Series } from '../../base/series.ts';
import { DAYS_PER_YEAR } from '../../base/time.ts';
import { present } from '../../numerics/statistics.ts';
import type { Columns, History } from './history.ts';
import { findRanges } from './ranges.ts';
import type { OperationRecord } from './record.ts';
import type { Site } from './site.ts';
import type { TrainingSet } from './tuning.ts';

const MOST_FOLDS = 4;

/** Every fourth year is held out in turn. A period of under two years holds out months, and says so. */
function assignFolds({ timeline, training }: History): { folds: Float64Array; warnings: string[] } {
  const years = Math.floor(sum(training.days) / DAYS_PER_YEAR + 0.01);
  const [block, count] = years >= 2 ? [DAYS_PER_YEAR, Math.min(years, MOST_FOLDS)] : [DAYS_PER_YEAR / 12, MOST_FOLDS];
  const middle = (step: number): number => timeline.edges[step] + training.days[step] / 2 - timeline.first;
  return {
    folds: training.days.map((_, step) => Math.floor(middle(step) / block) % count),
    warnings:
      years >= 2
        ? []
        : [
            'The training period is under two years, so months were held out in place of years. The rules may only describe those very seasons.',
          ],
  };
}

/** What the searches are given. Every series is cut at the end of the training period, so they cannot see the test. */
export function createTrainingSet(
  record: OperationRecord,
  history: History,
  { model, series, limits }: Site,
): { set: TrainingSet; foldTraining: Columns[]; warnings: string[] } {
  const { training, timeline } = history;
  function inTraining(whole: Series): Series {
    const from = stepIndex(whole, timeline.first);
    const values = training.days.map((_, step) => whole.members[0][from + step] ?? NaN);
    const { name, quantity, step } = whole;
    return {
      name,
      quantity,
      step,
      start: firstDayOfStep(whole, from),
      members: [values],
      source: '',
      synthetic: false,
    };
  }
  const { folds, warnings } = assignFolds(history);
  const foldTraining = [...new Set(folds)].map((fold) => {
    function without(values: Float64Array): Float64Array {
      const others = values.map((value, step) => (folds[step] === fold ? NaN : value));
      return present(others).length > 0 ? others : values;
    }
    return { ...training, storage: without(training.storage), release: without(training.release) };
  });
  // A plant beside ample gates changes no release, and only slows the runs.
  const elements = model.elements
    .filter(({ kind }) => kind !== 'plant')
    .map((element) => (element.kind === 'reservoir' ? { ...element, outlets: [] } : element));
  const set = {
    model: { ...model, elements, periods: model.periods.slice(0, 1), observations: [] },
    reservoir: record.name,
    capacity: limits.capacity,
    drivers: series
      .filter(({ name }) => name === record.inflow.name || name === record.evaporation?.name)
      .map(inTraining),
    records: { outflow: inTraining(record.release), storage: inTraining(record.storage) },
    folds,
    ranges: findRanges(training, limits, record.units),
  };
  return { set, foldTraining, warnings };
}
