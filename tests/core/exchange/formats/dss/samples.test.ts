import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { referenceFile, withoutReferenceData } from '../../../../support/reference-data.ts';
import { loadReader, open, read } from './support.ts';

beforeAll(loadReader);

describe.skipIf(withoutReferenceData())("HEC's sample files", () => {
  const sample = (version: number) => readFileSync(referenceFile('formats', `sample${version}.dss`));
  const stamp = (time: number) => new Date(1000 * time).toISOString().slice(0, 19).replace('T', ' ');

  test.each([7, 6])("version %i has the 32 series that HEC's library reads", (version) => {
    const rows = readFileSync(referenceFile('formats', 'sample-dss-contents.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1);
    const { columns } = read(sample(version));
    expect([columns.length, rows.length]).toEqual([32, 32]);
    for (const [path, , , first, last, ...figures] of rows.map((row) => row.split(','))) {
      const [{ times, values }] = columns.find((column) => column.path?.toUpperCase() === path.toUpperCase())!.tracks;
      const present = values.filter((value) => !Number.isNaN(value));
      const [count, valid, firstValue, mean, highest] = figures.map(Number);
      expect([path, stamp(times[0]), stamp(times.at(-1)!), values.length, present.length]).toEqual([
        path,
        first,
        last,
        count,
        valid,
      ]);
      expect(values[0]).toBeCloseTo(firstValue, 4);
      expect(Math.abs(present.reduce((sum, value) => sum + value) / valid - mean), path).toBeLessThan(0.00006);
      expect(present.reduce((a, b) => Math.max(a, b))).toBeCloseTo(highest, 4);
    }
  });

  test('both versions have the same paired data', () => {
    const [newer, older] = [7, 6].map((version) => open(sample(version), { tablesOnly: true }).tables);
    expect(newer).toHaveLength(4);
    expect(older).toEqual(newer);
    expect(newer.find(({ name }) => name.includes('DEER CREEK'))).toMatchObject({
      argument: { label: 'STAGE', unit: 'FEET', values: { length: 34 } },
      result: { label: 'FLOW', unit: 'CFS' },
    });
  });
});
