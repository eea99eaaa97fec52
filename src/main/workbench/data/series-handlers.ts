import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import {
  changeZone,
  findByName,
  savedForecasts,
  isTimed,
  LOCAL_TIMES,
  outlineSeries,
  SAMPLINGS,
  withTargetRenamed,
  type AnySeries,
} from '../../../core/base/series.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import {
  choose,
  findUses,
  keepingUnits,
  modelSchema,
  nameSchema,
  renameReferences,
  withName,
} from '../../../core/engine/model.ts';
import { withSampling, withUnitGiven } from '../../../core/exchange/formats.ts';
import { fillSchema, type Fill, type FillResult } from '../../../core/numerics/statistics.ts';
import { handler, job, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import type { Project } from '../../store/project.ts';

const named = z.object({ name: z.string() });
const fillInput = named.extend({ fill: fillSchema });

export const seriesCalled = (project: Project, name: string): AnySeries => choose(project.series, name, 'series');

export function replaceSeries(project: Project, label: string, old: AnySeries, series: AnySeries): void {
  if (!project.series.includes(old)) throw new InputError(`“${old.name}” was changed meanwhile. Try again.`);
  project.edit({ label, series: project.series.map((each) => (each === old ? series : each)) });
}

/** Warnings for when the series of that name has changed. */
export function outdatedForecasts(project: Project, name: string): string[] {
  return savedForecasts(project.series, name).map(
    ({ series }) => `“${series.name}” was made from the old “${name}”. Renew it on the Forecasts screen.`,
  );
}

function filled(old: AnySeries, fill: Fill, { project, workers }: Context): Promise<FillResult<AnySeries>> {
  return workers(1).run('data.fill', {
    series: share(project.series),
    index: project.series.indexOf(old),
    fill: { ...fill, timeZone: project.model.timeZone },
    units: project.model.units,
  });
}

export const dataSeriesHandlers = {
  'data.list': handler(z.object({ names: z.array(z.string()).optional() }), async ({ names }, { project, workers }) => {
    const indexes = (names?.map((name) => seriesCalled(project, name)) ?? project.series).map((series) =>
      project.series.indexOf(series),
    );
    return workers(1).run('data.summarise', {
      series: share(project.series),
      indexes,
      timeZone: project.model.timeZone,
    });
  }),

  'data.details': handler(named, ({ name }, { project, workers }) =>
    workers(1).run('data.detail', {
      series: share(project.series),
      index: project.series.indexOf(seriesCalled(project, name)),
      timeZone: project.model.timeZone,
    }),
  ),

  'data.previewFill': handler(fillInput, async ({ name, fill }, context) => {
    const { series, ...outcome } = await filled(seriesCalled(context.project, name), fill, context);
    return {
      ...outcome,
      details: await context
        .workers(1)
        .run('data.detail', { series: share([series]), index: 0, timeZone: context.project.model.timeZone }),
    };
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
    const [place, given] = [project.series.indexOf(old), withUnitGiven(old, unit, project.model.timeZone)];
    const [model, outlines] = [structuredClone(project.model), project.series.map((each) => outlineSeries(each))];
    const warnings = keepingUnits(model, outlines, () => (outlines[place] = outlineSeries(given)));
    project.edit({ label: `Give ${old.name} a unit`, model, series: project.series.with(place, given) });
    return { warnings };
  }),

  'data.setSampling': handler(named.extend({ sampling: z.enum(SAMPLINGS) }), ({ name, sampling }, { project }) => {
    const old = seriesCalled(project, name);
    if (!isTimed(old))
      throw new InputError(`“${old.name}” is by ${old.step}, so its quantity settles what its values are.`);
    if (old.sampling === sampling) return { warnings: [] };
    replaceSeries(project, `Make the values of ${old.name} ${sampling}s`, old, withSampling(old, sampling));
    return { warnings: outdatedForecasts(project, old.name) };
  }),

  /** The series in `moved` keep their local times, and the others their instants. */
  'data.setTimeZone': handler(
    z.object({
      timeZone: modelSchema.shape.timeZone,
      moved: z.array(named.extend({ localTimes: z.enum(LOCAL_TIMES) })),
    }),
    ({ timeZone, moved }, { project }) => {
      const kept = new Map(moved.map(({ name, localTimes }) => [seriesCalled(project, name), localTimes]));
      const changes = project.series.map((series) =>
        isTimed(series)
          ? changeZone(series, project.model.timeZone, timeZone, kept.get(series))
          : { series, warnings: [] },
      );
      const { timeZone: before, ...model } = project.model;
      project.edit({
        label: 'Change the time zone',
        model: { ...model, ...(timeZone && { timeZone }) },
        series: changes.map(({ series }) => series),
      });
      return { warnings: changes.flatMap(({ warnings }) => warnings) };
    },
  ),

  'data.rename': handler(
    named.extend({ to: nameSchema.trim().min(1, 'A series needs a name') }),
    ({ name, to }, { project }) => {
      const old = seriesCalled(project, name);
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
    const old = seriesCalled(project, name);
    const series = project.series.filter((each) => each !== old);
    const uses = findByName(series, old.name) ? [] : findUses(project.model, 'series', old.name);
    if (uses.length > 0)
      throw new InputError(`“${old.name}” is in use: ${listInWords(uses.slice(0, 5).map(({ where }) => where))}.`);
    project.edit({ label: `Delete ${old.name}`, series });
  }),
};
