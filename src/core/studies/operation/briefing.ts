/** What stands beside the optimised releases: the forecast, the rules' own answer, and how well the plants are fitted. */
import { InputError } from '../../base/errors.ts';
import { isoDate, meanOverSteps } from '../../base/time.ts';
import { formatQuantity } from '../../base/units.ts';
import { ofKind } from '../../engine/model.ts';
import { explain, type ReservoirExplanation } from '../../engine/runs.ts';
import { caveatTexts } from '../../inflows/catchments.ts';
import { type ForecastOrigin } from '../../inflows/ensembles.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import { basinWarnings, schedulesInUse } from './assumptions.ts';
import type { Basin } from './basin.ts';
import { reportFit, type PlantFits } from './fit-report.ts';
import { namesLeftOut } from './limits.ts';
import { describeNotices } from './notices.ts';
import { buildFan, prospectUnderRules, type FanChart, type Prospect } from './prospect.ts';
import { onMeanForecast, withInitialReleases, stretchRunOptions, type Stretch } from './simulate.ts';
import type { Situation } from './situation.ts';

export interface Briefing {
  /** The first day of each step, and then the day after the last. */
  readonly edges: readonly number[];
  readonly members: readonly { readonly name: string; readonly weight: number; readonly volume: number }[];
  readonly inflows: readonly (ForecastOrigin & { readonly fan: FanChart })[];
  /** The series in use whose later values were read, since the project lists them as schedules. */
  readonly knownAhead: readonly string[];
  /** Undefined where the rules cannot run. */
  readonly rules?: Prospect & { readonly accounts: readonly ReservoirExplanation[] };
  readonly rulesNotKept: readonly string[];
  readonly fits: readonly PlantFits[];
  readonly warnings: readonly string[];
}

function underRules(basin: Basin, situation: Situation, warnings: string[]): Briefing['rules'] {
  const { stretch, fan } = situation;
  const { series } = onMeanForecast(stretch, fan.weights);
  const date = isoDate(stretch.timeline.first);
  const explanation = explain(withInitialReleases(basin, stretch), series, date, stretchRunOptions(basin, stretch));
  const unsaid = describeNotices(explanation.warnings).filter((text) => !warnings.includes(text));
  warnings.push(...unsaid.map((text) => `Under the rules: ${text}`));
  const accounts = basin.stores.flatMap(({ name }) =>
    explanation.reservoirs.filter(({ reservoir }) => reservoir === name),
  );
  return { ...prospectUnderRules(basin, situation), accounts };
}

/** What stands in for things that the morning does not know. */
function describeAssumptions({ model, stores, limits }: Basin, { releases, from }: Stretch): string[] {
  const isRamped = (name: string): boolean =>
    limits.some(({ element, ramp, variable }) => element === name && ramp && variable === 'release');
  return [
    ...stores.flatMap(({ name }, index) =>
      isRamped(name) && releases?.[index] === undefined
        ? `The last release of ${name} is not given, so its ramp limit does not hold for the first step.`
        : [],
    ),
    ...ofKind(from ? [] : model.elements, 'reach').map(
      ({ name, initialFlow }) =>
        `The water now in ${name} is taken from its flow before the start, ${formatQuantity(initialFlow, 'flow', model.units)}.`,
    ),
  ];
}

export function writeBriefing(solver: Solver, basin: Basin, situation: Situation): Briefing {
  const { ensemble, stretch, fan } = situation;
  const { timeline } = stretch;
  const warnings = [...caveatTexts(situation.caveats), ...basinWarnings(basin), ...describeAssumptions(basin, stretch)];
  let rules: Briefing['rules'];
  try {
    rules = underRules(basin, situation, warnings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`The operating rules cannot run. ${error.message}`);
  }
  const byStep = (daily: Float64Array): Float64Array => meanOverSteps(timeline, (day) => daily[day - timeline.first]);
  return {
    edges: timeline.edges,
    members: ensemble.names.map((name, member) => ({ name, weight: fan.weights[member], volume: fan.volumes[member] })),
    inflows: ensemble.flows.map(({ members, ...origin }) => ({
      ...origin,
      fan: buildFan(members.map(byStep), fan.weights),
    })),
    knownAhead: schedulesInUse(basin),
    rules,
    rulesNotKept: namesLeftOut(basin.model, basin.limits),
    fits: fan.programme.firstPlants.map((step) => reportFit(solver, basin, step)),
    warnings,
  };
}
