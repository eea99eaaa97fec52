/** The fit follows the outflow, which does not tell turbines from spill. The recorded power does. */
import { sum } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import { formatNumber } from '../../base/units.ts';
import { ofKind, policySchema, variableOf, type Model, type Operation } from '../../engine/model.ts';
import { simulate } from '../../engine/runs.ts';
import type { Columns } from './history.ts';
import { FIT_PERIODS } from './result.ts';

/** As shares of the recorded energy: what the card must put right, and what is warned of. */
const [WORTH, NOTABLE] = [0.01, 0.03];

/** How far the energy of the training period is above the recorded one, as a share of that. NaN with no plant. */
function energyBias(model: Model, series: readonly Series[], { power, days }: Columns): number {
  const plant = ofKind(model.elements, 'plant').at(0);
  if (!plant) return NaN;
  const [{ found }] = simulate(model, series, [variableOf(plant.name, 'power')], { period: FIT_PERIODS.training }).runs;
  const energy = (powers: Float64Array): number =>
    sum(powers.map((value, step) => (Number.isNaN(power[step]) ? 0 : value * days[step])));
  return energy(found[0]) / energy(power) - 1;
}

function withTurbinesBeforeSpill(operation: Operation, { elements }: Model): Operation {
  const [{ name: reservoir, fullLevel: level }] = ofKind(elements, 'reservoir');
  const card = { kind: 'level-limit', id: 'full', name: 'Turbines before spill', reservoir, side: 'below', level };
  return policySchema.omit({ name: true }).parse({ ...operation, rules: [card, ...operation.rules] });
}

/** Adds the card by which a full lake's surplus goes through the turbines, if the recorded energy calls for it. */
export function matchEnergy(
  operation: Operation,
  { model, series }: { model: Model; series: readonly Series[] },
  training: Columns,
): { operation: Operation; warnings: string[] } {
  const [spilling, turbining] = [operation, withTurbinesBeforeSpill(operation, model)].map((each) => ({
    operation: each,
    bias: energyBias({ ...model, ...each }, series, training),
  }));
  const { operation: chosen, bias } = Math.abs(turbining.bias) + WORTH < Math.abs(spilling.bias) ? turbining : spilling;
  const warning = `In the training period the rules make ${formatNumber(100 * Math.abs(bias), 2)} % ${bias < 0 ? 'less' : 'more'} energy than was recorded. A gain in energy of that size may be an error of the model, so check the plant’s figures.`;
  return { operation: chosen, warnings: Math.abs(bias) > NOTABLE ? [warning] : [] };
}
