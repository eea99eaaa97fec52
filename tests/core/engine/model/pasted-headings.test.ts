import { expect, test } from 'vitest';
import { readPasted, splitCells, type PastedColumn } from '../../../../src/core/exchange/formats/pasted-table.ts';

const LAKE: PastedColumn[] = [
  { label: 'Level', quantity: 'level', rises: true },
  { label: 'Storage', quantity: 'volume', rises: true },
  { label: 'Area', quantity: 'area', optional: true },
];
const LEVEL_AND_FLOW: PastedColumn[] = [LAKE[0], { label: 'Flow', quantity: 'flow' }];

function paste(text: string, columns = LAKE) {
  const pasted = readPasted(splitCells(text), columns, 'si');
  if ('error' in pasted) throw new Error(pasted.error);
  const rows = pasted.value.rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : +cell.toFixed(6))));
  return { rows, notes: pasted.value.notes.join(' ') };
}

test.each([
  'Level\tArea\tStorage\n500\t2\t40',
  'Storage\tLevel\tArea\n40\t500\t2',
  'Water surface elevation,Surface area,Capacity\n500,2,40',
  'Cota (msnm);Área (ha);Volumen (hm³)\n500,0;200;40',
  'Cote (m NGF)\tSurface (km²)\tVolume (Mm3)\n500\t2\t40',
  'Stauhöhe\tWasserfläche\tSpeicherinhalt\nm ü. M.\tm²\t1000 m³\n500\t2000000\t40000',
  'Quota\tSuperficie [1000 m2]\tVolume [m3]\n500\t2000\t40000000',
  'elev_m,area_ha,stor_mcm\n500,200,40',
  'H\tA\tV\n500\t2\t40',
  'm\tha\thm3\n500\t200\t40',
  'Level (m) Area (ha) Storage (hm3)\n500 200 40',
  'Level m Area ha Storage hm3\n500 200 40',
  'Lake level   Surface area   Gross storage\n500   2   40',
  'No\tLevel\tOutflow\tArea\tStorage\n1\t500\t\t2\t40',
  'Level\tArea\tWater held\n500\t2\t40',
  'Level\tStorage\tArea\n500\t40\t2',
  '500\t40\t2',
])('%j is a level, a storage and an area', (text) => expect(paste(text).rows).toEqual([[500, 40, 2]]));

test('what was moved, left out and converted is told', () => {
  const { rows, notes } = paste('stor_acft,stage_ft,discharge_cfs\n1000,100,7');
  expect(rows).toEqual([[30.48, 1.233482]]);
  expect(notes).toMatch(/level from “stage_ft”.*Left out: “discharge_cfs”.*Storage was taken in acre-ft/);
});

test('a word in brackets that is no known unit is pointed out', () => {
  expect(paste('Level\tStorage (barrels)\n1\t2').notes).toBe(
    'No unit was recognised in “Storage (barrels)”, so it was taken in hm³.',
  );
});

test('areas in American units', () => {
  for (const area of ['Area (ac)\n1\t1\t640', 'area_acres\n1\t1\t640', 'Area, sq mi\n1\t1\t1'])
    expect(paste(`Level\tStorage\t${area}`).rows).toEqual([[1, 1, 2.589988]]);
});

test('other tables follow their headings too', () => {
  expect(paste('Capacity\tElevation\n30\t500', LEVEL_AND_FLOW).rows).toEqual([[500, 30]]);
  const shares = ['Load', 'Efficiency'].map((label) => ({ label, quantity: 'fraction' as const }));
  expect(paste('Efficiency (%)\tLoad (%)\n90\t50', shares).rows).toEqual([[0.5, 0.9]]);
  expect(paste('Flow\tEfficiency (%)\n50\t90', shares).rows).toEqual([[0.5, 0.9]]);
  expect(paste('Level\tDate\n500\t1 Oct', [{ label: 'Date' }, LAKE[0]]).rows).toEqual([['10-01', 500]]);
  expect(paste('x\tTarget level\n1\t2', [LAKE[0], { ...LAKE[0], label: 'Value' }]).rows).toEqual([[1, 2]]);
});

test.each([
  ['Level\tArea\n500\t2', /No column is headed as the storage/],
  ['Level\tDischarge\n500\t2', /No column is headed as the storage/],
  ['Area\n1\n2', /No column is headed as the level/],
  ['Level\tGross storage\tLive storage\n500\t40\t30', /“Gross storage” and “Live storage” could each be/],
  ['Level\tStorage (yd³)\n500\t40', /unit in “Storage \(yd³\)” is not known/],
  ['500,10\n520,40', /could be one number, or 520 and 40/],
  ['500,100\n520,400', /could be one number, or 520 and 400/],
])('%j is refused', (text, message) => expect(() => paste(text)).toThrow(message));

test.each([
  ['500,0\n520,40', [500, 0], [520, 40]],
  ['500,0\n520,1250', [500, 0], [520, 1250]],
  ['Level,Storage\n500,10\n520,40', [500, 10], [520, 40]],
  ['500,0;0\n520,4;40,5', [500, 0], [520.4, 40.5]],
  ['Level\n500,10\n520,40', [500.1], [520.4]],
  ['500,25\n500,75', [500.25], [500.75]],
  ['500,05\n520,40', [500.05], [520.4]],
])('the commas of %j', (text, ...rows) => expect(paste(text).rows).toEqual(rows));

test('a comma is a decimal mark where only one column is needed', () => {
  expect(paste('10,5\n40,25', LAKE.slice(1)).rows).toEqual([[10.5], [40.25]]);
});
