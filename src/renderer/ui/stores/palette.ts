/** Hues after Okabe and Ito, which people with any common colour blindness can tell apart. */
export interface Palette {
  readonly text: string;
  readonly muted: string;
  readonly line: string;
  readonly edge: string;
  readonly surface: string;
  /** Blue, orange, green, vermilion, purple, sky, yellow, grey. */
  readonly series: readonly string[];
  /** From low to high. */
  readonly sequential: readonly string[];
  /** From worse, through neutral, to better. */
  readonly diverging: readonly string[];
}

export const HUES = { blue: 0, orange: 1, green: 2, vermilion: 3, purple: 4, sky: 5, yellow: 6, grey: 7 } as const;

export const LIGHT: Palette = {
  text: '#1b2530',
  muted: '#56626f',
  line: '#e6eaee',
  edge: '#a9b3bd',
  surface: '#ffffff',
  series: ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#b5a600', '#7b8794'],
  sequential: ['#440154', '#3b528b', '#21918c', '#5ec962', '#e3cf1c'],
  diverging: ['#b35806', '#f1a340', '#f3f5f7', '#74add1', '#0a66a3'],
};

export const DARK: Palette = {
  text: '#e3e8ed',
  muted: '#9eabb8',
  line: '#28313b',
  edge: '#566372',
  surface: '#1a2027',
  series: ['#3d9be0', '#f0b030', '#2fc197', '#f07830', '#e094c0', '#9ad6f7', '#e5da50', '#93a0ad'],
  sequential: ['#7a4fa8', '#4f6fb8', '#21918c', '#5ec962', '#fde725'],
  diverging: ['#f07830', '#8f5a2b', '#232b34', '#2f6690', '#6cb8ea'],
};

export function seriesColour({ series }: Palette, index: number): string {
  return series[index % series.length];
}
