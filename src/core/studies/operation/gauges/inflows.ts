/** A lake's own inflow: the change in storage and the outflow, less what else the model says that it gained. */
import { sum } from '../../../base/arrays.ts';
import { required } from '../../../base/errors.ts';
import { correctSeries, type AnySeries } from '../../../base/series.ts';
import { calendarIn, MILLISECONDS_PER_DAY, type Instant } from '../../../base/time.ts';
import { DAY_VOLUME } from '../../../base/units.ts';
import {
  createNetwork,
  currentValue,
  lakeGeometry,
  ofKind,
  variableOf,
  type Contents,
  type Model,
} from '../../../engine/model.ts';
import { runProbe } from '../../../engine/runs.ts';
import { allProbes, traceProbe } from '../../../engine/simulation.ts';
import { impliedInflows } from '../../../inflows/balance.ts';
import { longestSpan, readingStep } from './clock.ts';
import { isOnLake, lakeGauge, observationBy, type Gauge, type LakeGauge, type SeriesGauge } from './gauges.ts';
import { prepareReplay, heldAcrossGaps } from './replay.ts';
import { COMPUTED, INTERPOLATED, isMeasured, isOpen, slotsEnding, withEstimates, type Slot } from './slots.ts';

interface Balance {
  readonly gauge: SeriesGauge;
  readonly outflow: LakeGauge;
  readonly factor: number;
  /** ΔS/Δt + outflow, in each step that can be worked out. */
  readonly steps: readonly { readonly slot: Slot; readonly total: number; readonly isBridged: boolean }[];
}

function storageRecord({ series, variable, reservoir }: LakeGauge): AnySeries {
  if (variable === 'storage') return series;
  const { storageAt } = lakeGeometry(reservoir);
  const storages = series.members[0].map((level) => (Number.isNaN(level) ? NaN : storageAt(level)));
  return { ...series, quantity: 'volume', members: [storages] };
}

function openBalance(
  model: Model,
  gauges: readonly Gauge[],
  gauge: SeriesGauge,
  from: Instant,
  to: Instant,
): Balance[] {
  const { timeZone } = model;
  const { reservoir = '', factor = 1 } = gauge.balance ?? {};
  const [level, outflow] = [lakeGauge(gauges, 'level', reservoir), lakeGauge(gauges, 'release', reservoir)];
  const slots = slotsEnding(gauge.series, from, to, timeZone);
  if (!level || !outflow || slots.length === 0) return [];
  const network = createNetwork(model.elements);
  const lakes = ofKind(model.elements, 'reservoir').map(({ name }) => name);
  const above = lakes.filter((name) => network.below(name).has(reservoir));
  const nearest = above.filter((name) => !above.some((other) => network.below(name).has(other)));
  const releases = [outflow, ...nearest.flatMap((name) => lakeGauge(gauges, 'release', name) ?? [])];
  const instants = Float64Array.from([slots[0].from, ...slots.map((slot) => slot.to)]);
  const days = Float64Array.from(slots, (slot) => (slot.to - slot.from) / MILLISECONDS_PER_DAY);
  const operation = { storage: storageRecord(level), release: outflow.series, timeZone };
  const totals = impliedInflows(operation, { grid: gauge.series, instants, days, timeZone });
  const span = longestSpan(model);
  const levelTimes = slotsEnding(level.series, instants[0] - span, to + span, timeZone).flatMap((each) =>
    isMeasured(each) ? each.to : [],
  );
  const travel = travelDays(model) * MILLISECONDS_PER_DAY;
  const released = releases.flatMap(({ series }) => slotsEnding(series, instants[0], to, timeZone));
  const fromAbove = releases.slice(1).flatMap(({ series }) => slotsEnding(series, instants[0] - travel, to, timeZone));
  const steps = slots.flatMap((slot, at) => {
    const within = released.filter((each) => each.to > slot.from && each.from < slot.to);
    if (!isOpen(slot) || Number.isNaN(totals[at] + sum(within.map(({ value }) => value)))) return [];
    const between =
      (levelTimes.find((time) => time >= slot.to) ?? Infinity) -
      (levelTimes.findLast((time) => time <= slot.from) ?? -Infinity);
    const isBridged =
      between > Math.max(span, slot.to - slot.from) ||
      ![...within, ...fromAbove.filter((each) => each.to > slot.from - travel && each.from < slot.to)].every(
        isMeasured,
      );
    return { slot, total: totals[at], isBridged };
  });
  return steps.length > 0 ? [{ gauge, outflow, factor, steps }] : [];
}

/** Of all reaches together, which no path exceeds. */
function travelDays({ elements, parameters }: Model): number {
  const reaches = ofKind(elements, 'reach');
  const days = reaches.map(({ routing, travelTime }) =>
    routing === 'puls' ? 5 : currentValue(travelTime, parameters),
  );
  return sum(days);
}

/** A Muskingum reach has forgotten its start after so many travel times. */
const WARM_UP = 4;

/** By balance and step, the simulator's ΔS/Δt + outflow: all that the lake gains, net, with the inflows as they stand. */
function simulatedTotals(contents: Contents, balances: readonly Balance[]): number[][] {
  const { dayAt, startOfDay } = calendarIn(contents.model.timeZone);
  const slots = balances.flatMap(({ steps }) => steps.map(({ slot }) => slot));
  const from = startOfDay(
    dayAt(Math.min(...slots.map((slot) => slot.from))) - Math.ceil(WARM_UP * travelDays(contents.model)),
  );
  const to = Math.max(...slots.map((slot) => slot.to));
  // With no rules, a lake whose record has not begun would release nothing into the reach below.
  const series = contents.series.map((each) => heldAcrossGaps(each, from, to, contents.model.timeZone));
  const prepared = prepareReplay({ ...contents, series }, from, to);
  const { scope, decisions } = prepared.system;
  const { instants, days } = scope.timeline;
  const probes = balances.map(({ outflow: { name, variable } }) => {
    const start = required(decisions.get(name), name).pool.storage;
    const change = scope.graph.subtract(scope.signal(variableOf(name, 'storage')), start);
    return allProbes([change, scope.signal(variableOf(name, variable))].map(traceProbe));
  });
  const [traces] = runProbe(prepared, allProbes(probes), [0]);
  return balances.map(({ steps }, index) => {
    const [changes, outflows] = traces[index];
    return steps.map(({ slot }) => {
      const shares = days.map((_, step) => {
        const overlap = Math.min(slot.to, instants[step + 1]) - Math.max(slot.from, instants[step]);
        return Math.max(0, overlap) / (slot.to - slot.from);
      });
      return sum(shares.map((share, step) => share * (changes[step] / (DAY_VOLUME * days[step]) + outflows[step])));
    });
  });
}

function withFlows({ gauge, steps }: Balance, flows: readonly number[]): AnySeries {
  const edits = steps.map(({ slot: { tick }, isBridged }, at) => ({ tick, day: tick, value: flows[at], isBridged }));
  const cleared = withEstimates(
    gauge.series,
    edits.map(({ tick }) => ({ tick, value: NaN })),
  );
  const bridged = edits.flatMap((edit) => (edit.isBridged ? { ...edit, method: INTERPOLATED } : []));
  return correctSeries(
    withEstimates(cleared, bridged),
    edits.filter(({ isBridged }) => !isBridged),
    COMPUTED,
  );
}

const MOST_PASSES = 6;
/** m³/s */
const CLOSED = 1e-4;

/**
 * The series of the inflows, with every step between two instants that has no measured value and can be worked out.
 * Evaporation, seepage, intakes and the water from above are the simulator's. They hang a little on the inflow itself,
 * so it is corrected by what the balance misses until that closes.
 */
export function computeInflows(
  { model, series }: Contents,
  gauges: readonly Gauge[],
  from: Instant,
  to: Instant,
): AnySeries[] {
  const balances = gauges.flatMap((gauge) => (isOnLake(gauge) ? [] : openBalance(model, gauges, gauge, from, to)));
  if (balances.length === 0) return [];
  const observations = gauges.filter(isOnLake).map(observationBy);
  const physics = { ...model, step: readingStep(model), rules: [], zones: [], observations };
  let flows = balances.map(({ steps, factor }) => steps.map(({ total }) => total / factor));
  const written = (): AnySeries[] => balances.map((balance, index) => withFlows(balance, flows[index]));
  for (let pass = 0, isClosed = false; pass < MOST_PASSES && !isClosed; pass++) {
    const all = new Map(
      [...series, ...gauges.map((gauge) => gauge.series), ...written()].map((each) => [each.name, each]),
    );
    const simulated = simulatedTotals({ model: physics, series: [...all.values()] }, balances);
    const misses = balances.map(({ steps, factor }, index) =>
      steps.map(({ total }, at) => (total - simulated[index][at]) / factor),
    );
    isClosed = misses.flat().every((miss) => Math.abs(miss) < CLOSED);
    if (!isClosed) flows = flows.map((own, index) => own.map((flow, at) => flow + misses[index][at]));
  }
  return written();
}
