/** An edit as the parts of the model that it replaces, so that it cannot overwrite a change that its author had not seen. */
import { InputError } from '../../base/errors.ts';
import type { Model } from './model.ts';

export interface PartChange {
  readonly part: keyof Model;
  readonly before?: unknown;
  readonly after?: unknown;
}

// Every model has been through its schema, which puts the keys in one order.
const differ = (one: unknown, other: unknown): boolean => JSON.stringify(one) !== JSON.stringify(other);

export function changesBetween(before: Model, after: Model): PartChange[] {
  return (Object.keys({ ...before, ...after }) as (keyof Model)[])
    .filter((part) => differ(before[part], after[part]))
    .map((part) => ({ part, before: before[part], after: after[part] }));
}

/** The result has yet to be checked. Lists are not merged: their items are known only by their places. */
export function withChanges(model: Model, changes: readonly PartChange[], label: string): Model {
  if (changes.some(({ part, before }) => differ(model[part], before)))
    throw new InputError(`The project had just changed, so this edit was not made: ${label}. Make it again.`);
  return { ...model, ...Object.fromEntries(changes.map(({ part, after }) => [part, after])) };
}
