import { readNumber } from '../../../base/units.ts';
import { parseUnit, type FileUnit } from '../units.ts';
import type { Cell } from './sheet.ts';

/** What a cell is worth under each decimal mark. */
export interface NumberText {
  readonly byPoint?: number;
  readonly byComma?: number;
  readonly unit?: FileUnit;
  /** A mark of quality written beside the number. */
  readonly flag?: string;
}

function underBothMarks(text: string): NumberText | undefined {
  const signed = text.replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
  const [byPoint, byComma] = [readNumber(signed, '.'), readNumber(signed, ',')];
  return byPoint === undefined && byComma === undefined ? undefined : { byPoint, byComma };
}

/** K and M are left out: they may multiply the number. */
const FLAG = /^([A-JLN-Z]|[ep]|[*#?†!]+|[([][A-Za-z*]{1,3}[)\]])$/;

export function parseNumberText(cell: string): NumberText | undefined {
  if (cell.length > 400 || !/[\d０-９]/.test(cell)) return undefined;
  const text = (/[^ -~]/.test(cell) ? cell.replace(/[０-９．，－]/g, (wide) => wide.normalize('NFKC')) : cell)
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^(-?)[$€£] ?| ?[$€£]$/, '$1');
  const plain = underBothMarks(text);
  if (plain) return plain;
  const [, number, suffix] = /^([-+−(]?[\d.,'\s]*\d\)?)\s*([^\d\s].*)$/.exec(text) ?? [];
  const value = number === undefined ? undefined : underBothMarks(number);
  if (!value) return undefined;
  if (FLAG.test(suffix)) return { ...value, flag: suffix };
  const unit = /^[KMk]$/.test(suffix) ? undefined : parseUnit(suffix);
  return unit && { ...value, unit };
}

export function looksNumeric(cell: Cell | undefined): boolean {
  if (typeof cell !== 'string') return cell !== undefined;
  return /^-?\d+(\.\d+)?$/.test(cell) || parseNumberText(cell) !== undefined;
}

/** A whole number such as a year or an hour, or NaN. */
export function wholeNumber(cell: Cell | undefined): number {
  if (typeof cell !== 'string') return cell !== undefined && Number.isInteger(cell) ? cell : NaN;
  return /^\s*\d+([.,]0*)?\s*$/.test(cell) ? parseInt(cell, 10) : NaN;
}
