/** An induced-surcharge diagram as a dam's manual draws it: level against outflow, with a curve for each inflow. */
import { extent, range } from '../../../base/arrays.ts';
import { DAY_VOLUME, formatQuantity, unitOf, type Units } from '../../../base/units.ts';
import { interpolate, type Curve } from '../../../numerics/kernel.ts';
import { tableFamily, type CurveFamily, type FamilyCurve } from '../../schema/curve-family.ts';
import type { TwoWayAxes } from '../../schema/fields.ts';
import type { TwoWayTable } from '../../schema/two-way-table.ts';
import type { DiagramSetting } from '../definition.ts';

export const DIAGRAM_AXES: TwoWayAxes = {
  rows: { label: 'level', quantity: 'level' },
  columns: { label: 'inflow', quantity: 'flow', min: 0 },
  cells: { label: 'outflow', quantity: 'flow', min: 0 },
};

const POINTS_ON_A_CURVE = 40;
const MOST_INFLOWS = 6;

/** Evenly spaced and round in the units shown, up to the first that reaches `greatest`. */
function roundInflows(greatest: number, units: Units): number[] {
  const { factor } = unitOf('flow', units);
  const least = greatest / factor / MOST_INFLOWS;
  const power = 10 ** Math.floor(Math.log10(least));
  const stride = factor * power * ([1, 2, 2.5, 5].find((multiple) => multiple * power >= least * (1 - 1e-9)) ?? 10);
  return range(Math.ceil(greatest / stride - 1e-9)).map((count) => (count + 1) * stride);
}

/** The rule's Q₁ − Q₂·(1 + ln(Q₁/Q₂)) in plain numbers, since a card draws it again at every move of a drag. */
const stillToCome = (inflow: number, outflow: number): number =>
  inflow - (outflow > 0 ? outflow * (1 + Math.log(inflow / outflow)) : 0);

function family(curves: FamilyCurve[]): CurveFamily {
  return { title: 'least outflow by level, for each inflow', x: DIAGRAM_AXES.cells, y: DIAGRAM_AXES.rows, curves };
}

export function formulaDiagram(
  envelope: Curve,
  recessionDays: number,
  { geometry, units, greatestInflow }: DiagramSetting,
): CurveFamily {
  const { storageAt, levelAt, deadLevel } = geometry;
  // With nothing else to go by, the flood whose recession alone would fill half of the lake.
  const halfFilling = (storageAt(envelope.y[0]) - storageAt(deadLevel)) / (2 * recessionDays * DAY_VOLUME);
  const greatest = Math.max(envelope.x[envelope.x.length - 1], greatestInflow) || Math.max(halfFilling, 1);
  const inflows = roundInflows(greatest, units);
  const curves = inflows.map((inflow): FamilyCurve => {
    // Closer together near zero, where the curve bends most.
    const spread = range(POINTS_ON_A_CURVE + 1).map((at) => inflow * (at / POINTS_ON_A_CURVE) ** 2);
    const outflows = [...spread, ...envelope.x.filter((outflow) => outflow < inflow)].sort((a, b) => a - b);
    const storageFor = (outflow: number): number =>
      storageAt(interpolate(envelope, outflow)) - stillToCome(inflow, outflow) * recessionDays * DAY_VOLUME;
    const x = outflows.filter((outflow) => storageFor(outflow) >= storageAt(deadLevel));
    return { name: formatQuantity(inflow, 'flow', units), x, y: x.map((outflow) => levelAt(storageFor(outflow))) };
  });
  const x = [0, ...envelope.x, extent([...envelope.x, ...inflows])[1]];
  return family([
    ...curves,
    { name: 'Envelope', role: 'limit', x, y: x.map((outflow) => interpolate(envelope, outflow)) },
  ]);
}

/** Each curve starts at the last level at which it asks for nothing. */
export function tableDiagram(table: TwoWayTable, { units }: DiagramSetting): CurveFamily {
  const curves = tableFamily(table, DIAGRAM_AXES, units).curves.map(({ name, x, y }) => {
    const first = Math.max(0, x.findIndex((outflow) => outflow > 0) - 1);
    return { name, x: x.slice(first), y: y.slice(first) };
  });
  return family(curves);
}
