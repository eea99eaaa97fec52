import { expect, test } from 'vitest';
import { brief, count, dateAfter, read } from './support.ts';

const rowsWith = (values: number[]) => values.map((value, day) => `${dateAfter(day)},${value}`);
const readValues = (values: number[]) => read(`Date,Q\n${rowsWith(values).join('\n')}`);
const gapsIn = (text: ReturnType<typeof read>) =>
  brief(text.first)
    .slice(3)
    .flatMap((value, day) => (Number.isNaN(value) ? [day] : []));

const calm = count(40).map((day) => 20 + (day % 7));
const ramp = (from: number, step: number) => count(40, 0).map((day) => from + day * step);
/** Whole numbers that jump about within ± `size`. */
const noise = (length: number, size: number) => count(length).map((day) => Math.round(size * Math.sin(day * day)));

test.each([
  ['in a net inflow that is nearly as low', ramp(-800, 15).toSpliced(4, 2, -999, -999), [4, 5]],
  ['in a net inflow that passes it at other times', ramp(-1510, 50).with(35, -999), [35]],
  ['below a noisy net inflow', noise(200, 900).with(50, -999), [50]],
  ['again and again in a noisy net inflow', noise(200, 1500).with(9, -999).with(70, -999).with(99, -999), [9, 70, 99]],
  ['beside a spike', calm.toSpliced(10, 3, 9999, 7500, -999), [10, 12]],
  ['in a record with greater floods', calm.toSpliced(5, 4, 4000, 15_000, 9000, 2000).with(30, 9999), [30]],
  ['in a large river', ramp(5000, 20).with(0, 9999).with(20, 9999), [0, 20]],
  ['with decimals', ramp(400, 5).with(7, 999.9), [7]],
  ['of two digits', ramp(-70, 3).with(20, -99), [20]],
  ['of a logger', ramp(12_000, 100).with(3, 32_767), [3]],
])('a code %s is a gap', (_, values, gaps) => {
  const reading = read(`Date,Q,Other\n${rowsWith(values).join(',1\n')},1`);
  // Gaps at the start of a series are dropped.
  const dropped = gaps[0] === 0 ? 1 : 0;
  expect(gapsIn(reading).map((day) => day + dropped)).toEqual(gaps.slice(dropped));
  expect(reading.first.members[0]).toHaveLength(values.length - dropped);
  expect(reading.warnings).toContain('read as a missing value');
});

test('the order of the rows makes no difference', () => {
  const rows = rowsWith(ramp(-1510, 50).with(35, -999));
  expect(gapsIn(read(`Date,Q\n${rows.map((_, at) => rows[(at * 17) % 40]).join('\n')}`))).toEqual([35]);
});

test.each([
  ['the peak of a flood', calm.toSpliced(10, 7, 400, 2500, 7000, 9999, 6500, 2000, 300)],
  ['on the way of a net inflow', ramp(-1199, 20)],
  ['999 in a calm river', calm.with(8, 999)],
])('%s is kept, and pointed out', (_, values) => {
  const reading = readValues(values);
  expect(gapsIn(reading)).toEqual([]);
  expect(reading.warnings).toMatch(/999 \(1 time\) was kept/);
});

test('−99 is as good as its neighbours in a long net inflow', () => {
  const values = noise(5000, 300);
  expect(values).toContain(-99);
  const reading = readValues(values);
  expect([gapsIn(reading), reading.warnings]).toEqual([[], '']);
});
