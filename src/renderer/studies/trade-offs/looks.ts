import { HUES, type Palette } from '../../ui/stores/palette.ts';
import type { Mark } from './axes.ts';

interface Look {
  readonly label: string;
  readonly colour: string;
  /** Each kind differs in shape as well as in colour. */
  readonly dashes: string;
  readonly symbol: string;
  readonly glyph: string;
}

export function lookOf(kind: Mark['kind'], { series, text }: Palette): Look {
  const looks: Record<Mark['kind'], Look> = {
    current: { label: 'Current rules', colour: series[HUES.vermilion], dashes: '7 3', symbol: 'diamond', glyph: '◆' },
    recorded: { label: 'Recorded operation', colour: text, dashes: '2 3', symbol: 'rect', glyph: '■' },
    shortlist: { label: 'Shortlist', colour: series[HUES.purple], dashes: '10 3 2 3', symbol: 'triangle', glyph: '▲' },
    compromise: { label: 'Compromise', colour: series[HUES.orange], dashes: '4 3', symbol: 'triangle', glyph: '▼' },
    selected: { label: 'Selected', colour: text, dashes: '', symbol: 'circle', glyph: '○' },
  };
  return looks[kind];
}

export type Rgb = readonly [number, number, number];

export function rgbOf(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

/** `count` colours spread evenly along the stops. */
export function rampOf(stops: readonly string[], count: number): Rgb[] {
  const colours = stops.map(rgbOf);
  return Array.from({ length: count }, (_, index): Rgb => {
    const position = (index / (count - 1)) * (colours.length - 1);
    const [from, to] = [colours[Math.floor(position)], colours[Math.ceil(position)]];
    const mix = (part: number): number => Math.round(from[part] + (to[part] - from[part]) * (position % 1));
    return [mix(0), mix(1), mix(2)];
  });
}
