import { range } from '../../../core/base/arrays.ts';
import { inSi, plural, withUnit } from '../../../core/base/units.ts';
import {
  compromiseOf,
  describeInfeasible,
  failingLimits,
  hasTestedLimits,
  isFinished,
  limitsBrokenOnTest,
  rowOf,
  sizeOf,
  type Comparison,
  type Front,
  type Standing,
} from '../../../core/engine/search.ts';
import type { Cli } from '../../terminal/action.ts';
import { table } from '../../terminal/table.ts';

const ROWS_SHOWN = 20;

function compromiseIn(front: Front): number | undefined {
  return front.feasible ? compromiseOf(front, range(sizeOf(front))) : undefined;
}

function documentOf(front: Front): object {
  const { operation, objectives, feasible, testValues } = front;
  const byId = (values: number[]): object => Object.fromEntries(objectives.map(({ id }, index) => [id, values[index]]));
  const policies = range(sizeOf(front)).map((policy) => ({
    parameters: Object.fromEntries(
      operation.parameters.map(({ name }, index) => [name, front.parameters[index][policy]]),
    ),
    objectives: byId(rowOf(front.values, policy)),
    testObjectives: testValues ? byId(rowOf(testValues, policy)) : null,
    limitsBrokenOnTest: hasTestedLimits(front) ? limitsBrokenOnTest(front, policy).map(({ id }) => id) : undefined,
  }));
  const failing = failingLimits(front).map(({ objective, limit, nearest }) => ({
    objective: objective.id,
    limit,
    nearest,
  }));
  return {
    evaluations: front.evaluations,
    finished: isFinished(front),
    feasible,
    period: front.settings.period,
    testPeriod: front.settings.testPeriod,
    compromise: compromiseIn(front) ?? null,
    warnings: front.warnings,
    front: feasible ? policies : [],
    ...(!feasible && { nearest: policies, failing }),
  };
}

function textOf(front: Front): string {
  const { objectives, settings, values, testValues = [] } = front;
  const [size, compromise] = [sizeOf(front), compromiseIn(front)];
  const spread = range(Math.min(size, ROWS_SHOWN)).map((row, _, { length }) =>
    Math.round((row * (size - 1)) / (length - 1 || 1)),
  );
  const shown = [...new Set([...spread, compromise ?? []].flat())].sort((a, b) => a - b);
  const headings = [
    'Policy',
    ...objectives.map(({ name, quantity }) => withUnit(name, quantity, 'si')),
    ...testValues.map((_, index) => `${objectives[index].name}, ${settings.testPeriod}`),
  ];
  const breaksOnTest = (policy: number): boolean => limitsBrokenOnTest(front, policy).length > 0;
  const rows = shown.map((policy) => [
    `${policy + 1}${policy === compromise ? ' *' : ''}${breaksOnTest(policy) ? ' !' : ''}`,
    ...rowOf([...values, ...testValues], policy).map((value, at) =>
      inSi(value, objectives[at % values.length].quantity),
    ),
  ]);
  const found = `${plural(size, 'policy', 'policies')} ${front.feasible ? 'on the front' : 'nearest to the limits'}`;
  return [
    `Search ${front.id}: ${found} after ${plural(front.evaluations, 'evaluation')} on “${settings.period}”.`,
    table(headings, rows),
    compromise !== undefined && '* The suggested compromise.',
    shown.some(breaksOnTest) && `! Breaks a limit on “${settings.testPeriod}”.`,
    shown.length < size && `${shown.length} are shown. --json or --out gives them all, with their parameters.`,
    !isFinished(front) && 'The search was stopped. --resume takes it on.',
  ]
    .filter(Boolean)
    .join('\n');
}

function comparisonText({ objectives, settings }: Front, { searched, test }: Comparison): string {
  const standings = [...searched, ...(test ?? [])];
  const sides = ['Readable rules', 'Black box'];
  return table(
    ['', ...sides, ...(test ? sides.map((side) => `${side}, ${settings.testPeriod}`) : [])],
    [
      ['Hypervolume, of both together (%)', ...standings.map(({ hypervolume }) => 100 * hypervolume)],
      ['Dominated by the other front (%)', ...standings.map(({ dominated }) => 100 * dominated)],
      ...objectives.map(({ name, quantity }, index) => [
        withUnit(`${name} at best`, quantity, 'si'),
        ...standings.map(({ best }) => inSi(best[index], quantity)),
      ]),
    ],
  );
}

function sharesOf(standings: readonly Standing[]): object {
  const [readable, blackBox] = standings.map(({ hypervolume, dominated }) => ({ hypervolume, dominated }));
  return { readable, blackBox };
}

export function printFront(cli: Cli, front: Front, blackBox?: { front: Front; comparison?: Comparison }): void {
  for (const line of new Set([...front.warnings, describeInfeasible(front, 'si'), ...(blackBox?.front.warnings ?? [])]))
    if (line) cli.warnOf([line]);
  const compared = blackBox?.comparison;
  const comparison = compared
    ? { ...sharesOf(compared.searched), test: compared.test ? sharesOf(compared.test) : null }
    : null;
  cli.print({ ...documentOf(front), ...(blackBox && { blackBox: documentOf(blackBox.front), comparison }) }, () =>
    [textOf(front), blackBox && textOf(blackBox.front), compared && comparisonText(front, compared)]
      .filter(Boolean)
      .join('\n\n'),
  );
}
