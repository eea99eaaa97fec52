/** From a chosen plan to a release order. */
import { InputError } from '../../../base/errors.ts';
import { listInWords } from '../../../base/units.ts';
import { countOrderedPeriods } from './periods.ts';
import type { MorningSheet, PlannedMorning } from './sheet.ts';
import { isAnswered, type PlanAnswer, type PlanKind } from './sheet-plan.ts';

export const PLAN_PHRASES: Record<PlanKind, string> = {
  rules: 'the rules’ answer',
  optimiser: 'the optimiser’s answer',
  own: 'the operator’s own plan',
};

export interface OrderChoice {
  readonly plan: PlanKind;
  readonly by: string;
  readonly reason?: string;
}

export const LONGEST_REASON = 2000;
export const LONGEST_NAME = 120;

/** An order reaches to the next morning, and through all that was entered. */
function countPeriods({ periods, entries }: PlanAnswer): number {
  const entered = entries.map(({ values }) => values.findLastIndex((value) => value !== null) + 1);
  return Math.max(countOrderedPeriods(periods), ...entered);
}

/** The order as it stands, which may lack its name or its reason. */
export function draftOrder(morning: PlannedMorning, { plan, by, reason = '' }: OrderChoice): MorningSheet {
  const answer = morning.answers[plan];
  if (!isAnswered(answer)) throw new InputError(`There is no order to make of ${PLAN_PHRASES[plan]}. ${answer.absent}`);
  const count = countPeriods(answer);
  const order = {
    plan,
    by: by.trim(),
    ...(reason.trim() !== '' && { reason: reason.trim() }),
    periods: answer.periods.slice(0, count + 1),
    dams: answer.dams.map(({ id, name, why, settings }) => ({ id, name, why, settings: settings.slice(0, count) })),
  };
  return { ...morning, order };
}

/** What a choice lacks before it can be issued. */
export function describeLack({ plan, by, reason = '' }: OrderChoice): string | undefined {
  if (plan !== 'rules' && reason.trim() === '')
    return `Give a reason for ordering ${PLAN_PHRASES[plan]} in place of the rules’ answer.`;
  if (reason.length > LONGEST_REASON) return `A reason has at most ${LONGEST_REASON} characters.`;
  if (by.length > LONGEST_NAME) return `A name has at most ${LONGEST_NAME} characters.`;
  return by.trim() === '' ? 'Give the name of whoever issues the order.' : undefined;
}

export function signOrder(morning: PlannedMorning, choice: OrderChoice): MorningSheet {
  const sheet = draftOrder(morning, choice);
  const lack = describeLack(choice);
  if (lack) throw new InputError(lack);
  return sheet;
}

/** Why a plan that was chosen on what was `seen` is no longer the same. */
export function describeStaleness(seen: PlannedMorning, now: PlannedMorning, plan: PlanKind): string | undefined {
  const differ = (read: (morning: PlannedMorning) => unknown): boolean =>
    JSON.stringify(read(seen)) !== JSON.stringify(read(now));
  const changed = [
    differ(({ time, readings }) => [time, readings]) && 'the readings',
    differ(({ outlook }) => outlook) && 'the outlook',
    differ(({ rulesFingerprint }) => rulesFingerprint) && 'the rules',
  ].filter((part) => part !== false);
  if (changed.length > 0) return `Since this plan was chosen, ${listInWords(changed)} changed.`;
  return differ(({ answers }) => answers[plan]) ? 'Since this plan was chosen, its outcome changed.' : undefined;
}
