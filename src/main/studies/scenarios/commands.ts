import { Command } from 'commander';
import { describeProblem, refuseProblems } from '../../../core/base/errors.ts';
import { scoresByRunTable } from '../../../core/engine/runs.ts';
import { action } from '../../terminal/action.ts';
import { repeated, WORKERS_OPTION } from '../../terminal/options.ts';

const compare = new Command('compare')
  .description('Run the project’s scenarios, keep their results and compare their scores')
  .argument('<project>')
  .option('--scenario <name>', 'only this one; may be repeated', repeated)
  .option(...WORKERS_OPTION)
  .action(
    action(async (cli, path: string, flags: { scenario?: string[]; workers?: number }) => {
      await cli.open(path, 'either');
      const results = await cli.call('scenarios.run', { scenarios: flags.scenario, workers: flags.workers });
      refuseProblems(
        results.flatMap(({ scenario, problems = [] }) =>
          problems.map((problem) => ({
            ...problem,
            where: `Scenario “${scenario}”`,
            message: describeProblem(problem),
          })),
        ),
      );
      const reports = results.flatMap(({ report }) => report ?? []);
      const objectives = [
        ...new Map(reports.flatMap((report) => report.objectives.map((each) => [each.id, each]))).values(),
      ];
      const scenarios = reports.map(({ scenario, period, balanceError, memberCount, rules, warnings, ...report }) => ({
        name: scenario,
        period: period.name,
        objectives: Object.fromEntries(report.objectives.map(({ id, value }) => [id, value])),
        balanceError,
        members: memberCount,
        violations: rules.filter(({ daysMissed }) => daysMissed > 0),
        warnings: warnings.map(describeProblem),
        provenance: results.find((result) => result.scenario === scenario)?.provenance,
      }));
      for (const { name, warnings } of scenarios) for (const warning of warnings) cli.warnOf([`${name}: ${warning}`]);
      const rows = scenarios.map((each) => ({
        ...each,
        objectives: objectives.map(({ id }) => each.objectives[id] ?? NaN),
      }));
      cli.print({ scenarios }, () =>
        rows.length > 0 ? cli.table(scoresByRunTable('Scenario', objectives, rows)) : 'The project has no scenarios.',
      );
    }),
  );

export const scenarioCommands = [compare];
