/** A plan, or the rules, as the simulator runs and scores it. */
import { sum } from '../../../base/arrays.ts';
import { describeProblem } from '../../../base/errors.ts';
import { integrate } from '../../../base/time.ts';
import { DAY_VOLUME } from '../../../base/units.ts';
import { listUnits, ofKind, variableOf, type Variable } from '../../../engine/model.ts';
import { noticesProbe, prepare, runProbe } from '../../../engine/runs.ts';
import { allProbes, knownProbe, mapProbe, namedProbes, traceProbe, type Probe } from '../../../engine/simulation.ts';
import { findBreaches, HOURS_PER_DAY, penaltyCosts, tradeCosts } from '../costs.ts';
import { readingsProbe, type Readings } from '../readings.ts';
import { stretchRunOptions, withInitialReleases } from '../simulate.ts';
import type { Proposal } from './orders.ts';
import type { ScheduleCourse, Machine } from './result.ts';
import type { Setup } from './setup.ts';
import type { WaterLeft } from './water-left.ts';

export interface Simulated {
  readonly course: ScheduleCourse;
  readonly readings: Readings;
  /** Of the limits that are missed by more than their tolerance. */
  readonly penalties: number;
  readonly breaches: readonly { readonly name: string; readonly steps: readonly number[] }[];
  readonly notices: readonly string[];
}

/** With no proposal, the project's own rules run. */
export function simulateCourse({ basin, stretch }: Setup, water: WaterLeft, proposal?: Proposal): Simulated {
  const { timeline } = stretch;
  const model = withInitialReleases({ ...basin, model: proposal?.model ?? basin.model }, stretch);
  const prepared = prepare(model, [...(proposal?.series ?? []), ...stretch.series], stretchRunOptions(basin, stretch));
  const { scope } = prepared.system;
  const { graph } = scope;
  const trace = (element: string, variable: Variable, part?: string): Probe<Float64Array> =>
    traceProbe(scope.signal({ ...variableOf(element, variable), ...(part !== undefined && { part }) }));
  const total = (...signal: Parameters<typeof trace>): Probe<number> => mapProbe(trace(...signal), sum);
  const [plants, pumps] = [ofKind(model.elements, 'plant'), ofKind(model.elements, 'pump')];

  const ofPlants = plants.map((plant) => {
    const { name } = plant;
    const [made, taken] = (['power', 'pumpPower'] as const).map((variable) => scope.signal(variableOf(name, variable)));
    const units = listUnits(plant).map((unit) =>
      namedProbes({
        unit: knownProbe(unit.name),
        load: trace(name, 'load', unit.name),
        starts: total(name, 'starts', unit.name),
      }),
    );
    return namedProbes<Machine>({
      element: knownProbe(name),
      power: traceProbe(graph.subtract(made, taken)),
      units: allProbes(units),
    });
  });
  const ofPumps = pumps.map(({ name }) =>
    mapProbe(trace(name, 'power'), (taken): Machine => ({
      element: name,
      power: taken.map((power) => 0 - power),
      units: [],
    })),
  );
  const reaches = ofKind(model.elements, 'reach').map(({ name }) =>
    traceProbe(
      graph.subtract(
        scope.signal(variableOf(name, 'inflow')),
        graph.sum((['outflow', 'seepage'] as const).map((variable) => scope.signal(variableOf(name, variable)))),
      ),
    ),
  );
  const probe = namedProbes({
    readings: readingsProbe(basin, prepared, stretch.releases),
    machines: allProbes([...ofPlants, ...ofPumps]),
    startCosts: allProbes(plants.map(({ name }) => total(name, 'startCosts'))),
    turbines: allProbes(basin.stores.map(({ name }) => trace(name, 'turbine'))),
    intoReaches: allProbes(reaches),
    notices: noticesProbe(prepared),
  });
  const [{ readings, machines, startCosts, turbines, intoReaches, notices }] = runProbe(prepared, probe, [0]);

  const taken = readings.exportPrice.map(
    (price, step) => -price * sum(machines.map(({ power }) => Math.min(0, power[step]))),
  );
  const inTransit = intoReaches.map((flows, reach) => integrate(timeline, flows) * DAY_VOLUME * water.inReaches[reach]);
  const missed = findBreaches(basin, timeline, readings).map(({ excess, tolerance }) => ({
    tolerance,
    excess: excess.map((by, step) => (by > tolerance[step] ? by : 0)),
  }));
  return {
    course: {
      income: 0 - sum(tradeCosts(timeline, readings)) - sum(startCosts),
      pumpingCost: integrate(timeline, taken) * HOURS_PER_DAY,
      startCosts: sum(startCosts),
      waterGain: water.gain(readings.reservoirs.map(({ storage }) => storage[timeline.count - 1])) + sum(inTransit),
      power: readings.power,
      machines,
      lakes: basin.stores.map(({ name }, lake) => {
        const { level, storage, outflow } = readings.reservoirs[lake];
        return {
          reservoir: name,
          level,
          storage,
          outflow,
          pastTurbines: outflow.map((flow, step) => Math.max(0, flow - turbines[lake][step])),
        };
      }),
    },
    readings,
    penalties: sum(penaltyCosts(basin, timeline, missed)),
    breaches: missed
      .map(({ excess }, index) => ({
        name: basin.limits[index].name,
        steps: [...excess.keys()].filter((step) => excess[step] > 0),
      }))
      .filter(({ steps }) => steps.length > 0),
    notices: [...prepared.warnings, ...notices].map(describeProblem),
  };
}
