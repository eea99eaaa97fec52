/** The library wraps a long legend, but leaves the plot where it was, under the second line. */
import type { EChartsOption } from 'echarts';

export const LEGEND_LINE = 20;
/** A little more than a letter, and than a key with the gaps round it, take at the legend's size. */
const [LETTER, KEY] = [6.8, 32];

/** Where the plot begins, under a legend of so many lines. */
export const plotTop = (lines: number): number => 12 + LEGEND_LINE * lines;

export function legendLines({ legend, series }: EChartsOption, width: number): number {
  const [own] = [legend ?? []].flat();
  if (!own || own.show === false) return 0;
  const items = own.data ?? [series ?? []].flat();
  const names = new Set(items.flatMap((item) => (typeof item === 'string' ? item : (item.name ?? []))));
  let [lines, used] = [1, 0];
  for (const name of names) {
    const room = KEY + LETTER * String(name).length;
    if (used > 0 && used + room > width) [lines, used] = [lines + 1, 0];
    used += room;
  }
  return lines;
}
