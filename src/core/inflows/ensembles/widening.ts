/** Gives a forecast the spread that its errors call for. Its median and the order of its members stay. */
import { range, sum } from '../../base/arrays.ts';

export const FEWEST_WIDENED = 21;
/** The 95th percentile of the standard normal distribution. */
export const NORMAL_95 = 1.645;

export interface Errors {
  /** By day, the standard deviation to add to asinh(flow / scale), which above the scale is like a logarithm. */
  readonly deviations: readonly number[];
  /** With none, to the logarithm itself. */
  readonly scale?: number;
}

const [FIRST_DAY_ERROR, GREATEST_ERROR] = [0.2, 0.6];
export const USUAL_ERRORS_IN_WORDS = `an assumed error of ${100 * FIRST_DAY_ERROR} % on its first day, which grows to ${100 * GREATEST_ERROR} %`;

/** A random walk in the logarithm, up to a ceiling. `age` is the number of days that the forecast has already run. */
export function usualErrors(days: number, age: number): Errors {
  return { deviations: range(days).map((day) => Math.min(GREATEST_ERROR, FIRST_DAY_ERROR * Math.sqrt(age + day + 1))) };
}

/** Tukey's lambda approximation, within 0.01 from the 1st to the 99th percentile. */
const normalScore = (share: number): number => 4.91 * (share ** 0.14 - (1 - share) ** 0.14);

/**
 * Each day, a member moves by the normal score of its rank. Equal members are ranked by volume, and then as listed.
 * The errors are those of the band's edges. So a member above the band gains what a flow at its edge would: the same
 * ratio would make the one member that has a great flood into a flood that no river has.
 */
export function widened(members: readonly Float64Array[], { deviations, scale }: Errors): Float64Array[] {
  const volumes = members.map((member) => sum(member));
  const result = members.map((member) => member.slice());
  deviations.forEach((deviation, day) => {
    if (deviation === 0) return;
    const order = range(members.length).sort((a, b) => members[a][day] - members[b][day] || volumes[a] - volumes[b]);
    const edge = members[order[Math.ceil(0.95 * (order.length - 1))]][day];
    order.forEach((member, rank) => {
      const [flow, error] = [
        Math.min(members[member][day], edge),
        deviation * normalScore((rank + 0.5) / order.length),
      ];
      const moved = scale
        ? scale * Math.sinh(Math.asinh(flow / scale) + error)
        : flow * Math.exp(Math.sign(flow) * error);
      result[member][day] = (flow < 0 ? moved : Math.max(0, moved)) + (members[member][day] - flow);
    });
  });
  return result;
}
