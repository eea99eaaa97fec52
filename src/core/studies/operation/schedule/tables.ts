/** A schedule's tables: what it earns beside the rules, and its steps. */
import { sum } from '../../../base/arrays.ts';
import { quantityColumns, type Column, type Table } from '../../../base/tables.ts';
import { MILLISECONDS_PER_HOUR } from '../../../base/time.ts';
import { formatQuantity } from '../../../base/units.ts';
import { countStarts, withWaterLeft, type ScheduleCourse, type Machine, type Schedule } from './result.ts';

const MONEY_DIGITS = 7;

export function incomeTable({ plan, rules, instants, valuation }: Schedule): Table {
  const hours = (instants[1] - instants[0]) / MILLISECONDS_PER_HOUR;
  const generated = ({ machines }: ScheduleCourse): number =>
    (hours * sum(machines.map(({ power }) => sum(power.map((each) => Math.max(0, each)))))) / 1000;
  return {
    name: 'Income',
    columns: [
      { label: 'Course' },
      { label: 'Generated', quantity: 'energy' },
      { label: 'Starts' },
      ...quantityColumns(
        'money',
        ['Cost of starts', 'Cost of pumping', 'Income', 'Water left', 'Income with water left'],
        MONEY_DIGITS,
      ),
    ],
    rows: Object.entries({ Plan: plan, Rules: rules }).map(([name, course]) => [
      name,
      generated(course),
      countStarts(course),
      ...[course.startCosts, course.pumpingCost, course.income, course.waterGain, withWaterLeft(course)].map(
        Math.round,
      ),
    ]),
    note: `Both are simulated. Income is net of pumping and starts. Water left is the change from the start. ${valuation}`,
  };
}

export function describeGap({ gap, stoppedBy }: Schedule): string {
  const cause = { gap: '', time: ' The search reached its time limit.', user: ' You stopped the search.' }[stoppedBy];
  if (gap === undefined) return `The gap to the best plan is not known.${cause}`;
  return `The gap to the best plan is ${gap < 1e-6 ? 'zero' : `at most ${formatQuantity(gap, 'fraction', 'si', 2)}`}.${cause}`;
}

/** Each unit's load, or the machine's own where it is a pump or has one unit. */
export function listLoads({ element, power, units }: Machine): { name: string; load: Float64Array }[] {
  return units.length > 1
    ? units.map(({ unit, load }) => ({ name: `${element} ${unit}`, load }))
    : [{ name: element, load: power }];
}

/** `withUnits` adds each unit's load, and each lake's storage. */
export function scheduleTable({ instants, timeZone, price, load, plan }: Schedule, withUnits = true): Table {
  const power = (label: string, values: Float64Array): [Column, Float64Array] => [{ label, quantity: 'power' }, values];
  const columns: [Column, Float64Array][] = [
    [{ label: 'Price', quantity: 'price' }, price],
    ...(load ? [power('Load', load)] : []),
    power('Net power', plan.power),
    ...(plan.machines.length > 1 ? plan.machines.map((machine) => power(machine.element, machine.power)) : []),
    ...plan.machines
      .filter(({ units }) => withUnits && units.length > 1)
      .flatMap(listLoads)
      .map((unit) => power(unit.name, unit.load)),
    ...plan.lakes.flatMap(({ reservoir, level, storage, outflow, pastTurbines }): [Column, Float64Array][] => {
      const all: [Column, Float64Array][] = [
        [{ label: `${reservoir} level`, quantity: 'level' }, level],
        [{ label: `${reservoir} outflow`, quantity: 'flow' }, outflow],
        [{ label: `${reservoir} flow past the turbines`, quantity: 'flow' }, pastTurbines],
        [{ label: `${reservoir} storage`, quantity: 'volume' }, storage],
      ];
      return withUnits ? all : all.slice(0, 2);
    }),
  ];
  return {
    name: 'Schedule',
    columns: [{ label: 'Time' }, ...columns.map(([column]) => column)],
    rows: Array.from(price, (_, step) => [
      { instant: instants[step], zone: timeZone },
      ...columns.map(([, values]) => (Math.abs(values[step]) < 1e-6 ? 0 : values[step])),
    ]),
    note: 'A time is the start of its step, and a level is that at its end. Power is negative while pumping.',
  };
}
