import type { Series } from '../src/core/base/series/series.ts';
import { civilDate, dayOf } from '../src/core/base/time/dates.ts';
import { normal, seedRandom, uniform } from '../src/core/numerics/statistics/random.ts';

/** From January: the usual flow in m³/s, and the chance of a storm on a day. */
const USUAL_FLOW = [4, 4, 4, 5, 12, 22, 15, 11, 6, 5, 4, 4];
const STORM_CHANCE = [0, 0, 0.004, 0.015, 0.04, 0.05, 0.05, 0.04, 0.015, 0.005, 0, 0];
const STORM = { medianFlow: 60, logDeviation: 1.1, leftAfterADay: 0.5 };

/** A made-up record for the John Martin example: snowmelt in early summer, and sudden storms on a dry plain. */
export function plainsRiver(): Series[] {
  const random = seedRandom(1);
  const start = dayOf(1901, 1, 1);
  let [wetness, storm] = [0, 0];
  const flows = new Float64Array(dayOf(2001, 1, 1) - start).map((_, index) => {
    const month = civilDate(start + index).month - 1;
    wetness = 0.99 * wetness + 0.06 * normal(random);
    storm *= STORM.leftAfterADay;
    if (uniform(random) < STORM_CHANCE[month])
      storm += STORM.medianFlow * Math.exp(STORM.logDeviation * normal(random));
    return USUAL_FLOW[month] * Math.exp(wetness) + storm;
  });
  return [
    { name: 'Inflow', quantity: 'flow', step: 'day', start, members: [flows], source: 'Made up', synthetic: true },
  ];
}
