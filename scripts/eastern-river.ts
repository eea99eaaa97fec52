import type { Series } from '../src/core/base/series/series.ts';
import { civilDate, dayOf } from '../src/core/base/time/dates.ts';
import { normal, seedRandom } from '../src/core/numerics/statistics/random.ts';

/** From January: the usual flow in m³/s, and the usual price of a MWh. */
const USUAL_FLOW = [1100, 1150, 1800, 1900, 1100, 550, 300, 230, 260, 400, 750, 1050];
const USUAL_PRICE = [62, 66, 58, 54, 52, 62, 72, 74, 60, 56, 58, 64];

/** Made-up records for the Conowingo example: a large river with a spring freshet, and the day's mean price. */
export function easternRiver(): Series[] {
  const random = seedRandom(1);
  const start = dayOf(1901, 1, 1);
  const wander = (usual: number[], persistence: number, shock: number): Float64Array[] => {
    let departure = 0;
    const values = new Float64Array(dayOf(2001, 1, 1) - start).map((_, index) => {
      departure = persistence * departure + shock * normal(random);
      return usual[civilDate(start + index).month - 1] * Math.exp(departure);
    });
    return [values];
  };
  const common = { step: 'day', start, source: 'Made up', synthetic: true } as const;
  return [
    { ...common, name: 'Susquehanna', quantity: 'flow', members: wander(USUAL_FLOW, 0.96, 0.16) },
    { ...common, name: 'Price', quantity: 'price', members: wander(USUAL_PRICE, 0.8, 0.1) },
  ];
}
