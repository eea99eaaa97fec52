import type { Hints } from '../../../../../src/core/exchange/formats/hints.ts';
import { withReaders } from '../../../../../src/core/exchange/formats/loading.ts';
import { convertAsAsked } from '../../../../../src/core/exchange/formats/own-step.ts';
import { createContext, openDataFile, readDataFile } from '../../../../../src/core/exchange/formats/read.ts';
import { writeDss } from '../../../../support/dss.ts';

export const loadReader = () =>
  withReaders(() => open(writeDss(7, [{ path: '/A/B/C///F/', ordinates: [1], values: [1] }])));

export const open = (bytes: Uint8Array, hints: Hints = {}) => openDataFile(bytes, createContext(hints));
export const read = (bytes: Uint8Array, hints: Hints = {}) => readDataFile(bytes, 'test.dss', hints);

/** The first series, as the file has it. */
export function points(bytes: Uint8Array, hints: Hints = {}) {
  const [{ times, values }] = read(bytes, hints).columns[0].tracks;
  return { times: Array.from(times, (time) => new Date(1000 * time).toISOString().slice(0, 16)), values: [...values] };
}

/** The first series, as a project would store it. */
export function stored(bytes: Uint8Array, hints: Hints = {}) {
  const { columns } = read(bytes, { keepStep: true, ...hints });
  const { name, ...series } = convertAsAsked(columns[0], { source: '', warn: () => undefined }).series;
  return series;
}
