// Writes small HEC-DSS files of versions 7 and 6. It shares no code with the reader.
export interface Written {
  /** With the date of its block. */
  path: string;
  /** Of a block, from the place `first`; or of curves, one after another. */
  values?: number[];
  first?: number;
  /** The steps in a regular block. Version 6 stores them all. */
  slots?: number;
  /** Seconds from the start of an irregular block. */
  seconds?: number[];
  ordinates?: number[];
  labels?: string[];
  units?: [string, string];
  unit?: string;
  type?: string;
  zone?: string;
  offset?: number;
  double?: boolean;
  quality?: number[];
  notes?: string[];
  /** In version 6: 1 for repeats, 2 for differences of a tenth, 4 for digits, or a sum. Version 7 chooses its own. */
  compression?: number;
  /** ISO times of the first and the last value, which version 7 notes. */
  dates?: [string, string];
  recordType?: number;
  state?: 'deleted' | 'renamed';
}

export interface Options {
  revision?: string;
  /** Version 6 can do without its table of slots. */
  direct?: boolean;
}

const DAY = 86_400;
const SLOTS = 3;
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
const JULIAN_1970 = 25_568;
const secondsAt = (iso: string) => Date.parse(`${iso}Z`) / 1000;

/** A word that nothing else in the file vouches for is kept in a box. */
type Word = number | [number];
const unchecked = (words: number[]): Word[] => words.map((word) => [word]);
const zeros = (count: number) => new Array<number>(count).fill(0);
const even = (words: Word[]) => (words.length % 2 ? [...words, 0] : words);
const long = (value: number) => [value, value < 0 ? -1 : 0];
const wordsOfBytes = (bytes: ArrayLike<number>) => {
  const padded = new Uint8Array(4 * Math.ceil(bytes.length / 4));
  padded.set(bytes);
  return [...new Int32Array(padded.buffer)];
};
const text = (letters: string, length = letters.length) =>
  wordsOfBytes(Buffer.from(letters.padEnd(length).slice(0, length), 'latin1'));
const numbers = (values: number[], missing: number, double = false) => [
  ...new Int32Array(
    (double ? Float64Array : Float32Array).from(values, (value) => (Number.isNaN(value) ? missing : value)).buffer,
  ),
];

function withoutRepeats(values: number[]) {
  const bits = zeros(Math.ceil(values.length / 32));
  const kept = values.filter((value, at) => {
    const repeats = at > 0 && Object.is(value, values[at - 1]);
    if (repeats) bits[at >> 5] |= 1 << (at & 31);
    return !repeats;
  });
  return { kept, bits };
}

function recordType({ recordType, ordinates, seconds, double }: Written) {
  return recordType ?? (ordinates ? 200 : seconds ? 110 : 100) + (double ? 5 : 0);
}

function julianOfBlock(path: string) {
  const date = path.split('/')[4];
  const month = MONTHS.toUpperCase().indexOf(date.slice(2, 5).toUpperCase()) / 3;
  return Date.UTC(Number(date.slice(5)), month, Number(date.slice(0, 2))) / 1000 / DAY + JULIAN_1970;
}

function packed7(values: number[]) {
  const { kept, bits } = withoutRepeats(values);
  if (values.length <= 12 || kept.length > 0.95 * values.length) return { kept: values, bits: [], packing: 0 };
  return kept.length === 1 ? { kept, bits: [], packing: 2 } : { kept, bits, packing: 1 };
}

/** The header, the second header, the user's header, the values and the second values. */
function areas7(record: Written, isAligned: boolean): Word[][] {
  const { values = [], first = 0, seconds, ordinates, double, quality = [], notes = [], labels = [] } = record;
  const stored = (some: number[]) => unchecked(numbers(some, -3.4028234663852886e38, double));
  const texts = (all: string[]) => unchecked(text(`${isAligned ? '    ' : ''}${all.join('\0')}\0`));
  if (ordinates) {
    const [x, y] = record.units ?? ['', ''];
    const header = [ordinates.length, values.length / ordinates.length, 1, 0, -1, ...texts([x, 'UNT', y, 'UNT'])];
    return [
      header,
      unchecked(text(labels.map((label) => `${label}\0`).join(''))),
      [],
      stored(ordinates),
      stored(values),
    ];
  }
  const [numbered, flags, width] = [packed7(values), packed7(quality), double ? 2 : 1];
  const noted = text(notes.map((note) => `${note}\0`).join(''));
  const header: Word[] = [
    ...[60, -1, [record.offset ?? 0] as Word, 0, seconds ? 0 : first, seconds ? 0 : first + values.length - 1],
    ...[numbered.kept.length * width, width, width, numbered.packing],
    ...[flags.kept.length, Number(quality.length > 0), flags.packing, noted.length, 0, 0, 4 * noted.length],
    ...texts([record.unit ?? 'CFS', record.type ?? 'PER-AVER', record.zone ?? '']),
  ];
  const times = unchecked((seconds ?? []).map((time) => (/CENTURY|~1YEAR/i.test(record.path) ? time / 60 : time)));
  const align = isAligned ? even : (words: Word[]) => words;
  const data = [...align([...align([...times, ...stored(numbered.kept)]), ...unchecked(flags.kept)]), ...noted];
  return [header, unchecked([...numbered.bits, ...flags.bits]), text('a note of the user'), data, []];
}

function put(file: Word[], at: number, words: Word[]) {
  words.forEach((word, index) => (file[at + index] = word));
}

function append(file: Word[], words: Word[]) {
  put(file, file.length, words);
  return file.length - words.length;
}

function layOut7(records: Written[], { revision = 'IU' }: Options): Word[] {
  const BIN = 60;
  const file: Word[] = zeros(2 * (100 + SLOTS));
  const ends = zeros(SLOTS).map((_, slot) => ({ link: 2 * (100 + slot), at: 0, room: 0 }));
  records.forEach((record, index) => {
    const { path, state, values = [], dates } = record;
    const [name, areas] = [even(text(path)), areas7(record, revision >= 'HA')];
    const status = { deleted: 11, renamed: 12, live: 1 }[state ?? 'live'];
    const address = file.length / 2;
    let next = address + 30 + name.length / 2;
    const places = areas.flatMap((area) => [
      ...long((next += even(area).length / 2) - even(area).length / 2),
      ...long(area.length),
    ]);
    const stamps = (dates?.map(secondsAt) ?? [0, 0]).flatMap((time) => [
      Math.floor(time / DAY) + JULIAN_1970,
      time % DAY,
    ]);
    append(file, [
      ...[-97534, status, path.length, 7].flatMap(long),
      ...[recordType(record), 1, ...zeros(8), ...stamps, ...zeros(4), ...places, ...long(next), ...zeros(4)],
      ...[...long(values.length), ...zeros(6), ...name, ...areas.flatMap(even)],
    ]);
    const entry = [
      ...long(7),
      ...long(status),
      path.length,
      name.length / 2,
      ...long(address),
      recordType(record),
      ...zeros(5),
      ...name,
    ];
    const end = ends[index % SLOTS];
    if (entry.length > end.room) {
      const bin = append(file, zeros(2 * BIN));
      file[end.link] = bin / 2;
      Object.assign(end, { link: bin + 2 * (BIN - 1), at: bin, room: 2 * (BIN - 2) });
    }
    put(file, end.at, entry);
    [end.at, end.room] = [end.at + entry.length, end.room - entry.length];
  });
  put(file, 0, [...text('ZDSS'), 0, ...long(100), ...text(`7-${revision}`)]);
  const fields = {
    3: records.filter(({ state }) => !state).length,
    5: file.length / 2,
    15: SLOTS,
    19: 100,
    23: BIN,
    99: -97531,
  };
  for (const [at, value] of Object.entries(fields)) put(file, 2 * Number(at), long(value));
  append(file, long(-97532));
  return file;
}

function digitsCode(value: number) {
  if (value === 0) return 1001;
  const [digits, power] = Math.abs(Number.isNaN(value) ? 901 : value)
    .toExponential(2)
    .replace('.', '')
    .split('e')
    .map(Number);
  return (value > 0 ? 0 : 32_768) + 1024 * (power + 13) + digits;
}

function compressed6(values: number[], method: number): Word[][] {
  const { kept, bits } = method & 1 ? withoutRepeats(values) : { kept: values, bits: [] };
  const present = values.filter((value) => !Number.isNaN(value));
  const base = Math.min(...present);
  const size = method & 4 || Math.max(...present) - base > 25 ? 2 : 1;
  const codes = kept.map((value) =>
    method & 4 ? digitsCode(value) : Number.isNaN(value) ? 256 ** size - 1 : Math.round(10 * (value - base)),
  );
  const head = Buffer.alloc(32);
  for (const [letter, at] of Object.entries({ C: 0, D: 8, S: 21, R: 25 })) head.write(`${letter}\x10`, at);
  [head[3], head[11], head[12]] = [method, size, 9];
  head.writeInt32LE(values.length, 4);
  head.writeFloatLE(base, 15);
  const header = wordsOfBytes(head).map((word, at): Word => (at === 3 || at === 4 ? [word] : word));
  const data =
    method === 1
      ? numbers(kept, -901)
      : wordsOfBytes(new Uint8Array((size === 2 ? Uint16Array : Uint8Array).from(codes).buffer));
  return [[...header, ...unchecked(bits), ...text('\0E')], unchecked(data)];
}

/** The header, the compression header, the user's header and the values. */
function areas6(record: Written): Word[][] {
  const { values = [], first = 0, slots = 0, seconds, ordinates, double, quality, labels = [], compression } = record;
  const stored = (some: number[]) => numbers(some, -901, double);
  const described = unchecked([
    ...text(record.unit ?? 'CFS', 8),
    ...text(record.type ?? 'PER-AVER', 8),
    -1,
    ...text(record.zone ?? '', 24),
  ]);
  if (ordinates) {
    const [x, y] = record.units ?? ['', ''];
    const long = labels.some(({ length }) => length > 12) ? [6, ...labels.flatMap((label) => text(label, 24))] : [];
    const words = [
      ...[x, 'UNT', y, 'UNT'].flatMap((each) => text(each, 8)),
      ...labels.flatMap((label) => text(label, 12)),
      ...long,
    ];
    return [
      [ordinates.length, values.length / ordinates.length, 1, ...unchecked(words)],
      [],
      [],
      unchecked(stored([...ordinates, ...values])),
    ];
  }
  if (seconds) {
    const rows = seconds.map((time, at) => [time / 60, ...stored([values[at]]), ...(quality ? [quality[at]] : [])]);
    const header = [rows.length + 2, rows.length, julianOfBlock(record.path), rows.flat().at(-2)!, 0, ...described];
    return [header, [], [], unchecked([...rows.flat(), ...zeros(2 * rows[0].length)])];
  }
  const whole = zeros(slots).map((_, at) => values[at - first] ?? NaN);
  const flags = quality ? zeros(slots).map((_, at) => quality[at - first] ?? 0) : [];
  const plain =
    double || !quality ? [...stored(whole), ...flags] : stored(whole).flatMap((word, at) => [word, flags[at]]);
  const [packing, data] = compression ? compressed6(whole, compression) : [[], unchecked(plain)];
  return [[[(record.offset ?? 0) / 60], ...described], packing, text('a note of the user'), data];
}

function layOut6(records: Written[], { revision = 'YO', direct }: Options): Word[] {
  const BIN = 127;
  const file: Word[] = zeros(69 + (direct ? SLOTS * BIN : SLOTS));
  const ends = zeros(SLOTS).map((_, slot) => ({ bin: direct ? 69 + slot * BIN : 0, used: 0 }));
  records.forEach((record, index) => {
    const path = record.path.toUpperCase();
    const [name, areas] = [text(path, 4 * Math.ceil(path.length / 4)), areas6(record)];
    const status = { deleted: 2, renamed: 3, live: 1 }[record.state ?? 'live'] + (path.length > 80 ? 10 : 0);
    const address = file.length + 1;
    let next = address + 28 + name.length;
    const places = areas.map(({ length }) => [(next += length) - length, length]);
    append(file, [
      ...[-9753, status, path.length, ...name, 0, 0, ...places[3], record.slots ?? 0, ...zeros(9), recordType(record)],
      ...[
        record.compression ?? 0,
        Number(record.quality !== undefined),
        ...places.slice(0, 3).flat(),
        0,
        0,
        ...areas.flat(),
      ],
    ]);
    const entry = [status, path.length, ...name, address, 0, 0, 0, recordType(record), 0, 0, 0, 0];
    const end = ends[index % SLOTS];
    if (end.bin === 0 || end.used + entry.length > BIN - 3) {
      const bin = append(file, zeros(BIN));
      if (end.bin === 0) file[69 + (index % SLOTS)] = bin + 1;
      else [file[end.bin + end.used], file[end.bin + BIN - 2]] = [-1, bin + 1];
      Object.assign(end, { bin, used: 0 });
    }
    put(file, end.bin + end.used, entry);
    end.used += entry.length;
  });
  put(file, 0, [
    ...text('ZDSS'),
    records.filter(({ state }) => !state).length,
    0,
    0,
    ...text(`6-${revision}`),
    file.length + 1,
  ]);
  put(file, 14, [SLOTS, direct ? 2 : 1, 0, 0, BIN, 70]);
  append(file, [-9630]);
  return zeros(128 * Math.ceil(file.length / 127)).map((_, at) =>
    at % 128 === 127 ? 0x5a5a : (file[at - (at >> 7)] ?? 0),
  );
}

/** `checked` lists the words whose change a reader either notices or has no use for. */
export function writeDssWithMap(version: number, records: Written[], options: Options = {}) {
  const words = (version === 7 ? layOut7 : layOut6)(records, options);
  return {
    bytes: new Uint8Array(Int32Array.from(words, (word) => (typeof word === 'number' ? word : word[0])).buffer),
    checked: () => words.flatMap((word, at) => (typeof word === 'number' ? [at] : [])),
  };
}

export function writeDss(version: number, records: Written[], options: Options = {}) {
  return writeDssWithMap(version, records, options).bytes;
}

/** Cuts values a day or less apart into blocks. `firstEnd` is when the first step ends, and the path has no date. */
export function regularBlocks(
  path: string,
  firstEnd: string,
  step: number,
  values: number[],
  rest: Partial<Written> = {},
) {
  const blocks: Written[] = [];
  for (let done = 0; done < values.length;) {
    const end = secondsAt(firstEnd) + done * step;
    const date = new Date(1000 * (end - 1));
    const [year, month, day] = [
      date.getUTCFullYear(),
      step < DAY ? date.getUTCMonth() : 0,
      step < 900 ? date.getUTCDate() : 1,
    ];
    const start = Date.UTC(year, month, day) / 1000;
    const next = step < 900 ? start + DAY : Date.UTC(year, month + (step < DAY ? 1 : 12), 1) / 1000;
    const [first, slots] = [(end - start) / step - 1, (next - start) / step];
    const part = <Item>(all?: Item[]) => all?.slice(done, done + slots - first);
    const name = `${String(day).padStart(2, '0')}${MONTHS.slice(3 * month, 3 * month + 3)}${year}`;
    const dated = path.split('/').with(4, name).join('/');
    blocks.push({
      ...rest,
      path: dated,
      first,
      slots,
      values: part(values),
      quality: part(rest.quality),
      notes: part(rest.notes),
    });
    done += slots - first;
  }
  return blocks;
}
