import type { z } from 'zod';
import { field, optional, preset } from '../fields.ts';
import { defineElement, flowsTo } from './common.ts';
import { outletFields } from './outlet.ts';
import { SERVICE } from '../service.ts';

const GUESSED_OUTLET = { flow: [100], head: [1], opening: [1] };

const LOSSES = { section: 'Gains and losses' };
const ADVANCED = { section: 'More settings' };

const raisings = field.list(
  'Raisings',
  'raising',
  {
    from: field.date('From'),
    fullLevel: field.number('New full level', 'level'),
    crestLevel: optional(field.number('New crest level', 'level'), 'as before'),
  },
  (date = '2000-01-01') => ({ from: date, fullLevel: 0 }),
  {
    help: 'A spillway with no sill of its own rises with the full level. The table must reach the new levels.',
    ...SERVICE,
  },
);

export const reservoirKind = defineElement('reservoir', 'Reservoir', 'Stores water, and releases it by its rules.', {
  to: flowsTo,
  table: field.table(
    'Level, storage and area',
    [
      { label: 'Level', quantity: 'level', rises: true },
      { label: 'Storage', quantity: 'volume', min: 0, rises: true },
      { label: 'Area', quantity: 'area', min: 0, optional: true },
    ],
    2,
    { help: 'With no area column, the area follows from the slope of storage against level.' },
  ),
  deadLevel: optional(field.number('Dead level', 'level', { help: 'Nothing is released below it.' }), 'the first row'),
  minimumLevel: optional(
    field.number('Minimum operating level', 'level', { help: 'Turbines and pumps stop below it.' }),
    'the dead level',
  ),
  fullLevel: optional(
    field.value('Full level', 'level', { help: 'With no free spillway and no crest, all water above it spills.' }),
    'the last row',
  ),
  crestLevel: optional(field.number('Crest level', 'level', { help: 'Water above it overtops the dam.' }), 'none'),
  initialStorage: optional(
    field.number('Starting storage', 'volume', { min: 0, help: 'A period can set its own.' }),
    'full',
  ),
  outlets: field.list(
    'Outlets',
    'outlet',
    outletFields,
    () => ({ name: 'Outlet', type: 'gated' as const, law: 'constant' as const, guesses: GUESSED_OUTLET }),
    { help: 'With no gated outlet and no plant, the release has no limit.' },
  ),
  evaporation: preset(field.amount('Evaporation', 'depthRate', LOSSES), 0),
  evaporationFlow: preset(field.amount('Evaporation as a flow', 'flow', LOSSES), 0),
  rain: preset(field.amount('Rain on the lake', 'depthRate', { min: 0, ...LOSSES }), 0),
  seepage: preset(field.amount('Seepage', 'flow', { min: 0, help: 'It leaves the system.', ...LOSSES }), 0),
  bypass: preset(
    field.amount('Bypass', 'flow', {
      min: 0,
      help: 'Released first, round the plant, whatever the rules.',
      ...ADVANCED,
    }),
    0,
  ),
  initialRelease: optional(
    field.number('Release before the start', 'flow', { min: 0, help: 'Where ramp limits start from.', ...ADVANCED }),
    'unknown',
  ),
  turbinesInOutlets: field.flag('The turbines sit in the gated outlets', ADVANCED),
  capacityAt: preset(
    field.choice(
      'Gate capacity',
      { step: 'Follows the level within a step', start: 'At the starting level' },
      ADVANCED,
    ),
    'step',
  ),
  drawdown: optional(
    field.number('Once retired, it falls by', 'levelRamp', {
      min: 0,
      aboveMin: true,
      applies: (lake) => lake.inServiceTo !== undefined,
      ...SERVICE,
    }),
    '0.3 m (1 ft) a day',
  ),
  raisings: optional({ ...raisings, schema: raisings.schema.unwrap() }, 'none'),
});

export type Reservoir = z.infer<typeof reservoirKind.schema>;
export type Outlet = Reservoir['outlets'][number];
