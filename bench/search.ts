/** The speed of the workers and of a long search, on the Nechí record. */
import { hasReferenceData, missingDataLine } from '../tests/support/reference-data.ts';
import { withNechi, withNechiFile } from './support/nechi-project.ts';
import { timeCommand } from './support/processes.ts';

const microseconds = ({ user, system }: NodeJS.CpuUsage) => user + system;

function twoWorkers() {
  return withNechi(async ({ call }) => {
    const search = (evaluations: number, workers: number) =>
      call('search.run', { settings: { evaluations, noise: false, testPeriod: null }, workers });
    await search(2000, 2);
    const seconds = [];
    for (const workers of [1, 2]) {
      const [began, all, own] = [performance.now(), process.cpuUsage(), process.threadCpuUsage()];
      await search(100_000, workers);
      seconds.push((performance.now() - began) / 1000);
      const share = microseconds(process.threadCpuUsage(own)) / microseconds(process.cpuUsage(all));
      const bookkeeping = `bookkeeping and saving ${(100 * share).toFixed(1)} % of the processor time`;
      console.log(`100,000 evaluations on ${workers} worker(s): ${seconds.at(-1)!.toFixed(1)} s; ${bookkeeping}`);
    }
    console.log(`Two workers give ${(seconds[0] / seconds[1]).toFixed(2)} times one`);
  });
}

function fromTheCommandLine(evaluations: number) {
  return withNechiFile((path, home) => {
    const command = ['optimize', path, '--evaluations', `${evaluations}`, '--no-noise', '--workers', '2'];
    const { clock, processor, megabytes } = timeCommand(command, home);
    const time = `${clock.toFixed(0)} s (${processor.toFixed(0)} s of processor)`;
    console.log(
      `headrace optimize, ${evaluations.toLocaleString('en')} evaluations on 2 workers: ${time}, ${megabytes.toFixed(0)} MB at most`,
    );
  });
}

export async function benchSearch() {
  if (!hasReferenceData) return console.log(missingDataLine);
  await twoWorkers();
  await fromTheCommandLine(20_000);
  await fromTheCommandLine(307_500);
}
