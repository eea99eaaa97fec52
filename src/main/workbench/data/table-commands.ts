import { Command, Option } from 'commander';
import { plural } from '../../../core/base/units.ts';
import { HINT_CHOICES, type Hints } from '../../../core/exchange/formats.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { hintsOf, pairs, type Pair } from '../../terminal/data-options.ts';
import { READABLE } from '../../terminal/formats.ts';

export async function listTables(cli: Cli, paths: readonly string[], hints: Hints): Promise<void> {
  const tables = [];
  for (const path of paths) {
    const file = cli.readFile(path);
    const found = await cli.call('data.tables', { file, hints });
    tables.push(
      ...found.tables.map(({ name, headings, rows }, at) => ({
        file: file.name,
        number: at + 1,
        name,
        headings,
        rows: rows.length,
      })),
    );
  }
  const lines = tables.map(({ file, number, name, headings, rows }) => [
    number,
    paths.length > 1 ? `${file}, ${name}` : name,
    rows,
    headings.length,
    headings.filter(Boolean).slice(0, 6).join('; '),
  ]);
  cli.print({ tables }, () => cli.list(['Table', 'Where', 'Rows', 'Columns', 'Headings'], lines));
}

interface TableOptions extends Pick<Hints, 'sheet' | 'decimal' | 'separator' | 'encoding'> {
  readonly into: string;
  readonly table?: string;
  readonly column?: readonly Pair[];
  readonly unit?: readonly Pair[];
  readonly swap?: boolean;
  readonly dryRun?: boolean;
}

export const importTable = new Command('import-table')
  .description('Replace a level–storage table, a rating or a two-way table with one from a file')
  .argument('<project>')
  .argument('<file>', READABLE)
  .requiredOption('--into <words>', 'enough words to tell which table, such as "Folsom storage" or "tailwater"')
  .option('--table <number or name>', 'which table of the file, as "inspect --tables" lists them')
  .option('--column <name=heading>', 'the column for "Level" and the like, by heading or number, or "none"', pairs)
  .option('--unit <name=unit>', 'the unit of a column or a side, such as "Level=ft"; may be repeated', pairs)
  .option('--swap', 'the rows of a two-way table in the file are its columns in the project')
  .option('--no-swap', 'they are its rows, whatever the headings suggest')
  .option('--sheet <name>', 'read only this sheet of a workbook')
  .addOption(new Option('--decimal <choice>', 'the decimal mark').choices(HINT_CHOICES.decimal))
  .addOption(new Option('--separator <choice>', 'what stands between cells').choices(HINT_CHOICES.separator))
  .option('--encoding <name>', 'such as utf-8 or windows-1252')
  .option('--dry-run', 'say what would be taken, and store nothing')
  .action(
    action(async (cli, project: string, path: string, { unit, column, swap, ...options }: TableOptions) => {
      const { into, table, dryRun } = options;
      await cli.open(project, dryRun ? 'read' : 'write');
      const result = await cli.call('data.importTable', {
        file: cli.readFile(path),
        hints: hintsOf(options),
        into,
        table,
        columns: column,
        units: unit,
        isSwapped: swap,
        dryRun,
      });
      const outcome = `${result.into}: ${plural(result.rows, 'row')}, from ${result.table}.`;
      cli.print(result, () => [outcome, ...result.notes, ...(dryRun ? ['Nothing was stored.'] : [])].join('\n'));
      cli.warnOf(result.warnings);
    }),
  );
