/** A morning's three answers side by side. */
import { range } from '../../../base/arrays.ts';
import { plainColumns, type Cell, type Column, type Table } from '../../../base/tables.ts';
import type { Instant } from '../../../base/time.ts';
import { countOrderedPeriods, timeWording } from './periods.ts';
import type { PlannedMorning } from './sheet.ts';
import {
  isAnswered,
  PLAN_KINDS,
  PLAN_NAMES,
  type Answers,
  type DamSetting,
  type PlanAnswer,
  type PlanKind,
  type ThresholdRisk,
} from './sheet-plan.ts';

type Planned = Pick<PlannedMorning, 'answers' | 'timeZone'>;

export function listAnswers(answers: Answers): { kind: PlanKind; answer: PlanAnswer }[] {
  return PLAN_KINDS.flatMap((kind) => (isAnswered(answers[kind]) ? { kind, answer: answers[kind] } : []));
}

/** Negative while it pumps. */
export const netRelease = ({ release, pumped = 0 }: DamSetting): number => release - pumped;

/** Those that some plan may pass: the soonest first, and of those the likeliest. */
function thresholdsAtRisk(plans: readonly PlanAnswer[]): ThresholdRisk[] {
  const risks = plans
    .flatMap(({ thresholds }) => thresholds.filter(({ chance }) => chance > 0))
    .sort((a, b) => (a.earliest ?? 0) - (b.earliest ?? 0) || b.chance - a.chance);
  return risks.filter((risk, index) => risks.findIndex(({ name }) => name === risk.name) === index);
}

/** A chance is never rounded to none or to certainty. */
function chanceCell(chance: number): Cell {
  const tone = chance > 0 ? 'bad' : 'muted';
  return { value: chance, tone, digits: chance > 0.99 && chance < 1 ? 4 : 2 };
}

export function thresholdsTable({ answers, timeZone }: Planned, only?: PlanKind): Table {
  const plans = listAnswers(answers).filter(({ kind }) => kind === (only ?? kind));
  const { edges = [], thresholds = [] } = plans.at(0)?.answer ?? {};
  const when = timeWording(edges, timeZone);
  const atRisk = thresholdsAtRisk(plans.map(({ answer }) => answer));
  const label = (kind: PlanKind, what: string): string => (only ? what : `${PLAN_NAMES[kind]}: ${what.toLowerCase()}`);
  const watched = new Set(thresholds.map(({ name }) => name)).size;
  const until = edges.length > 0 ? ` before ${when(edges[edges.length - 1])}` : '';
  return {
    name: 'Thresholds that may be passed',
    columns: [
      ...plainColumns('Threshold', 'At'),
      ...plans.flatMap(({ kind }): Column[] => [
        { label: label(kind, 'Chance'), quantity: 'fraction' },
        { label: label(kind, 'Earliest') },
        { label: label(kind, 'Worst') },
      ]),
    ],
    rows: atRisk.map(({ name, quantity, threshold }) => [
      name,
      { value: threshold, quantity, showsUnit: true },
      ...plans.flatMap(({ answer }): Cell[] => {
        const { chance = 0, earliest, worst } = answer.thresholds.find((each) => each.name === name) ?? {};
        const time = earliest === undefined ? undefined : when(earliest);
        return [chanceCell(chance), time, worst === undefined ? undefined : { value: worst, quantity, showsUnit: true }];
      }),
    ]),
    note:
      atRisk.length > 0
        ? `The chance is the share of the forecast’s members that pass the threshold${until}. The rules govern after each plan’s own releases.`
        : `No member of the forecast passes any of the ${watched} thresholds${until}.`,
  };
}

/** For each dam, the first period and the level at which it ends, under each plan. */
export function firstReleasesTable({ answers, timeZone }: Planned): Table {
  const plans = listAnswers(answers);
  const { dams = [], periods = [] as readonly Instant[] } = plans.at(0)?.answer ?? {};
  const when = timeWording(periods, timeZone);
  const last = countOrderedPeriods(periods) - 1;
  return {
    name: periods.length > 0 ? `Releases from ${when(periods[0])}` : 'Releases',
    columns: [
      ...plainColumns('Dam', 'Plan'),
      { label: 'Release', quantity: 'flow' },
      { label: 'Spill', quantity: 'flow' },
      { label: 'Power', quantity: 'power' },
      { label: periods.length > 0 ? `Level at ${when(periods[last + 1])}` : 'Level', quantity: 'level' },
      { label: 'Set by' },
    ],
    rows: range(dams.length).flatMap((dam) =>
      plans.map(({ kind, answer }) => {
        const { name, settings } = answer.dams[dam];
        const [{ spill, power, setBy }] = settings;
        return [name, PLAN_NAMES[kind], netRelease(settings[0]), spill, power, settings[last].endLevel, setBy.name];
      }),
    ),
  };
}
