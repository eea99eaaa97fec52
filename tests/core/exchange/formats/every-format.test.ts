import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../../../src/core/base/errors.ts';
import { inspectReading } from '../../../../src/core/exchange/formats/inspect.ts';
import { withReaders } from '../../../../src/core/exchange/formats/loading.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { setWatchdog } from '../../../../src/core/exchange/formats/time-limit.ts';
import { stopWhenLate } from '../../../../src/main/jobs/watchdog.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';
import { hasNetCdfTools, load } from './binary-support.ts';
import { CFS, SAME_DATA } from './same-data.ts';
import { brief, rounded } from './support.ts';

const RUNS = Number(process.env.HEADRACE_PROPERTY_RUNS ?? 1);
const FORMATS = Object.keys(SAME_DATA).filter((name) => hasNetCdfTools || !name.startsWith('ncgen'));
const EXPECTED = ['flow', 'day', '2020-02-26', ...rounded(CFS.map((value) => (value ?? NaN) * 0.028316846592))];

test.each(FORMATS)('the same data gives the same series in %s', async (format) => {
  const { series } = await load(await SAME_DATA[format]());
  expect(series.map(brief)).toEqual([EXPECTED]);
  expect(series[0].members).toEqual((await load(await SAME_DATA.csv())).first.members);
});

describe('a damaged file', () => {
  // The library of old workbooks prints the records that it does not know.
  beforeAll(() => void vi.spyOn(console, 'error').mockImplementation(() => undefined));
  afterAll(() => void vi.restoreAllMocks());
  const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 127, 255), fc.nat(255))), {
    minLength: 1,
    maxLength: 3,
  });
  const changed = (bytes: Uint8Array, some: [number, number][]) =>
    some.reduce((copy, [at, byte]) => copy.with(at % copy.length, byte), bytes);
  const readOrRefuse = (bytes: Uint8Array) =>
    load(bytes).then(
      ({ first }) => brief(first),
      (error: unknown) => void expect(error).toBeInstanceOf(InputError),
    );

  // Text that is cut at the end of a line is a shorter table. xlsx and PI-XML have their own tests.
  test.each(FORMATS.filter((name) => !['csv', 'xlsx', 'PI-XML'].includes(name)))(
    'in %s is refused, or read without a crash',
    async (format) => {
      const whole = await SAME_DATA[format]();
      const hasChecksums = format.endsWith('NetCDF 4');
      const property = fc.asyncProperty(changes, fc.nat(), async (some, cut) => {
        expect([undefined, EXPECTED]).toContainEqual(await readOrRefuse(whole.slice(0, cut % whole.length)));
        const reading = await readOrRefuse(changed(whole, some));
        if (hasChecksums) expect([undefined, EXPECTED]).toContainEqual(reading);
        if (format !== 'ods') return;
        const parts = unzipSync(whole);
        await readOrRefuse(zipSync({ ...parts, 'content.xml': changed(parts['content.xml'], some) }));
      });
      await fc.assert(property, { seed: 5, numRuns: (hasChecksums ? 4 : 25) * RUNS });
    },
  );

  test('in NetCDF 3 is refused wherever it is cut, and never read as zeros', async () => {
    const whole = await SAME_DATA['our NetCDF']();
    for (let length = 4; length < whole.length; length += 3)
      await expect(load(whole.slice(0, length))).rejects.toThrow(/NetCDF file is damaged or cut short/);
  });

  test('in a zip archive is known by its checksum', async () => {
    const stored = zipSync(unzipSync(await SAME_DATA.ods()), { level: 0 });
    const altered = strToU8(strFromU8(stored, true).replace('value="586"', 'value="587"'), true);
    await expect(load(altered)).rejects.toThrow(/damaged/);
  });

  test.skipIf(!hasNetCdfTools)('that sends HDF5 round in circles is stopped, and the next file is read', async () => {
    const whole = await SAME_DATA['ncgen’s NetCDF 4']();
    // An object of no size in the global heap, which has no checksum.
    const heap = Buffer.from(whole).indexOf('GCOL');
    setWatchdog((call) => stopWhenLate(call, 1000));
    try {
      await expect(load(whole.slice().fill(0, heap + 16, heap + 32))).rejects.toThrow(/damaged/);
    } finally {
      setWatchdog(stopWhenLate);
    }
    expect(brief((await load(whole)).first)).toEqual(EXPECTED);
  });
});

describe.skipIf(withoutReferenceData())('public NetCDF files', () => {
  const inspect = async (name: string, keepStep: boolean) =>
    (
      await withReaders(() =>
        inspectReading(readDataFile(readFileSync(referenceFile('formats', name)), name, { keepStep })),
      )
    ).series;

  test.each([false, true])('Delft-FEWS, keeping the step: %s', async (keepStep) => {
    const [a, b] = await inspect('fews_ensemble.nc', keepStep);
    expect([a, b]).toMatchObject(['loc_a u', 'loc_b u'].map((name) => ({ name, members: 3, count: 75, unit: 'm³/s' })));
    expect((a.mean + b.mean) / 2).toBeCloseTo(1.6, 12);
  });

  test.each([false, true])('EFTS, keeping the step: %s', async (keepStep) =>
    // Millimetres in each hour.
    expect(await inspect('efts_hourly.nc', keepStep)).toMatchObject(
      [6.5, 18.5].map((mean) => ({
        members: 3,
        forecasts: 1,
        count: 12,
        unit: 'mm/day',
        mean: expect.closeTo(24 * mean, 9),
        unitInFile: 'mm',
        meanInFile: mean,
      })),
    ),
  );
});
