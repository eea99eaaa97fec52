/** A plant in one step of a programme. */
import { minus, plus, single, times, type Builder, type Expression } from '../../numerics/linear-programming.ts';
import type { PowerPlanes } from './power-planes.ts';

export interface PlantColumns {
  readonly flow: Expression;
  readonly mostFlow: number;
  /** What reversible units lift from the lake below. */
  readonly pumped?: Expression;
  /** The most MW by which its power may be too high. */
  readonly overestimate: number;
  /** What its flow makes whether that is wanted or not. By default, its power is exact. */
  readonly madePower?: Expression;
  /** Its power, net of pumping, given the lake's mean storage and the outflow beside the plant's. */
  addPower(storage: Expression, otherOutflow: Expression): Expression;
}

/** The plant as a whole, with its power under planes. */
export function columnsUnderPlanes(builder: Builder, fit: PowerPlanes, maxFlow: number): PlantColumns {
  const { planes, mostPower, mostFlow, overestimate } = fit;
  const flow = single(builder.column(0, Math.max(0, Math.min(mostFlow, maxFlow))));
  function addPower(storage: Expression, otherOutflow: Expression): Expression {
    // With no lower bound, planes that dip below zero outside their range cannot make the step infeasible.
    const power = single(builder.column(-Infinity, mostPower));
    for (const [height, byFlow, byStorage, byOther] of planes) {
      const slopes = plus(times(flow, byFlow), times(storage, byStorage), times(otherOutflow, byOther));
      builder.row(-Infinity, minus(power, slopes), height);
    }
    return power;
  }
  return { flow, mostFlow, overestimate, addPower, madePower: times(flow, fit.powerPerFlow) };
}
