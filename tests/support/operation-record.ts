import { isoDate, toDay } from '../../src/core/base/time.ts';
import { normal, seedRandom } from '../../src/core/numerics/statistics/random.ts';

/** A made-up lake, upright, of 5 km², that follows a seasonal curve. In m³/s, hm³ and m, with `storage` at the end of the day. */
export function operatedDays(count = 1100) {
  const random = seedRandom(3);
  let [storage, wetness] = [60, 0];
  return Array.from({ length: count }, (_, day) => {
    const season = Math.sin((2 * Math.PI * day) / 365.25);
    wetness = 0.85 * wetness + 0.3 * normal(random);
    const [before, inflow, evaporation] = [storage, 20 * Math.exp(0.6 * season + wetness), 1 + 0.8 * season];
    const weekday = day % 7 < 5 ? 6 : 0;
    const turbine = Math.min(40, Math.max(4, 12 + weekday + (storage - 60 - 15 * season) / 1.5));
    storage += 0.0864 * (inflow - turbine - evaporation);
    const spill = Math.max(0, storage - 95) / 0.0864;
    storage = Math.min(storage, 95);
    const date = isoDate(toDay('2010-01-01') + day);
    return {
      date,
      inflow,
      turbine,
      spill,
      release: turbine + spill,
      evaporation,
      before,
      storage,
      level: 100 + storage / 5,
    };
  });
}

type OperatedDay = ReturnType<typeof operatedDays>[number];

/** A CSV file with a column for each heading. */
export function recordText(
  columns: Record<string, (day: OperatedDay, index: number) => number | ''>,
  days = operatedDays(),
) {
  const cell = (value: number | '') => (value === '' ? '' : value.toFixed(4));
  const rows = days.map((day, index) => [day.date, ...Object.values(columns).map((read) => cell(read(day, index)))]);
  return [['Date', ...Object.keys(columns)], ...rows].map((row) => row.join(',')).join('\n');
}
