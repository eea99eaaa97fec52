import type { Series } from '../../../core/base/series.ts';
import { explain, type Explanation } from '../../../core/engine/runs.ts';
import { readClimateModels } from '../../../core/exchange/formats.ts';
import type { ClimateModel } from '../../../core/inflows/climate.ts';
import { selectInputs, type SelectionProblem, type SelectionRun } from '../../../core/numerics/learning.ts';
import {
  baselineModel,
  ensembleLeads,
  isolate,
  notesOnBaseline,
  openInformation,
  selectionProblem,
  standardisedInputs,
  testPerfect,
  tunePolicy,
  type Candidate,
  type Design,
  type EnsembleLeads,
  type EnsembleOrder,
  type ForecastChoice,
  type Information,
  type Isolated,
  type OpenedInformation,
  type Site,
  type SiteChoices,
  type Trajectory,
  type Tuning,
} from '../../../core/studies/forecast-value/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

interface OfSite {
  readonly site: Shared<Site>;
}

export interface PolicyOrder extends Omit<Tuning, 'design'> {
  readonly design: Omit<Design, 'information'>;
  /** Without it, the policy is a baseline. */
  readonly told?: { readonly inputs: readonly Candidate[]; readonly source: Information };
}

export const valueTasks = {
  'value.isolate'(
    { model, series, choices, inflows }: SharedProject & { choices: SiteChoices; inflows?: string },
    context: TaskContext,
  ): Isolated {
    return isolate(context.use(model), context.use(series), choices, inflows);
  },

  'value.perfect'({ site }: OfSite, context: TaskContext): ReturnType<typeof testPerfect> {
    return testPerfect(context.use(site), reporter(context));
  },

  'value.tune'(
    { site: shared, told, design, ...tuning }: OfSite & PolicyOrder,
    context: TaskContext,
  ): ReturnType<typeof tunePolicy> {
    const site = context.use(shared);
    const information = told ? standardisedInputs(site, told.inputs, told.source, tuning.seed) : [];
    return tunePolicy(site, { ...tuning, design: { ...design, information } }, reporter(context));
  },

  'value.watchBaseline'(
    input: OfSite & Pick<PolicyOrder, 'design'> & { genes: readonly number[] },
    context: TaskContext,
  ): string[] {
    return notesOnBaseline(context.use(input.site), input.design, input.genes);
  },

  'value.samples'(
    {
      site,
      candidates,
      perfect,
      baseline,
    }: OfSite & { candidates: readonly Candidate[]; perfect: Trajectory; baseline: Trajectory },
    context: TaskContext,
  ): SelectionProblem {
    return selectionProblem(context.use(site), candidates, perfect, baseline);
  },

  'value.select'(
    { problem, seed }: { problem: Shared<SelectionProblem>; seed: number },
    context: TaskContext,
  ): SelectionRun {
    return selectInputs(context.use(problem), seed, () => context.stopIfCancelled());
  },

  'value.ask'(
    { site, model, series, ...order }: OfSite & EnsembleOrder & SharedProject<Series>,
    context: TaskContext,
  ): EnsembleLeads {
    const contents = { model: context.use(model), series: context.use(series) };
    return ensembleLeads(contents, context.use(site), order, reporter(context));
  },

  /** `site` has today's inflows, which an archive's errors are learnt from, and `target` those to forecast. */
  'value.source'(
    input: OfSite & {
      target: Shared<Site>;
      series: Shared<readonly Series[]>;
      choice: ForecastChoice;
      inputs: readonly Candidate[];
      seed: number;
      asked?: EnsembleLeads & { isToday: boolean };
    },
    context: TaskContext,
  ): OpenedInformation {
    const sites = { today: context.use(input.site), site: context.use(input.target) };
    return openInformation(sites, context.use(input.series), input.choice, input.inputs, input.seed, input.asked);
  },

  'value.explain'(
    input: OfSite & Pick<PolicyOrder, 'design'> & { genes: readonly number[]; date: string },
    context: TaskContext,
  ): Explanation {
    const site = context.use(input.site);
    const { model, series } = baselineModel(site, input.design, input.genes);
    return explain(model, series, input.date, { reservoir: site.reservoir, noise: false });
  },

  'value.readClimateModels'({ bytes }: { bytes: Uint8Array }): ClimateModel[] {
    return readClimateModels(bytes);
  },
};
