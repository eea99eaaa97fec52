/** A study's tables, for the window, the command line and the report alike. Numbers are in stored units. */
import { toDay } from '../calendar/dates.ts';
import { yearsOf } from '../calendar/timeline.ts';
import { tally } from '../selection/tally.ts';
import { extent, mean, sum } from '../statistics/summary.ts';
import { formatShown, withUnit } from '../units/format.ts';
import type { Quantity } from '../units/quantities.ts';
import { describeCandidate } from './candidates.ts';
import {
  describeMonths,
  informedGain,
  perfectGain,
  POLICY_NAMES,
  priceOf,
  seasonsOf,
  shareOfGap,
  timelineOfCeiling,
  verdictOf,
} from './findings.ts';
import { energiesOf, gainOf, meanOutcome, moneyOf, windowsOf } from './gains.ts';
import type { Assessment, Ceiling, Curve, Performance, Selection, Study } from './results.ts';
import type { Window } from './site.ts';

interface Column {
  readonly label: string;
  readonly quantity?: Quantity;
  readonly digits?: number;
}
type Cell = string | number | undefined | { readonly value: number; readonly signed: true };

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** How to read it. */
  readonly note?: string;
}

/** Energy, money and shares read the same in either system of units. */
export const headingOf = ({ label, quantity }: Column): string => (quantity ? withUnit(label, quantity, 'si') : label);

export function cellText(cell: Cell, { quantity = 'number', digits }: Column): string {
  const value = typeof cell === 'object' ? cell.value : cell;
  if (typeof value !== 'number') return value ?? '–';
  const text = formatShown(value, quantity, 'si', digits);
  return typeof cell === 'object' && value > 0 && text !== '0' ? `+${text}` : text;
}

/** What is under a millionth of a GWh is rounding, and would print as a row of zeros. */
const signed = (value: number): Cell => ({ value: Math.abs(value) < 1e-6 ? 0 : value, signed: true });
const energy = (label: string, digits = 3): Column => ({ label, quantity: 'yearlyEnergy', digits });
const share = (label: string, digits = 3): Column => ({ label, quantity: 'fraction', digits });
const MONEY: Column = { label: 'Worth', quantity: 'yearlyMoney', digits: 3 };
const WINDOW_NAMES: Record<Window, string> = { all: 'All', training: 'Training', heldOut: 'Held out' };

function rivals({ perfect }: Ceiling, assessment: Assessment | undefined): [name: string, seeds: Performance[]][] {
  const others: [string, Performance[]][] = assessment ? [[POLICY_NAMES.informed, assessment.informed.seeds]] : [];
  return [...others, [POLICY_NAMES.perfect, perfect.seeds]];
}

function policyRows(ceiling: Ceiling, assessment: Assessment | undefined, price: number): Cell[][] {
  const base = mean(energiesOf(ceiling.baseline.seeds, 'all'));
  const rows = rivals(ceiling, assessment).map(([name, seeds]) => {
    const gain = mean(energiesOf(seeds, 'all')) - base;
    return [
      name,
      base + gain,
      signed(gain),
      signed(gain / base),
      signed(moneyOf(gain, price)),
      shareOfGap(gain, ceiling, 'all'),
    ];
  });
  return [[POLICY_NAMES.baseline, base, undefined, undefined, undefined, undefined], ...rows];
}

const POLICY_COLUMNS = [
  { label: 'Policy' },
  energy('Energy', 5),
  energy('Gain'),
  share('Gain'),
  MONEY,
  share('Gap closed', 2),
];

export function policyTable(study: Study): Table {
  return {
    name: 'Energy by policy',
    columns: POLICY_COLUMNS,
    rows: policyRows(study.ceiling, study.assessment, priceOf(study)),
    note: 'Over all years, as the mean of the seeds. Storage that a policy ends without is charged at full head.',
  };
}

export function climateTable(study: Study): Table {
  const cases = [{ ...study, name: 'Historical' }, ...study.climates];
  const rows = cases.flatMap(({ name, ceiling, assessment }) => {
    const verdict = assessment && verdictOf(informedGain(ceiling, assessment, ceiling.heldOutFrom ? 'heldOut' : 'all'));
    return policyRows(ceiling, assessment, priceOf(study)).map((row) => [
      name,
      ...row,
      row[0] === POLICY_NAMES.informed ? verdict : undefined,
    ]);
  });
  return {
    name: 'Energy by climate and policy',
    columns: [
      { label: 'Inflows' },
      ...POLICY_COLUMNS,
      { label: study.ceiling.heldOutFrom ? 'On held-out years' : 'Verdict' },
    ],
    rows,
    note: 'Each climate has its own three policies. The forecasts keep today’s inputs and skill.',
  };
}

export function ceilingTable(study: Study): Table {
  const { ceiling } = study;
  return {
    name: 'The value of perfect information',
    columns: [
      { label: 'Years' },
      energy('Perfect foresight', 5),
      energy('Baseline', 5),
      energy('Worst seed', 5),
      energy('Best seed', 5),
      energy('Difference'),
      MONEY,
    ],
    rows: windowsOf(ceiling.perfect.seeds[0]).map((window) => {
      const [bases, { gain }] = [energiesOf(ceiling.baseline.seeds, window), perfectGain(ceiling, window)];
      return [
        WINDOW_NAMES[window],
        mean(bases) + gain,
        mean(bases),
        ...extent(bases),
        signed(gain),
        signed(moneyOf(gain, priceOf(study))),
      ];
    }),
    note: 'Each row is a run of its own from the starting storage. Storage that it ends without is charged at full head.',
  };
}

export function selectionTable({ step }: Ceiling, { candidates, runs }: Selection): Table {
  return {
    name: 'Candidates',
    columns: [
      { label: 'Information' },
      share('Selected in'),
      { label: 'Mean position', digits: 2 },
      { label: 'R² added', digits: 2 },
      share('Share of R²', 2),
    ],
    rows: tally(runs, candidates.length).map((each) => [
      describeCandidate(candidates[each.candidate], step),
      each.frequency,
      each.position,
      each.gain,
      each.share,
    ]),
    note: 'R² is cross-validated on the training years. Position and R² are means over the runs that selected the candidate.',
  };
}

export function gainTable(study: Study, assessment: Assessment): Table {
  return {
    name: 'The gain, and its noise',
    columns: [
      { label: 'Years' },
      energy('Gain'),
      MONEY,
      energy('Worst seed'),
      energy('Best seed'),
      energy('Chance, ±', 2),
      energy('Control'),
      { label: 'Verdict' },
    ],
    rows: windowsOf(assessment.informed.seeds[0]).map((window) => {
      const found = informedGain(study.ceiling, assessment, window);
      const { gain, bySeed, margin, control } = found;
      return [
        WINDOW_NAMES[window],
        signed(gain),
        signed(moneyOf(gain, priceOf(study))),
        ...extent(bySeed).map(signed),
        margin,
        signed(control),
        verdictOf(found),
      ];
    }),
    note: 'Chance is the 95 % interval from the spread over years and seeds. The control is the same search on forecasts of the wrong years. A gain is clear when it passes both together.',
  };
}

export function seasonTable(study: Study): Table {
  const { ceiling, assessment } = study;
  const base = meanOutcome(ceiling.baseline.seeds, 'all');
  const rows = rivals(ceiling, assessment).flatMap(([name, seeds]) => {
    const own = meanOutcome(seeds, 'all');
    return seasonsOf(study).map((months) => {
      const total = (values: readonly number[]): number => sum(months.map((month) => values[month]));
      const generated = total(own.generated) - total(base.generated);
      const net = generated + total(own.stored) - total(base.stored);
      return [
        name,
        describeMonths(months),
        total(own.generated),
        signed(generated),
        signed(net),
        signed(moneyOf(net, priceOf(study))),
        signed(own.energyPerYear - base.energyPerYear),
      ];
    });
  });
  return {
    name: 'Gain by season',
    columns: [
      { label: 'Policy' },
      { label: 'Season' },
      energy('Energy', 5),
      energy('More generated'),
      energy('Net of storage'),
      MONEY,
      energy('Whole year’s gain'),
    ],
    rows,
    note: 'More generation in one season may be energy moved from another. The gain net of storage leaves that out, and adds up to the year’s.',
  };
}

export function yearTable(study: Study, assessment: Assessment): Table {
  const { ceiling } = study;
  const timeline = timelineOfCeiling(ceiling);
  const [informed, perfect] = [informedGain(ceiling, assessment, 'all').byYear, perfectGain(ceiling, 'all').byYear];
  const base = meanOutcome(ceiling.baseline.seeds, 'all').years;
  const heldOutFrom = ceiling.heldOutFrom === undefined ? Infinity : toDay(ceiling.heldOutFrom);
  const gigawattHours = (label: string, digits = 3): Column => ({ label, quantity: 'energy', digits });
  return {
    name: 'Gain by year',
    columns: [
      { label: 'Year' },
      { label: 'Use' },
      gigawattHours('Baseline', 5),
      gigawattHours('Gain with forecasts'),
      { label: 'Worth (million)', digits: 3 },
      gigawattHours('Gain with perfect foresight'),
    ],
    rows: yearsOf(timeline, ceiling.yearStart).map(({ key, firstStep, days }, year) => [
      days < 365 ? `${key} (part)` : String(key),
      WINDOW_NAMES[timeline.edges[firstStep] + days / 2 >= heldOutFrom ? 'heldOut' : 'training'],
      base[year],
      signed(informed[year]),
      signed(moneyOf(informed[year], priceOf(study))),
      signed(perfect[year]),
    ]),
    note: 'From one run over all years, each charged for its change in storage. Perfect foresight may give up a little in one year for more in the next.',
  };
}

export function diagnosticsTable({ step }: Ceiling, { diagnostics, forecast }: Assessment): Table {
  const rows = diagnostics.flatMap(({ input, used, archive }) =>
    [...(archive ? [archive] : []), used].map((each) => [
      describeCandidate(input, step),
      each === archive || forecast.source === 'archive' ? 'Archive' : 'Synthetic',
      each.count,
      signed(each.bias),
      each.correlation,
      each.skill,
      each.logErrorSpread,
    ]),
  );
  const score = (label: string): Column => ({ label, digits: 2 });
  return {
    name: 'Quality of the forecasts',
    columns: [
      { label: 'Information' },
      { label: 'Forecasts' },
      { label: 'Steps' },
      share('Bias', 2),
      score('Correlation'),
      score('Skill'),
      score('Spread of log errors'),
    ],
    rows,
    note: 'Skill is the correlation once the time of year is taken out. Synthetic forecasts are drawn afresh for each seed; these are the first seed’s.',
  };
}

export function curveTable(study: Study, { points }: Curve): Table {
  const { baseline, heldOutFrom } = study.ceiling;
  const unskilled = points.find(({ skill }) => skill === 0)?.seeds;
  const judged = heldOutFrom ? 'heldOut' : 'all';
  return {
    name: 'Value against skill',
    columns: [
      { label: 'Skill' },
      energy('Gain'),
      MONEY,
      energy('Worst seed'),
      energy('Best seed'),
      ...(heldOutFrom ? [energy('Held-out gain')] : []),
      { label: heldOutFrom ? 'On held-out years' : 'Verdict' },
    ],
    rows: points.map(({ skill, seeds }) => {
      const [{ gain, bySeed }, tested] = [
        gainOf(seeds, baseline.seeds, 'all'),
        gainOf(seeds, baseline.seeds, judged, unskilled),
      ];
      return [
        skill,
        signed(gain),
        signed(moneyOf(gain, priceOf(study))),
        ...extent(bySeed).map(signed),
        ...(heldOutFrom ? [signed(tested.gain)] : []),
        verdictOf(tested),
      ];
    }),
    note: 'Skill is the correlation between forecast and true departures from the usual inflow, the same at every lead. What a skill of 0 gains is the work of the search alone.',
  };
}

/** Every table that the finished steps give. */
export function tablesOf(study: Study): Table[] {
  const { ceiling, selection, assessment, curve, climates } = study;
  return [
    policyTable(study),
    ceilingTable(study),
    ...(selection ? [selectionTable(ceiling, selection)] : []),
    ...(assessment?.diagnostics.length ? [diagnosticsTable(ceiling, assessment)] : []),
    ...(assessment ? [gainTable(study, assessment), seasonTable(study), yearTable(study, assessment)] : []),
    ...(curve ? [curveTable(study, curve)] : []),
    ...(climates.length > 0 ? [climateTable(study)] : []),
  ];
}
