import type { Cell, Column, Table } from '../../../base/tables.ts';
import { toDay } from '../../../base/time.ts';
import { describeSignal, VARIABLES } from '../../../engine/model.ts';
import type { ComparedVariable, Comparison, JudgedReservoir, Scores } from './result.ts';

const RUN_WORDS = { free: '', replayed: ', with its releases replayed', fromRecord: ', from the recorded storage' };

export const describeCompared = ({ of, run }: ComparedVariable): string => describeSignal(of) + RUN_WORDS[run];

const SCORE_COLUMNS: Column[] = [
  { label: 'NSE', digits: 3 },
  { label: 'KGE', digits: 3 },
  { label: 'Bias', quantity: 'fraction', digits: 2 },
  ...['RMSE', 'Mean recorded', 'Mean simulated', 'Steps'].map((label) => ({ label })),
];

function scoreCells({ of }: ComparedVariable, { nse, kge, bias, rmse, recorded, simulated, steps }: Scores): Cell[] {
  const inUnit = { quantity: VARIABLES[of.variable].quantity, showsUnit: true };
  const means = [recorded, simulated].map((value) => ({ value, ...inUnit }));
  return [nse, kge, { value: bias, signed: true }, { value: rmse, ...inUnit, digits: 3 }, ...means, steps];
}

export function variablesTable({ variables }: Comparison): Table {
  return {
    name: 'Scores by variable',
    columns: [{ label: 'Variable' }, ...SCORE_COLUMNS],
    rows: variables.map((each) => [describeCompared(each), ...scoreCells(each, each.whole)]),
    note: 'An NSE or a KGE of 1 is a perfect match. A level has no KGE or bias, which would depend on its datum.',
  };
}

export function yearsTable(variable: ComparedVariable): Table {
  return {
    name: `By year: ${describeCompared(variable)}`,
    columns: [{ label: 'Year' }, ...SCORE_COLUMNS],
    rows: variable.years.map((scores) => [String(scores.year), ...scoreCells(variable, scores)]),
  };
}

export function seasonsTable(variable: ComparedVariable): Table {
  return {
    name: `By season: ${describeCompared(variable)}`,
    columns: [{ label: 'Season' }, ...SCORE_COLUMNS],
    rows: variable.seasons.map((scores) => [scores.season, ...scoreCells(variable, scores)]),
  };
}

const FLOW_COLUMNS = ['Recorded', 'By the rules', 'Difference'].map((label): Column => ({
  label,
  quantity: 'flow',
  digits: 3,
}));
const flowCells = ({ recorded, ruled }: Record<'recorded' | 'ruled', number>): Cell[] => [
  recorded,
  ruled,
  { value: recorded - ruled, signed: true },
];

export function departuresTable({ reservoir, departures, fromRecord }: JudgedReservoir): Table {
  return {
    name: `Greatest departures from the rules: ${reservoir}`,
    columns: [{ label: 'From' }, { label: 'To' }, { label: 'Days' }, ...FLOW_COLUMNS, { label: 'Mostly governed by' }],
    rows: departures.map((each) => [
      { day: toDay(each.from) },
      { day: toDay(each.to) },
      each.days,
      ...flowCells(each),
      each.cause,
    ]),
    note:
      departures.length === 0
        ? 'The record is within the tolerance of the rules throughout.'
        : `Flows are means. The rules start each step from the ${fromRecord ? 'recorded' : 'simulated'} storage.`,
  };
}

export function agreementTable({ reservoir, byCause }: JudgedReservoir): Table {
  return {
    name: `How each rule was followed: ${reservoir}`,
    columns: [
      { label: 'Governed by' },
      { label: 'Days' },
      { label: 'Within tolerance', quantity: 'fraction', digits: 3 },
      ...FLOW_COLUMNS,
    ],
    rows: byCause.map((each) => [each.cause, each.days, each.agreed, ...flowCells(each)]),
  };
}

export function comparisonTables(comparison: Comparison): Table[] {
  return [
    variablesTable(comparison),
    ...comparison.reservoirs.flatMap((each) => [departuresTable(each), agreementTable(each)]),
    ...comparison.variables.flatMap((each) => [seasonsTable(each), yearsTable(each)]),
  ];
}
