import type { Quantity } from '../../base/units.ts';

const variable = (label: string, quantity: Quantity): { label: string; quantity: Quantity } => ({ label, quantity });

/** What a run computes. A flow is its mean over the step; a level or a storage is its value at the end. A peak is the greatest value at any instant of the step. */
export const VARIABLES = {
  level: variable('level', 'level'),
  storage: variable('storage', 'volume'),
  filling: variable('filling', 'fraction'),
  inflow: variable('inflow', 'flow'),
  outflow: variable('outflow', 'flow'),
  peakLevel: variable('peak level', 'level'),
  peakOutflow: variable('peak outflow', 'flow'),
  release: variable('release', 'flow'),
  turbine: variable('turbine flow', 'flow'),
  outlet: variable('outlet flow', 'flow'),
  spill: variable('spill', 'flow'),
  overtopping: variable('overtopping', 'flow'),
  evaporation: variable('evaporation', 'flow'),
  rain: variable('rain on the lake', 'flow'),
  seepage: variable('seepage', 'flow'),
  pumped: variable('pumped flow', 'flow'),
  unmet: variable('loss not taken', 'flow'),
  power: variable('power', 'power'),
  stage: variable('stage', 'level'),
  load: variable('load', 'power'),
  starts: variable('starts', 'number'),
  opening: variable('opening', 'level'),
  startCosts: variable('cost of starts', 'money'),
  pumpPower: variable('pumping power', 'power'),
  head: variable('head', 'level'),
  demand: variable('demand', 'flow'),
  delivered: variable('delivery', 'flow'),
  shortage: variable('shortage', 'flow'),
  consumed: variable('consumption', 'flow'),
};

export type Variable = keyof typeof VARIABLES;
export const VARIABLE_NAMES = Object.keys(VARIABLES) as [Variable, ...Variable[]];

export const VARIABLES_OF = {
  system: [
    'power',
    'storage',
    'inflow',
    'outflow',
    'spill',
    'evaporation',
    'rain',
    'seepage',
    'consumed',
    'shortage',
    'unmet',
  ],
  reservoir: [
    'level',
    'storage',
    'filling',
    'inflow',
    'outflow',
    'release',
    'turbine',
    'outlet',
    'spill',
    'overtopping',
    'power',
    'evaporation',
    'rain',
    'seepage',
    'pumped',
    'unmet',
    'peakLevel',
    'peakOutflow',
  ],
  plant: ['power', 'turbine', 'head', 'inflow', 'outflow', 'spill', 'starts', 'startCosts', 'pumped', 'pumpPower'],
  inflow: ['outflow'],
  junction: ['outflow', 'inflow', 'stage'],
  channel: ['outflow', 'inflow', 'spill'],
  reach: ['outflow', 'inflow', 'storage', 'seepage'],
  diversion: ['delivered', 'demand', 'shortage', 'consumed', 'inflow', 'outflow'],
  pump: ['outflow', 'power', 'head'],
} as const satisfies Record<string, readonly Variable[]>;

export function reportedVariables(kind: keyof typeof VARIABLES_OF): readonly Variable[] {
  return VARIABLES_OF[kind];
}

/** Variables that an element of the kind has only where one of these fields is filled in. */
const ONLY_WITH: { [Kind in keyof typeof VARIABLES_OF]?: Partial<Record<Variable, readonly string[]>> } = {
  plant: {
    starts: ['unitGroups', 'startCost'],
    startCosts: ['unitGroups', 'startCost'],
    pumped: ['lakeBelow'],
    pumpPower: ['lakeBelow'],
  },
  junction: { stage: ['rating'] },
  reach: { seepage: ['lossShare', 'lossTable'] },
};

/** Those that this very element has. With none, the system's. */
export function variablesReportedBy(element: { readonly kind: keyof typeof VARIABLES_OF } | undefined): Variable[] {
  const kind = element?.kind ?? 'system';
  const isFilledIn = (key: string): boolean => Object(element)[key] !== undefined;
  return reportedVariables(kind).filter((variable) => ONLY_WITH[kind]?.[variable]?.some(isFilledIn) ?? true);
}

/** Whether a quantity is read at an instant, and not averaged over a step. */
export function isInstantaneous(quantity: Quantity): boolean {
  return quantity === 'level' || quantity === 'volume';
}

/** The variable that holds the greatest value within a step, where a lake is routed. */
export const PEAK_WITHIN_STEP: Partial<Record<Variable, Variable>> = { level: 'peakLevel', outflow: 'peakOutflow' };
