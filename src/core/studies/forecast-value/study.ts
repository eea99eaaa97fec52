import { z } from 'zod';
import { choosePeriod } from '../../engine/model.ts';
import { climateModelSchema, treatmentSchema } from '../../inflows/climate.ts';
import { defineSettings, defineStudy } from '../study.ts';
import { ownModel, READS } from '../subject.ts';
import { valueSection } from './report.ts';
import { studySchema, type Study } from './results.ts';
import { searchBudget } from './settings.ts';
import { chooseReservoir, seriesInUse } from './subject.ts';
import { valueTables } from './tables.ts';
import { nameKeys } from '../names.ts';
import { atLeastADay, countDailySteps } from '../daily.ts';

export const climateTableSchema = z.object({ models: z.array(climateModelSchema).min(1), treatment: treatmentSchema });

/** The table that the last sets of inflows were made from. The other settings are kept with each reservoir's study. */
export const climateSettings = defineSettings({ kind: 'value.climate-models', schema: climateTableSchema });

/** It reads what the ceiling does. Each later step builds on the ceiling, and holds while its own `basis` does. */
export const valueStudy = defineStudy<Study, Pick<Study, 'settings'>>({
  kind: 'value.study',
  title: 'Forecast value',
  schema: studySchema,
  settings: climateSettings,
  keyedBy: ['element'],
  names: {
    ...nameKeys('series', 'otherSeries', 'archive', 'observed'),
    ...nameKeys('inflows', 'climates', 'climates.name'),
  },
  subject({ model, series }, { settings }) {
    chooseReservoir(model, settings.reservoir);
    // The study neither dispatches nor reads a price.
    const own = { ...ownModel(model), dispatch: undefined, price: undefined };
    const period = choosePeriod(model, settings.period);
    return {
      model: own,
      periods: [period],
      step: atLeastADay(period.step ?? model.step),
      series: seriesInUse(own, series),
    };
  },
  reads: {
    system: READS.system,
    rules: ({ model }) => [model.rules, model.zones, model.parameters],
    period: READS.period,
    series: READS.series,
    settings({ model }, { settings }) {
      const { evaluations } = searchBudget(settings, countDailySteps(model, choosePeriod(model)));
      return [settings.heldOutYears, settings.limits, settings.baseline, evaluations, settings.seed, settings.seeds];
    },
  },
  tables: valueTables,
  section: valueSection,
});
