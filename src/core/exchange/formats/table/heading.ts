import { parseUnit, type FileUnit } from '../units.ts';
import { fold, WORDS } from '../cells/words.ts';

export interface Heading {
  /** Without a unit in brackets. */
  readonly name: string;
  /** Without any unit. */
  readonly stem: string;
  readonly written: string;
  readonly unit?: FileUnit;
}

const BRACKETED = /\s*[([{（［]([^()[\]{}（）［］]*)[)\]}）］]/g;

/** Outside brackets, a letter or a short word is a unit only where the rest of the heading bears it out. */
function isBelievable(token: string, unit: FileUnit, stem: string): boolean {
  if (unit.quantity === 'temperature') return /°|º|deg|℃|cels|fahr/i.test(token) || WORDS.temperature.test(fold(stem));
  if (stem === '') return /[/3³%]|^(k?cfs|cms|cumecs?|[kMG]Wh|[kM]W|TAF|mm)$/i.test(token) && !/^m3$/i.test(token);
  // These also stand for a capacity factor, machine learning and groundwater.
  if (/^(cf|ml|gl)$/i.test(token)) return /storage|volum/i.test(stem);
  if (/^gw$/i.test(token)) return /power|generat|output|load|demand/i.test(stem);
  if (unit.quantity === 'area' && !/^ha$/i.test(token)) return /area|surface|superficie/i.test(stem);
  if (/^in$/i.test(token)) return WORDS.rain.test(fold(stem));
  if (/^(m|mo|moh|mum|ha)$/i.test(token)) return token === 'm' || WORDS.level.test(fold(stem));
  return (
    !/^(l|-|none|days|a year|m3)$/i.test(token) || token === 'm3' || (token === 'M3' && WORDS.stored.test(fold(stem)))
  );
}

export function parseHeading(written: string): Heading {
  for (const match of [...written.matchAll(BRACKETED)].reverse()) {
    const unit =
      parseUnit(match[1]) ??
      match[1]
        .split(/[,;]/)
        .map((part) => (part.trim().length > 1 ? parseUnit(part) : undefined))
        .find(Boolean);
    const name = (written.slice(0, match.index) + written.slice(match.index + match[0].length)).trim();
    if (unit) return { name: name || written, stem: name, written, unit };
  }
  const starts = [0, ...[...written.matchAll(/[\s_,.:/-]+/g)].slice(-6).map((match) => match.index + match[0].length)];
  for (const start of starts) {
    const [token, stem] = [written.slice(start), written.slice(0, start).replace(/[\s_,.:/-]+$/, '')];
    // What follows a slash may be only the end of a unit that is not known, as in kg/m3.
    const unit = /\S\/$/.test(written.slice(0, start)) && !token.includes('/') ? undefined : parseUnit(token);
    if (unit && isBelievable(token, unit, stem)) return { name: written, stem, written, unit };
  }
  return { name: written, stem: written, written };
}

const ABOUT_THE_SITE = /area|altitud|elevation|latitud|longitud|datum|superficie|capacity|installed|catchment/i;

/** The one unit that the text above a table gives for its values, and the line that gives it. */
export function unitInNotes(notes: readonly string[]): { unit: FileUnit; line: string; labelled: boolean } | undefined {
  const lines = notes.slice(-200).map((note) => note.replace(/^[#%*\s]+/, '').slice(0, 300));
  for (const line of lines) {
    for (const gap of [...line.matchAll(/\s*[:=;]\s*|\s+/g)].slice(0, 4)) {
      const unit = WORDS.unit.test(fold(line.slice(0, gap.index)))
        ? parseUnit(line.slice(gap.index + gap[0].length))
        : undefined;
      if (unit) return { unit, line, labelled: true };
    }
  }
  const found = lines
    .filter((line) => !ABOUT_THE_SITE.test(line))
    .flatMap((line) => {
      // After a number, a unit measures that number. The words before it may multiply it.
      const words = line
        .split(/[\s,;]+/)
        .flatMap((word, index, all) =>
          /.[/3³]|^(cfs|[kMG]Wh?|TAF)$/.test(word) && !/^[\d.]+$/.test(all[index - 1] ?? '')
            ? [2, 1, 0].map((before) => all.slice(Math.max(index - before, 0), index + 1).join(' '))
            : [],
        );
      const unit =
        (/\d ?[a-z%°/³\d]+$/i.test(line) && words.length === 0 ? undefined : parseHeading(line).unit) ??
        words.map(parseUnit).find(Boolean);
      return unit ? [{ unit, line, labelled: false }] : [];
    });
  return new Set(found.map(({ unit }) => unit.symbol)).size === 1 ? found[0] : undefined;
}

const SUBJECTS: readonly [RegExp, readonly FileUnit['quantity'][]][] = [
  [WORDS.temperature, ['temperature']],
  [WORDS.level, ['level']],
  [WORDS.stored, ['volume', 'depth', 'fraction', 'energy']],
  [WORDS.rain, ['depth', 'depthRate']],
  [WORDS.flowing, ['flow', 'volume', 'depth', 'depthRate', 'energy']],
];

/** False where the name says that the column measures something else. */
export function unitSuitsName(unit: FileUnit, name: string): boolean {
  const subjects = SUBJECTS.filter(([words]) => words.test(fold(name)));
  return subjects.length === 0 || subjects.some(([, quantities]) => quantities.includes(unit.quantity));
}
