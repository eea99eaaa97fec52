/** The tables of models of an inflow and of generation. */
import { type GenerationComparison, type GenerationScores } from './generation/results.ts';
import { describeGenerationModel } from './generation/comparison.ts';
import { errorColumns, plainColumns, quantityColumns, type Cell, type Table } from '../../base/tables.ts';
import type { Quantity } from '../../base/units.ts';
import {
  describeInflowModel,
  type InflowModelId,
  type InflowScores,
  type LatestForecast,
} from '../../inflows/learned.ts';

const FLOW_ERRORS = ['RMSE', 'High flows', 'Low flows'];

export function inflowModelsTable(models: readonly InflowScores[], quantity: Quantity, inUse?: InflowModelId): Table {
  return {
    name: 'Inflow models',
    columns: [
      { label: 'Model' },
      ...errorColumns(quantity, FLOW_ERRORS),
      ...quantityColumns('number', ['NSE', 'KGE'], 3),
      { label: 'Band holds', quantity: 'fraction', digits: 3 },
      { label: 'Days' },
    ],
    rows: models.map((model) => {
      const notes = [model.usesFutureInputs && 'not ranked', model.id === inUse && 'in use'];
      const { medianRmse, medianHighFlowRmse, medianLowFlowRmse, nse, kge, coverage, days } = model;
      const tone = model.usesFutureInputs ? 'muted' : undefined;
      return [
        { value: describeInflowModel(model), note: notes.filter(Boolean).join(', ') },
        ...[medianRmse, medianHighFlowRmse, medianLowFlowRmse, nse, kge, coverage, days].map((value): Cell => ({
          value,
          tone,
        })),
      ];
    }),
    note:
      'RMSE is the usual error, in the median year: on all days, on those two standard deviations above the seasonal mean (high flows), and on the rest. The three set the ranking. NSE and KGE are 1 for a perfect forecast. The band should hold 90 % of the days.' +
      (models.some((model) => model.usesFutureInputs)
        ? ' A model that takes the coming weather as known is not ranked.'
        : ''),
  };
}

export function inflowYearsTable({ years }: InflowScores, quantity: Quantity): Table {
  return {
    name: 'Errors by year',
    columns: [{ label: 'Year' }, ...errorColumns(quantity, FLOW_ERRORS), { label: 'Days' }],
    rows: years.map(({ year, rmse, highFlowRmse, lowFlowRmse, days }) => [
      String(year),
      rmse,
      highFlowRmse,
      lowFlowRmse,
      days,
    ]),
  };
}

export function comingDaysTable({ days, origin }: LatestForecast): Table {
  const [{ quantity }] = origin.channels;
  return {
    name: 'Coming days',
    columns: [
      { label: 'Date' },
      ...quantityColumns(quantity, ['Forecast', 'Low', 'High'], 3),
      { label: 'Band holds', quantity: 'fraction', digits: 3 },
      ...errorColumns(quantity, ['RMSE', 'RMSE of persistence']),
    ],
    rows: days.map(({ day, value, lower, upper, coverage, medianRmse, persistenceRmse }) => [
      { day },
      value,
      lower,
      upper,
      coverage,
      medianRmse,
      persistenceRmse,
    ]),
    note: 'Low and high are the 5th and 95th percentiles. The last three columns are from years that the model had not seen: how often the band held, its usual error, and that of expecting no change.',
  };
}

const FIT_COLUMNS = quantityColumns('number', ['R', 'Adjusted R²', 'MAPE (%)', 'MSPE (%)'], 3);

/** Relative errors are muted where they do not set the ranking. */
function fitCells(
  fit: GenerationScores['years'][number] | GenerationScores,
  { rankedBy }: GenerationComparison,
): Cell[] {
  const tone = rankedBy === 'mape' ? undefined : 'muted';
  return [fit.r, fit.adjustedR2, { value: fit.mape, tone }, { value: fit.mspe, tone }];
}

export function generationModelsTable(comparison: GenerationComparison): Table {
  return {
    name: 'Generation models',
    columns: [
      { label: 'Model' },
      ...FIT_COLUMNS,
      ...errorColumns(comparison.origin.channels[0].quantity, ['RMSE', 'Bias']),
      { label: 'Skill', digits: 2 },
      { label: 'Days' },
    ],
    rows: comparison.models.map((model) => [
      describeGenerationModel(model),
      ...fitCells(model, comparison),
      model.rmse,
      { value: model.bias, signed: true },
      model.skill,
      model.days,
    ]),
    note: 'R is the correlation with the record. MAPE is the mean error as a share of each day’s output, and MSPE its mean square. Bias is modelled less observed. Skill is the share of the calendar mean’s squared error that a model removes.',
  };
}

export function generationYearsTable(comparison: GenerationComparison, { years }: GenerationScores): Table {
  return {
    name: 'Test years',
    columns: [{ label: 'From' }, ...FIT_COLUMNS, { label: 'Days' }],
    rows: years.map((year) => [year.from, ...fitCells(year, comparison), year.days]),
  };
}

/** A table of models with the ids by which the command line knows them. */
export function withModelIds(table: Table, models: readonly { readonly id: string }[]): Table {
  const rows = table.rows.map((row, at) => [models[at].id, ...row]);
  return { ...table, columns: [...plainColumns('Id'), ...table.columns], rows };
}
