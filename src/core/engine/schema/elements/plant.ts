import type { z } from 'zod';
import { field, optional, preset, type Column, type Field, type Owner } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { defineElement, RECEIVERS } from './common.ts';

const hasReservoir = (plant: Owner): boolean => plant.reservoir !== undefined;
const groupsIn = (plant: Owner): Owner[] => (plant.unitGroups as Owner[] | undefined) ?? [];
const isGivenWhole = (plant: Owner): boolean => groupsIn(plant).length === 0;
const pumps = (group: Owner): boolean => group.pumpFlow !== undefined;
const canPump = (plant: Owner): boolean => groupsIn(plant).some(pumps);
const paysForStarts = (plant: Owner): boolean => groupsIn(plant).some(({ startCost }) => Number(startCost) > 0);
const hasRating = (plant: Owner): boolean => plant.lakeBelow === undefined || plant.tailwaterFrom !== undefined;
const ADVANCED = { section: 'More settings' };

type Options = Pick<Field, 'help' | 'applies' | 'section'>;

const EFFICIENCY_COLUMNS: Column[] = [
  { label: 'Load', quantity: 'fraction', min: 0, max: 1, rises: true },
  { label: 'Efficiency', quantity: 'fraction', min: 0, max: 1 },
];

const efficiency = preset(field.table('Efficiency of a unit', EFFICIENCY_COLUMNS, 1), [[1, 0.9]]);
const efficiencyField = (options: Options): typeof efficiency => ({ ...efficiency, ...options });

const outages = field.list(
  'Outages',
  'outage',
  {
    from: field.firstDay('From', 'fromTime'),
    fromTime: field.time('Time on the first day'),
    to: field.lastDay('To', 'toTime'),
    toTime: field.time('Time on the last day'),
    units: field.number('Units out', 'number', { min: 1, whole: true }),
  },
  (date = '2000-01-01') => ({ from: date, to: date, units: 1 }),
);
const outagesField = (options: Options): typeof outages => ({ ...outages, ...options });

const groupFields = {
  name: field.text('Name'),
  count: preset(field.number('How many', 'number', { min: 1, max: LIMITS.units, whole: true }), 1),
  capacity: field.number('Installed power of each', 'power', { min: 0, aboveMin: true }),
  fullFlow: field.number('Full flow of each', 'flow', { min: 0, aboveMin: true }),
  leastFlow: preset(field.number('Least flow of each', 'flow', { min: 0 }), 0),
  efficiency: efficiencyField({
    help: 'The load is a share of the full flow. One row holds at every load.',
    applies: (group) => group.efficiencyByHead === undefined,
  }),
  efficiencyByHead: optional(
    field.twoWay(
      'Efficiency by head and load',
      {
        rows: { label: 'net head', quantity: 'level', min: 0 },
        columns: { label: 'load', quantity: 'fraction', min: 0, max: 1 },
        cells: { label: 'efficiency', quantity: 'fraction', min: 0, max: 1 },
      },
      ADVANCED,
    ),
    'the same at every head',
  ),
  roughZones: optional(
    field.table(
      'Rough zones',
      [
        { label: 'From', quantity: 'flow', min: 0, rises: true },
        { label: 'To', quantity: 'flow', min: 0, rises: true },
      ],
      1,
      { help: 'A unit never runs between these flows.', ...ADVANCED },
    ),
    'none',
  ),
  startCost: preset(
    field.number('Cost of a start', 'money', { min: 0, help: 'Revenue is net of it.', ...ADVANCED }),
    0,
  ),
  pumpFlow: optional(
    field.number('Pump flow of each', 'flow', { min: 0, aboveMin: true, ...ADVANCED }),
    'not reversible',
  ),
  pumpEfficiency: preset(
    field.number('Efficiency in pumping', 'fraction', { min: 0, aboveMin: true, max: 1, applies: pumps, ...ADVANCED }),
    0.85,
  ),
  outages: outagesField({ help: 'They take the group’s last units.', ...ADVANCED }),
};

const NEW_GROUP = { name: 'Unit', capacity: 10, fullFlow: 20, guesses: { capacity: [10], fullFlow: [20] } };

const groups = field.list('Units that differ', 'group of units', groupFields, () => NEW_GROUP, {
  help: 'They take the place of the plant’s power, flow and efficiency. The plant runs the combination that yields most.',
  ...ADVANCED,
});

export const plantKind = defineElement(
  'plant',
  'Plant',
  'Makes power from a reservoir, or from the run of the river.',
  {
    reservoir: optional(
      field.element('Draws from', ['reservoir'], { help: 'Plants on one reservoir are loaded in the order listed.' }),
      'the run of the river',
    ),
    to: optional(field.element('Flows to', RECEIVERS), 'where its reservoir does, or out'),
    headwater: preset(field.number('Headwater level', 'level', { applies: (plant) => !hasReservoir(plant) }), 0),
    capacity: preset(field.number('Installed power', 'power', { min: 0, aboveMin: true, applies: isGivenWhole }), 0),
    fullFlow: preset(
      field.number('Full flow', 'flow', {
        min: 0,
        aboveMin: true,
        help: 'Of all units together.',
        applies: isGivenWhole,
      }),
      0,
    ),
    units: preset(
      field.number('Units', 'number', { min: 1, max: LIMITS.units, whole: true, applies: isGivenWhole }),
      1,
    ),
    efficiency: efficiencyField({
      help: 'One row holds at every load. The plant runs the number of units that yields most.',
      applies: isGivenWhole,
    }),
    tailwater: preset(
      field.table(
        'Tailwater by total outflow',
        [
          { label: 'Outflow', quantity: 'flow', min: 0, rises: true },
          { label: 'Level', quantity: 'level' },
        ],
        1,
        { help: 'One row holds at every outflow.', applies: hasRating },
      ),
      [],
    ),
    headLoss: preset(
      field.value('Head loss at full flow', 'level', { min: 0, help: 'It grows with the flow squared.', ...ADVANCED }),
      0,
    ),
    efficiencyFactor: optional(
      field.value('Efficiency scaled to', 'fraction', {
        min: 0,
        aboveMin: true,
        help: 'It multiplies the whole table. Make it tunable to calibrate the plant against its recorded power.',
        applies: isGivenWhole,
        ...ADVANCED,
      }),
      'that of the table',
    ),
    minimumLoad: preset(
      field.number('Minimum unit load', 'fraction', { min: 0, max: 1, applies: isGivenWhole, ...ADVANCED }),
      0,
    ),
    startCost: optional(
      field.number('Cost of a start', 'money', {
        min: 0,
        help: 'Of one unit. Revenue is net of it.',
        applies: isGivenWhole,
        ...ADVANCED,
      }),
      'none',
    ),
    headAt: preset(
      field.choice(
        'Level for the head',
        { mean: 'Mean of start and end', 'before-release': 'Mean of start and before release' },
        { applies: hasReservoir, ...ADVANCED },
      ),
      'mean',
    ),
    stopsWhenOvertopped: field.flag('No power while the dam is overtopped', { applies: hasReservoir, ...ADVANCED }),
    outages: outagesField({ applies: isGivenWhole, ...ADVANCED }),
    unitGroups: optional({ ...groups, schema: groups.schema.unwrap() }, 'all alike'),
    energyWorth: optional(
      field.number('Weigh starts against energy at', 'price', {
        min: 0,
        help: 'Units then stay as they are until the energy forgone is worth more than the starts.',
        applies: paysForStarts,
        ...ADVANCED,
      }),
      'always the best combination',
    ),
    lakeBelow: optional(
      field.element('Lake below', ['reservoir'], {
        help: 'It backs up to the plant, and reversible units pump from it.',
        ...ADVANCED,
      }),
      'none',
    ),
    tailwaterFrom: optional(
      field.choice(
        'The tailwater is',
        { higher: 'the higher of the lake and the rating', rating: 'the rating alone' },
        { applies: (plant) => plant.lakeBelow !== undefined, ...ADVANCED },
      ),
      'the level of the lake below',
    ),
    pumpsDownTo: optional(
      field.number('Pumps draw the lake below down to', 'level', { applies: canPump, ...ADVANCED }),
      'its minimum operating level',
    ),
    pumpsUpTo: optional(
      field.number('Pumps fill the reservoir up to', 'level', { applies: canPump, ...ADVANCED }),
      'its full level',
    ),
  },
);

export type Plant = z.infer<typeof plantKind.schema>;
export type UnitGroup = NonNullable<Plant['unitGroups']>[number];
