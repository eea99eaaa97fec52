import { Command, CommanderError } from 'commander';
import { existsSync } from 'node:fs';
import metadata from '../../../package.json' with { type: 'json' };
import { toFailure } from '../../core/protocol/failure.ts';
import { EXIT, warn } from './action.ts';
import { clusterCommand } from './commands/cluster.ts';
import { dataCommands } from './commands/data.ts';
import { dispatchCommands } from './commands/dispatch.ts';
import { forecastCommands } from './commands/forecast.ts';
import { historyCommands } from './commands/history.ts';
import { openCommand } from './commands/open.ts';
import { projectCommands } from './commands/project.ts';
import { runsCommands } from './commands/runs.ts';
import { searchCommands } from './commands/search.ts';
import { sizingCommands } from './commands/sizing.ts';
import { valueCommands } from './commands/value.ts';

const commands = [
  openCommand,
  ...projectCommands,
  ...dataCommands,
  ...runsCommands,
  ...searchCommands,
  clusterCommand,
  ...forecastCommands,
  ...valueCommands,
  ...sizingCommands,
  ...dispatchCommands,
  ...historyCommands,
];

function standardise(command: Command): Command {
  command.exitOverride().showHelpAfterError('Add --help to see how it is used.');
  if (command.commands.length === 0) command.option('--json', 'print one JSON document');
  command.commands.forEach(standardise);
  return command;
}

/** Nothing, or a project, opens the app. A misspelt command stays wrong usage. */
function withDefaultCommand(args: string[]): string[] {
  const [first] = args;
  if (first === undefined) return ['open'];
  if (commands.some((command) => command.name() === first)) return args;
  return /^--(browser|port)|\.headrace$/i.test(first) || existsSync(first) ? ['open', ...args] : args;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.wrongUsage;
  const { kind, message, stack } = toFailure(error);
  if (kind === 'defect') {
    warn(`Headrace failed, through no fault of your input.\n${stack ?? message}`);
    return EXIT.defect;
  }
  warn(message);
  return kind === 'cancelled' ? EXIT.interrupted : EXIT.badInput;
}

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('headrace').description(metadata.description).version(metadata.version);
for (const command of commands) program.addCommand(command);
try {
  await standardise(program).parseAsync(withDefaultCommand(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  process.exitCode = report(error);
}
