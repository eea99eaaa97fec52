import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import {
  describeResolution,
  findByName,
  forecastsOf,
  outlineSeries,
  withTargetRenamed,
  type AnySeries,
  type Series,
} from '../../../core/base/series.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import {
  choose,
  dailySeries,
  findUses,
  keepingUnits,
  nameSchema,
  renameReferences,
  withName,
} from '../../../core/engine/model.ts';
import { withUnitGiven } from '../../../core/exchange/formats.ts';
import { fillSchema, type Fill, type FillResult } from '../../../core/numerics/statistics.ts';
import { handler, job, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import type { Project } from '../../store/project.ts';

const named = z.object({ name: z.string() });
const fillInput = named.extend({ fill: fillSchema });

const storedCalled = (project: Project, name: string): AnySeries => choose(project.series, name, 'series');

/** A series to edit day by day. */
export function seriesCalled(project: Project, name: string): Series {
  const series = storedCalled(project, name);
  if (series.step === 'day' || series.step === 'month') return series;
  throw new InputError(`“${series.name}” is ${describeResolution(series)}, and cannot be edited by the day.`);
}

export function replaceSeries(project: Project, label: string, old: Series, series: Series): void {
  if (!project.series.includes(old)) throw new InputError(`“${old.name}” was changed meanwhile. Try again.`);
  project.edit({ label, series: project.series.map((each) => (each === old ? series : each)) });
}

/** Warnings for when the series of that name has changed. */
export function outdatedForecasts(project: Project, name: string): string[] {
  return forecastsOf(project.series, name).map(
    ({ series }) => `“${series.name}” was made from the old “${name}”. Renew it on the Forecasts screen.`,
  );
}

function filled(old: Series, fill: Fill, { project, workers }: Context): Promise<FillResult> {
  return workers(1).run('data.fill', {
    series: share(dailySeries(project)),
    index: project.series.indexOf(old),
    fill,
    units: project.model.units,
  });
}

export const dataSeriesHandlers = {
  'data.list': handler(z.object({ names: z.array(z.string()).optional() }), async ({ names }, { project, workers }) => {
    const indexes = (names?.map((name) => storedCalled(project, name)) ?? project.series).map((series) =>
      project.series.indexOf(series),
    );
    return workers(1).run('data.summarise', { series: share(dailySeries(project)), indexes });
  }),

  'data.details': handler(named, ({ name }, { project, workers }) =>
    workers(1).run('data.detail', {
      series: share(dailySeries(project)),
      index: project.series.indexOf(storedCalled(project, name)),
    }),
  ),

  'data.previewFill': handler(fillInput, async ({ name, fill }, context) => {
    const { series, ...outcome } = await filled(seriesCalled(context.project, name), fill, context);
    return { ...outcome, details: await context.workers(1).run('data.detail', { series: share([series]), index: 0 }) };
  }),

  'data.fill': job('Filling', fillInput, async ({ name, fill }, context) => {
    const old = seriesCalled(context.project, name);
    const { series, ...outcome } = await filled(old, fill, context);
    if (outcome.filled > 0) replaceSeries(context.project, `Fill ${old.name}`, old, series);
    const spliced =
      outcome.replaced > 0 ? [`The splice replaced ${plural(outcome.replaced, 'value')} of “${old.name}”.`] : [];
    return {
      ...outcome,
      warnings: outcome.filled > 0 ? [...spliced, ...outdatedForecasts(context.project, old.name)] : [],
    };
  }),

  'data.giveUnit': handler(named.extend({ unit: z.string() }), ({ name, unit }, { project }) => {
    const old = seriesCalled(project, name);
    const [place, given] = [project.series.indexOf(old), withUnitGiven(old, unit)];
    const [model, outlines] = [structuredClone(project.model), project.series.map((each) => outlineSeries(each))];
    const warnings = keepingUnits(model, outlines, () => (outlines[place] = outlineSeries(given)));
    project.edit({ label: `Give ${old.name} a unit`, model, series: project.series.with(place, given) });
    return { warnings };
  }),

  'data.rename': handler(
    named.extend({ to: nameSchema.trim().min(1, 'A series needs a name') }),
    ({ name, to }, { project }) => {
      const old = storedCalled(project, name);
      if (to === old.name) return;
      const model = structuredClone(project.model);
      renameReferences({ model, series: project.series }, 'series', old, to);
      const series = project.series.map((each) =>
        each === old ? withName(old, to) : withTargetRenamed(each, (target) => (target === old.name ? to : target)),
      );
      project.edit({ label: `Rename ${old.name}`, model, series });
    },
  ),

  'data.remove': handler(named, ({ name }, { project }) => {
    const old = storedCalled(project, name);
    const series = project.series.filter((each) => each !== old);
    const uses = findByName(series, old.name) ? [] : findUses(project.model, 'series', old.name);
    if (uses.length > 0)
      throw new InputError(`“${old.name}” is in use: ${listInWords(uses.slice(0, 5).map(({ where }) => where))}.`);
    project.edit({ label: `Delete ${old.name}`, series });
  }),
};
