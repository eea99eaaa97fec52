import { flatLake, idealPlant, seriesOf, type decide } from '../../../support/dispatch.ts';

export const byPrice = { exportPrice: { kind: 'series', name: 'Price' } };
export const prices = (...values: number[]) => seriesOf('Price', 'price', [values]);
export const flows = (...members: number[][]) => seriesOf('River', 'flow', members);
export const lakeAndPlant = (start: number, fullFlow: number, lake = {}, plant = {}) => [
  flatLake('Lake', 100, start, lake),
  idealPlant('Plant', fullFlow, { reservoir: 'Lake', ...plant }),
];
export const GATES = { outlets: [{ name: 'Gate', type: 'gated', law: 'constant', flow: 500 }] };

export type Decided = Awaited<ReturnType<typeof decide>>;
export const planOf = ({ choice, later }: Decided, index = 0) =>
  Array.from(later[0].plan[index].with(0, choice.flows[index]), (flow) => Math.round(flow * 1000) / 1000 + 0);
export const riskOf = ({ outlook }: Decided, name: string) => outlook.risks.find((risk) => risk.name === name)!;
