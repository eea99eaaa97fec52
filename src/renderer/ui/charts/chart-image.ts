import type { EChartsOption } from 'echarts';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { required } from '../../../core/base/errors.ts';
import { markup } from '../../../core/exchange/reports.ts';
import { layOutCaption, MARGIN, type Captioned } from './caption.ts';
import { CHART_FONT, chartTheme } from './echarts.ts';

use([SVGRenderer]);

interface Picture extends Captioned {
  readonly option: EChartsOption;
}

/** Room for a line of the key, however narrow the chart is on the screen. */
const LEAST_WIDTH = 640;
/** Sharp in print. */
const SCALE = 2;
/** Everything is drawn at once, or a large chart would be saved half done. */
const AT_ONCE = { animation: false, progressive: 0 };

export function chartToSvg(picture: Picture): Uint8Array {
  const [{ option, height, palette }, width] = [picture, Math.max(picture.width, LEAST_WIDTH)];
  const { lines, chartTop, outerHeight } = layOutCaption({ ...picture, width });
  const chart = init(null, chartTheme(palette), { renderer: 'svg', ssr: true, width, height });
  chart.setOption({ ...option, ...AT_ONCE });
  const drawing = { markup: chart.renderToSVGString() };
  chart.dispose();
  const outerWidth = width + 2 * MARGIN;
  const texts = lines.map(({ baseline, size, weight, spans }) => {
    const coloured = spans.map(({ text, colour }) => markup`<tspan fill="${colour}">${text}</tspan>`);
    return markup`<text x="${MARGIN}" y="${baseline}" font-size="${size}" font-weight="${weight}">${coloured}</text>`;
  });
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${outerWidth}" height="${outerHeight}" viewBox="0 0 ${outerWidth} ${outerHeight}">
<rect width="100%" height="100%" fill="${palette.surface}"/>
<g font-family="${CHART_FONT}" xml:space="preserve">${texts}</g>
<g transform="translate(${MARGIN} ${chartTop})">${drawing}</g>
</svg>\n`;
  return new TextEncoder().encode(svg.markup);
}

export async function chartToPng(picture: Picture): Promise<Uint8Array> {
  const [{ option, height, palette }, width] = [picture, Math.max(picture.width, LEAST_WIDTH)];
  const { lines, chartTop, outerHeight } = layOutCaption({ ...picture, width });
  const drawing = document.createElement('canvas');
  const chart = init(drawing, chartTheme(palette), { width, height, devicePixelRatio: SCALE });
  chart.setOption({ ...option, ...AT_ONCE });
  const canvas = new OffscreenCanvas(SCALE * (width + 2 * MARGIN), SCALE * outerHeight);
  const context = required(canvas.getContext('2d'), 'canvas');
  context.fillStyle = palette.surface;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(SCALE, SCALE);
  context.drawImage(drawing, MARGIN, chartTop, width, height);
  chart.dispose();
  for (const { baseline, size, weight, spans } of lines) {
    context.font = `${weight} ${size}px ${CHART_FONT}`;
    let used = 0;
    for (const { text, colour } of spans) {
      context.fillStyle = colour;
      context.fillText(text, MARGIN + used, baseline, width - used);
      used += context.measureText(text).width;
    }
  }
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
