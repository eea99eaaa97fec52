/** The highest and lowest values of a time chart's lines, so that the worst day need not be hunted for. */
import type { Quantity } from '../../../core/base/units.ts';
import type { TimeLine, TimePanel } from './time-lines.ts';

export interface Extreme {
  readonly value: number;
  /** The step that holds it. Of several, the first. */
  readonly days: readonly [first: number, end: number];
}

export interface Extremes {
  readonly name: string;
  readonly quantity: Quantity;
  readonly highest: Extreme;
  readonly lowest: Extreme;
}

function findExtreme({ values, edges }: TimeLine, sign: number): Extreme | undefined {
  let best = -1;
  for (let step = 0; step < values.length; step++)
    if (Number.isFinite(values[step]) && (best < 0 || sign * values[step] > sign * values[best])) best = step;
  return best < 0 ? undefined : { value: values[best], days: [edges[best], edges[best + 1]] };
}

export function listExtremes(panels: readonly TimePanel[]): Extremes[] {
  return panels.flatMap(({ name, quantity, lines }) => {
    const results = lines.filter(({ style }) => style !== 'zone' && style !== 'mark');
    return results.flatMap((line) => {
      const [highest, lowest] = [findExtreme(line, 1), findExtreme(line, -1)];
      const label = results.length === 1 || line.name === name ? name : `${name}: ${line.name}`;
      return highest && lowest ? { name: label, quantity, highest, lowest } : [];
    });
  });
}
