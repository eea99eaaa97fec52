// What a column of a reservoir's tables measures, by its heading.
import type { Quantity } from '../../../base/units.ts';
import { among, fold } from '../cells/words.ts';
import { parseUnit, type FileUnit } from '../units.ts';
import { parseHeading } from './heading.ts';

export interface Measure {
  /** The likeliest first. Empty if the heading does not say. */
  readonly quantities: readonly Quantity[];
  readonly unit?: FileUnit;
}

/** The first that fits decides: a "storage level" and a "surface elevation" are levels, and a "pool area" is an area. */
const MEASURE_WORDS: readonly (readonly [words: RegExp, quantities: readonly Quantity[]])[] = [
  [among('areas?|areal|superficie|[a-z]*fla(e?)che|oppervlak(te)?|aire|powierzchnia|alan|площадь|面积|面積'), ['area']],
  [
    among(
      'levels?|lvl|stage|elevations?|elev|el|wsel?|height|tailwater|nivel|niveau|niva|cotas?|cote|quota|livello|elevacion|elevacao|altura|altitude?|hauteur|[a-z]*hohe|[a-z]*hoehe|kote|kot|[a-z]*wasserstand|[a-z]*spiegel|vannstand|[a-z]*peil|pegel|rzedna|уровень|отметка|水位',
    ),
    ['level'],
  ],
  [
    among(
      '[a-z]*flows?|discharge|releases?|spill(way)?|outlet|caudal|descarga|gasto|debit|vazao|[a-z]*fluss|portata|расход|流量',
    ),
    ['flow'],
  ],
  [
    among(
      'storage|stor|[a-z]*volum(e|en|es)?|vol|contents?|almacenamiento|armazenamento|invaso|[a-z]*inhalt|inhoud|stauraum|magasin|pojemnosc|hacim|объем|库容|貯水量',
    ),
    ['volume'],
  ],
  [among('capacity|capacidade?|capacite|capacita'), ['volume', 'flow']],
  [among('surface'), ['area']],
  [/^[hz]$/, ['level']],
  [/^v$/, ['volume']],
  [/^s$/, ['volume', 'area']],
  [/^a$/, ['area']],
  [/^q$/, ['flow']],
];

export function readMeasure(written: string): Measure {
  const words = fold(parseHeading(written).stem);
  const named = MEASURE_WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? [];
  const spelled = named[0] === 'area' ? written.replace(/(?<![a-z])ac(?=\.?[)\]]?$)/i, 'acres') : written;
  // A short last word, such as "ha" or "m", is a unit where the other words bear it out.
  const last = parseUnit(spelled.split(/[\s,_]+/).at(-1) ?? '');
  const isBorneOut = last && named.includes(last.quantity);
  const unit = parseUnit(written) ?? parseHeading(spelled).unit ?? (isBorneOut ? last : undefined);
  if (!unit || unit.symbol === '-') return { quantities: named };
  // m² is the unit of a gate's opening, and of a small lake.
  const byUnit: Quantity[] = unit.quantity === 'opening' ? ['area', 'opening'] : [unit.quantity];
  return { quantities: named.length === 0 || named.includes(byUnit[0]) ? byUnit : named, unit };
}
