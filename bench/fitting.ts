import { join } from 'node:path';
import { scratchFolder } from '../scripts/main-job.ts';
import { fitRecord, operatedRecord } from '../tests/support/operated.ts';
import { referenceFile, withoutReferenceData } from '../tests/support/reference-data.ts';
import { timeCommand } from './support/processes.ts';
import { table } from './table.ts';

const C_GDROM = ['--inflow', 'netinflow', '--storage', 'storage', '--release', 'outflow'];
/** Each file, its options, and the published efficiencies of release and storage on the whole record. */
const RECORDS = [
  ['cgdrom-60.csv', C_GDROM, '0.76 / 0.74'],
  ['cgdrom-975.csv', C_GDROM, '0.47 / 0.57'],
  ['cgdrom-1020.csv', C_GDROM, '0.69 / 0.80'],
  ['cdec-FOL.csv', [], undefined],
] as const;

const pair = ({ release, storage }: any): string => `${release.nse.toFixed(3)} / ${storage.nse.toFixed(3)}`;

/** The built command on public records, and the recovery of rules that made a record. */
export async function benchFitting(): Promise<void> {
  const home = scratchFolder();
  const rows = (withoutReferenceData() ? [] : RECORDS).map(([file, columns, published]) => {
    const args = [
      'fit',
      referenceFile('operation', file),
      ...columns,
      '--save',
      join(home, `${file}.headrace`),
      '--json',
    ];
    const { stdout, processor, clock } = timeCommand(args, home);
    const { whole, test, evaluations } = JSON.parse(stdout);
    const { passInflow, seasonalMean } = test.benchmarks;
    return [file, published, ...[whole, test, passInflow, seasonalMean].map(pair), evaluations, processor, clock];
  });
  const headings = ['NSE of release / storage', 'Published', 'Whole', 'Test', 'Passing the inflow', 'Seasonal mean'];
  console.log(table([...headings, 'Runs', 'CPU s', 'Clock s'], rows));

  const { fit, model } = await fitRecord(operatedRecord(12));
  console.log(`\nTwelve years made by known rules. Test period: ${pair(fit.test)}`);
  console.log(
    table(
      ['Number', 'Found'],
      model.parameters.map(({ label, value }) => [label, value]),
    ),
  );
}

if (import.meta.main) await benchFitting();
