/** The numbers behind one reservoir's release in one step, read from the run's own graph. */
import { sum } from '../../base/arrays.ts';
import { onOrAt } from '../../base/time.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import { PHYSICAL_LIMITS, type PhysicalLimit } from '../physics/release.ts';
import { daysInSeason } from '../physics/step-parts.ts';
import type { Trend } from '../rules/condition.ts';
import { testTrends } from '../rules/trends.ts';
import { hasLeastLoad } from '../schema/units.ts';
import type { VariableSignal } from '../schema/values.ts';
import { allProbes, foldProbe, knownProbe, mapProbe, namedProbes, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import { compare, type StackEntry } from '../simulation/directives.ts';
import type { Decision } from '../simulation/sweep.ts';
import { outletsProbe, type OutletFacts } from './outlets.ts';
import { unitsProbe, type UnitFacts } from './units.ts';
import { judge, type Judgement } from './misses.ts';
import { middleDay } from '../physics/service.ts';
import { describeOutOfService } from '../schema/service.ts';

export interface EntryFacts {
  readonly entry: StackEntry;
  readonly inForce: boolean;
  /** How much of the step is within its dates and hours. */
  readonly daysInSeason: number;
  /** In its own measure, and as a release. */
  readonly value: number;
  readonly flow: number;
  /** What the rule protects, how that turned out, and whether it fell short. */
  readonly aim: {
    readonly of: VariableSignal;
    readonly actual: number;
    readonly target: number;
    readonly miss: number;
    /** The share of the step in which it was missed, and that which was lost to a higher rule. */
    readonly share: number;
    readonly overruled: number;
    /** When it was judged, if that is a later step than the release's. */
    readonly arrival: { readonly when: string } | 'after the run' | undefined;
  };
  /** How it came to its value, where it has more to say than its sentence. */
  readonly reason: (show: (value: number, quantity?: 'volume') => string) => string | undefined;
  /** A direction is 1 while rising, −1 while falling, and 0 before either. */
  readonly trends: readonly { readonly trend: Trend; readonly direction: number; readonly holds: boolean }[];
  readonly comparisons: readonly { readonly left: number; readonly right: number; readonly holds: boolean }[];
}

const FIGURES = [
  'inflow',
  'release',
  'turbine',
  'outlet',
  'spill',
  'overtopping',
  'outflow',
  'peakOutflow',
  'evaporation',
  'pumped',
  'seepage',
  'rain',
  'power',
  'level',
  'storage',
] as const;
type Figure =
  (typeof FIGURES)[number] | 'startLevel' | 'startFilling' | 'expectedFilling' | 'wanted' | 'capacity' | 'releasable';

interface PlantFacts {
  readonly installedPower: number;
  /** Of the units in service. */
  readonly availablePower: number;
  readonly availableFlow: number;
  /** The flow that would take the lake to the minimum operating level. */
  readonly overMinimum: number;
  readonly isAtInstalledPower: boolean;
  readonly stopWhenOvertopped: boolean;
  readonly haveMinimumLoad: boolean;
}

export interface Facts {
  readonly reservoir: string;
  /** The length of the step. */
  readonly days: number;
  readonly plants: PlantFacts;
  readonly figures: Record<Figure, number>;
  readonly zone: string | undefined;
  /** Why the dam is out of service, if it is, and the same of each of its plants and outlets. */
  readonly outOfService: string | undefined;
  readonly partsOutOfService: readonly string[];
  /** What the release goes through: "outlets", "turbines" or both. */
  readonly works: string;
  readonly outlets: readonly OutletFacts[];
  readonly units: UnitFacts;
  readonly entries: readonly EntryFacts[];
  /** An index into `entries`, or −1. */
  readonly governing: number;
  readonly limit: PhysicalLimit | undefined;
}

function worksOf({ turbines, outlets, reservoir }: Decision['pool']): string {
  if (turbines.length === 0 || (reservoir.turbinesInOutlets && outlets.has('gated'))) return 'outlets';
  return outlets.has('gated') ? 'outlets and turbines' : reservoir.bypass === 0 ? 'turbines' : 'turbines and bypass';
}

export function factsProbe(decision: Decision, step: number, settled: Scope): Probe<Facts> {
  const { scope, pool, entries, wanted, release } = decision;
  const { graph, timeline } = scope;
  const inStep = (at: number): ((node: Node | undefined) => Probe<number>) => {
    const isThen = graph.less(0, graph.input(new Float64Array(timeline.count).fill(1, at, at + 1)));
    return (node) => foldProbe(graph, 0, (kept) => graph.select(isThen, node ?? 0, kept));
  };
  const then = inStep(step);
  const held = (condition: Condition): Probe<boolean> => mapProbe(then(graph.select(condition, 1, 0)), Boolean);
  const firstThatHolds = <Item>(items: readonly Item[], holds: (item: Item) => Condition): Probe<Item | undefined> =>
    mapProbe(allProbes(items.map((item) => held(holds(item)))), (found) => items[found.indexOf(true)]);

  function aimOf({ of, actual, target, miss, share, overruled, stepsLater }: Judgement): Probe<EntryFacts['aim']> {
    const arrival = step + stepsLater;
    const onArrival = stepsLater === 0 ? then : inStep(arrival);
    return namedProbes<EntryFacts['aim']>({
      of: knownProbe(of),
      actual: onArrival(actual),
      target: onArrival(target),
      miss: onArrival(miss),
      share: onArrival(share),
      overruled: onArrival(overruled),
      arrival: knownProbe(
        stepsLater === 0 ? undefined : arrival < timeline.count ? { when: onOrAt(timeline, arrival) } : 'after the run',
      ),
    });
  }

  const when = (steps: number): string =>
    step + steps < timeline.count ? onOrAt(timeline, step + steps) : 'after the run ends';
  const ofRelease = Object.fromEntries(FIGURES.map((figure) => [figure, then(release.variables[figure])]));
  return namedProbes<Facts>({
    reservoir: knownProbe(pool.reservoir.name),
    days: knownProbe(timeline.days[step]),
    outOfService: knownProbe(describeOutOfService(pool.reservoir, middleDay(timeline, step))),
    partsOutOfService: knownProbe(
      [...scope.network.plantsOn(pool.reservoir.name), ...pool.reservoir.outlets].flatMap(
        (part) => describeOutOfService(part, middleDay(timeline, step)) ?? [],
      ),
    ),
    plants: namedProbes<PlantFacts>({
      installedPower: knownProbe(sum(pool.turbines.map(({ plant }) => plant.capacity))),
      availablePower: then(pool.availablePower),
      availableFlow: then(graph.sum(pool.turbines.map(({ mostFlow }) => mostFlow))),
      overMinimum: then(pool.overMinimum),
      isAtInstalledPower: held(release.isAtInstalledPower),
      haveMinimumLoad: knownProbe(pool.turbines.some(({ plant }) => hasLeastLoad(plant))),
      stopWhenOvertopped: knownProbe(pool.turbines.some(({ plant }) => plant.stopsWhenOvertopped)),
    }),
    figures: namedProbes<Facts['figures']>({
      ...(ofRelease as Record<(typeof FIGURES)[number], Probe<number>>),
      startLevel: then(pool.level),
      startFilling: then(pool.filling),
      expectedFilling: then(pool.expectedFilling),
      wanted: then(release.wanted),
      capacity: then(release.capacity),
      releasable: then(release.releasable),
    }),
    zone: firstThatHolds(
      pool.zoneTops.map(({ zone }) => zone.name),
      pool.isInZone,
    ),
    works: knownProbe(worksOf(pool)),
    outlets: outletsProbe(decision, then),
    units: unitsProbe(decision, settled, then),
    governing: then(wanted.governing),
    limit: firstThatHolds(PHYSICAL_LIMITS, (limit) => release.bound[limit]),
    entries: allProbes(
      entries.map((entry, index) =>
        namedProbes<EntryFacts>({
          entry: knownProbe(entry),
          inForce: held(wanted.inForce[index]),
          daysInSeason: knownProbe(daysInSeason(timeline, step, entry)),
          aim: aimOf(judge(decision, index, settled)),
          reason: mapProbe(
            allProbes((entry.reason?.figures ?? []).map(then)),
            (figures) => (show) =>
              entry.reason?.tell(figures, { flow: show, volume: (value) => show(value, 'volume'), when }),
          ),
          value: then(entry.value),
          flow: then(wanted.releases[index]),
          trends: allProbes(
            testTrends(scope, pool, entry.rule.when).map(({ trend, direction, holds }) =>
              namedProbes({ trend: knownProbe(trend), direction: then(direction), holds: held(holds) }),
            ),
          ),
          comparisons: allProbes(
            entry.rule.when.comparisons.map((comparison) => {
              const { left, right, holds } = compare(scope, comparison);
              return namedProbes({ left: then(left), right: then(right), holds: held(holds) });
            }),
          ),
        }),
      ),
    ),
  });
}
