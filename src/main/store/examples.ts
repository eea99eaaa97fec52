import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { toDay } from '../../core/base/time.ts';
import { listInWords } from '../../core/base/units.ts';
import { choose, parseModel, type Contents } from '../../core/engine/model.ts';
import { withModelledFlows } from '../../core/inflows/catchments.ts';
import { archiveRecipeSchema, syntheticArchive } from '../../core/inflows/ensembles.ts';
import { generateSeries, generatorStatisticsSchema } from '../../core/inflows/synthetic.ts';
import { EXAMPLES_FOLDER } from '../locations.ts';

const exampleSchema = z.object({
  title: z.string(),
  summary: z.string(),
  synthetic: z.object({ first: z.string(), last: z.string(), seed: z.int() }),
  /** Synthetic forecasts of a series, named by `of`. */
  archives: z.array(archiveRecipeSchema.extend({ of: z.string() })).default([]),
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

/** An example ships as a model and the statistics of its record. Its series are drawn from those, the same each time. */
export function loadExample(id: string): Contents {
  if (!exampleIds().includes(id)) {
    throw new InputError(`There is no example named “${id}”. The examples are ${listInWords(exampleIds())}.`);
  }
  const { model, synthetic, archives } = exampleSchema.parse(readJson(`${id}.json`));
  const statistics = generatorStatisticsSchema.parse(readJson(`${id}.statistics.json`));
  const drawing = { first: toDay(synthetic.first), last: toDay(synthetic.last), seed: synthetic.seed };
  const parsed = parseModel(model);
  const drawn = generateSeries(statistics, drawing);
  const forecasts = archives.map((recipe) => syntheticArchive(choose(drawn, recipe.of, 'series'), recipe));
  return { model: parsed, series: [...withModelledFlows(drawn, parsed.dispatch?.catchments), ...forecasts] };
}
