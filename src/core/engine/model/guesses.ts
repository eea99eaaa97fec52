/**
 * Figures that Headrace made up are noted beside their field, in `guesses`. A field is a guess for as long as it holds
 * those figures, so no way of editing has to remember the note, and a change of form alone does not end it.
 */
import { applies, type Owner } from '../schema/fields.ts';
import type { Model } from './model.ts';
import { forEachSlot, listSubjects, type Slot } from './subjects.ts';
import { currentValue, valuesIn, type Amount, type Guesses, type Parameter } from '../schema/values.ts';

/** Of a table, the column that is looked up. */
function figuresIn(given: unknown, parameters: readonly Parameter[]): (number | string)[] {
  if (Array.isArray(given)) return [...new Set(given.map((row: number[]) => row[1]))];
  const amount = given as Amount | undefined;
  if (typeof amount === 'object' && amount.kind === 'series') return [amount.name];
  const inputs = typeof amount === 'object' && amount.kind === 'table' ? amount.points.map(({ at }) => at) : [];
  return [...new Set([...inputs, ...valuesIn(amount)].map((value) => currentValue(value, parameters)))];
}

export function markGuessed(owner: Owner, key: string, parameters: readonly Parameter[]): void {
  owner.guesses = { ...(owner.guesses as Guesses), [key]: figuresIn(owner[key], parameters) };
}

export function unmarkGuessed(owner: Owner, key: string): void {
  const others = Object.entries((owner.guesses as Guesses) ?? {}).filter(([each]) => each !== key);
  if (others.length > 0) owner.guesses = Object.fromEntries(others);
  else delete owner.guesses;
}

export function isGuessed(owner: Owner, key: string, parameters: readonly Parameter[]): boolean {
  const guessed = (owner.guesses as Guesses)?.[key];
  return guessed !== undefined && JSON.stringify(guessed) === JSON.stringify(figuresIn(owner[key], parameters));
}

/** The fields in use that still hold a guess. */
export function listGuesses(model: Model): Slot[] {
  const guesses: Slot[] = [];
  for (const subject of listSubjects(model)) {
    forEachSlot(subject, (slot) => {
      if (!applies(slot.field, slot.owner)) return false;
      if (isGuessed(slot.owner, slot.key, model.parameters)) guesses.push(slot);
      return true;
    });
  }
  return guesses;
}

/** So that a figure which the user later sets to what was once guessed is not called a guess again. */
export function dropReplacedGuesses(model: Model): void {
  for (const subject of listSubjects(model)) {
    forEachSlot(subject, ({ owner, key }) => {
      if (owner.guesses && !isGuessed(owner, key, model.parameters)) unmarkGuessed(owner, key);
      return true;
    });
  }
}
