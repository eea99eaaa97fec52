/** The tables of a front, a stress test and the synthetic generator. */
import { spreadOverMembers } from './stress.ts';
import { SUMMARY_FIGURES, type RecordFigures } from '../../inflows/synthetic.ts';
import { type ObjectiveInfo } from '../../engine/runs.ts';
import { range } from '../../base/arrays.ts';
import {
  withStoredUnit,
  type About,
  plainColumns,
  quantityColumns,
  type Column,
  type Row,
  type Table,
} from '../../base/tables.ts';
import { formatNumber, plural, type Quantity } from '../../base/units.ts';
import { namesOf } from '../../engine/model.ts';
import {
  describeSettings,
  hasTestedLimits,
  isFinished,
  limitsBrokenOnTest,
  type Front,
  bestCompromise,
  countPolicies,
  type Comparison,
  type Standing,
} from '../../engine/search.ts';

/** How a front was found, for whatever is exported of it. */
export function frontFacts(front: Front): About['facts'] {
  const { settings, evaluations } = front;
  return {
    Settings: describeSettings(settings),
    'Test period': settings.testPeriod ?? undefined,
    Evaluations: formatNumber(evaluations) + (isFinished(front) ? '' : ', not finished'),
  };
}

/** The objectives on the period that was searched, and then on the test period. */
function scoreColumns({ objectives, settings, values, testValues = [] }: Front): (Column & { values: Float64Array })[] {
  return [...values, ...testValues].map((scores, index) => {
    const { name, quantity } = objectives[index % objectives.length];
    const period = index < objectives.length ? settings.period : settings.testPeriod;
    return { label: `${name}, ${period}`, quantity, values: scores };
  });
}

/**
 * The name and the parameters are written as `simulate --policies` reads them, under their names: with their units,
 * or `bare` in stored units, as the command writes them.
 */
export function frontTable(front: Front, policies: readonly number[], bare = false): Table {
  const tunables = front.operation.parameters.map(({ name, label, quantity }, index) => ({
    label: name,
    ...(bare ? { meaning: withStoredUnit(label || name, quantity) } : { meaning: label || name, quantity }),
    values: front.parameters[index],
  }));
  const numbers = [...tunables, ...scoreColumns(front)];
  const broken = hasTestedLimits(front) ? plainColumns(`Limits broken, ${front.settings.testPeriod}`) : [];
  return {
    name: `Search ${front.id}`,
    columns: [{ label: 'name' }, ...numbers.map(({ values, ...column }) => column), ...broken],
    rows: policies.map((policy) => [
      `Policy ${policy + 1}`,
      ...numbers.map(({ values }) => values[policy]),
      ...broken.map(() => namesOf(limitsBrokenOnTest(front, policy)).join('; ')),
    ]),
  };
}

export function suggestedCompromise(front: Front): number | undefined {
  return front.feasible ? bestCompromise(front, range(countPolicies(front))) : undefined;
}

const POLICIES_SAMPLED = 20;

/** The scores of policies spread evenly along the front, and of its compromise. */
export function frontSampleTable(front: Front): Table {
  const [size, compromise, scores] = [countPolicies(front), suggestedCompromise(front), scoreColumns(front)];
  const spread = range(Math.min(size, POLICIES_SAMPLED)).map((row, _, { length }) =>
    Math.round((row * (size - 1)) / (length - 1 || 1)),
  );
  const shown = [...new Set([...spread, compromise ?? []].flat())].sort((a, b) => a - b);
  const breaksOnTest = (policy: number): boolean => limitsBrokenOnTest(front, policy).length > 0;
  const found = `${plural(size, 'policy', 'policies')} ${front.feasible ? 'on the front' : 'nearest to the limits'}`;
  const notes = [
    compromise !== undefined && '* The suggested compromise.',
    shown.some(breaksOnTest) && `! Breaks a limit on “${front.settings.testPeriod}”.`,
    shown.length < size && `${shown.length} are shown.`,
  ];
  return {
    name: `Search ${front.id}: ${found} after ${plural(front.evaluations, 'evaluation')} on “${front.settings.period}”`,
    // The table's name gives the period that was searched.
    columns: [
      { label: 'Policy' },
      ...scores.map(({ label, quantity }, at) => ({ label: front.objectives.at(at)?.name ?? label, quantity })),
    ],
    rows: shown.map((policy) => [
      `${policy + 1}${policy === compromise ? ' *' : ''}${breaksOnTest(policy) ? ' !' : ''}`,
      ...scores.map(({ values }) => values[policy]),
    ]),
    note: notes.filter(Boolean).join(' '),
  };
}

export function blackBoxTable(readable: Front, blackBox: Front, { searched, test }: Comparison): Table {
  const [standings, sides] = [
    [...searched, ...(test ?? [])],
    ['Readable rules', 'Black box'],
  ];
  const row = (label: string, quantity: Quantity, read: (standing: Standing, side: number) => number): Row =>
    [label, ...standings.map(read)].map((value) => ({ value, quantity }));
  return {
    name: 'Readable rules against the black box',
    columns: plainColumns(
      'Measure',
      ...sides,
      ...(test ? sides.map((side) => `${side}, ${readable.settings.testPeriod}`) : []),
    ),
    rows: [
      row('Hypervolume, of both together', 'fraction', ({ hypervolume }) => hypervolume),
      row('Policies that the other front beats', 'fraction', ({ dominated }) => dominated),
      ...readable.objectives.map(({ name, quantity }, index) =>
        row(`${name} at best`, quantity, ({ best }) => best[index]),
      ),
      row('Evaluations', 'number', (_, side) => (side % 2 ? blackBox : readable).evaluations),
    ],
  };
}

export interface StressScores {
  readonly changes: readonly number[];
  readonly objectives: readonly ObjectiveInfo[];
  readonly policies: readonly { name: string; values: Float64Array[]; climates: number[][][] }[];
}

/** One for each objective, with the driest and the wettest of the climates. */
export function stressTables({ objectives, policies, changes }: StressScores): Table[] {
  const last = changes.length - 1;
  const [drier, wetter] = [changes[0], changes[last]].map((change) => Math.round(100 * Math.abs(change)));
  return objectives.map((objective, index) => ({
    name: `${objective.name} by policy`,
    columns: [
      { label: 'Policy' },
      ...quantityColumns(objective.quantity, ['Mean', '90 % reach', 'Worst', `${drier} % drier`, `${wetter} % wetter`]),
      ...quantityColumns('fraction', objective.limit === undefined ? [] : ['Meet the limit']),
      { label: 'Members scored' },
    ],
    rows: policies.map(({ name, values, climates }) => {
      const { mean, reachedBy90, worst, meetingLimit = [], members } = spreadOverMembers(values[index], objective);
      const [driest, wettest] = [climates[index][0][0], climates[index][last][last]];
      return [name, mean, reachedBy90, worst, driest, wettest, meetingLimit, members].flat();
    }),
  }));
}

/** One series' statistics in the record and in so many synthetic years. */
export function generatorTable(record: RecordFigures, synthetic: RecordFigures, years: number): Table {
  return {
    name: `Statistics of ${record.name}, on ${years} synthetic years`,
    columns: [{ label: 'Statistic' }, ...quantityColumns('number', ['Record', 'Synthetic'], 3)],
    rows: SUMMARY_FIGURES.filter(({ key }) => Number.isFinite(record[key])).map((figure) => {
      const values = [record[figure.key], synthetic[figure.key]];
      if (!figure.hasUnit) return [figure.label, ...values.map((value) => +value.toFixed(2))];
      return [figure.label, ...values].map((value) => ({
        value,
        quantity: record.quantity,
        isSpread: 'isSpread' in figure,
      }));
    }),
  };
}
