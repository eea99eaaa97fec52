/** From a solution of the programme to rules that the simulator can run. */
import { sum } from '../../../base/arrays.ts';
import { required } from '../../../base/errors.ts';
import { timedStep, type TimedSeries } from '../../../base/series.ts';
import { MINUTES_PER_DAY } from '../../../base/time.ts';
import {
  beneathObligations,
  listUnits,
  ofKind,
  ruleSchema,
  type Amount,
  type Model,
  type Plant,
} from '../../../engine/model.ts';
import { unitCurve } from '../../../engine/simulation.ts';
import { evaluateExpression, type Expression } from '../../../numerics/linear-programming.ts';
import type { Readings } from '../readings.ts';
import type { Commitment } from './commitment.ts';
import type { LikelyStep } from './heads.ts';
import { takesUnitOrders, type Setup } from './setup.ts';
import type { PlannedStep } from './unit-programme.ts';
import { shareFlow } from './unit-ranges.ts';

export interface Solution {
  readonly steps: readonly PlannedStep[];
  readonly values: Float64Array;
  /** Those on which its programme was laid. */
  readonly readings: Readings;
}

export interface Proposal {
  readonly model: Model;
  readonly series: readonly TimedSeries[];
  /** By reservoir, what it is to release in each step. */
  readonly releases: readonly (readonly number[])[];
}

/** m³/s that are the solver's rounding. */
const NO_FLOW = 1e-5;
/** The share within which the programme's power counts as that which was asked. */
const SAME_POWER = 1e-4;

const valueIn = (values: Float64Array, expression: Expression = []): number =>
  sum(expression.map(([term, factor]) => (term < 0 ? factor : evaluateExpression([[term, factor]], values))));

export function likelySteps({ basin, stretch }: Setup, { steps, values }: Solution): LikelyStep[] {
  const storages = [stretch.storages, ...steps.map(({ rows }) => rows.ends.map((column) => values[column]))];
  return steps.map(({ rows, plants, pumps }, step) => {
    const read = (expression?: Expression): number => valueIn(values, expression);
    const ofPlants = ofKind(basin.model.elements, 'plant').map(({ name, reservoir }) => {
      const { flow, pumped, power } = required(plants.get(name), 'units');
      const beside =
        reservoir === undefined ? 0 : Math.max(0, read(rows.variables.get(reservoir)?.outflow) - read(flow));
      return [name, { flow: read(flow), beside, pumped: read(pumped), power: read(power) }] as const;
    });
    const ofPumps = [...pumps].map(
      ([name, { flow, power }]) => [name, { flow: 0, beside: 0, pumped: read(flow), power: read(power) }] as const,
    );
    return { starts: storages[step], ends: storages[step + 1], machines: new Map([...ofPlants, ...ofPumps]) };
  });
}

type UnitOrder = Record<'flow' | 'load' | 'pumping', number>;

/** A group's first units run, so that none starts while another stops. With a `power`, they are set by their loads. */
function orderUnits({ groups, head }: Commitment, values: Float64Array, power?: number): UnitOrder[] {
  const units = groups.flatMap(({ group, ranges, pumped }) => {
    const flows = ranges.toReversed().flatMap(({ band, count, flow }) => {
      const total = valueIn(values, flow);
      return total > NO_FLOW ? shareFlow(group, band, Math.round(valueIn(values, count)), total, head) : [];
    });
    const [lifted, pumpFlow] = [valueIn(values, pumped), group.pumpFlow ?? 0];
    return Array.from({ length: group.count }, (_, unit) => ({
      flow: flows[unit] ?? 0,
      load: unitCurve(group).powerAt(flows[unit] ?? 0, head),
      pumping: lifted - unit * pumpFlow > NO_FLOW ? Math.min(pumpFlow, lifted - unit * pumpFlow) : 0,
    }));
  });
  const generated = sum(units.map(({ load }) => load));
  return units.map((unit) =>
    power !== undefined && power > 0 && generated > 0
      ? { ...unit, flow: 0, load: (unit.load * power) / generated }
      : { ...unit, load: 0 },
  );
}

export function writeProposal(setup: Setup, { steps, values, readings }: Solution): Proposal {
  const { basin, stretch, pins } = setup;
  const { timeline } = stretch;
  const series: TimedSeries[] = [];
  /** No user can type a NUL, so these names cannot clash with theirs. */
  function amount(quantity: 'flow' | 'power', byStep: readonly number[]): Amount {
    const members = [Float64Array.from(byStep, (value) => (value > NO_FLOW ? value : 0))];
    if (members[0].every((value) => value === 0)) return 0;
    const [name, step] = [`\0schedule ${series.length}`, timedStep(Math.round(timeline.days[0] * MINUTES_PER_DAY))];
    series.push({
      name,
      quantity,
      step,
      sampling: 'mean',
      start: timeline.instants[0],
      members,
      source: '',
      synthetic: false,
    });
    return { kind: 'series', name };
  }
  const flows = (element: string | undefined, variable: 'release' | 'outlet' | 'outflow' | 'power'): number[] =>
    steps.map(({ rows }) => valueIn(values, rows.variables.get(element)?.[variable]));
  const systemPower = flows(undefined, 'power');

  /** Flows keep the water balance as planned. Where it is a power that counts, the simulator finds the flows. */
  function powerToHold({ name }: Plant, step: number, planned: number): number | undefined {
    const isNear = (power: number, wanted: number): boolean =>
      Math.abs(power - wanted) <= SAME_POWER * Math.abs(wanted);
    const pinned = pins.get(name)?.get(step);
    if (pinned !== undefined) return isNear(planned, pinned) ? pinned : undefined;
    return isNear(systemPower[step], readings.load[step]) ? planned : undefined;
  }

  function unitFields(plant: Plant, reservoir: string, lake: number): object {
    const orders = steps.map(({ plants }, step) => {
      const units = required(plants.get(plant.name), 'units');
      return orderUnits(units, values, powerToHold(plant, step, valueIn(values, units.power)));
    });
    const units = listUnits(plant).map(({ name }, unit) => {
      const read = (key: keyof UnitOrder): number[] => orders.map((order) => order[unit][key]);
      return {
        unit: name,
        flow: amount('flow', read('flow')),
        load: amount('power', read('load')),
        pumping: amount('flow', read('pumping')),
      };
    });
    const { bypass } = readings.reservoirs[lake];
    return {
      kind: 'unit-loads',
      units,
      gates: amount(
        'flow',
        flows(reservoir, 'outlet').map((flow, step) => flow - bypass[step]),
      ),
    };
  }

  const releases = basin.stores.map(({ name }) => flows(name, 'release'));
  const rules = basin.stores.map(({ name }, lake) => {
    const plant = basin.network.plantsOn(name).find((each) => takesUnitOrders(basin, each));
    const fields = plant
      ? unitFields(plant, name, lake)
      : { kind: 'release', limit: 'exactly', flow: amount('flow', releases[lake]) };
    return ruleSchema.parse({ id: `schedule-${lake}`, name: 'Schedule', reservoir: name, ...fields });
  });
  const elements = basin.model.elements.map((element) =>
    element.kind === 'pump' ? { ...element, flow: amount('flow', flows(element.name, 'outflow')) } : element,
  );
  return { model: { ...basin.model, elements, rules: beneathObligations(basin.obligations, rules) }, series, releases };
}
