export { createBasin, operatedStores, type Basin } from './basin.ts';
export { writeBriefing } from './briefing.ts';
export { waterValuesSchema, type WaterValues } from './end-value.ts';
export { takeFirstStep, type FirstStep } from './first-step.ts';
export type { PlantFits } from './fit-report.ts';
export { readArrivals, type ArrivalChoices, type Arrivals, type ArrivedFile } from './gauges/arrivals.ts';
export { readTime } from './gauges/clock.ts';
export {
  enterReadings,
  entrySchema,
  type EntryOutcome,
  type ReadingQuestion,
  type ReadingsEntry,
  type TypedReading,
} from './gauges/entry.ts';
export { READING_ORIGINS, type Reading } from './gauges/morning-readings.ts';
export { withSettled } from './gauges/settle.ts';
export { morningReadings, readingSheet, usualMorning, type SheetRow } from './gauges/sheet.ts';
export { readLevels } from './levels-file.ts';
export { amendmentHeading, amendmentRequestSchema } from './log/amendment.ts';
export { amendedValue, assembleEntries, entryHeading, isWithdrawn, type LogEntry } from './log/entry.ts';
export { compareWithRecord, type LoggedCourse, type Track } from './log/hindsight.ts';
export { accountForMonth, monthTimeline } from './log/month.ts';
export { describeMonth, monthlyPage, monthlySections } from './log/monthly-report.ts';
export {
  entriesInForce,
  forecastSpans,
  orderedSpans,
  type EntryInForce,
  type ForecastSpan,
  type OrderedSpan,
} from './log/orders.ts';
export { logSearchSchema, searchEntries, type LogSearch } from './log/search.ts';
export { amendmentsTable, entriesTable, morningCell, morningsTable, savedCell } from './log/tables.ts';
export { solveMaster, type Master } from './master.ts';
export { solveMembers, type MemberBatch, type MemberSolution } from './members.ts';
export { chooseFirstStep, solveFan, type Fan, type Solvers } from './methods.ts';
export {
  answerPlans,
  optimisedFlows,
  planSettings,
  plansSchema,
  type Optimised,
  type Plans,
} from './morning/answers.ts';
export { morningRules, openMorning, type OpenMorning } from './morning/open-morning.ts';
export { orderPage, orderText } from './morning/order-page.ts';
export {
  describeLack,
  describeStaleness,
  draftOrder,
  LONGEST_NAME,
  LONGEST_REASON,
  signOrder,
  type OrderChoice,
} from './morning/order.ts';
export {
  canPump,
  hasEntries,
  LARGEST_ENTRY,
  MEASURE_QUANTITIES,
  possibleColumns,
  type Measure,
  type PlanColumn,
} from './morning/own-plan.ts';
export { countOrderedPeriods, MOST_PERIODS, timeWording } from './morning/periods.ts';
export {
  firstReleasesTable,
  listAnswers,
  ownPlanTable,
  readingsTable,
  startsTable,
  thresholdsTable,
} from './morning/plan-tables.ts';
export type { SheetFan } from './morning/sheet-fans.ts';
export { sheetOutlook } from './morning/sheet-outlook.ts';
export {
  isAnswered,
  netRelease,
  PLAN_KINDS,
  PLAN_NAMES,
  settingFor,
  type Answers,
  type DamSetting,
  type PlanAnswer,
  type PlanKind,
} from './morning/sheet-plan.ts';
export type { MorningSheet, PlannedMorning } from './morning/sheet.ts';
export { explainRules } from './morning/simulate-plan.ts';
export { describeNotices } from './notices.ts';
export { outlookAfter, type Outlook } from './outlook.ts';
export type { Course } from './practice/course.ts';
export { debrief, OPERATION_KINDS, OPERATION_NAMES, type Debrief, type OperationKind } from './practice/debrief.ts';
export { setUpDrill, type Drill } from './practice/drill.ts';
export { pastFloods } from './practice/floods.ts';
export {
  goOn,
  MOST_PRACTICE_PERIODS,
  practiceSettings,
  SCALES,
  sessionSchema,
  stepBack,
  type Exercise,
  type Session,
} from './practice/session.ts';
export { debriefBreaches, debriefTables, debriefVerdict } from './practice/tables.ts';
export { answerTurn, openTurn, type OpenTurn, type Turn } from './practice/turn.ts';
export { productivities } from './productivity.ts';
export type { Programme } from './programme.ts';
export type { FanChart, Prospect } from './prospect.ts';
export { areSameFlows, listCandidates, recommend } from './recommendation.ts';
export {
  decidesForAll,
  describeCase,
  describeMethod,
  END_VALUES,
  joinedRequestSchema,
  listTestCases,
  METHOD_NAMES,
  METHODS,
  namedFlowSchema,
  startSchema,
  testPlanSchema,
  testSetupSchema,
  todayRequestSchema,
  verificationRequestSchema,
  type EndValueKind,
  type Method,
  type NamedFlow,
  type Start,
  type TestCase,
  type TestPlan,
  type TestSetup,
  type TodayRequest,
  type VerificationRequest,
} from './requests.ts';
export { withMarket } from './schedule/market.ts';
export { planSchedule } from './schedule/planner.ts';
export {
  MOST_HOURS,
  SCHEDULE_STEPS,
  scheduleRequestSchema,
  type Pin,
  type ScheduleRequest,
} from './schedule/request.ts';
export { countStarts, withWaterLeft, type Schedule, type ScheduleCourse } from './schedule/result.ts';
export { setUpSchedule } from './schedule/setup.ts';
export { scheduleSettings, scheduleStudy } from './schedule/study.ts';
export { describeGap, incomeTable, listLoads, scheduleTable } from './schedule/tables.ts';
export {
  assessSituation,
  explainMember,
  morningForecast,
  type ForecastRequest,
  type Morning,
  type Situation,
  type Valuation,
} from './situation.ts';
export { ORIGINS, startingStates, startWarnings, type StartingState } from './starts.ts';
export {
  calibrationSettings,
  calibrationStudy,
  OPERATION_READS,
  operationSubject,
  testBedSettings,
  testBedStudy,
  todaySettings,
  todayStudy,
  verificationSettings,
  verificationStudy,
  type Decision,
  type TestBed,
} from './study.ts';
export {
  calibrationTable,
  catchmentParametersTable,
  plantFitsTable,
  releasesTable,
  risksTable,
  testBedTables,
  verificationTables,
} from './tables.ts';
export {
  advanceTestCase,
  checkRecord,
  testBedWarnings,
  testedStepSchema,
  testTimeline,
  type TestedStep,
  type Trial,
} from './test-bed.ts';
export { summarise, testSummarySchema } from './test-summary.ts';
export { valueCurves, type ValueCurves } from './value-curves.ts';
export { typicalYear, type OperatingPath, type TypicalYear } from './value-stages.ts';
export { describeValues, valuesRequestSchema, valuesTable, waterValuesStudy, withValueRules } from './value-study.ts';
export { appraiseValues, improveValues, trainWaterValues, type Pass, type ValueWorkers } from './value-training.ts';
export { describeVerdict, verdictTables } from './verdict.ts';
