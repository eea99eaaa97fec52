/** The marks of a series as words beside its values, so that they outlast an export and an import. */
import { nullForGap } from './correct.ts';
import { extendedTo, joinLayers, splitLayers, withSyntheticDays } from './layers.ts';
import type { AnySeries } from './series.ts';

const SYNTHETIC = 'Synthetic';
const CORRECTED = 'Corrected: ';
const FROM_SYNTHETIC = ' (synthetic)';

/** For each step of a member that has a mark. A series that is synthetic in whole says so in its name instead. */
export function labelMarks(series: AnySeries, member: number): Map<number, string> {
  const labels = new Map<number, string>();
  if (!series.filled && !series.corrected && !series.syntheticDays) return labels;
  const { values, isSynthetic, fills, corrections } = splitLayers(series, member);
  for (let index = 0; index < values.length; index++) {
    const [fill, correction] = [fills.get(index), corrections.get(index)];
    if (fill)
      labels.set(index, fill.method + (fill.synthetic && !fill.method.endsWith(FROM_SYNTHETIC) ? FROM_SYNTHETIC : ''));
    else if (correction) labels.set(index, CORRECTED + correction.reason);
    else if (series.syntheticDays && isSynthetic[index]) labels.set(index, SYNTHETIC);
  }
  return labels;
}

/** A reader takes every label for a method of filling. This gives those of `labelMarks` their meaning back. */
export function withLabelsRead<Kind extends AnySeries>(read: Kind): Kind {
  const isOurs = (label: string): boolean =>
    label === SYNTHETIC || label.startsWith(CORRECTED) || label.endsWith(FROM_SYNTHETIC);
  if (!read.filled?.some(({ method }) => isOurs(method))) return read;
  const isPartlySynthetic = read.filled.some(({ method }) => method === SYNTHETIC);
  const series = extendedTo(isPartlySynthetic ? { ...read, synthetic: false } : read, []);
  const members = series.members.map((_, member) => {
    const layers = splitLayers(series, member);
    for (const [index, { method }] of layers.fills) {
      // The file does not say what a correction replaced.
      const value = nullForGap(layers.values[index]);
      if (method.endsWith(FROM_SYNTHETIC)) layers.fills.set(index, { method, synthetic: true });
      else if (isOurs(method)) layers.fills.delete(index);
      if (method === SYNTHETIC) layers.isSynthetic[index] = 1;
      if (method.startsWith(CORRECTED))
        layers.corrections.set(index, { value, replaced: value, reason: method.slice(CORRECTED.length) });
    }
    return layers;
  });
  const joined = joinLayers(series, members);
  return isPartlySynthetic ? withSyntheticDays(joined, members) : joined;
}
