// The card format of the US National Weather Service: comments after $, two header cards, and then each month's
// values in fields of one width. A value belongs to the interval that it ends.
import { InputError } from '../../../base/errors.ts';
import { dayOf } from '../../../base/time.ts';
import { plural } from '../../../base/units.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import type { Read } from '../format.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type Warn } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { append, createTrackSet } from '../tracks.ts';
import { describeValues, readHeader, type Card, type Header } from './header.ts';

/** The station takes 12 characters, the month and the year 2 each, and the card's number 4. */
const VALUES_FROM = 20;
const NUMBER = /^ *[-+]?(\d+\.?\d*|\.\d+)$/;

const writeMonth = (month: number): string => `${(month % 12) + 1}/${Math.floor(month / 12)}`;
const firstDay = (month: number): number => dayOf(Math.floor(month / 12), (month % 12) + 1, 1);

function readFields({ text, number }: Card, { perCard }: Header, width: number): number[] {
  const fields = text.slice(VALUES_FROM, VALUES_FROM + perCard * width).trimEnd();
  const [count, beyond] = [fields.length / width, text.slice(VALUES_FROM + perCard * width)];
  const texts = Array.from({ length: Math.ceil(count) }, (_, at) => fields.slice(at * width, (at + 1) * width));
  const isField = (field: string): boolean => NUMBER.test(field) || /^( +|\*+)$/.test(field);
  if (count === 0 || !Number.isInteger(count) || !texts.every(isField) || /^\S/.test(beyond))
    throw new InputError(`Line ${number} does not hold numbers in fields of ${width} characters: ${quote(text)}.`);
  return texts.map((field) => (NUMBER.test(field) ? Number(field) : NaN));
}

/** Cards are numbered on, or by their day, and in either case upwards within a month. The count may overflow. */
function goesBack(before: Card | undefined, card: Card): boolean {
  if (before?.text.slice(12, 16) !== card.text.slice(12, 16)) return false;
  const [earlier, later] = [before, card].map(({ text }) => parseInt(text.slice(16, VALUES_FROM), 10));
  return later < earlier && earlier < 9999;
}

/** All the values in turn. They have no dates of their own, so each month must have exactly its number of them. */
function readValues(cards: readonly Card[], header: Header, codes: readonly number[], warn: Warn): number[] {
  // With one value to a card, the width that the header states is often not the one that was used.
  const width =
    header.perCard === 1 ? Math.max(/^ *\S*/.exec(cards[0].text.slice(VALUES_FROM))?.[0].length ?? 0, 1) : header.width;
  const values: number[] = [];
  const countBefore = (month: number): number => ((firstDay(month) - firstDay(header.first)) * 24) / header.hours;
  let month = header.first;
  for (const [place, card] of cards.entries()) {
    if (values.length === countBefore(month + 1)) month++;
    const written = /^([ \d]\d)([ \d]\d)$/.exec(card.text.slice(12, 16));
    if (!written) throw new InputError(`Line ${card.number} has no month and year in columns 13 to 16.`);
    if (Number(written[1]) !== (month % 12) + 1 || Number(written[2]) !== Math.floor(month / 12) % 100)
      throw new InputError(
        `Line ${card.number} is of ${written[1].trim()}/${written[2]}, where a value of ${writeMonth(month)} is due. A card is missing, repeated or out of turn.`,
      );
    if (goesBack(cards[place - 1], card))
      throw new InputError(`Line ${card.number} is out of turn, by the numbers of the cards.`);
    const own = readFields(card, header, width);
    const room = countBefore(month + 1) - values.length;
    if (own.slice(room).some((value) => !codes.includes(value)))
      throw new InputError(`Line ${card.number} has more values than ${writeMonth(month)} has intervals.`);
    if (own.length < Math.min(room, header.perCard))
      throw new InputError(
        `Line ${card.number} has ${plural(own.length, 'value')}, and should have ${Math.min(room, header.perCard)}.`,
      );
    values.push(...own.slice(0, room));
  }
  if (values.length < countBefore(month + 1))
    throw new InputError(
      `The last month, ${writeMonth(month)}, lacks ${plural(countBefore(month + 1) - values.length, 'value')}. A card is missing, or the file is cut short.`,
    );
  if (month !== header.last)
    warn(
      `The header says that the record ends with ${writeMonth(header.last)}, but the cards end with ${writeMonth(month)}.`,
    );
  return values;
}

function readSeries([first, second, ...cards]: readonly Card[], comments: string, warn: Warn): FoundSeries {
  if (cards.length === 0) throw new InputError(`No values follow the header in line ${first.number}.`);
  const header = readHeader(first, second);
  const [missing, accumulated] = [['MISSING', -999] as const, ['ACCUMULATED', -998] as const].map(([word, usual]) =>
    Number(new RegExp(`SYMBOL FOR ${word} DATA= *(-?[\\d.]+)`).exec(comments)?.[1] ?? usual),
  );
  const values = readValues(cards, header, [missing, accumulated], warn);
  const name = `${header.station} ${header.type}`.trim();
  const { scale, ...measured } = describeValues(header);
  if (header.decimals > 0 && cards.some(({ text }) => !text.includes('.', VALUES_FROM)))
    warn(`Some values of ${quote(name)} have no decimal point. They were read as whole numbers.`);
  const tracks = createTrackSet();
  const track = tracks.trackOf(undefined, undefined);
  const isDaily = header.hours === 24;
  const start = firstDay(header.first) * SECONDS_PER_DAY;
  let lumps = 0;
  values.forEach((value, index) => {
    const isKnown = value !== missing && value !== accumulated;
    const isLump = isKnown && values[index - 1] === accumulated;
    lumps += Number(isLump);
    append(track, start + (index + Number(!isDaily)) * header.hours * 3600, isKnown && !isLump ? value * scale : NaN);
  });
  if (lumps > 0)
    warn(
      `${quote(name)} has ${plural(lumps, 'value')} accumulated over several intervals. All those intervals are gaps.`,
    );
  return { name, aliases: [header.station, header.description], tracks, endStamped: !isDaily, ...measured };
}

export const read: Read = (file, { warn }) => {
  const lines = file
    .text()
    .replace(/^\ufeff|\cZ\s*$/g, '')
    .split(/\r\n|\r|\n/);
  enforceLimit('rows', lines.length);
  const parts: { cards: Card[]; comments: string }[] = [];
  let comments = '';
  for (const [index, text] of lines.entries()) {
    if (text.startsWith('$')) comments += text.includes('SYMBOL') ? text : '';
    else if (text.startsWith('DATACARD')) {
      enforceLimit('series', parts.push({ cards: [{ text, number: index + 1 }], comments }));
      comments = '';
    } else if (text.trim() !== '') {
      const part = parts.at(-1);
      if (!part) throw new InputError(`Line ${index + 1} should be the header card, which begins with DATACARD.`);
      part.cards.push({ text, number: index + 1 });
    }
  }
  if (parts.length === 0) throw new InputError('The file has the comments of a card file, but no DATACARD header.');
  return { series: parts.map((part) => readSeries(part.cards, part.comments, warn)) };
};
