/** What a project says about where its inflow forecasts come from. */
import { z } from 'zod';
import { field, optional, preset, shapeOf, type Owner } from './fields.ts';

const PARAMETERS = { section: 'Parameters' };
const SNOW = { ...PARAMETERS, applies: (catchment: Owner): boolean => catchment.temperature !== undefined };

export const catchmentFields = {
  flow: field.series('Flow', 'flow', { help: 'The series that the model forecasts, and is calibrated on.' }),
  area: field.number('Area', 'area', { min: 0, aboveMin: true }),
  precipitation: field.series('Precipitation', 'depthRate'),
  temperature: optional(field.series('Mean temperature', 'temperature'), 'none, so no snow'),
  evaporation: optional(field.series('Potential evaporation', 'depthRate'), 'by Oudin’s formula'),
  latitude: preset(
    field.number('Latitude', 'number', {
      min: -90,
      max: 90,
      help: 'In degrees, negative in the south.',
      applies: (catchment) => catchment.evaporation === undefined,
    }),
    45,
  ),
  soilCapacity: preset(field.number('Production store, X1', 'depth', { min: 1, ...PARAMETERS }), 350),
  exchange: preset(field.number('Groundwater exchange, X2', 'depthRate', { min: -50, max: 50, ...PARAMETERS }), 0),
  routingCapacity: preset(field.number('Routing store, X3', 'depth', { min: 1, ...PARAMETERS }), 90),
  timeBase: preset(field.number('Unit hydrograph, X4', 'days', { min: 0.5, max: 20, ...PARAMETERS }), 1.7),
  snowInertia: preset(field.number('Thermal inertia of the snow, CTG', 'number', { min: 0, max: 1, ...SNOW }), 0.25),
  meltRate: preset(field.number('Melt in mm a day and °C, Kf', 'number', { min: 0, ...SNOW }), 3.74),
  yearlySnowfall: preset(field.number('Snowfall in a mean year', 'depth', { min: 0, ...SNOW }), 300),
  calibratedTo: optional(
    field.date('Calibrated on flows up to', {
      help: 'The model forecasts no morning up to this day, since its parameters know what came after.',
      ...PARAMETERS,
    }),
    'not known',
  ),
};
export const catchmentSchema = z.strictObject(shapeOf(catchmentFields));
export type Catchment = z.infer<typeof catchmentSchema>;

export const importedForecastFields = {
  flow: field.series('Flow', 'flow'),
  forecast: field.series('Forecast', 'flow', { help: 'An ensemble, or an archive of them.' }),
};

export interface ForecastSettings {
  readonly catchments: readonly Catchment[];
  readonly forecasts: readonly { readonly flow: string; readonly forecast: string }[];
  readonly knownAhead?: readonly { readonly series: string }[];
}
