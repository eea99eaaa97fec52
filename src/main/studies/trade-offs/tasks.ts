import { describeProblem } from '../../../core/base/errors.ts';
import type { AnySeries } from '../../../core/base/series.ts';
import { dayOf } from '../../../core/base/time.ts';
import { timelineOf, type Model, type Operation } from '../../../core/engine/model.ts';
import { describeObjectives, tryToPrepare, type ObjectiveInfo } from '../../../core/engine/runs.ts';
import { describeCaveats, resolveSetting, seriesToDraw, seriesToFit, warnOfFit } from '../../../core/engine/search.ts';
import {
  fitProject,
  generateSeries,
  summariseSeries,
  withSynthetic,
  type GeneratorStatistics,
  type RecordFigures,
} from '../../../core/inflows/synthetic.ts';
import {
  runMembers,
  wettestMonths,
  yearsInPeriod,
  type Climate,
  type PolicyRuns,
} from '../../../core/studies/trade-offs/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

interface Setting {
  readonly scenario?: string;
  readonly period?: string;
  readonly noise: boolean;
  readonly seed: number;
}

interface Tested {
  readonly setting: Setting;
  readonly operations: readonly Operation[];
}

function modelsOf(project: Model, stored: readonly AnySeries[], { setting, operations }: Tested): Model[] {
  return operations.map((operation) => resolveSetting(project, stored, setting, operation).model);
}

interface StressPlan {
  readonly statistics: GeneratorStatistics;
  readonly period: string;
  readonly periodYears: number;
  readonly periodSteps: number;
  readonly wetMonths: number[];
  readonly objectives: ObjectiveInfo[];
  readonly warnings: string[];
}

export interface GeneratorCheck {
  readonly years: number;
  readonly record: RecordFigures[];
  readonly synthetic: RecordFigures[];
  readonly warnings: string[];
}

const CHECKED_YEARS = 300;

export const stressTasks = {
  'search.checkGenerator'(
    input: SharedProject & { scenario?: string; seed: number },
    context: TaskContext,
  ): GeneratorCheck {
    const resolved = resolveSetting(context.use(input.model), context.use(input.series), input);
    const statistics = fitProject(resolved);
    context.stopIfCancelled();
    const drawing = { first: dayOf(2001, 1, 1), last: dayOf(2000 + CHECKED_YEARS, 12, 31), seed: input.seed };
    return {
      years: CHECKED_YEARS,
      record: summariseSeries(seriesToFit(resolved)),
      synthetic: summariseSeries(generateSeries(statistics, drawing)),
      warnings: warnOfFit(seriesToDraw(resolved), resolved.model.timeZone),
    };
  },

  'search.planStress'(input: SharedProject & Tested, context: TaskContext): StressPlan {
    const [project, stored] = [context.use(input.model), context.use(input.series)];
    const resolved = resolveSetting(project, stored, input.setting);
    const models = modelsOf(project, stored, input);
    const options = { period: resolved.period.name, noise: input.setting.noise };
    // A saved policy may read a series that does not cover the period, and is drawn for it all the same.
    const caveats = models.flatMap((model) => {
      const prepared = tryToPrepare(model, resolved.series, options);
      return 'problems' in prepared ? [] : describeCaveats(prepared);
    });
    return {
      wetMonths: wettestMonths(resolved),
      statistics: fitProject(resolved, models),
      period: resolved.period.name,
      periodSteps: timelineOf(resolved.model, resolved.period).count,
      periodYears: yearsInPeriod(resolved),
      objectives: describeObjectives(resolved.model, resolved.series),
      warnings: [
        ...resolved.warnings.map(describeProblem),
        ...new Set(caveats),
        ...warnOfFit(seriesToDraw(resolved, models), resolved.model.timeZone),
      ],
    };
  },

  /** By climate and policy. */
  'search.stress'(
    input: SharedProject &
      Tested & {
        statistics: GeneratorStatistics;
        firstMember: number;
        members: number;
        climates: Climate[];
      },
    context: TaskContext,
  ): PolicyRuns[][] {
    const [project, stored] = [context.use(input.model), context.use(input.series)];
    const { setting, statistics, firstMember, members } = input;
    const { series, period } = resolveSetting(project, stored, setting);
    const synthetic = withSynthetic(series, statistics, period, { seed: setting.seed, firstMember, members });
    const models = modelsOf(project, stored, input);
    return input.climates.map((climate) => {
      context.stopIfCancelled();
      return runMembers(models, synthetic, { period, noise: setting.noise }, climate);
    });
  },
};
