/** A cap on the volume that a user takes: over a year from a date, or over a moving window. */
import { InputError } from '../../base/errors.ts';
import { calendarIn, dayOf, describeDuration, stepLengths, type Step, type Timeline } from '../../base/time.ts';
import { formatNumber } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Diversion } from '../schema/elements/index.ts';
import { LIMITS } from '../schema/limits.ts';
import type { Scope } from '../scope/scope.ts';

/** A licence as it stands when a step begins. */
export interface Licence {
  /** hm³ that count against it. */
  readonly used: Node;
  /** The part of a demand that it allows in this step. */
  allow(demand: Node): Node;
  /** The same licence a step later. */
  after(demand: Node, delivered: Node): Licence;
  /** What its one state holds. */
  readonly carried: Node;
}

/** The share of each step that lies after a renewal within it, its start included. */
function sharesRenewed({ instants, days, dates, timeZone }: Timeline, monthDay: string): Float64Array {
  const [month, day] = monthDay.split('-').map(Number);
  const { startOfDay } = calendarIn(timeZone);
  let year = dates[0].year - 1;
  let renewal = -Infinity;
  return days.map((_, step) => {
    const [start, end] = [instants[step], instants[step + 1]];
    while (renewal < start) renewal = startOfDay(dayOf(year++, month, day));
    return Math.max(0, end - renewal) / (end - start);
  });
}

/** A step that holds the renewal is in two parts, each with its own year's volume. */
function yearlyLicence(scope: Scope, user: Diversion, volume: Node, used: Node): Licence {
  const { graph, flowOf, volumeOf } = scope;
  const share = scope.column((timeline) => sharesRenewed(timeline, user.licenceFrom ?? '01-01'));
  const inNewYear = (demand: Node): Node => graph.min(graph.multiply(demand, share), flowOf(volume));
  const allow = (demand: Node): Node =>
    graph.add(
      graph.min(graph.multiply(demand, graph.subtract(1, share)), flowOf(graph.excess(volume, used))),
      inNewYear(demand),
    );
  function after(demand: Node, delivered: Node): Licence {
    const taken = volumeOf(delivered);
    const sinceRenewal = graph.multiply(taken, graph.divide(inNewYear(demand), graph.max(allow(demand), 1e-30)));
    const next = graph.select(graph.less(0, share), sinceRenewal, graph.add(used, taken));
    return yearlyLicence(scope.later(1), user, volume, next);
  }
  return { used: graph.select(graph.less(share, 1), used, 0), allow, after, carried: used };
}

const DAYS_PER_MONTH = 365.25 / 12;

/** At a monthly step, a window of more than a month is a whole number of them. */
function stepsInWindow(days: number, step: Step): number {
  if (step.unit !== 'month') return Number((days / stepLengths(step)[0]).toFixed(6));
  return days < DAYS_PER_MONTH ? days / DAYS_PER_MONTH : Math.round(days / DAYS_PER_MONTH);
}

export function describeLongWindow(days: number, step: Step): string | undefined {
  if (stepsInWindow(days, step) <= LIMITS.stepsBack) return undefined;
  const most = `${formatNumber(LIMITS.stepsBack)} steps of ${describeDuration(stepLengths(step)[0])}`;
  return `A window of ${describeDuration(days)} is more than ${most}. Use a longer step, or a licence by the year.`;
}

/** `taken` is by step, the latest first. The step that the window's far end cuts counts for its part. */
function movingLicence(scope: Scope, steps: number, volume: Node, taken: readonly Node[], total: Node): Licence {
  const { graph, flowOf, volumeOf } = scope;
  const oldest = taken[taken.length - 1];
  const used = steps <= 1 ? graph.node(0) : graph.subtract(total, graph.multiply(oldest, Math.ceil(steps) - steps));
  return {
    used,
    allow: (demand) => graph.min(demand, flowOf(graph.divide(graph.excess(volume, used), Math.min(steps, 1)))),
    after(_, delivered) {
      const latest = volumeOf(delivered);
      const next = graph.add(graph.subtract(total, oldest), latest);
      return movingLicence(scope, steps, volume, [latest, ...taken.slice(0, -1)], next);
    },
    carried: taken[0],
  };
}

/** It holds state, so it is made once for a run. */
export function createLicence(scope: Scope, user: Diversion): Licence | undefined {
  const { graph, memory, step } = scope;
  const { name, licence, licenceWindow, licenceUsed = 0 } = user;
  if (licence === undefined) return undefined;
  const volume = scope.value(licence);
  if (licenceWindow === undefined)
    return yearlyLicence(scope, user, volume, memory.carry(`volume used of the licence of “${name}”`, licenceUsed));

  const refusal = describeLongWindow(licenceWindow, step);
  if (refusal) throw new InputError(`The licence of “${name}”: ${refusal}`);
  const steps = stepsInWindow(licenceWindow, step);
  // What was taken before the run is spread evenly over the window.
  const before = licenceUsed / Math.max(steps, 1);
  const last = memory.carry(`last volume taken by “${name}”`, before);
  const taken = scope.history(`volumes taken by “${name}”`, last, Math.max(0, Math.ceil(steps) - 2), before);
  return movingLicence(scope, steps, volume, taken, graph.sum(taken));
}

/** What a user would take, step by step, if water were never short. */
export function demandWithinLicence(scope: Scope, user: Diversion, demand: Node): Node {
  const licence = createLicence(scope, user);
  if (!licence) return demand;
  const allowed = licence.allow(demand);
  scope.graph.setNext(licence.carried, licence.after(demand, allowed).carried);
  return allowed;
}
