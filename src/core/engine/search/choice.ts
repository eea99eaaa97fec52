/** Help in choosing from a front. */
import { extent, mean, range } from '../../base/arrays.ts';
import { formatNumber, plural } from '../../base/units.ts';
import { toCost, dominates, scaledVolume, scaleTo } from '../../numerics/optimisers.ts';
import { countPolicies, type Front } from './front.ts';
import { noisyRules } from './likeness.ts';
import { warnOfTestLimits } from './test-limits.ts';

type Scores = Pick<Front, 'objectives' | 'values'>;

function searchedIn({ objectives }: Scores): number[] {
  return range(objectives.length).filter((index) => objectives[index].use === 'optimise');
}

/** Each policy's optimised objectives, signed so that lower is better. */
export function costRows(front: Scores): number[][] {
  const searched = searchedIn(front);
  return range(countPolicies(front)).map((policy) =>
    searched.map((index) => toCost(front.objectives[index].direction, front.values[index][policy])),
  );
}

/** Of `among`, the one whose worst objective is least far from its best, in shares of their range. */
export function bestCompromise(front: Scores, among: readonly number[]): number | undefined {
  const [worst, total] = [new Float64Array(among.length), new Float64Array(among.length)];
  for (const index of searchedIn(front)) {
    const costs = among.map((policy) => toCost(front.objectives[index].direction, front.values[index][policy]));
    const [best, last] = extent(costs);
    costs.forEach((cost, place) => {
      const regret = (cost - best) / (last - best || 1);
      worst[place] = Math.max(worst[place], regret);
      total[place] += regret;
    });
  }
  // Augmented Chebyshev score: the greatest regret, plus 1 % of the total regret to break ties.
  const scores = worst.map((regret, place) => regret + 0.01 * total[place]);
  return among[scores.indexOf(extent(scores)[0])];
}

/** No worse in any optimised objective that the mark has a score for, and better in one. */
export function beatsMark(front: Scores, mark: readonly number[]): (policy: number) => boolean {
  const known = searchedIn(front).filter((index) => Number.isFinite(mark[index]));
  const cost = (index: number, value: number): number => toCost(front.objectives[index].direction, value);
  const target = known.map((index) => cost(index, mark[index]));
  return (policy) =>
    dominates(
      known.map((index) => cost(index, front.values[index][policy])),
      target,
    );
}

export function haveSameObjectives(a: Pick<Front, 'objectives'>, b: Pick<Front, 'objectives'>): boolean {
  const key = ({ objectives }: typeof a): string =>
    JSON.stringify(objectives.map(({ id, use, direction, quantity }) => [id, use, direction, quantity]));
  return key(a) === key(b);
}

export interface Standing {
  /** As a share of the hypervolume of both fronts together. */
  readonly hypervolume: number;
  /** The share of its policies that one of the other front dominates. */
  readonly dominated: number;
  /** Its best value of each objective. */
  readonly best: number[];
}

/** Two fronts with the same objectives, and at least one policy each. */
export function compareStandings(first: Scores, second: Scores): [Standing, Standing] {
  const rows = [costRows(first), costRows(second)];
  const beaten = rows.map((own, side) => own.map((costs) => rows[1 - side].some((other) => dominates(other, costs))));
  const together = rows.flatMap((own, side) => own.filter((_, policy) => !beaten[side][policy]));
  const scale = scaleTo(together, rows.flat());
  const volume = (points: number[][]): number => scaledVolume(points.map(scale), together[0].length, 2000);
  const whole = volume(together);
  const standing = ({ objectives, values }: Scores, side: number): Standing => ({
    hypervolume: volume(rows[side]) / whole,
    dominated: mean(beaten[side].map(Number)),
    best: objectives.map(({ direction }, index) => extent(values[index])[direction === 'maximise' ? 1 : 0]),
  });
  return [standing(first, 0), standing(second, 1)];
}

export interface Comparison {
  readonly searched: [Standing, Standing];
  /** The same policies by their test scores, where a lead that came from overfitting is lost. */
  readonly test?: [Standing, Standing];
  readonly warnings: string[];
}

/** Their standings on test, or why they have none. */
function compareOnTest(fronts: readonly [Front, Front]): Pick<Comparison, 'test' | 'warnings'> {
  const [first, second] = fronts.map(({ settings }) => settings.testPeriod ?? undefined);
  const none = (reason: string): { warnings: string[] } => ({ warnings: [`Test scores are not compared: ${reason}.`] });
  if (first !== second) return none('the two searches have different test periods');
  if (first === undefined) return { warnings: [] };
  const tested = fronts.flatMap(({ objectives, testValues }) => (testValues ? { objectives, values: testValues } : []));
  if (tested.length < 2 || !tested.flatMap(costRows).flat().every(Number.isFinite))
    return none(`some policies have none on “${first}”`);
  const broken = fronts.flatMap((front) =>
    warnOfTestLimits(front).map((line) => `The test figures of search ${front.id} count every policy. ${line}`),
  );
  return { test: compareStandings(tested[0], tested[1]), warnings: broken };
}

/** Two fronts that were scored alike: see `differencesInScoring`. */
export function compareFronts(first: Front, second: Front): Comparison {
  const { test, warnings } = compareOnTest([first, second]);
  const noisy = [first, second].filter(({ settings, operation }) => settings.noise && noisyRules(operation).length > 0);
  if (noisy.length === 1)
    warnings.push(`Only the rules of search ${noisy[0].id} bear random noise: switch it off for an even comparison.`);
  if (first.evaluations !== second.evaluations)
    warnings.push(
      `Search ${first.id} had ${plural(first.evaluations, 'evaluation')}, and search ${second.id} had ${formatNumber(second.evaluations)}.`,
    );
  return { searched: compareStandings(first, second), test, warnings };
}
