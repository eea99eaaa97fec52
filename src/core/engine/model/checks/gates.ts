/** What is wrong with an outlet's gates, its outages and where it flows. */
import { describeEmptySpan } from '../../../base/time.ts';
import { largestOpening } from '../../physics/gate-flow.ts';
import type { Outlet, Reservoir } from '../../schema/elements/index.ts';
import { GATE_LAWS } from '../../schema/elements/outlet.ts';
import { hasOpenings, leaksWhenShut, outletsElsewhere } from '../../schema/gates.ts';
import { filledCells } from '../../schema/two-way-table.ts';
import type { Place } from '../subjects.ts';
import { within, type Checker } from './context.ts';

type Fail = (message: string, ...keys: (string | number)[]) => void;

function checkGateTable({ show }: Checker, outlet: Outlet, fail: Fail): void {
  const { gateTable } = outlet;
  if (!gateTable)
    return fail('Paste the table of one gate, with levels down its side and openings across its top.', 'gateTable');
  if (leaksWhenShut(outlet) && outlet.height !== undefined)
    fail('The table already gives the flow over the shut gate. Leave the height empty.', 'height');
  for (const [row, flows] of filledCells(gateTable).entries()) {
    const column = flows.findIndex((flow, at) => at > 0 && flow < flows[at - 1]);
    if (column < 0) continue;
    const [level, wider, narrower] = [
      gateTable.rows[row],
      gateTable.columns[column],
      gateTable.columns[column - 1],
    ].map((length) => show(length, 'level'));
    return fail(`At ${level} the gate passes less when ${wider} open than when ${narrower} open.`, 'gateTable');
  }
}

function checkOpeningGates(checker: Checker, reservoir: Reservoir, outlet: Outlet, fail: Fail): void {
  const { law, width, height, count, smallestMove = 0 } = outlet;
  if (law === 'gateTable') checkGateTable(checker, outlet, fail);
  if (width === undefined && (law !== 'gateTable' || height !== undefined))
    fail('Give the width of one gate.', 'width');
  if (typeof count !== 'number') fail('Each gate has its own opening, so their number cannot be tunable.', 'count');
  if (smallestMove > largestOpening(outlet))
    fail(`It is more than the largest opening, ${checker.show(largestOpening(outlet), 'level')}.`, 'smallestMove');
  if (reservoir.capacityAt === 'start')
    fail('The flow of such gates follows the level. Set the reservoir’s gate capacity to follow it too.', 'law');
  if (reservoir.turbinesInOutlets)
    fail('Turbines cannot sit in such gates. Clear that setting of the reservoir.', 'law');
}

function checkOutages({ show, rangeOf }: Checker, outlet: Outlet, fail: Fail): void {
  const most = rangeOf(outlet.count)?.[1] ?? Infinity;
  outlet.outages?.forEach(({ from, to, fromTime, toTime, gate = 0, stuckAt = 0 }, index) => {
    const empty = describeEmptySpan(from, to, fromTime, toTime);
    if (empty) fail(empty, 'outages', index, 'to');
    if (gate > most) fail(`There is no gate ${gate}: the outlet has ${most}.`, 'outages', index, 'gate');
    const stuck = !hasOpenings(outlet)
      ? stuckAt > 0 && 'Only a gate that is given by its size, or by a table of level and opening, can stick open.'
      : stuckAt > largestOpening(outlet) &&
        `${show(stuckAt, 'level')} is more than the largest opening, ${show(largestOpening(outlet), 'level')}.`;
    if (stuck) fail(stuck, 'outages', index, 'stuckAt');
  });
}

/** Gives whether the outlet is sound enough for its sill to be looked at. */
export function checkGates(checker: Checker, reservoir: Reservoir, index: number, place: Place): boolean {
  const outlet = reservoir.outlets[index];
  const before = checker.problems.length;
  const fail: Fail = (message, ...keys) =>
    checker.report(within(place, `outlet “${outlet.name}”`, 'outlets', index, ...keys), message);
  if (hasOpenings(outlet)) {
    checkOpeningGates(checker, reservoir, outlet, fail);
    if (reservoir.outlets.some((other) => other !== outlet && other.name === outlet.name))
      fail('Another outlet has the same name, so a rule could not tell their gates apart.', 'name');
  } else if (GATE_LAWS.some((law) => law === outlet.law)) fail('Gates need the type “Gated outlet”.', 'type');
  if (outlet.type === 'gated') checkOutages(checker, outlet, fail);
  if (outlet.type === 'gated' && reservoir.turbinesInOutlets && outletsElsewhere(reservoir).includes(outlet))
    fail('The turbines sit in the gated outlets, so say where the plant flows instead.', 'to');
  return checker.problems.length === before;
}
