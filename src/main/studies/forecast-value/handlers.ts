import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { dateSchema, nameSchema } from '../../../core/engine/model.ts';
import {
  candidateSeries,
  chooseReservoirWithPlant,
  isArchive,
  middleSeed,
  OBSTACLES,
  presentationSchema,
  settingsSchema,
  siteTimeline,
  STEPS,
  studyWarnings,
  valueStudy,
} from '../../../core/studies/forecast-value/index.ts';
import { handler, job, workerCountSchema } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { amendResult, loadResult, provenanceIn } from '../../workbench/results/saved.ts';
import { climateHandlers } from './climate-handlers.ts';
import { runStudy } from './run.ts';
import { isolateSite } from './steps.ts';
import { atProjectPrice, currentPart, outOfDateSteps, steppedValueStudy, subjectOf } from './subject.ts';

const reservoirSchema = z.object({ reservoir: nameSchema.optional() });

export const valueHandlers = {
  ...climateHandlers,

  'value.run': job(
    'Studying the value of a forecast',
    z.object({
      settings: settingsSchema,
      steps: z.array(z.enum(STEPS)).default([...STEPS]),
      workers: workerCountSchema,
    }),
    runStudy,
  ),

  /** What there is to choose from, for one reservoir and period. */
  'value.choices': handler(
    settingsSchema.pick({ reservoir: true, period: true, baseline: true }),
    async (input, { project, interactive }) => {
      const subject = subjectOf(project, settingsSchema.parse(input));
      const { site, rules, price } = await isolateSite({ ...subject, workers: interactive });
      const { edges, last } = siteTimeline(site);
      const { model, series, reservoir } = subject;
      return {
        price,
        step: site.model.step,
        steps: site.inflow.length,
        heldOutYears: Math.round((last + 1 - edges[site.trainingSteps]) / 365.25),
        limits: rules
          .filter(({ isLimit }) => isLimit)
          .map(({ rule: { id, name }, kept, obstacle }) => ({
            id,
            name,
            kept,
            obstacle: obstacle && OBSTACLES[obstacle],
          })),
        otherSeries: candidateSeries(model, series, reservoir, site.model.periods[0]),
        archives: series.filter(isArchive).map(({ name }) => name),
      };
    },
  ),

  /** The saved study, and its steps that no longer hold: under `settings`, or else under its own. */
  'value.get': handler(
    reservoirSchema.extend({ settings: settingsSchema.optional() }),
    ({ reservoir, settings }, { project }) => {
      const saved = loadResult(project, valueStudy, [chooseReservoirWithPlant(project.model, reservoir).name]);
      if (!saved) return undefined;
      const study = atProjectPrice(project, saved.result);
      const request = { settings: settings ?? study.settings };
      return {
        study,
        provenance: provenanceIn(project, steppedValueStudy, saved, request),
        outOfDate: outOfDateSteps(project, request.settings, study),
        warnings: studyWarnings(study),
      };
    },
  ),

  /** Why the baseline that is drawn released what it did, today or under a set of inflows. */
  'value.explain': handler(
    reservoirSchema.extend({ date: dateSchema, inflows: nameSchema.optional() }),
    async ({ reservoir, date, inflows }, { project, interactive }) => {
      const saved = loadResult(project, valueStudy, [chooseReservoirWithPlant(project.model, reservoir).name])?.result;
      const subject =
        saved && subjectOf(project, { ...saved.settings, climates: inflows === undefined ? [] : [inflows] });
      const study = subject && currentPart(subject, saved);
      const ceiling = inflows === undefined ? study?.ceiling : study?.climates.at(0)?.ceiling;
      if (!subject || !ceiling)
        throw new InputError('The project has changed since this policy was found. Run the study again.');
      const { site } = await isolateSite({ ...subject, workers: interactive }, inflows);
      const genes = ceiling.genes[middleSeed(ceiling.baseline.seeds)];
      return interactive.run('value.explain', { site: share(site), design: ceiling.design, genes, date });
    },
  ),

  'value.present': handler(
    reservoirSchema.extend(presentationSchema.shape),
    ({ reservoir, price, season }, { project }) => {
      const { name } = chooseReservoirWithPlant(project.model, reservoir);
      amendResult(project, valueStudy, [name], (study) => ({
        ...study,
        settings: { ...study.settings, price, season },
      }));
    },
  ),
};
