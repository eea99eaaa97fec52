import { Command } from 'commander';
import { describeTime } from '../../../core/base/time.ts';
import { describeDifference, type Difference } from '../../../core/exchange/project.ts';
import { action } from '../../terminal/action.ts';

function describeAll(differences: readonly Difference[]): string {
  return differences.map(describeDifference).join('\n') || 'No difference.';
}

function versionCommand(verb: 'save' | 'restore' | 'remove', description: string, done: string): Command {
  return new Command(verb)
    .description(description)
    .arguments('<project> <name>')
    .action(
      action(async (cli, path: string, name: string) => {
        await cli.open(path, 'write');
        await cli.call(`versions.${verb}`, { name });
        cli.print({ name }, () => `${done} the version “${name}”.`);
      }),
    );
}

const list = new Command('list')
  .description('List the named versions')
  .argument('<project>')
  .action(
    action(async (cli, path: string) => {
      await cli.open(path, 'read');
      const versions = await cli.call('versions.list');
      const rows = versions.map(({ name, saved, current }) => [name, describeTime(saved), current ? 'yes' : '']);
      cli.print({ versions }, () =>
        rows.length === 0 ? 'The project has no named versions.' : cli.list(['Version', 'Saved', 'As now'], rows),
      );
    }),
  );

const compare = new Command('compare')
  .description('Say what changed from one version to another, or to now')
  .arguments('<project> <from> [to]')
  .action(
    action(async (cli, path: string, from: string, to: string | undefined) => {
      await cli.open(path, 'read');
      const differences = await cli.call('versions.compare', { from, to });
      cli.print({ differences }, () => describeAll(differences));
    }),
  );

const versions = new Command('versions')
  .description('Save, compare and restore named versions')
  .addCommand(list)
  .addCommand(versionCommand('save', 'Keep the model and series under a name', 'Saved'))
  .addCommand(compare)
  .addCommand(versionCommand('restore', 'Go back to a version, keeping the present work as another', 'Restored'))
  .addCommand(versionCommand('remove', 'Delete a version', 'Removed'));

type Kind = 'rules' | 'zones' | 'policies' | 'scenarios' | 'series';
const KINDS: Record<Kind, string> = {
  rules: 'ids',
  zones: 'reservoirs',
  policies: 'names',
  scenarios: 'names',
  series: 'names',
};

const take = new Command('take')
  .description('Take rules, scenarios or series from another project; with no option, list what it has')
  .arguments('<project> <other>')
  .option('--preview', 'say what would change, and change nothing')
  .action(
    action(
      async (
        cli,
        project: string,
        path: string,
        options: Partial<Record<Kind, string[] | true>> & { preview?: boolean },
      ) => {
        const kinds = Object.keys(KINDS) as Kind[];
        const listing = !kinds.some((kind) => options[kind]);
        await cli.open(project, listing || options.preview ? 'read' : 'write');
        const offers = await cli.call('other.offers', { path });
        if (listing) {
          const rows = kinds.flatMap((kind) =>
            offers[kind].map(({ key, name, words }) => [`--${kind}`, key, name === key ? words : name]),
          );
          return cli.print(offers, () => cli.list(['Option', 'Value', 'What it is'], rows));
        }
        const selection = Object.fromEntries(
          kinds.map((kind) => [kind, options[kind] === true ? offers[kind].map(({ key }) => key) : options[kind]]),
        );
        const taken = await cli.call('other.take', { path, selection, preview: options.preview });
        cli.warnOf(taken.warnings);
        cli.print(taken, () => describeAll(taken.differences));
      },
    ),
  );
for (const [kind, keys] of Object.entries(KINDS))
  take.option(`--${kind} [${keys}...]`, `these ${kind}, or all of them`);

const backups = new Command('backups')
  .description("List this computer's backups of a project")
  .argument('<project>')
  .action(
    action(async (cli, path: string) => {
      const found = await cli.call('backups.list', { path });
      const rows = found.map(({ id, saved, bytes }) => [describeTime(saved), bytes / 1e6, id]);
      cli.print({ backups: found }, () =>
        rows.length === 0 ? `This computer has no backup of ${path}.` : cli.list(['Saved', 'MB', 'Backup'], rows),
      );
    }),
  );

const recover = new Command('recover')
  .description('Copy the newest good backup to a new file, leaving the project as it is')
  .argument('<project>')
  .argument('[copy]', 'the file to create (default: "NAME recovered.headrace" beside the project)')
  .option('--backup <id>', 'one from "headrace backups" instead')
  .action(
    action(async (cli, project: string, to: string | undefined, options: { backup?: string }) => {
      const { path } = await cli.call('backups.recover', { path: project, to, id: options.backup });
      cli.print({ path }, () => `Recovered to ${path}`);
    }),
  );

export const historyCommands = [versions, take, backups, recover];
