/** The headings of a two-way amount take their unit from what their side goes by. */
import { formatQuantity, toShown, toStored, unitOf, type Quantity, type Units } from '../../base/units.ts';
import type { Heading } from '../schema/two-way-table.ts';

/**
 * Changes them in place. Where they cannot be converted they keep their figures as shown, since a table is often
 * pasted before its signals are chosen, and the note says so.
 */
export function remeasureHeadings(
  headings: Heading[],
  [from, to]: readonly [Quantity, Quantity],
  units: Units,
  convert: ((value: number) => number) | undefined,
): string | undefined {
  const asShown = (value: number): number => toStored(toShown(value, unitOf(from, units)), unitOf(to, units));
  const last = headings.at(-1);
  if (typeof last !== 'number') return undefined;
  headings.forEach((heading, at) => (headings[at] = (convert ?? asShown)(Number(heading))));
  const [before, after] = [formatQuantity(last, from, units), formatQuantity(asShown(last), to, units)];
  return convert ? undefined : `the headings keep their figures, so ${before} is now ${after}. Check them.`;
}
