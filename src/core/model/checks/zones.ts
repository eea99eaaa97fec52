import { valuesOfPattern } from '../../simulation/amounts.ts';
import { mean } from '../../statistics/summary.ts';
import { geometryOf } from '../geometry.ts';
import { numberOf } from '../sentences.ts';
import { isValue } from '../values.ts';
import type { Zone } from '../zones.ts';
import type { Checker } from './context.ts';

/** The mean of a top's given values, as a level. NaN where the date alone does not settle it. */
function typicalTop({ model, network }: Checker, { top, measure, reservoir }: Zone): number {
  const element = network.find(reservoir);
  const values = isValue(top) ? [top] : top.kind === 'monthly' || top.kind === 'seasonal' ? valuesOfPattern(top) : [];
  const typical = mean(values.map((value) => numberOf(value, model.parameters)));
  if (measure === 'level' || Number.isNaN(typical)) return typical;
  return element?.kind === 'reservoir' && element.table.length > 1 ? geometryOf(element).levelAt(typical) : NaN;
}

export function checkZones(checker: Checker): void {
  const { model, report } = checker;
  model.zones.forEach((zone, index) => {
    const where = `Zone “${zone.name}” of ${zone.reservoir}`;
    const higher = model.zones.slice(0, index).filter(({ reservoir }) => reservoir === zone.reservoir);
    if (zone.guide && higher.some(({ guide }) => guide))
      report({ where, path: ['zones', index, 'guide'] }, 'A reservoir has one guide curve.');
    const above = higher.at(-1);
    if (!above || !(typicalTop(checker, zone) > typicalTop(checker, above) + 1e-6)) return;
    report(
      { where, path: ['zones', index, 'top'] },
      `Its top is above that of “${above.name}”. Zones are listed from the highest down.`,
    );
  });
}
