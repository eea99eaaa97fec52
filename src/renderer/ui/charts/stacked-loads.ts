import type { TimeLine } from './time-lines.ts';

/** More units than this share a hue and a key with the others of their group. */
const MOST_APART = 8;

/** Generation stacks upwards and pumping downwards. A unit that never runs is left out. */
export function stackedLoads(
  units: readonly { name: string; load: ArrayLike<number> }[],
  edges: TimeLine['edges'],
): TimeLine[] {
  const [above, below] = [0, 1].map(() => new Float64Array(edges.length - 1));
  const running = units
    .map(({ name, load }) => ({ name, load: Float64Array.from(load) }))
    .filter(({ load }) => load.some((power) => Math.abs(power) > 1e-6));
  const groupName = (name: string): string => (running.length > MOST_APART ? name.replace(/ \d+$/, '') : name);
  const groups = [...new Set(running.map(({ name }) => groupName(name)))];
  return running.map(({ name, load }) => ({
    name,
    group: groupName(name),
    edges,
    values: load,
    low: load.map((power, step) => (power < 0 ? below[step] : above[step])),
    high: load.map((power, step) => ((power < 0 ? below : above)[step] += power)),
    hue: groups.indexOf(groupName(name)),
    style: 'stacked',
    headings: { values: name },
  }));
}
