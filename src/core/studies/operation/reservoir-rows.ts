/** A reservoir's columns and rows in one step of the programme. */
import { clamp, sum } from '../../base/arrays.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { intakeLevel, intakesOn, isSpillway, shareDrawn } from '../../engine/model.ts';
import { interpolate } from '../../numerics/kernel.ts';
import { constant, minus, plus, single, times, type Expression } from '../../numerics/linear-programming.ts';
import { lineariseGates, type Gates } from './gates.ts';
import { addFreeFlow, shareAmongOutlets } from './outlet-rows.ts';
import { addDelivery, addPlant, addPower, COST_RANKS, readUser, type StepSetting, type StepWork } from './step-work.ts';

/** Where overtopping stops the plant, this share of the useful storage is kept empty under the crest, against errors of the fit. */
const FREEBOARD = 0.03;

/** An upper bound on the overflow, where the inflow exceeds the gates' capacity by at most `surplus`. */
function maxOverflow(
  { basin, step, days, initialStorages }: StepSetting,
  index: number,
  top: number,
  surplus: number,
): number {
  const { reservoir, full, highest } = basin.stores[index];
  // The simulator's first step can leave a lake above the top that the programme keeps to.
  const beyond = reservoir.crestLevel !== undefined || reservoir.outlets.some(isSpillway) ? 2 * highest - full : top;
  const start = step === 0 ? initialStorages[index] : step === 1 ? beyond : top;
  return Math.max(0, surplus + (start - top) / (days * DAY_VOLUME));
}

/** The gates' capacity, linearised. In the first step it is fitted only to the storages that the step can reach. */
function linearisedGates(
  { basin, step, days, initialStorages, expected }: StepSetting,
  index: number,
  maxFlow: number,
): Gates {
  const { name, floor, highest: top, ratedStorages: x } = basin.stores[index];
  const capacity = { x, y: x.map((_, at) => expected(({ reservoirs }) => reservoirs[index].gates[at])) };
  if (step > 0) return lineariseGates(capacity, [floor, top]);
  const drawn =
    interpolate(capacity, initialStorages[index]) + sum(basin.network.plantsOn(name).map(({ fullFlow }) => fullFlow));
  const [lowest, highest] = [-drawn, maxFlow].map((flow) =>
    clamp(initialStorages[index] + (flow * days * DAY_VOLUME) / 2, floor, top),
  );
  return lineariseGates(capacity, [lowest, highest]);
}

/** What the lake loses to its intakes. The linear relaxation of "only above its level" scales each with the lake. */
function addIntakes(work: StepWork, index: number, end: Expression, lowest: number): Expression {
  const { basin, builder } = work.setting;
  const { stores, model } = basin;
  const { reservoir, geometry } = stores[index];
  return plus(
    ...intakesOn(model.elements, reservoir).map((intake) => {
      const demand = readUser(work, intake, 'demand');
      const delivered = addDelivery(work, demand);
      const depth = geometry.storageAt(intakeLevel(intake, reservoir)) - lowest;
      if (depth > 0) builder.row(-Infinity, minus(delivered, times(minus(end, constant(lowest)), demand / depth)), 0);
      work.drawn.set(intake, delivered);
      return times(delivered, shareDrawn(intake));
    }),
  );
}

/** It gives the column of the storage at the end of the step, and the release. */
export function addReservoir(work: StepWork, index: number): { endColumn: number; release: Expression } {
  const { setting, variables, powers, madePowers, flowTo, send } = work;
  const { basin, builder, step, expected, slackVariable, artificialVariable } = setting;
  const { network, stores } = basin;
  const volumePerFlow = setting.days * DAY_VOLUME;
  const { name, reservoir, geometry, floor, full } = stores[index];
  const start = single(setting.startColumns[index]);
  const { flow: fromAbove, maxFlow } = flowTo(name);
  const [loss, bypass, ceiling, inService] = (['loss', 'bypass', 'ceiling', 'inService'] as const).map((key) =>
    expected(({ reservoirs }) => reservoirs[index][key]),
  );
  const stopsWhenOvertopped =
    reservoir.crestLevel !== undefined && network.plantsOn(name).some((plant) => plant.stopsWhenOvertopped);
  const lowest = Math.min(floor, ceiling, setting.initialStorages[index]);
  const crest = stopsWhenOvertopped ? geometry.storageAt(reservoir.crestLevel ?? Infinity) : Infinity;
  const top = Math.max(lowest, Math.min(ceiling, crest - FREEBOARD * (full - floor)));
  const gates = linearisedGates(setting, index, maxFlow);
  const maxOutlet = gates.maxCapacity + bypass;
  const lowestStart = step === 0 ? setting.initialStorages[index] : lowest;
  const firmCapacity = gates.capacityAt(reservoir.capacityAt === 'start' ? lowestStart : (lowestStart + top) / 2);
  const maxSpill = inService > 0 ? maxOverflow(setting, index, top, maxFlow - loss - firmCapacity - bypass) : Infinity;

  // Turbines stand still until the lake is back at its minimum level.
  const volumeBelowFloor = step === 0 ? floor - setting.initialStorages[index] : 0;
  const maxTurbineFlow = volumeBelowFloor > 0 ? maxFlow - loss - bypass - volumeBelowFloor / volumePerFlow : Infinity;
  const plants = network.plantsOn(name).map((plant) => ({ plant, ...addPlant(work, plant, maxTurbineFlow) }));
  const inflow = plus(fromAbove, ...plants.map(({ pumped: lifted = [] }) => lifted));
  const outlet = slackVariable(maxOutlet, COST_RANKS.controlled);
  const overtops = stopsWhenOvertopped || (reservoir.crestLevel !== undefined && top > full && inService > 0);
  const overflow = slackVariable(maxSpill, overtops ? COST_RANKS.overtopping : COST_RANKS.overflow);
  const endColumn = builder.column(lowest, top);
  const end = single(endColumn);
  const free = addFreeFlow(setting, index, end, lowest, maxFlow - loss);
  const spill = plus(overflow, free.flow, artificialVariable());
  const release = plus(outlet, ...plants.map(({ flow }) => flow));
  const outflow = plus(release, spill);
  const losses = plus(constant(loss), addIntakes(work, index, end, lowest));
  // The water balance: end − start + (outflow + loss − inflow)·Δt = 0.
  builder.row(
    0,
    plus(minus(end, start), times(plus(outflow, losses, times(plus(inflow, artificialVariable()), -1)), volumePerFlow)),
    0,
  );
  // The linear relaxation of "only a full lake overflows": overflow ≤ maxSpill × the share that is filled.
  if (maxSpill > 0 && maxSpill < Infinity && top > lowest) {
    builder.row(-Infinity, minus(overflow, times(minus(end, constant(lowest)), maxSpill / (top - lowest))), 0);
  }
  const gated = reservoir.turbinesInOutlets && gates.maxCapacity > 0 ? release : outlet;
  if (gated === release) builder.row(-Infinity, minus(release, artificialVariable()), maxOutlet);
  const drivingStorage = reservoir.capacityAt === 'start' ? start : times(plus(start, end), 0.5);
  for (const [height, slope] of gates.lines) {
    // Below the floor a line may be negative, and the lake must still be free to stay there.
    builder.row(
      -Infinity,
      minus(gated, plus(times(drivingStorage, slope), artificialVariable())),
      height + bypass + Math.max(0, slope) * (floor - lowest),
    );
  }

  const available =
    maxFlow + Math.max(0, (step === 0 ? setting.initialStorages[index] : Math.max(full, top)) - lowest) / volumePerFlow;
  const plantsBefore = powers.length;
  for (const { plant, ...columns } of plants) {
    const { flow, mostFlow, pumped: lifted } = columns;
    if (lifted) send(plant.lakeBelow, times(lifted, -1), 0);
    addPower(work, plant, columns, times(plus(start, end), 0.5), minus(outflow, flow));
    variables.set(plant.name, { inflow: flow, outflow: flow });
    send(network.destinationOf(plant), flow, mostFlow);
  }
  const shared = shareAmongOutlets(setting, index, { outlet, free: free.flow }, bypass, gates.maxCapacity);
  const maxOutflow = Math.min(maxOutlet + maxSpill + free.maxFlow, available);
  for (const { to, flow } of shared.elsewhere) send(to, flow, maxOutflow);
  send(reservoir.to, minus(plus(outlet, spill), plus(...shared.elsewhere.map(({ flow }) => flow))), maxOutflow);
  const [power, madePower] = [powers, madePowers].map((all) => plus(...all.slice(plantsBefore)));
  variables.set(name, { storage: end, inflow, outflow, release, outlet: shared.bypassed, power, madePower });
  return { endColumn, release };
}
