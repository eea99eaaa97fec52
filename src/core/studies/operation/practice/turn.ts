/** One step of a practice. It is a morning, whose readings are where the operator's own releases have led. */
import { calendarIn, type Instant } from '../../../base/time.ts';
import { predictionOptionsSchema } from '../../../inflows/ensembles.ts';
import { answerPlans } from '../morning/answers.ts';
import { checkColumns, type PlanColumn } from '../morning/own-plan.ts';
import { setScene, type Scene } from '../morning/scene.ts';
import { sheetOutlook } from '../morning/sheet-outlook.ts';
import type { PlannedMorning } from '../morning/sheet.ts';
import { morningForecast } from '../situation.ts';
import { runSoFar, type Course } from './course.ts';
import type { Drill } from './drill.ts';
import { joinMoves, periodsPassed, type Move } from './session.ts';

/** Where a practice stands. */
export interface Standing
  extends Pick<Drill, 'title' | 'notes'>, Pick<PlannedMorning, 'timeZone' | 'units' | 'warnings'> {
  readonly time: Instant;
  /** In periods. */
  readonly passed: number;
  readonly length: number;
  readonly levels: readonly { readonly name: string; readonly level: number }[];
  /** Absent at the start. */
  readonly soFar?: Course;
}

export interface Turn extends Standing {
  /** Absent once the flood is over. */
  readonly ahead?: Pick<PlannedMorning, 'outlook' | 'answers'>;
}

export interface OpenTurn {
  readonly standing: Standing;
  readonly ahead?: { readonly scene: Scene; readonly outlook: PlannedMorning['outlook'] };
}

/** What was done, checked, as one plan. */
export function planOfMoves({ track: { basin, periods } }: Drill, moves: readonly Move[]): PlanColumn[] {
  return checkColumns(basin.model, joinMoves(moves), periods.length - 1);
}

export function openTurn(drill: Drill, moves: readonly Move[]): OpenTurn {
  const { title, notes, contents, daily, track } = drill;
  const { model, series } = contents;
  const { units, currency, step, timeUnits, timeZone } = model;
  const length = track.periods.length - 1;
  const passed = Math.min(periodsPassed(moves), length);
  const time = track.stretch.timeline.instants[track.periods[passed]];
  const before = passed > 0 ? runSoFar(track, planOfMoves(drill, moves), passed) : undefined;
  const { storages, releases, from } = before
    ? { storages: before.storages, releases: undefined, from: before.state }
    : track.stretch;
  const standing = {
    ...{ title, notes, time, timeZone, passed, length },
    units: { units, currency, step, timeUnits },
    levels: daily.stores.map(({ name, geometry }, index) => ({ name, level: geometry.levelAt(storages[index]) })),
    soFar: before?.course,
    warnings: [...drill.warnings, ...(before?.course.warnings ?? [])],
  };
  if (passed === length) return { standing };
  const options = { ...predictionOptionsSchema.parse({ source: 'joined' }), day: calendarIn(timeZone).dayAt(time) };
  const forecast = morningForecast(daily, options);
  const scene = setScene(model, series, daily, forecast, { time, storages, releases, from });
  return {
    standing: { ...standing, warnings: [...standing.warnings, ...scene.warnings] },
    ahead: { scene, outlook: sheetOutlook(daily, options, forecast) },
  };
}

const optimised = { absent: 'The optimiser takes no part in a practice.' };

export function answerTurn({ standing, ahead }: OpenTurn, own: PlanColumn[]): Turn {
  if (!ahead) return standing;
  return { ...standing, ahead: { outlook: ahead.outlook, answers: answerPlans(ahead.scene, { optimised, own }) } };
}
