/** The elements that carry water and have no rules. */
import type { z } from 'zod';
import { field, optional, preset, type Owner } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { defineElement, flowsTo, RECEIVERS } from './common.ts';

export const inflowKind = defineElement('inflow', 'Inflow', 'Brings water into the system.', {
  to: flowsTo,
  flow: field.amount('Flow', 'flow', { help: 'A net inflow may be negative.' }),
  factor: preset(field.value('Scaled to', 'fraction', { min: 0 }), 1),
  monthlyFactors: optional(field.months('Scaled by month to', 'fraction', { min: 0 }), 'the same all year'),
});

export const junctionKind = defineElement('junction', 'Junction', 'Joins flows, and marks a point on the river.', {
  to: flowsTo,
  rating: optional(
    field.table(
      'Rating curve',
      [
        { label: 'Stage', quantity: 'level', rises: true },
        { label: 'Flow', quantity: 'flow', min: 0, rises: true },
      ],
      2,
      { section: 'Gauge', help: 'With it the junction reports its stage, for rules, conditions and objectives.' },
    ),
    'no gauge',
  ),
});

export const channelKind = defineElement(
  'channel',
  'Channel',
  'A canal or a tunnel. What it cannot carry leaves the system.',
  { to: flowsTo, capacity: field.amount('Capacity', 'flow', { min: 0 }) },
);

const isMuskingum = (reach: Owner): boolean => reach.routing === 'muskingum';
const isPuls = (reach: Owner): boolean => reach.routing === 'puls';
const LOSSES = { section: 'Losses' };

export const reachKind = defineElement('reach', 'Reach', 'Delays the flow, and may flatten it or lose a part of it.', {
  to: flowsTo,
  routing: preset(field.choice('Routing', { lag: 'Lag', muskingum: 'Muskingum', puls: 'Modified Puls' }), 'lag'),
  travelTime: field.value('Travel time', 'days', {
    min: 0,
    max: LIMITS.travelDays,
    help: 'The lag, or Muskingum K.',
    applies: (reach) => !isPuls(reach),
  }),
  storageOutflow: optional(
    field.table(
      'Storage and outflow',
      [
        { label: 'Storage', quantity: 'volume', min: 0, rises: true },
        { label: 'Outflow', quantity: 'flow', min: 0, rises: true },
      ],
      2,
      { applies: isPuls, help: 'What the whole reach holds at each steady flow.' },
    ),
    'not given yet',
  ),
  weighting: preset(field.value('Muskingum X', 'number', { min: 0, max: 0.5, applies: isMuskingum }), 0.2),
  subreaches: preset(
    field.number('Subreaches', 'number', { min: 1, max: 60, whole: true, applies: ({ routing }) => routing !== 'lag' }),
    1,
  ),
  initialFlow: preset(field.number('Flow before the start', 'flow', { min: 0, help: 'It is in transit at first.' }), 0),
  lossShare: optional(field.amount('Share lost', 'fraction', { min: 0, max: 1, ...LOSSES }), 'none'),
  lossTable: optional(
    field.table(
      'Loss by flow',
      [
        { label: 'Flow', quantity: 'flow', min: 0, rises: true },
        { label: 'Loss', quantity: 'flow', min: 0 },
      ],
      1,
      { ...LOSSES, help: 'It adds to the share. Both are read at the routed flow, before the loss.' },
    ),
    'none',
  ),
});

const isIntake = (user: Owner): boolean => user.reservoir !== undefined;
const isLicensed = (user: Owner): boolean => user.licence !== undefined;
const RIGHTS = { section: 'More: lake intake, priority and licence' };

export const diversionKind = defineElement(
  'diversion',
  'Diversion',
  'Takes water from a river or a lake for a demand.',
  {
    to: { ...flowsTo, ...{ applies: (user: Owner) => !isIntake(user) || user.to !== undefined } },
    demand: field.amount('Demand', 'flow', { min: 0 }),
    leaves: preset(
      field.amount('Leaves in the river at least', 'flow', { min: 0, applies: (user) => !isIntake(user) }),
      0,
    ),
    returned: preset(field.number('Return flow', 'fraction', { min: 0, max: 1, help: 'Of what is delivered.' }), 0),
    returnTo: optional(field.element('Returns to', RECEIVERS), 'the river just below'),
    reservoir: optional(field.element('Draws from', ['reservoir'], RIGHTS), 'the river'),
    intakeLevel: optional(
      field.number('Draws down to', 'level', {
        ...RIGHTS,
        applies: isIntake,
        help: 'It may lie below the dead level.',
      }),
      'the dead level',
    ),
    priority: optional(
      field.number('Priority', 'number', {
        ...RIGHTS,
        min: 1,
        whole: true,
        help: '1 is served first. Equals share in proportion to their demands.',
      }),
      'after all that have one',
    ),
    licence: optional(field.value('Licensed volume', 'volume', { ...RIGHTS, min: 0 }), 'no limit'),
    licenceWindow: optional(
      field.number('Over any span of', 'days', { ...RIGHTS, min: 0, aboveMin: true, applies: isLicensed }),
      'a year from a date',
    ),
    licenceFrom: optional(
      field.monthDay('Renewed on', {
        ...RIGHTS,
        applies: (user) => isLicensed(user) && user.licenceWindow === undefined,
      }),
      '1 January',
    ),
    licenceUsed: optional(
      field.number('Used before the start', 'volume', { ...RIGHTS, min: 0, applies: isLicensed }),
      'nothing',
    ),
  },
);

export const pumpKind = defineElement('pump', 'Pump', 'Lifts water from one reservoir to another that has room.', {
  from: field.element('Draws from', ['reservoir']),
  to: field.element('Pumps to', ['reservoir']),
  flow: field.amount('Flow wanted', 'flow', { min: 0, help: 'Decided from the state at the start of the step.' }),
  capacity: field.number('Capacity', 'flow', { min: 0 }),
  efficiency: preset(field.number('Efficiency', 'fraction', { min: 0, aboveMin: true, max: 1 }), 0.85),
  headLoss: preset(field.number('Head loss', 'level', { min: 0 }), 0),
});

export type Inflow = z.infer<typeof inflowKind.schema>;
export type Reach = z.infer<typeof reachKind.schema>;
export type Diversion = z.infer<typeof diversionKind.schema>;
export type Pump = z.infer<typeof pumpKind.schema>;
