import { Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../core/base/errors.ts';
import { aboutNotes, fileTable } from '../../core/base/tables.ts';
import { writeTables } from '../../core/exchange/formats.ts';
import { describeMadeFrom } from '../../core/studies/provenance.ts';
import { action } from '../terminal/action.ts';
import { pagePath, repeated } from '../terminal/options.ts';

function workbookPath(path: string): string {
  if (/\.xlsx$/i.test(path)) return path;
  throw new InvalidArgumentError('This writes several tables, which needs a workbook: name it .xlsx.');
}

const manual = new Command('manual')
  .description("Write a policy's rules, curves and tables as a printable page")
  .argument('<project>')
  .argument('<manual.html>', 'the file to write', pagePath)
  .option('--policy <name>', 'a saved policy, in place of the current rules')
  .action(
    action(async (cli, project: string, path: string, { policy }: { policy?: string }) => {
      await cli.open(project, 'read');
      cli.writeFile(path, (await cli.call('data.manual', { policy })).html);
      cli.print({ path }, () => `Wrote ${path}`);
    }),
  );

const report = new Command('report')
  .description('Run the scenarios, and write their comparison as a printable page')
  .argument('<project>')
  .argument('<report.html>', 'the file to write', pagePath)
  .option('--scenario <name>', 'only this scenario; may be repeated', repeated)
  .action(
    action(async (cli, project: string, path: string, { scenario }: { scenario?: string[] }) => {
      await cli.open(project, 'read');
      cli.writeFile(path, (await cli.call('data.report', { scenarios: scenario })).html);
      cli.print({ path }, () => `Wrote ${path}`);
    }),
  );

const results = new Command('results')
  .description('Print the saved results of every study, with what made each and whether it is out of date')
  .argument('<project>')
  .option('--study <kind>', 'only those of this kind, such as search.stress')
  .option('--out <file.xlsx>', 'also write their tables, a sheet for each', workbookPath)
  .action(
    action(async (cli, project: string, { study, out }: { study?: string; out?: string }) => {
      await cli.open(project, 'read');
      const sections = await cli.call('study.sections', { kind: study });
      if (out !== undefined) {
        const written = sections.flatMap(({ title, madeFrom, notices, tables = [] }) =>
          tables.map((table) => ({
            ...fileTable({ ...table, name: `${title}, ${table.name}` }, cli.fileUnits),
            notes: aboutNotes({ title, facts: { 'Made from': describeMadeFrom(madeFrom) }, warnings: notices }),
          })),
        );
        if (written.length === 0) throw new InputError('The project has no saved result to write.');
        cli.writeFile(out, await writeTables(written, 'xlsx'));
      }
      const texts = sections.map(({ title, notices = [], paragraphs = [], tables = [] }) =>
        [[title, ...notices, ...paragraphs].join('\n'), ...tables.map(cli.titledTable)].join('\n\n'),
      );
      const document = { results: sections.map(({ charts, ...section }) => section) };
      cli.print(document, () => texts.join('\n\n\n') || 'The project has no saved result.');
    }),
  );

export const reportCommands = [manual, report, results];
