/** A morning's three answers side by side. */
import { range } from '../../../base/arrays.ts';
import { plainColumns, type Cell, type Column, type Table } from '../../../base/tables.ts';
import type { Instant } from '../../../base/time.ts';
import { READING_ORIGINS } from '../gauges/morning-readings.ts';
import { MEASURE_QUANTITIES } from './own-plan.ts';
import { countOrderedPeriods, timeWording } from './periods.ts';
import type { PlannedMorning } from './sheet.ts';
import {
  isAnswered,
  PLAN_KINDS,
  PLAN_NAMES,
  type Answers,
  netRelease,
  type PlanAnswer,
  type PlanKind,
  type ThresholdRisk,
} from './sheet-plan.ts';

type Planned = Pick<PlannedMorning, 'answers' | 'timeZone'>;

export function listAnswers(answers: Answers): { kind: PlanKind; answer: PlanAnswer }[] {
  return PLAN_KINDS.flatMap((kind) => (isAnswered(answers[kind]) ? { kind, answer: answers[kind] } : []));
}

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
        return [
          chanceCell(chance),
          time,
          worst === undefined ? undefined : { value: worst, quantity, showsUnit: true },
        ];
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

/** The operator's own plan as it was typed. */
export function ownPlanTable({ answers: { own }, timeZone }: Planned): Table | undefined {
  if (!isAnswered(own)) return undefined;
  const when = timeWording(own.periods, timeZone);
  const rows = own.periods.map((from, period) => [
    when(from),
    ...own.entries.map(({ values }) => values[period] ?? null),
  ]);
  return {
    name: 'Own releases as entered',
    columns: [
      { label: 'From' },
      ...own.entries.map(({ reservoir, measure, outlet, gates }) => ({
        label: [reservoir, outlet, gates && `${gates} of its gates`].filter(Boolean).join(', '),
        quantity: MEASURE_QUANTITIES[measure],
      })),
    ],
    rows: rows.filter(([, ...values]) => values.some((value) => value !== null)),
  };
}

export function startsTable({ readings }: Pick<PlannedMorning, 'readings'>): Table {
  return {
    name: 'Levels that the plans start from',
    columns: [
      { label: 'Dam' },
      { label: 'Level', quantity: 'level' },
      { label: 'Storage', quantity: 'volume' },
      { label: 'Origin' },
    ],
    rows: readings.reservoirs.map(({ name, level, storage, origin }) => [name, level, storage, origin]),
  };
}

export function readingsTable({ readings }: Pick<PlannedMorning, 'readings'>): Table {
  return {
    name: 'Readings',
    columns: plainColumns('Gauge', 'Value', 'Time', 'Origin'),
    rows: readings.readings.map(({ label, value, quantity, from, at, origin }) => [
      label,
      { value, quantity, showsUnit: true },
      (from === undefined ? at : `${from} until ${at}`).replaceAll('T', ' '),
      READING_ORIGINS[origin],
    ]),
  };
}
