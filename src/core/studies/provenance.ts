/** What made a result, and whether it still holds. */
import { z } from 'zod';
import { describePeriod } from '../base/tables.ts';
import { listInWords, quoted } from '../base/units.ts';
import type { Subject } from './subject.ts';
import { describeStep, isUnderADay, type Step } from '../base/time.ts';

/** In words. A study that runs no system, such as a forecast, has only some. */
export const madeFromSchema = z.object({
  system: z.string().optional(),
  rules: z.string().optional(),
  period: z.string().optional(),
  step: z.string().optional(),
  series: z.string().optional(),
});
export type MadeFrom = z.infer<typeof madeFromSchema>;

export interface ResultProvenance {
  readonly madeFrom: MadeFrom;
  /** Those of the study's `reads` that differ now. */
  readonly changed: readonly string[];
  /** Why, as a sentence. Absent while the result holds. */
  readonly outOfDate?: string;
}

const stepInWords = (step: Step): string => describeStep(step).replace(/^\D/, '1 $&');

/** "1 day, not the project’s 1 hour (Europe/Oslo)". Each period has its own, where they differ. */
function describeStepRun({ model, periods = [], step }: Subject): string {
  const own = periods.map((period) => stepInWords(period.step ?? model.step));
  const usual = new Set(own).size > 1 ? listInWords(periods.map(({ name }, at) => `${own[at]} in ${name}`)) : own.at(0);
  const set = periods.at(0)?.step ?? model.step;
  const instead = step && isUnderADay(set) ? `, not the project’s ${stepInWords(set)}` : '';
  const zone = model.timeZone ? ` (${model.timeZone})` : '';
  return (step ? stepInWords(step) : (usual ?? stepInWords(set))) + instead + zone;
}

export function describeSubject(subject: Subject, reads: object): MadeFrom {
  const { model, scenario, periods = [], dates, series } = subject;
  const policies = [
    scenario?.policy === undefined ? 'the project’s own' : `the policy “${scenario.policy}”`,
    ...model.policies.map(({ name }) => `the policy “${name}”`),
  ];
  const inflows = model.inflowSets.length > 0 ? `, under the inflows ${quoted(model.inflowSets)}` : '';
  const names = series.map(({ name, synthetic }) => (synthetic ? `${name} (synthetic)` : name));
  return {
    ...('system' in reads && { system: scenario ? `that of the scenario “${scenario.name}”` : 'the project’s own' }),
    ...('rules' in reads && { rules: listInWords(policies) }),
    ...(periods.length > 0 && { period: periods.map(describePeriod).join(', and ') }),
    ...(dates && { period: dates.from === dates.to ? dates.from : `${dates.from} to ${dates.to}` }),
    step: describeStepRun(subject),
    series: (listInWords(names) || 'none') + inflows,
  };
}

/** "System: the project’s own. Rules: …". Empty for a result of format 1 that no longer holds, which kept none. */
export function describeMadeFrom({ system, rules, period, step, series }: MadeFrom): string {
  return Object.entries({ System: system, Rules: rules, Period: period, Step: step, Series: series })
    .flatMap(([label, text]) => (text === undefined ? [] : `${label}: ${text}.`))
    .join(' ');
}

export function describeChanges(changed: readonly string[]): string | undefined {
  if (changed.length === 0) return undefined;
  const verb = changed.length > 1 || changed[0].split(' of ')[0].endsWith('s') ? 'have' : 'has';
  return `Out of date because ${listInWords(changed.map((part) => `the ${part}`))} ${verb} changed.`;
}

/** For the terminal. */
export function provenanceLines(provenance: ResultProvenance | undefined): string[] {
  const madeFrom = provenance && describeMadeFrom(provenance.madeFrom);
  return [madeFrom && `Made from · ${madeFrom}`, provenance?.outOfDate].flatMap((line) => line || []);
}
