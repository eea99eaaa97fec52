/** What the simulator does either one way or the other, and a linear programme would blend. */
import { DAY_VOLUME } from '../../../base/units.ts';
import { constant, minus, plus, single, times, type Expression } from '../../../numerics/linear-programming.ts';
import type { StepSetting } from '../step-work.ts';
import type { Commitment, StepBuilder } from './commitment.ts';

export interface Lift {
  /** Reservoirs, by their places. */
  readonly from: number;
  readonly to: number;
  readonly flow: Expression;
  readonly mostFlow: number;
  /** The levels at which it stops, beside the lakes' own. */
  readonly downTo?: number;
  readonly upTo?: number;
  /** The plants that stand still while it pumps. */
  readonly stops: readonly Commitment[];
}

/** Pumps move what the one lake can spare and the other has room for at the start of the step. */
export function addLifts(builder: StepBuilder, setting: StepSetting, lifts: readonly Lift[]): void {
  const { basin, days, startColumns, initialStorages } = setting;
  lifts.forEach(({ from, to, flow, mostFlow, downTo, upTo, stops }, index) => {
    const isPumping = builder.count(1);
    const isResting = minus(constant(1), isPumping);
    builder.row(-Infinity, minus(flow, times(isPumping, mostFlow)), 0);
    for (const { group, running, pumping } of stops.flatMap(({ groups }) => groups)) {
      builder.row(-Infinity, minus(running, times(isResting, group.count)), 0);
      if (pumping.length > 0 && stops.some(({ pumped }) => pumped === flow))
        builder.row(-Infinity, minus(pumping, times(isPumping, group.count)), 0);
    }
    const volumeWithEarlier = (isOnLake: (lift: Lift) => boolean): Expression =>
      times(
        plus(
          ...lifts
            .slice(0, index + 1)
            .filter(isOnLake)
            .map((lift) => lift.flow),
        ),
        days * DAY_VOLUME,
      );
    const [lower, upper] = [basin.stores[from], basin.stores[to]];
    const lowest = lower.geometry.storageAt(Math.max(lower.geometry.minimumLevel, downTo ?? -Infinity));
    const highest = Math.min(upper.full, upTo === undefined ? Infinity : upper.geometry.storageAt(upTo));
    // While it rests, the lakes may stand anywhere.
    const beneath = lowest - Math.min(lower.floor, initialStorages[from]);
    const above = Math.max(upper.geometry.storageAt(upper.geometry.topLevel), initialStorages[to]) - highest;
    const left = minus(
      single(startColumns[from]),
      volumeWithEarlier((lift) => lift.from === from),
    );
    const reached = plus(
      single(startColumns[to]),
      volumeWithEarlier((lift) => lift.to === to),
    );
    builder.row(lowest, plus(left, times(isResting, Math.max(0, beneath))), Infinity);
    builder.row(-Infinity, minus(reached, times(isResting, Math.max(0, above))), highest);
  });
}

/** Turbines that begin below the minimum operating level stand still until the lake is back at it. */
export function addMinimumLevel(
  builder: StepBuilder,
  plants: readonly Commitment[],
  end: Expression,
  start: number,
  floor: number,
): void {
  if (start >= floor || plants.length === 0) return;
  const isAbove = builder.count(1);
  builder.row(start, minus(end, times(isAbove, floor - start)), Infinity);
  for (const { flow, mostFlow } of plants) builder.row(-Infinity, minus(flow, times(isAbove, mostFlow)), 0);
}

/** Only a lake that has reached its sill spills. */
export function addSill(
  builder: StepBuilder,
  spill: Expression,
  mostSpill: number,
  end: Expression,
  lowest: number,
  sill: number,
): void {
  const isAtSill = builder.count(1);
  builder.row(-Infinity, minus(spill, times(isAtSill, mostSpill)), 0);
  builder.row(lowest, minus(end, times(isAtSill, sill - lowest)), Infinity);
}

/** Each way out takes water only once those before it are full. */
export function addLoadingOrder(builder: StepBuilder, ways: readonly Pick<Commitment, 'flow' | 'mostFlow'>[]): void {
  ways.slice(0, -1).forEach(({ flow, mostFlow }, index) => {
    const isFull = builder.count(1);
    builder.row(0, minus(flow, times(isFull, mostFlow)), Infinity);
    for (const later of ways.slice(index + 1))
      builder.row(-Infinity, minus(later.flow, times(isFull, later.mostFlow)), 0);
  });
}
