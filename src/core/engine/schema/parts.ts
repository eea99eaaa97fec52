/** The named parts of an element that have results of their own, such as a plant's units. */
import { range } from '../../base/arrays.ts';
import type { Element, Outlet, Reservoir } from './elements/index.ts';
import { gateCount, gateName, hasOpenings, outletName, reportedOutlets } from './gates.ts';
import { listUnits } from './units.ts';
import { describeSignal, variableOf, type VariableSignal } from './values.ts';
import { VARIABLES, type Variable } from './variables.ts';

interface Part {
  /** Unique within its element. */
  readonly name: string;
  readonly variables: readonly Variable[];
}

/** A variable of an element or, with `part`, of one of its parts. A part's is a result: no model refers to it. */
export type ResultSignal = VariableSignal & { readonly part?: string };

/** The opening of an outlet with several gates is the largest among those in service. */
function outletParts(reservoir: Reservoir, outlet: Outlet): Part[] {
  const name = outletName(reservoir, outlet);
  if (!hasOpenings(outlet)) return [{ name, variables: ['outflow'] }];
  const gates = gateCount(outlet) > 1 ? range(gateCount(outlet)) : [];
  return [
    { name, variables: ['outflow', 'opening'] },
    ...gates.map((index): Part => ({ name: gateName(outlet, index + 1), variables: ['opening'] })),
  ];
}

function listParts(element: Element | undefined): Part[] {
  switch (element?.kind) {
    case 'reservoir':
      return reportedOutlets(element).flatMap((outlet) => outletParts(element, outlet));
    case 'plant':
      return listUnits(element).map(({ name, group }) => ({
        name,
        variables: ['load', 'turbine', ...(group.pumpFlow === undefined ? [] : (['pumped'] as const)), 'starts'],
      }));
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
