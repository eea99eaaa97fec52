/** Builds the graph of one step of a whole system: look ahead, share out the system's targets, settle. */
import { required } from '../../base/errors.ts';
import type { Node, Operand } from '../../numerics/kernel.ts';
import type { Model, Period } from '../model/model.ts';
import { createScopes, type Setting } from '../physics/amounts.ts';
import { createDam } from '../physics/dam.ts';
import { createRouterInRun } from '../physics/reach.ts';
import { runOfRiverSpells } from '../physics/turbines.ts';
import { ruleReservoirs } from '../rules/registry.ts';
import { ofKind, type Element } from '../schema/elements/index.ts';
import { outletName, outletsElsewhere } from '../schema/gates.ts';
import { partSignals, type ResultSignal } from '../schema/parts.ts';
import { variableOf, type VariableSignal } from '../schema/values.ts';
import { variablesReportedBy, type Variable } from '../schema/variables.ts';
import { remember } from '../scope/clock.ts';
import type { Scope } from '../scope/scope.ts';
import type { Allotment } from '../users/allotment.ts';
import { createLicence } from '../users/licence.ts';
import type { Licences } from '../users/users.ts';
import { named } from '../scope/series-reader.ts';
import { shareOut } from './sharing.ts';
import { createStartSparing } from './sparing-starts.ts';
import { sweep, type Decision, type Sweep, type Works } from './sweep.ts';

export interface System {
  /** Reads every variable as it is for the step just settled. */
  readonly scope: Scope;
  readonly decisions: ReadonlyMap<string, Decision>;
  readonly allotments: ReadonlyMap<string, Allotment>;
  readonly licences: Licences;
  readonly sent: Sweep['sent'];
  /** hm³ in reservoirs and in transit when the step began. */
  readonly storageAtStart: Node;
  /** What is read of the step before, and is not given for the time before the run. It counts as 0 then. */
  readonly unknownAtStart: readonly VariableSignal[];
}

/** The kinds of element whose variable of the same name adds up to the system's. */
const ADDED_OVER: Partial<Record<Variable, readonly Element['kind'][]>> = {
  storage: ['reservoir', 'reach'],
  spill: ['reservoir'],
};

function variableIn(
  { base }: Works,
  { variables, parts, sent }: Sweep,
  { element, part, variable }: ResultSignal,
): Node {
  const { graph, network } = base;
  if (element !== undefined && part !== undefined)
    return required(parts.get(element)?.get(part)?.[variable], `${variable} of ${part} of ${element}`);
  if (element !== undefined) return required(variables.get(element)?.[variable], `${variable} of ${element}`);
  const total = (name: Variable, kinds?: readonly Element['kind'][]): Node =>
    graph.sum(
      network.elements.flatMap(
        (each) => ((kinds?.includes(each.kind) ?? true) && variables.get(each.name)?.[name]) || [],
      ),
    );
  if (variable === 'outflow') return graph.sum(sent.flatMap(({ to, flow }) => (to === undefined ? flow : [])));
  if (variable === 'inflow') return total('outflow', ['inflow']);
  if (variable === 'power')
    return graph.subtract(total('power', ['plant']), graph.add(total('power', ['pump']), total('pumpPower')));
  return total(variable, ADDED_OVER[variable]);
}

export function lastValueName({ element, part, variable }: ResultSignal): string {
  return `last ${variable} of ${part === undefined ? '' : `“${part}” of `}${element === undefined ? 'the system' : `“${element}”`}`;
}

/** The model must have passed its checks. */
export function buildSystem(
  model: Model,
  period: Period,
  setting: Setting,
  startsVary: readonly string[] = [],
): System {
  const { graph, memory } = setting.clock;
  const recalled = (signal: VariableSignal): number | undefined => memory.recall(lastValueName(signal), 1)?.[0];
  const scopeWith = createScopes(setting);
  const base = scopeWith((signal) => works.atStart(signal));
  const rules = model.rules.filter(({ enabled }) => enabled);
  const startingStorage = (name: string): Operand | undefined =>
    startsVary.includes(name)
      ? graph.parameter(model.parameters.length + startsVary.indexOf(name))
      : (recalled(variableOf(name, 'storage')) ?? period.storages.find(({ reservoir }) => reservoir === name)?.storage);
  const byName = <Each extends Element, Made>(elements: Each[], make: (element: Each) => Made): Map<string, Made> =>
    new Map(elements.map((element) => [element.name, make(element)]));

  const dams = byName(ofKind(model.elements, 'reservoir'), (reservoir) =>
    createDam(base, reservoir, startingStorage(reservoir.name)),
  );
  const routers = byName(ofKind(model.elements, 'reach'), (reach) => createRouterInRun(base, reach));
  const runOfRiver = byName(
    ofKind(model.elements, 'plant').filter(({ reservoir }) => reservoir === undefined),
    (plant) => runOfRiverSpells(base, plant),
  );

  const carried = new Map<string, { signal: VariableSignal; state: Node }>();
  function beforeTheRun(signal: ResultSignal): Operand | undefined {
    if (memory.isResumed) return recalled(signal);
    const { element, part, variable } = signal;
    const found = setting.network.find(element);
    // Units are at rest.
    if (found?.kind === 'plant' && (part !== undefined || (variable === 'turbine' && found.startCost !== undefined)))
      return 0;
    if (found?.kind === 'reach' && variable !== 'seepage') {
      return variable === 'storage' ? (routers.get(found.name)?.initialStorage ?? 0) : found.initialFlow;
    }
    const isRelease = variable === 'release' || variable === 'outflow';
    return found?.kind === 'reservoir' && isRelease && signal.part === undefined ? found.initialRelease : undefined;
  }
  function atStart(signal: ResultSignal): Node {
    const { element, variable } = signal;
    const dam = element === undefined ? undefined : dams.get(element);
    if (dam && (variable === 'level' || variable === 'storage' || variable === 'filling')) return dam[variable];
    if (element === undefined && variable === 'storage') {
      return graph.sum([...dams.keys(), ...routers.keys()].map((name) => atStart({ ...signal, element: name })));
    }
    const key = JSON.stringify([element, variable, signal.part]);
    return remember(carried, key, () => ({ signal, state: graph.state(beforeTheRun(signal) ?? 0) })).state;
  }

  const works: Works = {
    base,
    scopeWith,
    dams,
    routers,
    runOfRiver,
    atStart,
    seriesOver: (name, steps) => setting.reader.readBeyond(named(name), steps),
    startSparing: byName(ofKind(model.elements, 'plant'), (plant) => createStartSparing(base, plant)),
    licences: byName(ofKind(model.elements, 'diversion'), (user) => createLicence(base, user)),
    zonesOf: (name) => model.zones.filter(({ reservoir }) => reservoir === name),
    rulesOf: (name) => rules.filter((rule) => ruleReservoirs(rule).includes(name)),
  };
  const shared = shareOut(works, rules);
  base.tableReadings.endTrials();
  const settled = sweep(works, shared);
  const storageAtStart = atStart({ kind: 'variable', variable: 'storage' });
  for (const [state, next] of settled.nextStates) graph.setNext(state, next);
  for (const { signal, state } of carried.values()) graph.setNext(state, variableIn(works, settled, signal));
  // All of them, and not only those that these rules look back at, so that other rules can carry on from here.
  for (const element of [undefined, ...model.elements]) {
    for (const signal of variablesReportedBy(element).map((variable) => variableOf(element?.name, variable)))
      memory.keep(lastValueName(signal), () => [variableIn(works, settled, signal)]);
  }
  for (const reservoir of ofKind(model.elements, 'reservoir')) {
    for (const outlet of outletsElsewhere(reservoir)) {
      const signal = { ...variableOf(reservoir.name, 'outflow'), part: outletName(reservoir, outlet) };
      memory.keep(lastValueName(signal), () => [variableIn(works, settled, signal)]);
    }
  }
  for (const signal of ofKind(model.elements, 'plant').flatMap(partSignals))
    memory.keep(lastValueName(signal), () => [variableIn(works, settled, signal)]);
  return {
    scope: scopeWith((signal) => variableIn(works, settled, signal), true),
    decisions: settled.decisions,
    allotments: settled.allotments,
    licences: works.licences,
    sent: settled.sent,
    storageAtStart,
    unknownAtStart: [...carried.values()]
      .map(({ signal }) => signal)
      .filter((signal) => beforeTheRun(signal) === undefined),
  };
}
