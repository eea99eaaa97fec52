/** The system at one time, as the Overview draws it. */
import type { Variable } from '../../../core/engine/model.ts';
import type { SystemState } from '../../../core/engine/runs.ts';
import type { Water } from '../../workbench/network/section.ts';

export type Moment = SystemState<number>;

export const NO_MOMENT: Moment = { variables: [], zones: [], links: [], limits: [] };

export function readMoment({ variables }: Moment, name: string, wanted: Variable): number | undefined {
  return variables.find(({ element, variable }) => element === name && variable === wanted)?.values;
}

export function missedLimits({ limits }: Moment, name: string): string[] {
  return limits.filter(({ element, values }) => element === name && values > 0).map((limit) => limit.name);
}

export function waterIn(moment: Moment, reservoir: string): Water | undefined {
  const level = readMoment(moment, reservoir, 'level');
  if (level === undefined) return undefined;
  return {
    label: 'Water',
    level,
    outflow: readMoment(moment, reservoir, 'outflow') ?? 0,
    zones: moment.zones
      .filter(({ element }) => element === reservoir)
      .map(({ name, values }) => ({ name, level: values })),
    levelOfLake: (name) => readMoment(moment, name, 'level'),
  };
}
