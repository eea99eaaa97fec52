/** What is wrong with an element whose fields are each right on their own. */
import { toDigits } from '../../../base/arrays.ts';
import { describeDuration, isUnderADay, stepLengths } from '../../../base/time.ts';
import { formatNumber, WATER_POWER } from '../../../base/units.ts';
import { delayIn, reachAtPresent } from '../../physics/reach.ts';
import type { Element, Plant, Reach, Reservoir } from '../../schema/elements/index.ts';
import { isSpillway } from '../../schema/gates.ts';
import { lakeGeometry, sillLevel } from '../../schema/geometry.ts';
import { LIMITS } from '../../schema/limits.ts';
import type { Place } from '../subjects.ts';
import { plantAtRest } from '../../physics/plant-curve.ts';
import { listsUnits } from '../../schema/units.ts';
import { checkEfficiency, checkLakeBelow, checkOutages, checkUnitGroups } from './plants.ts';
import { within, type Checker } from './context.ts';
import { checkGates } from './gates.ts';
import { checkUser } from './users.ts';
import { damStages } from '../../schema/stages.ts';
import { checkService } from './service.ts';
import { ruleDefinition, ruleReservoirs } from '../../rules/registry.ts';
import { currentValue, valueRange } from '../../schema/values.ts';

function checkLevels({ report, show, rangeOf }: Checker, reservoir: Reservoir, place: Place): void {
  const { bedLevel, topLevel, deadLevel } = lakeGeometry(reservoir);
  const [lowestFull, highestFull] = rangeOf(reservoir.fullLevel ?? topLevel) ?? [topLevel, topLevel];
  const levels = [
    ['table', 'first row of the table', bedLevel, bedLevel],
    ['deadLevel', 'dead level', reservoir.deadLevel, reservoir.deadLevel],
    ['minimumLevel', 'minimum operating level', reservoir.minimumLevel, reservoir.minimumLevel],
    ['fullLevel', 'full level', lowestFull, highestFull],
    ['crestLevel', 'crest level', reservoir.crestLevel, reservoir.crestLevel],
  ] as const;
  let below = { label: '', level: -Infinity };
  for (const [key, label, lowest, highest] of levels) {
    if (lowest === undefined || highest === undefined) continue;
    if (lowest < below.level) {
      return report(
        within(place, label, key),
        `${show(lowest, 'level')} is below the ${below.label}, ${show(below.level, 'level')}.`,
      );
    }
    below = { label, level: highest };
  }
  const full = within(place, 'full level', 'fullLevel');
  if (lowestFull === deadLevel) report(full, 'It must be above the dead level.');
  if (highestFull > topLevel)
    report(full, `It is above the table’s last row, ${show(topLevel, 'level')}, whose slope is extended.`, true);
}

function checkOutlets(checker: Checker, reservoir: Reservoir, place: Place): void {
  const { report, show, rangeOf } = checker;
  const { bedLevel, topLevel } = lakeGeometry(reservoir);
  const isFree = reservoir.outlets.some((outlet) => outlet.type !== 'gated' || isSpillway(outlet));
  const highest = Math.max(
    ...damStages(reservoir).map(
      ({ crestLevel, fullLevel = topLevel }) =>
        crestLevel ?? (isFree ? Infinity : (rangeOf(fullLevel)?.[1] ?? topLevel)),
    ),
  );
  reservoir.outlets.forEach((outlet, index) => {
    if (!checkGates(checker, reservoir, index, place)) return;
    const key =
      outlet.type === 'overtopping'
        ? 'type'
        : outlet.law === 'table' || outlet.law === 'gateTable'
          ? outlet.law
          : 'sill';
    const at = within(place, `outlet “${outlet.name}”`, 'outlets', index, key);
    const sill = sillLevel(outlet, reservoir);
    if (outlet.type === 'overtopping' && reservoir.crestLevel === undefined)
      report(at, 'Give the reservoir a crest level.');
    else if (sill === undefined) report(at, 'Give a sill level: it cannot follow a full level that is tunable.');
    else if (sill < bedLevel) {
      report(at, `Its sill, ${show(sill, 'level')}, is below the reservoir’s bed, ${show(bedLevel, 'level')}.`);
    } else if (sill > highest) {
      report(at, `The level never rises above ${show(highest, 'level')}, so it never reaches this sill.`, true);
    }
  });
}

export function checkStartingStorage(checker: Checker, reservoir: Reservoir, storage: number, place: Place): void {
  const { report, show } = checker;
  const { storageAt, bedLevel, topLevel } = lakeGeometry(reservoir);
  const [least, most] = [storageAt(bedLevel), storageAt(Math.max(topLevel, reservoir.crestLevel ?? topLevel))];
  const given = show(storage, 'volume');
  const spillsAtFull =
    !reservoir.raisings?.length && reservoir.crestLevel === undefined && !reservoir.outlets.some(isSpillway);
  const full = spillsAtFull && typeof reservoir.fullLevel === 'number' ? storageAt(reservoir.fullLevel) : Infinity;
  if (storage > full * (1 + 1e-9)) {
    return report(
      place,
      `${given} is more than it holds when full, ${show(full, 'volume')}. The rest spills in the first step.`,
      true,
    );
  }
  if (storage < least) report(place, `${given} is less than the table’s first row, ${show(least, 'volume')}.`);
  if (storage > most * (1 + 1e-9))
    report(place, `${given} is more than the table’s last row, ${show(most, 'volume')}.`, true);
}

function checkPlant(checker: Checker, given: Plant, place: Place): void {
  const { report, show, network } = checker;
  const plant = plantAtRest(given, network);
  checkLakeBelow(checker, given, place);
  const reservoir = network.find(plant.reservoir);
  const top = reservoir?.kind === 'reservoir' ? reservoir.table.at(-1)?.[0] : plant.headwater;
  const tail = Math.min(...plant.tailwater.map(([, level]) => level));
  if (top !== undefined && tail >= top) {
    const message = `${show(tail, 'level')} is not below the headwater, ${show(top, 'level')}, so the plant makes no power.`;
    report(within(place, 'tailwater', 'tailwater'), message, true);
  } else if (top !== undefined && plant.capacity > 1.5 * WATER_POWER * plant.fullFlow * (top - tail)) {
    const most = show(toDigits(WATER_POWER * plant.fullFlow * (top - tail), 3), 'power');
    report(
      within(place, 'installed power', 'capacity'),
      `The full flow at the greatest head holds only ${most}.`,
      true,
    );
  }
  if (listsUnits(plant)) return checkUnitGroups(checker, plant, place);
  if (plant.efficiency.length > 0)
    checkEfficiency(checker, Math.max(...plant.efficiency.map(([, each]) => each)), place);
  const [, factor] = valueRange(plant.efficiencyFactor ?? 1, checker.model.parameters);
  const best = factor * Math.max(...plant.efficiency.map(([, each]) => each));
  if (factor > 1 && best > 1 + 1e-9)
    report(
      within(place, 'efficiency scaled to', 'efficiencyFactor'),
      `It can make the efficiency ${show(best, 'fraction')}.`,
    );
  checkOutages(checker, plant.outages, 'plant', plant.units, place);
}

function checkReachInHours({ report, model: { step, parameters } }: Checker, reach: Reach, place: Place): void {
  const delay = delayIn(reachAtPresent(reach, parameters), step);
  const [, longest] = valueRange(reach.travelTime, parameters);
  const at = within(place, 'travel time', 'travelTime');
  if (longest / stepLengths(step)[0] > LIMITS.stepsBack) {
    const steps = `${formatNumber(LIMITS.stepsBack)} steps of ${describeDuration(stepLengths(step)[0])}`;
    report(at, `${describeDuration(longest)} is more than ${steps}. Use a longer step.`);
  } else if (reach.routing === 'muskingum' && delay > 0) {
    const routed = `a delay of ${describeDuration(delay)} and a store, which have the same travel time and spread`;
    report(at, `Muskingum’s own formula would give negative flows at this step, so the reach is ${routed}.`, true);
  }
}

function checkReachTables({ report, show }: Checker, reach: Reach, place: Place): void {
  const row = reach.lossTable?.findIndex(([flow, loss]) => loss > flow) ?? -1;
  if (reach.lossTable && row >= 0) {
    const [flow, loss] = reach.lossTable[row].map((value) => show(value, 'flow'));
    report(within(place, 'loss by flow', 'lossTable', row), `Row ${row + 1}: a flow of ${flow} cannot lose ${loss}.`);
  }
  if (reach.routing !== 'puls') return;
  const at = within(place, 'storage and outflow', 'storageOutflow');
  const first = reach.storageOutflow?.[0];
  if (!first) report(at, 'Modified Puls needs a table of what the reach holds at each flow.');
  else if (first[0] === 0 && first[1] > 0) report(at, `Row 1: an empty reach cannot pass ${show(first[1], 'flow')}.`);
}

/** Where 2·K·X exceeds the step, Muskingum's first coefficient is negative, and a rise begins with a dip. */
function checkReach(checker: Checker, reach: Reach, place: Place): void {
  const { report, model } = checker;
  if (reach.routing === 'puls') return;
  checkTunedTravel(checker, reach, place);
  if (isUnderADay(model.step)) return checkReachInHours(checker, reach, place);
  const [k, x] = [reach.travelTime, reach.weighting].map((value) => valueRange(value, model.parameters)[1]);
  if (Number.isNaN(k + x)) return;
  const needed = Math.ceil((2 * k * x) / stepLengths(model.step)[0] - 1e-9);
  if (reach.routing !== 'muskingum' || reach.subreaches >= needed) return;
  const given = `K = ${formatNumber(k)} days and X = ${formatNumber(x)}`;
  const isTuned = typeof reach.travelTime !== 'number' || typeof reach.weighting !== 'number';
  const message = isTuned
    ? `At the top of their ranges, ${given} would give negative flows at this step. Where that is so, X counts as the greatest that gives none. With ${needed} subreaches it always counts in full.`
    : `${given} would give negative flows at this step. Use at least ${needed} subreaches.`;
  report(within(place, 'subreaches', 'subreaches'), message, isTuned);
}

/** The reach has room for the longest time of the range, and a look-ahead has one time for all policies. */
function checkTunedTravel({ report, model, network }: Checker, reach: Reach, place: Place): void {
  if (typeof reach.travelTime === 'number') return;
  const at = within(place, 'travel time', 'travelTime');
  const [shortest, longest] = valueRange(reach.travelTime, model.parameters);
  if (currentValue(reach.travelTime, model.parameters) > longest)
    report(at, `It is longer than the top of its range, ${describeDuration(longest)}. Widen the range.`);
  const isPlannedOver = (reservoir: string): boolean => network.below(reservoir).has(reach.name);
  const looksAhead =
    model.rules.some(
      (rule) => rule.enabled && ruleDefinition(rule).looksDownstream && ruleReservoirs(rule).some(isPlannedOver),
    ) || model.elements.some((each) => each.kind === 'diversion' && network.below(reach.name).has(each.name));
  if (!looksAhead || !(shortest < longest)) return;
  const middle = describeDuration((shortest + longest) / 2);
  report(
    at,
    `While it is tunable, rules and water rights that look across it plan on the middle of its range, ${middle}.`,
    true,
  );
}

export function checkElement(checker: Checker, element: Element, place: Place): void {
  checkService(checker, element, place);
  if (element.kind === 'reservoir') {
    checkLevels(checker, element, place);
    checkOutlets(checker, element, place);
    if (element.initialStorage === undefined) return;
    checkStartingStorage(checker, element, element.initialStorage, within(place, 'starting storage', 'initialStorage'));
  } else if (element.kind === 'plant') checkPlant(checker, element, place);
  else if (element.kind === 'diversion') checkUser(checker, element, place);
  else if (element.kind === 'reach') {
    checkReachTables(checker, element, place);
    checkReach(checker, element, place);
  } else if (element.kind === 'pump' && element.from === element.to) {
    checker.report(within(place, 'pumps to', 'to'), 'It must be another reservoir than the one that it draws from.');
  } else if (element.kind === 'inflow' && element.to === undefined) {
    checker.report(within(place, 'flows to', 'to'), 'It is not connected to anything.', true);
  }
}
