/** Runs the steps that are asked for and those that they need, and saves each as it ends. */
import { InputError, required } from '../../../core/base/errors.ts';
import { CancelledError } from '../../../core/base/protocol.ts';
import { lengthInYears } from '../../../core/base/time.ts';
import {
  chooseArchive,
  ensembleSetting,
  isEnsembleSource,
  readsArchive,
  selectedInputs,
  siteTimeline,
  studyWarnings,
  valueStudy,
  type Candidate,
  type Settings,
  type Site,
  type StepName,
  type Study,
} from '../../../core/studies/forecast-value/index.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import type { Context } from '../../api/handler.ts';
import { describeTimeLeft } from '../../api/time-left.ts';
import { freshProvenance, loadResult, saveResult } from '../../workbench/results/saved.ts';
import {
  askEnsembles,
  assess,
  drawCurve,
  findCeiling,
  isolateSite,
  repeatUnder,
  selectInformation,
  type Present,
  type Work,
} from './steps.ts';
import { currentPart, subjectOf } from './subject.ts';

const LEAST_YEARS = 3;
/** Before this, the pace of a step is not known well enough to say how long it will take. */
const SECONDS_TO_TELL = 5;

function requireYears(site: Site): void {
  const timeline = siteTimeline(site);
  const trainingYears = (timeline.edges[site.trainingSteps] - timeline.first) / 365;
  if (lengthInYears(timeline) < LEAST_YEARS - 0.02 || trainingYears < 1.9)
    throw new InputError(
      `The study learns what is usual for each time of year. It needs a period of at least ${LEAST_YEARS} years, with two or more to train on.`,
    );
}

interface Stage {
  readonly message: string;
  readonly isDone: () => boolean;
  run(work: Work): Promise<Partial<Study>>;
}

export interface Order {
  readonly settings: Settings;
  readonly steps: readonly StepName[];
  readonly workers?: number;
}

/** Cancelled, it gives the steps that have ended. */
export async function runStudy(
  order: Order,
  context: Context,
): Promise<Study & { warnings: string[]; provenance: ResultProvenance }> {
  const { project } = context;
  const subject = { ...subjectOf(project, order.settings), workers: context.workers(order.workers) };
  const { settings, reservoir } = subject;
  const contents = { model: subject.model, series: subject.series };
  const wants = (...steps: StepName[]): boolean => steps.some((step) => order.steps.includes(step));
  const { source, archive } = settings.forecast;
  const usesSource = wants('assessment', 'climates');
  // A source that the project lacks is refused before the searches, which take minutes.
  if (usesSource && readsArchive(source)) chooseArchive(subject.series, archive);
  if (usesSource && isEnsembleSource(source))
    ensembleSetting(contents, reservoir, { source, learned: subject.learned() });
  const isolated = await isolateSite(subject);
  const { site } = isolated;
  const { currency } = project.model;
  requireYears(site);

  // Steps that other settings gave stay saved until they are replaced, so long as they share the ceiling.
  let saved = loadResult(project, valueStudy, [reservoir])?.result;
  if (saved?.ceiling.basis !== subject.basis.ceiling) saved = undefined;
  saved &&= { ...saved, settings, ceiling: { ...saved.ceiling, price: isolated.price, currency } };
  const current = (): Study | undefined => currentPart(subject, saved);
  const ceiling = (): Study['ceiling'] => required(saved, 'ceiling').ceiling;
  const inputs = (): Candidate[] => settings.inputs ?? selectedInputs(required(current()?.selection, 'selection'));
  const stage = (
    isWanted: boolean,
    message: string,
    step: Exclude<StepName, 'climates'>,
    run: Stage['run'],
  ): Stage[] => (isWanted ? [{ message, run, isDone: () => current()?.[step] !== undefined }] : []);
  const needsInputs = wants('assessment', 'curve', 'climates');
  let present: Present = { today: site };
  const needsEnsembles = (): boolean =>
    !present.asked &&
    (!current()?.assessment || (wants('climates') && (current()?.climates.length ?? 0) < subject.climates.length));
  const asking: Stage = {
    message: 'Making the forecasts of past mornings',
    isDone: () => !needsEnsembles(),
    async run(work) {
      present = { today: site, asked: await askEnsembles(work, site, inputs()) };
      return {};
    },
  };
  const stages: Stage[] = [
    ...stage(true, 'Finding the ceiling and the baseline', 'ceiling', async (work) => ({
      ceiling: { ...(await findCeiling(work, isolated, work.evaluations)), currency },
    })),
    ...stage(
      wants('selection') || (needsInputs && !settings.inputs),
      'Selecting information',
      'selection',
      async (work) => ({
        selection: await selectInformation(work, site, ceiling()),
      }),
    ),
    ...(usesSource && isEnsembleSource(source) ? [asking] : []),
    ...stage(usesSource, 'Searching with forecasts', 'assessment', async (work) => ({
      assessment: await assess(work, present, site, ceiling(), inputs()),
    })),
    ...stage(wants('curve'), 'Searching at each skill', 'curve', async (work) => ({
      curve: await drawCurve(work, site, ceiling(), inputs()),
    })),
    ...(wants('climates') ? subject.climates : []).map((name): Stage => ({
      message: `Repeating under “${name}”`,
      isDone: () => current()?.climates.some((each) => each.name === name) ?? false,
      run: async (work) => ({
        climates: [...(current()?.climates ?? []), await repeatUnder(work, name, present, inputs())],
      }),
    })),
  ];

  const save = (): void => void (saved && saveResult(project, valueStudy, saved, contents, [reservoir]));
  const waiting = stages.filter(({ isDone }) => !isDone());
  if (waiting.length === 0) save();
  try {
    for (const [index, { message, run, isDone }] of waiting.entries()) {
      const start = performance.now();
      const report = (fraction: number): void => {
        const seconds = (performance.now() - start) / 1000;
        const left =
          seconds > SECONDS_TO_TELL && fraction > 0
            ? `, ${describeTimeLeft((seconds * (1 - fraction)) / fraction)} left`
            : '';
        const place = waiting.length > 1 ? ` (${index + 1} of ${waiting.length}${left})` : left;
        context.progress({ fraction: (index + fraction) / waiting.length, message: message + place });
      };
      // A new selection may come to the inputs that a saved step already has.
      if (isDone()) continue;
      report(0);
      const found = await run({ ...subject, report });
      saved = { settings, climates: [], ...saved, ...found, ceiling: found.ceiling ?? ceiling() };
      save();
    }
  } catch (error) {
    if (!(error instanceof CancelledError) || !saved) throw error;
  }
  const study = required(current(), 'study');
  const undone = waiting.filter(({ isDone }) => !isDone()).map(({ message }) => message);
  const stopped = undone.length > 0 ? [`The study was stopped, and lacks these steps: ${undone.join('; ')}.`] : [];
  const provenance = freshProvenance(contents, valueStudy, study);
  return { ...study, provenance, warnings: [...stopped, ...studyWarnings(study)] };
}
