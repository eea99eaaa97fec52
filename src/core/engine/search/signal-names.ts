import { InputError } from '../../base/errors.ts';
import { findByName } from '../../base/series.ts';
import { listInWords } from '../../base/units.ts';
import type { Model } from '../model/model.ts';
import { variableOf, type Signal } from '../schema/values.ts';
import { variablesReportedBy } from '../schema/variables.ts';

const unbracketed = (text: string): string => text.trim().replace(/^\[(.*)\]$/, '$1');

/** Reads a series' name, `Element.variable` or `SYSTEM.variable`, with or without the brackets of a formula. */
export function parseSignal(text: string, model: Model, stored: readonly { readonly name: string }[]): Signal {
  const series = findByName([...model.derivedSeries, ...stored], unbracketed(text));
  if (series) return { kind: 'series', name: series.name };
  const dot = text.lastIndexOf('.');
  const [owner, wanted] = [
    unbracketed(text.slice(0, Math.max(dot, 0))),
    text
      .slice(dot + 1)
      .trim()
      .toLowerCase(),
  ];
  const element = findByName(model.elements, owner);
  if (!element && owner.toUpperCase() !== 'SYSTEM')
    throw new InputError(
      `“${text}” is no series, and no variable of an element, such as Lake.filling or SYSTEM.inflow.`,
    );
  const known = variablesReportedBy(element);
  const variable = known.find((each) => each === wanted);
  if (!variable) throw new InputError(`“${text}” is no variable. Choose among ${listInWords(known)}.`);
  return variableOf(element?.name, variable);
}
