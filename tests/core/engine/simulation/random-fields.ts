/** A random system with the settings that are left at their presets drawn as well. */
import { range } from '../../../../src/core/base/arrays.ts';
import { checkStructure } from '../../../../src/core/engine/model/checks/structure.ts';
import { ruleDefinition } from '../../../../src/core/engine/rules/registry.ts';
import { ELEMENT_KINDS } from '../../../../src/core/engine/schema/elements/index.ts';
import { applies, type Fields } from '../../../../src/core/engine/schema/fields.ts';
import { below, seedRandom, uniform } from '../../../../src/core/numerics/statistics/random.ts';
import { fromSeries } from '../../../support/models.ts';
import { randomSystem } from './random-networks.ts';

/** The other fields of elements need more care than a number within their bounds, and `randomSystem` draws them. */
const OF_ELEMENTS: Record<string, unknown> = {
  head: 2,
  coefficient: 0.6,
  initialRelease: 5,
  efficiencyFactor: 0.95,
  startCost: 300,
  stopsWhenOvertopped: true,
  factor: 0.8,
  monthlyFactors: [1, 0.5, 1.5, 1, 1, 1, 1, 1, 1, 1, 1, 1],
  weighting: 0.1,
  headLoss: 1.5,
  fromTime: '06:00',
  toTime: '18:00',
};

export function fullRandomSystem(seed: number) {
  const { model, stored } = randomSystem(seed);
  const random = seedRandom(seed, 2);
  const pick = <Item>(items: readonly Item[]) => items[below(random, items.length)];

  function draw(fields: Fields, owner: any, valueFor: (key: string, field: any, owner: any) => unknown) {
    for (const [key, field] of Object.entries(fields)) {
      if (field.type !== 'time' && !applies(field, owner)) continue;
      const isLeft = JSON.stringify(owner[key]) === JSON.stringify(field.schema.safeParse(undefined).data);
      const value = (isLeft || field.type === 'choice') && uniform(random) < 0.5 && valueFor(key, field, owner);
      if (value) owner[key] = value;
      if (field.type === 'list') for (const item of owner[key] ?? []) draw(field.fields, item, valueFor);
    }
  }

  function forElement(key: string, _: unknown, owner: any) {
    if (key !== 'efficiency' || owner.kind === 'plant') return OF_ELEMENTS[key];
    return owner.kind === 'pump'
      ? 0.7
      : [
          [0.2, 0.6],
          [0.8, 0.9],
        ];
  }

  function forRule(key: string, { type, options, whole, create }: any, owner: any) {
    if (type === 'choice') return pick(Object.keys(options));
    if (type === 'flag') return true;
    if (type === 'time') return key === 'firstTime' ? '06:00' : '18:00';
    if (type === 'series') return 'Price';
    if (type === 'list') return [{ ...create(), ...(key === 'weights' && { reservoir: owner.reservoirs[0] }) }];
    if (!['number', 'value', 'amount'].includes(type)) return undefined;
    return whole ? 1 + below(random, 3) : (owner[key] || 1) * uniform(random);
  }

  for (const element of model.elements) draw(ELEMENT_KINDS[element.kind].fields, element, forElement);
  const plain = structuredClone(model.rules);
  for (const rule of model.rules) {
    if (rule.kind === 'override' && uniform(random) < 0.6) Object.assign(rule, { flow: fromSeries('Recorded') });
    draw(ruleDefinition(rule).fields, rule, forRule);
    if (rule.kind === 'radial-basis')
      for (const { terms } of rule.bases)
        terms.push(...range(['none', 'line', 'circle'].indexOf(rule.season)).map(() => terms[0]));
  }
  stored.push({ ...stored[0], name: 'Recorded', members: [stored[0].members[0].map(Math.abs)] });
  // Settings that are drawn one by one may not suit each other.
  for (const { path = [], warning } of checkStructure(model, stored).problems)
    if (!warning && path[0] === 'rules') model.rules[Number(path[1])] = plain[Number(path[1])];
  return { model, stored };
}
