/** A policy's run through the record, which gives floods their shapes and lakes their starting levels. */
import { describeProblem, InputError } from '../../../base/errors.ts';
import { lastDay, type Series } from '../../../base/series.ts';
import { calendarIn, DAILY, isoDate, isUnderADay, toDay, type Day, type Step } from '../../../base/time.ts';
import { ofKind, variableOf, type Model, type Period, type Resolved, type Variable } from '../../../engine/model.ts';
import { runProbe, tryToPrepare } from '../../../engine/runs.ts';
import { allProbes, namedProbes, traceProbe, type Probe } from '../../../engine/simulation.ts';

export interface LongRun {
  readonly period: Period;
  /** The edges of its steps. */
  readonly instants: Float64Array;
  /** On which each step begins. */
  readonly days: readonly Day[];
  /** For each of the model's inflows, and each of its reservoirs, in its order. */
  readonly inflows: readonly Float64Array[];
  readonly levels: readonly Float64Array[];
  readonly peakLevels: readonly Float64Array[];
}

const HOURLY: Step = { unit: 'minute', minutes: 60 };

/** The whole record, and then the project's periods from the longest down. */
function candidatePeriods({ periods }: Model, record: Series): Period[] {
  const length = ({ start, end }: Period): number => toDay(end) - toDay(start);
  const dates = { start: isoDate(record.start), end: isoDate(lastDay(record)) };
  const whole = { name: 'The whole record', ...dates, storages: periods.at(0)?.storages ?? [] };
  return [whole, ...periods.toSorted((a, b) => length(b) - length(a))];
}

/** Over the longest time in which the model can run. `isTimed` says that the record has times of day. */
export function runLong(
  { model: given, series }: Pick<Resolved, 'model' | 'series'>,
  record: Series,
  { isTimed, member }: { isTimed: boolean; member: number | undefined },
): LongRun {
  const model = { ...given, objectives: [], observations: [] };
  const step = isTimed || isUnderADay(model.step) ? HOURLY : DAILY;
  let cause = '';
  for (const candidate of candidatePeriods(model, record)) {
    const period = { ...candidate, step };
    const prepared = tryToPrepare(model, series, { period, noise: false });
    if ('problems' in prepared) {
      cause = describeProblem(prepared.problems.find(({ warning }) => !warning) ?? prepared.problems[0]);
      continue;
    }
    const { scope } = prepared.system;
    const traces = (kind: 'inflow' | 'reservoir', variable: Variable): Probe<Float64Array[]> =>
      allProbes(ofKind(model.elements, kind).map(({ name }) => traceProbe(scope.signal(variableOf(name, variable)))));
    const probe = namedProbes({
      inflows: traces('inflow', 'outflow'),
      levels: traces('reservoir', 'level'),
      peakLevels: traces('reservoir', 'peakLevel'),
    });
    const [found] = runProbe(prepared, probe, [member === undefined ? prepared.members[0] : member - 1]);
    const { instants } = scope.timeline;
    const { dayAt } = calendarIn(model.timeZone);
    return { period, instants, days: Array.from(instants.subarray(0, -1), (instant) => dayAt(instant)), ...found };
  }
  throw new InputError(`The starting levels come from a long run, and the model cannot run. ${cause}`);
}
