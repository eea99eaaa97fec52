import type { FileContent } from '../../../core/base/protocol.ts';
import type { Series } from '../../../core/base/series.ts';
import { findColumn, readDataFile, seriesOfReading, type Hints } from '../../../core/exchange/formats.ts';
import {
  assess,
  runFold,
  trainLead,
  type Assessed,
  type DailyRecord,
  type FoldResult,
  type FoldTask,
  type Hindcast,
  type LeadTask,
  type TrainedLead,
} from '../../../core/inflows/learned.ts';
import {
  fitGeneration,
  generateFromWeather,
  runWindow,
  type Generated,
  type GenerationModel,
  type GenerationModelId,
  type TrainedGeneration,
  type WeatherScenario,
  type WindowResult,
  type WindowTask,
} from '../../../core/studies/forecasts/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';

type Sharing<Task> = Omit<Task, 'record'> & { readonly record: Shared<DailyRecord> };

export const forecastTasks = {
  'forecast.readFile'(
    { file, hints, labels }: { file: FileContent; hints?: Hints; labels: readonly string[] },
    context: TaskContext,
  ): ReturnType<typeof seriesOfReading> & { names: string[] } {
    const reading = readDataFile(file.bytes, file.name, hints, reporter(context));
    return { ...seriesOfReading(reading), names: labels.map((label) => findColumn(reading.columns, label).name) };
  },
  'forecast.fold'(task: Sharing<FoldTask>, context: TaskContext): FoldResult[] {
    return runFold({ ...task, record: context.use(task.record) }, reporter(context));
  },
  'forecast.assess'(task: Sharing<{ folds: LeadTask['folds']; hindcast: Hindcast }>, context: TaskContext): Assessed {
    return assess(context.use(task.record), task.folds, task.hindcast);
  },
  'forecast.lead'(task: Sharing<LeadTask>, context: TaskContext): TrainedLead {
    return trainLead({ ...task, record: context.use(task.record) }, reporter(context));
  },
  'forecast.window'(task: Sharing<WindowTask>, context: TaskContext): WindowResult[] {
    return runWindow({ ...task, record: context.use(task.record) }, reporter(context));
  },
  'forecast.fitGeneration'(
    task: Sharing<{ id: GenerationModelId; seed: number }>,
    context: TaskContext,
  ): GenerationModel {
    return fitGeneration(context.use(task.record), [task.id], task.seed, reporter(context))[0];
  },
  'forecast.generate'(
    task: { trained: TrainedGeneration; series: Shared<readonly Series[]>; scenario: WeatherScenario; name: string },
    context: TaskContext,
  ): Generated {
    return generateFromWeather(task.trained, context.use(task.series), task.scenario, task.name, reporter(context));
  },
};
