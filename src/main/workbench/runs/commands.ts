import { Command } from 'commander';
import { type Step } from '../../../core/base/time.ts';
import { scoresByRunTable, type Explanation } from '../../../core/engine/runs.ts';
import { action } from '../../terminal/action.ts';
import { ABOUT_OPTION, endingsFor, formatFor, saysAbout } from '../../terminal/formats.ts';
import { dateOrTime, repeated, timeStep, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';

interface RunFlags {
  period?: string;
  scenario?: string;
  step?: Step;
  noise: boolean;
  replay?: string[];
}

interface SimulateFlags extends RunFlags {
  policies?: string;
  workers?: number;
  out?: string;
  about?: boolean;
  saveState?: string;
  fromState?: string;
}

function runCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument('<project>')
    .option('--period <name>', 'the period to run')
    .option('--scenario <name>', 'run a scenario, in place of the current rules on the project’s own system')
    .option('--step <step>', 'in place of the project’s, such as 15min, 1h, 6h, 1d or 1mo', timeStep)
    .option('--replay <reservoir>', 'release what was recorded there, in place of its rules; may be repeated', repeated)
    .option('--no-noise', 'switch off the seeded noise that rules add');
}

const simulate = runCommand('simulate', 'Run the current rules, or a file of policies, and score the objectives')
  .option('--policies <file>', 'a table with a name column and one for each tunable number')
  .option(...WORKERS_OPTION)
  .option(
    '--out <file>',
    `write every variable at every step as ${endingsFor('runs')}, or with --policies the scores as ${endingsFor('tables')}`,
  )
  .option(...ABOUT_OPTION)
  .option('--save-state <file>', 'write all that the run remembers at its end, as JSON')
  .option('--from-state <file>', 'carry on from a saved state, from its time to the end of the period')
  .action(
    action(async (cli, path: string, flags: SimulateFlags) => {
      const { period, scenario, step, noise, replay, workers, out, saveState } = flags;
      await cli.open(path, 'read');
      const policies = flags.policies === undefined ? undefined : cli.readFile(flags.policies);
      const format = out === undefined ? undefined : formatFor(policies ? 'tables' : 'runs', out);
      const file =
        out !== undefined && format
          ? { path: out, format, units: cli.fileUnits, about: saysAbout(format, flags.about) }
          : undefined;
      const fromState = flags.fromState === undefined ? undefined : cli.readFile(flags.fromState);
      const request = { period, scenario, step, noise, replay, workers, policies, fromState, saveState };
      const result = await cli.call('runs.simulate', { ...request, out: file });
      cli.warnOf(result.warnings);
      const listed = result.policies.map(({ name, objectives, balanceError, memberCount }) => ({
        name,
        objectives: Object.fromEntries(result.objectives.map(({ id }, at) => [id, objectives[at]])),
        balanceError,
        members: memberCount,
      }));
      const members = listed[0]?.members ?? 1;
      cli.print({ period: result.period, policies: listed, warnings: result.warnings }, () => {
        const heading = `Period “${result.period}”${step ? `, at a step of ${result.step}` : ''}${members > 1 ? `, mean of ${members} members` : ''}`;
        return `${heading}\n\n${cli.table(scoresByRunTable('Policy', result.objectives, result.policies))}`;
      });
    }),
  );

export function explanationText({
  date,
  lastDate,
  time,
  endTime,
  period,
  member,
  reservoirs,
  users = [],
}: Explanation): string {
  const [from, to] = [time ?? date, endTime ?? lastDate].map((text) => text.replace('T', ' '));
  const heading = `${from === to ? from : `${from} to ${to}`}, period “${period}”${member ? `, member ${member}` : ''}`;
  const accounts = reservoirs.map(({ reservoir, headline, before, rules, limit, after }) => {
    const lines = [before, ...rules.map(({ name, text }, index) => `${index + 1}. ${name}. ${text}`), limit, after];
    return [`${reservoir}: ${headline}`, ...lines.map((line) => `  ${line}`)].join('\n');
  });
  const supplies = users.map(({ user, headline, causes }) =>
    [`${user}: ${headline}`, ...causes.map(({ text }) => `  ${text}`)].join('\n'),
  );
  return [heading, ...accounts, ...supplies].join('\n\n');
}

const explain = runCommand('explain', 'Say why a step’s release was what it was')
  .requiredOption('--date <date>', 'the day, as YYYY-MM-DD, or a time in it, as YYYY-MM-DDTHH:MM', dateOrTime)
  .option('--reservoir <name>', 'one reservoir, in place of all')
  .option('--member <n>', 'the member of an ensemble, from 1', wholeNumber(1))
  .option('--from-record', 'start each step from the recorded storage, and give the record beside the release')
  .action(
    action(async (cli, path: string, flags: RunFlags & { date: string; reservoir?: string; member?: number }) => {
      await cli.open(path, 'read');
      const explanation = await cli.call('runs.explain', flags);
      cli.print(explanation, () => explanationText(explanation));
    }),
  );

export const runsCommands: Command[] = [simulate, explain];
