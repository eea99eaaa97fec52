/** Corrections by hand: each remembers what it replaced, and can be taken back. */
import { range } from '../arrays.ts';
import { InputError } from '../errors.ts';
import { trimmed } from './gaps.ts';
import { extendedTo, joinLayers, splitLayers, withTimes, type Layers } from './layers.ts';
import { markedSteps, marksOfMember } from './provenance.ts';
import { isTimed, type AnySeries, type Mark, type Tick } from './series.ts';
import { firstTick, tickIndex } from './ticks.ts';

/** In the stored unit. Null turns the value into a gap. */
export interface ValueEdit {
  readonly day: Tick;
  readonly member?: number;
  readonly value: number | null;
  /** In place of the reason that is given for all. */
  readonly reason?: string;
}

export function refuseArchive({ name, forecasts }: AnySeries): void {
  if (forecasts) throw new InputError(`“${name}” is an archive of forecasts, which is kept as it was issued.`);
}

export const nullForGap = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** Equal but for the rounding of a change of unit. */
export function isSameValue(a: number | null, b: number | null): boolean {
  return a === null || b === null ? a === b : Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}

function takeBack({ values, fills, corrections }: Layers, index: number): void {
  const correction = corrections.get(index);
  if (!correction) return;
  values[index] = correction.replaced ?? NaN;
  corrections.delete(index);
  if (correction.replacedFill) fills.set(index, correction.replacedFill);
  else fills.delete(index);
}

function finish<Kind extends AnySeries>(series: Kind, members: readonly Layers[]): Kind {
  if (!members.some(({ values }) => values.some(Number.isFinite)))
    throw new InputError(`That would leave “${series.name}” without a value. Delete the series instead.`);
  return trimmed(joinLayers(series, members));
}

/** Days beyond the series extend it. The same series comes back if no value changes. */
export function correctSeries<Kind extends AnySeries>(
  original: Kind,
  edits: readonly ValueEdit[],
  reason: string,
): Kind {
  refuseArchive(original);
  const ticks = edits.map(({ day }) => day);
  // An irregular series takes a reading at any instant.
  const isReadings = isTimed(original) && original.sampling === 'reading';
  const series = extendedTo(isReadings ? withTimes(original, ticks) : original, ticks);
  const members = series.members.map((_, member) => splitLayers(series, member));
  let hasChanged = false;
  for (const { day, member = 0, value, reason: ownReason = reason } of edits) {
    if (member >= members.length) throw new InputError(`“${series.name}” has no member ${member + 1}.`);
    const [layers, index] = [members[member], tickIndex(series, day)];
    if (isSameValue(nullForGap(layers.values[index]), value)) continue;
    hasChanged = true;
    // A second correction still remembers the source's value, and typing that value takes the first one back.
    takeBack(layers, index);
    const [replaced, replacedFill] = [nullForGap(layers.values[index]), layers.fills.get(index)];
    if (isSameValue(replaced, value)) continue;
    layers.values[index] = value ?? NaN;
    layers.fills.delete(index);
    // A fill that is cleared leaves the gap that was there, which a later import may close.
    if (value !== null || !replacedFill)
      layers.corrections.set(index, { value, replaced, ...(replacedFill && { replacedFill }), reason: ownReason });
  }
  return hasChanged ? finish(series, members) : original;
}

/** The edits that turn those days into gaps, as far as the series reaches. */
export function gapEdits(series: AnySeries, marks: readonly (Mark & { readonly reason?: string })[]): ValueEdit[] {
  return marks.flatMap((mark) => {
    const [from, to] = markedSteps(series, mark);
    const members = mark.member === undefined ? range(series.members.length) : [mark.member];
    return members.flatMap((member) =>
      range(Math.max(to - from, 0)).map((offset) => ({
        day: firstTick(series, from + offset),
        member,
        value: null,
        reason: mark.reason,
      })),
    );
  });
}

/** Calls `change` for each step of the marks, on a copy of the series. */
function changeSteps<Kind extends AnySeries>(
  original: Kind,
  marks: readonly Mark[],
  change: (layers: Layers, index: number) => void,
): Kind {
  const series = extendedTo(original, []);
  const members = series.members.map((_, member) => {
    const layers = splitLayers(series, member);
    for (const mark of marksOfMember(marks, member)) {
      const [from, to] = markedSteps(series, mark);
      for (let index = from; index < to; index++) change(layers, index);
    }
    return layers;
  });
  return finish(series, members);
}

/** With the values that the corrections on those days replaced. */
export function withoutCorrections<Kind extends AnySeries>(series: Kind, marks: readonly Mark[]): Kind {
  const chosen = (series.corrected ?? []).filter(({ first, last, member = 0 }) =>
    marksOfMember(marks, member).some((mark) => mark.first <= last && mark.last >= first),
  );
  if (chosen.length === 0) return series;
  return changeSteps(
    extendedTo(
      series,
      chosen.map(({ first }) => first),
    ),
    chosen,
    takeBack,
  );
}

/** With a gap again in place of the filled values on those days: by default, of all. */
export function withoutFilled<Kind extends AnySeries>(
  series: Kind,
  marks: readonly Mark[] = series.filled ?? [],
): Kind {
  return changeSteps(series, marks, ({ values, fills }, index) => {
    if (fills.delete(index)) values[index] = NaN;
  });
}
