/** The forms that fitted rules can take, and the numbers of one. */
import { mean, range, sum } from '../../base/arrays.ts';
import type { Quantity } from '../../base/units.ts';

export const PARTS = {
  guide: { label: 'Guide curve', quantity: 'volume' },
  usual: { label: 'Usual release', quantity: 'flow' },
  share: { label: 'Share of the inflow', quantity: 'fraction' },
  ration: { label: 'Filling for rationing', quantity: 'fraction' },
  daysAbove: { label: 'Time to return from above', quantity: 'days' },
  daysBelow: { label: 'Time to return from below', quantity: 'days' },
  least: { label: 'Least release', quantity: 'flow' },
  most: { label: 'Greatest release', quantity: 'flow' },
  rise: { label: 'Fastest rise of the release', quantity: 'flowRamp' },
  floodInflow: { label: 'Inflow that counts as a flood', quantity: 'flow' },
  floodRelease: { label: 'Holding back during a flood', quantity: 'flow' },
} as const satisfies Record<string, { label: string; quantity: Quantity }>;
export type Part = keyof typeof PARTS;
export const PART_NAMES = Object.keys(PARTS) as Part[];

/** A value on the first day of a month, counted from 0. */
export interface Point {
  readonly month: number;
  readonly value: number;
}

export interface Design {
  /** Whether the lake is held to its guide curve above a floor of releases, or a usual release only leans towards it. */
  readonly form: 'guide-curve' | 'usual-release';
  /** Whether the usual release runs straight from one point to the next, or holds until then. */
  readonly between: 'linear' | 'step';
  /** A part with one point is the same all year, and one with none is left out. */
  readonly parts: Record<Part, readonly Point[]>;
}

export function listNumbers({ parts }: Design): (Point & { part: Part })[] {
  return PART_NAMES.flatMap((part) => parts[part].map((point) => ({ ...point, part })));
}

/** The same design with other values, in the order of `listNumbers`. */
export function withValues(design: Design, values: ArrayLike<number>): Design {
  let next = 0;
  const parts = PART_NAMES.map((part) => [
    part,
    design.parts[part].map(({ month }) => ({ month, value: values[next++] })),
  ]);
  return { ...design, parts: Object.fromEntries(parts) as Design['parts'] };
}

/** Of designs that differ only in their values. */
export function averageDesigns(designs: readonly Design[]): Design {
  const lists = designs.map(listNumbers);
  return withValues(
    designs[0],
    lists[0].map((_, at) => mean(lists.map((numbers) => numbers[at].value))),
  );
}

export function valueInMonth(points: readonly Point[], month: number, between: Design['between']): number {
  const before = points.findLast((point) => point.month <= month) ?? points[points.length - 1];
  if (between === 'step') return before.value;
  const after = points.find((point) => point.month > month) ?? points[0];
  const length = (after.month - before.month + 12) % 12 || 12;
  return before.value + ((after.value - before.value) * ((month - before.month + 12) % 12)) / length;
}

function subsets<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

const betweenPoints = (design: Design, part: Part): Design['between'] => (part === 'usual' ? design.between : 'linear');

/** The months of those of a part's points that keep its shape best. */
export function chooseMonths(design: Design, part: Part, count: number): number[] {
  const [points, between] = [design.parts[part], betweenPoints(design, part)];
  const distance = (kept: Point[]): number =>
    sum(range(12).map((month) => (valueInMonth(kept, month, between) - valueInMonth(points, month, between)) ** 2));
  const candidates = subsets(points, count).map((kept) => ({ kept, distance: count > 0 ? distance(kept) : 0 }));
  return candidates
    .reduce((best, each) => (each.distance < best.distance ? each : best))
    .kept.map(({ month }) => month);
}

/** With a part's points in other months. A single point takes the year's mean. */
export function withMonths(design: Design, part: Part, months: readonly number[]): Design {
  const valueIn = (month: number): number => valueInMonth(design.parts[part], month, betweenPoints(design, part));
  const points = months.map((month) => ({
    month,
    value: months.length > 1 ? valueIn(month) : mean(range(12).map(valueIn)),
  }));
  return { ...design, parts: { ...design.parts, [part]: points } };
}

/** With each month's usual release held at its mean. */
export function withHeldRelease(design: Design): Design {
  const valueIn = (month: number): number => valueInMonth(design.parts.usual, month % 12, design.between);
  const usual = range(12).map((month) => ({ month, value: (valueIn(month) + valueIn(month + 1)) / 2 }));
  return { ...design, between: 'step', parts: { ...design.parts, usual } };
}
