import type { EChartsOption } from 'echarts';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { required } from '../../core/errors.ts';
import { markup } from '../../core/reports/html.ts';
import { CHART_FONT, chartTheme } from '../charts/echarts.ts';
import type { Palette } from '../charts/palette.ts';

use([SVGRenderer]);

export interface Picture {
  readonly title: string;
  readonly option: EChartsOption;
  readonly width: number;
  readonly height: number;
  readonly palette: Palette;
}

const MARGIN = 12;
/** The room above the chart, for its title. */
const TOP = 36;
const BASELINE = 24;
/** Sharp in print. */
const SCALE = 2;
/** Everything is drawn at once, or a large chart would be saved half done. */
const AT_ONCE = { animation: false, progressive: 0 };

export function chartToSvg({ title, option, width, height, palette }: Picture): Uint8Array {
  const chart = init(null, chartTheme(palette), { renderer: 'svg', ssr: true, width, height });
  chart.setOption({ ...option, ...AT_ONCE });
  const drawing = { markup: chart.renderToSVGString() };
  chart.dispose();
  const [outerWidth, outerHeight] = [width + 2 * MARGIN, height + TOP + MARGIN];
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${outerWidth}" height="${outerHeight}" viewBox="0 0 ${outerWidth} ${outerHeight}">
<rect width="100%" height="100%" fill="${palette.surface}"/>
<text x="${MARGIN}" y="${BASELINE}" font-family="${CHART_FONT}" font-size="14" font-weight="600" fill="${palette.text}">${title}</text>
<g transform="translate(${MARGIN} ${TOP})">${drawing}</g>
</svg>\n`;
  return new TextEncoder().encode(svg.markup);
}

export async function chartToPng({ title, option, width, height, palette }: Picture): Promise<Uint8Array> {
  const drawing = document.createElement('canvas');
  const chart = init(drawing, chartTheme(palette), { width, height, devicePixelRatio: SCALE });
  chart.setOption({ ...option, ...AT_ONCE });
  const canvas = new OffscreenCanvas(SCALE * (width + 2 * MARGIN), SCALE * (height + TOP + MARGIN));
  const context = required(canvas.getContext('2d'), 'canvas');
  context.fillStyle = palette.surface;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(SCALE, SCALE);
  context.drawImage(drawing, MARGIN, TOP, width, height);
  chart.dispose();
  context.fillStyle = palette.text;
  context.font = `600 14px ${CHART_FONT}`;
  context.fillText(title, MARGIN, BASELINE, width);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
