/** The diagram of a rule that has one, with the path that a run or a flood took across it. */
import { range } from '../../base/arrays.ts';
import { ruleDefinition, type Rule } from '../rules/registry.ts';
import type { CurveFamily, FamilyCurve } from '../schema/curve-family.ts';
import { lakeGeometry } from '../schema/geometry.ts';
import { findLake } from './lake.ts';
import type { Model } from './model.ts';
import { currentValue } from '../schema/values.ts';

/** A reservoir's variables in each step, as a run gives them: flows are means, and levels those at the end. */
export interface LakePath {
  readonly name: string;
  readonly inflow: ArrayLike<number>;
  readonly outflow: ArrayLike<number>;
  readonly level: ArrayLike<number>;
}

const MOST_POINTS = 600;
/** A flood lasts while its inflow or its outflow is above this share of its peak. */
const EDGE_OF_FLOOD = 0.2;

function placeOfPeak(values: ArrayLike<number>, from = 0, to = values.length): number {
  let peak = from;
  for (let step = from; step < to; step++) if (values[step] > values[peak]) peak = step;
  return peak;
}

/** Of a long run, the steps around its greatest inflow. */
export function largestFlood({ inflow, outflow, level }: Omit<LakePath, 'name'>, name: string): LakePath {
  const peak = placeOfPeak(inflow);
  const isHigh = (step: number): boolean => Math.max(inflow[step], outflow[step]) > EDGE_OF_FLOOD * inflow[peak];
  let [first, last] = [peak, peak];
  while (first > 0 && isHigh(first)) first--;
  while (last < inflow.length - 1 && isHigh(last)) last++;
  const part = (values: ArrayLike<number>): number[] => range(last - first + 1).map((at) => values[first + at]);
  return { name, inflow: part(inflow), outflow: part(outflow), level: part(level) };
}

/** Each outflow stands at the level at which it was decided. Thinning keeps the peak of both. */
function pathCurve({ name, outflow, level }: LakePath): FamilyCurve {
  const stride = Math.ceil(outflow.length / MOST_POINTS);
  const kept = [placeOfPeak(outflow), placeOfPeak(level) + 1, outflow.length - 1];
  const steps = range(outflow.length).filter((step) => step > 0 && (step % stride === 0 || kept.includes(step)));
  return { name, role: 'path', x: steps.map((step) => outflow[step]), y: steps.map((step) => level[step - 1]) };
}

/** For a rule that has passed its checks. Undefined where its kind has no diagram. */
export function ruleDiagram(model: Model, rule: Rule, path?: LakePath): CurveFamily | undefined {
  const definition = ruleDefinition(rule);
  const lake = 'reservoir' in rule && definition.diagram ? findLake(model, rule.reservoir) : undefined;
  const family =
    lake &&
    definition.diagram?.(rule, {
      geometry: lakeGeometry(lake.reservoir),
      units: model,
      currentValue: (value) => currentValue(value, model.parameters),
      greatestInflow: path?.inflow[placeOfPeak(path.inflow)] ?? 0,
    });
  return family && path ? { ...family, curves: [...family.curves, pathCurve(path)] } : family;
}
