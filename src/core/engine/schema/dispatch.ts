/** The part of a model that only dispatch reads: its horizon, market, limits and catchments. */
import { z } from 'zod';
import { catchmentFields, importedForecastFields } from './catchments.ts';
import { RECEIVERS } from './elements/common.ts';
import { asFields, field, optional, preset, shapeOf } from './fields.ts';

export const LONGEST_HORIZON = 400;
const DEFAULT_PENALTY = 100_000;

const season = {
  from: optional(field.monthDay('From'), '1 January'),
  to: optional(field.monthDay('To'), '31 December'),
};
const side = field.choice('Keep it', { above: 'at or above', below: 'at or below' });

const marketFields = {
  horizon: preset(field.number('Steps to look ahead', 'number', { min: 1, max: LONGEST_HORIZON, whole: true }), 40),
  load: preset(field.amount('Load', 'power', { min: 0, help: 'With no load, all power is exported.' }), 0),
  importPrice: preset(field.amount('Price of imports', 'price', { help: 'Never taken below that of exports.' }), 60),
  exportPrice: optional(field.amount('Price of exports', 'price'), 'the project’s price'),
  exportLimit: optional(field.amount('Most that can be exported', 'power', { min: 0 }), 'no limit'),
  minimumGeneration: optional(field.amount('Minimum generation', 'power', { min: 0 }), 'none'),
  shortagePrice: preset(
    field.number('Price of a shortage', 'price', {
      min: 0,
      help: 'For what is short of the minimum generation, on top of importing it.',
      applies: (settings) => settings.minimumGeneration !== undefined,
    }),
    600,
  ),
};

const limitFields = {
  levelLimits: field.list(
    'Level limits',
    'level limit',
    {
      name: field.text('Name'),
      reservoir: field.element('Reservoir', ['reservoir']),
      side,
      level: field.amount('Level', 'level'),
      ...season,
      penalty: preset(field.number('Penalty for each hm³ and step', 'number', { min: 0 }), DEFAULT_PENALTY),
    },
    () => ({ name: 'Level limit', reservoir: '', side: 'above' as const, level: 0 }),
  ),
  flowLimits: field.list(
    'Flow limits',
    'flow limit',
    {
      name: field.text('Name'),
      element: field.element('Outflow of', RECEIVERS),
      side,
      flow: field.amount('Flow', 'flow', { min: 0 }),
      ...season,
      penalty: preset(field.number('Penalty for each hm³', 'number', { min: 0 }), DEFAULT_PENALTY),
    },
    () => ({ name: 'Minimum flow', element: '', side: 'above' as const, flow: 0 }),
  ),
  ignoreRules: field.flag('Ignore the limits that the rules set', {
    help: 'Otherwise their minimum and maximum flows and levels, their ramps and the flood space, hold for the optimiser too.',
  }),
  penalty: preset(
    field.number('Penalty for each hm³ that breaks a rule or fails a demand', 'number', { min: 0 }),
    DEFAULT_PENALTY,
  ),
};

const forecastFields = {
  catchments: field.list(
    'Catchments',
    'catchment',
    catchmentFields,
    () => ({ flow: '', area: 1000, precipitation: '' }),
    { help: 'A flow with neither a catchment nor an imported forecast is forecast by its own earlier years.' },
  ),
  forecasts: field.list('Imported forecasts', 'imported forecast', importedForecastFields, () => ({
    flow: '',
    forecast: '',
  })),
  knownAhead: field.list(
    'Series known ahead',
    'series known ahead',
    { series: field.series('Series') },
    () => ({ series: '' }),
    {
      help: 'Schedules, such as a tariff or ordered deliveries. Of any other series, nothing is read from the morning on.',
    },
  ),
};

const fields = { ...marketFields, ...limitFields, ...forecastFields };
export const DISPATCH_FIELDS = asFields(fields);
export const DISPATCH_FIELD_GROUPS = {
  market: asFields(marketFields),
  limits: asFields(limitFields),
  forecasts: asFields(forecastFields),
};

export const dispatchSchema = z.strictObject(shapeOf(fields));
export type DispatchSettings = z.infer<typeof dispatchSchema>;

/** A project that says nothing sells all its power at one price. */
export function dispatchSettings(model: { readonly dispatch?: DispatchSettings }): DispatchSettings {
  return model.dispatch ?? dispatchSchema.parse({});
}
