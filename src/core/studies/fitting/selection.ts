/**
 * Chooses the cards by cross-validation within the training period. It starts from the fullest design, and drops
 * whatever the held-out years do not miss.
 */
import { sum } from '../../base/arrays.ts';
import { CancelledError } from '../../base/protocol.ts';
import {
  averageDesigns,
  chooseMonths,
  listNumbers,
  PARTS,
  withHeldRelease,
  withMonths,
  type Design,
  type Part,
} from './design.ts';
import type { Columns } from './history.ts';
import { EXTRAS, startingDesign, withExtra } from './ranges.ts';
import type { FitSettings } from './request.ts';
import type { Trial } from './result.ts';
import type { Tuned, Tuning } from './tuning.ts';

/** Runs the searches, side by side if it can. `message` says what they are for, and `until` how far they take the work. */
export type RunTunings = (tunings: readonly Tuning[], message: string, until: number) => Promise<Tuned[]>;

export interface Selection {
  readonly design: Design;
  readonly trials: Trial[];
  readonly evaluations: number;
  /** The searches were cancelled, so the design is the best so far and its numbers are not yet round. */
  readonly isStopped?: boolean;
}

/** Runs of the model for each search, at an effort of 1. */
const EVALUATIONS = { first: 12_000, trial: 4000, last: 12_000, check: 1 };
const SPREAD = { first: 0.15, trial: 0.03, last: 0.06, check: 0 };
/** A part earns its place if, without it, the held-out error grows by this share and this much. */
const WORTH = { share: 0.01, least: 0.0002 };

/** Small losses may not add up to more than this share of the lowest held-out error. */
const MOST_SLIP = 0.03;
/** A card is idle if the training error grows by less than this share without it. */
const IDLE = 0.003;
const LAST_STARTS = 4;

/** In the order in which they are tried, each with the numbers of points that it may be cut to in turn. */
const CUTS: readonly (readonly [Part, readonly number[]])[] = [
  ['share', [1, 0]],
  ['daysBelow', [0]],
  ['least', [0]],
  ['ration', [0]],
  ['most', [0]],
  ['usual', [8, 6, 4, 2, 1, 0]],
  ['guide', [8, 6, 4, 2, 1]],
];

/** One design, fitted once for each fold. */
interface Validated {
  readonly designs: readonly Design[];
  readonly error: number;
}

function describeCut(part: Part, from: number, to: number): string {
  const { label } = PARTS[part];
  return to === 0 ? label : `${label}: ${from} points, against ${to === 1 ? 'one value all year' : to}`;
}

/** A part that has nothing to act on without another. */
const DEPENDENTS: Partial<Record<Part, Part>> = { usual: 'ration', floodRelease: 'floodInflow' };

function cutPart(design: Design, part: Part, months: readonly number[]): Design {
  const [cut, dependent] = [withMonths(design, part, months), DEPENDENTS[part]];
  return dependent && months.length === 0 ? withMonths(cut, dependent, []) : cut;
}

async function searchDesigns(
  foldTraining: readonly Columns[],
  { effort, seed }: FitSettings,
  run: RunTunings,
  onBest: (soFar: Selection) => void,
): Promise<Selection> {
  let [stream, evaluations] = [0, 0];
  async function tune(
    stage: keyof typeof EVALUATIONS,
    starts: readonly Pick<Tuning, 'design' | 'fold' | 'rounds'>[],
    message: string,
    until: number,
  ): Promise<Tuned[]> {
    const search = { evaluations: Math.round(effort * EVALUATIONS[stage]), spread: SPREAD[stage], seed };
    const tuned = await run(
      starts.map((start) => ({ ...start, ...search, stream: stream++ })),
      message,
      until,
    );
    evaluations += sum(tuned.map((each) => each.evaluations));
    return tuned;
  }
  async function validate(
    stage: 'first' | 'trial',
    designs: readonly Design[],
    message: string,
    until: number,
  ): Promise<Validated> {
    const tuned = await tune(
      stage,
      designs.map((design, fold) => ({ design, fold })),
      message,
      until,
    );
    return { designs: tuned.map(({ design }) => design), error: sum(tuned.map(({ heldOutError }) => heldOutError)) };
  }
  let trials: Trial[] = [];
  let lowestError = Infinity;
  function choose(label: string, fuller: Validated, plainer: Validated): Validated {
    const gain = plainer.error - fuller.error;
    lowestError = Math.min(lowestError, fuller.error, plainer.error);
    const hasSlipped = plainer.error > WORTH.least + (1 + MOST_SLIP) * lowestError;
    const isKept = gain > WORTH.least + WORTH.share * fuller.error || (gain > 0 && hasSlipped);
    trials.push({ label, isKept, gain });
    const chosen = isKept ? fuller : plainer;
    onBest({ design: averageDesigns(chosen.designs), trials, evaluations });
    return chosen;
  }
  const fitForm = (form: Design['form'], message: string, until: number): Promise<Validated> =>
    validate(
      'first',
      foldTraining.map((training) => startingDesign(form, training)),
      message,
      until,
    );

  const holding = await fitForm('guide-curve', 'Trying rules that follow a guide curve', 0.15);
  onBest({ design: averageDesigns(holding.designs), trials, evaluations });
  const leaning = await fitForm('usual-release', 'Trying rules that adjust a usual release', 0.3);
  let best = choose(
    'A usual release that leans towards the guide curve, against following the curve',
    leaning,
    holding,
  );
  const [straight, held] = [
    await validate('trial', best.designs, 'Refining them', 0.35),
    await validate('trial', best.designs.map(withHeldRelease), 'Trying a release for each month', 0.4),
  ];
  best = choose('A usual release that holds through each month, against straight lines', held, straight);

  for (const [index, [part, counts]] of CUTS.entries()) {
    for (const [at, count] of counts.entries()) {
      const { length } = best.designs[0].parts[part];
      if (count >= length || listNumbers(best.designs[0]).length <= length) continue;
      const months = chooseMonths(averageDesigns(best.designs), part, count);
      const label = describeCut(part, length, count);
      const until = 0.4 + (0.4 * (index + (at + 1) / counts.length)) / CUTS.length;
      const cut = await validate(
        'trial',
        best.designs.map((design) => cutPart(design, part, months)),
        `Testing on held-out years: ${label}`,
        until,
      );
      best = choose(label, best, cut);
      if (best !== cut) break;
    }
  }

  for (const [index, extra] of EXTRAS.entries()) {
    const { label } = PARTS[extra];
    const designs = best.designs.map((design, fold) => withExtra(design, extra, foldTraining[fold]));
    const until = 0.8 + (0.05 * (index + 1)) / EXTRAS.length;
    best = choose(label, await validate('trial', designs, `Testing on held-out years: ${label}`, until), best);
  }

  const starts = [averageDesigns(best.designs), ...best.designs.slice(0, LAST_STARTS - 1)].map((design) => ({
    design,
  }));
  const ends = await tune('last', starts, 'Fitting all the training years', 0.95);
  let fitted = ends.reduce((better, each) => (each.error < better.error ? each : better));
  onBest({ design: fitted.design, trials: [...trials], evaluations });
  // The last search may have left a card with nothing to do.
  for (const part of [...EXTRAS, ...CUTS.flatMap(([each, counts]) => (counts.includes(0) ? each : []))]) {
    const { design, error } = fitted;
    if (design.parts[part].length === 0 || design.parts[part].length === listNumbers(design).length) continue;
    const [without] = await tune('check', [{ design: cutPart(design, part, []) }], 'Looking for idle cards', 0.95);
    if (without.error - error > WORTH.least + IDLE * error) continue;
    fitted = without;
    trials = trials.filter(({ label }) => !label.startsWith(PARTS[part].label));
    trials.push({ label: `${PARTS[part].label}, which the final rules do not need`, isKept: false, gain: NaN });
  }
  const [{ design }] = await tune('trial', [{ design: fitted.design, rounds: true }], 'Rounding the numbers', 1);
  return { design, trials, evaluations };
}

/** Cancelled, it gives the best design so far, if one has been fitted. */
export async function selectDesign(
  foldTraining: readonly Columns[],
  settings: FitSettings,
  run: RunTunings,
): Promise<Selection> {
  let best: Selection | undefined;
  try {
    return await searchDesigns(foldTraining, settings, run, (soFar) => (best = soFar));
  } catch (error) {
    if (!(error instanceof CancelledError) || !best) throw error;
    return { ...best, isStopped: true };
  }
}
