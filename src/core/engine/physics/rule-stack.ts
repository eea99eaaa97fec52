/** Settles what a reservoir's rules want. Applying them from the lowest priority up lets no lower rule undo a higher. */
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import type { Clock, Directive } from '../scope/scope.ts';
import { blendHeld, chooseLaw, holdingLaw, holdOver, isHolding } from './held-gates.ts';
import { UNLIMITED_FLOW, type Operation } from './level-pool.ts';
import type { FilledPool } from './pool.ts';
import { splitSteps } from './step-parts.ts';

/** How a flow is released within the step, the bypass included. */
type Course = Pick<Operation, 'setting' | 'law'>;

interface Settled extends Course {
  readonly measure: 'flow' | 'power';
  readonly value: Node;
  /** The index of the entry that set the value, or −1 if none did. */
  readonly governing: Node;
  /** The release that each entry asked for, a power as the flow that it takes. */
  readonly releases: readonly Node[];
  /** Whether each entry was in force. */
  readonly inForce: readonly Condition[];
}

export interface Wanted extends Settled {
  /** Where a season begins within a step, each part of it with its share of the days. Otherwise one. */
  readonly parts: readonly (Settled & { readonly weight: Node })[];
}

/** Two rules that differ by rounding alone ask the same, and the higher one has the credit. */
const TIE = 1e-9;
/** m³/s by which two routings of the same course may differ. */
const SAME_MEAN = 1e-6;

function releaseForPower({ graph }: Clock, pool: FilledPool, power: Node, leastRelease?: Node): Node {
  // Gates must not open for water that the turbines cannot take.
  return graph.add(pool.bypass, graph.min(pool.turbineFlowFor(power, leastRelease), pool.overMinimum));
}

export function chooseCourse(graph: Graph, condition: Condition, yes: Course, no: Course): Course {
  const setting = graph.select(condition, yes.setting, no.setting);
  const [first, second] = [yes.law ?? no.law, no.law ?? yes.law];
  if (!first || !second) return { setting };
  const inForce = graph.or(
    graph.and(condition, yes.law?.inForce ?? graph.truth(false)),
    graph.and(graph.not(condition), no.law?.inForce ?? graph.truth(false)),
  );
  if (graph.constantOf(inForce) === 0) return { setting };
  const least = graph.select(condition, yes.law?.least ?? yes.setting, no.law?.least ?? no.setting);
  return {
    setting,
    law: { ...(first === second ? first : chooseLaw(graph, condition, first, second)), inForce, least },
  };
}

/** As much of a release as the turbines may take. */
function forTurbines(graph: Graph, pool: FilledPool, release: Node): Node {
  const most = graph.min(graph.sum(pool.turbines.map(({ mostFlow }) => mostFlow)), pool.overMinimum);
  return graph.min(most, graph.excess(release, pool.bypass));
}

interface Applied {
  readonly value: Node;
  readonly course: Course;
  readonly binds: Condition;
}

/** What an entry makes of the mean and the course that the entries below it left. `asked` is its value in their measure. */
function applyEntry(
  graph: Graph,
  pool: FilledPool,
  entry: Directive,
  asked: Node,
  value: Node,
  course: Course,
): Applied {
  const { limit, setting = asked } = entry;
  if (limit === 'exactly') {
    const held = entry.law?.held && holdOver(graph, entry.law.held, course.law, forTurbines(graph, pool, value));
    const law = entry.law && { ...entry.law, held, inForce: graph.truth(true), least: graph.node(0) };
    return {
      value: law?.held ? pool.releaseUnder(law) : asked,
      course: law ? { setting: graph.node(UNLIMITED_FLOW), law } : { setting },
      binds: graph.truth(true),
    };
  }
  const bound = (below: Node, by: Node): Node => (limit === 'atLeast' ? graph.max(below, by) : graph.min(below, by));
  const binds = limit === 'atLeast' ? graph.lessOrEqual(value, graph.add(asked, TIE)) : graph.less(asked, value);
  const steady = { value: bound(value, asked), course: { setting: bound(course.setting, setting) }, binds };
  const { law } = course;
  if (!law) return steady;
  if (entry.setting) {
    // It is about the whole step, so it leaves alone a law that satisfies it, and takes over from one that does not.
    const underLaw = chooseCourse(graph, binds, { setting }, course);
    return { ...steady, course: chooseCourse(graph, law.inForce, underLaw, steady.course) };
  }
  // A limit on the flow holds a law at every instant, even where the law's mean is within it.
  const least = bound(law.least, asked);
  const held = graph.max(pool.releaseUnder(law, least, steady.course.setting), least);
  const isChanged = graph.less(SAME_MEAN, graph.unary('abs', graph.subtract(held, value)));
  return {
    value: graph.select(law.inForce, held, steady.value),
    course: { ...steady.course, law: { ...law, least } },
    binds: graph.or(binds, graph.and(law.inForce, isChanged)),
  };
}

/** Parts of a step that differ are released as one steady mean. */
function joinCourses(graph: Graph, parts: Wanted['parts']): Course {
  const [first] = parts;
  if (parts.length === 1) return first;
  const steadySetting = ({ law, value, setting }: Settled): Node =>
    law ? graph.select(law.inForce, value, setting) : setting;
  const setting = graph.sum(parts.map((part) => graph.multiply(part.weight, steadySetting(part))));
  // Held gates still take their share of that mean.
  const held = blendHeld(
    graph,
    parts.map(({ law, weight }) => [law?.held, law ? graph.select(law.inForce, weight, 0) : weight]),
  );
  const steady = {
    setting,
    law: held && { ...holdingLaw(held), least: setting, inForce: isHolding(graph, held, graph.truth(true)) },
  };
  const spread = graph.sum(parts.map(({ value }) => graph.unary('abs', graph.subtract(value, first.value))));
  return first.law ? chooseCourse(graph, graph.lessOrEqual(spread, SAME_MEAN), first, steady) : steady;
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
    const releases: Node[] = [];
    let course: Course = { setting: value };
    for (let index = entries.length - 1; index >= 0; index--) {
      const entry = entries[index];
      if (entry.measure === 'flow' && measure === 'power') {
        [value, measure] = [releaseForPower(clock, pool, value), 'flow'];
        course = { setting: value };
      }
      // A least power adds to what the lower rules release, and so has the head that their release leaves.
      const leastRelease = measure === 'flow' && entry.limit === 'atLeast' ? value : undefined;
      releases[index] =
        entry.measure === 'flow' ? entry.value : releaseForPower(clock, pool, entry.value, leastRelease);
      const asked = entry.measure === measure ? entry.value : releases[index];
      const applied = applyEntry(graph, pool, entry, asked, value, course);
      if (entry.law?.held) releases[index] = applied.value;
      governing = graph.select(graph.and(inForce[index], applied.binds), index, governing);
      value = graph.select(inForce[index], applied.value, value);
      course = chooseCourse(graph, inForce[index], applied.course, course);
    }
    return { ...course, measure, value, governing, inForce, releases, weight };
  });
  const { setting, law } = joinCourses(graph, results);
  return {
    parts: results,
    releases: results[0].releases,
    setting,
    law,
    measure: results[0].measure,
    value: graph.sum(results.map(({ value, weight }) => graph.multiply(weight, value))),
    governing: results
      .map((part) => part.governing)
      .reduce((longer, next) => graph.select(graph.less(longer, 0), next, longer)),
    inForce: entries.map((_, index) => results.map((part) => part.inForce[index]).reduce((a, b) => graph.or(a, b))),
  };
}
