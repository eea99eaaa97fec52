import type { OnProgress } from '../../../base/protocol.ts';
import { enforceLimit } from '../limits.ts';
import { parseUnit } from '../units.ts';
import { parseStamp } from './date-text.ts';
import { looksNumeric } from './number-text.ts';
import { spreadSample } from './sheet.ts';

interface Span {
  readonly from: number;
  readonly to: number;
}

interface Word extends Span {
  readonly text: string;
}

const CLOCK = String.raw`(?:,? {1,2}\d{1,2}:\d\d\S*(?: [AP]M\b)?)?`;
const DATE = String.raw`\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}|\d{1,2} ?[A-Za-z]{3,9}\.? ?\d{4}|[A-Za-z]{3,9}\.? \d{1,2}, \d{4}`;
const WORD = new RegExp(String.raw`"[^"]*"|(?:${DATE})${CLOCK}(?![^ \t])|-?\d+\.\d+(?=-\d+\.\d)|[^ \t]+`, 'g');
const PHRASE = /[^ \t]+(?: [^ \t]+)*/g;
const HEADING = /"[^"]*"|date[ /]time\b|\S+(?: [([][^)\]]*[)\]])?/gi;

function matches(line: string, pattern: RegExp): Word[] {
  const words: Word[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
    const text = match[0].startsWith('"') ? match[0].replaceAll('"', '') : match[0];
    words.push({ text, from: match.index, to: pattern.lastIndex });
  }
  return words;
}

/** A date and its time are one word. */
export function splitWords(line: string): Word[] {
  return matches(line, WORD);
}

function isData(words: readonly Word[]): boolean {
  if (words.length === 0 || words[0].text.startsWith('#')) return false;
  let numbers = 0;
  for (const [index, { text }] of words.entries()) {
    if (looksNumeric(text)) numbers++;
    else if (index < 3 && parseStamp(text)) return index === 0 || looksNumeric(words[words.length - 1].text);
  }
  return numbers >= words.length * 0.6;
}

/** The columns that the fullest lines keep to, if they do keep to columns. */
function columnSpans(lines: readonly (readonly Word[])[], width: number): Span[] | undefined {
  const full = lines.filter((words) => words.length === width);
  const spans = full[0].map((_, column) => ({
    from: Math.min(...full.map((words) => words[column].from)),
    to: Math.max(...full.map((words) => words[column].to)),
  }));
  const apart = spans.every((span, column) => column === 0 || span.from > spans[column - 1].to);
  const padded = full.some((words) => words.some((word, column) => word.from - (words[column - 1]?.to ?? -1) > 1));
  return apart && padded ? spans : undefined;
}

function placeWords(words: readonly Word[], spans: readonly Span[]): string[] {
  const cells = spans.map(() => '');
  for (const word of words) {
    const overlaps = spans.map((span) => Math.min(span.to, word.to) - Math.max(span.from, word.from));
    const column = overlaps.indexOf(Math.max(...overlaps));
    cells[column] = `${cells[column]} ${word.text}`.trim();
  }
  return cells;
}

function splitHeading(line: string, width: number, spans: readonly Span[] | undefined, isLast: boolean): string[] {
  const bare = line.replace(/^\s*[#%]/, (mark) => ' '.repeat(mark.length));
  const [phrases, words] = [matches(bare, PHRASE), matches(bare, HEADING)];
  if (words.at(0)?.text.endsWith(':')) return [line];
  const allUnits = words.length > 0 && words.every(({ text }) => parseUnit(text));
  const fitting = [phrases, matches(bare, /\S+/g), words].find(({ length }) => length === width);
  if (fitting && (isLast || phrases.length > 1 || !spans)) return fitting.map(({ text }) => text);
  if (spans && (phrases.length > 1 || allUnits)) return placeWords(words, spans);
  return isLast && words.length >= width - 1 && words.length <= width + 1 && !bare.includes(':')
    ? words.map(({ text }) => text)
    : [line];
}

/** Text set out with spaces. Where a line is short of words, their positions say which cells are empty. */
export function splitAligned(text: string, onProgress?: OnProgress): string[][] {
  const lines = text.split('\n');
  const sample = spreadSample(lines).map(splitWords).filter(isData);
  if (sample.length === 0) return lines.map((line) => matches(line, PHRASE).map((word) => word.text));
  const widths = sample.map(({ length }) => length).sort((a, b) => b - a);
  const width = widths[Math.floor(widths.length / 50)];
  enforceLimit('columns', widths[0]);
  enforceLimit('cells', width * lines.length);
  const spans = columnSpans(sample, width);
  const rows: string[][] = [];
  let pending: number[] = [];
  lines.forEach((line, index) => {
    if (index % 50_000 === 0) onProgress?.(index / lines.length);
    const words = splitWords(line);
    if (!isData(words)) {
      if (/[^\s\-=_+|*]/.test(line)) pending.push(index);
      rows.push([line]);
      return;
    }
    pending.slice(-3).forEach((above, place, { length }) => {
      rows[above] = splitHeading(lines[above], width, spans, place === length - 1);
    });
    if (pending.length > 0) pending = [];
    rows.push(
      spans && words.length < width && words.length > 1 ? placeWords(words, spans) : words.map((word) => word.text),
    );
  });
  return rows;
}
