/** A flood that the record shows in hours, and that a longer step routes as a steady flow. */
import { describeStep, stepLengths, type Step } from '../../base/time.ts';
import { formatQuantity } from '../../base/units.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { Element } from '../schema/elements/index.ts';
import { variableOf, type Amount } from '../schema/values.ts';
import { named } from '../scope/series-reader.ts';
import type { Prepared } from './prepare.ts';
import { followSwings, steadyFlow, type Swing } from './swings.ts';
import type { Notice } from './watch.ts';

/** The share by which the inflow of a lake in flood may pass its mean within a step before the run says so. */
const MOST_HIDDEN_RISE = 0.1;

/** Gives the notices of an element. There are none unless an inflow's series is finer than the step, and than a day. */
export function hiddenFloodNotices(prepared: Prepared): (element: Element) => Notice[] {
  const {
    model,
    setting,
    system: { scope, decisions },
  } = prepared;
  const { graph } = scope;

  return (element) => {
    const decision = decisions.get(element.name);
    if (!decision) return [];
    const steps: Step[] = [];
    function swingOfAmount(amount: Amount): Swing {
      const isSeries = typeof amount !== 'number' && amount.kind === 'series';
      const finer = isSeries ? setting.reader.finerPeaks(named(amount.name)) : undefined;
      if (!finer) return steadyFlow(graph);
      steps.push(finer.step);
      return { down: graph.node(0), up: graph.subtract(graph.input(...finer.highest), scope.amount(amount, 'flow')) };
    }
    const { up } = followSwings(prepared, swingOfAmount)(element);
    if (steps.length === 0) return [];
    const shorterStep = steps.reduce((a, b) => (stepLengths(b)[0] < stepLengths(a)[0] ? b : a));
    const [inflow, spill, outlet] = (['inflow', 'spill', 'outlet'] as const).map((variable) =>
      scope.signal(variableOf(element.name, variable)),
    );
    const { pool, release } = decision;
    const gatesAreOpen = graph.less(graph.add(pool.bypass, FLOW_TOLERANCE), outlet);
    const isUncontrolled = graph.or(graph.less(FLOW_TOLERANCE, spill), graph.and(gatesAreOpen, release.bound.capacity));
    const isHidden = graph.less(graph.add(graph.multiply(inflow, MOST_HIDDEN_RISE), FLOW_TOLERANCE), up);
    const show = (flow: number): string => formatQuantity(flow, 'flow', model.units);
    const describe: Notice['describe'] = (when, _, [peak, mean]) =>
      `It spills, or its gates are wide open, while its inflow swings within a step ${when}. The inflow may reach ${show(peak)}, but is routed as at most ${show(mean)}, ` +
      `so the peak level and outflow may be too low. Use a step of ${describeStep(shorterStep).replace(/^(?=\D)/, 'one ')}.`;
    return [
      {
        happens: graph.and(isUncontrolled, isHidden),
        peaks: [graph.add(inflow, up), inflow],
        shorterStep,
        describe,
      },
    ];
  };
}
