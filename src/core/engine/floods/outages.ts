import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { plural } from '../../base/units.ts';
import type { Model } from '../model/model.ts';
import { choose } from '../model/scenario.ts';
import { currentValue } from '../schema/values.ts';
import { ofKind } from '../schema/elements/index.ts';
import type { Flood } from '../schema/floods.ts';
import { hasOpenings } from '../schema/gates.ts';
import { listsUnits, listUnits, wholePlant } from '../schema/units.ts';

type Outage = Flood['outages'][number];

export function describeOutage({ element, outlet, count }: Outage): string {
  return outlet === undefined ? `${plural(count, 'unit')} of ${element}` : `${count} of “${outlet}” at ${element}`;
}

/** Takes gates or units out of service between two dates, both included. It changes the model in place. */
export function takeOutOfService(model: Model, outage: Outage, from: string, to: string): void {
  const { element, outlet, count } = outage;
  const refuseMoreThan = (present: number): void => {
    if (count > present) throw new InputError(`The flood takes out ${describeOutage(outage)}, which has ${present}.`);
  };
  if (outlet === undefined) {
    const plant = choose(ofKind(model.elements, 'plant'), element, 'plant');
    refuseMoreThan(wholePlant(plant).units);
    if (!listsUnits(plant)) plant.outages.push({ from, to, units: count });
    // Of units that differ, a flood loses those that pass most.
    const lost = listUnits(plant)
      .toSorted((a, b) => b.group.fullFlow - a.group.fullFlow)
      .slice(0, count);
    for (const [group, { length }] of Map.groupBy(lost, (unit) => unit.group))
      group.outages.push({ from, to, units: length });
    return;
  }
  const { outlets } = choose(ofKind(model.elements, 'reservoir'), element, 'reservoir');
  const gates = choose(outlets, outlet, `outlet of ${element} named`);
  const present = Math.round(currentValue(gates.count, model.parameters));
  refuseMoreThan(present);
  // A gate that is stuck shut still spills over its top, so it cannot just be counted out.
  if (hasOpenings(gates))
    gates.outages = [...range(count).map((gate) => ({ from, to, gate: present - gate })), ...(gates.outages ?? [])];
  else gates.count = present - count;
}
