import { field, optional, preset, type Owner, type TwoWayAxes } from '../fields.ts';
import { RECEIVERS } from './common.ts';
import { serviceFields } from '../service.ts';

const follows =
  (...laws: string[]) =>
  (outlet: Owner): boolean =>
    laws.includes(String(outlet.law));

/** The laws that give a flow for each opening, and not only a capacity. */
export const GATE_LAWS = ['crestGate', 'sluice', 'gateTable'] as const;
/** In m^½/s, of a rounded crest. */
export const USUAL_WEIR_COEFFICIENT = 2;

export const GATE_TABLE_AXES: TwoWayAxes = {
  rows: { label: 'level', quantity: 'level' },
  columns: { label: 'opening', quantity: 'level', min: 0 },
  cells: { label: 'flow', quantity: 'flow', min: 0 },
};

const isGate = follows(...GATE_LAWS);
const isSized = follows('crestGate', 'sluice');
const hasTop = (outlet: Owner): boolean => isGate(outlet) && outlet.height !== undefined;
const MORE = { section: 'More' };
const LENGTH = { min: 0, aboveMin: true };

const outageFields = {
  from: field.firstDay('From', 'fromTime'),
  fromTime: field.time('Time on the first day'),
  to: field.lastDay('To', 'toTime'),
  toTime: field.time('Time on the last day'),
  gate: optional(field.number('Gate number', 'number', { min: 1, whole: true }), 'all of them'),
  stuckAt: optional(field.number('Stuck open at', 'level', { min: 0 }), 'stuck shut'),
};

const outages = field.list(
  'Outages',
  'outage',
  outageFields,
  (date = '2000-01-01') => ({ from: date, to: date, gate: 1 }),
  {
    applies: (outlet) => outlet.type === 'gated',
    ...MORE,
  },
);

export const outletFields = {
  name: field.text('Name'),
  type: field.choice('Type', { gated: 'Gated outlet', spillway: 'Free spillway', overtopping: 'Flow over the crest' }),
  law: field.choice('Capacity', {
    table: 'By a table of level',
    constant: 'The same at every level',
    orifice: 'As an orifice',
    weir: 'As a weir',
    crestGate: 'As gates on a crest',
    sluice: 'As sluice gates on a flat floor',
    gateTable: 'By a table of level and opening',
  }),
  sill: optional(
    field.number('Sill level', 'level', {
      applies: (outlet) => !follows('table', 'gateTable')(outlet) && outlet.type !== 'overtopping',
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
  flow: preset(field.value('Flow', 'flow', { min: 0, applies: follows('constant', 'weir') }), 100),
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
  coefficient: preset(field.value('Discharge coefficient', 'number', { min: 0, applies: follows('orifice') }), 1),
  gateTable: optional(
    field.twoWay('Flow of one gate', GATE_TABLE_AXES, {
      applies: follows('gateTable'),
      help: 'The first row is the sill, and the last column the largest opening.',
    }),
    'not given',
  ),
  width: optional(
    field.number('Width of a gate', 'level', { ...LENGTH, applies: (outlet) => isSized(outlet) || hasTop(outlet) }),
    'not given',
  ),
  height: optional(
    field.number('Height of a gate', 'level', {
      ...LENGTH,
      applies: isGate,
      help: 'From the sill to the top of the shut gate. Water above that spills over it.',
    }),
    'nothing passes over it',
  ),
  count: preset(field.value('How many', 'number', { min: 0, max: 200, whole: true }), 1),
  weirCoefficient: optional(
    field.number('Weir coefficient', 'weirCoefficient', {
      ...LENGTH,
      applies: (outlet) => outlet.law === 'crestGate' || hasTop(outlet),
      help: 'Over the crest or the top of a gate, flow = coefficient × width × head ^ 1.5.',
      ...MORE,
    }),
    '2 m^½/s, or 3.62 ft^½/s',
  ),
  largestOpening: optional(
    field.number('Largest opening', 'level', { ...LENGTH, applies: isSized, ...MORE }),
    'clear of the water',
  ),
  opens: optional(
    field.choice('Order of opening', { inTurn: 'one after another' }, { applies: isGate, ...MORE }),
    'all together',
  ),
  smallestMove: optional(
    field.number('Smallest move', 'level', {
      ...LENGTH,
      applies: isGate,
      help: 'The gates then stand at a whole number of such moves for each step.',
      ...MORE,
    }),
    'any',
  ),
  order: optional(
    field.number('Order of use', 'number', {
      min: 1,
      whole: true,
      applies: (outlet) => outlet.type === 'gated',
      help: 'Number 1 opens first. Outlets with the same number share the flow by their capacities.',
      ...MORE,
    }),
    'as listed, after those with a number',
  ),
  to: optional(field.element('Flows to', RECEIVERS, MORE), 'where its reservoir does'),
  // Without its preset, so that an outlet with no outage is saved with no list.
  outages: optional({ ...outages, schema: outages.schema.unwrap() }, 'none'),
  ...serviceFields,
};
