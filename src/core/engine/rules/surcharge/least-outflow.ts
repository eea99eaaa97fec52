/** The least outflow that an induced-surcharge diagram calls for, at a lake's level and inflow. */
import { stepLengths } from '../../../base/time.ts';
import { DAY_VOLUME } from '../../../base/units.ts';
import {
  findFallingRoot,
  logarithm,
  lookUp,
  lookUpSurface,
  type Curve,
  type Graph,
  type Node,
  type Operand,
} from '../../../numerics/kernel.ts';
import { tableSurface, type TwoWayTable } from '../../schema/two-way-table.ts';
import type { Pool, Scope } from '../../scope/scope.ts';

/** An operator reads the diagram every hour. One reading does not hold for a longer step. */
const LONGEST_READING_DAYS = 1.001 / 24;
const isLongStep = ({ step }: Scope): boolean => stepLengths(step)[1] > LONGEST_READING_DAYS;

/** The highest level allowed at each outflow, from rows of outflow and level. */
export function envelopeCurve(rows: readonly (readonly number[])[]): Curve {
  return { x: rows.map(([outflow]) => outflow), y: rows.map(([, level]) => level) };
}

/** A flat end says only that the lake may go no higher, and calls for none of its outflows. */
function inverted({ x, y }: Curve): Curve {
  const rising = y.indexOf(y[y.length - 1]) + 1;
  return { x: y.slice(0, rising), y: x.slice(0, rising) };
}

/** hm³ still to be stored if the inflow Q₁ falls as exp(−t/Ts) and Q₂ is held: Ts·[Q₁ − Q₂·(1 + ln(Q₁/Q₂))]. */
function recessionVolume(graph: Graph, inflow: Operand, outflow: Operand, recessionDays: Operand): Node {
  const ratio = graph.divide(graph.max(inflow, 1e-12), graph.max(outflow, 1e-12));
  const flow = graph.subtract(inflow, graph.multiply(outflow, graph.add(1, logarithm(graph, ratio))));
  return graph.multiply(flow, graph.multiply(recessionDays, DAY_VOLUME));
}

export interface Formula {
  readonly envelope: Curve;
  /** Metres added to every level of the envelope. */
  readonly lift: Node;
  readonly recessionDays: Node;
}

/** The Q₂ at which storage + `recessionVolume` is the envelope's storage at Q₂. Above the envelope, its own outflow. */
export function outflowByFormula(scope: Scope, pool: Pool, { envelope, lift, recessionDays }: Formula): Node {
  const { graph } = scope;
  const inflow = graph.max(pool.inflow, 0);
  const overEnvelope = (outflow: Operand): Node =>
    graph.subtract(pool.storage, pool.storageAt(graph.add(lookUp(graph, envelope, outflow), lift)));
  function excessAt(outflow: Operand): Node {
    const toCome = recessionVolume(graph, inflow, graph.min(outflow, inflow), recessionDays);
    const inThisStep = isLongStep(scope) ? scope.volumeOf(graph.subtract(inflow, outflow)) : -Infinity;
    return graph.add(overEnvelope(outflow), graph.max(toCome, inThisStep));
  }
  const isAbove = graph.lessOrEqual(0, overEnvelope(inflow));
  const enters = graph.and(graph.not(isAbove), graph.less(0, excessAt(0)));
  const below = findFallingRoot(graph, excessAt, inflow, { enters, otherwise: 0 });

  // Held for a whole step, the envelope's outflow could draw the lake far under it, and the gates would then swing.
  const toEnvelope = graph.add(inflow, scope.flowOf(overEnvelope(inflow)));
  const level = graph.subtract(pool.level, lift);
  const above = graph.clamp(lookUp(graph, inverted(envelope), level), inflow, toEnvelope);
  return graph.select(isAbove, above, below);
}

/** Under its first level a table asks for nothing. Under its first inflow it asks in proportion to the inflow. */
export function outflowByTable(scope: Scope, pool: Pool, table: TwoWayTable): Node {
  const { graph } = scope;
  const [[firstLevel], [firstInflow]] = [table.rows, table.columns];
  const share = firstInflow > 0 ? graph.clamp(graph.divide(pool.inflow, firstInflow), 0, 1) : 1;
  const inflow = graph.max(pool.inflow, firstInflow);
  const withinTable = (level: Node, cell: Node): Node =>
    graph.select(graph.less(level, firstLevel - 1e-9), 0, graph.multiply(cell, share));
  const atStart = withinTable(pool.level, scope.twoWay(table, graph.max(pool.level, firstLevel), inflow));
  if (!isLongStep(scope)) return atStart;

  const surface = tableSurface(table);
  function lackAt(outflow: Operand): Node {
    const level = pool.levelAt(graph.subtract(pool.water, scope.volumeOf(outflow)));
    return graph.subtract(withinTable(level, lookUpSurface(graph, surface, level, inflow)), outflow);
  }
  const most = surface.values.reduce((greatest, cell) => Math.max(greatest, cell), 0);
  return findFallingRoot(graph, lackAt, most, { enters: graph.less(0, lackAt(0)), otherwise: 0 });
}
