// The catalogue of a file of version 6, whose addresses count words of four bytes from 1.
import { InputError } from '../../../base/errors.ts';
import { readIrregular, readPaired, readRegular, type Stored } from './blocks6.ts';
import { check, checkAdjoining, type DssFile, type DssRecord } from './records.ts';
import { Words } from './words.ts';

const HEADER = { records: 1, size: 5, slots: 14, structure: 15, binLength: 18, firstBin: 19, length: 69 };
const STRUCTURES = { table: 1, binForEachSlot: 2 };
/** An entry and a record's header each hold the pathname. The places of their later fields count from its end. */
const ENTRY = { status: 0, nameLength: 1, name: 2, address: 0, type: 4, rest: 9 };
const INFO = { mark: 0, status: 1, nameLength: 2, name: 3, rest: 25 };
const FIELDS = { password: 0, values: 2, count: 4, type: 14, compression: 15, quality: 16, headers: 17 };
const INFO_MARK = -9753;
/** Ten is added for a long pathname. */
const LIVE = [1, 11];
/** Deleted, renamed, and deleted and then written anew. */
const GONE = [2, 3, 4, 12, 13, 14];
const BIN_IS_FULL = -1;
const BEING_WRITTEN = -1357;
const LONGEST_NAME = 400;
/** Of every 128 words on the disk, the last is no part of the file. */
const USED = 127;

type Fetch = (address: number, count: number) => Words;

const placeOnDisk = (address: number): number => address - 1 + Math.floor((address - 1) / USED);

function fetchFrom(disk: Words): Fetch {
  return (address, count) => {
    check(
      (address > 0 || count === 0) && count >= 0 && placeOnDisk(address + count - 1) < disk.length,
      'an address is out of bounds',
    );
    const bytes = new Uint8Array(4 * count);
    for (let done = 0; done < count;) {
      const run = Math.min(count - done, USED - ((address + done - 1) % USED));
      bytes.set(disk.part(placeOnDisk(address + done), run).bytes, 4 * done);
      done += run;
    }
    return new Words(bytes);
  };
}

function fieldsAfterName(fetch: Fetch, { address, pathname }: Pick<DssRecord, 'address' | 'pathname'>): Words {
  return fetch(address + INFO.name + Math.ceil(pathname.length / 4), INFO.rest);
}

function readEntry(fetch: Fetch, entry: Words, revision: string): DssRecord {
  const length = entry.integer(ENTRY.nameLength);
  const [pathname, rest] = [entry.text(ENTRY.name, length), entry.part(entry.length - ENTRY.rest, ENTRY.rest)];
  const address = rest.integer(ENTRY.address);
  const [info, fields] = [
    fetch(address, INFO.name + Math.ceil(length / 4)),
    fieldsAfterName(fetch, { address, pathname }),
  ];
  const [type, listedType] = [fields.integer(FIELDS.type), rest.integer(ENTRY.type)];
  check(
    LIVE.includes(entry.integer(ENTRY.status)) &&
      info.integer(INFO.mark) === INFO_MARK &&
      LIVE.includes(info.integer(INFO.status)) &&
      info.integer(INFO.nameLength) === length &&
      info.text(INFO.name, length) === pathname &&
      (listedType === 0 || [0, 5].includes(Math.abs(type - listedType))),
    'its catalogue and its records disagree',
  );
  const isLocked = revision >= 'E' && fields.integer(FIELDS.password) !== 0;
  return { pathname, type, address, ...(isLocked && { barred: 'a record with a password' }) };
}

function readCatalogue(fetch: Fetch, disk: Words, revision: string): DssRecord[] {
  const [slots, structure, binLength, firstBin] = [
    HEADER.slots,
    HEADER.structure,
    HEADER.binLength,
    HEADER.firstBin,
  ].map((at) => disk.integer(at));
  check(
    slots > 0 && Object.values(STRUCTURES).includes(structure) && binLength > ENTRY.rest && binLength <= 1000,
    'its header is broken',
  );
  const table = structure === STRUCTURES.table ? fetch(HEADER.length + 1, slots) : undefined;
  const records: DssRecord[] = [];
  const visited = new Set<number>();
  for (let slot = 0; slot < slots; slot++) {
    let address = table ? table.integer(slot) : firstBin + slot * binLength;
    while (address !== 0) {
      check(!visited.has(address) && binLength * visited.size < disk.length, 'its catalogue runs in a circle');
      visited.add(address);
      const bin = fetch(address, binLength);
      let at = 0;
      while (at < binLength - 2 && ![0, BIN_IS_FULL].includes(bin.integer(at + ENTRY.status))) {
        const length = bin.integer(at + ENTRY.nameLength);
        check(length > 0 && length <= LONGEST_NAME, 'its catalogue has a pathname of an impossible length');
        const entry = bin.part(at, ENTRY.name + Math.ceil(length / 4) + ENTRY.rest);
        if (!GONE.includes(entry.integer(ENTRY.status))) records.push(readEntry(fetch, entry, revision));
        at += entry.length;
      }
      address = at < binLength - 2 && bin.integer(at) === BIN_IS_FULL ? bin.integer(binLength - 2) : 0;
    }
  }
  return records;
}

export function openVersion6(disk: Words, revision: string): DssFile {
  check(disk.length >= HEADER.length, 'it is cut short');
  const size = disk.integer(HEADER.size);
  if (Object.values(STRUCTURES).includes(disk.integer(HEADER.structure) / 2 ** 24))
    throw new InputError('This HEC-DSS file has its bytes in reverse order. Convert it to version 7 in HEC-DSSVue.');
  if (size === BEING_WRITTEN)
    throw new InputError('A program is writing this HEC-DSS file, or stopped while it did. Close that program first.');
  check(placeOnDisk(size - 1) < disk.length, 'it is cut short');
  const fetch = fetchFrom(disk);

  function stored(record: DssRecord): Stored {
    const fields = fieldsAfterName(fetch, record);
    const areas = [FIELDS.headers, FIELDS.headers + 2, FIELDS.headers + 4, FIELDS.values].map(
      (at) => [fields.integer(at), fields.integer(at + 1)] as const,
    );
    checkAdjoining(areas);
    const [header, compressionHeader, , values] = areas.map((area) => fetch(...area));
    const [count, compression, quality] = [FIELDS.count, FIELDS.compression, FIELDS.quality].map((at) =>
      fields.integer(at),
    );
    return { ...record, header, compressionHeader, values, count, compression, hasQuality: quality !== 0, revision };
  }

  return {
    records: readCatalogue(fetch, disk, revision),
    stated: disk.integer(HEADER.records),
    regular: (record) => readRegular(stored(record)),
    irregular: (record) => readIrregular(stored(record)),
    paired: (record) => readPaired(stored(record)),
  };
}
