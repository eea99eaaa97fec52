/** A model as data: elements, rules, objectives and formulas, with their checks and edits. */
export { checkFormula } from './formula/check.ts';
export { completions, type Completion } from './formula/completion.ts';
export { MEASURES, unitFor } from './formula/dimensions.ts';
export { readsTimeOfDay } from './formula/time-of-day.ts';
export { bracket } from './formula/tokens.ts';
export { changesBetween, withChanges } from './model/changes.ts';
export { checkModel, stopsARun } from './model/check.ts';
export { outOfBounds } from './model/checks/bounds.ts';
export { checkStructure } from './model/checks/structure.ts';
export { dailySeries, parseModel, parseSeries, refuseRepeatedNames, type Contents } from './model/contents.ts';
export { isCorrectedSinceFormat1 } from './model/corrected.ts';
export {
  addElement,
  addObjective,
  addParameter,
  addRule,
  addZone,
  newPeriod,
  roundShown,
  spanOfSeries,
} from './model/creation.ts';
export {
  droppingUnusedParameters,
  freeName,
  keyFrom,
  mapValues,
  namesOf,
  parametersInUse,
  setField,
  valueAt,
} from './model/editing.ts';
export { inflowsReading, reservoirsFedBy, seriesOfInflow, seriesToForecast, type Setting } from './model/feeding.ts';
export { withFixedPhysics } from './model/fixed-physics.ts';
export { dropReplacedGuesses, isGuessed, listGuesses, markGuessed, unmarkGuessed } from './model/guesses.ts';
export { assignIds, originalName, stableId, withName, withoutIds, withUniqueIds, type Named } from './model/ids.ts';
export { findLake, LEVEL_TOLERANCE, topByDay, zoneQuantity } from './model/lake.ts';
export {
  emptyModel,
  INFLOW_SET_FIELDS,
  modelSchema,
  MONEY_FIELDS,
  OBSERVATION_FIELDS,
  PERIOD_FIELDS,
  periodSchema,
  policySchema,
  scenarioSchema,
  SETTING_FIELDS,
  type InflowSet,
  type Model,
  type Operation,
  type Period,
  type Scenario,
} from './model/model.ts';
export { withoutNames } from './model/name-free.ts';
export { describeBounds, movedTo, periodBounds, timelineOf, type Times } from './model/periods.ts';
export { ASSUMED_PRICE, projectPrice } from './model/price.ts';
export {
  changeSubjects,
  findUses,
  namesUsedBy,
  replaceReferences,
  seriesNamesReadBy,
  seriesReadBy,
  visitSubjects,
} from './model/references.ts';
export { createFinder, currentName, KIND_TITLES, listThings, relabel, type Kind } from './model/relabel.ts';
export { keepingUnits } from './model/remeasure.ts';
export { dropWhatBelongsTo, removeElement } from './model/removal.ts';
export { refuseLookAlikes, renameReferences } from './model/renaming.ts';
export { isScenarioReplay, replayableReservoirs, replayRules } from './model/replay.ts';
export { ruleDiagram, type LakePath } from './model/rule-diagram.ts';
export {
  choose,
  choosePeriod,
  describeScenario,
  pickOperation,
  resolveScenario,
  withParameters,
  withPolicy,
  type Resolved,
} from './model/scenario.ts';
export {
  COMPARISON_SENTENCE,
  describeAmount,
  describeField,
  describeObjective,
  describeRule,
  ruleSentence,
  splitSentence,
  TREND_SENTENCES,
  unspokenFields,
  wordingOf,
  type Wording,
} from './model/sentences.ts';
export {
  forEachSlot,
  listSubjects,
  operationSubjects,
  placeOfElement,
  placeOfRule,
  placesOfAmounts,
  type Path,
  type Subject,
} from './model/subjects.ts';
export { toIds, toNames, type Translate } from './model/translation.ts';
export { tunableRange } from './model/tunable-range.ts';
export { valuesByDay, YEAR_DAYS, yearFrom } from './model/year-curve.ts';
export { OBJECTIVE_KINDS, objectiveDefinition, objectiveSchema, type Objective } from './objectives/registry.ts';
export { TRENDS, USUAL_MARGINS, WHEN_FIELDS, type When } from './rules/condition.ts';
export { ROLES, type Constraint, type Role } from './rules/constraint.ts';
export { RULE_GROUPS } from './rules/definition.ts';
export { beneathObligations, defaultRole, listObligations, ruleConstraints, ruleRole } from './rules/obligations.ts';
export { archivesReadBy, RULE_KINDS, ruleDefinition, ruleReservoirs, ruleSchema, type Rule } from './rules/registry.ts';
export { catchmentFields, catchmentSchema, type Catchment, type ForecastSettings } from './schema/catchments.ts';
export {
  describeHeading,
  tableFamily,
  type CurveFamily,
  type FamilyAxis,
  type FamilyCurve,
} from './schema/curve-family.ts';
export {
  DERIVED_SERIES_FIELDS,
  seriesQuantities,
  type DerivedSeries,
  type NamedQuantity,
} from './schema/derived-series.ts';
export {
  DISPATCH_FIELD_GROUPS,
  DISPATCH_FIELDS,
  dispatchSettings,
  LONGEST_HORIZON,
  type DispatchSettings,
} from './schema/dispatch.ts';
export { ELEMENT_KINDS, elementSchema, ofKind, type Element, type ElementOf } from './schema/elements/index.ts';
export { GATE_TABLE_AXES } from './schema/elements/outlet.ts';
export type { Plant, UnitGroup } from './schema/elements/plant.ts';
export { reservoirKind, type Outlet, type Reservoir } from './schema/elements/reservoir.ts';
export type { Diversion, Inflow, Pump, Reach } from './schema/elements/river.ts';
export {
  applies,
  asFields,
  resolveQuantity,
  type Bounds,
  type Column,
  type Field,
  type FieldOf,
  type Fields,
  type Owner,
  type TwoWayAxes,
  type TwoWayAxis,
} from './schema/fields.ts';
export { FLOOD_FIELDS, floodSchema, type Flood, type Hydrograph } from './schema/floods.ts';
export {
  gateCount,
  gateName,
  hasOpenings,
  inOrderOfUse,
  isSpillway,
  outletName,
  outletsElsewhere,
  reportedOutlets,
  spillsFreely,
} from './schema/gates.ts';
export { isRouted, lakeGeometry, sillLevel, type Geometry } from './schema/geometry.ts';
export { LIMITS } from './schema/limits.ts';
export { inMenuOrder } from './schema/menu-order.ts';
export { createNetwork, findLoop, type Network } from './schema/network.ts';
export { describeResult, partSignals } from './schema/parts.ts';
export { serviceDays, type Dated } from './schema/service.ts';
export { changesWithDate, damAsOf, damStages } from './schema/stages.ts';
export { signalsOfTwoWay, SOURCE_KEYS, twoWayAxes, type TwoWayAmount } from './schema/two-way-amount.ts';
export {
  describeBlanks,
  describeTwoWaySize,
  emptyTwoWayTable,
  filledCells,
  headingPlace,
  inRisingHeadings,
  transposed,
  type Heading,
  type TwoWayTable,
} from './schema/two-way-table.ts';
export {
  bestEfficiency,
  installedPower,
  isReversible,
  listsUnits,
  listUnits,
  wholePlant,
  withoutOutages,
  type Band,
} from './schema/units.ts';
export { intakeLevel, intakesOn, returnsToOwnLake, shareDrawn } from './schema/users.ts';
export {
  currentValue,
  dateSchema,
  describeSignal,
  describeTimetableRow,
  isValue,
  nameSchema,
  quantityOfSignal,
  signalSchema,
  valuesIn,
  variableOf,
  variableSignalSchema,
  type Amount,
  type AmountOf,
  type Parameter,
  type Signal,
  type Value,
  type VariableSignal,
} from './schema/values.ts';
export {
  isInstantaneous,
  PEAK_WITHIN_STEP,
  reportedVariables,
  VARIABLES,
  variablesReportedBy,
  type Variable,
} from './schema/variables.ts';
export { ZONE_FIELDS, type Zone } from './schema/zones.ts';
