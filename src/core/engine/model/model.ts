/** The saved form of a project's model. The schema checks shape alone, so that unfinished work can be saved. */
import { z } from 'zod';
import { DAILY, isTimeZone, stepSchema } from '../../base/time.ts';
import { TIMED_QUANTITIES } from '../../base/units.ts';
import { objectiveSchema } from '../objectives/registry.ts';
import { ruleSchema } from '../rules/registry.ts';
import { derivedSeriesSchema } from '../schema/derived-series.ts';
import { dispatchSchema } from '../schema/dispatch.ts';
import { elementSchema } from '../schema/elements/index.ts';
import { asFields, field, optional, preset, sameAs, shapeOf } from '../schema/fields.ts';
import { floodSchema } from '../schema/floods.ts';
import { LIMITS } from '../schema/limits.ts';
import { nameSchema, parameterSchema, uidSchema } from '../schema/values.ts';
import { zoneSchema } from '../schema/zones.ts';

function listOf<Item extends z.ZodType>(
  item: Item,
  what: string,
  most: number = LIMITS.listItems,
): z.ZodDefault<z.ZodArray<Item>> {
  return z.array(item).max(most, `A project has at most ${most} ${what}`).default([]);
}

const periodFields = {
  name: field.text('Name'),
  start: field.firstDay('First day', 'startTime'),
  startTime: field.time('Time on the first day'),
  end: field.lastDay('Last day', 'endTime'),
  endTime: field.time('Time on the last day'),
  step: optional(field.step('Step'), 'the project’s'),
  storages: field.list(
    'Starting storages',
    'starting storage',
    { reservoir: field.element('Reservoir', ['reservoir']), storage: field.number('Storage', 'volume', { min: 0 }) },
    () => ({ reservoir: '', storage: 0 }),
  ),
};
export const PERIOD_FIELDS = asFields(periodFields);

/** Text may give a period's start or end with its time, as in `2021-03-01T06:00`. */
function splitTimes(given: unknown): unknown {
  if (typeof given !== 'object' || given === null) return given;
  const split = (['start', 'end'] as const).flatMap((key) => {
    const match = /^(.{10})[T ](\d\d:\d\d)(:00)?$/.exec(String(Reflect.get(given, key)));
    return match ? [[key, match[1]] as const, [`${key}Time`, match[2]] as const] : [];
  });
  return { ...given, ...Object.fromEntries(split) };
}

const savedPeriodSchema = z.strictObject({ ...shapeOf(periodFields), uid: uidSchema });
export const periodSchema = z.preprocess<unknown, typeof savedPeriodSchema, z.input<typeof savedPeriodSchema>>(
  splitTimes,
  savedPeriodSchema,
);
export type Period = z.infer<typeof periodSchema>;

const observationFields = {
  of: field.variable('Record of'),
  series: field.series('Series', sameAs('of')),
};
export const OBSERVATION_FIELDS = asFields(observationFields);

const inflowSetFields = {
  name: field.text('Name'),
  factors: optional(field.months('Every inflow scaled by month to', 'fraction', { min: 0 }), 'unchanged'),
  substitutions: field.list(
    'Other series',
    'substitution',
    { series: field.series('In place of'), by: field.series('Use') },
    () => ({ series: '', by: '' }),
  ),
};
export const INFLOW_SET_FIELDS = asFields(inflowSetFields);
const inflowSetSchema = z.strictObject({ ...shapeOf(inflowSetFields), uid: uidSchema });
export type InflowSet = z.infer<typeof inflowSetSchema>;

/** How the system is operated. The first rule has the highest priority. */
const operationShape = {
  zones: listOf(zoneSchema, 'zones', LIMITS.rules),
  rules: listOf(ruleSchema, 'rules', LIMITS.rules),
  parameters: listOf(parameterSchema, 'tunable numbers', LIMITS.parameters),
};

export const policySchema = z.strictObject({ name: nameSchema, ...operationShape, uid: uidSchema });
type Policy = z.infer<typeof policySchema>;
export type Operation = Omit<Policy, 'name' | 'uid'>;

/** Whatever a scenario does not name is the project's own: the system, the current rules, the first period. */
export const scenarioSchema = z.strictObject({
  name: nameSchema,
  policy: nameSchema.optional(),
  period: nameSchema.optional(),
  inflows: nameSchema.optional(),
  /** In place of the period's and the project's. */
  step: stepSchema.optional(),
  /** A change with no value empties the field. */
  changes: listOf(z.strictObject({ element: nameSchema, field: nameSchema, value: z.json().optional() }), 'changes'),
  /** Elements taken out. Water passes where they stood. */
  without: listOf(nameSchema, 'elements'),
  /** Reservoirs that release what was recorded, whatever their rules. */
  replay: z.array(nameSchema).max(LIMITS.elements).optional(),
  uid: uidSchema,
});
export type Scenario = z.infer<typeof scenarioSchema>;

const settingFields = {
  waterYearStart: preset(field.number('First month of the year', 'number', { min: 1, max: 12, whole: true }), 1),
};

const moneyFields = {
  price: optional(
    field.amount('Price of energy', 'price', {
      help: 'Revenue, Today and Forecast value use it, wherever they are not given a price of their own.',
    }),
    'not set',
  ),
  currency: optional(field.text('Currency'), 'not named'),
};
export const MONEY_FIELDS = asFields(moneyFields);

export const modelSchema = z.strictObject({
  name: nameSchema,
  description: z.string().max(20_000).default(''),
  /** How the window shows values. They are stored in SI either way. */
  units: z.enum(['si', 'us']).default('si'),
  step: stepSchema.default(DAILY),
  /** Sets where days and months begin, and the clock of timetables and of all that is shown. */
  timeZone: nameSchema.refine(isTimeZone, 'Expected a time zone, such as Europe/Oslo, UTC or -05:00').optional(),
  /** By quantity, whether ramps and durations are shown in hours or in days. By default, the step decides. */
  timeUnits: z.partialRecord(z.enum(TIMED_QUANTITIES), z.enum(['hour', 'day'])).optional(),
  ...shapeOf(settingFields),
  ...shapeOf(moneyFields),
  periods: listOf(periodSchema, 'periods'),
  elements: listOf(elementSchema, 'elements', LIMITS.elements),
  derivedSeries: listOf(derivedSeriesSchema, 'derived series'),
  ...operationShape,
  objectives: listOf(objectiveSchema, 'objectives'),
  observations: listOf(z.strictObject(shapeOf(observationFields)), 'records of operation'),
  policies: listOf(policySchema, 'policies'),
  inflowSets: listOf(inflowSetSchema, 'sets of inflows'),
  scenarios: listOf(scenarioSchema, 'scenarios'),
  floods: z.array(floodSchema).max(LIMITS.listItems).optional(),
  dispatch: dispatchSchema.optional(),
  /** Where the files of gauges and forecasters arrive, and the signatures of those there that have been read. */
  readingsFolder: z
    .strictObject({ path: z.string().min(1).max(4096), read: z.array(z.string()).default([]) })
    .optional(),
});
export const SETTING_FIELDS = asFields(settingFields);

export type Model = z.infer<typeof modelSchema>;

export function emptyModel(name: string): Model {
  return modelSchema.parse({ name: name.slice(0, LIMITS.nameLength) });
}
