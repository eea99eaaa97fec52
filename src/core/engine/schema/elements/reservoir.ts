import type { z } from 'zod';
import { field, optional, preset, type Owner } from '../fields.ts';
import { defineElement, flowsTo } from './common.ts';

const follows =
  (...laws: string[]) =>
  (outlet: Owner): boolean =>
    laws.includes(String(outlet.law));

const outletFields = {
  name: field.text('Name'),
  type: field.choice('Type', { gated: 'Gated outlet', spillway: 'Free spillway', overtopping: 'Flow over the crest' }),
  law: field.choice('Capacity', {
    table: 'By a table of level',
    constant: 'The same at every level',
    orifice: 'As an orifice',
    weir: 'As a weir',
  }),
  sill: optional(
    field.number('Sill level', 'level', {
      applies: (outlet) => outlet.law !== 'table' && outlet.type !== 'overtopping',
    }),
    'the dead level for a gate, the full level for a spillway',
  ),
  table: preset(
    field.table(
      'Capacity by level',
      [
        { label: 'Level', quantity: 'level', rises: true },
        { label: 'Flow', quantity: 'flow', min: 0 },
      ],
      1,
      { applies: follows('table'), help: 'The first row is the sill: nothing flows below it.' },
    ),
    [],
  ),
  flow: preset(field.number('Flow', 'flow', { min: 0, applies: follows('constant', 'weir') }), 100),
  head: preset(
    field.number('At a head of', 'level', {
      min: 0,
      aboveMin: true,
      applies: follows('weir'),
      help: 'At another head h, the flow is this flow × (h / this head) ^ exponent.',
    }),
    1,
  ),
  exponent: preset(field.number('Exponent', 'number', { min: 0.1, max: 4, applies: follows('weir') }), 1.5),
  opening: preset(
    field.number('Opening', 'opening', {
      min: 0,
      applies: follows('orifice'),
      help: 'Flow = coefficient × opening × √(2 g h), with h above the sill.',
    }),
    1,
  ),
  coefficient: preset(field.number('Discharge coefficient', 'number', { min: 0, applies: follows('orifice') }), 1),
  count: preset(field.value('How many', 'number', { min: 0, max: 200, whole: true }), 1),
};

const GUESSED_OUTLET = { flow: [100], head: [1], opening: [1] };

const LOSSES = { section: 'Gains and losses' };
const ADVANCED = { section: 'More settings' };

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
});

export type Reservoir = z.infer<typeof reservoirKind.schema>;
export type Outlet = Reservoir['outlets'][number];
