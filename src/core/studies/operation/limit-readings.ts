/** Each limit's bound and value, as the simulator has them. */
import { required } from '../../base/errors.ts';
import type { Timeline } from '../../base/time.ts';
import { ofKind, variableOf } from '../../engine/model.ts';
import type { Prepared } from '../../engine/runs.ts';
import {
  allProbes,
  flowByStage,
  mapProbe,
  namedProbes,
  whileInService,
  type FilledPool,
  type Probe,
} from '../../engine/simulation.ts';
import { lookUp, type Node } from '../../numerics/kernel.ts';
import type { Basin } from './basin.ts';
import { boundsOverHours } from './hours.ts';
import { limitedElements, type Limit } from './limit.ts';
import { quantityOfLimit } from './limits.ts';

/** By step. `bound` is in the unit of `value`, and is NaN where its rule's conditions do not hold. `amount` is as given. */
export type LimitReading = Readonly<Record<'bound' | 'value', Float64Array> & { amount?: Float64Array }>;

interface Known {
  readonly trace: (node: Node) => Probe<Float64Array>;
  /** Of the step before the run. */
  readonly releases: readonly (number | undefined)[];
  /** By user, within its licence. */
  readonly demands: ReadonlyMap<string, Node>;
  readonly power: Node;
  readonly load: Node;
}

/** Mean flows belong to the middles of their steps. */
export const daysBetweenSteps = ({ days }: Timeline, step: number): number =>
  (days[step] + (days[step - 1] ?? days[0])) / 2;

export function limitsProbe(
  { stores, limits, model }: Basin,
  { scope, decisions }: Prepared['system'],
  { trace, releases, demands, power, load }: Known,
): Probe<LimitReading[]> {
  const { graph, timeline } = scope;
  const reservoirPool = (name = ''): FilledPool => required(decisions.get(name), `reservoir ${name}`).pool;

  function valueProbe(limit: Limit): Probe<Float64Array> {
    const { element, variable, ramp } = limit;
    if (variable === 'export') return trace(graph.subtract(power, load));
    if (element === undefined) return trace(power);
    const value = graph.sum(limitedElements(limit).map((each) => scope.signal(variableOf(each, variable))));
    if (!ramp) return trace(value);
    if (variable === 'storage') {
      const change = graph.subtract(scope.signal(variableOf(element, 'level')), reservoirPool(element).level);
      return trace(graph.divide(graph.multiply(change, ramp), scope.days));
    }
    const before = releases[stores.findIndex(({ name }) => name === element)] ?? NaN;
    return mapProbe(trace(value), (flows) =>
      flows.map((flow, step) => (ramp * (flow - (flows[step - 1] ?? before))) / daysBetweenSteps(timeline, step)),
    );
  }

  function boundFrom({ element, variable, byLevel, isShareOfInflow }: Limit, amount: Node): Node {
    if (isShareOfInflow) return graph.multiply(amount, graph.max(reservoirPool(element).inflow, 0));
    if (variable === 'delivered') return required(demands.get(element ?? ''), `demand of ${element}`);
    if (variable === 'outlet') return whileInService(scope, amount, reservoirPool(element).reservoir);
    if (!byLevel) return amount;
    const gauge = ofKind(model.elements, 'junction').find(({ name }) => name === element);
    return gauge ? lookUp(graph, flowByStage(gauge), amount, 'extend') : reservoirPool(element).storageAt(amount);
  }

  function limitProbe(limit: Limit): Probe<LimitReading> {
    // A rule sees the levels at the start of the step.
    const decision = limit.followsState ? decisions.get(limit.owner ?? '') : undefined;
    const entry = decision?.entries.findIndex(({ rule }) => rule.id === limit.rule?.id) ?? -1;
    const quantity = limit.byLevel ? 'level' : limit.isShareOfInflow ? 'fraction' : quantityOfLimit(limit);
    function askedRelease(): Node {
      const { entries, wanted } = required(decision, `decision of ${limit.name}`);
      return entries[entry].measure === 'flow' ? entries[entry].value : wanted.releases[entry];
    }
    const amount =
      limit.amount === undefined ? askedRelease() : (decision?.scope ?? scope).amount(limit.amount, quantity);
    const holds = decision?.entries[entry]?.holds ?? (limit.rule && reservoirPool(limit.owner).isInService);
    const parts = namedProbes({
      amount: trace(amount),
      bound: trace(boundFrom(limit, amount)),
      value: valueProbe(limit),
      held: trace(graph.select(holds ?? graph.truth(true), 1, 0)),
    });
    return mapProbe(parts, ({ held, bound, ...rest }) => ({
      ...rest,
      bound: bound.map((at, step) => (held[step] > 0 && !Number.isNaN(rest.value[step]) ? at : NaN)),
    }));
  }

  return mapProbe(allProbes(limits.map(limitProbe)), (found) => {
    const bounds = boundsOverHours(
      limits,
      found.map(({ bound }) => bound),
      timeline,
    );
    return found.map((reading, index) => ({ ...reading, bound: bounds[index] }));
  });
}
