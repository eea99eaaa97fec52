import type { OutputTable } from '../formats/write/table.ts';
import { namesOf } from '../model/editing.ts';
import { withUnit } from '../units/format.ts';
import { toShown, unitOf, type UnitSystem } from '../units/quantities.ts';
import { rowOf, type Front } from './front.ts';
import { hasTestedLimits, limitsBrokenOnTest } from './test-limits.ts';

/** The name and the parameters are written as `simulate --policies` reads them: in stored units, under their names. */
export function frontTable(front: Front, policies: readonly number[], units: UnitSystem): OutputTable {
  const { objectives, operation, settings, values, testValues = [] } = front;
  const scores = [...values, ...testValues].map((column, index) => {
    const { name, quantity } = objectives[index % objectives.length];
    const period = index < objectives.length ? settings.period : settings.testPeriod;
    return { column, heading: withUnit(`${name}, ${period}`, quantity, units), unit: unitOf(quantity, units) };
  });
  const brokenHeading = hasTestedLimits(front) ? [`Limits broken, ${settings.testPeriod}`] : [];
  return {
    name: `Search ${front.id}`,
    headings: [
      'name',
      ...operation.parameters.map(({ name }) => name),
      ...scores.map(({ heading }) => heading),
      ...brokenHeading,
    ],
    rows: policies.map((policy) => [
      `Policy ${policy + 1}`,
      ...rowOf(front.parameters, policy),
      ...scores.map(({ column, unit }) => toShown(column[policy], unit)),
      ...brokenHeading.map(() => namesOf(limitsBrokenOnTest(front, policy)).join('; ')),
    ]),
  };
}
