import { mean } from '../../../base/arrays.ts';
import { describeMonthDay, monthDayOf } from '../../../base/time.ts';
import { plural } from '../../../base/units.ts';
import { lakeGeometry } from '../../schema/geometry.ts';
import { currentValue, isValue, valuesIn } from '../../schema/values.ts';
import type { Zone } from '../../schema/zones.ts';
import { LEVEL_TOLERANCE, topByDay } from '../lake.ts';
import { CALENDAR_YEAR } from '../year-curve.ts';
import type { Checker } from './context.ts';

/** The mean of a top's given values, as a level. NaN where the date alone does not settle it. */
function typicalTop({ model, network }: Checker, { top, measure, reservoir }: Zone): number {
  const element = network.find(reservoir);
  const values = isValue(top) ? [top] : top.kind === 'monthly' || top.kind === 'seasonal' ? valuesIn(top) : [];
  const typical = mean(values.map((value) => currentValue(value, model.parameters)));
  if (measure === 'level' || Number.isNaN(typical)) return typical;
  return element?.kind === 'reservoir' && element.table.length > 1 ? lakeGeometry(element).levelAt(typical) : NaN;
}

function describeCrossing({ model }: Checker, zone: Zone, higher: Zone): string | undefined {
  const [own, theirs] = [zone, higher].map((each) => topByDay(model, each));
  const days = own && theirs ? CALENDAR_YEAR.edges.filter((_, day) => own[day] > theirs[day] + LEVEL_TOLERANCE) : [];
  if (days.length === 0) return undefined;
  const when = `${plural(days.length, 'day')} of the year, first on ${describeMonthDay(monthDayOf(days[0]))}`;
  return `Its top is above that of “${higher.name}” on ${when}. Zones are listed from the highest down.`;
}

export function checkZones(checker: Checker): void {
  const { model, report } = checker;
  model.zones.forEach((zone, index) => {
    const where = `Zone “${zone.name}” of ${zone.reservoir}`;
    const higher = model.zones.slice(0, index).filter(({ reservoir }) => reservoir === zone.reservoir);
    if (zone.guide && higher.some(({ guide }) => guide))
      report({ where, path: ['zones', index, 'guide'] }, 'A reservoir has one guide curve.');
    const place = { where, path: ['zones', index, 'top'] };
    const above = higher.at(-1);
    if (above && typicalTop(checker, zone) > typicalTop(checker, above) + 1e-6)
      return report(place, `Its top is above that of “${above.name}”. Zones are listed from the highest down.`);
    const crossing = higher.map((other) => describeCrossing(checker, zone, other)).findLast(Boolean);
    if (crossing) report(place, crossing, true);
  });
}
