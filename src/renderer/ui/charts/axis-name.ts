/** The library never wraps an axis name, whatever its style says. */
import type { EChartsOption } from 'echarts';

/** A little more than a letter takes at the name's size. */
const LETTER = 6;

export function inLines(text: string, pixels: number): string {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && longer.length * LETTER <= pixels) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.join('\n');
}

export function withAxisNameFitted(option: EChartsOption, height: number): EChartsOption {
  const { yAxis } = option;
  if (Array.isArray(yAxis) || !yAxis?.name) return option;
  return { ...option, yAxis: { ...yAxis, name: inLines(yAxis.name, height) } };
}
