import { spawnSync } from 'node:child_process';
import Papa from 'papaparse';
import { readDataFile, seriesOfReading } from '../src/core/exchange/formats/read.ts';
import { seedRandom, uniform } from '../src/core/numerics/statistics/random.ts';
import { table } from './table.ts';

const REPEATS = 3;
const iso = (milliseconds: number) => new Date(milliseconds).toISOString();
const quarterHour = (row: number) => iso(Date.UTC(1990, 0, 1) + row * 900_000);
const day = (row: number) => iso(Date.UTC(1800, 0, 1) + row * 86_400_000).slice(0, 10);

const LAYOUTS: Record<string, [header: string, line: (row: number, value: () => string) => string]> = {
  'Daily, three series': [
    'date,A [m3/s],B [cfs],C [m]',
    (row, value) => `${day(row)},${value()},${value()},${value()}`,
  ],
  '15 minutes, one series': [
    'time,Flow [m3/s]',
    (row, value) => `${quarterHour(row).slice(0, 16).replace('T', ' ')},${value()}`,
  ],
  'With time zone and flags': [
    'time,Flow [m3/s],flag',
    (row, value) => `${quarterHour(row).slice(0, 19)}+10:00,${value()},A`,
  ],
  'Day first, decimal commas': [
    'Datum;Abfluss [m³/s]',
    (row, value) =>
      `${quarterHour(row).replace(/(\d+)-(\d+)-(\d+)T(.{5}).*/, '$3.$2.$1 $4')};${value().replace('.', ',')}`,
  ],
  'Long, 20 stations': ['station,date,value', (row, value) => `S${row % 20},${day(Math.floor(row / 20))},${value()}`],
};

/** Runs in a process of its own, so that the peak of memory is this reading's. */
function measure(layout: string, rows: number, reader: string) {
  const [header, line] = LAYOUTS[layout];
  const random = seedRandom(1);
  const buffer = Buffer.alloc(60 * rows);
  let size = buffer.write(`${header}\n`);
  for (let row = 0; row < rows; row++)
    size += buffer.write(`${line(row, () => (900 * uniform(random)).toFixed(2))}\n`, size);
  const bytes = buffer.subarray(0, size);
  const text = reader === 'papaparse' ? bytes.toString() : '';
  const before = process.memoryUsage.rss();
  let [seconds, megabytes] = [Infinity, NaN];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    globalThis.gc!();
    const start = process.cpuUsage();
    if (reader === 'papaparse') Papa.parse(text);
    else seriesOfReading(readDataFile(bytes, 'bench.csv'));
    const { user, system } = process.cpuUsage(start);
    seconds = Math.min(seconds, (user + system) / 1e6);
    if (repeat === 0) megabytes = (1024 * process.resourceUsage().maxRSS - before) / 1e6;
  }
  return { seconds, megabytes };
}

export async function benchData() {
  const run = (...input: (string | number)[]): ReturnType<typeof measure> => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['--expose-gc', import.meta.filename, ...input.map(String)],
      { encoding: 'utf8' },
    );
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  const rows = Object.keys(LAYOUTS).map((layout) => {
    const [bare, whole, tenth] = [
      run(layout, 1e6, 'papaparse'),
      run(layout, 1e6, 'headrace'),
      run(layout, 1e5, 'headrace'),
    ];
    return [
      layout,
      whole.seconds,
      bare.seconds,
      whole.seconds / bare.seconds,
      whole.megabytes,
      whole.seconds / tenth.seconds,
      whole.megabytes / tenth.megabytes,
    ];
  });
  console.log(
    table(['A million rows', 'CPU s', 'papaparse', 'Ratio', 'MB', 'Time over a tenth', 'Memory over a tenth'], rows),
  );
}

if (import.meta.main) {
  const [layout, rows, reader] = process.argv.slice(2);
  if (layout) console.log(JSON.stringify(measure(layout, Number(rows), reader)));
  else await benchData();
}
