import { z } from 'zod';
import { extent, mean, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { lastDay, MODELLED, type Series } from '../../../base/series.ts';
import { isoDate } from '../../../base/time.ts';
import { formatNumber, listInWords, plural, QUANTITIES } from '../../../base/units.ts';
import {
  aligned,
  createCalendar,
  findSeries,
  onEveryDay,
  skipsLeapDays,
  type Channel,
  type ForecastSamples,
} from '../../../inflows/learned.ts';
import { present } from '../../../numerics/statistics.ts';
import { generationSamples, type GenerationModel } from './fitting.ts';
import { GENERATION_LABELS } from './models.ts';
import type { TrainedGeneration } from './results.ts';

export const weatherScenarioSchema = z.object({
  /** The series that stand in for drivers. A driver that is not listed keeps its name. */
  weather: z.array(z.object({ driver: z.string(), series: z.string() })).default([]),
  /** °C added to every temperature. */
  warming: z.number().min(-50).max(50).default(0),
  /** The share by which all precipitation changes: −0.1 is a tenth less. */
  rainChange: z.number().min(-1).max(10).default(0),
});
export type WeatherScenario = z.infer<typeof weatherScenarioSchema>;

/** Beyond this share of days with weather that training never saw, the user is told. */
const SHARE_OUTSIDE_TO_MENTION = 0.05;
/** Of an input’s range. A running mean over a dry spell is 0 only to within rounding. */
const MARGIN = 1e-6;

function weatherFor(driver: Omit<Channel, 'values'>, all: readonly Series[], { weather }: WeatherScenario): Series {
  const name = weather.find((choice) => choice.driver === driver.name)?.series ?? driver.name;
  const series = findSeries(all, name, 'which the model needs as weather');
  if (series.step !== 'day') throw new InputError(`“${series.name}” is monthly, and the model needs daily weather.`);
  if (series.quantity !== driver.quantity) {
    const [has, needs] = [series, driver].map(({ quantity }) => QUANTITIES[quantity].label.toLowerCase());
    throw new InputError(
      `“${series.name}” is of the kind “${has}”, and the model learnt “${driver.name}” as “${needs}”.`,
    );
  }
  return series;
}

function daysOutside({ ranges, inputs }: GenerationModel, { days, columns }: ForecastSamples): number {
  const isOutside = (row: number, [lowest, highest]: readonly [number, number], input: number): boolean => {
    const [value, margin] = [columns[input][row], MARGIN * (highest - lowest)];
    return inputs[input].kind === 'weather' && (value < lowest - margin || value > highest + margin);
  };
  return days.filter((_, row) => ranges.some((limits, input) => isOutside(row, limits, input))).length;
}

function generate(
  { origin, model }: TrainedGeneration,
  all: readonly Series[],
  scenario: WeatherScenario,
  name: string,
  heartbeat?: OnProgress,
): { series: Series; warnings: string[] } {
  const [target, ...drivers] = origin.channels;
  const { warming, rainChange } = scenario;
  for (const [change, role] of [
    [warming, 'temperature'],
    [rainChange, 'rain'],
  ] as const)
    if (change !== 0 && !drivers.some((driver) => driver.role === role))
      throw new InputError(`The model has no ${role} driver, so a change in ${role} would do nothing.`);
  const stray = scenario.weather.find((choice) => !drivers.some((driver) => driver.name === choice.driver));
  if (stray) throw new InputError(`The model has no driver “${stray.driver}” for “${stray.series}” to stand in for.`);
  const weather = drivers.map((driver) => weatherFor(driver, all, scenario));
  const count = extent(weather.map(({ members }) => members.length))[1];
  const odd = weather.find(({ members }) => members.length !== 1 && members.length !== count);
  if (odd) throw new InputError(`“${odd.name}” has ${odd.members.length} members, and another driver has ${count}.`);
  const [first, last] = [extent(weather.map(({ start }) => start))[0], extent(weather.map(lastDay))[0]];
  const calendar = createCalendar(first, last, !weather.some(skipsLeapDays));
  let [modelled, outside, gaps] = [0, 0, 0];
  const members = range(count).map((member) => {
    heartbeat?.(member / count);
    const output = new Float64Array(calendar.dates.length).fill(NaN);
    const channels = drivers.map((driver, index) => {
      const values = aligned(weather[index], calendar, Math.min(member, weather[index].members.length - 1));
      const [factor, offset] = [
        driver.role === 'rain' ? 1 + rainChange : 1,
        driver.role === 'temperature' ? warming : 0,
      ];
      return { ...driver, values: values.map((value) => factor * value + offset) };
    });
    const cases = generationSamples(
      model,
      { calendar, channels: [{ ...target, values: output }, ...channels], synthetic: false },
      () => true,
    );
    cases.forecast(cases.columns).forEach((value, row) => (output[cases.days[row]] = value));
    [modelled, outside] = [modelled + cases.days.length, outside + daysOutside(model, cases)];
    gaps = Math.max(gaps, output.length - (cases.days[0] ?? 0) - cases.days.length);
    return onEveryDay(output, calendar);
  });
  if (modelled === 0) {
    const memory = Math.max(...model.inputs.map((input) => (input.kind === 'weather' ? input.lag + input.days : 1)));
    throw new InputError(
      `The weather is too short: the model needs up to ${plural(memory, 'day')} of every driver for each day that it gives.`,
    );
  }
  const skipped = extent(members.map((values) => values.findIndex(Number.isFinite)).filter((index) => index >= 0))[0];
  const warnings = [];
  if (outside > SHARE_OUTSIDE_TO_MENTION * modelled)
    warnings.push(
      `On ${Math.round((100 * outside) / modelled)} % of the days the weather lies outside all that the model was trained on.`,
    );
  if (gaps > 0)
    warnings.push(`Gaps in the weather leave ${plural(gaps, 'day')} without a value, which the mean leaves out.`);
  const longer = weather.filter((series) => lastDay(series) > last).map((series) => `“${series.name}”`);
  if (longer.length > 0)
    warnings.push(
      `It ends on ${isoDate(last)} with the shortest of its drivers, though there is more of ${listInWords(longer)}.`,
    );
  if (warming !== 0 && drivers.some(({ role }) => role === 'snow'))
    warnings.push('The change in temperature leaves the snow as it was.');
  const changes = [
    warming ? `, ${formatNumber(warming)} °C warmer` : '',
    rainChange ? `, precipitation changed by ${formatNumber(100 * rainChange)} %` : '',
  ];
  const series: Series = {
    name,
    quantity: target.quantity,
    step: 'day',
    start: calendar.dates[0] + skipped,
    members: members.map((values) => values.slice(skipped)),
    source: `${MODELLED} "${target.name}" from ${weather.map((driver) => `"${driver.name}"`).join(', ')}${changes.join('')} (${GENERATION_LABELS[model.id]})`,
    synthetic: origin.synthetic || weather.some((driver) => driver.synthetic),
  };
  return { series, warnings };
}

export interface Generated {
  /** With a member for each member of the weather. */
  readonly series: Series;
  readonly warnings: string[];
  readonly mean: number;
  /** What a change in the weather is measured against: the record's own mean is of other years. */
  readonly unchangedMean?: number;
}

export function generateFromWeather(
  trained: TrainedGeneration,
  all: readonly Series[],
  scenario: WeatherScenario,
  name: string,
  heartbeat?: OnProgress,
): Generated {
  const isChanged = scenario.warming !== 0 || scenario.rainChange !== 0;
  const scenarios = isChanged ? [scenario, { ...scenario, warming: 0, rainChange: 0 }] : [scenario];
  const runs = scenarios.map((each, index) =>
    generate(trained, all, each, name, (fraction) => heartbeat?.((index + fraction) / scenarios.length)),
  );
  const means = runs.map(({ series }) => mean(series.members.map((values) => mean(present(values)))));
  return { ...runs[0], mean: means[0], unchangedMean: means.at(1) };
}
