import { Command, Option } from 'commander';
import { describeProblem, InputError, type Problem } from '../../../core/base/errors.ts';
import { plural } from '../../../core/base/units.ts';
import { action, backupAdvice } from '../../terminal/action.ts';

const create = new Command('new')
  .description('Create a project: empty, from an example, or from exported text')
  .argument('<project>', 'the file to create, NAME.headrace')
  .addOption(new Option('--example <id>', 'start from one of "headrace examples"').conflicts('from'))
  .option('--from <model.json>', 'start from what "headrace export" wrote')
  .option('--unfinished', 'with --from, accept a model that cannot run yet')
  .action(
    action(async (cli, path: string, options: { example?: string; from?: string; unfinished?: boolean }) => {
      const from = options.from === undefined ? undefined : cli.readFile(options.from);
      const project = await cli.call('project.create', { ...options, path, from });
      cli.print({ path: project.path }, () => `Created ${project.path}`);
    }),
  );

const examples = new Command('examples').description('List the examples').action(
  action(async (cli) => {
    const list = await cli.call('project.examples');
    cli.print({ examples: list }, () =>
      cli.list(
        ['Example', 'Title'],
        list.map(({ id, title }) => [id, title]),
      ),
    );
  }),
);

const exportText = new Command('export')
  .description('Write the model and its series as readable text, for diffs and scripts')
  .argument('<project>')
  .argument('<model.json>', 'the file to write')
  .action(
    action(async (cli, project: string, path: string) => {
      await cli.open(project, 'read');
      cli.writeFile(path, (await cli.call('project.export')).bytes);
      cli.print({ path }, () => `Wrote ${path}`);
    }),
  );

const check = new Command('check')
  .description('Check that the file is whole and that the model can run')
  .argument('<project>')
  .action(
    action(async (cli, path: string) => {
      const found = await cli.call('project.check', { path });
      const advice = found.damaged ? await backupAdvice(cli, path) : '';
      const select = (isWarning: boolean): Problem[] =>
        found.problems
          .filter(({ warning = false }) => warning === isWarning)
          .map(({ where, message }) => ({ where, message: message + advice }));
      const [problems, warnings] = [select(false), select(true)];
      const lines = [...problems.map(describeProblem), ...warnings.map((each) => `Warning: ${describeProblem(each)}`)];
      cli.print({ problems, warnings }, () =>
        [...lines, ...(problems.length ? [] : ['No problems found.'])].join('\n'),
      );
      if (problems.length > 0) {
        throw new InputError(`${plural(problems.length, 'problem')} found. ${describeProblem(problems[0])}`);
      }
    }),
  );

const copy = new Command('copy')
  .description('Save a whole, compact copy, even of a project that is open')
  .argument('<project>')
  .argument('<copy>', 'the file to create')
  .option('--no-results', 'leave out searches, trained models and other results')
  .action(
    action(async (cli, project: string, path: string, { results }: { results: boolean }) => {
      await cli.open(project, 'read');
      const saved = await cli.call('project.saveCopy', { path, results });
      cli.print(saved, () => `Saved ${saved.path}`);
    }),
  );

export const projectCommands = [create, examples, exportText, check, copy];
