/** What is wrong with dates of service and raisings. */
import type { Element, Reservoir } from '../../schema/elements/index.ts';
import { lakeGeometry } from '../../schema/geometry.ts';
import { describeOutOfService, serviceDays, type Dated } from '../../schema/service.ts';
import { damStages } from '../../schema/stages.ts';
import type { Zone } from '../../schema/zones.ts';
import { toDay } from '../../../base/time.ts';
import type { Place } from '../subjects.ts';
import { within, type Checker } from './context.ts';

function checkDates({ report }: Checker, dated: Dated, place: Place): void {
  const [first, last] = serviceDays(dated);
  if (last < first)
    report(
      within(place, 'last day in service', 'inServiceTo'),
      `${dated.inServiceTo} is before its first day, ${dated.inServiceFrom}.`,
    );
}

function checkRaisings({ report, show, rangeOf }: Checker, reservoir: Reservoir, place: Place): void {
  const { topLevel, minimumLevel } = lakeGeometry(reservoir);
  const stages = damStages(reservoir);
  reservoir.raisings?.forEach(({ from, fullLevel, crestLevel }, index, all) => {
    const at = (key: string): Place => within(place, `raising ${index + 1}`, 'raisings', index, key);
    const [full, crest] = [show(fullLevel, 'level'), stages[index + 1].crestLevel];
    const absent = describeOutOfService(reservoir, toDay(from));
    if (index > 0 && from <= all[index - 1].from)
      report(at('from'), `${from} must be later than the raising above it.`);
    else if (absent) report(at('from'), `${absent}.`, true);
    if (crestLevel !== undefined && reservoir.crestLevel === undefined)
      report(at('crestLevel'), 'Give the reservoir the crest level that it has before it is raised.');
    else if (crest !== undefined && crest < fullLevel)
      report(at('crestLevel'), `The crest, ${show(crest, 'level')}, is below the new full level, ${full}.`);
    if (fullLevel <= minimumLevel)
      report(at('fullLevel'), `${full} must be above the lowest operating level, ${show(minimumLevel, 'level')}.`);
    else if (fullLevel > topLevel)
      report(
        at('fullLevel'),
        `It is above the table’s last row, ${show(topLevel, 'level')}, whose slope is extended.`,
        true,
      );
    else if (fullLevel < (rangeOf(stages[index].fullLevel ?? topLevel)?.[0] ?? -Infinity))
      report(at('fullLevel'), `${full} lowers the dam. The water above it may spill all in one step.`, true);
    const low = reservoir.outlets.find(({ type, law, sill, table, ...outlet }) => {
      const own = law === 'table' ? table[0]?.[0] : sill;
      return type === 'spillway' && own !== undefined && own < fullLevel && serviceDays(outlet)[1] >= toDay(from);
    });
    if (low)
      report(
        at('fullLevel'),
        `The spillway “${low.name}” keeps its own sill, below ${full}. Give it a last day in service, and add the raised one.`,
        true,
      );
  });
}

/** A zone is the operator's choice and no part of the dam, so a raising leaves it where it is. */
function checkZonesFollow({ model, report }: Checker, { name, raisings = [] }: Reservoir, place: Place): void {
  const zones = model.zones.filter(({ reservoir }) => reservoir === name);
  const canKnowTheYear = ({ top }: Zone): boolean =>
    typeof top === 'object' && (top.kind === 'formula' || top.kind === 'series');
  if (raisings.length === 0 || zones.length === 0 || zones.some(canKnowTheYear)) return;
  const [{ from }] = raisings;
  const example = `IF(TODAY() < DATE(${from.split('-').map(Number).join(', ')}), …, …)`;
  report(
    within(place, 'raising 1', 'raisings', 0, 'fullLevel'),
    `The zones stay where they are after ${from}, so their rules may leave the new room unused. To move one, give its top as a formula: ${example}.`,
    true,
  );
}

export function checkService(checker: Checker, element: Element, place: Place): void {
  checkDates(checker, element, place);
  if (element.kind !== 'reservoir') return;
  element.outlets.forEach((outlet, index) =>
    checkDates(checker, outlet, within(place, `outlet “${outlet.name}”`, 'outlets', index)),
  );
  checkRaisings(checker, element, place);
  checkZonesFollow(checker, element, place);
}
