/** The tables of a study's policies and information, and the order of them all. */
import { extent, mean } from '../../base/arrays.ts';
import { plainColumns, quantityColumns, type Cell, type Column, type Table } from '../../base/tables.ts';
import { SHORT_MONTH_NAMES } from '../../base/time.ts';
import type { Diagnostics } from '../../inflows/ensembles.ts';
import { tally } from '../../numerics/learning.ts';
import { describeCandidate } from './candidates.ts';
import { energy, MONEY, share, signed, WINDOW_NAMES } from './columns.ts';
import { describeVerdict, informedGain, perfectGain, POLICY_NAMES, shareOfGap, studyPrice } from './figures.ts';
import { curveTable, gainTable, seasonTable, yearTable } from './gain-tables.ts';
import { energiesBySeed, revenueInMillions, scoredWindows } from './gains.ts';
import type { Assessment, Ceiling, Performance, Selection, Study } from './results.ts';
import { isEnsembleSource } from './settings.ts';

function rivals({ perfect }: Ceiling, assessment: Assessment | undefined): [name: string, seeds: Performance[]][] {
  const others: [string, Performance[]][] = assessment ? [[POLICY_NAMES.informed, assessment.informed.seeds]] : [];
  return [...others, [POLICY_NAMES.perfect, perfect.seeds]];
}

function policyRows(ceiling: Ceiling, assessment: Assessment | undefined, price: number): Cell[][] {
  const base = mean(energiesBySeed(ceiling.baseline.seeds, 'all'));
  const rows = rivals(ceiling, assessment).map(([name, seeds]) => {
    const gain = mean(energiesBySeed(seeds, 'all')) - base;
    return [
      name,
      base + gain,
      signed(gain),
      signed(gain / base),
      signed(revenueInMillions(gain, price)),
      shareOfGap(gain, ceiling, 'all'),
    ];
  });
  return [[POLICY_NAMES.baseline, base, undefined, undefined, undefined, undefined], ...rows];
}

const TERMS =
  'The baseline has no forecast. “With forecasts” is told a few figures of the coming steps, even if those are perfect. Perfect foresight knows every inflow of the period.';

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
    rows: policyRows(study.ceiling, study.assessment, studyPrice(study)),
    note: `${TERMS} Over all years, as the mean of the seeds. Storage that a policy ends without is charged at full head.`,
  };
}

export function climateTable(study: Study): Table {
  const cases = [{ ...study, name: 'Historical' }, ...study.climates];
  const rows = cases.flatMap(({ name, ceiling, assessment }) => {
    const verdict =
      assessment && describeVerdict(informedGain(ceiling, assessment, ceiling.heldOutFrom ? 'heldOut' : 'all'));
    return policyRows(ceiling, assessment, studyPrice(study)).map((row) => [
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
    note: `${TERMS} Over all years, as the mean of the seeds. Each climate has its own three policies. The forecasts keep today’s inputs and skill.`,
  };
}

export function ceilingTable(study: Study): Table {
  const { ceiling } = study;
  return {
    name: 'The value of perfect foresight',
    columns: [
      { label: 'Years' },
      energy('Perfect foresight', 5),
      energy('Baseline', 5),
      energy('Worst seed', 5),
      energy('Best seed', 5),
      energy('Difference'),
      MONEY,
    ],
    rows: scoredWindows(ceiling.perfect.seeds[0]).map((window) => {
      const [bases, { gain }] = [energiesBySeed(ceiling.baseline.seeds, window), perfectGain(ceiling, window)];
      return [
        WINDOW_NAMES[window],
        mean(bases) + gain,
        mean(bases),
        ...extent(bases),
        signed(gain),
        signed(revenueInMillions(gain, studyPrice(study))),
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

/** The forecasts that the policy was told, after the real ones whose errors they were given, if any. */
export function namedDiagnostics(
  { source }: Assessment['forecast'],
  { used, archive }: Assessment['diagnostics'][number],
): (Diagnostics & { name: string })[] {
  const real = isEnsembleSource(source) ? 'Ensemble' : 'Archive';
  const told = { name: archive || source === 'skill' ? 'Synthetic' : real, ...used };
  return archive ? [{ name: real, ...archive }, told] : [told];
}

export function diagnosticsTable({ step }: Ceiling, { diagnostics, forecast }: Assessment): Table {
  const rows = diagnostics.flatMap((ofInput) =>
    namedDiagnostics(forecast, ofInput).map((each) => [
      describeCandidate(ofInput.input, step),
      each.name,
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

export function inflowFactorsTable(
  futures: readonly { name: string; models: number; factors: readonly number[] }[],
): Table {
  return {
    name: 'Factors on the inflow',
    columns: [...plainColumns('Future', 'Models'), ...quantityColumns('number', SHORT_MONTH_NAMES, 3)],
    rows: futures.map(({ name, models, factors }) => [name, models, ...factors]),
  };
}

/** Every table that the finished steps give. */
export function valueTables(study: Study): Table[] {
  const { ceiling, selection, assessment, curve, climates } = study;
  return [
    policyTable(study),
    ceilingTable(study),
    ...(selection ? [selectionTable(ceiling, selection)] : []),
    ...(assessment?.diagnostics.length ? [diagnosticsTable(ceiling, assessment)] : []),
    ...(assessment ? [gainTable(study, assessment), seasonTable(study, assessment), yearTable(study, assessment)] : []),
    ...(curve ? [curveTable(study, curve)] : []),
    ...(climates.length > 0 ? [climateTable(study)] : []),
  ];
}
