import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { inflow, lake, run } from '../../../support/models.ts';

/** Cw 2 and W 10 m, under a head of 8 m where the lake starts. */
export const gates = (more: any = {}) => ({
  name: 'Spillway',
  type: 'gated',
  law: 'crestGate',
  sill: 142,
  width: 10,
  ...more,
});
export const crestFlow = (head: number, opening: number) =>
  20 * (Math.max(0, head) ** 1.5 - Math.max(0, head - opening) ** 1.5);
export const open = (opening: any, more: any = {}) => ({ kind: 'gate-opening', outlet: 'Spillway', opening, ...more });

/** So wide that its level stays at 150 m. */
export const sea = (outlets: any[], more: any = {}) =>
  lake({
    table: [
      [100, 0],
      [200, 1e10],
    ],
    initialStorage: 5e9,
    outlets,
    ...more,
  });

/** `part('Spillway gate 1', 'opening')` is by step. */
export function runParts({ elements, flow = 0, ...given }: any) {
  const ran = run({ ...given, elements: [...elements, inflow(flow)] });
  const part = (name: string, variable: any = 'opening') => [
    ...simulate(ran.model, [], [{ ...variableOf('Lake', variable), part: name } as any]).runs[0].found[0],
  ];
  return { ...ran, part };
}
