import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { mean } from '../../../../src/core/base/arrays.ts';
import { toDay } from '../../../../src/core/base/time.ts';
import { ACRE_FOOT, CUBIC_FOOT } from '../../../../src/core/base/units.ts';
import { readDataFile } from '../../../../src/core/exchange/formats/read.ts';
import { fileSources } from '../../../../src/core/exchange/operation/sources.ts';
import { findLevelTables, toLakeTable } from '../../../../src/core/exchange/operation/table-file.ts';
import { quantile } from '../../../../src/core/numerics/statistics/summary.ts';
import { reviewRecord } from '../../../../src/core/studies/fitting/record-review.ts';
import { operatedDays, recordText } from '../../../support/operation-record.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const DAYS = operatedDays();
const bytes = (text: string) => new TextEncoder().encode(text);
const reviewText = (text: string, choices = {}, table?) =>
  reviewRecord(
    'Lake',
    fileSources(readDataFile(bytes(text), 'lake.csv', { keepStep: true })),
    { columns: {}, ...choices },
    table,
  );
const review = (columns: Parameters<typeof recordText>[0], choices = {}, table?) =>
  reviewText(recordText(columns), choices, table);
const roles = ({ columns }) => columns.map(({ role }) => role ?? '-').join(' ');
const net = (day) => day.inflow - day.evaporation;

/** Whatever the file's units and timing, the record is that of the lake. */
function expectTheLake({ checked, problem }) {
  expect(problem).toBeUndefined();
  const { storage, release } = checked.record;
  const day = toDay(DAYS[500].date);
  expect(storage.members[0][day - storage.start]).toBeCloseTo(DAYS[500].storage, 2);
  expect(mean(release.members[0])).toBeCloseTo(mean(DAYS.map((each) => each.release)), 2);
}

describe('the columns of a record', () => {
  it('are refused where the user has exchanged inflow and release', () => {
    const columns = { 'A (m3/s)': net, 'B (m3/s)': (d) => d.release, 'C (hm3)': (d) => d.storage };
    expect(review(columns, { columns: { inflow: ['B'], release: ['A'] } }).problem).toContain('exchanged');
    expectTheLake(review(columns, { columns: { inflow: ['A'], release: ['B'] } }));
  });

  it.each([
    ['Aportación (m3/s)', 'Salida (m3/s)', 'Volumen embalsado (hm3)', 'Cota (msnm)'],
    ['val_vazaoafluente', 'val_vazaodefluente', 'val_volume', 'val_nivelmontante'],
    ['Zufluss [m³/s]', 'Abgabe [m³/s]', 'Speicherinhalt [Mio m³]', 'Stauhöhe [m]'],
    ['Débit entrant (m3/s)', 'Débit sortant (m3/s)', 'Volume (hm3)', 'Cote (m NGF)'],
    ['Приток (м3/с)', 'Сброс (м3/с)', 'Объем', 'Уровень (м)'],
    ['入库流量', '出库流量', '蓄水量', '库水位'],
    ['Qin', 'Qout', 'V', 'Pool elevation'],
  ])('are known by their headings: %s', (inflow, release, storage, level) => {
    const found = review({
      [level]: (d) => d.level,
      [release]: (d) => d.release,
      [storage]: (d) => d.storage,
      [inflow]: net,
    });
    expect(roles(found)).toBe('level release storage inflow');
    expectTheLake(found);
  });

  it('are found by the balance alone, with their units and their timing', () => {
    const found = review({
      alfa: (d) => d.spill / CUBIC_FOOT,
      bravo: (d) => d.before / ACRE_FOOT,
      charlie: (_, index) => 500 + 100 * Math.sin(index),
      echo: (d) => d.turbine / CUBIC_FOOT,
      foxtrot: (d) => net(d) / CUBIC_FOOT,
    });
    expect(roles(found)).toBe('release storage - release inflow');
    expect(found.checked).toMatchObject({ storageAt: 'start', record: { units: 'us' } });
    expect(found.warnings.join()).toContain('taken to be in cfs, by which the balance closes');
    expectTheLake(found);
  });

  const lake = { 'Storage (hm3)': (d) => d.storage };
  const [turbine, spill] = [(d) => d.turbine, (d) => d.spill];
  it.each([
    ['- - release', { 'Turbine (m3/s)': turbine, 'Spill (m3/s)': spill, 'Total outflow (m3/s)': (d) => d.release }],
    ['release release', { 'Release (m3/s)': turbine, 'Spill (m3/s)': spill }],
    ['release release', { 'Turbine (m3/s)': turbine, 'Spill (m3/s)': (d) => d.spill || '' }],
  ])('count each way out once, with an inflow or without: %s', (expected, outs) => {
    for (const more of [{}, { 'Inflow (m3/s)': net }]) {
      const found = review({ ...lake, ...outs, ...more });
      expect(roles(found)).toContain(`storage ${expected}`);
      expectTheLake(found);
    }
  });

  it('include an evaporation only where the inflow is not net of it', () => {
    const rest = {
      ...lake,
      'Outflow (m3/s)': (d) => d.release,
      'Evap (m3/s)': (d) => d.evaporation,
      'Output (MWh)': turbine,
    };
    expect(roles(review({ ...rest, 'Inflow (m3/s)': (d) => d.inflow }))).toBe(
      'storage release evaporation power inflow',
    );
    expect(roles(review({ ...rest, 'Inflow (m3/s)': net }))).toBe('storage release - power inflow');
  });
});

describe('the balance of a record', () => {
  const flows = { 'Inflow (m3/s)': net, 'Outflow (m3/s)': (d) => d.release };

  it('refuses a wrong unit, and names the right one', () => {
    const { problem, checked } = review({ ...flows, 'Storage (hm3)': (d) => 1000 * d.storage });
    expect(checked).toBeUndefined();
    expect(problem).toContain('would close if the storage were in 1000 m³, not hm³');
    const mixed = review({ ...flows, 'Inflow (m3/s)': (d) => net(d) / CUBIC_FOOT, 'Storage (hm3)': (d) => d.storage });
    expect(mixed.problem).toMatch(/unit is wrong/);
  });

  it('shows a wrong reading, and says when the timing given closes worse', () => {
    const columns = { ...flows, 'Storage (hm3)': (d, index) => d.storage + (index === 40 ? 9 : 0) };
    const { openings, closedShare } = review(columns).checked!.closure!;
    expect(openings.rows).toEqual([['2010-02-10', '2010-02-11', expect.closeTo(9, 2), expect.closeTo(9, 2)]]);
    expect(closedShare).toBeCloseTo(1 - 2 / 1099, 9);
    expect(review(columns, { storageAt: 'start' }).warnings.join()).toContain('closes better with');
  });

  it('finds an evaporation in volumes beside flows that are rates', () => {
    const { columns } = review({
      storage: (d) => d.storage,
      inflow: (d) => d.inflow,
      outflow: (d) => d.release,
      evaporation: (d) => 0.0864 * d.evaporation,
    });
    expect(columns.map(({ inferredUnit }) => inferredUnit)).toEqual(['hm³', 'm³/s', 'm³/s', 'hm³/day']);
  });

  it('joins weekly readings of storage, and says which release it could not check', () => {
    const { checked, warnings } = review({
      'Storage (hm3)': (d, index) => (index % 7 ? '' : d.storage),
      'Outflow (m3/s)': (d) => d.release,
      'Canal (m3/s)': () => 1,
    });
    expect(mean(checked!.record.inflow.members[0])).toBeCloseTo(mean(DAYS.slice(1).map(net)), 3);
    expect(warnings.join()).toMatch(/was taken to include “Canal”.*about every 7 days/);
  });

  it('is not led to the wrong timing by a release that follows the inflow', () => {
    let storage = 0;
    const { checked, warnings } = review({
      'Storage (hm3)': (d) => (storage += (0.0864 * d.inflow) / 2),
      'Outflow (m3/s)': (d) => d.inflow / 2,
    });
    expect(checked!.storageAt).toBe('end');
    expect(warnings.join()).toContain('The record does not show which it is');
  });

  it('gives the capacity behind a storage in per cent', () => {
    expectTheLake(review({ ...flows, 'Storage (%)': (d) => d.storage / 0.95 }));
  });

  it('asks for a table where there are only levels, and then uses it', () => {
    const columns = { ...flows, 'Level (m)': (d) => d.level };
    expect(review(columns)).toMatchObject({
      needsTable: true,
      problem: expect.stringContaining('table of level and storage'),
    });
    const table = (heading) =>
      toLakeTable(
        findLevelTables({ name: 't', bytes: bytes(`Level (m),${heading}\n100,0\n110,50\n120,100`) })[0],
        't',
        'si',
        () => undefined,
      );
    expectTheLake(review(columns, {}, table('Storage (hm3)')));
    expect(review(columns, {}, table('Storage (acre-ft)')).problem).toContain('a unit is wrong');
  });

  it.each(['start', 'end'])('finds a storage of the %s of the day with no inflow, and computes that', (timing) => {
    const columns = {
      'Storage (hm3)': (d) => (timing === 'end' ? d.storage : d.before),
      'Outflow (m3/s)': (d) => d.release,
    };
    const { storageAt, record } = review(columns, { smooth: false }).checked!;
    expect(storageAt).toBe(timing);
    expect(record.inflow.members[0][toDay(DAYS[500].date) - record.inflow.start]).toBeCloseTo(net(DAYS[500]), 2);
  });

  it('takes monthly volumes with no unit', () => {
    const months = [...Map.groupBy(DAYS.slice(0, 1096), ({ date }) => date.slice(0, 7))].map(([month, days]) => {
      const volume = (read) => 0.0864 * days.length * mean(days.map(read));
      return [month, volume(net), volume((d) => d.release), days.at(-1)!.storage]
        .map((cell) => (cell as any).toFixed?.(4) ?? cell)
        .join();
    });
    const { record, closure } = reviewText(['month,inflow,release,storage', ...months].join('\n')).checked!;
    expect(record.inflow.step).toBe('month');
    expect(closure!.medianError).toBeLessThan(1e-3);
  });

  it('makes an hourly record daily, with the storage of midnight', () => {
    const hours = DAYS.slice(0, 40).flatMap((d) =>
      Array.from({ length: 24 }, (_, hour) =>
        [
          `${d.date} ${String(hour).padStart(2, '0')}:00`,
          ...[net(d), d.release, d.before + ((d.storage - d.before) * hour) / 24].map((value) => value.toFixed(6)),
        ].join(),
      ),
    );
    const { checked, warnings } = reviewText(['time,Inflow (m3/s),Outflow (m3/s),Storage (hm3)', ...hours].join('\n'));
    expect(checked!.record.storage.members[0][10]).toBeCloseTo(DAYS[10].storage, 4);
    expect(warnings.join()).toContain('were made daily');
  });
});

describe.skipIf(withoutReferenceData())('real records', () => {
  const text = (name: string) => readFileSync(referenceFile('operation', name), 'utf8');

  it('reads Folsom with nothing said, and computes its published inflow to a median of 1 cfs', () => {
    const found = reviewText(text('cdec-FOL.csv'));
    expect([roles(found), found.checked!.storageAt]).toEqual(['inflow release storage evaporation - level', 'end']);
    const published = found.checked!.record.inflow;
    const { inflow } = reviewText(text('cdec-FOL.csv'), { columns: { inflow: [] }, smooth: false }).checked!.record;
    const errors = inflow.members[0].map((flow, day) =>
      Math.abs(flow - published.members[0][day + inflow.start - published.start]),
    );
    expect(quantile(errors, 0.5) / CUBIC_FOOT).toBeLessThan(1);
  });

  it.each(['60', '975', '1020'])('finds the units and the timing of C-GDROM %s', (id) => {
    const { columns, checked } = reviewText(text(`cgdrom-${id}.csv`));
    expect([...columns.map(({ inferredUnit }) => inferredUnit), checked!.storageAt]).toEqual([
      'hm³/day',
      'hm³',
      'hm³/day',
      'start',
    ]);
  });
});
