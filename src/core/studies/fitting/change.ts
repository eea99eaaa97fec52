/**
 * Finds a change of practice: a date before and after which the record departs from the same rules in different ways.
 * Departures are used, and not the record itself, so that a drought is no change.
 */
import { mean, range, sum } from '../../base/arrays.ts';
import { isoDate, MONTH_NAMES, monthSpans } from '../../base/time.ts';
import { formatQuantity, type UnitSystem } from '../../base/units.ts';
import { present, seedRandom, shuffled, standardDeviation } from '../../numerics/statistics.ts';
import type { History } from './history.ts';
import type { Fit } from './result.ts';
import type { Course } from './scores.ts';

const ROLES = ['storage', 'release'] as const;
/** Each side has at least so many months. */
const SHORTEST_SIDE = 24;
const SHUFFLES = 199;
/** A change explains at least this share of the record's variance, and more than all but this share of shuffled years do. */
const [LEAST_EFFECT, CHANCE] = [0.05, 0.01];
/** Too few years cannot be told from chance. It is a change all the same if it explains this share of the departures. */
const PLAIN_TO_SEE = 0.7;

/** The mean departure in each month of the record, for storage and for release, in standard deviations of the record. */
type Departures = readonly (readonly number[])[];

/** For a split before each month: the variance that lies between the two sides' seasonal means. */
function varianceBetweenSides(departures: Departures): number[] {
  const { length } = departures[0];
  const between = new Array<number>(length).fill(0);
  for (const values of departures) {
    for (let season = 0; season < 12; season++) {
      const own = values.filter((value, at) => at % 12 === season && !Number.isNaN(value));
      const total = sum(own);
      let [count, before] = [0, 0];
      for (let at = 0; at < length; at++) {
        if (count > 0 && count < own.length) {
          const shift = before / count - (total - before) / (own.length - count);
          between[at] += (shift * shift * count * (own.length - count)) / own.length / (length * departures.length);
        }
        if (at % 12 === season && !Number.isNaN(values[at])) [count, before] = [count + 1, before + values[at]];
      }
    }
  }
  return between.map((value, at) => (at >= SHORTEST_SIDE && length - at >= SHORTEST_SIDE ? value : 0));
}

function isBeyondChance(departures: Departures, effect: number): boolean {
  const random = seedRandom(1);
  const years = range(Math.floor(departures[0].length / 12));
  const asLarge = range(SHUFFLES).filter(() => {
    const order = shuffled(random, years);
    const mixed = departures.map((values) =>
      values.map((value, at) => values[12 * order[Math.floor(at / 12)] + (at % 12)] ?? value),
    );
    return Math.max(...varianceBetweenSides(mixed)) >= effect;
  });
  return (asLarge.length + 1) / (SHUFFLES + 1) <= CHANCE;
}

/** `fitted` is the run of the whole record. Nothing that is found here goes back into the fit. */
export function findChange({ timeline, columns }: History, fitted: Course, units: UnitSystem): Fit['change'] {
  const starts = monthSpans(timeline).map(({ firstStep }) => firstStep);
  const deviations = ROLES.map((role) => standardDeviation(present(columns[role])));
  const departures = ROLES.map((role, index) => {
    const differences = columns[role].map((value, step) => (value - fitted[role][step]) / deviations[index]);
    return starts.map((from, month) => mean(present(differences.subarray(from, starts.at(month + 1)))));
  });
  const between = varianceBetweenSides(departures);
  const effect = Math.max(...between);
  const variance = mean(departures.map((values) => standardDeviation(present(Float64Array.from(values))) ** 2));
  if (effect < LEAST_EFFECT || (effect < PLAIN_TO_SEE * variance && !isBeyondChance(departures, effect)))
    return undefined;

  const split = between.indexOf(effect);
  const shifts = departures.flatMap((values, index) =>
    range(12).map((season) => {
      const side = (isAfter: boolean): number =>
        mean(values.filter((value, at) => at % 12 === season && at >= split === isAfter && !Number.isNaN(value)));
      return { index, month: columns.months[starts[season]], shift: side(true) - side(false) || 0 };
    }),
  );
  const { index, month, shift } = shifts.reduce((most, each) =>
    Math.abs(each.shift) > Math.abs(most.shift) ? each : most,
  );
  const size = formatQuantity(
    Math.abs(shift) * deviations[index],
    ROLES[index] === 'storage' ? 'volume' : 'flow',
    units,
    2,
  );
  return {
    date: isoDate(timeline.edges[starts[split]]),
    description: `Measured against the same rules, the ${ROLES[index]} in ${MONTH_NAMES[month]} is ${size} ${shift > 0 ? 'higher' : 'lower'} than before.`,
  };
}
