/** How good past forecasts would have been, judged on the mean flow over their horizon. */
import { extent, mean, range, sum } from '../../base/arrays.ts';
import { civilDate, isoDate, type Day } from '../../base/time.ts';
import { relativeBias, skillScore } from '../../numerics/learning.ts';
import { quantile } from '../../numerics/statistics.ts';

export interface Hindcast {
  readonly day: Day;
  readonly measured: number;
  readonly members: readonly number[];
  readonly weights: readonly number[];
  /** The measured flows of the same days in earlier years. */
  readonly climatology: readonly number[];
  /** The CRPS of each day's own flow. */
  readonly crpsByLead: readonly number[];
}

export interface GroupBias {
  readonly name: string;
  readonly forecasts: number;
  /** Σ (ensemble mean − measured) / Σ measured. */
  readonly bias: number;
}

export interface Verification {
  readonly from: string;
  readonly to: string;
  readonly forecasts: number;
  readonly fewestMembers: number;
  readonly mostMembers: number;
  readonly bias: number;
  readonly bySeason: readonly GroupBias[];
  readonly byFlow: readonly GroupBias[];
  /** The share of measured flows that fell in each tenth of the ensemble's ranks. Flat is reliable. */
  readonly rankHistogram: readonly number[];
  /** For passing the lower and the upper tercile of earlier years: how often it happened, by the chance given. */
  readonly reliability: readonly { readonly chance: number; readonly frequency: number; readonly forecasts: number }[];
  readonly crps: number;
  readonly climatologyCrps: number;
  /** 1 is perfect, and 0 no better than climatology. */
  readonly skill: number;
  /** Lead 1 is the morning's own day. */
  readonly byLead: readonly { readonly lead: number; readonly crps: number }[];
  readonly warnings: readonly string[];
}

const SEASONS = ['December to February', 'March to May', 'June to August', 'September to November'];
const FLOW_CLASSES = ['Driest fifth', 'Second fifth', 'Middle fifth', 'Fourth fifth', 'Wettest fifth'];
const [RANK_BINS, CHANCE_BINS] = [10, 5];

/** The continuous ranked probability score: E|X − y| − ½ E|X − X′|. */
export function crps(members: readonly number[], weights: readonly number[], measured: number): number {
  // In rising order, ½ E|X − X′| = Σ w·x·(weight below − weight above).
  let [score, below] = [0, 0];
  for (const member of range(members.length).sort((a, b) => members[a] - members[b])) {
    const [weight, error] = [weights[member], members[member] - measured];
    score += weight * (Math.abs(error) - error * (2 * below + weight - 1));
    below += weight;
  }
  return score;
}

const forecastProbability = ({ members, weights }: Hindcast, test: (flow: number) => boolean): number =>
  sum(weights.filter((_, member) => test(members[member])));

function groupBias(name: string, hindcasts: readonly Hindcast[]): GroupBias {
  const observed = Float64Array.from(hindcasts, ({ measured }) => measured);
  const modelled = Float64Array.from(hindcasts, ({ members, weights }) =>
    sum(members.map((flow, member) => flow * weights[member])),
  );
  return { name, forecasts: hindcasts.length, bias: relativeBias({ observed, modelled }) };
}

/** Each of n + 1 ranks covers its own stretch of 0 to 1, so that ensembles of any size share one histogram. */
function rankHistogram(hindcasts: readonly Hindcast[]): number[] {
  const stretches = hindcasts.map((hindcast) => {
    const [{ measured }, { length }] = [hindcast, hindcast.members];
    const below = forecastProbability(hindcast, (flow) => flow < measured);
    const notAbove = forecastProbability(hindcast, (flow) => flow <= measured);
    return [(below * length) / (length + 1), (notAbove * length + 1) / (length + 1)];
  });
  return range(RANK_BINS).map((bin) =>
    mean(
      stretches.map(
        ([from, to]) =>
          Math.max(0, Math.min(to, (bin + 1) / RANK_BINS) - Math.max(from, bin / RANK_BINS)) / (to - from),
      ),
    ),
  );
}

function reliabilityDiagram(hindcasts: readonly Hindcast[]): Verification['reliability'] {
  const events = hindcasts.flatMap((hindcast) =>
    [1 / 3, 2 / 3].map((share) => {
      const threshold = quantile(hindcast.climatology, share);
      return {
        chance: forecastProbability(hindcast, (flow) => flow > threshold),
        happened: Number(hindcast.measured > threshold),
      };
    }),
  );
  return range(CHANCE_BINS)
    .map((bin) => events.filter(({ chance }) => Math.min(Math.floor(chance * CHANCE_BINS), CHANCE_BINS - 1) === bin))
    .filter((group) => group.length > 0)
    .map((group) => ({
      chance: mean(group.map(({ chance }) => chance)),
      frequency: mean(group.map(({ happened }) => happened)),
      forecasts: group.length,
    }));
}

export function verify(hindcasts: readonly Hindcast[]): Verification {
  const byFlow = hindcasts.toSorted((a, b) => a.measured - b.measured);
  const flowClass = (rank: number): number => Math.floor((rank * FLOW_CLASSES.length) / byFlow.length);
  const seasonIndex = ({ day }: Hindcast): number => Math.floor((civilDate(day).month % 12) / 3);
  const score = mean(hindcasts.map(({ members, weights, measured }) => crps(members, weights, measured)));
  const climatologyCrps = mean(
    hindcasts.map(({ climatology, measured }) =>
      crps(
        climatology,
        climatology.map(() => 1 / climatology.length),
        measured,
      ),
    ),
  );
  const [fewestMembers, mostMembers] = extent(hindcasts.map(({ members }) => members.length));
  const skill = skillScore(score, climatologyCrps, mean(hindcasts.map(({ measured }) => measured)));
  const { bias } = groupBias('', hindcasts);
  return {
    from: isoDate(hindcasts[0].day),
    to: isoDate(hindcasts[hindcasts.length - 1].day),
    forecasts: hindcasts.length,
    fewestMembers,
    mostMembers,
    bias,
    bySeason: SEASONS.map((name, season) =>
      groupBias(
        name,
        hindcasts.filter((each) => seasonIndex(each) === season),
      ),
    ),
    byFlow: FLOW_CLASSES.map((name, index) =>
      groupBias(
        name,
        byFlow.filter((_, rank) => flowClass(rank) === index),
      ),
    ),
    rankHistogram: rankHistogram(hindcasts),
    reliability: reliabilityDiagram(hindcasts),
    crps: score,
    climatologyCrps,
    skill,
    byLead: hindcasts[0].crpsByLead.map((_, day) => ({
      lead: day + 1,
      crps: mean(hindcasts.map(({ crpsByLead }) => crpsByLead[day])),
    })),
    warnings: [
      ...(Number.isNaN(skill) ? ['The skill is not defined: the flows of earlier years make no error.'] : []),
      ...(Number.isNaN(bias) ? ['The bias is not defined: the measured flows have a mean of zero.'] : []),
    ],
  };
}
