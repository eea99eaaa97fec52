/** The numbers behind one reservoir's release in one step, read from the run's own graph. */
import type { Condition, Node } from '../kernel/graph.ts';
import type { VariableSignal } from '../model/values.ts';
import { compare, type StackEntry } from '../simulation/directives.ts';
import { allProbes, foldProbe, knownProbe, mapProbe, namedProbes, type Probe } from '../simulation/probe.ts';
import { PHYSICAL_LIMITS, type PhysicalLimit } from '../simulation/release.ts';
import { releaseFor } from '../simulation/rule-stack.ts';
import type { Scope } from '../simulation/scope.ts';
import type { Decision } from '../simulation/sweep.ts';
import { judge, type Judgement } from './misses.ts';

export interface EntryFacts {
  readonly entry: StackEntry;
  readonly inForce: boolean;
  /** In its own measure, and as a release. */
  readonly value: number;
  readonly flow: number;
  /** What the rule protects, how that turned out, and whether it fell short. */
  readonly aim: {
    readonly of: VariableSignal;
    readonly actual: number;
    readonly target: number;
    readonly miss: number;
  };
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
  'evaporation',
  'seepage',
  'rain',
  'power',
  'level',
  'storage',
] as const;
type Figure =
  (typeof FIGURES)[number] | 'startLevel' | 'startFilling' | 'expectedFilling' | 'wanted' | 'capacity' | 'releasable';

export interface Facts {
  readonly figures: Record<Figure, number>;
  readonly zone: string | undefined;
  /** What the release goes through: "outlets", "turbines" or both. */
  readonly works: string;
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
  const isThen = graph.less(0, graph.input(new Float64Array(timeline.count).fill(1, step, step + 1)));
  const then = (node: Node | undefined): Probe<number> =>
    foldProbe(graph, 0, (kept) => graph.select(isThen, node ?? 0, kept));
  const held = (condition: Condition): Probe<boolean> => mapProbe(then(graph.select(condition, 1, 0)), Boolean);
  const firstThatHolds = <Item>(items: readonly Item[], holds: (item: Item) => Condition): Probe<Item | undefined> =>
    mapProbe(allProbes(items.map((item) => held(holds(item)))), (found) => items[found.indexOf(true)]);

  const aimOf = ({ of, actual, target, miss }: Judgement): Probe<EntryFacts['aim']> =>
    namedProbes({ of: knownProbe(of), actual: then(actual), target: then(target), miss: then(miss) });

  const ofRelease = Object.fromEntries(FIGURES.map((figure) => [figure, then(release.variables[figure])]));
  return namedProbes<Facts>({
    figures: namedProbes<Facts['figures']>({
      ...(ofRelease as Record<(typeof FIGURES)[number], Probe<number>>),
      startLevel: then(pool.level),
      startFilling: then(pool.filling),
      expectedFilling: then(pool.expectedFilling),
      wanted: then(release.wanted),
      capacity: then(release.capacity),
      releasable: then(pool.releasable),
    }),
    zone: firstThatHolds(
      pool.zoneTops.map(({ zone }) => zone.name),
      pool.isInZone,
    ),
    works: knownProbe(worksOf(pool)),
    governing: then(wanted.governing),
    limit: firstThatHolds(PHYSICAL_LIMITS, (limit) => release.bound[limit]),
    entries: allProbes(
      entries.map((entry, index) =>
        namedProbes<EntryFacts>({
          entry: knownProbe(entry),
          inForce: held(wanted.inForce[index]),
          aim: aimOf(judge(decision, index, settled)),
          value: then(entry.value),
          flow: then(releaseFor(scope, pool, entry)),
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
