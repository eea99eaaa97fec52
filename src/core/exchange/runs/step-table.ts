import { range } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import { describeRowTimes, plainColumns, type StreamedTable } from '../../base/tables.ts';
import { isoDate, isUnderADay, type Timeline } from '../../base/time.ts';
import {
  describeResult,
  isRouted,
  ofKind,
  partSignals,
  PEAK_WITHIN_STEP,
  reportedVariables,
  variableOf,
  VARIABLES,
  variablesReportedBy,
  type Model,
  type VariableSignal,
} from '../../engine/model.ts';
import {
  compileProbe,
  currentParameters,
  prepare,
  runProbe,
  stateProbe,
  type Prepared,
  type RunOptions,
} from '../../engine/runs.ts';
import { allProbes, namedProbes, stepsProbe, type Probe } from '../../engine/simulation.ts';
import type { RunSteps } from '../formats/format.ts';

/** Few enough that a batch's text is collected while it is young, which keeps the heap small. */
const CELLS_IN_BATCH = 4000;

/** A run with steps under a day is made in pieces of about so many values, each from the state that the last one left. */
const CELLS_IN_PIECE = 8_000_000;

/** What a value says of its step, where it is not the mean. */
const METHODS: Partial<Record<VariableSignal['variable'], RunSteps['variables'][number]['method']>> = {
  level: 'reading',
  storage: 'reading',
  filling: 'reading',
  peakLevel: 'peak',
  peakOutflow: 'peak',
  starts: 'total',
  startCosts: 'total',
};

export function describeStepRows({ step, timeZone }: Model): string {
  const dated = isUnderADay(step) ? describeRowTimes(timeZone) : 'A row is dated by the first day of its step.';
  return `${dated} Levels and storages are those at its end; flows and power are its means.`;
}

/** Every variable of the system, and of each element. Last come the peaks within a step, of the lakes that are routed. */
export function allSignals({ elements }: Model): VariableSignal[] {
  const peaks = Object.values(PEAK_WITHIN_STEP);
  const routed = ofKind(elements, 'reservoir').filter(isRouted);
  return [
    ...reportedVariables('system').map((variable) => variableOf(undefined, variable)),
    ...elements.flatMap((element) =>
      variablesReportedBy(element).flatMap((variable) =>
        peaks.includes(variable) ? [] : variableOf(element.name, variable),
      ),
    ),
    ...routed.flatMap(({ name }) => peaks.map((variable) => variableOf(name, variable))),
  ];
}

interface Piece {
  readonly member: number;
  readonly timeline: Timeline;
  readonly columns: readonly Float64Array[];
}

const stepsOf = ({ system: { scope } }: Prepared, signals: readonly VariableSignal[]): Probe<Float64Array[]> =>
  allProbes(signals.map((signal) => stepsProbe(scope.signal(signal))));

function* wholeMembers(prepared: Prepared, signals: readonly VariableSignal[]): Iterable<Piece> {
  const { graph, timeline } = prepared.system.scope;
  const run = compileProbe(graph, stepsOf(prepared, signals), 1);
  for (const member of prepared.members)
    yield { member, timeline, columns: run([{ parameters: currentParameters(prepared.model), member }])[0] };
}

/** What made a run, so that it can be made again in pieces. */
interface Recipe {
  readonly series: readonly AnySeries[];
  readonly options?: RunOptions;
  readonly cellsInPiece?: number;
}

function* inPieces(
  whole: Prepared,
  signals: readonly VariableSignal[],
  { series, options }: Recipe,
  count: number,
  member: number,
): Iterable<Piece> {
  const { first, last } = whole.system.scope.timeline;
  let from = options?.from;
  for (let piece = 1; piece <= count; piece++) {
    const isLast = piece === count;
    const end = isoDate(first + Math.round((piece * (last + 1 - first)) / count) - 1);
    const period = isLast ? whole.period : { ...whole.period, end, endTime: undefined };
    const prepared = prepare(whole.model, series, {
      ...options,
      period,
      from,
      continues: !isLast || options?.continues,
    });
    const [found] = runProbe(
      prepared,
      namedProbes({ columns: stepsOf(prepared, signals), state: stateProbe({ ...prepared, members: [member] }) }),
      [member],
    );
    from = found.state;
    yield { member, timeline: prepared.system.scope.timeline, columns: found.columns };
  }
}

/** A row for each step, and for each member of an ensemble. A member is run when its rows are asked for. */
export function stepTable(prepared: Prepared, onProgress?: OnProgress, recipe?: Recipe): RunSteps {
  const { model, members } = prepared;
  const { count, dates, instants, edges } = prepared.system.scope.timeline;
  const isTimed = isUnderADay(model.step);
  const peaks = Object.values(PEAK_WITHIN_STEP);
  // Scripts and sheets read a daily file by its columns.
  const signals = [
    ...allSignals(model).filter(({ variable }) => isTimed || !peaks.includes(variable)),
    ...model.elements.flatMap(partSignals),
  ];
  const isEnsemble = members.length > 1;
  const rowCount = members.length * count;
  const pieceCount = Math.min(
    dates.length,
    Math.ceil((count * signals.length) / (recipe?.cellsInPiece ?? CELLS_IN_PIECE)),
  );
  const isCut = recipe && isTimed && pieceCount > 1;

  function* pieces(): Iterable<Piece> {
    if (isCut) for (const member of members) yield* inPieces(prepared, signals, recipe, pieceCount, member);
    else yield* wholeMembers(prepared, signals);
  }

  function* batches(): StreamedTable['batches'] {
    const batchSize = Math.ceil(CELLS_IN_BATCH / signals.length);
    let rowsDone = 0;
    for (const { member, timeline, columns } of pieces()) {
      for (let first = 0; first < timeline.count; first += batchSize) {
        const steps = range(Math.min(batchSize, timeline.count - first)).map((offset) => first + offset);
        yield steps.map((step) => [
          isTimed ? { instant: timeline.instants[step], zone: model.timeZone } : { day: timeline.edges[step] },
          ...(isEnsemble ? [member + 1] : []),
          ...columns.map((values) => values[step]),
        ]);
        onProgress?.((rowsDone += steps.length) / rowCount);
      }
    }
  }

  const columns = signals.map((signal) => ({
    label: describeResult(signal),
    quantity: VARIABLES[signal.variable].quantity,
  }));
  return {
    name: 'Run',
    columns: [...plainColumns(isTimed ? 'time' : 'date', ...(isEnsemble ? ['member'] : [])), ...columns],
    variables: signals.map(({ variable }, at) => ({ ...columns[at], method: METHODS[variable] ?? 'mean' })),
    memberCount: members.length,
    isTimed,
    edges: isTimed ? instants : edges,
    rowCount,
    batches: batches(),
  };
}
