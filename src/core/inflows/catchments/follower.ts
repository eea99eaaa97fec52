/** A catchment model, run up to a morning on the weather known by then. */
import { lastDay, type Series } from '../../base/series.ts';
import { isoDate, toDay, type Day } from '../../base/time.ts';
import type { UnitSystem } from '../../base/units.ts';
import type { Catchment } from '../../engine/model.ts';
import { bridgedWeather } from './bridged-weather.ts';
import { copyState, createCatchmentModel, nudged, WARM_UP_DAYS, type CatchmentState } from './catchment.ts';
import type { Caveat } from './caveats.ts';
import { catchmentCaveats, judgeModel, type Trust } from './trust.ts';
import { dailyBetween, catchmentWeather, type Weather } from './weather.ts';

/** A measured flow older than this says too little about today's. */
const NUDGE_DAYS = 10;
const JUDGED_DAYS = 3652;

interface ModelledMorning extends Trust {
  readonly caveats: readonly Caveat[];
  /** Where no measured flow could correct the model's state, though that was asked for. */
  readonly notNudged?: Caveat;
  /** The first day of the weather. */
  readonly since: Day;
  /** The flows from the morning on, under the weather of the days from `start`. Undefined where that has a gap. */
  readonly memberFrom: (start: Day, days: number) => Float64Array | undefined;
}

/** Gives the model on a morning, or why it has no state then. The series are those known that morning. */
export type StateUpdater = (
  day: Day,
  weather: readonly Series[],
  flow: Series,
  nudge: boolean,
) => ModelledMorning | string;

interface Run {
  readonly weather: Weather;
  /** The state is that at the start of this day. */
  readonly day: Day;
  readonly state: CatchmentState;
  readonly warmFrom: Day;
  /** From the weather's first day, with gaps where the model was warming up. */
  readonly flows: Float64Array;
}

function isStillValid({ weather: old, day }: Run, weather: Weather): boolean {
  const agree = (key: 'precipitation' | 'evaporation' | 'temperature'): boolean => {
    const [then = [], now = []] = [old[key], weather[key]];
    for (let at = 0; at < day - old.first; at++) if (!Object.is(then[at], now[at])) return false;
    return true;
  };
  return old.first === weather.first && agree('precipitation') && agree('evaporation') && agree('temperature');
}

/** It goes on from an earlier run where it can, so that forecasts in order of date run each day once. */
function runUpTo(catchment: Catchment, weather: Weather, end: Day, earlier: Run | undefined): Run {
  const model = createCatchmentModel(catchment, weather);
  const afresh = (day: Day): Pick<Run, 'day' | 'state' | 'warmFrom'> => ({
    day,
    state: model.start(),
    warmFrom: day + WARM_UP_DAYS,
  });
  const kept = earlier && earlier.day <= end && isStillValid(earlier, weather) ? earlier : undefined;
  const flows = new Float64Array(end - weather.first).fill(NaN);
  flows.set(kept?.flows ?? []);
  let { day, state, warmFrom } = kept ? { ...kept, state: copyState(kept.state) } : afresh(weather.first);
  while (day < end) {
    const gap = weather.gapIn(day, end - 1);
    const stretch = model.run(state, day, (gap ?? end) - 1);
    flows.set(stretch.fill(NaN, 0, Math.max(0, warmFrom - day)), day - weather.first);
    if (gap === undefined) break;
    ({ day, state, warmFrom } = afresh(gap + 1));
  }
  return { weather, day: end, state, warmFrom, flows };
}

export function createStateUpdater(catchment: Catchment, units: UnitSystem): StateUpdater {
  let run: Run | undefined;
  return (first, series, flow, nudge) => {
    const { calibratedTo } = catchment;
    if (calibratedTo !== undefined && toDay(calibratedTo) >= first)
      return `its catchment model was calibrated on flows up to ${calibratedTo}, which had yet to come`;
    if (series.some((each) => lastDay(each) < each.start))
      return `its catchment has no weather before ${isoDate(first)}`;
    const bridges: Caveat[] = [];
    const bridged = series.map((each) => bridgedWeather(each, first, bridges));
    const weather = catchmentWeather(catchment, bridged);
    // No member of the forecast rests on weather that was not measured.
    const measured = bridges.length > 0 ? catchmentWeather(catchment, series) : weather;
    const gap = weather.gapIn(first - WARM_UP_DAYS, first - 1);
    if (gap !== undefined) return `its catchment has no weather on ${isoDate(gap)}`;

    const recent = dailyBetween(flow, first - NUDGE_DAYS, first - 1);
    const latest = nudge ? recent.findLastIndex((value) => value >= 0) : -1;
    const day = latest < 0 ? first : first - NUDGE_DAYS + latest;
    run = runUpTo(catchment, weather, day, run);
    const model = createCatchmentModel(catchment, weather);
    const state = latest < 0 ? copyState(run.state) : nudged(model, run.state, day, recent[latest]);
    model.run(state, day, first - 1);

    const judged = [first - JUDGED_DAYS, first - 1] as const;
    const modelled: Series = { ...flow, step: 'day', start: weather.first, members: [run.flows], filled: undefined };
    const text =
      latest < 0
        ? `“${flow.name}” has no measured flow in the ${NUDGE_DAYS} days before ${isoDate(first)}, so its model is not corrected by one.`
        : `The model of “${flow.name}” is corrected by the flow of ${isoDate(day)}, the latest that can be used.`;
    return {
      ...judgeModel(catchment, modelled, flow, judged),
      caveats: [...bridges, ...catchmentCaveats(catchment, weather, flow, judged, units)],
      notNudged: nudge && day !== first - 1 ? { topic: `latest flow ${flow.name}`, text } : undefined,
      since: weather.first,
      memberFrom: (start, days) =>
        measured.gapIn(start, start + days - 1) === undefined
          ? model.run(copyState(state), start, start + days - 1)
          : undefined,
    };
  };
}
