/**
 * Chooses the cards by cross-validation within the training period. It starts from the fullest design, and drops
 * whatever the held-out years do not miss.
 */
import { range, sum } from '../../base/arrays.ts';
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
import { startingDesign } from './ranges.ts';
import type { FitSettings } from './request.ts';
import type { Trial } from './result.ts';
import type { Tuned, Tuning } from './tuning.ts';

/** Runs the searches, side by side if it can. `message` says what they are for, and `until` how far they take the work. */
export type RunTunings = (tunings: readonly Tuning[], message: string, until: number) => Promise<Tuned[]>;

export interface Selection {
  readonly design: Design;
  readonly trials: Trial[];
  readonly evaluations: number;
}

/** Runs of the model for each search, at an effort of 1. */
const EVALUATIONS = { first: 12_000, trial: 4000, last: 24_000 };
const SPREAD = { first: 0.15, trial: 0.03, last: 0.06 };
/** A part earns its place if, without it, the held-out error grows by this share and this much. */
const WORTH = { share: 0.01, least: 0.0002 };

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

/** Rationing has nothing to act on without a usual release. */
const tidied = (design: Design): Design => (design.parts.usual.length > 0 ? design : withMonths(design, 'ration', []));

export async function selectDesign(
  foldTraining: readonly Columns[],
  { effort, seed }: FitSettings,
  run: RunTunings,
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
  const trials: Trial[] = [];
  function choose(label: string, fuller: Validated, plainer: Validated): Validated {
    const gain = plainer.error - fuller.error;
    const isKept = gain > WORTH.least + WORTH.share * fuller.error;
    trials.push({ label, isKept, gain });
    return isKept ? fuller : plainer;
  }
  const fitForm = (form: Design['form'], message: string, until: number): Promise<Validated> =>
    validate(
      'first',
      foldTraining.map((training) => startingDesign(form, training)),
      message,
      until,
    );

  const holding = await fitForm('guide-curve', 'Trying rules that follow a guide curve', 0.15);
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
      const until = 0.4 + (0.45 * (index + (at + 1) / counts.length)) / CUTS.length;
      const cut = await validate(
        'trial',
        best.designs.map((design) => tidied(withMonths(design, part, months))),
        `Testing on held-out years: ${label}`,
        until,
      );
      best = choose(label, best, cut);
      if (best !== cut) break;
    }
  }

  const start = { design: averageDesigns(best.designs), rounds: true };
  const finals = await tune(
    'last',
    range(2).map(() => start),
    'Fitting all the training years, in round numbers',
    1,
  );
  const { design } = finals.reduce((better, each) => (each.error < better.error ? each : better));
  return { design, trials, evaluations };
}
