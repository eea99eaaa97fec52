/** The system target of Ritter et al. (2020), equations 2–7. */
import { extent, range, sum } from '../../../base/arrays.ts';
import { power, type Node } from '../../../numerics/kernel.ts';
import { seedRandom, uniform } from '../../../numerics/statistics.ts';
import { ofKind } from '../../schema/elements/index.ts';
import { field, optional, preset } from '../../schema/fields.ts';
import type { RuleScope } from '../../scope/scope.ts';
import { askedRelease } from '../constraint.ts';
import { defineSystemRule } from '../definition.ts';
import { guessTurbineFlow, sharePower, SHARING_METHOD, SHARING_WORDS, sharingFields } from '../power-sharing.ts';

const weight = (label: string): ReturnType<typeof field.value> => field.value(label, 'number', { min: 0 });
const hasIndex = { applies: (rule: Record<string, unknown>) => rule.index !== undefined };

/** The filling of all reservoirs, each weighted by the power installed at and below it. */
function weightedFilling(scope: RuleScope): Node {
  const { graph, network } = scope;
  const lakes = ofKind(network.elements, 'reservoir').map(({ name }) => ({
    lake: scope.lake(name),
    power: network.powerBelow(name),
  }));
  const held = graph.sum(
    lakes.map(({ lake, power }) => graph.multiply(lake.filling, graph.multiply(lake.usefulStorage, power))),
  );
  return graph.per(held, graph.sum(lakes.map(({ lake, power }) => graph.multiply(lake.usefulStorage, power))));
}

function byMonth(scope: RuleScope, values: readonly number[]): Node {
  return scope.amount({ kind: 'monthly', values: [...values] }, 'number');
}

/** The mean flow of the coming months, with weights (months − u)^decline, from 0 in its lowest month to 1 in its highest. */
function outlook(scope: RuleScope, flows: readonly number[], months: number, decline: Node): Node {
  const { graph } = scope;
  const weights = range(months).map((ahead) => power(graph, (months - ahead) / months, decline));
  const sums = range(12).map((month) =>
    graph.sum(weights.map((each, ahead) => graph.multiply(each, flows[(month + ahead) % 12]))),
  );
  const [lowest, highest] = [sums.reduce((a, b) => graph.min(a, b)), sums.reduce((a, b) => graph.max(a, b))];
  const now = weights.map((each, ahead) =>
    graph.multiply(
      each,
      byMonth(
        scope,
        range(12).map((month) => flows[(month + ahead) % 12]),
      ),
    ),
  );
  return graph.per(graph.subtract(graph.sum(now), lowest), graph.max(graph.subtract(highest, lowest), 1e-9));
}

/** Near enough normal as the sum of twelve uniform draws, which needs no function that varies by machine. */
function marketDraw(seed: number, day: number): number {
  const random = seedRandom(seed, day);
  let total = -6;
  for (let draw = 0; draw < 12; draw++) total += uniform(random);
  return total;
}

export const weightedPower = defineSystemRule({
  kind: 'weighted-power',
  title: 'Shared power target from storage, price and outlook',
  group: 'Several reservoirs',
  help: 'Each of the four signs runs from 0 to 1. Their weighted mean is the share of the installed power to generate. A plant that falls short of its part is not made up for.',
  method:
    'Work out four signs, each from 0 to 1. Storage is the filling of all reservoirs together, each weighted by its useful storage and ' +
    'by the power installed at and below it. Price is this month’s, from the cheapest month to the dearest. The outlook is the sum of the ' +
    'mean inflows of this month and the next ones, with weights ((months − months ahead) ÷ months) to the power of the fading, from its ' +
    'lowest month to its highest. The index runs between its two values below. The target is their weighted mean, times the installed power. ' +
    SHARING_METHOD,
  needs: 'plant',
  fields: {
    storageWeight: weight('Weight of storage'),
    priceWeight: weight('Weight of price'),
    outlookWeight: weight('Weight of the outlook'),
    indexWeight: weight('Weight of the climate index'),
    decline: preset(field.value('Decline of the outlook', 'number', { min: 0, max: 100 }), 1),
    prices: field.months('Relative price', 'number'),
    meanFlows: field.months('Mean inflow', 'flow'),
    months: preset(field.number('Months of outlook', 'number', { min: 1, max: 12, whole: true }), 4),
    index: optional(field.series('Climate index'), 'none'),
    indexDry: preset(field.number('Index that counts as 0', 'number', hasIndex), 0),
    indexWet: preset(field.number('Index that counts as 1', 'number', hasIndex), 1),
    noise: preset(
      field.number('Market noise', 'fraction', {
        min: 0,
        max: 1,
        help: 'Standard deviation, as a share of the target.',
      }),
      0,
    ),
    seed: preset(field.number('Seed of the noise', 'number', { min: 0, max: 1e9, whole: true }), 1),
    ...sharingFields,
  },
  sentence:
    'At {reservoirs} together, set the power by weighing storage {storageWeight}, the month’s price {priceWeight}, ' +
    'the inflow outlook {outlookWeight} fading by {decline} and the climate index {indexWeight}. ' +
    SHARING_WORDS,
  role: 'strategy',
  constraints: ({ reservoirs }) => reservoirs.map((reservoir) => askedRelease(reservoir, 'atLeast')),
  create: ({ flow }) => ({
    storageWeight: 1,
    priceWeight: 0,
    outlookWeight: 0,
    indexWeight: 0,
    prices: range(12).map(() => 1),
    meanFlows: range(12).map(() => flow),
  }),
  check: ({ index, indexDry, indexWet }) =>
    index !== undefined && indexDry === indexWet ? 'The index values that count as 0 and as 1 must differ.' : undefined,
  guess: guessTurbineFlow,
  share(rule, members, scope) {
    const { graph, network } = scope;
    const [cheapest, dearest] = extent(rule.prices);
    const index = rule.index === undefined ? rule.indexDry : scope.signal({ kind: 'series', name: rule.index });
    const signs = [
      byMonth(
        scope,
        rule.prices.map((price) => (price - cheapest) / (dearest - cheapest || 1)),
      ),
      outlook(scope, rule.meanFlows, rule.months, scope.value(rule.decline)),
      graph.clamp(graph.per(graph.subtract(index, rule.indexDry), rule.indexWet - rule.indexDry || 1), 0, 1),
      weightedFilling(scope),
    ];
    const weights = [rule.priceWeight, rule.outlookWeight, rule.indexWeight, rule.storageWeight].map((each) =>
      scope.value(each),
    );
    const total = graph.max(graph.sum(weights), 1e-12);
    const share = graph.sum(signs.map((sign, at) => graph.multiply(graph.divide(weights[at], total), sign)));
    // Seeded by the date, so that every policy and every period meets the same market.
    const isNoisy = scope.noise && rule.noise > 0;
    const draw = isNoisy ? scope.byDay(`noise ${rule.seed}`, (day) => marketDraw(rule.seed, day)) : 0;
    const noisy = graph.clamp(graph.multiply(share, graph.add(1, graph.multiply(draw, rule.noise))), 0, 1);
    const installed = sum(rule.reservoirs.flatMap((name) => network.plantsOn(name).map(({ capacity }) => capacity)));
    return sharePower(graph.multiply(noisy, installed), rule.byFilling, members, scope);
  },
});
