import { range, sum } from '../src/core/base/arrays.ts';
import { tryRandomObligations } from '../tests/support/obligations.ts';
import { table } from './table.ts';

const NETWORKS = 60;

export async function benchObligations(): Promise<void> {
  const counts: number[][] = [];
  for (const seed of range(NETWORKS)) {
    const { inForce, broken, avoidable } = await tryRandomObligations(seed);
    for (const { name, lake, miss } of avoidable)
      console.log(`Seed ${seed}: “${name}” of lake ${lake} by ${miss} m³/s.`);
    if (avoidable.length > 0) process.exitCode = 1;
    counts.push([1, inForce, broken.length, avoidable.length]);
  }
  const headings = ['Networks', 'Obligations in force', 'Broken', 'Could have been kept'];
  const totals = headings.map((_, column) => sum(counts.map((row) => row[column])));
  console.log(table(headings, [totals]));
}
