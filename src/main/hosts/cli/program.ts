import { Command, Option } from 'commander';
import metadata from '../../../../package.json' with { type: 'json' };
import { clusterCommand } from '../../studies/trade-offs/cluster/commands.ts';
import { dataCommands } from '../../workbench/data/commands.ts';
import { readingsCommand } from '../../studies/operation/readings-commands.ts';
import { dispatchCommands } from '../../studies/operation/commands.ts';
import { compareRecordCommand } from '../../studies/fitting/comparison-commands.ts';
import { fitCommand } from '../../studies/fitting/fit-commands.ts';
import { routingCommands } from '../../studies/floods/routing-commands.ts';
import { forecastCommands } from '../../studies/forecasts/commands.ts';
import { frequencyCommand } from '../../studies/floods/frequency-commands.ts';
import { levelFrequencyCommand } from '../../studies/floods/levels-commands.ts';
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
  ...routingCommands,
  ...sizingCommands,
  frequencyCommand,
  levelFrequencyCommand,
  fitCommand,
  compareRecordCommand,
  readingsCommand,
  ...dispatchCommands,
  ...historyCommands,
];

/** The commands that print no quantity. All others take `--units`. */
const WITHOUT_QUANTITIES = new Set([
  ...['open', 'new', 'examples', 'export', 'copy', 'backups', 'recover'],
  ...['versions save', 'versions list', 'versions restore', 'versions remove', 'cluster submit', 'cluster task'],
]);
const UNITS_HELP =
  'print in these units (default: the project’s), and write data files in them (default: si); options are always in SI';

function applyCommonOptions(command: Command): Command {
  const name = command.parent?.parent ? `${command.parent.name()} ${command.name()}` : command.name();
  if (command.commands.length === 0 && !WITHOUT_QUANTITIES.has(name))
    command.addOption(new Option('--units <system>', UNITS_HELP).choices(['si', 'us']));
  command.exitOverride().showHelpAfterError('Add --help to see how it is used.');
  if (command.commands.length === 0) command.option('--json', 'print one JSON document');
  for (const argument of command.registeredArguments)
    if (argument.name() === 'project') argument.description ||= 'the project file';
  command.commands.forEach(applyCommonOptions);
  return command;
}

provideBackend(createBackend);

export const program = new Command('headrace').description(metadata.description).version(metadata.version);
for (const command of commands) program.addCommand(command);
applyCommonOptions(program);
