/** The operator's own releases: a column of numbers for each thing that they set. */
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { choose, gateCount, hasOpenings, isReversible, nameSchema, ofKind, type Model } from '../../../engine/model.ts';
import { MOST_PERIODS } from './periods.ts';

export const MEASURE_QUANTITIES = { flow: 'flow', power: 'power', opening: 'level' } as const;
export type Measure = keyof typeof MEASURE_QUANTITIES;

/** Far above any dam's flow, power or opening. */
export const LARGEST_ENTRY = 1e7;

export const planColumnSchema = z.object({
  reservoir: nameSchema,
  measure: z.enum(['flow', 'power', 'opening']),
  /** Of an opening: whose gates, and how many of them. By default, all. */
  outlet: nameSchema.optional(),
  gates: z.int().min(1).optional(),
  /** One for each of the first periods. Where there is none, the rules govern. A negative flow is pumped. */
  values: z.array(z.number().min(-LARGEST_ENTRY).max(LARGEST_ENTRY).nullable()).max(MOST_PERIODS),
});
export type PlanColumn = z.infer<typeof planColumnSchema>;

export const hasEntries = (columns: readonly PlanColumn[]): boolean =>
  columns.some(({ values }) => values.some((value) => value !== null));

export const canPump = ({ elements }: Pick<Model, 'elements'>, reservoir: string): boolean =>
  ofKind(elements, 'plant').some((plant) => plant.reservoir === reservoir && isReversible(plant));

/** All that can be set at a reservoir, with no values. */
export function possibleColumns({ elements }: Pick<Model, 'elements'>, reservoir: string): PlanColumn[] {
  const { outlets } = choose(ofKind(elements, 'reservoir'), reservoir, 'reservoir');
  const column = (measure: Measure, outlet?: string): PlanColumn => ({ reservoir, measure, outlet, values: [] });
  return [
    column('flow'),
    ...(ofKind(elements, 'plant').some((plant) => plant.reservoir === reservoir) ? [column('power')] : []),
    ...outlets.filter(hasOpenings).map(({ name }) => column('opening', name)),
  ];
}

function checkColumn(model: Model, column: PlanColumn, periodCount: number): PlanColumn {
  const { name, outlets } = choose(ofKind(model.elements, 'reservoir'), column.reservoir, 'reservoir');
  const { measure, values, gates = 1 } = column;
  if (!possibleColumns(model, name).some((each) => each.measure === measure))
    throw new InputError(`${name} has no ${measure === 'power' ? 'plant' : 'gates with openings'}. Give its flow.`);
  if (values.slice(periodCount).some((value) => value !== null))
    throw new InputError(`${name} is given ${values.length} values, and a plan has ${periodCount} periods.`);
  if (values.some((value) => (value ?? 0) < 0) && !(measure === 'flow' && canPump(model, name)))
    throw new InputError(`The ${measure} of ${name} cannot be negative.`);
  if (measure !== 'opening') return { reservoir: name, measure, values };
  const gated = outlets.filter(hasOpenings);
  if (column.outlet === undefined && gated.length > 1)
    throw new InputError(`${name} has several outlets with gates. Say which the opening is for.`);
  const outlet = choose(gated, column.outlet ?? gated[0].name, 'outlet with gates');
  if (gates > gateCount(outlet))
    throw new InputError(`“${outlet.name}” has only ${gateCount(outlet)} of the ${gates} gates.`);
  return { ...column, reservoir: name, outlet: outlet.name };
}

/** Gives the columns with the model's own spelling of each name. */
export function checkColumns(model: Model, given: readonly PlanColumn[], periodCount: number): PlanColumn[] {
  const columns = given.map((column) => checkColumn(model, column, periodCount));
  columns.forEach(({ reservoir, measure, outlet, values }, index) => {
    // A power and openings go together, since one sets the turbines and the others the gates.
    const clash = columns
      .slice(0, index)
      .find(
        (other) =>
          other.reservoir === reservoir &&
          ([measure, other.measure].includes('flow') || (other.measure === measure && other.outlet === outlet)) &&
          values.some((value, period) => value !== null && (other.values[period] ?? null) !== null),
      );
    if (clash)
      throw new InputError(`${reservoir} is set twice for one period: by its ${clash.measure}, and by its ${measure}.`);
  });
  return columns;
}
