import { Command } from 'commander';
import metadata from '../../../../package.json' with { type: 'json' };
import { clusterCommand } from '../../studies/trade-offs/cluster/commands.ts';
import { dataCommands } from '../../workbench/data/commands.ts';
import { dispatchCommands } from '../../studies/operation/commands.ts';
import { forecastCommands } from '../../studies/forecasts/commands.ts';
import { historyCommands } from '../../workbench/project/history-commands.ts';
import { openCommand } from './open.ts';
import { projectCommands } from '../../workbench/project/commands.ts';
import { reportCommands } from '../../backend/report-commands.ts';
import { runsCommands } from '../../workbench/runs/commands.ts';
import { searchCommands } from '../../studies/trade-offs/commands.ts';
import { sizingCommands } from '../../studies/sizing/commands.ts';
import { valueCommands } from '../../studies/forecast-value/commands.ts';
import { scenarioCommands } from '../../studies/scenarios/commands.ts';
import { createBackend } from '../../backend/backend.ts';
import { provideBackend } from '../../terminal/action.ts';

const commands = [
  openCommand,
  ...projectCommands,
  ...dataCommands,
  ...runsCommands,
  ...scenarioCommands,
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

provideBackend(createBackend);

export const program = new Command('headrace').description(metadata.description).version(metadata.version);
for (const command of commands) program.addCommand(command);
standardise(program);
