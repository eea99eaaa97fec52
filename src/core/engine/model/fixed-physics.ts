/** For work outside a run, such as an optimiser's rows, which has no tunable numbers. */
import type { Element } from '../schema/elements/index.ts';
import { currentValue, isValue, type Value } from '../schema/values.ts';
import type { Model } from './model.ts';

/** With the numbers that can be calibrated at their present values. The sizes of the works stay tunable. */
export function withFixedPhysics(model: Model): Model {
  const fix = (value: Value): number => currentValue(value, model.parameters);
  function fixed(element: Element): Element {
    switch (element.kind) {
      case 'inflow':
        return { ...element, factor: fix(element.factor) };
      case 'reach': {
        const { travelTime, weighting, lossShare } = element;
        const loss = lossShare !== undefined && isValue(lossShare) && { lossShare: fix(lossShare) };
        return { ...element, travelTime: fix(travelTime), weighting: fix(weighting), ...loss };
      }
      case 'plant': {
        const { headLoss, efficiencyFactor } = element;
        const factor = efficiencyFactor !== undefined && { efficiencyFactor: fix(efficiencyFactor) };
        return { ...element, headLoss: fix(headLoss), ...factor };
      }
      case 'reservoir': {
        const outlets = element.outlets.map((each) => ({
          ...each,
          flow: fix(each.flow),
          coefficient: fix(each.coefficient),
        }));
        return { ...element, outlets };
      }
      default:
        return element;
    }
  }
  return { ...model, elements: model.elements.map(fixed) };
}
