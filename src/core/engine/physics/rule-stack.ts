/** Settles what a reservoir's rules want. Applying them from the lowest priority up lets no lower rule undo a higher. */
import type { Condition, Node } from '../../numerics/kernel.ts';
import type { Clock, Directive } from '../scope/scope.ts';
import type { FilledPool } from './pool.ts';
import { splitSteps } from './step-parts.ts';

interface Settled {
  readonly measure: 'flow' | 'power';
  readonly value: Node;
  /** The index of the entry that set the value, or −1 if none did. */
  readonly governing: Node;
  /** Whether each entry was in force. */
  readonly inForce: readonly Condition[];
}

export interface Wanted extends Settled {
  /** Where a season begins within a step, each part of it with its share of the days. Otherwise one. */
  readonly parts: readonly (Settled & { readonly weight: Node })[];
}

/** Two rules that differ by rounding alone ask the same, and the higher one has the credit. */
const TIE = 1e-9;

export function releaseFor({ graph }: Clock, pool: FilledPool, { measure, value }: Omit<Directive, 'limit'>): Node {
  // Gates must not open for water that the turbines cannot take.
  return measure === 'flow' ? value : graph.add(pool.bypass, graph.min(pool.turbineFlowFor(value), pool.overMinimum));
}

/** `entries` are in order of priority, the highest first. With none in force, nothing is released. */
export function resolveStack(clock: Clock, pool: FilledPool, entries: readonly Directive[]): Wanted {
  const { graph } = clock;
  const parts = splitSteps(clock, entries);
  const results = parts.map(({ inSeason, weight }) => {
    const inForce = entries.map(({ holds }, index) => (holds ? graph.and(inSeason[index], holds) : inSeason[index]));
    // Powers are compared as powers for as long as can be, which spares a conversion for each.
    let measure: Settled['measure'] = entries.at(-1)?.measure ?? 'flow';
    let [value, governing] = [graph.node(0), graph.node(-1)];
    for (let index = entries.length - 1; index >= 0; index--) {
      const entry = entries[index];
      if (entry.measure === 'flow' && measure === 'power') {
        [value, measure] = [releaseFor(clock, pool, { measure, value }), 'flow'];
      }
      const asked = entry.measure === measure ? entry.value : releaseFor(clock, pool, entry);
      let [binds, next] = [graph.truth(true), asked];
      if (entry.limit === 'atLeast')
        [binds, next] = [graph.lessOrEqual(value, graph.add(asked, TIE)), graph.max(value, asked)];
      if (entry.limit === 'atMost') [binds, next] = [graph.less(asked, value), graph.min(value, asked)];
      governing = graph.select(graph.and(inForce[index], binds), index, governing);
      value = graph.select(inForce[index], next, value);
    }
    return { measure, value, governing, inForce, weight };
  });
  return {
    parts: results,
    measure: results[0].measure,
    value: graph.sum(results.map(({ value, weight }) => graph.multiply(weight, value))),
    governing: results
      .map((part) => part.governing)
      .reduce((longer, next) => graph.select(graph.less(longer, 0), next, longer)),
    inForce: entries.map((_, index) => results.map((part) => part.inForce[index]).reduce((a, b) => graph.or(a, b))),
  };
}
