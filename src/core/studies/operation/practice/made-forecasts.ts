/** No forecast was ever issued for a flood that never came, so one is made from the flood itself. */
import { findByName, isModelled, lastDay, type Series } from '../../../base/series.ts';
import { stepLengths, type Day } from '../../../base/time.ts';
import { quoted } from '../../../base/units.ts';
import {
  dailySeries,
  dispatchSettings,
  freeName,
  namesOf,
  seriesToForecast,
  type Contents,
  type Model,
} from '../../../engine/model.ts';
import { seriesUsedBy } from '../../../engine/search.ts';
import { dailyBetween } from '../../../inflows/catchments.ts';
import { syntheticArchive } from '../../../inflows/ensembles.ts';

const MEMBERS = 20;
/** The standard deviation of the error in the flow's logarithm, on a forecast's last day. */
const LAST_ERROR = 0.4;
/** For the outlook to show how the recent forecasts did. */
const DAYS_BEFORE = 17;

export const forecastDays = ({ step }: Model): number => Math.max(7, 2 * Math.ceil(stepLengths(step)[1]));

export interface Described {
  readonly contents: Contents;
  /** How the flood and its forecasts were made. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Each takes the place of the flow's imported forecast, so that a rule which reads that one follows the flood. */
export function withMadeForecasts(contents: Contents, first: Day, last: Day, seed: number): Described {
  const { model, series } = contents;
  const [settings, leads] = [dispatchSettings(model), forecastDays(model)];
  const flows = seriesToForecast(model, dailySeries(contents));
  const made = flows.flatMap((flow, index) => {
    const start = Math.max(flow.start, first - DAYS_BEFORE);
    const end = Math.min(lastDay(flow), last + leads);
    if (end < start) return [];
    // Past the end of its series, a flow holds.
    const values = new Float64Array(last + leads + 1 - start).fill(dailyBetween(flow, end, end)[0]);
    values.set(dailyBetween(flow, start, end));
    const truth: Series = { ...flow, step: 'day', start, members: [values] };
    const imported = settings.forecasts.find((each) => findByName(flows, each.flow) === flow)?.forecast;
    const name = findByName(series, imported ?? '')?.name ?? freeName(`${flow.name} forecasts`, namesOf(series));
    const recipe = { name, from: '01-01', to: '12-31', members: MEMBERS, leads, seed: seed * flows.length + index };
    return { flow: flow.name, archive: syntheticArchive(truth, { ...recipe, error: LAST_ERROR / Math.sqrt(leads) }) };
  });
  const archives = made.map(({ archive }) => archive);
  const kept = series.filter(({ name }) => !findByName(archives, name));
  const forecasts = made.map(({ flow, archive }) => ({ flow, forecast: archive.name }));
  const stale = seriesUsedBy(model, kept).filter((each) => each.forecasts ?? isModelled(each));
  const percent = (error: number): number => Math.round(100 * error);
  return {
    contents: {
      model: { ...model, dispatch: { ...settings, catchments: [], forecasts } },
      series: [...kept, ...archives],
    },
    notes: [
      `No forecast was issued for this flood. Each day’s is made from the flood’s next ${leads} days: ${MEMBERS} members, with random errors (seed ${seed}) that grow from about ${percent(LAST_ERROR / Math.sqrt(leads))} % to ${percent(LAST_ERROR)} %. It knows nothing of later days.`,
    ],
    warnings: stale.length > 0 ? [`The rules read ${quoted(stale)} as recorded. That does not follow this flood.`] : [],
  };
}
