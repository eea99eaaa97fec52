/** The named parts of an element that have results of their own, such as a plant's units. */
import type { Element } from './elements/index.ts';
import { describeSignal, variableOf, type VariableSignal } from './values.ts';
import { VARIABLES, type Variable } from './variables.ts';

export interface Part {
  /** Unique within its element. */
  readonly name: string;
  readonly variables: readonly Variable[];
}

/** A variable of an element or, with `part`, of one of its parts. A part's is a result: no model refers to it. */
export type ResultSignal = VariableSignal & { readonly part?: string };

export function listParts(element: Element | undefined): Part[] {
  switch (element?.kind) {
    default:
      return [];
  }
}

export function partSignals(element: Element): (ResultSignal & { readonly part: string })[] {
  return listParts(element).flatMap(({ name, variables }) =>
    variables.map((variable) => ({ ...variableOf(element.name, variable), part: name })),
  );
}

export function describeResult(signal: ResultSignal): string {
  const { element, part, variable } = signal;
  return part === undefined ? describeSignal(signal) : `${element} ${part} ${VARIABLES[variable].label}`;
}
