// Every variable of a run at every step, as CF NetCDF 3. A record is a step or, in an ensemble, a member.
import { range } from '../../../base/arrays.ts';
import type { Note, Sink } from '../../../base/tables.ts';
import { toShown, unitOf, type UnitSystem } from '../../../base/units.ts';
import type { RunSteps } from '../format.ts';
import { unitLabel } from '../write/labels.ts';
import {
  createNamer,
  defineBounds,
  describeFile,
  describeTimes,
  describeValues,
  MEMBER_ATTRIBUTES,
} from './describe.ts';
import { encodeDoubles, encodeFile, numberVariable, type Definition } from './encode.ts';

export function writeRunFile(run: RunSteps, system: UnitSystem, notes: readonly Note[] | undefined, sink: Sink): void {
  const { variables, isTimed, memberCount } = run;
  const edges = Float64Array.from(run.edges, (tick) => (isTimed ? tick / 1000 : tick));
  const name = createNamer();
  const steps = { name: name('time'), size: edges.length - 1 };
  const members = { name: name('realization'), size: memberCount };
  const [ends, bounds] = [name('end_time'), name('time_bounds')];
  const times: Definition[] = [
    { name: steps.name, dimensions: [steps], attributes: describeTimes(isTimed, 'Start of the step', bounds) },
    { name: ends, dimensions: [steps], attributes: describeTimes(isTimed, 'End of the step', bounds) },
    defineBounds(bounds, [steps]),
  ];
  const definitions = variables.map(({ label, quantity, method }): Definition => ({
    name: name(label),
    dimensions: memberCount > 1 ? [members, steps] : [steps],
    attributes: {
      ...describeValues(label, unitLabel({ name: label, quantity }, system), method),
      coordinates: method === 'reading' ? ends : undefined,
    },
  }));
  const units = variables.map(({ quantity }) => unitOf(quantity, system));
  const shown = (row: readonly unknown[]): number[] =>
    row.slice(-units.length).map((cell, at) => toShown(Number(cell), units[at]));
  const span = (step: number): number[] => [edges[step], edges[step + 1]];
  let done = 0;

  if (memberCount === 1) {
    sink(encodeFile(describeFile(notes), [], [...times, ...definitions]));
    for (const rows of run.batches)
      sink(encodeDoubles(rows.flatMap((row) => [...span(done), ...span(done++), ...shown(row)])));
    return;
  }
  const timeValues = [edges.subarray(0, -1), edges.subarray(1), range(steps.size).flatMap(span)];
  const fixed = times.map((definition, at) => numberVariable(definition, timeValues[at]));
  const numbers = { name: members.name, dimensions: [members], attributes: MEMBER_ATTRIBUTES };
  sink(encodeFile(describeFile(notes), fixed, [numbers, ...definitions]));
  const columns = variables.map(() => new Float64Array(steps.size));
  for (const rows of run.batches) {
    for (const row of rows) {
      shown(row).forEach((value, at) => (columns[at][done % steps.size] = value));
      if (++done % steps.size === 0)
        for (const values of [[done / steps.size], ...columns]) sink(encodeDoubles(values));
    }
  }
}
