import { withStoredUnit, type About, type Note, type OutputTable } from '../../base/tables.ts';
import { formatNumber, toShown, unitOf, withUnit, type UnitSystem } from '../../base/units.ts';
import { namesOf } from '../../engine/model.ts';
import { describeSettings, hasTestedLimits, isFinished, limitsBrokenOnTest, type Front } from '../../engine/search.ts';

/** How a front was found, for whatever is exported of it. */
export function frontFacts(front: Front): About['facts'] {
  const { settings, evaluations } = front;
  return {
    Settings: describeSettings(settings),
    'Test period': settings.testPeriod ?? undefined,
    Evaluations: formatNumber(evaluations) + (isFinished(front) ? '' : ', not finished'),
  };
}

/**
 * The name and the parameters are written as `simulate --policies` reads them, under their names: with their units,
 * or `bare` in stored units, as the command has always written them.
 */
export function frontTable(front: Front, policies: readonly number[], units: UnitSystem, bare = false): OutputTable {
  const { objectives, operation, settings, values, testValues = [] } = front;
  const scores = [...values, ...testValues].map((column, index) => {
    const { name, quantity } = objectives[index % objectives.length];
    const period = index < objectives.length ? settings.period : settings.testPeriod;
    return { column, heading: withUnit(`${name}, ${period}`, quantity, units), unit: unitOf(quantity, units) };
  });
  const tunables = operation.parameters.map(({ name, label, quantity }, index) => ({
    column: front.parameters[index],
    heading: bare ? name : withUnit(name, quantity, units),
    unit: bare ? { symbol: '', factor: 1 } : unitOf(quantity, units),
    meaning: bare ? withStoredUnit(label || name, quantity) : withUnit(label || name, quantity, units),
  }));
  const columns = [...tunables, ...scores];
  const brokenHeading = hasTestedLimits(front) ? [`Limits broken, ${settings.testPeriod}`] : [];
  return {
    name: `Search ${front.id}`,
    notes: tunables.flatMap(({ heading, meaning }): Note[] =>
      meaning === heading ? [] : [[`Column ${heading}`, meaning]],
    ),
    headings: ['name', ...columns.map(({ heading }) => heading), ...brokenHeading],
    rows: policies.map((policy) => [
      `Policy ${policy + 1}`,
      ...columns.map(({ column, unit }) => toShown(column[policy], unit)),
      ...brokenHeading.map(() => namesOf(limitsBrokenOnTest(front, policy)).join('; ')),
    ]),
  };
}
