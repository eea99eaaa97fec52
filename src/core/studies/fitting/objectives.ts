/** What a fitted project starts with: the scores of the fit, and aims that any reservoir has. */
import { range } from '../../base/arrays.ts';
import { objectiveSchema, roundShown, variableOf, type Model, type Objective } from '../../engine/model.ts';
import { median } from '../../numerics/learning.ts';
import type { Columns } from './history.ts';
import type { OperationRecord } from './record.ts';

export const fitObjectiveId = (role: 'release' | 'storage', measure: 'nse' | 'kge'): string => `${role}-${measure}`;

export function startingObjectives(record: OperationRecord, { release, months }: Columns, model: Model): Objective[] {
  const [outflow, storage] = [variableOf(record.name, 'outflow'), variableOf(record.name, 'storage')];
  const usual = range(12).map((month) => {
    const flow = median([...release.filter((_, step) => months[step] === month)]);
    return roundShown(record.units, Math.max(0, Number.isNaN(flow) ? median([...release]) : flow), 'flow');
  });
  const hasPlant = model.elements.some(({ kind }) => kind === 'plant');
  const aims = [
    {
      kind: 'deficit',
      id: 'shortfall',
      name: 'Shortfall of the usual release',
      of: outflow,
      target: { kind: 'monthly', values: usual },
    },
    { kind: 'statistic', id: 'peak-outflow', name: 'Peak outflow', statistic: 'peak', of: outflow },
    hasPlant
      ? { kind: 'energy', id: 'energy', name: 'Energy' }
      : {
          kind: 'statistic',
          id: 'mean-storage',
          name: 'Mean storage',
          statistic: 'mean',
          of: storage,
          better: 'maximise',
        },
  ];
  const scores = (['release', 'storage'] as const).flatMap((role) =>
    (['nse', 'kge'] as const).map((measure) => ({
      ...{
        kind: 'fit',
        id: fitObjectiveId(role, measure),
        name: `${measure.toUpperCase()} of the ${role}`,
        use: 'report',
      },
      ...{ measure, of: role === 'release' ? outflow : storage, record: record[role].name },
    })),
  );
  return [...aims, ...scores].map((objective) => objectiveSchema.parse(objective));
}
