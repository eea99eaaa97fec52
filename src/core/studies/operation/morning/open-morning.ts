/** A morning before any plan: its readings, its outlook, and the scene in which plans are simulated. */
import { toDay, type Instant } from '../../../base/time.ts';
import { formatQuantity } from '../../../base/units.ts';
import { ofKind, stableId, withoutNames, type Contents, type Model } from '../../../engine/model.ts';
import type { Basin } from '../basin.ts';
import { catchUp } from '../gauges/catch-up.ts';
import { describeMoment, readTime, recordTime, writeTime } from '../gauges/clock.ts';
import type { Reading } from '../gauges/morning-readings.ts';
import { morningReadings } from '../gauges/sheet.ts';
import type { TodayRequest } from '../requests.ts';
import { morningForecast } from '../situation.ts';
import { ORIGINS, startingStates, startWarnings, type StartingState } from '../starts.ts';
import { setScene, type Scene } from './scene.ts';
import type { PlannedMorning } from './sheet.ts';
import { sheetOutlook } from './sheet-outlook.ts';

export interface OpenMorning {
  readonly scene: Scene;
  readonly known: Omit<PlannedMorning, 'answers' | 'rulesFingerprint'>;
}

/** All of a model that the rules' answer hangs on, to take a fingerprint of. No renaming changes it. */
export function morningRules(contents: Contents): object {
  const { elements, rules, zones, parameters, derivedSeries, step, timeZone } = withoutNames(contents).model;
  const numbers = parameters.map(({ name, value }) => [name, value]);
  return [elements, rules, zones, numbers, derivedSeries, step, timeZone];
}

function describeOrigin(model: Model, { origin, readAt }: StartingState): string {
  if (readAt !== undefined) return `carried forward from ${describeMoment(readTime(model, readAt), model)}`;
  return origin === 'recorded' ? 'from the record' : ORIGINS[origin];
}

/** The levels that were given for this morning alone, and are not in the record. */
function enteredLevels(model: Model, starts: readonly StartingState[], time: Instant): Reading[] {
  const at = writeTime(time, model);
  return starts.flatMap(({ reservoir: name, level: value, origin }) =>
    origin === 'entered'
      ? { label: `Level of ${name}`, kind: 'level', name, quantity: 'level', value, origin, at }
      : [],
  );
}

/** `basin` is that of the project's `contents`. */
export function openMorning(contents: Contents, basin: Basin, request: TodayRequest): OpenMorning {
  const { model, series } = contents;
  const day = toDay(request.date);
  const time = readTime(model, request.time === undefined ? request.date : `${request.date}T${request.time}`);
  const starts = startingStates(model, series, day, request.starts, request.lastReleases, request.time);
  const [storages, releases] = [starts.map(({ storage }) => storage), starts.map(({ lastRelease }) => lastRelease)];
  const morning = { ...request, day, storages, releases, shareFirstStep: false };
  const forecast = morningForecast(basin, morning);
  // A daily record ends at midnight, and what was then in transit stands for a later hour of the day.
  const past = catchUp(contents, recordTime(model, time));
  const from = past.state && { ...past.state, time };
  const scene = setScene(model, series, basin, forecast, { time, storages, releases, from });
  const inTransit = ofKind(from ? [] : basin.model.elements, 'reach').map(
    ({ name, initialFlow }) =>
      `The water now in ${name} is taken from its flow before the start, ${formatQuantity(initialFlow, 'flow', model.units)}.`,
  );
  const reservoirs = starts.map((start, index) => {
    const { reservoir: name, level, storage, lastRelease } = start;
    const id = stableId(basin.stores[index].reservoir);
    return { id, name, level, storage, origin: describeOrigin(model, start), lastRelease };
  });
  const { units, currency, step, timeUnits, timeZone, name } = model;
  const outlook = sheetOutlook(basin, morning, forecast);
  return {
    scene,
    known: {
      time,
      timeZone,
      project: name,
      units: { units, currency, step, timeUnits },
      readings: {
        ...morningReadings(contents, writeTime(time, model), enteredLevels(model, starts, time)),
        reservoirs,
      },
      outlook,
      warnings: [
        ...startWarnings(model, series, day, starts),
        ...outlook.warnings,
        ...past.warnings,
        ...inTransit,
        ...scene.warnings,
      ],
    },
  };
}
