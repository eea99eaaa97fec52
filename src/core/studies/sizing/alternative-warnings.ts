import type { Series } from '../../base/series.ts';
import { formatQuantity, listInWords, quoted } from '../../base/units.ts';
import { choose, namesOf, ofKind, resolveScenario, type Model } from '../../engine/model.ts';
import { designSchema, type Design } from './design.ts';
import type { Sizing } from './size.ts';
import { meanPowerDemand } from './start.ts';

/** A demand is kept to three digits. */
const SAME_DEMAND = 0.01;

function warnOfDemand(before: Model, { request }: Sizing, design: Design): string[] {
  if (!before.objectives.some(({ id }) => id === 'reliability')) return [];
  const demand = meanPowerDemand(before);
  const isOtherMean = demand === undefined || Math.abs(demand / request.power - 1) > SAME_DEMAND;
  const isOtherShape = (['swing', 'peakMonth'] as const).some(
    (key) => design[key] !== designSchema.shape[key].parse(undefined),
  );
  const power = (value: number): string => formatQuantity(value, 'power', before.units);
  const unused = [isOtherMean && `the target of ${power(request.power)}`, isOtherShape && 'the swing that was given'];
  const own = `the demand in the project’s objectives${demand === undefined ? '' : `, a mean of ${power(demand)}`}`;
  return isOtherMean || isOtherShape
    ? [
        `It is scored against ${own}, and not against ${listInWords(
          unused.filter((each) => each !== false),
          'or',
        )}.`,
      ]
    : [];
}

/** What adding a design has assumed, left out or not used. */
export function warnOfAlternative(
  { before, after }: Record<'before' | 'after', Model>,
  series: readonly Series[],
  sizing: Sizing,
  design: Design,
): string[] {
  const { model } = resolveScenario(after, series, choose(after.scenarios, design.name, 'alternative'));
  const built = ofKind(after.elements, 'reservoir').find(({ name }) => !namesOf(before.elements).includes(name));
  const lost = [
    ...before.rules.filter(({ id, enabled }) => enabled && !model.rules.some((rule) => rule.id === id)),
    ...ofKind(before.elements, 'plant').filter(({ name }) => !namesOf(model.elements).includes(name)),
  ];
  return [
    ...warnOfDemand(before, sizing, design),
    ...(lost.length > 0 ? [`“${design.name}” does without ${quoted(lost)}.`] : []),
    ...(built && before.elements.length > 0
      ? [`${built.name} is now part of the project’s own system. The earlier scenarios do without it.`]
      : []),
    ...(built && sizing.request.lakeArea === undefined
      ? [`No lake area was given, so ${built.name} has one that holds the storage.`]
      : []),
  ];
}
