// From the records of a file to what a user chooses among: all the blocks and members of a path are one dataset.
import { InputError } from '../../../base/errors.ts';
import { isoDate } from '../../../base/time.ts';
import type { CatalogueEntry } from '../catalogue.ts';
import { parseBlockDate, splitPathname } from './intervals.ts';
import { check, TYPES, type DssFile, type DssRecord } from './records.ts';
import { openVersion6 } from './version6.ts';
import { openVersion7 } from './version7.ts';
import { Words } from './words.ts';

export interface Dataset extends CatalogueEntry {
  /** For a series: parts B and C, and whatever else tells it from the others in the file. */
  readonly name: string;
  /** The records of each member of a collection, in the order of their dates. Anything else has one, with no name. */
  readonly members: ReadonlyMap<string | undefined, readonly DssRecord[]>;
}

const [A, B, C, D, E, F] = [0, 1, 2, 3, 4, 5];
const COLLECTION = /^C:([^|]+)\|/i;
/** Where a place is. It goes with a series, and is no data of its own. */
const LOCATION = 20;
const isGrid = (type: number): boolean => type >= 400 && type < 500;
const isSeries = (type: number): boolean => [...TYPES.regular, ...TYPES.irregular].includes(type);

export function openDss(bytes: Uint8Array): DssFile {
  const words = new Words(bytes);
  check(words.length > 4, 'it is cut short');
  const [, version, revision] = /^(\d)-(..)$/s.exec(words.text(4, 4)) ?? ['', '', ''];
  check(version !== '', 'its header is broken');
  if (version !== '6' && version !== '7')
    throw new InputError(`This is a HEC-DSS file of version ${version}. Only versions 6 and 7 are read.`);
  const file = (version === '7' ? openVersion7 : openVersion6)(words, revision);
  check(file.records.length >= file.stated, 'its catalogue has fewer records than its header counts');
  return file;
}

function reasonNotRead({ pathname, type, barred }: DssRecord): string | undefined {
  const parts = splitPathname(pathname);
  if (barred) return barred;
  if (parts.length === 0) return 'a record whose pathname has not six parts';
  if (TYPES.paired.includes(type)) return undefined;
  if (type >= 100 && type < 200) {
    if (type % 5 === 1 || /^TS-/i.test(parts[D])) return 'a pattern with no dates';
    return isSeries(type) ? undefined : 'profiles by depth';
  }
  if (isGrid(type)) return 'grids';
  if (type >= 300 && type < 400) return 'text';
  return type >= 90 && type < 100 ? 'an array' : `a record of type ${type}`;
}

/** Without the parts that differ among the records of one dataset. */
function sharedParts(record: DssRecord): string[] {
  const parts = splitPathname(record.pathname);
  if (parts.length === 0) return ['', record.pathname, '', '', '', ''];
  if (isGrid(record.type)) return parts.with(D, '').with(E, '');
  const isDated = record.type >= 100 && record.type < 200 && !/^TS-/i.test(parts[D]);
  return isDated ? parts.with(D, '').with(F, parts[F].replace(COLLECTION, 'C:*|')) : parts;
}

function toDataset(records: readonly DssRecord[]): Omit<Dataset, 'name'> {
  const parts = sharedParts(records[0]);
  const notRead = records.map(reasonNotRead).find(Boolean);
  const common = { path: `/${parts.join('/')}/`, parts, members: new Map([[undefined, records]]) };
  if (notRead) return { ...common, kind: 'other', note: notRead };
  if (!isSeries(records[0].type)) return { ...common, kind: 'table', note: '' };
  const blocks = records
    .map((record) => {
      const own = splitPathname(record.pathname);
      return { record, member: COLLECTION.exec(own[F])?.[1], start: parseBlockDate(own[D]) ?? 0 };
    })
    .sort((a, b) => a.start - b.start);
  const members = [...Map.groupBy(blocks, ({ member }) => member)]
    .sort(([a = ''], [b = '']) => (a < b ? -1 : 1))
    .map(([member, some]) => [member, some.map(({ record }) => record)] as const);
  const starts = new Set([blocks[0], blocks[blocks.length - 1]].map(({ start }) => isoDate(start)));
  const dates = `${starts.size > 1 ? 'blocks' : 'block'} of ${[...starts].join(' to ')}`;
  const note = members.length > 1 ? `${members.length} members, ${dates}` : dates;
  return { ...common, kind: 'series', note, members: new Map(members) };
}

/** Series are told apart within the whole file, so that a name does not depend on what else is chosen. */
function withNames(all: readonly Omit<Dataset, 'name'>[]): Dataset[] {
  const plain = ({ parts, path }: CatalogueEntry): string => `${parts[B] || parts[A]} ${parts[C]}`.trim() || path;
  const likeness = (entry: CatalogueEntry): string => `${entry.kind} ${plain(entry).toUpperCase()}`;
  const tellingParts = new Map(
    [...Map.groupBy(all, likeness)].map(([key, alike]) => [
      key,
      [A, E, F].filter((part) => new Set(alike.map(({ parts }) => parts[part].toUpperCase())).size > 1),
    ]),
  );
  return all.map((each) => {
    const telling = tellingParts.get(likeness(each)) ?? [];
    const qualifiers = telling.map((part) => each.parts[part].replace('C:*|', 'ensemble ').trim());
    return { ...each, name: [plain(each), ...qualifiers].filter(Boolean).join(', ') };
  });
}

/** In the order of their paths. */
export function listDatasets({ records }: DssFile): Dataset[] {
  const groups = Map.groupBy(
    records.filter(({ type }) => type !== LOCATION),
    (record) => `${sharedParts(record).join('\0').toUpperCase()}\0${isSeries(record.type)}`,
  );
  return withNames([...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, some]) => toDataset(some)));
}
