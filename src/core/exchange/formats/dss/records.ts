// What both versions of HEC-DSS hold, and the two reasons why some of it may not be read.
import { InputError } from '../../../base/errors.ts';

export const TYPES = { regular: [100, 105], irregular: [110, 115], paired: [200, 205] };
const DOUBLE_TYPES = [105, 115, 205];

/** In words of four bytes. */
export function valueWidth(type: number): 1 | 2 {
  return DOUBLE_TYPES.includes(type) ? 2 : 1;
}

/** One entry of the file's catalogue that is neither deleted nor renamed. */
export interface DssRecord {
  readonly pathname: string;
  readonly type: number;
  /** Of the header that says where its values are. */
  readonly address: number;
  /** Why it is not read, whatever its type. */
  readonly barred?: string;
}

/** The part of a time series that one record holds. */
export interface Block {
  /** Seconds since 1970 on the file's own clock. A regular block has every step, dated at its standard end. */
  readonly times: Float64Array;
  /** NaN where missing. */
  readonly values: Float64Array;
  readonly quality?: Int32Array;
  readonly unit: string;
  /** Such as PER-AVER. */
  readonly type: string;
  readonly zone: string;
  /** Seconds from the start of a regular step to the time of its value, or 0 for its end. */
  readonly offset: number;
}

export interface PairedData {
  readonly ordinates: Float64Array;
  readonly curves: readonly { readonly label: string; readonly values: Float64Array }[];
  readonly units: readonly [ordinates: string, curves: string];
}

export interface DssFile {
  readonly records: readonly DssRecord[];
  /** How many records the file says that it has. */
  readonly stated: number;
  regular(record: DssRecord): Block;
  irregular(record: DssRecord): Block;
  paired(record: DssRecord): PairedData;
}

/** The file contradicts itself. Its message is a clause, which the reader completes. */
export class Damage extends InputError {}

/** The file may be sound, but its numbers or their times cannot be known for certain. Its message is a clause too. */
export class Uncertainty extends InputError {}

export function check(isSound: boolean, damage: string): asserts isSound {
  if (!isSound) throw new Damage(damage);
}

/** The areas of a record follow one another, so each address and length is vouched for by the next address. */
export function checkAdjoining(areas: readonly (readonly [address: number, length: number])[]): void {
  const placed = areas.filter(([address, length]) => address !== 0 || length !== 0);
  const adjoin = placed.every(
    ([address, length], at) => length >= 0 && (at === 0 || address === placed[at - 1][0] + placed[at - 1][1]),
  );
  check(adjoin, 'its parts are not where its header says');
}
