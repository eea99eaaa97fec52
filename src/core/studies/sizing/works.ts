/** A design as the settings of a reservoir and its plant, and the valve policy that runs them. */
import { range, toDigits } from '../../base/arrays.ts';
import {
  createNetwork,
  dropWhatBelongsTo,
  freeName,
  listSubjects,
  namesOf,
  namesUsedBy,
  operationSubjects,
  reservoirKind,
  ruleConstraints,
  ruleDefinition,
  ruleRole,
  ruleSchema,
  type Constraint,
  type Model,
  type Network,
  type Operation,
  type Outlet,
  type Parameter,
  type Plant,
  type Reservoir,
  type Rule,
  type Value,
} from '../../engine/model.ts';
import { HEAD_MARGIN, type Design } from './design.ts';
import { outletFlow, powerAt } from './hydraulics.ts';
import { lowestUsefulLevel } from './site.ts';
import type { Sizing } from './size.ts';

const tidy = (value: number): number => Number(value.toFixed(2));
const generous = (value: number): number => toDigits(1.01 * value, 3);
const TABLE_ROWS = 20;

export const designCrestLevel = ({ request }: Sizing, { fullLevel }: Design): number =>
  Number((fullLevel + request.freeboard).toFixed(6));

/** An orifice measures its head from its sill. Where the plant stands lower than that, a table says the same. */
function designGates(sizing: Sizing, design: Design): Outlet {
  const { tailwater, deadLevel } = sizing.site;
  const depth = designCrestLevel(sizing, design) - deadLevel;
  const law =
    tailwater >= deadLevel
      ? { law: 'orifice', opening: design.outletArea, sill: tailwater > deadLevel ? tailwater : undefined }
      : {
          law: 'table',
          table: range(TABLE_ROWS + 1)
            .map((row) => Number((deadLevel + (depth * row) / TABLE_ROWS).toFixed(6)))
            .map((level) => [level, toDigits(outletFlow(design.outletArea, level - tailwater), 6)]),
        };
  return reservoirKind.schema.shape.outlets.parse([
    { name: 'Valves', type: 'gated', count: design.outlets, ...law },
  ])[0];
}

type Settings<Of> = { [Field in keyof Of]?: Of[Field] | undefined };

/** Of an existing dam's outlets, those that follow its full level or its crest stay. */
export function reservoirSettings(sizing: Sizing, design: Design, existing: readonly Outlet[]): Settings<Reservoir> {
  const kept = existing.filter(({ type, law, sill }) => type !== 'gated' && law !== 'table' && sill === undefined);
  return {
    deadLevel: sizing.site.deadLevel,
    fullLevel: design.fullLevel,
    crestLevel: designCrestLevel(sizing, design),
    initialStorage: undefined,
    outlets: [designGates(sizing, design), ...kept],
    turbinesInOutlets: true,
  };
}

/** The turbines take all that the outlets pass with the lake at the crest. */
export function plantSettings(sizing: Sizing, design: Design): Settings<Plant> {
  const { efficiency } = sizing.request;
  const head = designCrestLevel(sizing, design) - sizing.site.tailwater;
  const fullFlow = generous(design.outlets * outletFlow(design.outletArea, head));
  return {
    capacity: generous(powerAt(fullFlow, head, efficiency)),
    fullFlow,
    efficiency: [[1, efficiency]],
    minimumLoad: 0,
    stopsWhenOvertopped: true,
  };
}

/** A demand, or a minimum or a maximum flow, is owed to others, whatever the dam. A zone belongs to the old one. */
function outlastsTheDam(rule: Rule, reservoir: string, network: Network): boolean {
  const isOnFlow = ({ variable, change, between, amount }: Constraint): boolean =>
    variable !== 'level' && variable !== 'power' && !change && !between && amount !== undefined;
  const isOwed = ruleDefinition(rule).looksDownstream ?? ruleConstraints(rule, network).every(isOnFlow);
  const isOwn = 'reservoir' in rule && rule.reservoir === reservoir;
  return isOwn && isOwed && ruleRole(rule) === 'obligation' && rule.when.zone === undefined;
}

/** The model's rules, with the valve policy in place of the reservoir's own. It starts by giving the target. */
export function valveOperation(model: Model, reservoir: string, sizing: Sizing, design: Design): Operation {
  const others = structuredClone(model);
  dropWhatBelongsTo(others, reservoir);
  const limits = model.rules.filter((rule) => outlastsTheDam(rule, reservoir, createNetwork(model.elements)));
  const operation = { zones: others.zones, rules: [...limits, ...others.rules], parameters: model.parameters };
  const subjects = [...listSubjects({ ...model, rules: [], zones: [] }), ...operationSubjects(operation)];
  const used = namesUsedBy(subjects, model.parameters, 'parameter');
  const inUse = model.parameters.filter(({ name }) => used.has(name));

  const { site, request } = sizing;
  const depth = design.fullLevel - lowestUsefulLevel(site);
  const lowest = tidy(lowestUsefulLevel(site) + HEAD_MARGIN * depth);
  const highest = tidy(design.fullLevel + request.freeboard / 4);
  const levelAt = (share: number): number => tidy(lowest + share * (highest - lowest));
  const head = levelAt(0.7) - site.tailwater;
  const wideOpen = powerAt(design.outlets * outletFlow(design.outletArea, head), head, request.efficiency);
  const opening = Math.min(1, toDigits(((1 + design.swing) * request.power) / wideOpen, 3));

  const own: Parameter[] = [];
  function tunable(wanted: string, label: string, value: number, isLevel: boolean): Value {
    const name = freeName(wanted, namesOf(inUse), '_');
    const bounds = isLevel ? ({ quantity: 'level', min: lowest, max: highest } as const) : undefined;
    own.push({ name, label, value, ...(bounds ?? { quantity: 'fraction', min: 0, max: 1 }) });
    return { kind: 'parameter', name };
  }
  const takenIds = operation.rules.map(({ id }) => id);
  const valve = ruleSchema.parse({
    kind: 'valve',
    id: freeName('valve', takenIds, '_'),
    name: 'Valve policy',
    reservoir,
    lowest,
    opening: tunable('u', 'Usual opening', opening, false),
    from: tunable('h1', 'Usual opening from', levelAt(0.5), true),
    to: tunable('h2', 'Usual opening up to', levelAt(0.9), true),
    highest,
  });
  return { ...operation, rules: [...operation.rules, valve], parameters: [...own, ...inUse] };
}
