/** Whether the plan or the rules are recommended, and what either misses of what was asked. */
import { describeInstant } from '../../../base/time.ts';
import { formatQuantity, plural } from '../../../base/units.ts';
import { HOURS_PER_DAY } from '../costs.ts';
import type { Simulated } from './course.ts';
import type { Proposal } from './orders.ts';
import { withWaterLeft } from './result.ts';
import type { Setup } from './setup.ts';

/** Shares within which a pin, an end (of the useful storage) and a release count as met. */
const TOLERANCES = { pin: 0.005, end: 2e-4, release: 0.02 };

function describeSteps({ stretch: { timeline } }: Setup, steps: readonly number[]): string {
  const hours = plural(steps.length * Number((timeline.days[0] * HOURS_PER_DAY).toFixed(2)), 'hour');
  return `for ${hours}, first at ${describeInstant(timeline.instants[steps[0]], timeline.timeZone)}`;
}

/** The pins and the ends that a course misses, in words. */
export function describeMisses(setup: Setup, { course }: Simulated): string[] {
  const { basin, pins, ends } = setup;
  const ofPins = course.machines.flatMap(({ element, power }) => {
    const missed = [...(pins.get(element) ?? [])]
      .filter(([step, pinned]) => Math.abs(power[step] - pinned) > 1e-3 + TOLERANCES.pin * Math.abs(pinned))
      .sort(([a], [b]) => a - b);
    if (missed.length === 0) return [];
    const [[step, pinned]] = missed;
    const [made, asked] = [power[step], pinned].map((each) => formatQuantity(each, 'power'));
    const when = describeSteps(
      setup,
      missed.map(([at]) => at),
    );
    return `${element} misses its pin ${when}, with ${made} for ${asked}. Its units, its water or an obligation do not allow it.`;
  });
  const ofEnds = basin.stores.flatMap(({ name, geometry, floor, full }, lake) => {
    const [asked, reached] = [ends[lake], course.lakes[lake].storage.at(-1) ?? NaN];
    if (asked === undefined || Math.abs(reached - asked) <= TOLERANCES.end * (full - floor)) return [];
    const [is, wanted] = [reached, asked].map((storage) => formatQuantity(storage, 'volume', basin.model.units));
    const [level, wantedLevel] = [reached, asked].map((storage) =>
      formatQuantity(geometry.levelAt(storage), 'level', basin.model.units, 6),
    );
    return `${name} ends at ${is}, and not at the ${wanted} that was asked for: at ${level}, and not ${wantedLevel}. The plan comes no nearer.`;
  });
  return [...ofPins, ...ofEnds];
}

export function describeBreaches(setup: Setup, { breaches }: Simulated): string[] {
  return breaches.map(({ name, steps }) => `${name} is not met ${describeSteps(setup, steps)}.`);
}

export function describeChangedReleases(setup: Setup, { releases }: Proposal, { readings }: Simulated): string[] {
  return setup.basin.stores.flatMap(({ name }, lake) => {
    const slack = 1e-3 + TOLERANCES.release * Math.max(...releases[lake]);
    const steps = [...releases[lake].keys()].filter(
      (step) => Math.abs(readings.reservoirs[lake].release[step] - releases[lake][step]) > slack,
    );
    return steps.length > 0
      ? `An obligation or the works change the release that the optimiser chose for ${name} ${describeSteps(setup, steps)}. The plan shows it as changed, and may fall short of the best by more than its gap.`
      : [];
  });
}

/** Money within which two courses count as alike. */
const rounding = ({ course }: Simulated): number => 1e-9 * Math.abs(course.income) + 1e-6;

/** What was asked for comes first, then the limits, and then the income with the water left. */
export function isBetter(setup: Setup, one: Simulated, other: Simulated): boolean {
  const [misses, otherMisses] = [one, other].map((each) => describeMisses(setup, each).length);
  if (misses !== otherMisses) return misses < otherMisses;
  const isAlike = Math.abs(one.penalties - other.penalties) <= 0.01 * Math.max(one.penalties, other.penalties);
  if (!isAlike) return one.penalties < other.penalties;
  return withWaterLeft(one.course) > withWaterLeft(other.course) + rounding(one);
}

/** The rules know nothing of pins and ends, so they take the plan's place only where they meet them all. */
export function preferRules(setup: Setup, plan: Simulated, rules: Simulated): boolean {
  return describeMisses(setup, rules).length === 0 && isBetter(setup, rules, plan);
}

/** For a plan that stands although the rules earn more. */
export function explainShortfall(setup: Setup, plan: Simulated, rules: Simulated): string[] {
  const more = withWaterLeft(rules.course) - withWaterLeft(plan.course);
  if (more <= rounding(plan)) return [];
  const cause =
    describeMisses(setup, rules).length > 0
      ? 'they do not keep to what you have pinned or given for the end. Free that, and plan again, to earn at least as much'
      : `they do not meet ${rules.breaches.map(({ name }) => name).join('; ')}`;
  return [
    `With the water left counted, the rules earn ${formatQuantity(more, 'money', setup.basin.model)} more than this plan, but ${cause}.`,
  ];
}
