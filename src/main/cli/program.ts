import { Command } from 'commander';
import metadata from '../../../package.json' with { type: 'json' };
import { clusterCommand } from './commands/cluster.ts';
import { dataCommands } from './commands/data.ts';
import { dispatchCommands } from './commands/dispatch.ts';
import { forecastCommands } from './commands/forecast.ts';
import { historyCommands } from './commands/history.ts';
import { openCommand } from './commands/open.ts';
import { projectCommands } from './commands/project.ts';
import { reportCommands } from './commands/reports.ts';
import { runsCommands } from './commands/runs.ts';
import { searchCommands } from './commands/search.ts';
import { sizingCommands } from './commands/sizing.ts';
import { valueCommands } from './commands/value.ts';

const commands = [
  openCommand,
  ...projectCommands,
  ...dataCommands,
  ...runsCommands,
  ...reportCommands,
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
  for (const argument of command.registeredArguments)
    if (argument.name() === 'project') argument.description ||= 'the project file';
  command.commands.forEach(standardise);
  return command;
}

export const program = new Command('headrace').description(metadata.description).version(metadata.version);
for (const command of commands) program.addCommand(command);
standardise(program);
