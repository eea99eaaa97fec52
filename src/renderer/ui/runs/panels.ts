/** The standard plot of a run: level over its zones, then flows, then power. */
import { extent } from '../../../core/base/arrays.ts';
import { capitalised, type Quantity } from '../../../core/base/units.ts';
import { VARIABLES, type Variable } from '../../../core/engine/model.ts';
import { BAND_PERCENTILE, type RunView } from '../../../core/engine/runs.ts';
import type { Strip } from '../charts/CategoryStrip.vue';
import { stackedLoads } from '../charts/stacked-loads.ts';
import type { TimeLine, TimePanel } from '../charts/time-lines.ts';
import { HUES } from '../stores/palette.ts';

const LOOKS: Partial<Record<Variable, Pick<TimeLine, 'hue' | 'style'>>> = {
  inflow: { hue: HUES.sky, style: 'area' },
  outflow: { hue: HUES.blue },
  peakOutflow: { hue: HUES.blue, style: 'dashed' },
  turbine: { hue: HUES.green },
  outlet: { hue: HUES.purple },
  spill: { hue: HUES.vermilion },
  demand: { hue: HUES.orange, style: 'dashed' },
  delivered: { hue: HUES.green },
  power: { hue: HUES.orange },
  pumped: { hue: HUES.purple },
  pumpPower: { hue: HUES.purple },
};
const WAYS_OUT = ['turbine', 'outlet', 'spill'] as const;
const ZONE_HUES = [HUES.orange, HUES.sky, HUES.green, HUES.purple, HUES.yellow, HUES.grey];

export const zoneHue = (index: number): number => ZONE_HUES[index % ZONE_HUES.length];

function traceLines({ traces, observed, edges }: RunView, variables: readonly Variable[]): TimeLine[] {
  // What is nothing all the time would only crowd the legend.
  const simulated = variables.flatMap((variable): TimeLine[] => {
    const trace = traces.get(variable);
    const isDrawn = trace && (trace.high ?? trace.values).some((value) => Math.abs(value) > 1e-9);
    return isDrawn
      ? [{ name: capitalised(VARIABLES[variable].label), edges, ...trace, hue: HUES.blue, ...LOOKS[variable] }]
      : [];
  });
  const recorded = [...observed].flatMap(([variable, values]): TimeLine[] => {
    const isHere = variables.includes(variable) || (variable === 'outflow' && variables.includes('inflow'));
    return isHere
      ? [{ name: `Recorded ${VARIABLES[variable].label}`, edges, values, hue: 'text', style: 'dotted' }]
      : [];
  });
  return [...simulated, ...recorded];
}

/** Whether the highest outflow at any instant stands visibly above the highest mean of a step. */
function hasHiddenPeak({ traces }: RunView): boolean {
  const [mean, peak] = (['outflow', 'peakOutflow'] as const).map(
    (variable) => extent(traces.get(variable)?.values ?? [])[1],
  );
  return peak > 1.01 * mean;
}

export function levelBackdrop({ zones, marks, edges }: RunView): TimeLine[] {
  const ends = [edges[0], edges[edges.length - 1]];
  return [
    ...zones.map(({ name, top }, index): TimeLine => ({
      name,
      edges,
      values: top,
      hue: zoneHue(index),
      style: 'zone',
    })),
    ...marks.map(({ name, level, span = ends }): TimeLine => ({ name, edges: span, values: [level], style: 'mark' })),
  ];
}

/** Their flows and starts are in the table beside the plot, and in the export. */
const UNDRAWN_OF_PARTS: readonly Variable[] = ['turbine', 'pumped', 'starts'];

const isLoad = (variable: Variable): boolean => VARIABLES[variable].quantity === 'power';

/** A panel for each variable of the units or gates, with a line for each that was ever in use. Loads are stacked. */
export function partPanels({ parts = [], edges, merged, memberCount }: RunView, height = 140): TimePanel[] {
  const drawn = parts.filter(({ variable, inUse }) => inUse > 0 && !UNDRAWN_OF_PARTS.includes(variable));
  const loadsFirst = drawn.toSorted((a, b) => Number(isLoad(b.variable)) - Number(isLoad(a.variable)));
  return [...Map.groupBy(loadsFirst, ({ variable }) => variable)].map(([variable, own]) => {
    const { label, quantity } = VARIABLES[variable];
    // The medians of an ensemble do not add up.
    const isStacked = isLoad(variable) && memberCount === 1;
    return {
      name: `${capitalised(label)} of each`,
      quantity,
      lines: isStacked
        ? stackedLoads(
            own.map(({ name, trace }) => ({ name, load: trace.values })),
            edges,
          )
        : own.map(({ name, trace }) => ({ name, edges, ...trace })),
      height: (isStacked ? 1.3 : 0.75) * height,
      isThinned: merged !== undefined,
    };
  });
}

export function standardPanels(view: RunView, height = 140): TimePanel[] {
  const { edges, fillings, traces } = view;
  const panel = (name: string, quantity: Quantity, lines: TimeLine[]): TimePanel => ({
    name,
    quantity,
    lines,
    height,
    isThinned: view.merged !== undefined,
  });
  const isReservoir = traces.has('level');
  // The whole outflow would only hide the one way out that carries it.
  const isShared = traceLines({ ...view, observed: new Map() }, WAYS_OUT).length > 1;
  // Water that spills at each dam of a cascade counts at each, so the sum may pass the system's outflow.
  const addsSpill = view.element === undefined && fillings.length !== 1;
  const flows: Variable[] = isReservoir
    ? [
        'inflow',
        ...(isShared ? (['outflow'] as const) : []),
        ...WAYS_OUT,
        ...(hasHiddenPeak(view) ? (['peakOutflow'] as const) : []),
      ]
    : ['inflow', 'outflow', 'turbine', 'demand', 'delivered', ...(addsSpill ? [] : (['spill'] as const)), 'pumped'];
  const state = isReservoir
    ? panel('Level', 'level', [...traceLines(view, ['level']), ...levelBackdrop(view)])
    : fillings.length > 0
      ? panel(
          'Filling',
          'fraction',
          fillings.map(({ name, trace }) => ({ name, edges, ...trace })),
        )
      : panel('Storage', 'volume', traceLines(view, ['storage']));
  const spill = traceLines(view, addsSpill ? ['spill'] : []);
  // The spill takes its room from the flows, so that the plot still fits the window.
  return [
    { ...state, height: (spill.length > 0 ? 1 : 1.15) * height },
    { ...panel('Flow', 'flow', traceLines(view, flows)), height: (spill.length > 0 ? 0.75 : 1) * height },
    { ...panel('Spill of all dams', 'flow', spill), height: Math.max(70, 0.45 * height) },
    { ...panel('Power', 'power', traceLines(view, ['power', 'pumpPower'])), height: 0.75 * height },
  ].filter(({ lines }) => lines.length > 0);
}

/** Nothing for a run of one member. */
export function describeBands(memberCount: number): string | undefined {
  if (memberCount === 1) return undefined;
  return `Lines are the median of ${memberCount} members. Bands run from their ${BAND_PERCENTILE}th to their ${100 - BAND_PERCENTILE}th percentile.`;
}

export function governingStrip({ governing, edges, memberCount }: RunView): Strip | undefined {
  const name = memberCount > 1 ? 'Governed by, in the first member' : 'Governed by';
  return governing && { name, edges, steps: governing.steps, categories: governing.causes.map((cause) => cause.name) };
}
