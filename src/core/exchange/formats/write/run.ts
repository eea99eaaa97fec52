import { fileStream, type Note, type Sink } from '../../../base/tables.ts';
import type { UnitSystem } from '../../../base/units.ts';
import type { RunSteps } from '../format.ts';
import { findWriter, type RunFormat } from '../registry.ts';
import { streamTables } from './table.ts';

/** Gives the file to `sink` piece by piece, as the run is made. */
export async function streamRun(
  run: RunSteps,
  { format, units, notes }: { format: RunFormat; units: UnitSystem; notes?: readonly Note[] },
  sink: Sink,
): Promise<void> {
  const writer = findWriter(format);
  if ('series' in writer && writer.run) await writer.run(run, units, notes, sink);
  else streamTables([{ ...fileStream(run, units), notes }], format, sink);
}
