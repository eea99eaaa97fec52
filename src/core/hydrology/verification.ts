/** How good past forecasts would have been, judged on the mean flow over their horizon. */
import { civilDate, isoDate, type Day } from '../calendar/dates.ts';
import { InputError } from '../errors.ts';
import type { OnProgress } from '../progress.ts';
import type { Series } from '../series/series.ts';
import { mean, quantile, range, sum } from '../statistics/summary.ts';
import { earlierStarts } from './history.ts';
import { createPredictor, type ForecastSettings, type PredictionOptions } from './prediction.ts';
import { daysOf } from './weather.ts';

export interface Hindcast {
  readonly day: Day;
  readonly measured: number;
  readonly members: readonly number[];
  readonly weights: readonly number[];
  /** The measured flows of the same days in earlier years. */
  readonly climatology: readonly number[];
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
}

const SEASONS = ['December to February', 'March to May', 'June to August', 'September to November'];
const FLOW_CLASSES = ['Driest fifth', 'Second fifth', 'Middle fifth', 'Fourth fifth', 'Wettest fifth'];
const [RANK_BINS, CHANCE_BINS] = [10, 5];
/** With fewer earlier years, terciles and ranks mean little. */
const FEWEST_YEARS = 3;

/** The continuous ranked probability score: E|X − y| − ½ E|X − X′|. */
export function crps(members: readonly number[], weights: readonly number[], measured: number): number {
  const distanceTo = (value: number): number =>
    sum(members.map((member, index) => weights[index] * Math.abs(member - value)));
  return distanceTo(measured) - sum(members.map((member, index) => weights[index] * distanceTo(member))) / 2;
}

const chanceOf = ({ members, weights }: Hindcast, test: (flow: number) => boolean): number =>
  sum(weights.filter((_, member) => test(members[member])));

function biasOf(name: string, hindcasts: readonly Hindcast[]): GroupBias {
  const forecast = sum(
    hindcasts.flatMap(({ members, weights }) => members.map((flow, member) => flow * weights[member])),
  );
  return { name, forecasts: hindcasts.length, bias: forecast / sum(hindcasts.map(({ measured }) => measured)) - 1 };
}

/** Each of n + 1 ranks covers its own stretch of 0 to 1, so that ensembles of any size share one histogram. */
function rankHistogram(hindcasts: readonly Hindcast[]): number[] {
  const stretches = hindcasts.map((hindcast) => {
    const {
      measured,
      members: { length },
    } = hindcast;
    const [below, notAbove] = [
      chanceOf(hindcast, (flow) => flow < measured),
      chanceOf(hindcast, (flow) => flow <= measured),
    ];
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

function reliabilityOf(hindcasts: readonly Hindcast[]): Verification['reliability'] {
  const events = hindcasts.flatMap((hindcast) =>
    [1 / 3, 2 / 3].map((share) => {
      const threshold = quantile(hindcast.climatology, share);
      return {
        chance: chanceOf(hindcast, (flow) => flow > threshold),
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
  const classOf = (rank: number): number => Math.floor((rank * FLOW_CLASSES.length) / byFlow.length);
  const seasonOf = ({ day }: Hindcast): number => Math.floor((civilDate(day).month % 12) / 3);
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
  const sizes = hindcasts.map(({ members }) => members.length);
  return {
    from: isoDate(hindcasts[0].day),
    to: isoDate(hindcasts[hindcasts.length - 1].day),
    forecasts: hindcasts.length,
    fewestMembers: Math.min(...sizes),
    mostMembers: Math.max(...sizes),
    bias: biasOf('', hindcasts).bias,
    bySeason: SEASONS.map((name, season) =>
      biasOf(
        name,
        hindcasts.filter((each) => seasonOf(each) === season),
      ),
    ),
    byFlow: FLOW_CLASSES.map((name, index) =>
      biasOf(
        name,
        byFlow.filter((_, rank) => classOf(rank) === index),
      ),
    ),
    rankHistogram: rankHistogram(hindcasts),
    reliability: reliabilityOf(hindcasts),
    crps: score,
    climatologyCrps,
    skill: 1 - score / climatologyCrps,
  };
}

export interface HindcastPlan extends PredictionOptions {
  readonly first: Day;
  readonly last: Day;
  readonly days: number;
  readonly every: number;
}

export function hindcast(
  settings: ForecastSettings,
  series: readonly Series[],
  flow: Series,
  plan: HindcastPlan,
  onProgress?: OnProgress,
): Hindcast[] {
  const predict = createPredictor(settings, series, [flow]);
  const meanFrom = (start: Day, days: number): number => mean(daysOf(flow, start, start + days - 1));
  const hindcasts: Hindcast[] = [];
  for (let day = plan.first; day <= plan.last; day += plan.every) {
    onProgress?.((day - plan.first) / (plan.last - plan.first + 1));
    const earlier = (days: number): number[] =>
      earlierStarts(day, days, flow.start)
        .map((start) => meanFrom(start, days))
        .filter(Number.isFinite);
    if (Number.isNaN(meanFrom(day, plan.days)) || earlier(plan.days).length < FEWEST_YEARS) continue;
    const { flows, weights, last } = predict(day, day + plan.days - 1, plan);
    const days = last - day + 1;
    hindcasts.push({
      day,
      measured: meanFrom(day, days),
      members: flows[0].members.map(mean),
      weights,
      climatology: earlier(days),
    });
  }
  if (hindcasts.length > 0) return hindcasts;
  throw new InputError(
    `No forecast from ${isoDate(plan.first)} to ${isoDate(plan.last)} can be checked: each needs ${plan.days} days of “${flow.name}” after it, and ${FEWEST_YEARS} years before.`,
  );
}
