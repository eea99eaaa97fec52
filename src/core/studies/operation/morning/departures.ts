/** Where a plan does not come out as it was given, and where it goes against an obligation. */
import { clamp } from '../../../base/arrays.ts';
import type { Instant } from '../../../base/time.ts';
import { formatQuantity, plural, type Units } from '../../../base/units.ts';
import { isRouted, ofKind, ruleRole, type Model } from '../../../engine/model.ts';
import { LIMIT_NAMES } from '../../../engine/runs.ts';
import {
  allProbes,
  daysInSeason,
  mapProbe,
  namedProbes,
  traceProbe,
  type Decision,
  type Probe,
} from '../../../engine/simulation.ts';
import { MEASURE_QUANTITIES, type PlanColumn } from './own-plan.ts';
import { isPlanRule } from './plan-rules.ts';
import { settingFor, type DamSetting } from './sheet-plan.ts';

const differs = (asked: number, got: number): boolean => Math.abs(got - asked) > 0.005 * Math.abs(asked) + 1e-3;

function outcome(column: PlanColumn, setting: DamSetting, asked: number): number {
  const { measure, outlet, gates } = column;
  if (measure !== 'opening') return settingFor(column, setting);
  const openings = setting.outlets.find(({ name }) => name === outlet)?.openings ?? [];
  // Which gates are used depends on which are in service.
  const nearest = openings.toSorted((a, b) => Math.abs(a - asked) - Math.abs(b - asked));
  return nearest[(gates ?? openings.length) - 1] ?? 0;
}

export function describeDifferences(
  column: PlanColumn,
  settings: readonly DamSetting[],
  when: (period: number) => string,
  model: Model,
): string[] {
  const { reservoir, measure, outlet, values } = column;
  const followsLevel = ofKind(model.elements, 'reservoir').some((lake) => lake.name === reservoir && isRouted(lake));
  const show = (value: number): string => formatQuantity(value, MEASURE_QUANTITIES[measure], model);
  const misses = settings.flatMap((setting, period) => {
    const asked = values[period] ?? null;
    const got = asked === null ? NaN : outcome(column, setting, asked);
    return asked !== null && differs(asked, got) ? { period, asked, got, cause: setting.setBy } : [];
  });
  return [...Map.groupBy(misses, ({ cause }) => cause.name).values()].map(([first, ...later]) => {
    const { period, asked, got, cause } = first;
    const does = {
      flow: `${reservoir} releases`,
      power: `${reservoir} makes`,
      opening: `a gate of “${outlet}” at ${reservoir} stands at`,
    }[measure];
    const why = cause.ruleId === undefined ? ` (${cause.name.toLowerCase()})` : '';
    // Or it would seem to contradict another plan that passes more under the same limit.
    const asMean =
      followsLevel && measure === 'flow' && cause.name === LIMIT_NAMES.capacity
        ? ' That is a mean: the capacity follows the level, and the flow is cut whenever it falls short.'
        : '';
    const again = later.length > 0 ? ` It differs in ${plural(later.length, 'later period')} too.` : '';
    return `From ${when(period)}, ${does} ${show(got)} and not ${show(asked)}${why}.${asMean}${again}`;
  });
}

/**
 * In words, each obligation that the plan breaks in the steps that it sets. One that a higher obligation overrules
 * counts as far as that allows, and one that the works cannot meet is not the plan's fault.
 */
export function brokenProbe(
  { scope, pool, entries, wanted, release }: Decision,
  when: (instant: Instant) => string,
  units: Units,
): Probe<string[]> {
  const { graph, timeline } = scope;
  const watched = entries.flatMap((entry, index) =>
    isPlanRule(entry.rule) || ruleRole(entry.rule) === 'obligation' ? { entry, index } : [],
  );
  const traces = namedProbes({
    asked: traceProbe(release.wanted),
    possible: traceProbe(graph.min(release.capacity, release.releasable)),
    released: traceProbe(release.variables.release),
    rules: allProbes(
      watched.map(({ index }) =>
        namedProbes({
          inForce: traceProbe(graph.select(wanted.inForce[index], 1, 0)),
          flow: traceProbe(wanted.releases[index]),
        }),
      ),
    ),
  });
  const show = (flow: number): string => formatQuantity(flow, 'flow', units);
  return mapProbe(traces, ({ asked, possible, released, rules }) => {
    const breaches = [...released].flatMap((flow, step) => {
      const inForce = watched.flatMap(({ entry }, at) => (rules[at].inForce[step] > 0 ? { entry, ...rules[at] } : []));
      if (!inForce.some(({ entry }) => isPlanRule(entry.rule))) return [];
      let [least, most] = [0, Infinity];
      return inForce.flatMap(({ entry, flow: flows }) => {
        // A rule for a part of the step does not bound its mean.
        if (isPlanRule(entry.rule) || daysInSeason(timeline, step, entry) < timeline.days[step] - 1e-9) return [];
        const owed = clamp(flows[step], least, most);
        if (entry.limit !== 'atMost') least = owed;
        if (entry.limit !== 'atLeast') most = owed;
        // What a higher rule adds to this one's demand is the higher rule's to claim.
        const [floor, ceiling] = [Math.min(owed, flows[step]), Math.max(owed, flows[step])];
        const [due, given] = [Math.min(floor, possible[step]), Math.max(flow, asked[step])];
        const isShort = entry.limit !== 'atMost' && given < due && differs(due, given);
        const isOver = entry.limit !== 'atLeast' && Math.min(flow, asked[step]) > ceiling;
        const bound = isShort ? floor : ceiling;
        return (isShort || isOver) && differs(bound, flow)
          ? { rule: entry.rule, step, flow, owed: bound, isShort }
          : [];
      });
    });
    return [...Map.groupBy(breaches, ({ rule }) => rule).values()].map(([first, ...later]) => {
      const { rule, step, flow, owed, isShort } = first;
      const wants = `${isShort ? 'asks for at least' : 'allows at most'} ${show(owed)}`;
      const again = later.length > 0 ? ` It is broken in ${plural(later.length, 'later step')} too.` : '';
      return `From ${when(timeline.instants[step])}, ${pool.reservoir.name} releases ${show(flow)}, where “${rule.name}” ${wants}.${again}`;
    });
  });
}
