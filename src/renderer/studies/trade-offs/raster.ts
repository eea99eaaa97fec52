/**
 * Draws thousands of lines into pixels. A canvas without a graphics card takes a large part of a second to stroke
 * them, and the last drawn would hide the rest; here a pixel has the mean colour of all the lines that cross it.
 */
import type { Rgb } from './looks.ts';

export interface Lines {
  /** For each axis its x, and each policy's y there. A line breaks at NaN. */
  readonly xs: readonly number[];
  readonly ys: readonly Float32Array[];
  readonly policies: ArrayLike<number>;
  /** Each policy's place in the ramp, from 0 to 1. */
  readonly shades?: Float32Array;
  readonly ramp: readonly Rgb[];
  /** Of one line alone, and of any number on top of each other. */
  readonly opacity: number;
  readonly mostOpaque: number;
}

/** Pairs of cover and cover × shade, column by column, so that a line's two pixels lie side by side. */
let sums = new Float32Array(0);

function addSegment(height: number, x0: number, x1: number, y0: number, y1: number, shade: number): void {
  const slope = (y1 - y0) / (x1 - x0);
  const steps = Math.max(1, Math.ceil(Math.abs(slope) - 0.5));
  const rise = slope / steps;
  const cells = sums;
  let y = y0;
  for (let column = x0 * height; column < x1 * height; column += height) {
    for (let step = 0; step < steps; step++, y += rise) {
      const row = y | 0;
      const lower = y - row;
      const at = 2 * (column + row);
      cells[at] += 1 - lower;
      cells[at + 1] += (1 - lower) * shade;
      cells[at + 2] += lower;
      cells[at + 3] += lower * shade;
    }
  }
}

export function drawLines(canvas: HTMLCanvasElement, width: number, height: number, lines: Lines): void {
  const { xs, ys, policies, shades, ramp, opacity, mostOpaque } = lines;
  if (sums.length < 2 * width * height) sums = new Float32Array(2 * width * height);
  else sums.fill(0);
  for (let axis = 1; axis < xs.length; axis++) {
    const [x0, x1, from, to] = [Math.round(xs[axis - 1]), Math.round(xs[axis]), ys[axis - 1], ys[axis]];
    for (let place = 0; place < policies.length; place++) {
      const policy = policies[place];
      if (Number.isFinite(from[policy] + to[policy]))
        addSegment(height, x0, x1, from[policy], to[policy], shades?.[policy] || 0);
    }
  }
  const image = new ImageData(width, height);
  const pixels = image.data;
  for (let x = 0, at = 0; x < width; x++) {
    for (let y = 0; y < height; y++, at += 2) {
      const cover = sums[at];
      if (cover === 0) continue;
      const colour = ramp[Math.min(ramp.length - 1, Math.round((sums[at + 1] / cover) * (ramp.length - 1)))];
      const pixel = 4 * (y * width + x);
      pixels[pixel] = colour[0];
      pixels[pixel + 1] = colour[1];
      pixels[pixel + 2] = colour[2];
      pixels[pixel + 3] = (255 * mostOpaque * cover * opacity) / (cover * opacity + 1 - opacity);
    }
  }
  Object.assign(canvas, { width, height }).getContext('2d')?.putImageData(image, 0, 0);
}
