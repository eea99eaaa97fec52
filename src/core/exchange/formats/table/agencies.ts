// Small hints for agencies whose files give a code in place of a name and a unit.
import { parseUnit, type FileUnit } from '../units.ts';
import type { ReadingContext } from '../hints.ts';
import { fold } from '../cells/words.ts';

export interface Described {
  readonly name?: string;
  readonly unit?: FileUnit;
}

const USGS_PARAMETERS = new Map([
  ['00060', 'Discharge, cfs'],
  ['00065', 'Gage height, ft'],
  ['00010', 'Water temperature, °C'],
  ['00045', 'Precipitation, in'],
  ['00054', 'Reservoir storage, acre-ft'],
  ['00062', 'Reservoir elevation, ft'],
  ['62614', 'Reservoir elevation, ft'],
  ['62615', 'Reservoir elevation, ft'],
]);

/** A file of annual peaks gives its units in no heading. */
const USGS_PEAKS = new Map<string, Described>([
  ['peak_va', { unit: parseUnit('cfs') }],
  ['gage_ht', { unit: parseUnit('ft') }],
]);

const USGS_STATISTICS = new Map([
  ['00001', 'maximum'],
  ['00002', 'minimum'],
  ['00003', 'mean'],
  ['00006', 'total'],
  ['00008', 'median'],
  ['00011', 'instantaneous'],
]);

/** The words for a USGS code in a key column of a long table, under its folded heading. Other text stays. */
export function spellOutCode(heading: string, text: string, headings: readonly string[]): string {
  // A spreadsheet drops the leading zeros, and a bare 60 may be anyone's code.
  const code = headings.some((each) => /^monitoring.location|^site_no$/i.test(each)) ? text.padStart(5, '0') : text;
  if (/^(parameter code|parameter cd|parm cd)$/.test(heading))
    return USGS_PARAMETERS.get(code)?.replace(/, (.*)/, ' ($1)') ?? text;
  return /^(statistic id|stat cd)$/.test(heading) ? (USGS_STATISTICS.get(code) ?? text) : text;
}

/** A heading such as 01_00060_00003 is explained in the comments above it. */
function usgs(heading: string, notes: readonly string[]): Described | undefined {
  const [, parameter, statistic] = /^(?:\d+_|X_)?(\d{5})(?:_(\d{5}))?$/.exec(heading) ?? [];
  if (parameter === undefined || !heading.includes('_')) return undefined;
  const line = new RegExp(`\\b${parameter}\\s+${statistic ? `${statistic}\\s+` : ''}([A-Za-z].*)`);
  const description = notes.map((note) => line.exec(note)?.[1]).find(Boolean) ?? USGS_PARAMETERS.get(parameter);
  if (description === undefined) return undefined;
  const [name, ...rest] = description.replace(/\s*\([^)]*\)\s*$/, '').split(/, ?/);
  const kind = statistic && statistic !== '00003' ? /\(([^)]*)\)\s*$/.exec(description)?.[1].toLowerCase() : undefined;
  return { name: kind ? `${name} ${kind}` : name, unit: rest.map(parseUnit).findLast(Boolean) };
}

/** A heading with a parameter's code and no statistic's. */
export function isUsgsInstantaneous(heading: string): boolean {
  return /^(\d+|X)_\d{5}(_000(00|11))?$/.test(heading);
}

/** USGS writes 00 for a peak's unknown month or day, as in every year of no flow. To drop those would bias a fit. */
export function completePeakDate(text: string, { warn }: ReadingContext): string {
  if (!/^\d{4}-\d\d-00$/.test(text)) return text;
  warn('A peak with no day was put on the first of its month, and one with no month on 1 January.');
  return text.replace(/-00/g, '-01');
}

/** HYDAT's parameter 1 is a flow and 2 a level. */
function hydat(headings: readonly string[], keys: ReadonlyMap<string, string>): Described | undefined {
  if (!headings.some((heading) => /^sym/.test(heading)) || !headings.includes('id')) return undefined;
  const parameter = keys.get('param');
  return parameter === '1'
    ? { name: 'Flow', unit: parseUnit('m³/s') }
    : parameter === '2'
      ? { name: 'Level', unit: parseUnit('m') }
      : undefined;
}

/** `keys` holds the value of each key column, by its folded heading. */
export function describeByAgency(
  heading: string,
  headings: readonly string[],
  keys: ReadonlyMap<string, string>,
  notes: readonly string[],
): Described | undefined {
  return USGS_PEAKS.get(heading) ?? usgs(heading, notes) ?? hydat(headings.map(fold), keys);
}

const NAMING_LABELS = [
  /^(?:station[ _]?name|station|estaci[oó]n|site name|gauge)\s*[:;= ]\s*(?!(?:id|no|nr|number|code)\b)(\D.*)/i,
  /^(?:parameter(?:type)?(?:[ _]name)?|variable|data set content)\s*[:;= ]\s*(.+)/i,
];

/** A name for values headed only "Value", from the details above them. */
export function nameInNotes(notes: readonly string[]): string {
  const lines = notes.slice(0, 200).map((note) =>
    note
      .replace(/^[#\s]+/, '')
      .replace(/\s+/g, ' ')
      .slice(0, 120),
  );
  const [station, parameter] = NAMING_LABELS.map((label) => lines.map((line) => label.exec(line)?.[1]).find(Boolean));
  return [station, parameter].filter(Boolean).join(' ');
}
