/** What the system remembers at a morning, apart from its levels: water in transit, running totals, and the rules' own past. */
import { attempt } from '../../../base/errors.ts';
import { findByName } from '../../../base/series.ts';
import {
  MILLISECONDS_PER_DAY,
  timelineBetween,
  calendarIn,
  isUnderADay,
  startOfMonth,
  type Instant,
} from '../../../base/time.ts';
import { listInWords } from '../../../base/units.ts';
import { ofKind, variableOf, type Contents, type Model } from '../../../engine/model.ts';
import { runProbe, stateProbe, type SavedState } from '../../../engine/runs.ts';
import { allProbes, AS_FAR_AS_KNOWN, lastValueName, traceProbe } from '../../../engine/simulation.ts';
import { describeMoment, longestBridge, longestSpan } from './clock.ts';
import { prepareReplay } from './replay.ts';
import { slotsEnding } from './slots.ts';

/** Long enough to hold the start of any yearly total. */
const LOOK_BACK = 366 * MILLISECONDS_PER_DAY;

export interface CatchUp {
  /** Absent where the model remembers nothing but levels and last flows, or no release has been recorded lately. */
  readonly state?: SavedState;
  /** What entered each reach, in the model's order, in each step since the day `first`. */
  readonly pasts?: { readonly first: number; readonly inflows: Float64Array }[];
  readonly warnings: string[];
}

/** By reservoir, when the record of its releases begins. It must reach nearly up to the time. */
function releasesSince({ model, series }: Contents, time: Instant): Map<string, Instant> {
  const found = model.observations.flatMap(({ of: { element, variable }, series: name }): [string, Instant][] => {
    const record = ['release', 'outflow'].includes(variable) && findByName(series, name);
    const slots = record ? slotsEnding(record, time - LOOK_BACK, time, model.timeZone) : [];
    const known = slots.filter(({ value }) => !Number.isNaN(value));
    const isRecent = (known.at(-1)?.to ?? -Infinity) >= time - longestBridge(model);
    return isRecent && ofKind(model.elements, 'reservoir').some((each) => each.name === element)
      ? [[element ?? '', known[0].from]]
      : [];
  });
  return new Map(found);
}

/** So that the steps of the run, which are counted from its start, end at the time. */
function startOfRun({ step, timeZone }: Model, earliest: Instant, time: Instant): Instant {
  if (isUnderADay(step)) return earliest;
  const { dayAt, startOfDay } = calendarIn(timeZone);
  const [first, day] = [dayAt(earliest), dayAt(time)];
  return startOfDay(
    step.unit === 'month' ? startOfMonth(first) : day - step.count * Math.ceil((day - first) / step.count),
  );
}

function replayUpTo(contents: Contents, from: Instant, time: Instant): Omit<CatchUp, 'warnings'> {
  const prepared = prepareReplay(contents, from, time, true);
  const { scope } = prepared.system;
  const reaches = ofKind(contents.model.elements, 'reach');
  const probe = stateProbe(prepared);
  if ([...scope.memory.kept.keys()].every((name) => /^last [a-zA-Z]+ of (“.*”|the system)$/.test(name))) return {};
  const [state] = runProbe(prepared, probe);
  const entering = reaches.map(({ name }) => traceProbe(scope.signal(variableOf(name, 'inflow'))));
  const [inflows] = reaches.length > 0 ? runProbe(prepared, allProbes(entering)) : [[]];
  const { first } = timelineBetween(from, time, contents.model.step, contents.model.timeZone);
  // An explanation or a plan may look back at something that the rules did not.
  return {
    state: { ...state, values: { ...state.values, [AS_FAR_AS_KNOWN]: [] } },
    pasts: inflows.map((each) => ({ first, inflows: each })),
  };
}

/** Replays the record of the last year, or as much as there is, at the model's step. */
export function catchUp(contents: Contents, time: Instant): CatchUp {
  const { model } = contents;
  const since = releasesSince(contents, time);
  if (since.size === 0) return { warnings: [] };
  const from = startOfRun(model, Math.min(...since.values()), time);
  const { value, problem } = attempt(() => replayUpTo(contents, from, time));
  if (!value)
    return { warnings: [`Water in transit and running totals could not be brought up to now. ${problem ?? ''}`] };
  const holdsWater = Object.keys(value.state?.values ?? {}).some((name) =>
    /transit|subreach|^(last )?volume|TOTAL/.test(name),
  );
  if (!holdsWater) return { ...value, warnings: [] };
  const unrecorded = ofKind(model.elements, 'reservoir').flatMap(({ name }) => (since.has(name) ? [] : name));
  const isShort = time - from < LOOK_BACK - longestSpan(model);
  const warnings = [
    isShort &&
      `Water in transit and running totals count from ${describeMoment(from, model)}, when the record of releases begins.`,
    unrecorded.length > 0 &&
      `No recent release is recorded for ${listInWords(unrecorded)}, so water in transit and running totals take that of the rules.`,
  ];
  return { ...value, warnings: warnings.filter((text) => text !== false) };
}

/** The state with the morning's own storages and last releases in place of those that the replay ended on. */
export function startingFrom(
  state: SavedState,
  starts: readonly { readonly reservoir: string; readonly storage: number; readonly lastRelease?: number }[],
): SavedState {
  const own = starts.flatMap(({ reservoir, storage, lastRelease }) =>
    (
      [
        ['storage', storage],
        ['release', lastRelease],
        ['outflow', lastRelease],
      ] as const
    ).flatMap(([variable, value]): [string, number[][]][] =>
      value === undefined ? [] : [[lastValueName(variableOf(reservoir, variable)), [[value]]]],
    ),
  );
  return { ...state, values: { ...state.values, ...Object.fromEntries(own) } };
}
