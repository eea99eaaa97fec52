/** The water values as an operator reads them: for each reservoir by storage, on one date and through the year. */
import { z } from 'zod';
import { mean } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { civilDate, createTimeline, isoDate, startOfMonth, type Day } from '../../base/time.ts';
import { energyPerVolume, plantAtRest } from '../../engine/simulation.ts';
import { predictionOptionsSchema } from '../../inflows/ensembles.ts';
import { futureCostAt } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import {
  convergenceSchema,
  cutsOn,
  isMonthly,
  STAGE_DAYS,
  stageEdges,
  stageOn,
  wetnessGauge,
  type WaterValues,
} from './end-value.ts';
import { evenly } from './envelope.ts';
import { seriesOver } from './outlook-series.ts';
import { productivities } from './productivity.ts';
import { pumpedLakes, withPumpedLakes } from './pumped-lakes.ts';
import { survey } from './simulate.ts';
import { nextLake } from './cascade.ts';
import { basinWarnings } from './assumptions.ts';
import { isReversible } from '../../engine/model.ts';

const numbers = z.array(z.number());

export const valueCurvesSchema = z.object({
  /** The inflow of the stage before the date, over its normal. */
  wetness: z.number(),
  /** MM-DD, the first day of each stage. */
  dates: z.array(z.string()),
  reservoirs: z.array(
    z.object({
      name: z.string(),
      /** On the date: money for one more hm³, and that for each MWh that it yields on its way down. */
      values: z.array(
        z.object({ storage: z.number(), level: z.number(), value: z.number(), energyValue: z.number().optional() }),
      ),
      /** By storage and then by date, after normal inflow: money for one more hm³. */
      byDate: z.array(numbers),
      /** The same way, for a reservoir with a plant: the price above which generating pays. */
      breakEvenPrices: z.array(numbers).optional(),
    }),
  ),
  years: z.array(z.string()).readonly(),
  convergence: convergenceSchema,
  warnings: z.array(z.string()),
});
export type ValueCurves = z.infer<typeof valueCurvesSchema>;

const STORAGE_POINTS = 21;

/** The wetness, and the mean price of exports. */
type Conditions = Record<'wetness' | 'price', number>;

/** From what was known on the morning of the day. */
function conditionsBefore(basin: Basin, values: WaterValues, day: Day): Conditions {
  const { step, timeZone } = basin.model;
  const byMonth = step.unit === 'month';
  const first = byMonth
    ? startOfMonth(day, -1)
    : day - basin.stepDays * Math.ceil((isMonthly(values) ? 31 : STAGE_DAYS + 2) / basin.stepDays);
  const end = byMonth ? startOfMonth(day) : day;
  const timeline = createTimeline(first, end - 1, step, timeZone);
  const forecast = basin.predict(
    end,
    end,
    predictionOptionsSchema.parse({ source: 'history', nudge: false, members: 1 }),
  );
  const storages = basin.stores.map(({ full }) => full);
  const [{ inflows, exportPrice }] = survey(
    basin,
    { timeline, storages, series: seriesOver(basin, forecast, 'morning').series },
    1,
  );
  return { wetness: wetnessGauge(values, step, end, timeline.count)(inflows), price: mean(exportPrice) };
}

/** Gives the value of one more hm³ in each lake, where one of them is at a storage and the others are where they usually are. */
function marginalValues(
  basin: Basin,
  values: WaterValues,
  day: Day,
  { wetness, price }: Conditions,
): (lake: number, storage: number) => number[] {
  const [trained, { stage, next, share }] = [cutsOn(values, day), stageOn(values, day)];
  const usual = stage.usualStorages.map((storage, at) => (1 - share) * storage + share * next.usualStorages[at]);
  return (lake, storage) => {
    const state = [...usual.with(lake, storage), wetness];
    const cuts = withPumpedLakes(basin, trained, state.slice(0, -1), price);
    // The slope over half an interval of the table to either side, since that of one cut jumps from cut to cut.
    return basin.stores.map(({ floor, full }, at) => {
      const reach = Math.max(1e-6, (full - floor) / (2 * (STORAGE_POINTS - 1)));
      const here = Math.min(state[at], full);
      const [low, high] = [Math.max(here - reach, Math.min(floor, full - reach)), Math.min(here + reach, full)];
      return (futureCostAt(cuts, state.with(at, low)) - futureCostAt(cuts, state.with(at, high))) / (high - low);
    });
  };
}

/** Generating moves water to the next lake down. It pays if the energy made on the way is worth more than the value lost. */
function breakEvenPrice(basin: Basin, lake: number): ((storage: number, values: number[]) => number) | undefined {
  const { stores, network } = basin;
  const { name, geometry, full } = stores[lake];
  const plant = network
    .plantsOn(name)
    .toSorted((a, b) => b.capacity - a.capacity)
    .at(0);
  // The values know no pumping, so a rule made of them would stop it.
  if (!plant || network.plantsOn(name).some(isReversible)) return undefined;
  const energies = productivities(basin);
  const next = nextLake(basin, plant.name);
  const own = (storage: number): number => energyPerVolume(plantAtRest(plant, network), geometry.levelAt(storage));
  const onTheWay = Math.max(0, energies[lake] - own(full) - (energies[next] ?? 0));
  // At the very bottom there may be no head, and the price must stay a number.
  return (storage, values) =>
    (values[lake] - (values[next] ?? 0)) / Math.max(own(storage) + onTheWay, own(full) / 100, 1e-9);
}

export function valueCurves(basin: Basin, values: WaterValues, day: Day): ValueCurves {
  const warnings = [...values.warnings, ...basinWarnings(basin)];
  const { exportPrice } = basin.settings;
  let before: Conditions = { wetness: 1, price: typeof exportPrice === 'number' ? exportPrice : 0 };
  try {
    before = conditionsBefore(basin, values, day);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`The inflow before ${isoDate(day)} is taken as normal. ${error.message}`);
    if (pumpedLakes(basin).length > 0 && typeof exportPrice !== 'number')
      warnings.push('With no price for those days, a pumped lake’s value leaves out what its own units make.');
  }
  const edges = stageEdges(civilDate(day).year, isMonthly(values)).slice(0, -1);
  const [onDay, byStage] = [
    marginalValues(basin, values, day, before),
    edges.map((edge) => marginalValues(basin, values, edge, { ...before, wetness: 1 })),
  ];
  const energies = productivities(basin);
  return {
    wetness: before.wetness,
    dates: edges.map((edge) => isoDate(edge).slice(5)),
    reservoirs: basin.stores.map(({ name, floor, full, geometry }, lake) => {
      const storages = evenly(floor, full, STORAGE_POINTS);
      const grid = storages.map((storage) => byStage.map((valuesAt) => valuesAt(lake, storage)));
      const price = breakEvenPrice(basin, lake);
      return {
        name,
        values: storages.map((storage) => {
          const value = onDay(lake, storage)[lake];
          return {
            storage,
            level: geometry.levelAt(storage),
            value,
            energyValue: energies[lake] > 0 ? value / energies[lake] : undefined,
          };
        }),
        byDate: grid.map((row) => row.map((all) => all[lake])),
        breakEvenPrices: price && grid.map((row, at) => row.map((all) => price(storages[at], all))),
      };
    }),
    years: values.years,
    convergence: values.convergence,
    warnings,
  };
}
