/** What a plant's listed units did in a step, and why its pumps did less than a rule asked. */
import { listInWords, type Quantity } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { ResultSignal } from '../schema/parts.ts';
import { variableOf } from '../schema/values.ts';
import type { Variable } from '../schema/variables.ts';
import { allProbes, knownProbe, namedProbes, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import type { Decision } from '../simulation/sweep.ts';

/** In MW. */
const LEAST_POWER_TOLD = 1e-3;

type Unit = { readonly name: string } & Record<'load' | 'turbine' | 'pumped' | 'starts' | 'inService', number>;

export interface UnitFacts {
  readonly units: readonly Unit[];
  /** The flow that the rules asked to have pumped, and how much of it a higher rule's release prevented. */
  readonly asked: number;
  readonly overruled: number;
  readonly powerForgone: number;
}

export function unitsProbe(
  { pool, pumping, powerForgone }: Decision,
  settled: Scope,
  then: (node: Node | undefined) => Probe<number>,
): Probe<UnitFacts> {
  const units = pool.turbines.flatMap(({ plant, fleet }) =>
    (fleet?.units ?? []).map(({ name }, unit) => {
      function of(variable: Variable): Probe<number> {
        const signal: ResultSignal = { ...variableOf(plant.name, variable), part: name };
        return then(settled.signal(signal));
      }
      return namedProbes<Unit>({
        name: knownProbe(pool.turbines.length > 1 ? `${plant.name} ${name}` : name),
        load: of('load'),
        turbine: of('turbine'),
        pumped: of('pumped'),
        starts: of('starts'),
        inService: then(fleet?.inService[unit]),
      });
    }),
  );
  return namedProbes<UnitFacts>({
    units: allProbes(units),
    asked: then(pumping?.asked),
    overruled: then(pumping?.overruled),
    powerForgone: then(powerForgone),
  });
}

/** Each sentence follows a space. Nothing for a plant that is given as a whole. */
export function describeUnits(
  { units, asked, overruled, powerForgone }: UnitFacts,
  show: (value: number, quantity?: Quantity) => string,
): string {
  const pumped = units.reduce((total, unit) => total + unit.pumped, 0);
  const list = (
    opening: string,
    holds: (unit: Unit) => boolean,
    detail: (unit: Unit) => string = () => '',
  ): string[] =>
    units.some(holds)
      ? [`${opening}: ${listInWords(units.filter(holds).map((unit) => unit.name + detail(unit)))}.`]
      : [];
  const withPower = (flow: number, { turbine, pumped: own, load }: Unit): string =>
    Math.min(turbine, own) > FLOW_TOLERANCE ? ` (${show(flow)})` : ` (${show(flow)}, ${show(Math.abs(load), 'power')})`;
  const cause =
    overruled > FLOW_TOLERANCE ? 'a higher rule wanted a release' : 'a lake was at the level at which pumping stops';
  return [
    ...list(
      'Generating',
      ({ turbine }) => turbine > FLOW_TOLERANCE,
      (unit) => withPower(unit.turbine, unit),
    ),
    ...list(
      'Pumping',
      (unit) => unit.pumped > FLOW_TOLERANCE,
      (unit) => withPower(unit.pumped, unit),
    ),
    ...(asked > pumped + FLOW_TOLERANCE
      ? [`Of the ${show(asked)} to be pumped, ${show(asked - pumped)} was not: ${cause}.`]
      : []),
    ...(powerForgone > LEAST_POWER_TOLD
      ? [`To spare starts, this is ${show(powerForgone, 'power')} less than the best combination would give.`]
      : []),
    ...list('Started', ({ starts }) => starts > 0),
    ...list(
      'Out of service',
      ({ inService }) => inService < 1,
      ({ inService }) => (inService > 0 ? ' (for part of the step)' : ''),
    ),
  ]
    .map((sentence) => ` ${sentence}`)
    .join('');
}
