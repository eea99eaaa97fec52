/** The project that a record describes, before it has rules. All its figures come from the training period. */
import { clamp, extent } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import { isoDate } from '../../base/time.ts';
import { formatQuantity } from '../../base/units.ts';
import { markGuessed, modelSchema, roundShown, variableOf, type Model, type Owner } from '../../engine/model.ts';
import { interpolate } from '../../numerics/kernel.ts';
import { present } from '../../numerics/statistics.ts';
import { balancingInflow, fillDriver, type History } from './history.ts';
import {
  estimateImbalance,
  estimateLimits,
  nominalTable,
  recordedTable,
  TABLE_TOP,
  type Row,
  type StorageLimits,
} from './lake-estimates.ts';
import { estimatePlant, type PlantEstimate } from './plant-estimates.ts';
import type { OperationRecord } from './record.ts';
import { FIT_PERIODS, type Estimate, type FitPeriod } from './result.ts';

export interface Site {
  readonly model: Model;
  readonly series: Series[];
  readonly limits: StorageLimits;
  readonly estimates: Estimate[];
  readonly warnings: string[];
}

function guessed(owner: Owner, ...keys: string[]): Owner {
  for (const key of keys) markGuessed(owner, key, []);
  return owner;
}

function levelsIn(table: readonly Row[]): (storage: number) => number {
  const curve = { x: table.map((row) => row[1]), y: table.map((row) => row[0]) };
  return (storage) => interpolate(curve, storage, 'extend');
}

/** Gates that never hold a release back: the rules say how much goes. */
function ampleGates({ training }: History, { units }: OperationRecord): Owner {
  const flow = roundShown(units, 10 * extent(present(training.release))[1], 'flow', 1);
  return guessed({ name: 'Gates', type: 'gated', law: 'constant', flow }, 'flow');
}

function plantElement(
  name: string,
  reservoir: string,
  { capacity, fullFlow, efficiency, tailwater }: PlantEstimate,
): Owner {
  const figures = { capacity, fullFlow, efficiency: [[1, efficiency]], tailwater: [[0, tailwater]] };
  return guessed({ kind: 'plant', name, reservoir, ...figures }, ...Object.keys(figures));
}

function describeTable(isRecorded: boolean, plant: PlantEstimate | undefined): Estimate {
  const basis = isRecorded
    ? 'The medians of the recorded pairs, carried on in straight lines beyond them.'
    : plant
      ? 'With no levels to go by, a level is the head that the power shows at that storage.'
      : 'With no levels to go by, a level is the percentage of the capacity. The rules go by storage alone.';
  return { label: 'Level–storage table', value: NaN, quantity: 'level', basis };
}

function createPeriods(
  history: History,
  { name, units }: OperationRecord,
  { capacity }: StorageLimits,
): { periods: object[]; warnings: string[] } {
  const { timeline, columns } = history;
  const warnings: string[] = [];
  const periods = (Object.entries(FIT_PERIODS) as [FitPeriod, string][]).map(([key, label]) => {
    const [from, to] = history.periods[key];
    const recorded = columns.startStorage[from];
    const storage = clamp(recorded, 0, TABLE_TOP * capacity);
    const [start, end] = [isoDate(timeline.edges[from]), isoDate(timeline.edges[to] - 1)];
    if (storage !== recorded)
      warnings.push(
        `The storage before ${start} is outside the estimated lake, so “${label}” starts from ${formatQuantity(storage, 'volume', units)}.`,
      );
    return { name: label, start, end, storages: [{ reservoir: name, storage }] };
  });
  return { periods, warnings };
}

function warnOfRange(
  { columns, periods }: History,
  { units }: OperationRecord,
  { dead, capacity }: StorageLimits,
): string[] {
  const [lowest, highest] = extent(present(columns.storage.subarray(...periods.test)));
  const [low, high] = [lowest, highest].map((storage) => formatQuantity(storage, 'volume', units));
  const margin = 0.01 * (capacity - dead);
  return [
    highest > capacity + margin &&
      `In the test period the lake rose to ${high}, above the capacity that the training period shows. Put in the true full level.`,
    lowest < dead - margin &&
      `In the test period the lake fell to ${low}, below the dead storage that the training period shows. Put in the true dead level.`,
  ].filter((warning) => warning !== false);
}

export function estimateSite(record: OperationRecord, history: History): Site {
  const { name, units } = record;
  const { columns, training } = history;
  const limits = estimateLimits(training, units);
  const recorded = recordedTable(training, limits);
  const hasLevels = recorded.length > 0;
  const plant = record.power && estimatePlant(training, limits, hasLevels ? levelsIn(recorded) : undefined, units);
  const table = hasLevels ? recorded : (plant?.table ?? nominalTable(limits, units));
  const imbalance = estimateImbalance(training, units);

  const hasEvaporation = present(training.evaporation).length > 0;
  const evaporation =
    record.evaporation && hasEvaporation ? fillDriver(history, record.evaporation, 'evaporation') : undefined;
  const fromBalance = balancingInflow(columns).map(
    (flow, step) => flow - (imbalance.flows?.[columns.months[step]] ?? 0),
  );
  const inflow = fillDriver(history, record.inflow, 'inflow', fromBalance);

  const [deadLevel, fullLevel] = [limits.dead, limits.capacity].map(levelsIn(table));
  const plantName = `${name} plant`;
  const lake = {
    ...{ kind: 'reservoir', name, table, deadLevel, fullLevel },
    ...(evaporation && { evaporationFlow: { kind: 'series', name: evaporation.series.name } }),
    outlets: plant ? [ampleGates(history, record)] : [],
  };
  const unrecorded = imbalance.flows && {
    kind: 'inflow',
    name: `${name} unrecorded flow`,
    to: name,
    flow: { kind: 'monthly', values: imbalance.flows },
  };
  const { periods, warnings: ofPeriods } = createPeriods(history, record, limits);
  const model = modelSchema.parse({
    ...{ name, units, periods, step: history.timeline.step },
    elements: [
      { kind: 'inflow', name: `${name} inflow`, to: name, flow: { kind: 'series', name: inflow.series.name } },
      unrecorded && guessed(unrecorded, 'flow'),
      guessed(lake, 'table', 'deadLevel', 'fullLevel'),
      plant && plantElement(plantName, name, plant),
    ].filter(Boolean),
    observations: [
      { of: variableOf(name, 'outflow'), series: record.release.name },
      { of: variableOf(name, 'storage'), series: record.storage.name },
      hasLevels && { of: variableOf(name, 'level'), series: record.level?.name },
      plant && { of: variableOf(plantName, 'power'), series: record.power?.name },
    ].filter(Boolean),
  });
  const series = [
    inflow.series,
    record.release,
    record.storage,
    record.level,
    record.power,
    evaporation?.series ?? record.evaporation,
  ];
  const leftOut = [
    record.level &&
      !hasLevels &&
      `“${record.level.name}” does not rise with the storage in the training period, so it gives no table.`,
    record.power &&
      !plant &&
      `“${record.power.name}” does not follow the release in the training period, so the project has no plant.`,
    record.evaporation &&
      !hasEvaporation &&
      `“${record.evaporation.name}” has no value in the training period, and is not used.`,
  ].filter((warning) => typeof warning === 'string');
  return {
    model,
    series: series.filter((each) => each !== undefined),
    limits,
    estimates: [
      ...limits.estimates,
      describeTable(hasLevels, plant),
      ...imbalance.estimates,
      ...(plant?.estimates ?? []),
    ],
    warnings: [
      ...inflow.warnings,
      ...(evaporation?.warnings ?? []),
      ...imbalance.warnings,
      ...leftOut,
      ...ofPeriods,
      ...warnOfRange(history, record, limits),
    ],
  };
}
