import { attempt } from '../../../core/base/errors.ts';
import type { FileContent } from '../../../core/base/protocol.ts';
import type { Step } from '../../../core/base/time.ts';
import { settleStep, type SettledStep } from '../../../core/engine/floods.ts';
import { choose, withPolicy, type Contents, type LakePath } from '../../../core/engine/model.ts';
import { thinView, type Explanation } from '../../../core/engine/runs.ts';
import type { Hints } from '../../../core/exchange/formats.ts';
import {
  explainFlood,
  findLimits,
  floodReport,
  greatestSavedPath,
  largestFloods,
  readFlood,
  resolveFlood,
  routeFlood,
  type ColumnChoice,
  type FloodReading,
  type FloodRequest,
  type RecordedFloods,
  type RoutedFlood,
} from '../../../core/studies/floods/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { OfProject, SharedProject } from '../../workbench/runs/tasks.ts';

const sharedContents = ({ model, series }: SharedProject, { use }: TaskContext): Contents => ({
  model: use(model),
  series: use(series),
});

export const routingTasks = {
  'floods.largest'(input: SharedProject, context: TaskContext): RecordedFloods {
    return largestFloods(sharedContents(input, context));
  },

  'floods.read'(
    input: OfProject<{ file: FileContent; hints: Hints; map: ColumnChoice[] }>,
    context: TaskContext,
  ): FloodReading {
    const { file, hints, map } = input.request;
    return readFlood(sharedContents(input, context), file, hints, map);
  },

  'floods.step'(input: OfProject<FloodRequest>, context: TaskContext): SettledStep {
    const { model, series, flood } = resolveFlood(sharedContents(input, context), input.request);
    return settleStep(model, series, flood, reporter(context));
  },

  'floods.view'(
    input: OfProject<FloodRequest & { reservoir?: string; settled: SettledStep }>,
    context: TaskContext,
  ): RoutedFlood {
    const given = resolveFlood(sharedContents(input, context), input.request);
    const routed = routeFlood(given, input.request.reservoir, input.request.settled);
    return { ...routed, view: thinView(routed.view) };
  },

  /** With a `reportDate`, it writes the report too. */
  'floods.route'(
    input: OfProject<FloodRequest & { limits: boolean; reportDate?: string }>,
    context: TaskContext,
  ): Omit<RoutedFlood, 'view'> & { html?: string } {
    const { limits: wantsLimits, reportDate } = input.request;
    const [given, report] = [resolveFlood(sharedContents(input, context), input.request), reporter(context)];
    const share = wantsLimits ? 0.2 : 1;
    const settled = settleStep(given.model, given.series, given.flood, (done) => report(0.7 * share * done));
    const { result, instants, lines } = routeFlood(given, undefined, settled);
    const limits = wantsLimits
      ? findLimits(given, result.step, (done) => report(share + (1 - share) * done))
      : undefined;
    const routed = { result: { ...result, limits }, instants, lines };
    return { ...routed, html: reportDate && floodReport(given, routed, reportDate) };
  },

  /** Under a saved policy, or else the current rules. */
  'floods.path'(
    input: OfProject<{ reservoir: string; policy?: string }>,
    context: TaskContext,
  ): { value?: LakePath; problem?: string } {
    const [{ model, series }, { reservoir, policy }] = [sharedContents(input, context), input.request];
    const ruled = policy === undefined ? model : withPolicy(model, choose(model.policies, policy, 'policy'));
    return attempt(() => greatestSavedPath({ model: ruled, series }, reservoir));
  },

  'floods.explain'(
    input: OfProject<FloodRequest & { date: string; reservoir?: string; step?: Step }>,
    context: TaskContext,
  ): Explanation {
    const { date, reservoir, step } = input.request;
    return explainFlood(resolveFlood(sharedContents(input, context), input.request), date, reservoir, step);
  },
};
