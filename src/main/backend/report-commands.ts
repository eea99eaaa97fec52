import { Command, InvalidArgumentError } from 'commander';
import { action } from '../terminal/action.ts';
import { repeated } from '../terminal/options.ts';

/** Checked before any work is done. */
function pagePath(path: string): string {
  if (/\.pdf$/i.test(path))
    throw new InvalidArgumentError('This writes a web page: name it .html, and print it to PDF from a browser.');
  return path;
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

export const reportCommands = [manual, report];
