import { range } from '../../../core/base/arrays.ts';
import {
  describeInfeasible,
  failingLimits,
  hasTestedLimits,
  isFinished,
  limitsBrokenOnTest,
  policyDocument,
  policyRow,
  countPolicies,
  type Comparison,
  type Front,
  type Standing,
} from '../../../core/engine/search.ts';
import { blackBoxTable, frontSampleTable, suggestedCompromise } from '../../../core/studies/trade-offs/index.ts';
import type { Cli } from '../../terminal/action.ts';

function frontDocument(front: Front): object {
  const { objectives, feasible, testValues } = front;
  const byId = (values: number[]): object => Object.fromEntries(objectives.map(({ id }, index) => [id, values[index]]));
  const policies = range(countPolicies(front)).map((policy) => ({
    ...policyDocument(front, policy),
    testObjectives: testValues ? byId(policyRow(testValues, policy)) : null,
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
    compromise: suggestedCompromise(front) ?? null,
    warnings: front.warnings,
    front: feasible ? policies : [],
    ...(!feasible && { nearest: policies, failing }),
  };
}

function frontText(cli: Cli, front: Front): string {
  const table = frontSampleTable(front);
  return [
    cli.titledTable(table),
    table.rows.length < countPolicies(front) && '--json or --out gives them all, with their parameters.',
    !isFinished(front) && 'The search was stopped. --resume takes it on.',
  ]
    .filter(Boolean)
    .join('\n');
}

function standingsDocument(standings: readonly Standing[]): object {
  const [readable, blackBox] = standings.map(({ hypervolume, dominated }) => ({ hypervolume, dominated }));
  return { readable, blackBox };
}

export function printFront(cli: Cli, front: Front, blackBox?: { front: Front; comparison?: Comparison }): void {
  for (const line of new Set([
    ...front.warnings,
    describeInfeasible(front, cli.units),
    ...(blackBox?.front.warnings ?? []),
  ]))
    if (line) cli.warnOf([line]);
  const compared = blackBox?.comparison;
  const comparison = compared
    ? { ...standingsDocument(compared.searched), test: compared.test ? standingsDocument(compared.test) : null }
    : null;
  cli.print({ ...frontDocument(front), ...(blackBox && { blackBox: frontDocument(blackBox.front), comparison }) }, () =>
    [
      frontText(cli, front),
      blackBox && frontText(cli, blackBox.front),
      compared && cli.table(blackBoxTable(front, blackBox.front, compared)),
    ]
      .filter(Boolean)
      .join('\n\n'),
  );
}
