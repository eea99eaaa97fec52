import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { fileSchema, parseOrRefuse } from '../../../core/base/protocol.ts';
import { findByName } from '../../../core/base/series.ts';
import { quoted } from '../../../core/base/units.ts';
import { modelSchema, nameSchema } from '../../../core/engine/model.ts';
import { madeUpModels } from '../../../core/exchange/formats.ts';
import { monthRanges, projectClimate, type MonthRange } from '../../../core/inflows/climate.ts';
import {
  climateSettings,
  climateTableSchema,
  monthsBetween,
  settingsSchema,
  siteTimeline,
  wetSeason,
} from '../../../core/studies/forecast-value/index.ts';
import { handler, type Context } from '../../api/handler.ts';
import { rememberSettings } from '../../workbench/results/saved.ts';
import { isolateSite } from './steps.ts';
import { subjectOf } from './subject.ts';

const placeSchema = z.object({ reservoir: nameSchema.optional(), period: nameSchema.optional() });
const requestSchema = placeSchema.extend(climateTableSchema.shape);

async function observedAt(
  { reservoir, period }: z.infer<typeof placeSchema>,
  { project, interactive }: Context,
): Promise<{ observed: MonthRange[]; notes: readonly string[] }> {
  const subject = subjectOf(project, settingsSchema.parse({ reservoir, period, heldOutYears: 0 }));
  const { site, inflowNotes } = await isolateSite({ ...subject, workers: interactive });
  return { observed: monthRanges(siteTimeline(site), site.inflow), notes: inflowNotes };
}

type Projected = ReturnType<typeof projectClimate> & {
  observed: MonthRange[];
  screenedMonths: number[];
  warnings: string[];
};

async function projectionOf(input: z.infer<typeof requestSchema>, context: Context): Promise<Projected> {
  const { observed, notes: ofRecord } = await observedAt(input, context);
  const wet = monthsBetween(wetSeason(observed.map(({ mean }) => mean))).map((month) => month + 1);
  const screenedMonths = input.treatment.screenedMonths ?? wet;
  const projection = projectClimate(input.models, observed, { ...input.treatment, screenedMonths });
  const { inflowSets } = context.project.model;
  const replaced = inflowSets.filter(({ name, factors }) => {
    const future = findByName(projection.futures, name);
    return future && JSON.stringify(future.factors) !== JSON.stringify(factors);
  });
  const notes = [
    ...projection.notes,
    ...ofRecord,
    ...(replaced.length > 0 ? [`These factors take the place of those that ${quoted(replaced)} had.`] : []),
  ];
  const leftOut = projection.screening.filter(({ kept }) => !kept);
  const ofScreening = leftOut.length > 0 ? [`Left out, for missing the historical range: ${quoted(leftOut)}.`] : [];
  return { ...projection, notes, observed, screenedMonths, warnings: [...ofScreening, ...notes] };
}

export const climateHandlers = {
  'value.readClimateModels': handler(z.object({ file: fileSchema }), ({ file }, context) =>
    context.workers(1).run('value.readClimateModels', { bytes: file.bytes }),
  ),

  'value.madeUpClimateModels': handler(placeSchema, async (input, context) =>
    madeUpModels((await observedAt(input, context)).observed),
  ),

  'value.projectClimate': handler(requestSchema, projectionOf),

  /** Each future becomes a set of inflows. One of the same name takes the new factors. */
  'value.adoptClimate': handler(requestSchema, async (input, context) => {
    const projection = await projectionOf(input, context);
    if (projection.futures.length === 0) throw new InputError(projection.notes[0] ?? 'The table has no changes.');
    const { project } = context;
    const { futures } = projection;
    const added = futures.filter(({ name }) => !findByName(project.model.inflowSets, name));
    const inflowSets = [
      ...project.model.inflowSets.map((set) => ({
        ...set,
        factors: findByName(futures, set.name)?.factors ?? set.factors,
      })),
      ...added.map(({ name, factors }) => ({ name, factors, substitutions: [] })),
    ];
    project.edit({
      label: 'Add future inflows',
      model: parseOrRefuse(modelSchema, { ...project.model, inflowSets }, 'The project'),
    });
    rememberSettings(project, climateSettings, { models: input.models, treatment: input.treatment });
    return projection;
  }),
};
