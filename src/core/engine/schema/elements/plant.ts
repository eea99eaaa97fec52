import type { z } from 'zod';
import { field, optional, preset, type Owner } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { defineElement, RECEIVERS } from './common.ts';

const hasReservoir = (plant: Owner): boolean => plant.reservoir !== undefined;
const ADVANCED = { section: 'More settings' };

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
    capacity: field.number('Installed power', 'power', { min: 0, aboveMin: true }),
    fullFlow: field.number('Full flow', 'flow', { min: 0, aboveMin: true, help: 'Of all units together.' }),
    units: preset(field.number('Units', 'number', { min: 1, max: LIMITS.units, whole: true }), 1),
    efficiency: preset(
      field.table(
        'Efficiency of a unit',
        [
          { label: 'Load', quantity: 'fraction', min: 0, max: 1, rises: true },
          { label: 'Efficiency', quantity: 'fraction', min: 0, max: 1 },
        ],
        1,
        { help: 'One row holds at every load. The plant runs the number of units that yields most.' },
      ),
      [[1, 0.9]],
    ),
    tailwater: field.table(
      'Tailwater by total outflow',
      [
        { label: 'Outflow', quantity: 'flow', min: 0, rises: true },
        { label: 'Level', quantity: 'level' },
      ],
      1,
      { help: 'One row holds at every outflow.' },
    ),
    headLoss: preset(
      field.number('Head loss at full flow', 'level', { min: 0, help: 'It grows with the flow squared.', ...ADVANCED }),
      0,
    ),
    minimumLoad: preset(field.number('Minimum unit load', 'fraction', { min: 0, max: 1, ...ADVANCED }), 0),
    headAt: preset(
      field.choice(
        'Level for the head',
        { mean: 'Between the start and the end of the step', 'before-release': 'Between the start and before release' },
        { applies: hasReservoir, ...ADVANCED },
      ),
      'mean',
    ),
    stopsWhenOvertopped: field.flag('No power while the dam is overtopped', { applies: hasReservoir, ...ADVANCED }),
    outages: field.list(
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
      ADVANCED,
    ),
  },
);

export type Plant = z.infer<typeof plantKind.schema>;
