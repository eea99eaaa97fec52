import { InputError } from '../../../base/errors.ts';
import { quote, type Warn } from '../hints.ts';
import { timeOfStamp } from '../table/date-column.ts';
import { parseStamp } from '../cells/date-text.ts';

export function timeInXml(text: string): number {
  const time = timeOfStamp(parseStamp(text.trim()));
  if (Number.isNaN(time)) throw new InputError(`The XML has ${quote(text)} where a date should be.`);
  return time;
}

export function valueInXml(text: string | undefined, warn: Warn): number {
  const trimmed = text?.trim() ?? '';
  const value = trimmed === '' ? NaN : Number(trimmed);
  if (Number.isFinite(value)) return value;
  if (!/^(|nan)$/i.test(trimmed)) warn(`The value ${quote(trimmed)} is not a number, and was read as missing.`);
  return NaN;
}
