/** From a record of operation to a project whose rules are fitted to it. */
import type { Series } from '../../base/series.ts';
import { formatNumber } from '../../base/units.ts';
import { describeAmount, describeRule, wordingOf, type Model } from '../../engine/model.ts';
import { writeCards } from './cards.ts';
import { findChange } from './change.ts';
import { listNumbers, valueInMonth, withValues, type Design } from './design.ts';
import { matchEnergy } from './energy.ts';
import { recordedSeries, splitRecord, type Columns, type History } from './history.ts';
import { startingObjectives } from './objectives.ts';
import { roundValue } from './ranges.ts';
import type { OperationRecord } from './record.ts';
import type { FitSettings } from './request.ts';
import { AS_OPERATED, type Fit, type FitScores, type FitTraces, type PeriodScores } from './result.ts';
import { runPeriod, type Course } from './scores.ts';
import type { Selection } from './selection.ts';
import { estimateSite, type Site } from './site.ts';
import { createTrainingSet } from './training-set.ts';
import type { TrainingSet } from './tuning.ts';

/** All that comes before the searches. */
export interface FitPlan {
  readonly record: OperationRecord;
  readonly settings: FitSettings;
  readonly history: History;
  readonly site: Site;
  readonly set: TrainingSet;
  /** For each fold, the training period without the years that it holds out. */
  readonly foldTraining: readonly Columns[];
  readonly warnings: readonly string[];
}

export interface FittedProject {
  readonly fit: Fit;
  readonly model: Model;
  readonly series: Series[];
}

export function planFit(record: OperationRecord, settings: FitSettings): FitPlan {
  const history = splitRecord(record, settings);
  const site = estimateSite(record, history);
  const { set, foldTraining, warnings } = createTrainingSet(record, history, site);
  return { record, settings, history, site, set, foldTraining, warnings: [...site.warnings, ...warnings] };
}

const meanEfficiency = ({ release, storage }: FitScores): number => (release.nse + storage.nse) / 2;

function warnOfScores({ benchmarks, ...test }: PeriodScores): string[] {
  if (Number.isNaN(meanEfficiency(test)))
    return ['Some scores of the test period are not defined, since its record is empty or does not vary.'];
  const best = Math.max(
    ...[benchmarks.passInflow, benchmarks.seasonalMean].map((each) => meanEfficiency(each) || -Infinity),
  );
  if (meanEfficiency(test) > Math.max(best, 0)) return [];
  const [own, plain] = [meanEfficiency(test), Math.max(best, 0)].map((score) => formatNumber(score, 2));
  return [
    `In the test period the rules do no better than a plain guess: their mean efficiency is ${own}, against ${plain}. The dam may follow something that the record lacks, such as prices, orders or other reservoirs.`,
  ];
}

function warnOfChange(change: Fit['change']): string[] {
  if (!change) return [];
  return [
    `Practice seems to have changed around ${change.date}. ${change.description} No one set of rules describes both times. To fit the later practice, leave out the years before (--from ${change.date}).`,
  ];
}

function listCards(model: Model, series: readonly Series[]): Fit['cards'] {
  const wording = wordingOf(model, series);
  const curves = model.zones.filter(({ guide }) => guide);
  return [
    ...model.rules.map((rule) => ({ name: rule.name, sentence: describeRule(rule, wording) })),
    ...curves.map(({ top }) => ({
      name: 'Guide curve',
      sentence: `The guide curve is ${describeAmount(top, 'volume', wording)}.`,
    })),
  ];
}

function drawTraces({ history, record }: FitPlan, design: Design, training: Course, test: Course): FitTraces {
  const { columns, periods, timeline } = history;
  function joined(role: keyof Course): Float64Array {
    const values = new Float64Array(timeline.count).fill(NaN);
    values.set(training[role]);
    values.set(test[role], periods.test[0]);
    return values;
  }
  const guide = columns.months.map((month, step) => {
    const { day } = timeline.dates[timeline.edges[step + 1] - 1 - timeline.first];
    return valueInMonth(design.parts.guide, month + (day - 1) / 31, 'linear');
  });
  return {
    step: record.storage.step,
    start: timeline.first,
    release: { recorded: columns.release, fitted: joined('release') },
    storage: { recorded: columns.storage, fitted: joined('storage'), guide },
  };
}

const STOPPED =
  'The fit was stopped before its end. These are the best rules so far, and the scores are theirs. A whole fit is likely to give fewer and better ones.';

function roundDesign(design: Design, { ranges, model }: TrainingSet): Design {
  return withValues(
    design,
    listNumbers(design).map(({ part, value }) => roundValue(value, part, ranges[part], model.units)),
  );
}

/** Every score is of the project as it is handed over. */
export function finishFit(plan: FitPlan, selection: Selection): FittedProject {
  const { record, history, site, set, settings } = plan;
  const { trials, evaluations, isStopped } = selection;
  const design = isStopped ? roundDesign(selection.design, set) : selection.design;
  const { series, estimates } = site;
  const cards = writeCards(design, set.ranges, record.name, set.capacity);
  const { operation, warnings: ofEnergy } = matchEnergy(cards, site, history.training);
  const model: Model = {
    ...site.model,
    ...operation,
    description: `Fitted to the record of ${record.name}. The lake and its works are estimates: put in the true figures where you have them.`,
    objectives: startingObjectives(record, history.training, site.model),
    policies: [{ name: AS_OPERATED, ...structuredClone(operation) }],
  };
  const [training, test, whole] = (['training', 'test', 'whole'] as const).map((period) =>
    runPeriod(model, series, record.name, history, period),
  );
  const change = findChange(history, whole.course, record.units);
  const fit = {
    ...{ settings, reservoir: record.name, recordSeries: recordedSeries(record).map(({ name }) => name) },
    ...{ training: training.scores, test: test.scores, whole: whole.scores },
    ...{ cards: listCards(model, series), estimates, trials, change, evaluations },
    traces: drawTraces(plan, design, training.course, test.course),
    warnings: [
      ...(isStopped ? [STOPPED] : []),
      ...plan.warnings,
      ...ofEnergy,
      ...warnOfChange(change),
      ...warnOfScores(test.scores),
    ],
  };
  return { fit, model, series };
}
