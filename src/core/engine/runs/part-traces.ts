/** What the parts of an element did in a run: each one's lines, and a table that sums them up. */
import { extent, mean, sum } from '../../base/arrays.ts';
import { plainColumns, type Column, type Row, type Table } from '../../base/tables.ts';
import { capitalised } from '../../base/units.ts';
import type { Element } from '../schema/elements/index.ts';
import { partSignals } from '../schema/parts.ts';
import { VARIABLES, type Variable } from '../schema/variables.ts';
import { allProbes, traceProbe, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import { traceWithBand, type Trace } from './spread.ts';

/** The figures are of every step, whatever is left of the trace for a plot, and are means over the members. */
export interface PartTrace {
  readonly name: string;
  readonly variable: Variable;
  readonly trace: Trace;
  readonly mean: number;
  readonly highest: number;
  /** The share of the time in which it is not zero. */
  readonly inUse: number;
  /** Over the steps, for a variable that counts events. */
  readonly total: number;
}

type Figure = 'mean' | 'highest' | 'total';

interface PartReader {
  readonly probe: Probe<Float64Array[]>;
  summarise(members: readonly (readonly Float64Array[])[]): PartTrace[];
}

/** A reservoir's view shows the units of its plants too. */
export function readParts(scope: Scope, element: Element | undefined): PartReader {
  const plants = element ? scope.network.plantsOn(element.name) : [];
  const signals = (element ? [element, ...plants] : []).flatMap(partSignals);
  const { days } = scope.timeline;
  const overTime = (values: Float64Array): number =>
    values.reduce((total, value, step) => total + value * days[step], 0) / sum(days);
  return {
    probe: allProbes(signals.map((signal) => traceProbe(scope.signal(signal)))),
    summarise: (members) =>
      signals.map(({ element: owner, part, variable }, index) => {
        const traces = members.map((member) => member[index]);
        return {
          name: plants.length > 1 && owner !== element?.name ? `${owner} ${part}` : part,
          variable,
          trace: traceWithBand(traces),
          mean: mean(traces.map(overTime)),
          highest: mean(traces.map((values) => extent(values)[1])),
          inUse: mean(traces.map((values) => overTime(values.map((value) => Number(Math.abs(value) > 1e-9))))),
          total: mean(traces.map((values) => sum(values))),
        };
      }),
  };
}

/** A row for each part. The time in use is that of its first variable. */
function partsTable(name: string, heading: string, parts: readonly PartTrace[]): Table {
  const variables = [...new Set(parts.map(({ variable }) => variable))];
  const columns = variables.flatMap((variable): { variable: Variable; figure: Figure; column: Column }[] => {
    const { label, quantity } = VARIABLES[variable];
    return variable === 'starts'
      ? [{ variable, figure: 'total' as const, column: { label: capitalised(label), quantity } }]
      : (['mean', 'highest'] as const).map((figure) => ({
          variable,
          figure,
          column: { label: `${capitalised(figure)} ${label}`, quantity },
        }));
  });
  return {
    name,
    columns: [
      ...plainColumns(heading),
      { label: 'In use', quantity: 'fraction', digits: 3 },
      ...columns.map(({ column }) => column),
    ],
    rows: [...Map.groupBy(parts, ({ name }) => name)].map(([name, own]): Row => [
      name,
      own[0].inUse,
      ...columns.map(({ variable, figure }) => own.find((each) => each.variable === variable)?.[figure]),
    ]),
  };
}

/** Units and outlets have no figure in common, so each have a table of their own. */
export function partsTables(parts: readonly PartTrace[]): Table[] {
  const isOfOutlet = ({ variable }: PartTrace): boolean => variable === 'outflow' || variable === 'opening';
  return [
    partsTable(
      'Units',
      'Unit',
      parts.filter((part) => !isOfOutlet(part)),
    ),
    partsTable('Outlets and gates', 'Outlet or gate', parts.filter(isOfOutlet)),
  ].filter(({ rows }) => rows.length > 0);
}
