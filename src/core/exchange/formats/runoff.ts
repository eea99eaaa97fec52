// A flow that is given as a depth over its catchment, such as in mm a day.
import { toDigits } from '../../base/arrays.ts';
import { fold, WORDS } from './cells/words.ts';

const OVER = ' over ';

/** The unit of such a flow, as `parseUnit` reads it. The area is in km². */
export const depthOverArea = (depthUnit: string, area: number): string =>
  `${depthUnit}${OVER}${toDigits(area, 10)} km²`;

/** The unit of the depth, and the text of the area if there is one. */
export function splitArea(unit: string): [depthUnit: string, area?: string] {
  const at = unit.indexOf(OVER);
  return at < 0 ? [unit] : [unit.slice(0, at), unit.slice(at + OVER.length)];
}

/** Such as Runoff, Q or Qobs. */
export function namesAFlow(name: string): boolean {
  const folded = fold(name);
  return !WORDS.rain.test(folded) && (WORDS.flowing.test(folded) || /^q(o|obs|sim|mm)\b/.test(folded));
}
