import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import type { AnySeries, Series } from '../../core/base/series.ts';
import { calendarIn, toDay, weekdayIndex } from '../../core/base/time.ts';
import { listInWords } from '../../core/base/units.ts';
import { choose, parseModel, type Contents } from '../../core/engine/model.ts';
import { withModelledFlows } from '../../core/inflows/catchments.ts';
import { archiveRecipeSchema, syntheticArchive } from '../../core/inflows/ensembles.ts';
import { generateSeries, generatorStatisticsSchema } from '../../core/inflows/synthetic.ts';
import { EXAMPLES_FOLDER } from '../locations.ts';

/** Factors that turn the daily series named by `of` into an hourly one, from midnight and from Monday. */
const hourlyShapeSchema = z.object({
  of: z.string(),
  byHour: z.array(z.number()).length(24),
  byWeekday: z.array(z.number()).length(7),
});

const exampleSchema = z.object({
  title: z.string(),
  summary: z.string(),
  synthetic: z.object({ first: z.string(), last: z.string(), seed: z.int() }),
  /** Synthetic forecasts of a series, named by `of`. */
  archives: z.array(archiveRecipeSchema.extend({ of: z.string() })).default([]),
  hourly: z.array(hourlyShapeSchema).default([]),
  /** What its screens open with, by the kind of their remembered settings. */
  settings: z.record(z.string(), z.unknown()).default({}),
  model: z.unknown(),
});

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
}

function readJson(name: string): unknown {
  return JSON.parse(readFileSync(join(EXAMPLES_FOLDER, name), 'utf8'));
}

function exampleIds(): string[] {
  return readdirSync(EXAMPLES_FOLDER)
    .flatMap((name) => /^([\w-]+)\.json$/.exec(name)?.[1] ?? [])
    .sort();
}

export function listExamples(): Example[] {
  return exampleIds().map((id) => {
    const { title, summary } = exampleSchema.parse(readJson(`${id}.json`));
    return { id, title, summary };
  });
}

export function exampleSettings(id: string): Record<string, unknown> {
  return exampleSchema.parse(readJson(`${id}.json`)).settings;
}

/** On clocks that never change. */
function withHourlyShape(daily: Series, { byHour, byWeekday }: z.infer<typeof hourlyShapeSchema>): AnySeries {
  const members = daily.members.map((days) =>
    Float64Array.from({ length: 24 * days.length }, (_, hour) => {
      const day = Math.floor(hour / 24);
      return days[day] * byWeekday[weekdayIndex(daily.start + day)] * byHour[hour % 24];
    }),
  );
  return { ...daily, step: '1h', sampling: 'mean', start: calendarIn(undefined).startOfDay(daily.start), members };
}

/** An example ships as a model and the statistics of its record. Its series are drawn from those, the same each time. */
export function loadExample(id: string): Contents {
  if (!exampleIds().includes(id)) {
    throw new InputError(`There is no example named “${id}”. The examples are ${listInWords(exampleIds())}.`);
  }
  const { model, synthetic, archives, hourly } = exampleSchema.parse(readJson(`${id}.json`));
  const statistics = generatorStatisticsSchema.parse(readJson(`${id}.statistics.json`));
  const drawing = { first: toDay(synthetic.first), last: toDay(synthetic.last), seed: synthetic.seed };
  const parsed = parseModel(model);
  const drawn = generateSeries(statistics, drawing);
  const forecasts = archives.map((recipe) => syntheticArchive(choose(drawn, recipe.of, 'series'), recipe));
  const series = withModelledFlows(drawn, parsed.dispatch?.catchments).map((daily) => {
    const shape = hourly.find(({ of }) => of === daily.name);
    return shape ? withHourlyShape(daily, shape) : daily;
  });
  return { model: parsed, series: [...series, ...forecasts] };
}
