/** Everything that dispatch tries to keep and may break at a price: its own limits, and those of the model. */
import { toDay } from '../calendar/dates.ts';
import { seasonTest } from '../calendar/seasons.ts';
import { ofKind } from '../model/elements/index.ts';
import type { Model } from '../model/model.ts';
import type { Amount } from '../model/values.ts';
import type { Rule } from '../rules/registry.ts';
import type { DayTest } from '../simulation/scope.ts';
import type { DispatchSettings } from './settings.ts';

export interface Limit {
  readonly name: string;
  /** With none, the whole system. */
  readonly element?: string;
  readonly variable: 'storage' | 'power' | 'inflow' | 'outflow' | 'release' | 'outlet' | 'delivered';
  readonly side: 'above' | 'below';
  readonly amount: Amount;
  /** The amount of a limit on storage is a level. */
  readonly byLevel?: boolean;
  readonly onDays?: DayTest;
  /** For each hm³ and step of a storage, each hm³ of a flow, and each MWh of power. */
  readonly penalty: number;
}

export function quantityOfLimit({ variable }: Pick<Limit, 'variable'>): 'volume' | 'power' | 'flow' {
  return variable === 'storage' ? 'volume' : variable === 'power' ? 'power' : 'flow';
}

function inSeason({ from = '01-01', to = '12-31' }: { from?: string; to?: string }): DayTest {
  const test = seasonTest({ from, to });
  return (_, date) => test(date);
}

const SIDES = { atLeast: ['above'], atMost: ['below'], exactly: ['above', 'below'] } as const;

/** A linear programme cannot follow an amount that hangs on the state of the system. */
function isKnownAhead(amount: Amount): boolean {
  return (
    typeof amount === 'number' || (amount.kind === 'table' ? amount.of.kind === 'series' : amount.kind !== 'formula')
  );
}

/** A rule that sets a release outright is a way of operating, which the optimiser replaces. An override is an order. */
function limitsOfRule(rule: Rule, penalty: number): Limit[] {
  if (rule.when.zone !== undefined || rule.when.comparisons.length > 0 || !('reservoir' in rule)) return [];
  const onDays = inSeason(rule.when);
  const common = { name: `${rule.name} (${rule.reservoir})`, element: rule.reservoir, onDays, penalty };
  switch (rule.kind) {
    case 'level-limit':
      return [{ ...common, variable: 'storage', side: rule.side, amount: rule.level, byLevel: true }];
    case 'release':
      return rule.limit === 'exactly'
        ? []
        : [{ ...common, variable: 'release', side: SIDES[rule.limit][0], amount: rule.flow }];
    case 'downstream-flow':
      if (rule.limit === 'exactly' || rule.flow === undefined) return [];
      return [{ ...common, element: rule.point, variable: 'inflow', side: SIDES[rule.limit][0], amount: rule.flow }];
    case 'override': {
      const [first, last] = [toDay(rule.first), toDay(rule.last)];
      const dated: DayTest = (day, date) => first <= day && day <= last && onDays(day, date);
      return SIDES[rule.limit].map((side) => ({
        ...common,
        variable: 'release',
        side,
        amount: rule.flow,
        onDays: dated,
      }));
    }
    default:
      return [];
  }
}

/** A guide curve with a zone above it keeps that zone empty for floods. */
function floodSpaces({ zones }: Model, penalty: number): Limit[] {
  return zones
    .filter((zone, index) => zone.guide && zones.findIndex(({ reservoir }) => reservoir === zone.reservoir) < index)
    .filter(({ top }) => isKnownAhead(top))
    .map(({ reservoir, top, measure }) => ({
      name: `Flood space (${reservoir})`,
      element: reservoir,
      variable: 'storage',
      side: 'below',
      amount: top,
      byLevel: measure === 'level',
      penalty,
    }));
}

export function limitsOf(model: Model, settings: DispatchSettings): { limits: Limit[]; rulesNotKept: string[] } {
  const { penalty, minimumGeneration, ignoreRules } = settings;
  const ofRules = model.rules
    // A demand is kept as its diversion's.
    .filter(({ enabled, kind }) => enabled && kind !== 'demand')
    .map((rule) => ({
      rule,
      limits: ignoreRules ? [] : limitsOfRule(rule, penalty).filter(({ amount }) => isKnownAhead(amount)),
    }));
  const limits: Limit[] = [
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
    ...ofRules.flatMap((each) => each.limits),
    ...(ignoreRules ? [] : floodSpaces(model, penalty)),
  ];
  for (const { name, bypass } of ofKind(model.elements, 'reservoir')) {
    // The simulator releases it before all else, so it outranks the other limits.
    if (bypass !== 0)
      limits.push({
        name: `Bypass (${name})`,
        element: name,
        variable: 'outlet',
        side: 'above',
        amount: bypass,
        penalty: 2 * penalty,
      });
  }
  for (const { name, demand, returned } of ofKind(model.elements, 'diversion')) {
    // One that returns all its water only divides the river.
    if (returned < 1)
      limits.push({
        name: `Demand (${name})`,
        element: name,
        variable: 'delivered',
        side: 'above',
        amount: demand,
        penalty,
      });
  }
  if (minimumGeneration !== undefined) {
    limits.push({
      name: 'Minimum generation',
      variable: 'power',
      side: 'above',
      amount: minimumGeneration,
      penalty: settings.shortagePrice,
    });
  }
  return {
    limits,
    rulesNotKept: [...new Set(ofRules.filter((each) => each.limits.length === 0).map(({ rule }) => rule.name))],
  };
}
