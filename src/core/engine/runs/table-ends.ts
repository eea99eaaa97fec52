/**
 * Watches both ends of every table of a model. The tables are found from the fields that describe them: an amount notes
 * its own readings, and any other kind of table stops every run until `FIXED_TABLES` says where it is read.
 */
import { extent } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { formatQuantity, type Quantity } from '../../base/units.ts';
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import { forEachSlot, listSubjects, type Slot } from '../model/subjects.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { createTurbines } from '../physics/turbines.ts';
import { runningLoad, serviceByStep } from '../physics/unit-fleet.ts';
import type { UnitGroup } from '../schema/elements/plant.ts';
import type { ResultSignal } from '../schema/parts.ts';
import { listUnits } from '../schema/units.ts';
import type { Outlet, Plant, Reach, Reservoir } from '../schema/elements/index.ts';
import { applies, type Owner, type TwoWayAxes } from '../schema/fields.ts';
import { twoWayAxes } from '../schema/two-way-amount.ts';
import { headingPlace, type Heading, type TwoWayTable } from '../schema/two-way-table.ts';
import { describeSignal, quantityOfSignal, variableOf, type Amount, type AmountOf } from '../schema/values.ts';
import type { System } from '../simulation/system.ts';
import { conditionsInForce } from './faults.ts';
import { objectivesProbe } from './objectives.ts';
import type { Prepared } from './prepare.ts';
import type { Watch } from './watch.ts';

/** How a run reads a table near one end. */
interface EndReading {
  readonly at: Node;
  /** Where what is read has a bearing on the run. By default, always. */
  readonly matters?: Condition;
  /** What is used in place of the missing rows. */
  readonly instead: string;
}

interface Reading {
  /** What the table is looked up by. */
  readonly by: string;
  /** The column that holds it. By default, the first. */
  readonly column?: number;
  /** Absent for an end that cannot be passed, which spares a file of policies the watch. */
  readonly first?: EndReading;
  readonly last?: EndReading;
}

const ROUNDING = 1e-6;

function readLevels({ scope, decisions }: System, reservoir: Reservoir): Reading {
  const { ceiling, geometry } = required(decisions.get(reservoir.name), reservoir.name).pool;
  if ((scope.graph.constantOf(ceiling) ?? Infinity) <= geometry.storageAt(geometry.topLevel)) return { by: 'level' };
  const at = scope.signal(variableOf(reservoir.name, 'level'));
  // A lake cannot fall below the first row.
  return { by: 'level', last: { at, instead: 'The last slope is extended, and no water is lost. The area is held.' } };
}

function readRating({ scope, decisions }: System, reservoir: Reservoir, outlet: Outlet): Reading {
  const { graph } = scope;
  const { pool, release } = required(decisions.get(reservoir.name), reservoir.name);
  const level = scope.signal(variableOf(reservoir.name, 'level'));
  const [lowest, highest] = [graph.min(pool.level, level), graph.max(pool.level, level)];
  if (outlet.type !== 'gated') return { by: 'level', last: { at: highest, instead: 'The last slope is extended.' } };
  const passed = scope.signal(variableOf(reservoir.name, reservoir.turbinesInOutlets ? 'release' : 'outlet'));
  // A rating that starts from no flow starts at the sill, and so leaves nothing out.
  const isCutOff = graph.and(graph.truth(outlet.table[0][1] > 0), release.bound.capacity);
  return {
    by: 'level',
    first: {
      at: lowest,
      matters: isCutOff,
      instead: 'The outlet is taken to pass nothing there, and the rules wanted more.',
    },
    last: { at: highest, matters: graph.less(FLOW_TOLERANCE, passed), instead: 'The capacity is held at that row’s.' },
  };
}

function readEnvelope({ scope }: System, reservoir: string): Reading {
  const at = scope.signal(variableOf(reservoir, 'outflow'));
  return { by: 'outflow', last: { at, instead: 'The envelope is taken to stay at that row’s level.' } };
}

function isRunning({ scope }: System, plant: Plant): Condition {
  return scope.graph.less(FLOW_TOLERANCE, scope.signal(variableOf(plant.name, 'turbine')));
}

function readTailwater(system: System, plant: Plant): Reading {
  const at = system.scope.signal(variableOf(plant.reservoir ?? plant.name, 'outflow'));
  const instead = 'The tailwater is held at that row’s level, so the head may be too';
  return {
    by: 'outflow',
    first: { at, matters: isRunning(system, plant), instead: `${instead} low.` },
    last: { at, instead: `${instead} high.` },
  };
}

function readEfficiency(system: System, plant: Plant): Reading {
  const { scope } = system;
  const at = createTurbines(scope, plant, [-Infinity, Infinity]).unitLoadAt(
    scope.signal(variableOf(plant.name, 'turbine')),
  );
  const end = { at, matters: isRunning(system, plant), instead: 'The efficiency is held at that row’s.' };
  const [lowest, highest] = extent(plant.efficiency.map(([load]) => load));
  return { by: 'load of a unit', ...(lowest > 0 && { first: end }), ...(highest < 1 && { last: end }) };
}

/** The lowest and the highest load among the group's running units. */
function readUnitEfficiency({ scope }: System, plant: Plant, group: UnitGroup): Reading {
  const { graph } = scope;
  const units = listUnits(plant);
  const inService = serviceByStep(scope, units).shares.map((shares) => graph.input(shares));
  const [lowest, highest] = extent(group.efficiency.map(([load]) => load));
  const loads = units.flatMap(({ name, group: own }, unit) => {
    const signal: ResultSignal = { ...variableOf(plant.name, 'turbine'), part: name };
    return own === group ? runningLoad(graph, group, scope.signal(signal), inService[unit], lowest) : [];
  });
  const end = (at: Node): Reading['first'] => ({ at, instead: 'The efficiency is held at that row’s.' });
  return {
    by: 'load of a unit',
    ...(lowest > 0 && { first: end(loads.reduce((a, b) => graph.min(a, b))) }),
    ...(highest < 1 && { last: end(loads.reduce((a, b) => graph.max(a, b))) }),
  };
}

function readGauge({ scope }: System, name: string): Reading {
  const at = scope.signal(variableOf(name, 'inflow'));
  return {
    by: 'flow',
    column: 1,
    first: { at, instead: 'The stage is held at that row’s.' },
    last: { at, instead: 'The last slope is extended.' },
  };
}

/** Both of a reach's tables are joined to nothing at no flow, and read at the flow before its loss. */
function readReach({ scope }: System, { name }: Reach, column: number, instead: string): Reading {
  const at = scope.graph.sum((['outflow', 'seepage'] as const).map((part) => scope.signal(variableOf(name, part))));
  return { by: 'flow', column, last: { at, instead } };
}

/** By the kind of what has the table, and the fields that lead to it. `holder` is the item of a list that has it. */
const FIXED_TABLES: Record<string, (system: System, subject: Owner, holder: Owner) => Reading> = {
  'reservoir table': (system, reservoir) => readLevels(system, reservoir as Reservoir),
  'reservoir outlets table': (system, reservoir, outlet) =>
    readRating(system, reservoir as Reservoir, outlet as Outlet),
  'junction rating': (system, { name }) => readGauge(system, name as string),
  'reach storageOutflow': (system, reach) => readReach(system, reach as Reach, 1, 'The last slope is extended.'),
  'reach lossTable': (system, reach) => readReach(system, reach as Reach, 0, 'The loss is held at that row’s.'),
  'induced-surcharge envelope': (system, { reservoir }) => readEnvelope(system, reservoir as string),
  'plant unitGroups efficiency': (system, plant, group) =>
    readUnitEfficiency(system, plant as Plant, group as UnitGroup),
  'plant unitGroups roughZones': () => ({ by: 'flow' }),
  'plant tailwater': (system, plant) => readTailwater(system, plant as Plant),
  'plant efficiency': (system, plant) => readEfficiency(system, plant as Plant),
};

/** A table of one row holds everywhere. */
export function tableWatches(prepared: Prepared): Watch[] {
  const { model, system } = prepared;
  // Building the scores notes where their tables are read, whether or not the caller wants the scores.
  objectivesProbe(prepared);
  const { scope } = system;
  const { graph } = scope;
  const inForce = conditionsInForce(system);

  function watchEnds(
    place: Slot,
    rows: readonly Operand[],
    quantity: Quantity,
    reading: Reading,
    line = 'row',
  ): Watch[] {
    const show = (value: number): string => formatQuantity(value, quantity, model.units);
    return (['first', 'last'] as const).flatMap((end) => {
      const read = reading[end];
      if (!read || rows.length < 2) return [];
      const [sign, side, row] =
        end === 'last' ? ([1, 'above', rows[rows.length - 1]] as const) : ([-1, 'below', rows[0]] as const);
      const [outward, edge] = [read.at, row].map((value) => graph.multiply(value, sign));
      return {
        place,
        happens: graph.and(read.matters ?? graph.truth(true), graph.less(graph.add(edge, ROUNDING), outward)),
        peaks: [edge, outward],
        describe: (when, _, [last, furthest]) =>
          `The ${reading.by} is ${side} the table’s ${end} ${line}, ${show(sign * last)}, ${when}, and reaches ${show(sign * furthest)}. ${read.instead}`,
      };
    });
  }

  const bothEnds = (readings: Node[], matters: Condition | undefined, instead: string): Omit<Reading, 'by'> => ({
    first: { at: readings.reduce((a, b) => graph.min(a, b)), matters, instead },
    last: { at: readings.reduce((a, b) => graph.max(a, b)), matters, instead },
  });

  function watchAmount(slot: Slot, table: AmountOf<'table'>, matters: Condition | undefined): Watch[] {
    const readings = scope.tableReadings.of(table);
    if (readings.length === 0) return [];
    const rows = table.points.map(({ at }) => scope.value(at));
    return watchEnds(slot, rows, quantityOfSignal(table.of, scope.seriesQuantity), {
      by: table.of.kind === 'series' ? `series “${table.of.name}”` : describeSignal(table.of),
      ...bothEnds(readings, matters, 'That row’s value is used.'),
    });
  }

  function watchTwoWay(
    slot: Slot,
    table: TwoWayTable<Heading>,
    axes: TwoWayAxes,
    matters: Condition | undefined,
  ): Watch[] {
    return (['rows', 'columns'] as const).flatMap((side) => {
      const [readings, line] = [scope.tableReadings.of(table[side]), side.slice(0, -1)];
      if (readings.length === 0) return [];
      const reading = { by: axes[side].label, ...bothEnds(readings, matters, `That ${line}’s values are used.`) };
      return watchEnds(slot, table[side].map(headingPlace), axes[side].quantity, reading, line);
    });
  }

  const watches: Watch[] = [];
  for (const subject of listSubjects(model).filter(({ idle }) => !idle)) {
    forEachSlot(subject, (slot) => {
      const { field, owner, key, path } = slot;
      if (!applies(field, owner)) return false;
      if (field.type === 'table' && owner[key] !== undefined) {
        const name = [subject.owner.kind, ...path.slice(2).filter((part) => typeof part === 'string')].join(' ');
        const reading = required(FIXED_TABLES[name], `reading of the ${name}`)(system, subject.owner, owner);
        const { column = 0 } = reading;
        const rows = (owner[key] as number[][]).map((row) => row[column]);
        watches.push(...watchEnds(slot, rows, field.columns[column].quantity, reading));
      }
      if (field.type === 'twoWay' && owner[key])
        watches.push(...watchTwoWay(slot, owner[key] as TwoWayTable, field.axes, inForce.get(subject.owner)));
      const amount = field.type === 'amount' ? (owner[key] as Amount | undefined) : undefined;
      if (typeof amount === 'object' && amount.kind === 'twoWay') {
        const axes = twoWayAxes(amount, { label: field.label, quantity: 'number' }, scope.seriesQuantity);
        watches.push(...watchTwoWay(slot, amount.table, axes, inForce.get(subject.owner)));
      }
      if (typeof amount === 'object' && amount.kind === 'table')
        watches.push(...watchAmount(slot, amount, inForce.get(subject.owner)));
      return true;
    });
  }
  return watches;
}
