/** What stands beside the optimised releases: the forecast, the rules' own answer, and how well the plants are fitted. */
import { isoDate } from '../calendar/dates.ts';
import { meanOverSteps } from '../calendar/timeline.ts';
import { InputError } from '../errors.ts';
import { explain, type ReservoirExplanation } from '../explanation/explain.ts';
import { weightedMean, type Source } from '../hydrology/ensemble.ts';
import { ofKind } from '../model/elements/index.ts';
import type { Basin } from './basin.ts';
import { fanOf, prospectUnderRules, type FanChart, type Prospect } from './outlook.ts';
import { reportFit, type FitReport } from './plant-fit.ts';
import { fitOf, siteOf, type Range } from './ranges.ts';
import { periodOfStretch } from './readings.ts';
import type { Situation } from './situation.ts';
import type { Solver } from './solver.ts';

export interface PlantFits {
  readonly plant: string;
  /** Over the levels that the first step can reach, and over the whole reservoir. */
  readonly firstStep: FitReport;
  readonly whole: FitReport;
}

export interface Briefing {
  /** The first day of each step, and then the day after the last. */
  readonly edges: readonly number[];
  readonly members: readonly { readonly name: string; readonly weight: number; readonly volume: number }[];
  readonly inflows: readonly { readonly series: string; readonly source: Source; readonly fan: FanChart }[];
  /** Undefined where the rules cannot run. */
  readonly rules?: Prospect & { readonly accounts: readonly ReservoirExplanation[] };
  readonly rulesNotKept: readonly string[];
  readonly fits: readonly PlantFits[];
  readonly warnings: readonly string[];
}

function underRules(basin: Basin, situation: Situation): Briefing['rules'] {
  const { stretch, fan } = situation;
  // A rule that looks ahead sees the mean of the forecast.
  const series = stretch.series.map((each) =>
    each.members.length > 1 ? { ...each, members: [weightedMean(each.members, fan.weights)] } : each,
  );
  const period = periodOfStretch(basin, stretch);
  const { reservoirs } = explain(basin.model, series, isoDate(stretch.timeline.first), { period, noise: false });
  const accounts = basin.stores.flatMap(({ name }) => reservoirs.filter(({ reservoir }) => reservoir === name));
  return { ...prospectUnderRules(basin, situation), accounts };
}

function fitsOf(solver: Solver, basin: Basin, { fan, stretch: { timeline } }: Situation): PlantFits[] {
  return ofKind(basin.model.elements, 'plant').map((plant) => {
    const index = basin.stores.findIndex(({ name }) => name === plant.reservoir);
    const report = (within: Range, days?: [number, number]): FitReport => {
      const site = siteOf(basin, plant, within, days);
      return reportFit(site, fitOf(solver, basin, site));
    };
    const store = basin.stores.at(index < 0 ? Infinity : index);
    return {
      plant: plant.name,
      firstStep: report(store ? fan.programme.firstRanges[index] : [0, 0], [timeline.first, timeline.edges[1] - 1]),
      whole: report(store ? [store.floor, store.full] : [0, 0]),
    };
  });
}

export function briefingOf(solver: Solver, basin: Basin, situation: Situation): Briefing {
  const { ensemble, stretch, fan } = situation;
  const { timeline } = stretch;
  const warnings = [...situation.warnings];
  let rules: Briefing['rules'];
  try {
    rules = underRules(basin, situation);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`The operating rules cannot run. ${error.message}`);
  }
  const byStep = (daily: Float64Array): Float64Array => meanOverSteps(timeline, (day) => daily[day - timeline.first]);
  return {
    edges: timeline.edges,
    members: ensemble.names.map((name, member) => ({ name, weight: fan.weights[member], volume: fan.volumes[member] })),
    inflows: ensemble.flows.map(({ series, source, members }) => ({
      series,
      source,
      fan: fanOf(members.map(byStep), fan.weights),
    })),
    rules,
    rulesNotKept: basin.rulesNotKept,
    fits: fitsOf(solver, basin, situation),
    warnings,
  };
}
