// Where a recorded inflow, release and storage do not add up.
import { mean, sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { describeTick, findRuns, firstTick, type AnySeries } from '../../base/series.ts';
import type { Table } from '../../base/tables.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { present, quantile } from '../../numerics/statistics.ts';
import { axisOfOperation, flowOnAxis, impliedInflows, meanFlows, type Operation } from './terms.ts';

export interface Closure {
  /** ΔS/Δt − (inflow − release − evaporation): above zero, the lake gained water that the record does not show. */
  readonly residual: AnySeries;
  readonly medianError: number;
  readonly meanResidual: number;
  readonly meanInflow: number;
  /** Of the steps that have every term. */
  readonly closedShare: number;
  /** The stretches that do not close, the largest first. */
  readonly openings: Table;
}

/** A step closes within this share of the greatest of its inflow, its release and the mean inflow. */
export const CLOSING_TOLERANCE = 0.1;
const OPENINGS_LISTED = 10;

export function checkClosure(operation: Operation, inflow: AnySeries): Closure {
  const axis = axisOfOperation(operation, inflow);
  const [inflows, releases] = [meanFlows(inflow, axis), meanFlows(operation.release, axis)];
  const residuals = impliedInflows(operation, axis).map((implied, step) => implied - inflows[step]);
  const known = present(residuals);
  if (known.length === 0)
    throw new InputError('The inflow, the release and the storage have no step in common, so there is no balance.');
  const meanInflow = mean(inflows.filter((_, step) => !Number.isNaN(residuals[step])));
  const isOpen = residuals.map((residual, step) =>
    Number(Math.abs(residual) > CLOSING_TOLERANCE * Math.max(Math.abs(inflows[step]), releases[step], meanInflow)),
  );
  const volumes = residuals.map((residual, step) => residual * axis.days[step] * DAY_VOLUME);
  const stretches = findRuns(isOpen, Boolean).map(([from, to]) => {
    const own = volumes.subarray(from, to + 1);
    return { from, to, gained: sum(own.filter((each) => each > 0)), lost: -sum(own.filter((each) => each < 0)) };
  });
  const when = (tick: number): string => describeTick(axis.grid, tick, axis.timeZone);
  return {
    residual: flowOnAxis(axis, residuals, { name: 'Unexplained', source: 'The water balance', synthetic: false }),
    medianError: quantile(known.map(Math.abs), 0.5),
    meanResidual: mean(known),
    meanInflow,
    closedShare: 1 - sum(isOpen) / known.length,
    openings: {
      name: 'Where the balance does not close',
      columns: [
        { label: 'From' },
        { label: 'To' },
        { label: 'Unexplained gain', quantity: 'volume', digits: 3 },
        { label: 'Unexplained loss', quantity: 'volume', digits: 3 },
      ],
      rows: stretches
        .sort((a, b) => b.gained + b.lost - a.gained - a.lost)
        .slice(0, OPENINGS_LISTED)
        .map(({ from, to, gained, lost }) => [
          when(firstTick(axis.grid, from)),
          when(firstTick(axis.grid, to + 1) - 1),
          gained,
          Math.abs(lost),
        ]),
      note: `${stretches.length > OPENINGS_LISTED ? `The ${OPENINGS_LISTED} largest of ${stretches.length} stretches. ` : ''}A gain beside an equal loss is usually one wrong reading of the storage.`,
    },
  };
}
