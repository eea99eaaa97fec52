/** What a project keeps of its operation: the morning's decision, the test bed, and each catchment's scores. */
import { z } from 'zod';
import { QUANTITY_NAMES } from '../../base/units.ts';
import {
  catchmentSchema,
  choose,
  dailySeries,
  dateSchema,
  projectPrice,
  dispatchSettings,
  type Contents,
} from '../../engine/model.ts';
import { calibrationOptionsSchema, storedSeries, weatherSeries, type Calibration } from '../../inflows/catchments.ts';
import type { SourceKind, Verification } from '../../inflows/ensembles.ts';
import { defineSettings, defineStudy } from '../study.ts';
import { ownModel, READS, seriesValues, zoneIfAny, type Subject } from '../subject.ts';
import type { Briefing } from './briefing.ts';
import type { Scores } from './recommendation.ts';
import type { Outlook } from './outlook.ts';
import {
  joinedRequestSchema,
  testCaseSchema,
  testPlanSchema,
  todayRequestSchema,
  verificationRequestSchema,
  type NamedFlow,
} from './requests.ts';
import type { StartingState } from './starts.ts';
import {
  calibrationTable,
  catchmentParametersTable,
  releasesTable,
  testBedTables,
  verificationTables,
} from './tables.ts';
import { verdictTables } from './verdict.ts';
import { testSummarySchema } from './test-summary.ts';
import { typedReadingSchema } from './gauges/entry.ts';
import { nameKeys, type NameKeys } from '../names.ts';
import { DAILY } from '../../base/time.ts';
import { atLeastADay } from '../daily.ts';

/** Raised when a corrected forecast gives other answers, so that those saved before do not pass as current. */
const METHOD = 2;
/** The same for the decisions, which also hang on how the water left is valued. */
const DECISION_METHOD = 3;

/** Any series may be read: as a forecast, a catchment's weather, or a record of levels. */
export function operationSubject({ model, series }: Contents, dates?: Subject['dates']): Subject {
  return { model: ownModel(model), dates, series, step: atLeastADay(model.step) };
}

export const OPERATION_READS = {
  system: READS.system,
  rules: READS.rules,
  series: READS.series,
  'time step': ({ model }: Subject) => (model.timeZone ? [model.step, model.timeZone] : model.step),
  'settings of operation': ({ model }: Subject) => ({ ...dispatchSettings(model), exportPrice: null }),
  price: ({ model }: Subject) => [dispatchSettings(model).exportPrice, projectPrice(model)],
  method: () => DECISION_METHOD,
};

/** For a part that only the window draws, and that is checked by the checksum of its result alone. */
const uncheckedSchema = <Value>(): z.ZodType<Value> =>
  z.custom<Value>((value) => typeof value === 'object' && value !== null);

/** The fingerprint of the learned forecasts in use. */
const learned = z.string().optional();

export interface Decision extends Briefing {
  readonly starts: readonly StartingState[];
  /** The reservoirs and then the pumps. */
  readonly decisions: readonly NamedFlow[];
  readonly plannedPower: number;
  /** What the method asked for, before the obligations and the physics. Both are absent from a result of the first release. */
  readonly proposed?: readonly number[];
  readonly scores?: Scores;
  readonly member?: string;
  readonly outlook: Outlook;
}

/** A limit is called after what sets it and where, as in "Minimum flow (Grande)". */
const LIMIT_WORDS = ['limit', 'rule', 'element'] as const;
const SENTENCE_WORDS = ['element', 'series', 'zone'] as const;

const TODAY_NAMES: NameKeys = {
  ...nameKeys('element', 'lastReleases.name', 'decisions.name', 'reservoirs.name', 'plant'),
  ...nameKeys('series', 'inflows.series', 'inflows.forecast', 'continued.forecast', 'adjustments.flow'),
  ...nameKeys(
    LIMIT_WORDS,
    'limits.name',
    'risks.name',
    'holds.name',
    'heldBy',
    'rulesNotKept',
    'governedBy',
    'overruledBy',
  ),
  ...nameKeys(
    SENTENCE_WORDS,
    'rulesBroken',
    'brokenByRules',
    'headline',
    'before',
    'limit',
    'after',
    'sentence',
    'text',
    'zone',
  ),
};

/** What was last typed for a morning. */
export const todaySettings = defineSettings({
  kind: 'dispatch.entries',
  schema: joinedRequestSchema.extend({
    date: dateSchema.optional(),
    /** By date or time, the readings that are typed and not yet stored. */
    drafts: z.record(z.string(), z.array(typedReadingSchema)).optional(),
  }),
  names: TODAY_NAMES,
});

export const todayStudy = defineStudy({
  kind: 'dispatch.today',
  title: 'Today’s release',
  schema: z.object({ request: todayRequestSchema, learned, today: uncheckedSchema<Decision>() }),
  settings: todaySettings,
  names: TODAY_NAMES,
  subject: (contents, { request: { date } }) => operationSubject(contents, { from: date, to: date }),
  reads: OPERATION_READS,
  tables: ({ today }) => [releasesTable(today), ...verdictTables(today)],
  section: ({ today }) => ({ notices: [...today.outlook.rulesBroken, ...today.warnings] }),
});

const testBedSchema = z.object({
  plan: testPlanSchema,
  /** With the next two, it finds the saved steps of each case again. */
  basis: z.string(),
  learned,
  storages: z.array(z.number()),
  stepCount: z.int(),
  warnings: z.array(z.string()),
  /** A case has a summary once it has made all the steps. */
  cases: z.array(testCaseSchema.extend({ stepsDone: z.int(), summary: testSummarySchema.optional() })).default([]),
});
export type TestBed = z.infer<typeof testBedSchema>;

export const testBedSettings = defineSettings({ kind: 'dispatch.test-settings', schema: testPlanSchema });

export const testBedStudy = defineStudy<TestBed, Pick<TestBed, 'plan'>>({
  kind: 'dispatch.test-bed',
  title: 'Test bed',
  schema: testBedSchema,
  settings: testBedSettings,
  names: { 'violations.name': LIMIT_WORDS },
  subject: (contents, { plan: { from, to } }) => operationSubject(contents, { from, to }),
  reads: OPERATION_READS,
  tables: testBedTables,
  section: ({ warnings }) => ({ notices: warnings }),
});

export const calibrationSettings = defineSettings({
  kind: 'dispatch.calibration-settings',
  schema: calibrationOptionsSchema,
});

const fitSchema = z.object({
  from: dateSchema,
  to: dateSchema,
  kge: z.number().or(z.nan()),
  nse: z.number().or(z.nan()),
  bias: z.number().or(z.nan()),
  days: z.int(),
});

export const calibrationStudy = defineStudy<Calibration>({
  kind: 'dispatch.calibration',
  title: 'Calibration',
  schema: z.object({
    catchment: catchmentSchema,
    warmUp: z.object({ from: dateSchema, to: dateSchema }),
    calibration: fitSchema,
    validation: fitSchema,
    simulated: z.instanceof(Float64Array),
    measured: z.instanceof(Float64Array),
    warnings: z.array(z.string()),
  }),
  settings: calibrationSettings,
  keyedBy: ['series'],
  names: { flow: 'series', precipitation: 'series', temperature: 'series', evaporation: 'series' },
  subject({ model, series }, { catchment: { flow }, calibration, validation }) {
    const named = dispatchSettings(model).catchments.map((catchment) => ({ name: catchment.flow, catchment }));
    const { catchment } = choose(named, flow, 'catchment');
    const daily = dailySeries({ model, series });
    return {
      model: { ...ownModel(model), dispatch: { ...dispatchSettings(model), catchments: [catchment] } },
      dates: { from: calibration.from, to: validation.to },
      step: DAILY,
      series: [storedSeries(daily, flow), ...weatherSeries(catchment, daily)],
    };
  },
  reads: {
    // Not its parameters, so that adopting those found does not outdate their scores.
    catchment: ({ model }) =>
      dispatchSettings(model).catchments.map(({ area, latitude, temperature, evaporation }) => [
        area,
        latitude,
        temperature,
        evaporation,
      ]),
    series: ({ model, series }) => [...series.map(seriesValues), ...zoneIfAny(model)],
  },
  tables: (result) => [calibrationTable(result), catchmentParametersTable(result)],
  section: ({ warnings }) => ({ notices: warnings }),
});

export const verificationSettings = defineSettings({
  kind: 'dispatch.verification-settings',
  schema: verificationRequestSchema,
  names: { flow: 'series' },
});

export const verificationStudy = defineStudy({
  kind: 'dispatch.verification',
  title: 'Verification',
  schema: z.object({
    flow: z.string(),
    quantity: z.enum(QUANTITY_NAMES),
    learned,
    scores: uncheckedSchema<Verification & { source: SourceKind; days: number }>(),
  }),
  settings: verificationSettings,
  keyedBy: ['series'],
  names: { flow: 'series' },
  subject: (contents, { scores: { from, to } }) => ({ ...operationSubject(contents, { from, to }), step: DAILY }),
  reads: {
    series: (subject) => [...READS.series(subject), ...zoneIfAny(subject.model)],
    'sources of forecasts': ({ model }) => [dispatchSettings(model).catchments, dispatchSettings(model).forecasts],
    method: () => METHOD,
  },
  tables: ({ quantity, scores }) => verificationTables(scores, quantity),
  section: ({ scores }) => ({ notices: scores.warnings }),
});
