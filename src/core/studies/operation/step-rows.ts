/** One step of the programme: each element's columns and rows, from upstream to downstream as in the simulator. */
import { sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { DAY_VOLUME, WATER_POWER } from '../../base/units.ts';
import {
  ofKind,
  type Diversion,
  type Element,
  type ElementOf,
  type Plant,
  type Pump,
  type Reach,
} from '../../engine/model.ts';
import { interpolate } from '../../numerics/kernel.ts';
import {
  constant,
  given,
  minus,
  plus,
  single,
  times,
  type Builder,
  type Expression,
} from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { evenly } from './envelope.ts';
import { gatesOf, type Gates } from './gates.ts';
import type { Limit } from './limits.ts';
import type { PowerPlanes } from './power-planes.ts';
import { GATE_POINTS, type Readings } from './readings.ts';
import type { Routing } from './routing.ts';

type Variables = Partial<Record<Limit['variable'], Expression>>;

export interface StepSetting {
  readonly basin: Basin;
  readonly builder: Builder;
  readonly step: number;
  readonly days: number;
  /** Of each reservoir: its storage today, and the column of its storage when the step begins. */
  readonly today: readonly number[];
  readonly starts: readonly number[];
  readonly routings: readonly Routing[];
  /** By reach, the columns of what entered it in the steps so far. This step's are added. */
  readonly entered: readonly number[][];
  /** By reach, the most that can have entered it in any step so far. This step raises it. */
  readonly peaks: number[];
  /** The most that any member brings. */
  mostInflow(inflow: number): number;
  /** The mean over the members. */
  expected(read: (readings: Readings) => Float64Array): number;
  slotOf(inflow: number): number;
  fit(plant: Plant): PowerPlanes;
  /** A flow that is free, but that a tie should leave at nothing, or put off. A higher `rank` is the later resort. */
  spare(upper: number, rank: number): Expression;
  /** A flow that cannot be, dearer than any use of it. It keeps a loss from an empty lake from being infeasible. */
  lacking(): Expression;
  /** For each m³/s that a demand goes short. */
  readonly demandPenalty: number;
}

export interface StepRows {
  readonly variables: ReadonlyMap<string | undefined, Variables>;
  readonly ends: number[];
  /** By plant. */
  readonly turbines: Expression[];
  /** The most MW by which the planes of all plants promise too much. */
  readonly overestimate: number;
  /** The release of each reservoir, and then the flow of each pump. */
  readonly decisions: Expression[];
}

/** Where overtopping stops the plant, this share of the useful storage is kept empty under the crest, against errors of the fit. */
const FREEBOARD = 0.03;
/** As dear as 1 m³/s that makes 2 MW. A linear row cannot stop the plant, but this keeps the lake from the crest. */
const OVERTOPPING_RANK = 2e4;

/** The most that can go over the top of a reservoir whose gates leave at most `surplus` of what arrives. */
function mostSpillOf({ basin, step, days, today }: StepSetting, index: number, top: number, surplus: number): number {
  const { reservoir } = basin.stores[index];
  if (step === 0) return Math.max(0, surplus + (today[index] - top) / (days * DAY_VOLUME));
  // The simulator's first step can leave such a lake above full, where the programme does not go.
  const surcharges = reservoir.crestLevel !== undefined || reservoir.outlets.some(({ type }) => type === 'spillway');
  return step === 1 && surcharges ? Infinity : Math.max(0, surplus);
}

/** The first step's lines need hold only as far as one step can move the lake, when at most `most` arrives. */
function gatesIn({ basin, step, days, today, expected }: StepSetting, index: number, most: number): Gates {
  const { name, floor, full } = basin.stores[index];
  const x = evenly(floor, full, GATE_POINTS);
  const capacity = { x, y: x.map((_, at) => expected(({ reservoirs }) => reservoirs[index].gates[at])) };
  if (step > 0) return gatesOf(capacity, [floor, full]);
  const drawn = interpolate(capacity, today[index]) + sum(basin.network.plantsOn(name).map(({ fullFlow }) => fullFlow));
  const [lowest, highest] = [-drawn, most].map((flow) =>
    Math.min(Math.max(today[index] + (flow * days * DAY_VOLUME) / 2, floor), full),
  );
  return gatesOf(capacity, [lowest, highest]);
}

export function addStep(setting: StepSetting): StepRows {
  const { basin, builder, step, expected, spare, lacking } = setting;
  const { network, stores, model } = basin;
  const volume = setting.days * DAY_VOLUME;
  const variables = new Map<string | undefined, Variables>();
  const arriving = new Map<string | undefined, { flow: Expression; most: number }>();
  const [ends, releases]: [number[], Expression[]] = [[], []];
  const [powers, pumped, turbines]: Expression[][] = [[], [], []];
  let overestimate = 0;
  const indexOf = (element: Element): number => ofKind(model.elements, element.kind).indexOf(element);
  const flowTo = (name: string | undefined): { flow: Expression; most: number } =>
    arriving.get(name) ?? { flow: [], most: 0 };
  const send = (to: string | undefined, flow: Expression, most: number): void =>
    void arriving.set(to, { flow: plus(flowTo(to).flow, flow), most: flowTo(to).most + most });
  const column = (upper: number): Expression => single(builder.column(0, Math.max(0, upper)));

  function generate(
    plant: Plant,
    { planes, mostPower, ...fit }: PowerPlanes,
    flow: Expression,
    storage: Expression,
    other: Expression,
  ): void {
    // With no lower bound, planes that dip below zero outside their range cannot make the step infeasible.
    const power = single(builder.column(-Infinity, mostPower));
    for (const [height, byFlow, byStorage, byOther] of planes) {
      builder.row(
        -Infinity,
        minus(power, plus(times(flow, byFlow), times(storage, byStorage), times(other, byOther))),
        height,
      );
    }
    powers.push(power);
    turbines[indexOf(plant)] = flow;
    overestimate += fit.overestimate;
  }

  function operate(index: number): void {
    const { name, reservoir, geometry, floor, full } = stores[index];
    const start = single(setting.starts[index]);
    const { flow: inflow, most } = flowTo(name);
    const [loss, bypass] = (['loss', 'bypass'] as const).map((key) =>
      expected(({ reservoirs }) => reservoirs[index][key]),
    );
    const stops =
      reservoir.crestLevel !== undefined && network.plantsOn(name).some((plant) => plant.stopsWhenOvertopped);
    const lowest = Math.min(floor, setting.today[index]);
    const crest = stops ? geometry.storageAt(reservoir.crestLevel ?? Infinity) : Infinity;
    const top = Math.max(lowest, Math.min(full, crest - FREEBOARD * (full - floor)));
    const gates = gatesIn(setting, index, most);
    const mostOutlet = gates.most + bypass;
    const leastStart = step === 0 ? setting.today[index] : lowest;
    const sure = gates.sureAt(reservoir.capacityAt === 'start' ? leastStart : (leastStart + top) / 2);
    const mostSpill = mostSpillOf(setting, index, top, most - loss - sure - bypass);

    // Turbines stand still until the lake is back at its minimum level.
    const lack = step === 0 ? floor - setting.today[index] : 0;
    const usable = lack > 0 ? most - loss - bypass - lack / volume : Infinity;
    const plants = network.plantsOn(name).map((plant) => {
      const fit = setting.fit(plant);
      return { plant, fit, flow: column(Math.min(fit.mostFlow, usable)) };
    });
    const [outlet, overflow] = [spare(mostOutlet, 1), spare(mostSpill, stops ? OVERTOPPING_RANK : 2)];
    const spill = plus(overflow, lacking());
    const release = plus(outlet, ...plants.map(({ flow }) => flow));
    const outflow = plus(release, spill);
    ends[index] = builder.column(lowest, top);
    const end = single(ends[index]);
    builder.row(
      0,
      plus(minus(end, start), times(plus(outflow, constant(loss), times(plus(inflow, lacking()), -1)), volume)),
      0,
    );
    // Only a full lake overflows. This is the nearest that a linear row comes to saying so.
    if (mostSpill > 0 && mostSpill < Infinity && top > lowest) {
      builder.row(-Infinity, minus(overflow, times(minus(end, constant(lowest)), mostSpill / (top - lowest))), 0);
    }
    const gated = reservoir.turbinesInOutlets && gates.most > 0 ? release : outlet;
    if (gated === release) builder.row(-Infinity, release, mostOutlet);
    const driving = reservoir.capacityAt === 'start' ? start : times(plus(start, end), 0.5);
    for (const [height, slope] of gates.lines) {
      // Below the floor a line may be negative, and the lake must still be free to stay there.
      builder.row(
        -Infinity,
        minus(gated, plus(times(driving, slope), lacking())),
        height + bypass + Math.max(0, slope) * (floor - lowest),
      );
    }

    const available = most + Math.max(0, (step === 0 ? setting.today[index] : full) - lowest) / volume;
    for (const { plant, fit, flow } of plants) {
      generate(plant, fit, flow, times(plus(start, end), 0.5), minus(outflow, flow));
      variables.set(plant.name, { inflow: flow, outflow: flow });
      send(network.destinationOf(plant), flow, fit.mostFlow);
    }
    send(reservoir.to, plus(outlet, spill), Math.min(mostOutlet + mostSpill, available));
    variables.set(name, { storage: end, inflow, outflow, release, outlet });
    releases[index] = release;
  }

  function runOfRiver(plant: Plant, inflow: Expression): void {
    const fit = setting.fit(plant);
    const flow = column(fit.mostFlow);
    builder.row(0, minus(plus(inflow, lacking()), flow), Infinity);
    generate(plant, fit, flow, [], minus(inflow, flow));
  }

  function pump(element: Pump): Expression {
    const flow = spare(element.capacity, 1);
    const [from, to] = [element.from, element.to].map((name) => {
      const index = stores.findIndex((store) => store.name === name);
      return stores[index].geometry.levelAt(setting.today[index]);
    });
    powers.push(times(flow, (-WATER_POWER * Math.max(0, to - from + element.headLoss)) / element.efficiency));
    send(element.from, times(flow, -1), 0);
    return (pumped[indexOf(element)] = flow);
  }

  function channel(element: ElementOf<'channel'>, inflow: Expression): Expression {
    const flow = column(expected(({ channels }) => channels[indexOf(element)]));
    builder.row(0, minus(plus(inflow, lacking()), plus(flow, spare(Infinity, 3))), 0);
    return flow;
  }

  function divert(element: Diversion, inflow: Expression, most: number): Variables {
    const [demand, leaves] = (['demand', 'leaves'] as const).map((key) =>
      Math.max(
        0,
        expected(({ diversions }) => diversions[indexOf(element)][key]),
      ),
    );
    const delivered = minus(constant(demand), spare(demand, 1));
    const forgone = single(builder.column(0, leaves, 1.01 * setting.demandPenalty));
    builder.row(leaves, minus(plus(inflow, forgone, lacking()), delivered), Infinity);
    const returned = times(delivered, element.returned);
    if (element.returnTo !== undefined) send(element.returnTo, returned, Math.min(most, demand));
    return { delivered, outflow: plus(minus(inflow, delivered), element.returnTo === undefined ? returned : []) };
  }

  function route(element: Reach, inflow: Expression): Expression {
    const [{ inTransit, shares }, entered] = [setting.routings[indexOf(element)], setting.entered[indexOf(element)]];
    entered.push(builder.column(-Infinity, Infinity));
    builder.row(0, minus(inflow, single(entered[step])), 0);
    return plus(constant(inTransit[step]), ...entered.map((each, at) => times(single(each), shares[at][step])));
  }

  function mostRouted(reach: number, most: number): number {
    setting.peaks[reach] = Math.max(setting.peaks[reach], most);
    return setting.peaks[reach] + setting.routings[reach].inTransit[step];
  }

  function pass(element: Exclude<Element, { kind: 'reservoir' }>): void {
    const { flow: inflow, most } = flowTo(element.name);
    let [passed, mostOut]: [Variables, number] = [{ outflow: inflow }, most];
    if (element.kind === 'inflow')
      [passed, mostOut] = [{ outflow: given(setting.slotOf(indexOf(element))) }, setting.mostInflow(indexOf(element))];
    else if (element.kind === 'pump') [passed, mostOut] = [{ outflow: pump(element) }, element.capacity];
    else if (element.kind === 'reach')
      [passed, mostOut] = [{ outflow: route(element, inflow) }, mostRouted(indexOf(element), most)];
    else if (element.kind === 'channel') passed = { outflow: channel(element, inflow) };
    else if (element.kind === 'diversion') passed = divert(element, inflow, most);
    else if (element.kind === 'plant') runOfRiver(element, inflow);
    variables.set(element.name, { inflow, ...passed });
    send(element.to, required(passed.outflow, 'outflow'), Math.max(0, mostOut));
  }

  for (const element of network.order) {
    if (element.kind === 'reservoir') operate(indexOf(element));
    else if (element.kind !== 'plant' || element.reservoir === undefined) pass(element);
  }
  variables.set(undefined, { power: plus(...powers) });
  return { variables, ends, turbines, overestimate, decisions: [...releases, ...pumped] };
}
