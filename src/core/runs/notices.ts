/** Dated events of a run that its user must hear of. */
import { isoDate } from '../calendar/dates.ts';
import type { Problem } from '../errors.ts';
import type { Condition, Node } from '../kernel/graph.ts';
import { placeOfElement, placeOfRule, type Place } from '../model/subjects.ts';
import { variableOf } from '../model/values.ts';
import { compare } from '../simulation/directives.ts';
import { allProbes, foldProbe, knownProbe, mapProbe, totalProbe, type Probe } from '../simulation/probe.ts';
import { FLOW_TOLERANCE } from '../simulation/release.ts';
import { formatQuantity, plural } from '../units/format.ts';
import { DAY_VOLUME } from '../units/quantities.ts';
import type { Prepared } from './prepare.ts';

interface Watch {
  readonly place: Place;
  readonly happens: Condition;
  readonly flow?: Node;
  readonly warning?: boolean;
  describe(when: string, volume: string): string;
}

function watchProbe({ system: { scope }, model }: Prepared, watches: readonly Watch[]): Probe<Problem[]> {
  const { graph, timeline } = scope;
  const firstDay = graph.input(timeline.days.map((_, step) => timeline.edges[step]));
  const probes = watches.map(({ place, happens, flow, warning, describe }): Probe<Problem[]> => {
    if (graph.constantOf(happens) === 0) return knownProbe([]);
    const parts = [
      foldProbe(graph, Infinity, (first) => graph.min(first, graph.select(happens, firstDay, Infinity))),
      totalProbe(scope, graph.select(happens, 1, 0)),
      totalProbe(scope, flow ?? 0),
    ];
    return mapProbe(allProbes(parts), ([first, days, total]) => {
      if (days === 0) return [];
      const when = days === 1 ? `on ${isoDate(first)}` : `on ${plural(days, 'day')}, first on ${isoDate(first)}`;
      const message = describe(when, formatQuantity(total * DAY_VOLUME, 'volume', model.units));
      return [{ ...place, message, ...(warning && { warning }) }];
    });
  });
  return mapProbe(allProbes(probes), (found) => found.flat());
}

const hasFormula = (value: unknown): boolean => JSON.stringify(value).includes('"kind":"formula"');

/** Only a formula can fail to give a number, so a model without one pays nothing for this. */
export function faultsProbe(prepared: Prepared): Probe<Problem[]> {
  const { model, system } = prepared;
  const { graph } = system.scope;
  const isUndefined = (node: Node): Condition => graph.not(graph.less(graph.unary('abs', node), Infinity));
  const anyOf = (conditions: Condition[]): Condition => conditions.reduce((a, b) => graph.or(a, b), graph.truth(false));
  const describe = (when: string): string =>
    `A formula has no value ${when}. Look for a division by zero or the root of a negative number.`;

  const ofRules = [...system.decisions.values()].flatMap(({ entries, wanted, scope }) =>
    entries.flatMap(({ rule, value }, index) => {
      if (!hasFormula(rule)) return [];
      const compared = rule.when.comparisons.map((comparison) => isUndefined(compare(scope, comparison).right));
      const happens = anyOf([graph.and(wanted.inForce[index], isUndefined(value)), ...compared]);
      return { place: placeOfRule(rule, model.rules.indexOf(rule)), happens, describe };
    }),
  );
  const ofElements = model.elements.flatMap((element, index) => {
    const pool = system.decisions.get(element.name)?.pool;
    if (!hasFormula([element, pool?.zoneTops.map(({ zone }) => zone)])) return [];
    const variables = pool
      ? (['storage'] as const)
      : element.kind === 'diversion'
        ? (['outflow', 'demand'] as const)
        : (['outflow'] as const);
    const nodes = variables.map((variable) => system.scope.signal(variableOf(element.name, variable)));
    const happens = anyOf([...nodes, ...(pool?.zoneTops.map(({ top }) => top) ?? [])].map(isUndefined));
    return { place: placeOfElement(element, index), happens, describe };
  });
  return watchProbe(prepared, [...ofRules, ...ofElements]);
}

export function noticesProbe(prepared: Prepared): Probe<Problem[]> {
  const { model, system } = prepared;
  const { graph } = system.scope;
  const watches = model.elements.flatMap((element, index): Watch[] => {
    const pool = system.decisions.get(element.name)?.pool;
    if (!pool) return [];
    const common = { place: placeOfElement(element, index), warning: true };
    const [level, unmet, overtopping] = (['level', 'unmet', 'overtopping'] as const).map((variable) =>
      system.scope.signal(variableOf(element.name, variable)),
    );
    const top = formatQuantity(pool.geometry.topLevel, 'level', model.units);
    return [
      {
        ...common,
        happens: graph.less(pool.geometry.topLevel + 1e-6, level),
        describe: (when) =>
          `The level is above the table’s last row, ${top}, ${when}. The last slope is extended, and no water is lost.`,
      },
      {
        ...common,
        happens: graph.less(FLOW_TOLERANCE, unmet),
        flow: unmet,
        describe: (when, volume) =>
          `It is empty while the net inflow is negative ${when}: a loss of ${volume} could not be taken.`,
      },
      {
        ...common,
        happens: graph.less(FLOW_TOLERANCE, overtopping),
        flow: overtopping,
        describe: (when, volume) => `The dam is overtopped ${when}, by ${volume} in all.`,
      },
    ];
  });
  return watchProbe(prepared, watches);
}
