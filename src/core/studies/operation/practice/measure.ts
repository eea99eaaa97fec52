/**
 * What "best" means: the lowest peak outflow, among the operations that pay for it nowhere else. The conditions are
 * drawn from the rules' own run, so that at least one operation always keeps them.
 */
import { sum } from '../../../base/arrays.ts';
import { DAY_VOLUME, formatQuantity, listInWords, type Quantity } from '../../../base/units.ts';
import { meanArea } from '../basin.ts';
import { passingMargin, type Watched } from '../morning/thresholds.ts';
import type { Outcome, Track } from './course.ts';

/** The share of a lake's useful storage by which it may end outside its range. */
const END_MARGIN = 0.01;

interface Miss {
  /** Roughly, in m³/s held for a day, so that a search can weigh misses of different kinds. */
  readonly size: number;
  readonly describe: () => string;
}

export interface Measure {
  /** The places among the stores of the dams with no other below them. */
  readonly lowest: readonly number[];
  readonly meaning: string;
  readonly peak: (outcome: Outcome) => number;
  readonly misses: (outcome: Outcome) => Miss[];
}

/** The furthest beyond its bound, or 0. */
function furthestPast({ side, bound, value }: Watched): number {
  let furthest = 0;
  for (let step = 0; step < bound.length; step++) {
    const past = side === 'above' ? value[step] - bound[step] : bound[step] - value[step];
    if (past > furthest) furthest = past;
  }
  return furthest;
}

export function createMeasure({ basin, stretch }: Track, rules: Outcome): Measure {
  const { stores, network, model } = basin;
  const show = (value: number, quantity: Quantity): string => formatQuantity(value, quantity, model);
  const lowest = stores.flatMap(({ name }, index) =>
    stores.some((other) => network.below(name).has(other.name)) ? [] : index,
  );
  const peak = ({ dams }: Outcome): number => sum(lowest.map((index) => dams[index].peakOutflow));

  const ofLakes = stores.map((store, index) => {
    const { name, geometry, floor, full } = store;
    const ceiling = Math.max(geometry.levelAt(full), rules.dams[index].peakLevel);
    const ends = [stretch.storages[index], rules.dams[index].endStorage];
    const [least, most] = [
      Math.min(...ends) - END_MARGIN * (full - floor),
      Math.max(...ends) + END_MARGIN * (full - floor),
    ];
    const area = meanArea(store);
    return ({ dams }: Outcome): Miss[] => {
      const { peakLevel, endStorage } = dams[index];
      const ending = (side: string, limit: number) => (): string =>
        `${name} ends with ${show(Math.abs(endStorage - limit), 'volume')} too ${side} water.`;
      return [
        {
          size: ((peakLevel - ceiling - passingMargin('level', ceiling)) * area) / DAY_VOLUME,
          describe: () => `${name} rises to ${show(peakLevel, 'level')}, above ${show(ceiling, 'level')}.`,
        },
        { size: (least - endStorage) / DAY_VOLUME, describe: ending('little', least) },
        { size: (endStorage - most) / DAY_VOLUME, describe: ending('much', most) },
      ];
    };
  });

  const ofThresholds = rules.watched.flatMap((own, index) => {
    const { name, element, quantity, side } = own;
    // The flood space is there to be used, as far as the ceiling.
    if (quantity === 'level' && side === 'above' && network.find(element)?.kind === 'reservoir') return [];
    const [byRules, bound] = [furthestPast(own), own.bound.find(Number.isFinite) ?? 0];
    const store = quantity === 'level' ? stores.find((each) => each.name === element) : undefined;
    const weight = store
      ? meanArea(store) / DAY_VOLUME
      : quantity === 'flow'
        ? 1
        : peak(rules) / (Math.abs(bound) || 1);
    return ({ watched }: Outcome): Miss[] => {
      const further = furthestPast(watched[index]) - byRules;
      const describe = (): string => `${name}: ${show(further, quantity)} further than under the rules.`;
      return [{ size: (further - passingMargin(quantity, bound)) * weight, describe }];
    };
  });

  const conditions = [...ofLakes, ...ofThresholds];
  const names = listInWords(lowest.map((index) => stores[index].name));
  return {
    lowest,
    peak,
    meaning: [
      `The best possible knows the whole flood beforehand, and has the lowest ${lowest.length > 1 ? 'sum of the peak outflows' : 'peak outflow'} of ${names}, on three conditions.`,
      'No lake rises above its full level, or above the rules’ peak where that is higher.',
      'Each lake ends between its starting level and the level at which the rules leave it.',
      'No threshold of flow, power or low water is passed further than the rules pass it.',
      'It is the best that a search through the simulator finds, and it takes no account of energy or ramp limits.',
    ].join(' '),
    misses: (outcome) => conditions.flatMap((condition) => condition(outcome)).filter(({ size }) => size > 0),
  };
}
