/** All that a run remembers at its end. Another that starts from it goes on as the first would have, to the bit. */
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { anyNumberSchema, parseOrRefuse } from '../../base/protocol.ts';
import { describeDuration, describeInstant, isoTime, parseIsoTime, type TimeZone } from '../../base/time.ts';
import { formatNumber, formatQuantity } from '../../base/units.ts';
import type { Model, Period } from '../model/model.ts';
import { describeBounds, periodBounds } from '../model/periods.ts';
import { delayIn, reachAtPresent } from '../physics/reach.ts';
import { ofKind, type Reach } from '../schema/elements/index.ts';
import { variableOf } from '../schema/values.ts';
import { lastValueName } from '../simulation/system.ts';

const STATE_FORMAT = 1;

const shape = {
  /** In words, by name: whatever holds water, as far as that gives its remembered values their meaning. */
  waterBodies: z.record(z.string(), z.string()),
  /** The storages at the ends of each reservoir's table. */
  tables: z.record(z.string(), z.tuple([z.number(), z.number()])),
};
const rememberedSchema = <Value extends z.ZodType<number>>(
  value: Value,
): z.ZodRecord<z.ZodString, z.ZodArray<z.ZodArray<Value>>> => z.record(z.string(), z.array(z.array(value).min(1)));

export const savedStateSchema = z.strictObject({
  /** When the run ended. */
  time: z.number(),
  /** When the first of the runs that led to it began. */
  began: z.number(),
  ...shape,
  values: rememberedSchema(anyNumberSchema),
});
export type SavedState = z.infer<typeof savedStateSchema>;

function describeReach(given: Reach, { step, parameters }: Model): string {
  const reach = reachAtPresent(given, parameters);
  if (reach.routing === 'puls') return `a modified Puls reach in ${formatNumber(reach.subreaches)} parts`;
  const time = describeDuration(reach.travelTime);
  if (reach.routing === 'lag') return `a reach with a lag of ${time}`;
  const delay = delayIn(reach, step);
  const part = delay > 0 ? `, of which ${describeDuration(delay)} is a delay at its step` : '';
  return `a Muskingum reach in ${formatNumber(reach.subreaches)} parts with K = ${time}${part}`;
}

export function describeWaterBodies(model: Model): Pick<SavedState, 'waterBodies' | 'tables'> {
  const reservoirs = ofKind(model.elements, 'reservoir');
  return {
    waterBodies: Object.fromEntries([
      ...reservoirs.map(({ name }) => [name, 'a reservoir'] as const),
      ...ofKind(model.elements, 'reach').map((reach) => [reach.name, describeReach(reach, model)] as const),
    ]),
    tables: Object.fromEntries(reservoirs.map(({ name, table }) => [name, [table[0][1], table[table.length - 1][1]]])),
  };
}

export function holdsState(period: Period, { time }: SavedState, timeZone: TimeZone): boolean {
  const [start, end] = periodBounds(period, timeZone);
  return start <= time && time < end;
}

/** Where water would appear or vanish, or the run would not begin when the state was saved. */
export function refuseUnfitState(state: SavedState, model: Model, period: Period): void {
  if (!holdsState(period, state, model.timeZone)) {
    const when = describeInstant(state.time, model.timeZone);
    throw new InputError(
      `The saved state is of ${when}, and the period “${period.name}” runs from ${describeBounds(period)}. Choose a period that goes on from then.`,
    );
  }
  const { waterBodies, tables } = describeWaterBodies(model);
  const [saved, own] = [state.waterBodies, waterBodies].map((bodies) => new Map(Object.entries(bodies)));
  for (const name of new Set([...own.keys(), ...saved.keys()])) {
    const [was, is] = [saved.get(name), own.get(name)];
    if (was === undefined) throw new InputError(`The saved state lacks “${name}”, which is ${is}.`);
    if (is === undefined)
      throw new InputError(`The saved state holds the water of “${name}”, ${was}, which the model lacks.`);
    if (was !== is) throw new InputError(`In the saved state “${name}” is ${was}, and in the model ${is}.`);
  }
  for (const [name, [lowest, highest]] of Object.entries(tables)) {
    const storage = state.values[lastValueName(variableOf(name, 'storage'))]?.[0]?.[0];
    // A flood may take a lake past the top of its table. What cannot be is a lake that has shrunk since.
    const [wasLowest, wasHighest] = state.tables[name] ?? [];
    const hasShrunk = (storage < lowest && lowest !== wasLowest) || (storage > highest && highest !== wasHighest);
    if (!hasShrunk && !(storage < -1e-9) && (storage === undefined || Number.isFinite(storage))) continue;
    const [held, from, to] = [storage, lowest, highest].map((value) => formatQuantity(value, 'volume', model.units));
    throw new InputError(`In the saved state “${name}” holds ${held}, and its table runs from ${from} to ${to}.`);
  }
}

/** JSON, with a line for each remembered thing. Every number keeps all its digits. */
export function writeSavedState({ time, began, values, ...bodies }: SavedState, timeZone: TimeZone): string {
  const head = {
    headraceState: STATE_FORMAT,
    time: isoTime(time, timeZone),
    began: isoTime(began, timeZone),
    ...bodies,
  };
  const spelt = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  const lines = (entries: object, indent: string): string =>
    Object.entries(entries)
      .map(([key, value]) => `${indent}${JSON.stringify(key)}: ${JSON.stringify(value, spelt)}`)
      .join(',\n');
  return `{\n${lines(head, '  ')},\n  "values": {\n${lines(values, '    ')}\n  }\n}\n`;
}

/** From what `writeSavedState` wrote, once it is parsed. */
export function readSavedState(json: unknown, fileName: string, timeZone: TimeZone): SavedState {
  const { headraceState }: Record<string, unknown> = Object(json);
  if (typeof headraceState !== 'number') throw new InputError(`${fileName} is no saved state of a run.`);
  if (headraceState > STATE_FORMAT)
    throw new InputError(`${fileName} was written by a newer version of Headrace. Update Headrace to read it.`);
  const instant = z
    .string()
    .transform((text) => parseIsoTime(text, timeZone))
    .pipe(z.number('Expected a time such as 2024-03-01T06:00'));
  const value = z.union([z.number(), z.enum(['NaN', 'Infinity', '-Infinity']).transform(Number)]);
  return parseOrRefuse(
    z.object({ time: instant, began: instant, ...shape, values: rememberedSchema(value) }),
    json,
    fileName,
  );
}
