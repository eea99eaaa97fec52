import { columnLetter, tidyText, type Sheet } from '../cells/sheet.ts';
import type { Column } from '../column.ts';
import { quote, type Warn } from '../hints.ts';
import { InputError } from '../../../base/errors.ts';
import { isSameUnit, parseUnit, type FileUnit } from '../units.ts';
import type { Slot } from './across.ts';
import { describeByAgency, nameInNotes, spellOutCode } from './agencies.ts';
import type { Grouping, RowGroup } from './groups.ts';
import type { Header } from './header.ts';
import { parseHeading, unitInNotes, unitSuitsName } from './heading.ts';
import type { Field } from './roles.ts';
import { fold, WORDS } from '../cells/words.ts';

export type Identity = Pick<Column, 'name' | 'stem' | 'aliases' | 'qualifiers' | 'unit' | 'topic'>;

function unitInCells({ field: { numbers, heading } }: Slot): FileUnit | undefined {
  const units = [...numbers.units.values()].map(({ unit }) => unit);
  const all = heading.unit ? [heading.unit, ...units] : units;
  const other = all.find((unit) => !isSameUnit(unit, all[0]));
  if (other)
    throw new InputError(
      `Column ${quote(heading.name)} mixes the units ${all[0].symbol} and ${other.symbol}. Use one.`,
    );
  return units[0];
}

/** Names each series of a table and finds its unit, from the nearest thing that tells: cells, heading, then title. */
export function createNamer(
  sheet: Sheet,
  header: Header,
  slots: readonly Slot[],
  grouping: Grouping,
  warn: Warn,
): (slot: Slot, group: RowGroup) => Identity {
  const { keyFields, constants } = grouping;
  const single = new Set(slots.map((slot) => slot.stem ?? slot.field.index)).size === 1;
  const noted = unitInNotes(header.notes) ?? unitInNotes([sheet.name]);
  const ownUnits = slots.some(({ field }) => field.heading.unit ?? field.numbers.units.size > 0);
  const headings = [...header.headings.values()].map(({ written }) => written);
  const spellOut = ({ heading }: Field, text: string): string => spellOutCode(fold(heading.written), text, headings);
  const constantTexts = constants.map(({ field, text }) => spellOut(field, text)).filter((text) => text.length > 1);
  const title = header.notes.findLast((note) => /^\p{L}[^:=]{3,80}$/u.test(note));

  const nameOfTable = ({ field }: Slot): string => {
    const words = constants
      .map(({ field, text }) => (spellOut(field, text) === text ? text : parseHeading(spellOut(field, text)).name))
      .filter((text) => /\p{L}{2}/u.test(text))
      .slice(0, 2)
      .join(' ');
    const fromTitle = field.heading.written === '' || slots.length > 1 ? parseHeading(tidyText(title)).name : '';
    return (
      tidyText(nameInNotes(header.notes)) ||
      words ||
      header.shared ||
      fromTitle ||
      (slots.length > 1 ? 'Value' : field.heading.name || 'Value')
    );
  };

  return (slot, group) => {
    const { heading, index } = slot.field;
    const keys = new Map([
      ...constants.map(({ field, text }) => [fold(field.heading.written), text] as const),
      ...keyFields.map((field, place) => [fold(field.heading.written), group.keys[place]] as const),
    ]);
    const agency = describeByAgency(heading.written, headings, keys, header.notes);
    const own = agency?.name ?? slot.stem ?? heading.name;
    const generic = WORDS.generic.test(fold(own)) && heading.unit?.symbol !== '-';
    const keyHeadings = group.keys
      .map((key, place) => spellOut(keyFields[place], key))
      .filter((key) => !agency?.name || key.length > 1)
      .map(parseHeading);
    const prefix = keyHeadings.map(({ name }) => name).join(' ');
    const unnamed = single ? nameOfTable(slot) : `Column ${columnLetter(index)}`;
    const name = prefix
      ? single && generic
        ? prefix
        : `${prefix} ${own}`.trim()
      : own === '' || (generic && single)
        ? unnamed
        : own;

    const fromRows = parseUnit(group.unit);
    if (group.unit !== '' && !fromRows)
      warn(`The unit ${quote(group.unit)} is not known, so ${quote(name)} has none (--unit).`);
    const fromKeys = single
      ? [...keyHeadings, ...constantTexts.map(parseHeading)].find(({ unit }) => unit)?.unit
      : undefined;
    let unit =
      unitInCells(slot) ??
      (sheet.percentColumns?.has(index) ? parseUnit('%') : heading.unit) ??
      fromRows ??
      agency?.unit ??
      fromKeys;
    if (!unit && group.unit === '' && noted && !ownUnits && (single || unitSuitsName(noted.unit, name))) {
      unit = noted.unit;
      if (!noted.labelled || !single) warn(`The unit ${unit.symbol} was taken from ${quote(noted.line)} (--unit).`);
    }
    const aliases =
      slot.stem === undefined && keyFields.length === 0
        ? [heading.written, heading.stem, columnLetter(index)]
        : [prefix, group.keys.join(' ')];
    return {
      name,
      stem: single && prefix ? prefix : parseHeading(name).stem || (name === heading.name && heading.stem) || name,
      aliases: [...new Set(aliases), ...(single && keyFields.length === 0 ? constantTexts : [])].filter(
        (alias) => alias !== '' && alias !== name,
      ),
      qualifiers: [sheet.name, constantTexts.join(' '), unit?.symbol ?? '', `column ${columnLetter(index)}`],
      unit,
      topic: [sheet.name, header.shared, noted?.line ?? ''].join(' '),
    };
  };
}
