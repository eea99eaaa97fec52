/** The words round an exported chart, placed once for both a drawing and an image. */
import type { Note } from '../../../core/base/tables.ts';
import type { Palette } from '../stores/palette.ts';
import { inLines } from './axis-name.ts';

/** A stretch of text, in the caption's colour unless it has its own. */
export interface Span {
  readonly text: string;
  readonly colour?: string;
}

/** A line for each colour, shape or scale. */
export type PictureKey = readonly (readonly Span[])[];

export interface CaptionLine {
  readonly baseline: number;
  readonly size: number;
  readonly weight: number;
  readonly spans: readonly Required<Span>[];
}

export interface Captioned {
  readonly title: string;
  readonly notes: readonly Note[];
  readonly key: PictureKey;
  readonly width: number;
  readonly height: number;
  readonly palette: Palette;
}

export const MARGIN = 12;
const LOOKS = { title: { size: 14, weight: 600 }, key: { size: 12, weight: 400 }, note: { size: 11, weight: 400 } };
const LINE_SPACING = 1.45;
/** `inLines` measures letters of this size. */
const MEASURED_SIZE = 11;
const MOST_WARNINGS = 8;

function noteTexts(notes: readonly Note[]): string[] {
  const warnings = notes.filter(([label]) => label === 'Warning');
  const facts = notes.filter(([label]) => label !== 'Warning' && label !== 'Title');
  const more = warnings.length - MOST_WARNINGS;
  return [
    facts.map((note) => note.join(': ')).join(' · '),
    ...warnings.slice(0, MOST_WARNINGS).map((note) => note.join(': ')),
    ...(more > 0 ? [`And ${more} more, which are exported with the chart’s numbers.`] : []),
  ];
}

/** The title stands above the chart, and the key and the notes below it. */
export function layOutCaption({ title, notes, key, width, height, palette }: Captioned): {
  lines: CaptionLine[];
  chartTop: number;
  outerHeight: number;
} {
  const lines: CaptionLine[] = [];
  let bottom = MARGIN / 2;
  function add(spans: readonly Span[], look: keyof typeof LOOKS): void {
    const colour = look === 'note' ? palette.muted : palette.text;
    bottom += Math.round(LINE_SPACING * LOOKS[look].size);
    lines.push({ baseline: bottom, ...LOOKS[look], spans: spans.map((span) => ({ colour, ...span })) });
  }
  function addWrapped(whole: string, look: keyof typeof LOOKS): void {
    for (const text of inLines(whole, (width * MEASURED_SIZE) / LOOKS[look].size).split('\n')) add([{ text }], look);
  }
  addWrapped(title, 'title');
  const chartTop = bottom + MARGIN;
  bottom = chartTop + height;
  for (const spans of key) add(spans, 'key');
  for (const text of noteTexts(notes)) addWrapped(text, 'note');
  return { lines, chartTop, outerHeight: bottom + MARGIN };
}
