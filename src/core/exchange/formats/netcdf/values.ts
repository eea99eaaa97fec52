// From stored numbers to those that are meant: CF sections 2.5.1 and 8.1.
import { plural } from '../../../base/units.ts';
import { quote, type Warn } from '../hints.ts';
import { damaged, numberAttribute, textAttribute, type NumberType, type NumberVariable } from './dataset.ts';

/** What stands where nothing was written, unless the variable names its own. Bytes have none. */
const DEFAULT_FILLS: Partial<Record<NumberType, number>> = {
  int16: -32_767,
  uint16: 65_535,
  int32: -2_147_483_647,
  uint32: 4_294_967_295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
  float32: 15 * 2 ** 119,
  float64: 15 * 2 ** 119,
};
export const FILL_VALUE = 15 * 2 ** 119;

/** The 1.1 that was written, where single precision holds 1.100000023841858. */
function asDecimal(single: number): number {
  const places = 6 - Math.floor(Math.log10(Math.abs(single)));
  if (!(places >= 0 && places <= 22)) return single;
  const decimal = Math.round(single * 10 ** places) / 10 ** places;
  return Math.fround(decimal) === single ? decimal : single;
}

function packingNumber(variable: NumberVariable, name: string): number | undefined {
  const number = numberAttribute(variable, name).at(0);
  if (number === undefined) return undefined;
  if (!Number.isFinite(number) || (number === 0 && name === 'scale_factor'))
    throw damaged(`the ${name} of ${quote(variable.name)} is ${number}`);
  return Math.fround(number) === number && !Number.isInteger(number) ? asDecimal(number) : number;
}

/** With NaN for each that is missing. Times stay `exact`, since their decimals mean nothing. */
export function readValues(variable: NumberVariable, warn: Warn, exact = false): Float64Array {
  const { name, type, attributes } = variable;
  const isUnsigned = type.startsWith('int') && textAttribute(variable, '_Unsigned').toLowerCase() === 'true';
  const wrap = isUnsigned ? 2 ** Number(type.slice(3)) : 0;
  const asStored = (number: number): number =>
    type === 'float32' ? Math.fround(number) : number < 0 ? number + wrap : number;
  const fill = numberAttribute(variable, '_FillValue').at(0) ?? DEFAULT_FILLS[type] ?? NaN;
  const missing = [fill, ...numberAttribute(variable, 'missing_value')].map(asStored);
  const [scale = 1, offset = 0] = ['scale_factor', 'add_offset'].map((each) => packingNumber(variable, each));
  // Dividing by 100 gives the 12.34 that was meant, where multiplying by 0.01 may not.
  const divisor = Number.isInteger(1 / scale) ? 1 / scale : undefined;
  const unpack = (stored: number): number => (divisor ? stored / divisor : stored * scale) + offset;

  const range = numberAttribute(variable, 'valid_range');
  const limits = [
    numberAttribute(variable, 'valid_min').at(0) ?? range.at(0) ?? -Infinity,
    numberAttribute(variable, 'valid_max').at(0) ?? range.at(1) ?? Infinity,
  ];
  // A range is of stored numbers, unless it has decimals and they cannot.
  const isRangeUnpacked =
    !type.startsWith('float') &&
    ['valid_range', 'valid_min', 'valid_max'].some((each) => {
      const attribute = attributes.get(each);
      return typeof attribute === 'object' && attribute.type.startsWith('float');
    });
  const [least, most] = limits.map((limit) =>
    !Number.isFinite(limit) ? limit : isRangeUnpacked ? asDecimal(limit) : asStored(limit),
  );

  const values = variable.read();
  let invalid = 0;
  for (let at = 0; at < values.length; at++) {
    const stored = asStored(values[at]);
    const value = unpack(type === 'float32' && !exact ? asDecimal(stored) : stored);
    const judged = isRangeUnpacked ? value : stored;
    const isMissing = missing.includes(stored) || Number.isNaN(stored);
    const isInvalid = !isMissing && (judged < least || judged > most || !Number.isFinite(value));
    if (isInvalid) invalid++;
    values[at] = isMissing || isInvalid ? NaN : value;
  }
  if (invalid > 0) warn(`${quote(name)} has ${plural(invalid, 'value')} outside its valid range, read as missing.`);
  return values;
}
