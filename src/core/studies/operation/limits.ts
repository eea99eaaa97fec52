/** Everything that dispatch tries to keep and may break at a price: its own limits, and those of the model. */
import { seasonTest, toDay } from '../../base/time.ts';
import { quoted } from '../../base/units.ts';
import {
  ofKind,
  ruleReservoirs,
  signalsOfTwoWay,
  type Amount,
  type DispatchSettings,
  type Model,
  type Rule,
} from '../../engine/model.ts';
import { flowByStage, type DayTest } from '../../engine/simulation.ts';
import { interpolate } from '../../numerics/kernel.ts';
import { onDaysOfItsHours, skipsPartDays } from './hours.ts';
import type { Limit } from './limit.ts';

export const LIMIT_QUANTITIES = ['volume', 'power', 'flow', 'flowRamp', 'levelRamp'] as const;
export type LimitQuantity = (typeof LIMIT_QUANTITIES)[number];

export function quantityOfLimit({ variable, ramp }: Limit): LimitQuantity {
  if (ramp) return variable === 'storage' ? 'levelRamp' : 'flowRamp';
  return variable === 'storage' ? 'volume' : variable === 'power' ? 'power' : 'flow';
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

type Bound = Pick<Limit, 'variable' | 'side' | 'amount'> & Partial<Limit>;

/** A rule that sets a release outright is a way of operating, which the optimiser replaces. An override is an order. */
function ruleBounds(rule: Rule, { elements }: Model): Bound[] {
  switch (rule.kind) {
    case 'level-limit':
      return [{ variable: 'storage', side: rule.side, amount: rule.level, byLevel: true }];
    case 'release':
      if (rule.limit === 'exactly') return [];
      // Spill counts towards a maximum, since the river does not tell it from a release.
      return [
        { variable: rule.limit === 'atMost' ? 'outflow' : 'release', side: SIDES[rule.limit][0], amount: rule.flow },
      ];
    case 'downstream-flow': {
      const amount = rule.flow ?? ofKind(elements, 'channel').find(({ name }) => name === rule.point)?.capacity;
      if (rule.limit === 'exactly' || amount === undefined) return [];
      return [{ element: rule.point, variable: 'inflow', side: SIDES[rule.limit][0], amount }];
    }
    case 'shared-downstream':
      // A zone is each reservoir's own, and a limit on the point is for them all.
      return rule.when.zone === undefined
        ? [{ element: rule.point, variable: 'inflow', side: 'below', amount: rule.flow }]
        : [];
    case 'downstream-stage': {
      const gauge = ofKind(elements, 'junction').find(({ name }) => name === rule.point);
      if (rule.limit === 'exactly' || !gauge?.rating || typeof rule.stage !== 'number') return [];
      const amount = interpolate(flowByStage(gauge), rule.stage, 'extend');
      return [{ element: rule.point, variable: 'inflow', side: SIDES[rule.limit][0], amount }];
    }
    case 'flow-ramp':
    case 'level-ramp':
      return (['rise', 'fall'] as const).flatMap((way): Bound[] => {
        const [amount, variable] = [rule[way], rule.kind === 'flow-ramp' ? ('release' as const) : ('storage' as const)];
        const name = `${rule.name} (${rule.reservoir}, ${way})`;
        return amount === undefined ? [] : [{ name, variable, side: 'below', amount, ramp: way === 'rise' ? 1 : -1 }];
      });
    case 'override': {
      // A record is of the past, and orders nothing of the days that are planned.
      if (rule.replays && typeof rule.flow === 'object' && rule.flow.kind === 'series') return [];
      const [first, last, season] = [toDay(rule.first), toDay(rule.last), inSeason(rule.when)];
      const onDays: DayTest = (day, date) => first <= day && day <= last && season(day, date);
      return SIDES[rule.limit].map((side) => ({ variable: 'release', side, amount: rule.flow, onDays }));
    }
    default:
      return [];
  }
}

/** So that the higher of two rules wins, each pays the penalty once more for every limiting rule beneath it. */
function limitsOfRules(model: Model, penalty: number): Limit[] {
  const rules = model.rules.filter((rule) => rule.enabled);
  return rules.flatMap((rule, index) => {
    const { name, when } = rule;
    const [reservoir] = ruleReservoirs(rule);
    const lower = rules
      .slice(index + 1)
      .filter((each) => ruleReservoirs(each).includes(reservoir) && ruleBounds(each, model).length > 0);
    return ruleBounds(rule, model).map((bound) => ({
      name: `${name} (${reservoir})`,
      element: reservoir,
      owner: reservoir,
      rule,
      onDays: inSeason(when),
      penalty: penalty * (1 + lower.length),
      followsState:
        (when.zone ?? when.lake ?? when.inflow) !== undefined ||
        when.comparisons.length > 0 ||
        followsState(bound.amount),
      ...bound,
    }));
  });
}

/** Of the rules whose maximum or ramp holds for a part of some day. */
export function warnOfPartDays(model: Model, { ignoreRules }: DispatchSettings): string[] {
  const limits = ignoreRules ? [] : limitsOfRules(model, 0).filter(skipsPartDays);
  const rules = [...new Set(limits.flatMap(({ rule }) => rule ?? []))];
  return rules.length > 0
    ? [
        `A maximum or a ramp for a part of the day is left out of the optimiser on those days: ${quoted(rules)}. Keep it when you spread the day’s release over its hours.`,
      ]
    : [];
}

/** A guide curve with a zone above it keeps that zone empty for floods. */
function floodSpaces({ zones }: Model, penalty: number): Limit[] {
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
      penalty,
      followsState: followsState(top),
    }));
}

function limitsOfElements({ elements }: Model, penalty: number): Limit[] {
  const atLeast = (what: string, element: string, variable: Limit['variable'], amount: Amount): Limit => ({
    name: `${what} (${element})`,
    element,
    variable,
    side: 'above',
    amount,
    penalty,
  });
  return [
    // The simulator releases a bypass before all else, so it outranks the other limits.
    ...ofKind(elements, 'reservoir').flatMap(({ name, bypass }) =>
      bypass === 0 ? [] : { ...atLeast('Bypass', name, 'outlet', bypass), penalty: 2 * penalty },
    ),
    // A diversion that returns all its water only divides the river.
    ...ofKind(elements, 'diversion').flatMap(({ name, demand, returned }) =>
      returned < 1 ? atLeast('Demand', name, 'delivered', demand) : [],
    ),
  ];
}

export function collectLimits(model: Model, settings: DispatchSettings): Limit[] {
  const { penalty, minimumGeneration: amount, shortagePrice, ignoreRules } = settings;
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
    ...(ignoreRules
      ? []
      : [...limitsOfRules(model, penalty).flatMap(onDaysOfItsHours), ...floodSpaces(model, penalty)]),
    ...limitsOfElements(model, penalty),
    ...(amount === undefined ? [] : [{ ...generation, amount }]),
  ];
}

/** The rules that no limit stands for. A demand is kept as its diversion's, but not its hedging. */
export function rulesLeftOut({ rules }: Model, limits: readonly Limit[]): Rule[] {
  const isKept = (rule: Rule): boolean =>
    rule.kind === 'demand'
      ? rule.hedgeBelow === 0 &&
        limits.some((limit) => limit.variable === 'delivered' && limit.element === rule.diversion)
      : limits.some((limit) => limit.rule === rule);
  return rules.filter((rule) => rule.enabled && !isKept(rule));
}

/** For the user: the names of those rules, and of any flood space that is not kept. */
export function namesLeftOut(model: Model, limits: readonly Limit[]): string[] {
  const spaces = floodSpaces(model, 0).filter(({ name }) => !limits.some((limit) => limit.name === name));
  return [...new Set([...rulesLeftOut(model, limits), ...spaces].map(({ name }) => name))];
}
