import Papa from 'papaparse';
import { sum } from '../../../base/arrays.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { SEPARATORS, type Hints, type Separator } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { splitAligned, splitWords } from './aligned.ts';
import { parseStamp } from './date-text.ts';
import { looksNumeric } from './number-text.ts';
import { FORMULA_START, type Sheet } from './sheet.ts';

const PIECE = 1 << 20;
const DELIMITED = ['tab', 'semicolon', 'bar', 'comma'] as const;

function countCharacter(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Spaces before a quote would make it part of the text. */
function closeUpQuotes(text: string, delimiter: string): string {
  const spaced = text.startsWith('"') ? `"${delimiter} "` : `${delimiter} "`;
  const applies = text.includes(spaced) && !text.includes(`${delimiter} ""`);
  return applies ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
}

function splitLine(line: string, delimiter: string): string[] {
  const { data, errors } = Papa.parse<string[]>(closeUpQuotes(line, delimiter), { delimiter, newline: '\n' });
  return errors.length > 0 ? line.split(delimiter) : (data[0] ?? ['']);
}

function sampleLines(text: string): string[] {
  const size = 30_000;
  const starts = text.length <= 3 * size ? [] : [0, Math.floor(text.length / 2), text.length - size];
  const pieces = starts.map((start) =>
    text
      .slice(start, start + size)
      .split('\n')
      .slice(1, -1),
  );
  const lines = (pieces.flat().length > 0 ? pieces.flat() : text.split('\n', 5000)).filter(
    (line) => line.trim() !== '',
  );
  const data = lines.filter((line) => /\d/.test(line) && !line.startsWith('#'));
  const chosen = data.length > 0 ? data : lines;
  const stride = Math.ceil(chosen.length / 150);
  return chosen.filter((_, index) => index % stride === 0).map((line) => line.slice(0, 5000));
}

/** The right separator leaves the most text in cells that are whole numbers or dates. */
function detectSeparator(text: string): Separator {
  const lines = sampleLines(text);
  const understood = (cell: string): number =>
    looksNumeric(cell) || parseStamp(cell) ? cell.replace(/\D/g, '').length : 0;
  const score = (split: (line: string) => string[]): number =>
    sum(lines.map(split).map((cells) => (cells.length > 1 ? 0.01 + sum(cells.map(understood)) : 0)));
  const scores = DELIMITED.map((name) => score((line) => splitLine(line, SEPARATORS[name])));
  const best = Math.max(...scores);
  if (score((line) => splitWords(line).map((word) => word.text)) > 1.5 * best) return 'space';
  return best === 0 ? 'comma' : DELIMITED[scores.indexOf(best)];
}

function splitDelimited(text: string, delimiter: string, onProgress?: OnProgress): string[][] {
  enforceLimit('cells', text.length > 5e7 ? countCharacter(text, delimiter) : 0);
  const rows: string[][] = [];
  for (let start = 0; start < text.length;) {
    const lineEnd = (from: number): number => (text.indexOf('\n', from) + 1 || text.length + 1) - 1;
    let end = lineEnd(start + PIECE);
    // A piece must not end inside quotes; a quote that is never closed is given up on.
    let open = countCharacter(text.slice(start, end), '"') % 2;
    for (let extra = 0; open && extra < 100 && end < text.length; extra++) {
      const next = lineEnd(end + 1);
      open = (open + countCharacter(text.slice(end, next), '"')) % 2;
      end = next;
    }
    const piece = text.slice(start, end);
    const { data, errors } = Papa.parse<string[]>(closeUpQuotes(piece, delimiter), { delimiter, newline: '\n' });
    // A stray quote would swallow the rows after it, so then each line is read by itself.
    for (const row of errors.length > 0 ? piece.split('\n').map((line) => splitLine(line, delimiter)) : data)
      rows.push(row);
    start = end + 1;
    onProgress?.(Math.min(start / text.length, 1));
  }
  return rows;
}

function removeFormulaGuards(row: string[]): void {
  row.forEach((cell, column) => cell.startsWith("'") && FORMULA_START.test(cell) && (row[column] = cell.slice(1)));
}

export function splitText(text: string, hints: Hints, onProgress?: OnProgress): Sheet {
  enforceLimit('rows', countCharacter(text, '\n'));
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const separator = hints.separator ?? DELIMITED.find((name) => SEPARATORS[name] === declared) ?? detectSeparator(text);
  const rows =
    separator === 'space' ? splitAligned(text, onProgress) : splitDelimited(text, SEPARATORS[separator], onProgress);
  if (declared) rows[0] = [];
  if (text.includes("'")) rows.forEach(removeFormulaGuards);
  return { name: '', rows, separator };
}
