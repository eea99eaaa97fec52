/** Everything that dispatch tries to keep and may break at a price: its own limits, and those of the model. */
import { isUnderADay, seasonTest } from '../../base/time.ts';
import { listInWords, quoted } from '../../base/units.ts';
import {
  createNetwork,
  currentValue,
  damStages,
  isSpillway,
  lakeGeometry,
  listObligations,
  ofKind,
  ruleConstraints,
  ruleReservoirs,
  serviceDays,
  signalsOfTwoWay,
  sillLevel,
  type Amount,
  type DispatchSettings,
  type Model,
  type Network,
  type Rule,
} from '../../engine/model.ts';
import type { DayTest } from '../../engine/simulation.ts';
import { onDaysOfItsHours, skipsPartDays } from './hours.ts';
import type { Limit } from './limit.ts';

export const LIMIT_QUANTITIES = ['volume', 'power', 'flow', 'flowRamp', 'levelRamp'] as const;
export type LimitQuantity = (typeof LIMIT_QUANTITIES)[number];

export function quantityOfLimit({ variable, ramp }: Limit): LimitQuantity {
  if (ramp) return variable === 'storage' ? 'levelRamp' : 'flowRamp';
  return variable === 'storage' ? 'volume' : variable === 'power' || variable === 'export' ? 'power' : 'flow';
}

function inSeason({ from = '01-01', to = '12-31' }: { from?: string; to?: string }): DayTest {
  const test = seasonTest({ from, to });
  return (_, date) => test(date);
}

const SIDES = { atLeast: ['above'], atMost: ['below'], exactly: ['above', 'below'] } as const;

function followsState(amount: Amount): boolean {
  if (typeof amount !== 'number' && amount.kind === 'twoWay')
    return signalsOfTwoWay(amount).some(({ kind }) => kind !== 'series');
  return (
    typeof amount !== 'number' && (amount.kind === 'table' ? amount.of.kind !== 'series' : amount.kind === 'formula')
  );
}

/** A ranked limit needs a weight that can be raised. */
const LEAST_PENALTY = 1;
const CHANGES = { rise: 1, fall: -1 } as const;
const LIMITED = { level: 'storage', stage: 'inflow' } as const;

/** The simulator releases a bypass before all else. The obligations follow, and then the room that is kept for floods. */
const BYPASS_RANK = -1;
const rankBeneathRules = ({ rules }: Model): number => rules.length;

function limitsOfRule(rule: Rule, network: Network): Omit<Limit, 'penalty'>[] {
  const { when } = rule;
  const reservoirs = ruleReservoirs(rule);
  const hangsOnState = (when.zone ?? when.lake ?? when.inflow) !== undefined || when.comparisons.length > 0;
  return ruleConstraints(rule, network).flatMap(({ elements, variable, limit, amount, change, ...rest }) => {
    const [element, ...alongWith] = elements;
    const owner = reservoirs.includes(element) ? element : reservoirs[0];
    const byLevel = variable === 'level' || variable === 'stage';
    const season = inSeason(when);
    return SIDES[limit].map((side) => ({
      ...rest,
      name: `${rule.name} (${[alongWith.length > 0 ? listInWords(elements) : owner, ...(change ? [change] : [])].join(', ')})`,
      element,
      alongWith,
      variable: byLevel ? LIMITED[variable] : variable,
      side,
      amount,
      byLevel: byLevel && !change,
      ramp: change && CHANGES[change],
      onDays: season,
      hours: when.hours,
      owner,
      rule,
      followsState: hangsOnState || amount === undefined || followsState(amount),
    }));
  });
}

/** Each pays the penalty once more for every obligation beneath it. Where that is not enough, see `inOrderOfPriority`. */
function limitsOfRules(model: Model, { penalty, shortagePrice }: DispatchSettings): Limit[] {
  const [obligations, network] = [listObligations(model.rules), createNetwork(model.elements)];
  return obligations.flatMap((rule, rank) =>
    limitsOfRule(rule, network).map((limit) => {
      const lower = obligations.slice(rank + 1).filter((each) => ruleReservoirs(each).includes(limit.owner ?? ''));
      const price = limit.variable === 'power' ? shortagePrice : penalty;
      return { ...limit, rank, penalty: Math.max(price, LEAST_PENALTY) * (1 + lower.length) };
    }),
  );
}

/** Of the rules whose maximum or ramp holds for a part of some day. */
export function warnOfPartDays(model: Model, settings: DispatchSettings): string[] {
  const limits = settings.ignoreRules ? [] : limitsOfRules(model, settings).filter(skipsPartDays);
  const rules = [...new Set(limits.flatMap(({ rule }) => rule ?? []))];
  return rules.length > 0
    ? [
        `A maximum or a ramp for a part of the day is left out of the optimiser on those days: ${quoted(rules)}. Keep it when you spread the day’s release over its hours.`,
      ]
    : [];
}

/** A guide curve with a zone above it keeps that zone empty for floods. */
function floodSpaces(model: Model, penalty: number): Limit[] {
  const { zones } = model;
  return zones
    .filter((zone, index) => zone.guide && zones.findIndex(({ reservoir }) => reservoir === zone.reservoir) < index)
    .map(({ reservoir, top, measure }) => ({
      name: `Flood space (${reservoir})`,
      element: reservoir,
      owner: reservoir,
      variable: 'storage',
      side: 'below',
      amount: top,
      byLevel: measure === 'level',
      penalty: Math.max(penalty, LEAST_PENALTY),
      rank: rankBeneathRules(model),
      followsState: followsState(top),
    }));
}

/** A lake that could stand above full is brought back to it, unless a free spillway at that level does so by design. */
function fullLevels(model: Model, penalty: number): Limit[] {
  return ofKind(model.elements, 'reservoir').flatMap((reservoir) =>
    damStages(reservoir).flatMap((stage): Limit[] => {
      const { name, fullLevel = lakeGeometry(reservoir).topLevel, crestLevel, outlets } = stage;
      const full = currentValue(fullLevel, model.parameters);
      const canRise = crestLevel === undefined ? outlets.some(isSpillway) : crestLevel > full;
      const spillsAtFull = outlets.some((each) => each.type === 'spillway' && (sillLevel(each, stage) ?? full) <= full);
      if (!canRise || spillsAtFull) return [];
      const [first, last] = serviceDays(stage);
      return [
        {
          name: `Full level (${name})`,
          element: name,
          variable: 'storage',
          side: 'below',
          amount: fullLevel,
          byLevel: true,
          onDays: (day) => first <= day && day <= last,
          penalty: Math.max(penalty, LEAST_PENALTY),
          rank: rankBeneathRules(model),
        },
      ];
    }),
  );
}

const isAlwaysInForce = ({ rule, followsState: hangsOnState }: Limit): boolean =>
  !hangsOnState && (rule?.when.from ?? rule?.when.to ?? rule?.when.hours) === undefined;

function limitsOfElements({ elements }: Model, penalty: number, ofRules: readonly Limit[]): Limit[] {
  const atLeast = (what: string, element: string, variable: Limit['variable'], amount: Amount): Limit => ({
    name: `${what} (${element})`,
    element,
    variable,
    side: 'above',
    amount,
    penalty,
  });
  // A diversion that returns all its water to the river only divides it.
  const users = ofKind(elements, 'diversion').filter((user) => user.returned < 1 || user.reservoir !== undefined);
  const isOwed = (user: string): boolean =>
    ofRules.some((limit) => limit.variable === 'delivered' && limit.element === user && isAlwaysInForce(limit));
  const priorities = [...new Set(users.map(({ priority = Infinity }) => priority))];
  return [
    ...ofKind(elements, 'reservoir').flatMap(({ name, bypass }) =>
      bypass === 0
        ? []
        : {
            ...atLeast('Bypass', name, 'outlet', bypass),
            penalty: 2 * Math.max(penalty, LEAST_PENALTY),
            rank: BYPASS_RANK,
          },
    ),
    ...users.flatMap(({ name, demand, priority = Infinity }) => {
      const juniors = priorities.filter((each) => each > priority).length;
      return isOwed(name) ? [] : { ...atLeast('Demand', name, 'delivered', demand), penalty: penalty * (1 + juniors) };
    }),
  ];
}

export function collectLimits(model: Model, settings: DispatchSettings): Limit[] {
  const { penalty, minimumGeneration: amount, shortagePrice, ignoreRules, exportLimit } = settings;
  const all = ignoreRules ? [] : limitsOfRules(model, settings);
  const ofRules = isUnderADay(model.step) ? all : all.flatMap(onDaysOfItsHours);
  const exports = { name: 'Limit on exports', variable: 'export', side: 'below', penalty: shortagePrice } as const;
  const generation = { name: 'Minimum generation', variable: 'power', side: 'above', penalty: shortagePrice } as const;
  return [
    ...settings.levelLimits.map((limit): Limit => ({
      ...limit,
      element: limit.reservoir,
      variable: 'storage',
      amount: limit.level,
      byLevel: true,
      onDays: inSeason(limit),
    })),
    ...settings.flowLimits.map((limit): Limit => ({
      ...limit,
      variable: 'outflow',
      amount: limit.flow,
      onDays: inSeason(limit),
    })),
    ...ofRules,
    ...(ignoreRules ? [] : floodSpaces(model, penalty)),
    ...fullLevels(model, penalty),
    ...limitsOfElements(model, penalty, ofRules),
    ...(amount === undefined ? [] : [{ ...generation, amount }]),
    ...(exportLimit === undefined ? [] : [{ ...exports, amount: exportLimit }]),
  ];
}

/** For the user: the names of the rules that no limit stands for, and of any flood space that is not kept. */
export function namesLeftOut(model: Model, limits: readonly Limit[]): string[] {
  const rules = model.rules.filter((rule) => rule.enabled && !limits.some((limit) => limit.rule === rule));
  const spaces = floodSpaces(model, 0).filter(({ name }) => !limits.some((limit) => limit.name === name));
  return [...new Set([...rules, ...spaces].map(({ name }) => name))];
}
