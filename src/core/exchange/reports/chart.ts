// Line charts as plain SVG, so that a report needs neither a script nor a window.
import { extent, range } from '../../base/arrays.ts';
import { formatNumber } from '../../base/units.ts';
import { markup, type Html } from './html.ts';

export interface Line {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly isBold?: boolean;
  /** Its points are marked, and not joined. */
  readonly dots?: boolean;
  /** Confidence limits at each `x`, drawn thin in its colour. */
  readonly band?: Readonly<Record<'low' | 'high', ArrayLike<number>>>;
  /** `x` does not only rise, so no point may be thinned away. */
  readonly turnsBack?: boolean;
}

export interface Tick {
  readonly at: number;
  readonly label: string;
}

export interface Chart {
  readonly title: string;
  readonly lines: readonly Line[];
  readonly xLabel?: string;
  readonly xTicks?: readonly Tick[];
  readonly yLabel?: string;
  /** Every `y` is then above 0. */
  readonly logarithmic?: boolean;
  readonly width?: number;
  readonly height?: number;
}

/** Dashes tell the lines apart on a black-and-white printer. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#aa4499', '#8a6d00', '#333333'];
const DASHES = ['none', '6 2', '2 2', '8 2 2 2', '10 4'];
const [LEFT, RIGHT, BOTTOM] = [56, 28, 36];

/** Round numbers that enclose the range. */
export function roundTicks(lowest: number, highest: number, most = 6): Tick[] {
  const span = highest - lowest > 1e-9 * Math.abs(highest) ? highest - lowest : Math.abs(highest) || 1;
  const power = 10 ** Math.floor(Math.log10(span / (most - 1)));
  const step = power * ([1, 2, 5].find((factor) => span / (factor * power) <= most) ?? 10);
  const first = Math.floor(lowest / step);
  const count = Math.max(Math.ceil(highest / step) - first, 1) + 1;
  return range(count).map((index) => ({ at: (first + index) * step, label: formatNumber((first + index) * step, 10) }));
}

/** 1, 2 and 5 times the powers of ten that enclose the range, or the powers alone where those would crowd. */
function logarithmicTicks(lowest: number, highest: number): Tick[] {
  const [first, last] = [Math.floor(Math.log10(lowest)), Math.ceil(Math.log10(highest))];
  const values = range(last - first + 2).flatMap((power) =>
    (last - first > 4 ? [1] : [1, 2, 5]).map((factor) => factor * 10 ** (first + power)),
  );
  return values
    .filter((_, at) => !(values[at + 1] <= lowest) && !(values[at - 1] >= highest))
    .map((at) => ({ at, label: formatNumber(at) }));
}

/** Of the points in one column of pixels, the lowest and the highest are enough. */
function svgPath({ x, y, turnsBack }: Line, toX: (value: number) => number, toY: (value: number) => number): string {
  const parts: string[] = [];
  let penDown = false;
  for (let from = 0, to = 1; from < x.length; from = to++) {
    if (!Number.isFinite(y[from])) {
      penDown = false;
      continue;
    }
    let [low, high] = [from, from];
    for (; !turnsBack && to < x.length && Number.isFinite(y[to]) && toX(x[to]) - toX(x[from]) < 0.7; to++) {
      if (y[to] < y[low]) low = to;
      if (y[to] > y[high]) high = to;
    }
    for (const index of new Set([Math.min(low, high), Math.max(low, high)])) {
      parts.push(`${penDown ? 'L' : 'M'}${toX(x[index]).toFixed(1)} ${toY(y[index]).toFixed(1)}`);
      penDown = true;
    }
  }
  return parts.join('');
}

function limitLines(line: Line): Line[] {
  return line.band ? [line.band.low, line.band.high].map((y) => ({ name: line.name, x: line.x, y })) : [];
}

function stroke({ isBold, dots }: Line, index: number): Html {
  if (dots) return markup`stroke="${COLOURS[index % COLOURS.length]}" stroke-width="4" stroke-linecap="round"`;
  return markup`fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="${isBold ? 2.6 : 1.3}" stroke-dasharray="${DASHES[isBold ? 0 : index % DASHES.length]}"`;
}

export function lineChart({
  title,
  lines,
  xLabel = '',
  xTicks,
  yLabel,
  logarithmic,
  width = 700,
  height = 210,
}: Chart): Html {
  const top = yLabel ? 24 : 8;
  const axisExtent = (axis: 'x' | 'y'): [number, number] =>
    extent([...lines, ...lines.flatMap(limitLines)].flatMap((line) => Array.from(line[axis]).filter(Number.isFinite)));
  const [[firstX, lastX], [lowest, highest]] = [axisExtent('x'), axisExtent('y')];
  if (!Number.isFinite(highest - lowest) || !Number.isFinite(lastX - firstX)) return markup``;
  const [across, up] = [
    xTicks ?? roundTicks(firstX, lastX),
    (logarithmic ? logarithmicTicks : roundTicks)(lowest, highest),
  ];
  const scale = logarithmic ? Math.log : Number;
  const [left, right] = extent([firstX, lastX, ...across.map(({ at }) => at)]);
  const toX = (value: number): number => LEFT + ((width - LEFT - RIGHT) * (value - left)) / (right - left || 1);
  const toY = (value: number): number =>
    height -
    BOTTOM -
    ((height - BOTTOM - top) * (scale(value) - scale(up[0].at))) / (scale(up[up.length - 1].at) - scale(up[0].at));
  const draw = (line: Line, index: number): Html => {
    const path = line.dots
      ? Array.from(line.y, (y, at) => `M${toX(line.x[at]).toFixed(1)} ${toY(y).toFixed(1)}h0`).join('')
      : svgPath(line, toX, toY);
    const limits = limitLines(line).map(
      (limit) => markup`<path d="${svgPath(limit, toX, toY)}" opacity="0.45" ${stroke(limit, index)}/>`,
    );
    return markup`<path d="${path}" ${stroke(line, index)}/>${limits}`;
  };
  const grid = [
    up.map(
      ({ at, label }) =>
        markup`<path d="M${LEFT} ${toY(at).toFixed(1)}H${width - RIGHT}" stroke="#dde2e8"/><text x="${LEFT - 6}" y="${(toY(at) + 4).toFixed(1)}" text-anchor="end">${label}</text>`,
    ),
    across.map(
      ({ at, label }) =>
        markup`<path d="M${toX(at).toFixed(1)} ${top}V${height - BOTTOM + 3}" stroke="#eceff3"/><text x="${toX(at).toFixed(1)}" y="${height - BOTTOM + 15}" text-anchor="middle">${label}</text>`,
    ),
  ];
  const legend = lines.map(
    (line, index) =>
      markup`<span><svg viewBox="0 0 26 8" aria-hidden="true"><path d="${line.dots ? 'M13 4h0' : 'M0 4H26'}" ${stroke(line, index)}/></svg>${line.name}</span>`,
  );
  return markup`<figure><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${xLabel ? height : height - 14}" role="img" aria-label="${title}" fill="#4d5a69">${grid}${yLabel && markup`<text x="0" y="11">${yLabel}</text>`}
<text x="${(LEFT + width - RIGHT) / 2}" y="${height - 4}" text-anchor="middle">${xLabel}</text>
${lines.map(draw)}</svg>
${lines.length > 1 && markup`<div class="legend">${legend}</div>`}</figure>\n`;
}
