// The catalogue of a file of version 7, whose addresses count words of eight bytes from 0.
import { readIrregular, readPaired, readRegular, type Stored } from './blocks7.ts';
import { check, checkAdjoining, Uncertainty, type DssFile, type DssRecord } from './records.ts';
import type { Words } from './words.ts';

const HEADER = { records: 3, size: 5, slots: 15, table: 19, binLength: 23, endMark: 99 };
const ENTRY = { hash: 0, status: 1, nameLength: 2, address: 3, type: 4, name: 7 };
const INFO = { mark: 0, status: 1, nameLength: 2, type: 4, first: 9, last: 10, areas: 13, count: 26, name: 30 };
const MARKS = { endOfHeader: -97531, info: -97534 };
/** A record that was deleted and brought back has 0. */
const LIVE = [0, 1];
const ALIAS = 2;
/** Moved, deleted, renamed, a deleted alias, and deleted with its space used again. */
const GONE = [10, 11, 12, 13, 15];
const LONGEST_NAME = 400;

function readEntry(file: Words, entry: Words): DssRecord {
  const [status, length] = [entry.long(ENTRY.status), entry.integer(2 * ENTRY.nameLength)];
  check(length > 0 && length <= LONGEST_NAME, 'its catalogue has a pathname of an impossible length');
  const [pathname, address] = [entry.text(2 * ENTRY.name, length), entry.long(ENTRY.address)];
  const type = entry.integer(2 * ENTRY.type);
  if (status === ALIAS) return { pathname, type, address, barred: 'a second name for another record' };
  const info = file.part(2 * address, 2 * INFO.name + Math.ceil(length / 4));
  const ownType = info.integer(2 * INFO.type);
  check(
    LIVE.includes(status) &&
      info.long(INFO.mark) === MARKS.info &&
      LIVE.includes(info.long(INFO.status)) &&
      info.long(INFO.nameLength) === length &&
      info.text(2 * INFO.name, length).toUpperCase() === pathname.toUpperCase() &&
      // Writing over a record may change its precision, and only one of the two says so.
      [0, 5].includes(Math.abs(ownType - type)),
    'its catalogue and its records disagree',
  );
  return { pathname, type: ownType, address };
}

/** A table of slots leads to bins of pathnames, and the last word of a full bin leads to the next. */
function readCatalogue(file: Words): DssRecord[] {
  const [slots, binLength] = [file.long(HEADER.slots), file.long(HEADER.binLength)];
  check(slots > 0 && binLength >= 20 && binLength <= 1000, 'its header is broken');
  const table = file.part(2 * file.long(HEADER.table), 2 * slots);
  const records: DssRecord[] = [];
  const visited = new Set<number>();
  for (let slot = 0; slot < slots; slot++) {
    for (let address = table.long(slot); address !== 0; address = file.long(address + binLength - 1)) {
      check(!visited.has(address) && 2 * binLength * visited.size < file.length, 'its catalogue runs in a circle');
      visited.add(address);
      const bin = file.part(2 * address, 2 * binLength);
      for (let at = 0; at < binLength - 2 && bin.long(at + ENTRY.hash) !== 0;) {
        const nameWords = bin.integer(2 * (at + ENTRY.nameLength) + 1);
        check(nameWords > 0, 'its catalogue has a pathname of an impossible length');
        const entry = bin.part(2 * at, 2 * (ENTRY.name + nameWords));
        if (!GONE.includes(entry.long(ENTRY.status))) records.push(readEntry(file, entry));
        at += ENTRY.name + nameWords;
      }
    }
  }
  return records;
}

export function openVersion7(whole: Words, revision: string): DssFile {
  check(whole.length >= 2 * (HEADER.endMark + 1) && 2 * whole.long(HEADER.size) <= whole.length, 'it is cut short');
  check(whole.long(HEADER.endMark) === MARKS.endOfHeader, 'its header is broken');
  const records = readCatalogue(whole);

  function stored({ pathname, type, address }: DssRecord): Stored {
    const areas = [0, 1, 2, 3, 4].map((area) => [0, 1].map((at) => whole.long(address + INFO.areas + 2 * area + at)));
    if (areas[0][1] === 0) throw new Uncertainty('it has no header that describes its values');
    checkAdjoining(areas.map(([at, length]) => [at, Math.ceil(length / 2)]));
    const [header, secondHeader, , values, secondValues] = areas.map(([at, length]) => whole.part(2 * at, length));
    const dated = (word: number): [number, number] => [whole.integer(2 * word), whole.integer(2 * word + 1)];
    return {
      ...{ pathname, type, header, secondHeader, values, secondValues },
      count: whole.long(address + INFO.count),
      dates: [dated(address + INFO.first), dated(address + INFO.last)],
      isAligned: revision.toUpperCase() >= 'HA',
    };
  }

  return {
    records,
    stated: whole.long(HEADER.records) + records.filter(({ barred }) => barred).length,
    regular: (record) => readRegular(stored(record)),
    irregular: (record) => readIrregular(stored(record)),
    paired: (record) => readPaired(stored(record)),
  };
}
