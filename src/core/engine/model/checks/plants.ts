/** What is wrong with a plant's listed units, or with the lake below it. */
import { sum } from '../../../base/arrays.ts';
import { describeEmptySpan } from '../../../base/time.ts';
import type { Plant, UnitGroup } from '../../schema/elements/plant.ts';
import { LIMITS } from '../../schema/limits.ts';
import { allowedBands, bestEfficiency, isReversible, listUnits } from '../../schema/units.ts';
import type { Place } from '../subjects.ts';
import { within, type Checker } from './context.ts';

const LEAST_LIKELY_EFFICIENCY = 0.2;

export function checkEfficiency({ report, show }: Checker, best: number, place: Place): void {
  if (best >= LEAST_LIKELY_EFFICIENCY) return;
  const message = `It is at best ${show(best, 'fraction')}, so the plant makes hardly any power. Type 85 for 85 %.`;
  report(within(place, 'efficiency', 'efficiency'), message, true);
}

export function checkOutages(
  { report }: Checker,
  outages: Plant['outages'],
  owner: string,
  count: number,
  place: Place,
): void {
  outages.forEach(({ from, to, fromTime, toTime, units }, index) => {
    const at = (key: string): Place => within(place, `outage ${index + 1}`, 'outages', index, key);
    const empty = describeEmptySpan(from, to, fromTime, toTime);
    if (empty) report(at('to'), empty);
    if (units > count) report(at('units'), `The ${owner} has only ${count}.`);
  });
}

function checkGroup(checker: Checker, group: UnitGroup, place: Place): void {
  const { report, show } = checker;
  const { leastFlow, fullFlow, roughZones = [] } = group;
  const zones = within(place, 'rough zones', 'roughZones');
  const wrong = roughZones.findIndex(([from, to]) => to <= from || to > fullFlow);
  if (leastFlow > fullFlow)
    report(within(place, 'least flow', 'leastFlow'), `It is more than the full flow, ${show(fullFlow, 'flow')}.`);
  else if (wrong >= 0)
    report(
      zones,
      `Row ${wrong + 1} must end above its beginning, and at most at the full flow, ${show(fullFlow, 'flow')}.`,
    );
  else if (allowedBands(group).length === 0) report(zones, 'They leave the unit no flow to run at.');
  checkEfficiency(checker, bestEfficiency(group), place);
  checkOutages(checker, group.outages, 'group', group.count, place);
}

export function checkUnitGroups(checker: Checker, plant: Plant, place: Place): void {
  const { report } = checker;
  const { unitGroups = [] } = plant;
  const list = within(place, 'units that differ', 'unitGroups');
  unitGroups.forEach((group, index) =>
    checkGroup(checker, group, within(place, `group of units “${group.name}”`, 'unitGroups', index)),
  );
  const total = sum(unitGroups.map(({ count }) => count));
  if (total > LIMITS.units) report(list, `There are ${total} units, and a plant has at most ${LIMITS.units}.`);
  const twice = [unitGroups, listUnits(plant)]
    .map((things) => things.map(({ name }) => name))
    .flatMap((names) => names.filter((name, index) => names.indexOf(name) < index));
  if (twice.length > 0) report(list, `Two are named “${twice[0]}”. Give each a name of its own.`);
}

export function checkLakeBelow({ report, show, network }: Checker, plant: Plant, place: Place): void {
  const at = within(place, 'lake below', 'lakeBelow');
  const [upper, lower] = [plant.reservoir, plant.lakeBelow].map(network.find);
  if (lower && !network.below(plant.name).has(lower.name))
    report(at, `The plant’s water does not reach ${lower.name}.`);
  if (!isReversible(plant)) return;
  if (!upper) report(within(place, 'draws from', 'reservoir'), 'Reversible units need a reservoir to pump into.');
  if (!lower) report(at, 'Reversible units need a lake to pump from.');
  for (const [lake, key] of [
    [upper, 'pumpsUpTo'],
    [lower, 'pumpsDownTo'],
  ] as const) {
    const level = plant[key];
    if (lake?.kind !== 'reservoir' || level === undefined) continue;
    const [lowest, highest] = [lake.table[0][0], lake.table[lake.table.length - 1][0]];
    if (lowest <= level && level <= highest) continue;
    const table = `${show(lowest, 'level')} to ${show(highest, 'level')}`;
    report(within(place, 'level at which pumping stops', key), `It is outside the table of ${lake.name}, ${table}.`);
  }
}
