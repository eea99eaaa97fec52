/** Readings that were typed: questioned, and then put into the record. */
import { z } from 'zod';
import { mean, sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { correctSeries, tickAt } from '../../../base/series.ts';
import type { Instant } from '../../../base/time.ts';
import { formatQuantity, plural } from '../../../base/units.ts';
import {
  choose,
  gateCount,
  hasOpenings,
  LIMITS,
  nameSchema,
  type Contents,
  type Model,
} from '../../../engine/model.ts';
import { flowAtOpenings, largestOpening } from '../../../engine/simulation.ts';
import { describeMoment, readTime, recordTime, writeTime } from './clock.ts';
import { fromKept, isOnLake, listGauges, toKept, type Gauge, type LakeGauge } from './gauges.ts';
import type { GaugeKind, MorningReadings, Reading } from './morning-readings.ts';
import { doubtReading, type Doubt } from './plausibility.ts';
import { settleRecord, withSettled, type Settled } from './settle.ts';
import { latestLevel, meanOfSlots, morningReadings, slotsOfEntry } from './sheet.ts';
import { ENTERED, isOpen, slotsEnding, withEstimates, type Slot } from './slots.ts';

export const typedReadingSchema = z.object({
  kind: z.enum(['level', 'release', 'flow', 'weather']),
  name: nameSchema,
  /** With openings, what left by other ways than those gates. */
  value: z.number(),
  /** One for each gate of an outlet, or one for all. */
  openings: z
    .array(z.object({ outlet: nameSchema, openings: z.array(z.number()).min(1).max(200) }))
    .max(LIMITS.listItems)
    .optional(),
  /** It is right, although it was questioned. */
  confirmed: z.boolean().optional(),
  /** Where the record has another value: whether that is replaced, or kept while this one serves the morning alone. */
  record: z.enum(['replace', 'keep']).optional(),
});
export type TypedReading = z.infer<typeof typedReadingSchema>;

export const entrySchema = z.object({
  time: z.string(),
  values: z.array(typedReadingSchema).max(LIMITS.listItems),
  /** The time is right, although it has not come yet. */
  confirmsTime: z.boolean().optional(),
});
export type ReadingsEntry = z.infer<typeof entrySchema>;

export interface ReadingQuestion extends Doubt {
  /** `doubt` is answered by correcting or confirming, and `record` by replacing or keeping. */
  readonly topic: 'doubt' | 'record' | 'time';
  readonly kind?: GaugeKind;
  readonly name?: string;
}

export interface EntryOutcome extends Settled {
  /** With any, nothing is to be stored. */
  readonly questions: ReadingQuestion[];
  readonly morning: MorningReadings;
  /** What serves this morning alone, since the record keeps its own value. */
  readonly unrecorded: Pick<TypedReading, 'kind' | 'name' | 'value'>[];
}

interface Placed {
  readonly typed: TypedReading;
  readonly gauge: Gauge;
  readonly value: number;
  /** Those that it would go into. An irregular series has none where it has no reading. */
  readonly slots: readonly Slot[];
  /** It was read within a day, and the record is daily. */
  readonly hasNoPlace: boolean;
  readonly note: string;
}

/** The gates' flow is the mean of those at the last level and at this one. */
function throughGates(
  contents: Contents,
  { reservoir }: LakeGauge,
  typed: TypedReading,
  time: Instant,
  level?: number,
): { flow: number; note: string } {
  const { units } = contents.model;
  const now = level ?? latestLevel(contents, reservoir, time)?.level;
  if (now === undefined) throw new InputError(`The flow through the gates of ${reservoir.name} needs its level.`);
  const levels = [latestLevel(contents, reservoir, time - 1)?.level ?? now, now];
  const parts = (typed.openings ?? []).map(({ outlet: name, openings: given }) => {
    const outlet = choose(reservoir.outlets.filter(hasOpenings), name, 'outlet with gate openings');
    const [count, largest] = [gateCount(outlet), largestOpening(outlet)];
    const show = (opening: number): string => formatQuantity(opening, 'level', units);
    if (given.length !== 1 && given.length !== count)
      throw new InputError(`${outlet.name} has ${plural(count, 'gate')}. Give an opening for each, or one for all.`);
    const wrong = given.find((opening) => opening < 0 || opening > largest + 1e-6);
    if (wrong !== undefined) throw new InputError(`A gate of ${outlet.name} cannot be open by ${show(wrong)}.`);
    const openings = given.length === count ? given : Array<number>(count).fill(given[0]);
    const flow = mean(levels.map((each) => flowAtOpenings(reservoir, outlet, each, openings)));
    return { flow, note: `, with ${outlet.name} open by ${given.map(show).join(', ')}` };
  });
  return { flow: sum(parts.map(({ flow }) => flow)), note: parts.map(({ note }) => note).join('') };
}

const WORDS = { level: 'reservoir', release: 'reservoir', flow: 'gauged flow', weather: 'series of weather' };

function place(contents: Contents, gauges: readonly Gauge[], values: readonly TypedReading[], time: Instant): Placed[] {
  const { model } = contents;
  const chosen = values.map((typed) => ({
    typed,
    gauge: choose(
      gauges.filter(({ kind }) => kind === typed.kind),
      typed.name,
      WORDS[typed.kind],
    ),
  }));
  return chosen.map(({ typed, gauge }, index) => {
    if (chosen.findIndex((each) => each.gauge === gauge) < index)
      throw new InputError(`${gauge.label} is given twice.`);
    const level = chosen.find((each) => each.gauge.kind === 'level' && each.gauge.name === gauge.name)?.typed.value;
    const gates =
      gauge.kind === 'release' && typed.openings?.length
        ? throughGates(contents, gauge, typed, time, level)
        : undefined;
    const slots =
      gauge.kind === 'level'
        ? slotsEnding(gauge.series, time - 1, time, model.timeZone)
        : slotsOfEntry(model, gauge, time);
    const hasNoPlace = isOnLake(gauge) && recordTime(model, time) < time;
    return {
      typed,
      gauge,
      value: typed.value + (gates?.flow ?? 0),
      slots: hasNoPlace ? [] : slots,
      hasNoPlace,
      note: gates?.note ?? '',
    };
  });
}

/** Within the rounding of a value that is typed as it was shown. */
const agrees = ({ kind }: Gauge, a: number, b: number): boolean =>
  Math.abs(a - b) <= (kind === 'level' ? 0.002 : 1e-3 * Math.abs(b));

/** The record's own value for that time, which no entry of readings put there. */
function valueOnRecord({ gauge, slots }: Placed): number | undefined {
  return slots.some(({ state }) => state === 'recorded' || state === 'filled')
    ? fromKept(gauge, meanOfSlots(slots))
    : undefined;
}

function withReading(model: Model, { gauge, value, slots, note }: Placed, time: Instant): Gauge {
  const ticks = slots.length > 0 ? slots.map(({ tick }) => tick) : [tickAt(gauge.series, time, model.timeZone)];
  const cleared = withEstimates(
    gauge.series,
    slots.filter(isOpen).map(({ tick }) => ({ tick, value: NaN })),
  );
  const edits = ticks.map((day) => ({ day, value: toKept(gauge, value) }));
  return { ...gauge, series: correctSeries(cleared, edits, ENTERED + writeTime(time, model) + note) };
}

/** Changes nothing: the caller stores the series, if there is no question. */
export function enterReadings(contents: Contents, entry: ReadingsEntry, now = Infinity): EntryOutcome {
  const { model } = contents;
  const time = readTime(model, entry.time);
  const listed = listGauges(contents, time);
  const show = ({ quantity }: Gauge, value: number): string => formatQuantity(value, quantity, model.units, 6);
  const placed = place(contents, listed, entry.values, time).filter(
    (each) => !agrees(each.gauge, each.value, valueOnRecord(each) ?? NaN),
  );
  const withReadings = (readings: readonly Placed[]): Gauge[] =>
    listed.map((gauge) => {
      const reading = readings.find((each) => each.gauge === gauge);
      return reading ? withReading(model, reading, time) : gauge;
    });
  const evidence = { contents, gauges: withReadings(placed), time };
  const warnings: string[] = [];
  const questions = placed.flatMap((each): ReadingQuestion | [] => {
    const { gauge, value, typed, slots } = each;
    const [about, subject] = [{ kind: gauge.kind, name: gauge.name }, `${gauge.label}: ${show(gauge, value)}.`];
    const [doubt, recorded] = [doubtReading(evidence, gauge, value), valueOnRecord(each)];
    if (doubt && (doubt.isImpossible || !typed.confirmed))
      return {
        ...about,
        ...doubt,
        topic: 'doubt',
        text: `${subject} ${doubt.text}`,
        ...(typed.openings && { likely: undefined }),
      };
    if (doubt) warnings.push(`${subject} It was questioned, and confirmed. ${doubt.text}`);
    const earlier = fromKept(gauge, meanOfSlots(slots));
    if (recorded !== undefined && !typed.record)
      return { ...about, topic: 'record', text: `${subject} The record has ${show(gauge, recorded)} for that time.` };
    if (recorded !== undefined && typed.record === 'keep')
      warnings.push(`${subject} It serves this morning alone, and the record keeps its ${show(gauge, recorded)}.`);
    else if (recorded !== undefined || (slots.at(0)?.state === 'entered' && !agrees(gauge, value, earlier)))
      warnings.push(`${subject} It replaces ${show(gauge, earlier)}.`);
    return [];
  });
  if (time > now && !entry.confirmsTime)
    questions.unshift({
      topic: 'time',
      text: `These readings are for ${describeMoment(time, model)}, which has not come yet.`,
    });
  if (questions.length > 0)
    return {
      questions,
      series: [],
      observations: [],
      warnings: [],
      unrecorded: [],
      morning: morningReadings(contents, entry.time),
    };

  const kept = placed.filter(
    (each) => each.hasNoPlace || (each.typed.record === 'keep' && valueOnRecord(each) !== undefined),
  );
  if (kept.some(({ hasNoPlace }) => hasNoPlace))
    warnings.push('The record is daily, so levels and outflows read within a day serve this morning alone.');
  const end = recordTime(model, time);
  const settled = settleRecord(contents, withReadings(placed.filter((each) => !kept.includes(each))), [end, end]);
  const own = kept.map(({ gauge: { label, kind, name, quantity }, value }): Reading => ({
    label,
    kind,
    name,
    quantity,
    value,
    origin: 'entered',
    at: writeTime(time, model),
  }));
  const morning = morningReadings(withSettled(contents, settled), entry.time, own);
  const unrecorded = own.map(({ kind, name, value }) => ({ kind, name, value }));
  return {
    ...settled,
    questions,
    unrecorded,
    morning,
    warnings: [...warnings, ...settled.warnings, ...morning.warnings],
  };
}
