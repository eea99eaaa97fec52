/** The tables of a morning's releases, of the test bed, and of a catchment's model and forecasts. */
import { sum } from '../../base/arrays.ts';
import { plainColumns, quantityColumns, type Cell, type Row, type Table } from '../../base/tables.ts';
import { plural, type Quantity } from '../../base/units.ts';
import type { Calibration } from '../../inflows/catchments.ts';
import type { Verification } from '../../inflows/ensembles.ts';
import type { Briefing } from './briefing.ts';
import type { PlantFits } from './fit-report.ts';
import type { Outlook } from './outlook.ts';
import type { Prospect } from './prospect.ts';
import { describeCase, type NamedFlow, type TestCase } from './requests.ts';
import type { TestSummary } from './test-summary.ts';

interface Morning extends Pick<Briefing, 'rules'> {
  /** The reservoirs, and then the pumps. */
  readonly decisions: readonly NamedFlow[];
  readonly starts: readonly { readonly level: number }[];
  readonly outlook: Outlook;
}

/** `tried` is the outlook for the user's own releases. */
export function releasesTable({ decisions, starts, outlook, rules }: Morning, tried?: Outlook): Table {
  const spills = outlook.reservoirs.some(({ spill, release }) => spill > 0.005 * release + 1e-3);
  return {
    name: 'Releases',
    columns: [
      { label: 'Reservoir' },
      { label: 'Level', quantity: 'level' },
      ...quantityColumns('flow', ['Inflow', 'Optimised', ...(spills ? ['Spills'] : []), ...(tried ? ['Tried'] : [])]),
      { label: 'Held by' },
      { label: 'Leads to', quantity: 'level' },
      { label: 'By the rules', quantity: 'flow' },
      { label: 'Set by' },
      { label: 'Water value', per: 'volume', digits: 3 },
      { label: 'Water value', quantity: 'price', digits: 3 },
    ],
    rows: decisions.map(({ name, flow }, index) => {
      const [reservoir, account] = [outlook.reservoirs.at(index), rules?.accounts.at(index)];
      return [
        name,
        starts.at(index)?.level,
        reservoir?.inflow,
        flow,
        ...(spills ? [reservoir?.spill] : []),
        ...(tried ? [tried.reservoirs.at(index)?.release] : []),
        reservoir?.heldBy.join('; ') || undefined,
        reservoir?.endLevel,
        account?.release,
        account?.governedBy,
        reservoir?.waterValue,
        reservoir?.energyValue,
      ];
    }),
  };
}

interface NamedProspect {
  readonly name: string;
  readonly prospect: Prospect & Pick<Outlook, 'isSteered'>;
}

/** The chance of each risk under every course, and when and how badly it comes under the one `shown`. */
export function risksTable(courses: readonly NamedProspect[], shown: NamedProspect = courses[0]): Table {
  return {
    name: 'Chances over the horizon',
    columns: [
      { label: 'Chance of' },
      ...quantityColumns(
        'fraction',
        courses.map(({ name }) => name),
        2,
      ),
      ...plainColumns(`${shown.name}: from`, 'At worst'),
    ],
    rows: shown.prospect.risks.map(({ kind, name, from, worst, quantity, chance }, index) => [
      kind === 'spill' ? `Spill at ${name}` : `Not meeting “${name}”`,
      ...courses.map(({ prospect }): Cell => {
        const value = prospect.risks[index].chance;
        return { value, tone: value === 0 ? 'muted' : kind === 'limit' ? 'bad' : undefined };
      }),
      from,
      chance > 0 ? { value: worst, quantity, showsUnit: true } : undefined,
    ]),
    note: courses[0].prospect.isSteered
      ? '“Optimised” decides each step by the water values, knowing only the inflow so far. “Unrevised” never reacts to the inflow, so most of its chances are too high.'
      : '“Optimised” has foresight after the first step, so its chances are too low. “Unrevised” never reacts to the inflow, so most of its chances are too high. Deciding anew at each step should fall between them.',
  };
}

export function plantFitsTable(fits: readonly PlantFits[]): Table {
  return {
    name: 'Errors of the fit',
    columns: [
      ...plainColumns('Plant', 'Planes'),
      ...quantityColumns(
        'fraction',
        ['Worst error, first step', 'Mean error, all levels', 'Worst error, all levels'],
        2,
      ),
    ],
    rows: fits.map((fit) => [fit.plant, fit.planes, fit.firstStepError, fit.meanError, fit.worstError]),
  };
}

interface TestedCases {
  readonly stepCount: number;
  readonly cases: readonly (TestCase & { readonly stepsDone: number; readonly summary?: TestSummary })[];
}

const MILLION = 1e6;

function casesTable({ cases, stepCount }: TestedCases): Table {
  const columns = [
    { label: 'Case' },
    ...quantityColumns('yearlyMoney', ['Cost', 'Over perfect']),
    ...quantityColumns('yearlyEnergy', ['Energy', 'With storage']),
    { label: 'Spill', quantity: 'yearlyVolume' },
    { label: 'Efficiency', quantity: 'power', per: 'flow' },
    { label: 'Power off plan', quantity: 'fraction', digits: 2 },
    { label: 'Violations' },
  ] satisfies Table['columns'];
  const rows = cases.map(({ summary, stepsDone, ...testCase }): Row => {
    const name = describeCase(testCase);
    if (!summary)
      return [
        name,
        ...Array<undefined>(columns.length - 2),
        { value: `${stepsDone} of ${stepCount} steps`, tone: 'muted' },
      ];
    const { cost, energy, energyWithStorage, spill, efficiency, powerGap, violations } = summary;
    const perfect = cases.find(
      ({ method, minimumGeneration }) => method === 'perfect' && minimumGeneration === testCase.minimumGeneration,
    )?.summary;
    const broken = violations.map((each) => `${each.name}: ${plural(each.days, 'day')}`).join('; ');
    return [
      name,
      cost / MILLION,
      { value: perfect && (cost - perfect.cost) / MILLION, signed: true },
      energy,
      energyWithStorage,
      spill,
      efficiency,
      powerGap && Math.round(1e4 * powerGap.mean) / 1e4,
      { value: broken || 'None', tone: broken ? 'bad' : 'muted' },
    ];
  });
  const note =
    '“Power off plan” is the mean difference between the power made and that planned. It grows where more water comes than was forecast and a full lake must pass it. The rules see each step’s inflow as it comes, which the forecasts do not.';
  return { name: 'Test bed', columns, rows, note };
}

function reliabilityTable({ cases }: TestedCases): Table {
  return {
    name: 'Stated chances',
    columns: [
      ...plainColumns('Case', 'Chance of', 'Statements'),
      ...quantityColumns('fraction', ['Stated', 'Came true', 'Off by'], 2),
    ],
    rows: cases.flatMap((testCase) =>
      (testCase.summary?.reliability ?? []).flatMap(({ kind, classes, error }): Row[] => {
        const labels = [describeCase(testCase), kind === 'spill' ? 'Spill' : 'Not meeting a limit'];
        return [
          ...classes.map(({ count, stated, cameTrue }) => [
            ...labels,
            count,
            stated,
            cameTrue,
            Math.abs(stated - cameTrue),
          ]),
          [labels[0], `${labels[1]}, on average`, sum(classes.map(({ count }) => count)), undefined, undefined, error],
        ];
      }),
    ),
    note: 'Four times in each horizon, the morning states the chance of a spill at each site, and of breaking each limit, within its horizon. The statements are grouped by fifths of chance.',
  };
}

/** The cases, and then their violations and their stated chances, if they have any. */
export function testBedTables(tested: TestedCases): Table[] {
  const rows = tested.cases.flatMap((testCase) =>
    (testCase.summary?.violations ?? []).map(({ name, days, worst, quantity }): Row => [
      describeCase(testCase),
      name,
      days,
      { value: worst, quantity, digits: 3, showsUnit: true },
    ]),
  );
  const violations = { name: 'Violations', columns: plainColumns('Case', 'Limit', 'Days', 'Missed by up to'), rows };
  return [casesTable(tested), ...[violations, reliabilityTable(tested)].filter((table) => table.rows.length > 0)];
}

export function calibrationTable({ calibration, validation }: Pick<Calibration, 'calibration' | 'validation'>): Table {
  return {
    name: 'Fit of the model',
    columns: [
      ...plainColumns('Period', 'From', 'To', 'Days'),
      ...quantityColumns('number', ['KGE', 'NSE'], 3),
      { label: 'Bias', quantity: 'fraction', digits: 2 },
    ],
    rows: Object.entries({ Calibration: calibration, Validation: validation }).map(
      ([name, { from, to, days, kge, nse, bias }]) => [name, from, to, days, kge, nse, { value: bias, signed: true }],
    ),
  };
}

export function catchmentParametersTable({ catchment }: Pick<Calibration, 'catchment'>): Table {
  const { soilCapacity, exchange, routingCapacity, timeBase, snowInertia, meltRate, temperature } = catchment;
  return {
    name: 'Parameters',
    columns: [
      { label: 'X1', quantity: 'depth' },
      { label: 'X2', quantity: 'depthRate' },
      { label: 'X3', quantity: 'depth' },
      { label: 'X4', quantity: 'days' },
      ...plainColumns('CTG', 'Kf'),
    ],
    rows: [
      [
        soilCapacity,
        exchange,
        routingCapacity,
        timeBase,
        ...(temperature === undefined ? [] : [snowInertia, meltRate]),
      ],
    ],
  };
}

/** Beyond these, one lead a month is listed. */
const LEADS_LISTED = 15;

export function verificationTables(result: Verification, quantity: Quantity): Table[] {
  const groups = [{ ...result, name: 'All' }, ...result.bySeason, ...result.byFlow];
  return [
    {
      name: 'Bias',
      columns: [...plainColumns('Forecasts', 'Count'), { label: 'Relative bias', quantity: 'fraction' }],
      rows: groups.map(({ name, forecasts, bias }) => [name, forecasts, forecasts > 0 ? bias : undefined]),
    },
    {
      name: 'Error by lead',
      columns: [
        { label: 'Lead', quantity: 'days' },
        { label: 'CRPS of that day', quantity, isSpread: true },
      ],
      rows: result.byLead
        .filter(({ lead }) => lead <= LEADS_LISTED || lead % 30 === 0)
        .map(({ lead, crps }) => [lead, crps]),
    },
    {
      name: 'Rank histogram',
      columns: [{ label: 'Tenth of the ranks' }, { label: 'Measured flows in it', quantity: 'fraction' }],
      rows: result.rankHistogram.map((share, bin) => [bin + 1, share]),
    },
    {
      name: 'Reliability',
      columns: [...quantityColumns('fraction', ['Chance given', 'Came true']), { label: 'Count' }],
      rows: result.reliability.map(({ chance, frequency, forecasts }) => [chance, frequency, forecasts]),
    },
  ];
}
