/** Runs a period, and holds it against every record of operation that the project has for it. */
import { range } from '../../../base/arrays.ts';
import { describeProblem, InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { findByName, type AnySeries } from '../../../base/series.ts';
import { isUnderADay, positionsAt, stepLengths, type Timeline } from '../../../base/time.ts';
import { formatQuantity, suits } from '../../../base/units.ts';
import {
  describeSignal,
  isInstantaneous,
  isScenarioReplay,
  ruleReservoirs,
  VARIABLES,
  variablesReportedBy,
  type Contents,
  type VariableSignal,
} from '../../../engine/model.ts';
import { prepare, recordedStartingStorage, resolveRequest, runChecked, type Prepared } from '../../../engine/runs.ts';
import { allProbes, namedProbes, traceProbe } from '../../../engine/simulation.ts';
import { meanOver, stepsByDay } from './departures.ts';
import { findRecord, judgeReservoir } from './judging.ts';
import type { ComparedVariable, Comparison, ComparisonRequest } from './result.ts';
import { scoreVariable } from './scores.ts';

/** A longer run of steps under a day keeps its traces by the day. Its scores are still those of every step. */
const MOST_STEPS_KEPT = 20_000;
/** The share of the useful storage by which a run may start from another storage than the record's, unremarked. */
const SAME_START = 0.01;

interface Recorded {
  readonly of: VariableSignal;
  readonly values: Float64Array;
}

/** Each record that can be compared, and why each other one cannot. */
function readRecords(prepared: Prepared, series: readonly AnySeries[]): { records: Recorded[]; warnings: string[] } {
  const { model, setting, period } = prepared;
  const records: Recorded[] = [];
  const warnings: string[] = [];
  for (const { of, series: name } of model.observations) {
    const [quantity, element] = [setting.reader.quantityOf(name), setting.network.find(of.element)];
    const isReported = (element ?? of.element === undefined) && variablesReportedBy(element).includes(of.variable);
    if (!quantity || !isReported || !suits(quantity, VARIABLES[of.variable].quantity))
      throw new InputError(`“${name}” cannot be the record of ${describeSignal(of)}. Correct it on Objectives.`);
    const values = findRecord(prepared, of);
    if (records.some((each) => describeSignal(each.of) === describeSignal(of)))
      warnings.push(`“${name}” is left out, since ${describeSignal(of)} has another record.`);
    else if (!values) warnings.push(`“${name}” has no value in the period “${period.name}”.`);
    else {
      records.push({ of, values });
      warnings.push(...describeRecord(findByName(series, name), setting.clock.timeline));
    }
  }
  return { records, warnings };
}

function describeRecord(series: AnySeries | undefined, { step }: Timeline): string[] {
  if (!series) return [];
  const isCoarser = series.step === 'month' ? stepLengths(step)[0] < 28 : series.step === 'day' && isUnderADay(step);
  return [
    isCoarser &&
      `“${series.name}” has one value a ${series.step}, so all that the run does within a ${series.step} counts as error. Compare at that step.`,
    Boolean(series.filled?.length) && `“${series.name}” has values that were filled in, and they count as recorded.`,
    series.members.length > 1 && `“${series.name}” has ${series.members.length} members, and only the first is used.`,
  ].filter((warning) => warning !== false);
}

function describeStarts({ model, system }: Prepared, series: readonly AnySeries[], starts: Float64Array[][]): string[] {
  return [...system.decisions.keys()].flatMap((name, index) => {
    const [[start], [useful]] = starts[index];
    const recorded = recordedStartingStorage(model, series, system.scope.timeline, name);
    const [own, real] = [start, recorded].map((storage) => formatQuantity(storage, 'volume', model.units));
    return Math.abs(start - recorded) > SAME_START * useful
      ? `${name} starts the free run with ${own}, and had ${real} by its record. Give the period that starting storage.`
      : [];
  });
}

export function compareWithRecord(contents: Contents, request: ComparisonRequest, onProgress?: OnProgress): Comparison {
  const resolved = resolveRequest(contents.model, contents.series, request);
  const { model, series, period } = resolved;
  if (model.observations.length === 0)
    throw new InputError('The project has no record of operation. Import one, and say what it is of on Objectives.');
  const whole = prepare(model, series, { period: period.name });
  const free = { ...whole, members: whole.members.slice(0, 1) };
  const { scope, decisions } = free.system;
  const { timeline } = scope;
  const { records, warnings: ofRecords } = readRecords(free, series);
  if (records.length === 0) throw new InputError(`No record of operation has a value in the period “${period.name}”.`);

  const probe = namedProbes({
    traces: allProbes(records.map(({ of }) => traceProbe(scope.signal(of)))),
    starts: allProbes(
      [...decisions.values()].map(({ pool }) => allProbes([pool.storage, pool.usefulStorage].map(traceProbe))),
    ),
  });
  const outcome = runChecked(free, probe);
  const { traces, starts } = outcome.runs[0].found;
  const judgements = [...decisions.keys()].map((name, index) => {
    onProgress?.((index + 1) / (decisions.size + 1));
    return judgeReservoir(contents, request, free, name);
  });

  const kept = timeline.count > MOST_STEPS_KEPT ? stepsByDay(timeline) : range(timeline.count).map((step) => [step]);
  function compare({ of, values }: Recorded, simulated: Float64Array, run: ComparedVariable['run']): ComparedVariable {
    const { quantity } = VARIABLES[of.variable];
    const keep = (trace: Float64Array): Float64Array =>
      Float64Array.from(kept, (steps) =>
        isInstantaneous(quantity) ? trace[steps[steps.length - 1]] : meanOver(trace, steps, timeline),
      );
    const setting = { yearStart: model.waterYearStart, hasDatum: quantity === 'level' && of.variable !== 'head' };
    const scores = scoreVariable(values, simulated, timeline, setting);
    return { of, run, ...scores, recorded: keep(values), simulated: keep(simulated) };
  }
  const replayed = model.rules.filter(isScenarioReplay).flatMap(ruleReservoirs);
  const isReplayed = ({ element = '' }: VariableSignal): boolean =>
    replayed.some((name) => name === element || scope.network.plantsOn(name).some((plant) => plant.name === element));
  const positions = positionsAt(timeline.instants, model.timeZone);
  return {
    ...request,
    period: period.name,
    edges: Float64Array.from([...kept.map(([first]) => first), timeline.count], (edge) => positions[edge]),
    variables: [
      ...records.map((record, index) => compare(record, traces[index], isReplayed(record.of) ? 'replayed' : 'free')),
      ...judgements.flatMap(({ compared }) =>
        compared
          ? compare({ of: compared.of, values: compared.flows.recorded }, compared.flows.ruled, 'fromRecord')
          : [],
      ),
    ],
    reservoirs: judgements.flatMap(({ judged }) => judged ?? []),
    warnings: [
      ...(whole.members.length > 1
        ? [`The run has ${whole.members.length} members, and only the first is compared.`]
        : []),
      ...describeStarts(free, series, starts),
      ...ofRecords,
      ...judgements.flatMap(({ warnings }) => warnings),
      ...[...resolved.warnings, ...outcome.warnings].map(describeProblem),
    ],
  };
}
