/** The policies that a study tunes. Each is a list of genes, with 0 to 1 as their natural range. */
import { clamp, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import { DAYS_PER_YEAR, lengthInYears } from '../../base/time.ts';
import { DAY_ENERGY } from '../../base/units.ts';
import { variableOf, type Model, type Parameter, type Value } from '../../engine/model.ts';
import { compileProbe, currentParameters } from '../../engine/runs.ts';
import { finalProbe, mapProbe, named, type Probe } from '../../engine/simulation.ts';
import { anomalies, daysOfYear, seasonalNormals } from '../../inflows/ensembles.ts';
import { lagged } from '../../inflows/learned.ts';
import { Graph } from '../../numerics/kernel.ts';
import { OBSTACLES, obstacleTo, tunableParameters } from './limits.ts';
import {
  freeParameter,
  operate,
  ownName,
  ownRule,
  windowPeriod,
  seriesByStep,
  siteTimeline,
  type Operated,
  type Operator,
  type Site,
  type Window,
} from './site.ts';
import { copier, type Copy } from './subgraph.ts';
import { trajectoryProbe, type Trajectory } from './trajectory.ts';

export interface Design {
  readonly kind: 'radial-basis' | 'rules';
  /** The lowest filling that matters. The policy's storage input runs from there to full. */
  readonly lowestFilling: number;
  /** What the policy knows beyond the baseline, for each step, in standard deviations from the usual. */
  readonly information: readonly Float64Array[];
}

export interface Policy {
  /** GWh a year after the charge for storage, for each list of genes. */
  energies(genes: readonly ArrayLike<number>[]): number[];
  trajectory(genes: ArrayLike<number>): Trajectory;
}

/** The paper's: 4 functions of 3 inputs for the baseline, which makes 29 parameters, and 6 with forecasts. */
const BASES = { baseline: 4, informed: 6 };
const BASE_INPUTS = 3;
/** An input this many standard deviations from the usual counts as 0 or 1. */
const SPAN = 2.5;
/** A gene of 1 is a radius of 1 / SHARP: about a month, for the time of year. */
const SHARP = 12;

interface Built {
  readonly operator: Operator;
  readonly operated: Operated;
  readonly graph: Graph;
  readonly copy: Copy;
  decode(genes: ArrayLike<number>): number[];
}

function informationSeries(site: Site, columns: readonly Float64Array[]): Series[] {
  const timeline = siteTimeline(site);
  // One flood far beyond the training years must not carry a policy to where it was never tuned.
  const bounded = (values: Float64Array): Float64Array => values.map((value) => clamp(value, -4, 4));
  return columns.map((values, index) => seriesByStep(ownName(`input ${index}`), 'number', bounded(values), timeline));
}

export function previousInflow(site: Site): Float64Array {
  const last = lagged(site.inflow, 1);
  return anomalies(last, seasonalNormals(last, daysOfYear(siteTimeline(site)), site.trainingSteps));
}

/** Genes: the offset, and then for each function its weight and a centre and a sharpness for each input. */
function buildRadialBasis(site: Site, { information, lowestFilling }: Design, window: Window): Built {
  const series = informationSeries(site, [previousInflow(site), ...information]);
  const inputCount = BASE_INPUTS + information.length;
  const perBasis = 1 + 2 * inputCount;
  const baseCount = information.length > 0 ? BASES.informed : BASES.baseline;
  const parameters = range(1 + baseCount * perBasis).map((index) => freeParameter(`gene ${index}`));
  const gene = (index: number): Value => ({ kind: 'parameter', name: parameters[index].name });
  // The rule wants the time of year last, and the genes have the baseline's inputs first.
  const order = [0, 1, ...information.map((_, index) => BASE_INPUTS + index), 2];
  const rule = ownRule(site.reservoir, 'Radial-basis policy', {
    kind: 'radial-basis',
    highest: site.fullFlow,
    season: 'line',
    inputs: [
      { signal: variableOf(site.reservoir, 'filling'), lowest: lowestFilling, highest: 1 },
      ...series.map(({ name }) => ({ signal: { kind: 'series', name }, lowest: -SPAN, highest: SPAN })),
    ],
    offset: gene(0),
    bases: range(baseCount).map((basis) => ({
      weight: gene(1 + basis * perBasis),
      terms: order.map((input) => ({
        centre: gene(2 + basis * perBasis + 2 * input),
        radius: gene(3 + basis * perBasis + 2 * input),
      })),
    })),
  });
  const operator = { rules: [rule], parameters, series };
  const operated = operate(site, operator, windowPeriod(site, window));
  const fixed = currentParameters(site.model);
  function decode(genes: ArrayLike<number>): number[] {
    const values = fixed.slice();
    values.push(genes[0]);
    for (let index = 1; index < genes.length; index++) {
      const place = (index - 1) % perBasis;
      // A sharpness of 0 is a radius so wide that the input plays no part.
      values.push(place > 0 && place % 2 === 0 ? 1 / (SHARP * Math.abs(genes[index]) + 1e-12) : genes[index]);
    }
    return values;
  }
  return { operator, operated, graph: operated.setting.clock.graph, copy: (node) => node, decode };
}

function ownTunables(site: Site): Parameter[] {
  const tunables = tunableParameters(site.model, site.ownRules);
  if (tunables.length > 0) return tunables;
  throw new InputError(
    `The rules of “${site.reservoir}” have no tunable number. Make one tunable, or use a radial-basis baseline.`,
  );
}

/** Genes: each tunable number's place in its range, and then how far each moves with each piece of information. */
function buildOwnRules(site: Site, { information }: Design, window: Window): Built {
  const refusal = (name: string, reason: string): InputError =>
    new InputError(`The rule “${name}” cannot be part of the baseline: ${reason}. Use a radial-basis baseline.`);
  const shared = site.ownRules.find((rule) => 'reservoirs' in rule && rule.reservoirs.length > 1);
  if (shared) throw refusal(shared.name, OBSTACLES.shared);
  const tunables = ownTunables(site);
  const series = informationSeries(site, information);
  const operator = { rules: site.ownRules, series };
  const operated = operate(site, operator, windowPeriod(site, window));
  const tied = operated.decision.entries.find(
    ({ value, holds }) => obstacleTo(operated, [value, holds ?? value]) === 'others',
  );
  if (tied) throw refusal(tied.rule.name, OBSTACLES.others);

  const { clock, reader } = operated.setting;
  const graph = new Graph(clock.timeline.count);
  const signals = series.map(({ name }) => graph.input(...reader.read(named(name))));
  const copy = copier(clock.graph, graph, (definition) => {
    if (definition.type !== 'parameter') return undefined;
    const parameter = site.model.parameters[definition.index];
    const index = tunables.indexOf(parameter);
    if (index < 0) return graph.node(parameter.value);
    const moves = signals.map((signal, input) =>
      graph.multiply(graph.parameter((input + 1) * tunables.length + index), graph.multiply(signal, 1 / SPAN)),
    );
    const place = graph.clamp(graph.sum([graph.parameter(index), ...moves]), 0, 1);
    return graph.add(parameter.min, graph.multiply(place, parameter.max - parameter.min));
  });
  return { operator, operated, graph, copy, decode: (genes) => Array.from(genes) };
}

const BUILDERS = { 'radial-basis': buildRadialBasis, rules: buildOwnRules };

export function compilePolicy(site: Site, design: Design, window: Window): Policy {
  const { operated, graph, copy, decode } = BUILDERS[design.kind](site, design, window);
  const { decision, setting } = operated;
  const { clock } = setting;
  const trace = trajectoryProbe(decision, copy);
  const source = clock.graph;
  const { storage, power } = decision.release.variables;
  // Σ over the steps of the storage lost is the storage that the run ends without.
  const gain = source.subtract(
    source.multiply(power, source.multiply(clock.days, DAY_ENERGY)),
    source.multiply(source.subtract(decision.pool.storage, storage), site.waterValue),
  );
  const total = source.state(0);
  source.setNext(total, source.add(total, gain));
  const years = lengthInYears(clock.timeline);
  const energy: Probe<number> = mapProbe(finalProbe(copy(total)), (value) => value / years);
  let score: ReturnType<typeof compileProbe<number>> | undefined;
  const runForGenes = (genes: ArrayLike<number>): { parameters: number[]; member: number } => ({
    parameters: decode(genes),
    member: 0,
  });
  return {
    energies: (genes) => (score ??= compileProbe(graph, energy, 4))(genes.map(runForGenes)),
    trajectory: (genes) => compileProbe(graph, trace, 1)([runForGenes(genes)])[0],
  };
}

/** A baseline as an ordinary model, which the simulator can run and explain. */
export function baselineModel(
  site: Site,
  design: Omit<Design, 'information'>,
  genes: readonly number[],
): { model: Model; series: Series[] } {
  const { operator, operated, decode } = BUILDERS[design.kind](site, { ...design, information: [] }, 'all');
  function tuned(parameter: Parameter): number {
    const { min, max, value } = parameter;
    const gene = ownTunables(site).indexOf(parameter);
    return gene < 0 ? value : min + clamp(genes[gene], 0, 1) * (max - min);
  }
  const values = design.kind === 'rules' ? site.model.parameters.map(tuned) : decode(genes);
  const parameters = operated.model.parameters.map((parameter, index) => {
    const value = values[index];
    return { ...parameter, value, min: Math.min(parameter.min, value), max: Math.max(parameter.max, value) };
  });
  return { model: { ...operated.model, parameters }, series: [...site.series, ...(operator.series ?? [])] };
}

/** Where a baseline's search begins: today's rules, or a low bell for each equal share of the year's water. */
export function firstGenes(site: Site, { kind }: Pick<Design, 'kind'>): number[] {
  if (kind === 'rules') return ownTunables(site).map(({ value, min, max }) => (value - min) / (max - min));
  const days = daysOfYear(siteTimeline(site));
  const steps = range(site.trainingSteps).sort((a, b) => days[a] - days[b]);
  let water = 0;
  const arrived = steps.map((step) => (water += Math.max(site.inflow[step], 0)));
  const bell = (basis: number): number[] => {
    const step = steps[arrived.findIndex((sofar) => sofar >= (water * (basis + 0.5)) / BASES.baseline)];
    return [0.2, 0.8, 0.05, 0.8, 0.05, days[step] / DAYS_PER_YEAR, 0.7];
  };
  return [0, ...range(BASES.baseline).flatMap(bell)];
}

/** The genes of an informed policy that ignores its information, and so does just what the baseline does. */
export function informedGenes(baseline: readonly number[], { kind, information }: Design): number[] {
  if (kind === 'rules') return [...baseline, ...information.flatMap(() => baseline.map(() => 0))];
  const perBasis = 1 + 2 * BASE_INPUTS;
  const bases = range(BASES.informed).flatMap((basis) => [
    ...(basis < BASES.baseline
      ? baseline.slice(1 + basis * perBasis, 1 + (basis + 1) * perBasis)
      : [0, 0.8, 0.05, 0.5, 0.05, (basis - BASES.baseline + 1) / 3, 0.1]),
    ...information.flatMap(() => [1, basis < BASES.baseline ? 0 : 0.1]),
  ]);
  return [baseline[0], ...bases];
}
