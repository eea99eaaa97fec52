/** How a dam is set in each period of a run: its flows, each gate's opening and each unit's load. */
import { range, sum, toDigits } from '../../../base/arrays.ts';
import { calendarIn, MILLISECONDS_PER_MINUTE, MINUTES_PER_DAY, type Timeline } from '../../../base/time.ts';
import {
  gateCount,
  gateName,
  hasOpenings,
  listUnits,
  outletName,
  reportedOutlets,
  variableOf,
  type Outlet,
  type Variable,
} from '../../../engine/model.ts';
import { causeNode, listCauses } from '../../../engine/runs.ts';
import {
  allProbes,
  findStuckOpening,
  mapProbe,
  namedProbes,
  openingsForFlow,
  traceProbe,
  type Decision,
  type Probe,
  type Scope,
} from '../../../engine/simulation.ts';
import { FLOW_DIGITS, LEVEL_DIGITS } from './sheet-fans.ts';
import type { DamSetting } from './sheet-plan.ts';

/** The mean of the steps from `first` up to `end`. */
export function meanOfSteps({ days }: Timeline, values: ArrayLike<number>, first: number, end: number): number {
  if (end - first === 1) return values[first];
  const steps = range(end - first).map((offset) => first + offset);
  return sum(steps.map((step) => days[step] * values[step])) / sum(steps.map((step) => days[step]));
}

function stuckOpenings(outlet: Outlet, { instants, timeZone }: Timeline, step: number): (number | undefined)[] {
  const minutes = calendarIn(timeZone).clockTime(instants[step]) / MILLISECONDS_PER_MINUTE;
  const day = Math.floor(minutes / MINUTES_PER_DAY);
  const stuckAt = findStuckOpening(outlet);
  return range(gateCount(outlet)).map((index) => stuckAt(index + 1, day, minutes - day * MINUTES_PER_DAY));
}

/** m³/s, MW or m that are rounding. */
const NOTHING = 1e-6;
const rounded = (value: number): number => (Math.abs(value) < NOTHING ? 0 : toDigits(value, FLOW_DIGITS + 1));

/** `periods` are steps, as in a scene. `settled` reads the variables of a step. */
export function settingsProbe(decision: Decision, settled: Scope, periods: readonly number[]): Probe<DamSetting[]> {
  const { pool, entries, wanted } = decision;
  const { reservoir } = pool;
  const { graph, timeline, network } = settled;
  const read = (element: string, variable: Variable, part?: string): Probe<Float64Array> =>
    traceProbe(settled.signal({ ...variableOf(element, variable), ...(part !== undefined && { part }) }));
  const plants = network.plantsOn(reservoir.name);
  const gated = reservoir.outlets.filter(({ type }) => type === 'gated');
  const causes = listCauses(decision);

  function ofOutlet(outlet: Outlet): Probe<{ flow: Float64Array; isHeld: Float64Array; gates: Float64Array[] }> {
    const name = outletName(reservoir, outlet);
    // A lone plain outlet has no results of its own.
    const isReported = reportedOutlets(reservoir).includes(outlet);
    const count = hasOpenings(outlet) ? gateCount(outlet) : 0;
    const holds = entries.map(({ law }, index) =>
      law?.held?.stances.some((stance) => stance.outlet.name === outlet.name)
        ? graph.select(graph.and(wanted.inForce[index], wanted.law?.inForce ?? graph.truth(false)), 1, 0)
        : 0,
    );
    return namedProbes({
      flow: isReported ? read(reservoir.name, 'outflow', name) : read(reservoir.name, 'outlet'),
      isHeld: traceProbe(graph.sum(holds)),
      gates: allProbes(
        range(count).map((index) => read(reservoir.name, 'opening', count > 1 ? gateName(outlet, index + 1) : name)),
      ),
    });
  }

  const traces = namedProbes({
    outflow: read(reservoir.name, 'outflow'),
    release: read(reservoir.name, 'release'),
    spill: read(reservoir.name, 'spill'),
    startLevel: traceProbe(pool.level),
    level: read(reservoir.name, 'level'),
    cause: traceProbe(causeNode(decision)),
    outlets: allProbes(gated.map(ofOutlet)),
    plants: allProbes(
      plants.map((plant) =>
        namedProbes({
          flow: read(plant.name, 'turbine'),
          power: read(plant.name, 'power'),
          pumped: read(plant.name, 'pumped'),
          units: allProbes(listUnits(plant).map(({ name }) => read(plant.name, 'load', name))),
        }),
      ),
    ),
  });

  return mapProbe(traces, (found) =>
    periods.slice(1).map((end, period): DamSetting => {
      const first = periods[period];
      const mean = (values: Float64Array): number => meanOfSteps(timeline, values, first, end);
      const outlets = gated.map((outlet, index) => {
        const { flow, isHeld, gates } = found.outlets[index];
        const passed = { name: outletName(reservoir, outlet), flow: rounded(mean(flow)) };
        if (gates.length === 0) return passed;
        // The run gives the openings at the end of a step. Gates that follow a flow are set at its start.
        const stuck = stuckOpenings(outlet, timeline, first);
        const openings =
          isHeld[first] > 0
            ? gates.map((gate) => gate[first])
            : openingsForFlow(reservoir, outlet, found.startLevel[first], mean(flow), stuck).openings;
        return { ...passed, openings: openings.map(rounded) };
      });
      const pumped = rounded(sum(found.plants.map((plant) => mean(plant.pumped))));
      return {
        outflow: mean(found.outflow),
        release: mean(found.release),
        spill: rounded(mean(found.spill)),
        ...(plants.length > 0 && { power: rounded(sum(found.plants.map(({ power }) => mean(power)))) }),
        ...(pumped > 0 && { pumped }),
        endLevel: toDigits(found.level[end - 1], LEVEL_DIGITS),
        setBy: causes[found.cause[first]],
        outlets,
        plants: plants.map((plant, index) => {
          const { flow, power, units } = found.plants[index];
          const loads = listUnits(plant).map(({ name }, unit) => ({ name, power: rounded(mean(units[unit])) }));
          const totals = { name: plant.name, flow: rounded(mean(flow)), power: rounded(mean(power)) };
          return { ...totals, ...(loads.length > 0 && { units: loads }) };
        }),
      };
    }),
  );
}
