/** The water balance and the energy of an element or of the system, by month and by year. */
import { mean, range, sum } from '../../base/arrays.ts';
import { dayOf, integrateSpan, monthSpans, SHORT_MONTH_NAMES, type Span, type Timeline } from '../../base/time.ts';
import { DAY_ENERGY, DAY_VOLUME } from '../../base/units.ts';
import { variableOf } from '../schema/values.ts';
import { reportedVariables, variablesReportedBy, type Variable } from '../schema/variables.ts';
import { allProbes, knownProbe, mapProbe, namedProbes, stepsProbe, type Probe } from '../scope/probe.ts';
import type { System } from '../simulation/system.ts';

/** Gains, then losses. With the change in storage, they add up to nothing. */
const TERMS: Record<string, readonly Variable[] | undefined> = {
  system: ['inflow', 'rain', 'unmet', 'outflow', 'evaporation', 'seepage', 'consumed'],
  reservoir: ['inflow', 'rain', 'unmet', 'turbine', 'outlet', 'spill', 'evaporation', 'seepage', 'pumped'],
  plant: ['inflow', 'turbine', 'spill'],
  channel: ['inflow', 'outflow', 'spill'],
  diversion: ['inflow', 'demand', 'delivered', 'shortage', 'consumed', 'outflow'],
  reach: ['inflow', 'outflow', 'seepage'],
};

export interface LedgerRow {
  /** 12 × year + month − 1, for a month. */
  readonly key: number;
  readonly days: number;
  /** hm³, in the order of the terms. NaN where nothing is stored. */
  readonly volumes: readonly number[];
  readonly startStorage: number;
  readonly endStorage: number;
  readonly energy: number;
}

export interface Ledger {
  readonly terms: readonly Variable[];
  readonly months: readonly LedgerRow[];
}

/** Flows are steady within a step, so storage at a month's edge inside one lies on a straight line. */
function storagesOf(timeline: Timeline, months: readonly Span[], starts: Float64Array, ends: Float64Array): number[] {
  const atEnds = months.map(({ firstStep, daysByStep }, index) => {
    const step = firstStep + daysByStep.length - 1;
    const daysLeft = months[index + 1]?.firstStep === step ? months[index + 1].daysByStep[0] : 0;
    return ends[step] - ((ends[step] - starts[step]) * daysLeft) / timeline.days[step];
  });
  return [starts[0], ...atEnds];
}

export function ledgerProbe({ scope, decisions, storageAtStart }: System, name: string | undefined): Probe<Ledger> {
  const element = scope.network.find(name);
  const kind = element?.kind ?? 'system';
  const of = (variable: Variable): Probe<Float64Array> => stepsProbe(scope.signal(variableOf(element?.name, variable)));
  const terms = TERMS[kind]?.filter((term) => variablesReportedBy(element).includes(term)) ?? ['outflow'];
  const start = element ? decisions.get(element.name)?.pool.storage : storageAtStart;
  const none = knownProbe(new Float64Array(scope.timeline.count).fill(NaN));
  const months = monthSpans(scope.timeline);
  const found = namedProbes({
    flows: allProbes(terms.map(of)),
    starts: start ? stepsProbe(start) : none,
    ends: start ? of('storage') : none,
    power: reportedVariables(kind).includes('power') ? of('power') : none,
  });
  return mapProbe(found, ({ flows, starts, ends, power }) => {
    const storages = storagesOf(scope.timeline, months, starts, ends);
    const rows = months.map((month, index) => ({
      key: month.key,
      days: month.days,
      volumes: flows.map((values) => DAY_VOLUME * integrateSpan(month, values)),
      startStorage: storages[index],
      endStorage: storages[index + 1],
      energy: DAY_ENERGY * integrateSpan(month, power),
    }));
    return { terms, months: rows };
  });
}

function combine(rows: readonly LedgerRow[], by: (values: number[]) => number): LedgerRow {
  const across = (pick: (row: LedgerRow) => number): number => by(rows.map(pick));
  return {
    key: rows[0].key,
    days: across(({ days }) => days),
    volumes: rows[0].volumes.map((_, term) => across(({ volumes }) => volumes[term])),
    startStorage: across(({ startStorage }) => startStorage),
    endStorage: across(({ endStorage }) => endStorage),
    energy: across(({ energy }) => energy),
  };
}

export function meanLedger(members: readonly Ledger[]): Ledger {
  const months = members[0].months.map((_, index) =>
    combine(
      members.map((member) => member.months[index]),
      mean,
    ),
  );
  return { terms: members[0].terms, months };
}

export type Grouping = 'year' | 'waterYear' | 'month' | 'meanMonth' | 'whole';

/** A water year is named by the calendar year in which it ends. A year or month that the run does not fill says so. */
export function groupLedger(
  { months }: Ledger,
  by: Grouping,
  waterYearStart: number,
): (LedgerRow & { label: string })[] {
  const monthOf = ({ key }: LedgerRow): number => key % 12;
  const lengthOf = ({ key }: LedgerRow): number => dayOf(0, key + 2, 1) - dayOf(0, key + 1, 1);
  const part = ({ days }: LedgerRow, whole: number): string => (days < whole ? ` (${days} days)` : '');
  if (by === 'meanMonth') {
    const whole = months.filter((row) => row.days === lengthOf(row));
    return range(12).flatMap((offset) => {
      const month = (waterYearStart - 1 + offset) % 12;
      const rows = whole.filter((row) => monthOf(row) === month);
      return rows.length > 0 ? { ...combine(rows, mean), label: SHORT_MONTH_NAMES[month] } : [];
    });
  }
  if (by === 'month') {
    return months.map((row) => ({
      ...row,
      label: `${SHORT_MONTH_NAMES[monthOf(row)]} ${Math.floor(row.key / 12)}${part(row, lengthOf(row))}`,
    }));
  }
  const shift = by === 'waterYear' ? (13 - waterYearStart) % 12 : 0;
  const years = Map.groupBy(months, ({ key }) => (by === 'whole' ? 0 : Math.floor((key + shift) / 12)));
  return [...years].map(([year, rows]) => {
    const row = {
      ...combine(rows, sum),
      startStorage: rows[0].startStorage,
      endStorage: rows[rows.length - 1].endStorage,
    };
    return { ...row, label: by === 'whole' ? 'Whole run' : `${year}${part(row, 365)}` };
  });
}
