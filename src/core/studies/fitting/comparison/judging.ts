/**
 * Judges one reservoir's rules. In a free run an early difference in storage colours all that follows, so here each step
 * starts from the recorded storage, and the other reservoirs release what they really did.
 */
import { range } from '../../../base/arrays.ts';
import { refuseProblems, required } from '../../../base/errors.ts';
import { DAY_VOLUME } from '../../../base/units.ts';
import {
  isScenarioReplay,
  replayableReservoirs,
  ruleReservoirs,
  variableOf,
  type Contents,
  type VariableSignal,
} from '../../../engine/model.ts';
import {
  causeNode,
  faultsProbe,
  listCauses,
  prepare,
  recordedStartingStorage,
  recordedValues,
  resolveRequest,
  runProbe,
  type Prepared,
} from '../../../engine/runs.ts';
import { namedProbes, traceProbe } from '../../../engine/simulation.ts';
import { agreementByCause, findDepartures, meanOver, type Flows } from './departures.ts';
import { seemOfTheMorning } from './morning-storages.ts';
import type { ComparisonRequest, JudgedReservoir } from './result.ts';

/** In m³/s, so that rounding is no departure where next to nothing flows. */
const LEAST_TOLERANCE = 1e-3;

export interface Judgement {
  readonly judged?: JudgedReservoir;
  /** Where the flow was recorded and the steps started from the record. */
  readonly compared?: { readonly of: VariableSignal; readonly flows: Flows };
  readonly warnings: readonly string[];
}

export function findRecord({ model, setting }: Prepared, signal: VariableSignal): Float64Array | undefined {
  const record = recordedValues(model, setting.reader, signal, 'allowed');
  return record?.some(Number.isFinite) ? record : undefined;
}

export function judgeReservoir(
  contents: Contents,
  { scenario, tolerance: share }: ComparisonRequest,
  free: Prepared,
  reservoir: string,
): Judgement {
  const [storages, outflows, releases] = (['storage', 'outflow', 'release'] as const).map((variable) =>
    findRecord(free, variableOf(reservoir, variable)),
  );
  const record = outflows ?? releases;
  if (!storages && !record) return { warnings: [] };
  const of = variableOf(reservoir, !outflows && releases ? 'release' : 'outflow');
  const replay = replayableReservoirs(free.model).filter((name) => name !== reservoir);
  const { model, series, period } = resolveRequest(contents.model, contents.series, {
    scenario,
    period: free.period.name,
    replay,
  });
  if (model.rules.some((rule) => isScenarioReplay(rule) && ruleReservoirs(rule).includes(reservoir)))
    return { warnings: [`The scenario replays the record of ${reservoir}, so its rules are not judged.`] };

  const prepared = prepare(model, series, { period: period.name, fromRecord: true });
  const { scope, decisions } = prepared.system;
  const { timeline } = scope;
  const decision = required(decisions.get(reservoir), reservoir);
  const probe = namedProbes({
    ruled: traceProbe(scope.signal(of)),
    ends: traceProbe(scope.signal(variableOf(reservoir, 'storage'))),
    governing: traceProbe(causeNode(decision)),
    faults: faultsProbe(prepared),
  });
  const [{ ruled, ends, governing, faults }] = runProbe(prepared, probe, prepared.members.slice(0, 1));
  refuseProblems(faults);

  const starts = storages && [recordedStartingStorage(model, series, timeline, reservoir), ...storages];
  const recorded = ruled.map((flow, step) => {
    if (starts && Number.isNaN(starts[step])) return NaN;
    // With no record of the flow, what the lake lacks against the rules is what went out beyond them.
    return record?.[step] ?? flow + (ends[step] - (storages?.[step] ?? NaN)) / (timeline.days[step] * DAY_VOLUME);
  });
  const steps = range(timeline.count).filter((step) => !Number.isNaN(recorded[step]));
  if (steps.length === 0)
    return {
      warnings: [`No step of ${reservoir} has a record of both its start and its flow, so its rules are not judged.`],
    };

  const names = listCauses(decision).map(({ name }) => name);
  const flows = { timeline, recorded, ruled, causes: Array.from(governing, (index) => names[index]) };
  const tolerance = Math.max(share * meanOver(recorded, steps, timeline), LEAST_TOLERANCE);
  const [departures, byCause] = [findDepartures(flows, tolerance), agreementByCause(flows, tolerance)];
  const gains = ruled.map(
    (flow, step) => ends[step] - (starts?.[step] ?? NaN) + (flow - (record?.[step] ?? 0)) * DAY_VOLUME,
  );
  const isDaily = timeline.days.every((days) => days === 1);
  const warnings = [
    storages !== undefined &&
      isDaily &&
      seemOfTheMorning(storages, gains) &&
      `The recorded storages or levels of ${reservoir} seem to be those at the start of each day, but they are taken for those at its end, which shows as departures. If so, import that column again by itself, with “A date marks” set to the end of its step.`,
    !storages &&
      `${reservoir} has no record of its storage or its level, so its rules are judged from the simulated storage, and one departure may be the cause of the next.`,
    !record &&
      `${reservoir} has no record of its outflow, so that is worked out from its storage. An error of the inflow then shows as a departure.`,
    steps.length < timeline.count &&
      `The rules of ${reservoir} are judged in ${steps.length} of the ${timeline.count} steps. The others lack a record.`,
  ];
  return {
    judged: { reservoir, fromRecord: storages !== undefined, replay, tolerance, departures, byCause },
    compared: storages && record && { of, flows },
    warnings: warnings.filter((warning) => warning !== false),
  };
}
