/** What the runs beneath a search or a stress test warn of. Their scores come from kernels that watch for nothing. */
import { describeProblem, type Problem } from '../errors.ts';
import type { Model } from '../model/model.ts';
import type { Resolved } from '../model/scenario.ts';
import { tallyNotices } from '../runs/notice-tally.ts';
import { noticesProbe } from '../runs/notices.ts';
import { compileProbe, prepare, type RunOptions } from '../runs/prepare.ts';
import type { Series } from '../series/series.ts';
import { quoted } from '../value/subject.ts';
import { seriesUsedBy } from './usage.ts';

/** The notices of each set of parameters, on each member. */
export function watchRuns(
  model: Model,
  series: readonly Series[],
  options: RunOptions,
  parameterSets: readonly ArrayLike<number>[],
  between?: () => void,
): Problem[][][] {
  const prepared = prepare(model, series, options);
  const { members, setting } = prepared;
  const run = compileProbe(setting.clock.graph, noticesProbe(prepared), 2);
  const runs = parameterSets.flatMap((parameters) => members.map((member) => ({ parameters, member })));
  const notices = run(runs, between);
  return parameterSets.map((_, set) => notices.slice(set * members.length, (set + 1) * members.length));
}

/** A line for each kind of notice, with how many of the runs gave it, in the words of the first that did. */
export function describeNotices(runs: readonly (readonly Problem[])[], noun: [one: string, many: string]): string[] {
  return tallyNotices(runs).map(
    ({ notice, first, count }) =>
      `${count} of ${runs.length} ${noun[Number(runs.length > 1)]}, first ${noun[0]} ${first + 1}. ${describeProblem(notice)}`,
  );
}

export function warnOfSynthetic(model: Model, series: readonly Series[]): string[] {
  const synthetic = seriesUsedBy(model, series).filter((each) => each.synthetic);
  return synthetic.length > 0 ? [`These scores rest on synthetic series: ${quoted(synthetic)}.`] : [];
}

/** Where the scenario, or the series that it runs on, may not be what was meant. */
export function warnOfSetting(project: Model, { model, series, warnings }: Resolved): string[] {
  const lost = project.objectives.filter(({ id }) => !model.objectives.some((each) => each.id === id));
  return [
    ...warnings.map(describeProblem),
    ...(lost.length > 0 ? [`Left out, since the scenario lacks what they measure: ${quoted(lost)}.`] : []),
    ...warnOfSynthetic(model, series),
  ];
}
