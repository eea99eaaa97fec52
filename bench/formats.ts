// A million values at 15 minutes in each format, from the command line into a project. In the USGS Water Data
// API's JSON they would pass the limit on a file's size.
import { CFB } from '@e965/xlsx';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../src/core/base/arrays.ts';
import { writeSeries } from '../src/core/exchange/formats/write/series.ts';
import { seedRandom, uniform } from '../src/core/numerics/statistics/random.ts';
import {
  cwms,
  hasNetCdfTools,
  ods,
  odsCell,
  odsRow,
  waterServices,
  xls,
} from '../tests/core/exchange/formats/binary-support.ts';
import { table } from './table.ts';

const [COUNT, START, STEP] = [1_000_000, Date.UTC(1990, 0, 1), 900_000];
/** A sheet of xls has 65,536 rows, so its values stand in columns. */
const XLS_COLUMNS = 16;
const NUMBER_RECORD = 0x203;
const COMMAND = join(import.meta.dirname, '..', 'out', 'main', 'cli.js');
/** On Linux, maxRSS starts from that of the parent, which holds the files. */
const REPORT = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from 'node:fs';
  process.on('exit', () => {
    const own = existsSync('/proc/self/status') && /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'));
    console.error('usage ' + JSON.stringify({ ...process.resourceUsage(), ...(own && { maxRSS: Number(own[1]) }) }));
  });`)}`;

/** The library needs gigabytes to write so many cells, so their records are added to a sheet that has only its headings. */
function largeXls(values: readonly number[]) {
  const headings = ['Time', ...range(XLS_COLUMNS).map((at) => `Flow at ${String.fromCharCode(65 + at)} (m3/s)`)];
  const file = CFB.read(Buffer.from(xls({ A: [headings] })), { type: 'buffer' });
  const stream = Buffer.from(CFB.find(file, 'Workbook').content);
  const rows = range(COUNT / XLS_COLUMNS).map((row) => {
    const records = Buffer.alloc(18 * headings.length);
    [32_874 + row / 96, ...values.slice(row * XLS_COLUMNS, (row + 1) * XLS_COLUMNS)].forEach((value, column) => {
      [NUMBER_RECORD, 14, row + 1, column].forEach((word, at) => records.writeUInt16LE(word, 18 * column + 2 * at));
      records.writeDoubleLE(value, 18 * column + 10);
    });
    return records;
  });
  CFB.utils.cfb_add(file, 'Workbook', Buffer.concat([stream.subarray(0, -4), ...rows, stream.subarray(-4)]));
  return CFB.write(file, { type: 'buffer' });
}

export async function benchFormats() {
  const random = seedRandom(1);
  const values = range(COUNT).map(() => Math.round(90_000 * uniform(random)) / 100);
  const iso = (at: number) => new Date(START + at * STEP).toISOString();
  const points = () => values.map((value, at): [string, string] => [iso(at).replace('Z', '-05:00'), String(value)]);
  const series = {
    name: 'Flow',
    quantity: 'flow',
    step: '15min',
    sampling: 'mean',
    start: START,
    source: '',
    synthetic: false,
  } as const;
  const folder = mkdtempSync(join(tmpdir(), 'headrace-'));
  const files: Record<string, (path: string) => unknown> = {
    'NetCDF 3': () => writeSeries([{ ...series, members: [Float64Array.from(values)] }], 'nc'),
    ...(hasNetCdfTools && {
      'NetCDF 4': (path) => void execFileSync('nccopy', ['-d', '4', join(folder, 'NetCDF 3'), path]),
    }),
    'xls, in 16 columns': () => largeXls(values),
    ods: () =>
      ods({
        A:
          odsRow(odsCell('string', 'Time'), odsCell('string', 'Flow (m3/s)')) +
          values.map((value, at) => odsRow(odsCell('date', iso(at).slice(0, 19)), odsCell('float', value))).join(''),
      }),
    WaterServices: () => waterServices(points(), { statistic: '00000' }),
    CWMS: () =>
      cwms(
        'A.Flow.Inst.15Minutes.0.Rev',
        'cfs',
        values.map((value, at) => [iso(at), value]),
      ),
  };
  const headrace = (...args: string[]) => {
    const env = { ...process.env, HEADRACE_HOME: folder };
    const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT, COMMAND, ...args], {
      encoding: 'utf8',
      env,
    });
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stderr.slice(stderr.lastIndexOf('usage ') + 6)) as NodeJS.ResourceUsage;
  };
  const rows = [];
  try {
    for (const [name, make] of Object.entries(files)) {
      const [path, project] = [join(folder, name), join(folder, `${name}.headrace`)];
      const content = (await make(path)) as string | Uint8Array | undefined;
      if (content) writeFileSync(path, content);
      headrace('new', project);
      const usage = headrace('import', project, path, '--keep-step');
      rows.push([
        name,
        statSync(path).size / 1e6,
        (usage.userCPUTime + usage.systemCPUTime) / 1e6,
        (1024 * usage.maxRSS) / 1e6,
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(table(['A million values', 'File MB', 'CPU s', 'Peak MB'], rows));
}
