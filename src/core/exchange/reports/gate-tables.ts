// The tables by which an operator sets a reservoir's gates.
import { range } from '../../base/arrays.ts';
import {
  formatQuantity,
  formatShown,
  listInWords,
  toShown,
  toStored,
  unitOf,
  type Quantity,
  type Units,
} from '../../base/units.ts';
import {
  GATE_TABLE_AXES,
  gateCount,
  hasOpenings,
  inOrderOfUse,
  lakeGeometry,
  sillLevel,
  type Outlet,
  type Reservoir,
} from '../../engine/model.ts';
import { flowAtOpenings, gateRating, openingsForFlow } from '../../engine/simulation.ts';
import { roundTicks } from './chart.ts';
import { twoWayDetail } from './curve-family.ts';
import { markup, reportTable, type Content } from './html.ts';

/** Round in the units shown: above `lowest`, up to about `highest`. */
function roundValues(lowest: number, highest: number, quantity: Quantity, units: Units, most: number): number[] {
  const unit = unitOf(quantity, units);
  const ticks = roundTicks(toShown(lowest, unit), toShown(highest, unit), most);
  return ticks.map(({ at }) => toStored(at, unit)).filter((value) => value > lowest + 1e-9);
}

/** Most releases are a small part of a spillway's capacity, so even steps are led by a tenth, a fifth and half of one. */
function withSmallValues(evenSteps: readonly number[]): number[] {
  return [...evenSteps.slice(0, 1).flatMap((first) => [first / 10, first / 5, first / 2]), ...evenSteps];
}

/** Gates that stand alike are told together, as in "2 × 8, 1 × 2.5". */
function describeOpenings(openings: readonly number[], units: Units): string {
  const shown = openings.filter((opening) => opening > 0).map((opening) => formatShown(opening, 'level', units, 3));
  return (
    [...Map.groupBy(shown, (each) => each)].map(([opening, { length }]) => `${length} × ${opening}`).join(', ') ||
    'shut'
  );
}

function outletTables(reservoir: Reservoir, outlet: Outlet, units: Units): Content {
  const sill = sillLevel(outlet, reservoir) ?? Infinity;
  const highest = outlet.law === 'gateTable' ? outlet.gateTable?.rows.at(-1) : undefined;
  const top = highest ?? reservoir.crestLevel ?? lakeGeometry(reservoir).topLevel;
  const count = gateCount(outlet);
  if (!(top > sill) || count === 0) return undefined;
  const gate = gateRating(reservoir, outlet);
  const levels = [...roundValues(sill, top, 'level', units, 20).filter((level) => level < top - 1e-9), top];
  const widest = gate.widest(top);
  const openings = [
    0,
    ...withSmallValues(roundValues(0, widest, 'level', units, 6)).filter((each) => each < widest - 1e-9),
    widest,
  ];
  const cells = levels.map((level) => openings.map((opening) => gate.total(level, opening)));
  // A dam's own table is printed with its settings.
  const rating =
    outlet.law !== 'gateTable' &&
    markup`<h4>${outlet.name}: flow of one gate</h4>${twoWayDetail({ rows: levels, columns: openings, cells }, GATE_TABLE_AXES, units)}`;

  const capacityAt = (level: number): number => flowAtOpenings(reservoir, outlet, level, range(count).fill(widest));
  const flows = withSmallValues(roundValues(0, capacityAt(top), 'flow', units, 6)).filter(
    (flow) => flow <= capacityAt(top),
  );
  const schedule = {
    columns: [
      { label: 'Level', quantity: 'level' as const, digits: 6 },
      ...flows.map((flow) => ({ label: formatQuantity(flow, 'flow', units) })),
    ],
    rows: levels.map((level) => [
      level,
      ...flows.map((flow) =>
        flow > capacityAt(level)
          ? undefined
          : describeOpenings(openingsForFlow(reservoir, outlet, level, flow).openings, units),
      ),
    ]),
  };
  return markup`${rating}<h4>${outlet.name}: openings for a flow</h4>
<p>How many gates to open, and by how many ${unitOf('level', units).symbol}, with all in service. The flow includes what passes over shut gates. A dash is more than the gates can pass.</p>${reportTable(schedule, units)}`;
}

export function gatesContent(reservoir: Reservoir, units: Units): Content {
  const groups = inOrderOfUse(reservoir).map(
    (group) => listInWords(group.map(({ name }) => `“${name}”`)) + (group.length > 1 ? ' together' : ''),
  );
  const tables = reservoir.outlets.filter(hasOpenings).map((outlet) => outletTables(reservoir, outlet, units));
  const hasOrder = inOrderOfUse(reservoir).flat().length > 1;
  if (!hasOrder && tables.length === 0) return undefined;
  return markup`<h3>Setting the gates</h3>${hasOrder && markup`<p>Pass what the turbines do not take through ${groups.join(', then ')}.</p>`}${tables}`;
}
