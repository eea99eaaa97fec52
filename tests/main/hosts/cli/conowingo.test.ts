import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src/core/base/arrays.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { projectFile, temporaryFolder } from '../../../support/backend.ts';
import { cliJson } from '../../../support/cli.ts';
import { series, timed } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const read = (name: string) => readFileSync(referenceFile('conowingo', name), 'utf8').trim().split(/\s+/).map(Number);

describe.skipIf(withoutReferenceData())('the Conowingo example on the flows and prices of 1999', () => {
  test('Muddy Run’s energy is that of its exported flows and levels', async () => {
    const { model } = loadExample('conowingo');
    const lateral = read('nLatConowingo99.txt');
    const flows = read('MariettaFlows99.txt').map((cfs, day) => (cfs + lateral[day]) * 0.3048 ** 3);
    const path = projectFile({
      model: { ...model, periods: [{ name: '1999', start: '1999-01-01', end: '1999-12-31', storages: [] }] },
      series: [
        series('Susquehanna', flows, { start: '1999-01-01' }),
        timed('Price', read('Pavg99.txt'), { start: '1999-01-01', quantity: 'price' }),
      ],
    });
    const out = join(temporaryFolder(), 'steps.csv');
    await cliJson('simulate', path, '--out', out);
    const [headings, ...rows] = readFileSync(out, 'utf8').trim().split('\r\n');
    const cells = rows.map((row) => row.split(','));
    function column(name: string) {
      const place = headings.split(',').findIndex((heading) => heading.startsWith(`${name} (`) || heading === name);
      expect(place, name).toBeGreaterThan(0);
      return cells.map((row) => Number(row[place]));
    }

    // The head is between the two lakes, each halfway through the hour. The plant's own head is not read.
    const [upper, lower] = [column('Muddy Run level'), column('Conowingo level')];
    const gap = (hour: number) => upper[Math.max(hour, 0)] - lower[Math.max(hour, 0)];
    const energy = (flow: number[]) =>
      sum(range(8760).map((hour) => (9.81e-6 * flow[hour] * (gap(hour - 1) + gap(hour))) / 2));
    const generated = 0.87 * energy(column('Muddy Run powerhouse turbine flow'));
    const pumped = energy(column('Muddy Run powerhouse pumped flow')) / 0.9;
    const [power, pumpPower] = [column('Muddy Run powerhouse power'), column('Muddy Run powerhouse pumping power')];

    expect(rows).toHaveLength(8760);
    expect(generated).toBeGreaterThan(1000);
    expect(Math.abs(sum(power) / 1000 / generated - 1)).toBeLessThan(0.01);
    expect(Math.abs(sum(pumpPower) / 1000 / pumped - 1)).toBeLessThan(0.01);
  });
});
