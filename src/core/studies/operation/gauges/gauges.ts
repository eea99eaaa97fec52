/** What a project can be told each morning, and the series in which each reading is kept. */
import { mean } from '../../../base/arrays.ts';
import {
  findByName,
  isModelled,
  isTimed,
  minutesInStep,
  tickAt,
  timedStep,
  type AnySeries,
} from '../../../base/series.ts';
import { isUnderADay, type Instant } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import {
  createNetwork,
  dispatchSettings,
  findLake,
  freeName,
  inflowsReading,
  isReversible,
  lakeGeometry,
  listSubjects,
  namesOf,
  ofKind,
  seriesNamesReadBy,
  seriesToForecast,
  variableOf,
  type Contents,
  type Inflow,
  type Model,
  type Reservoir,
  type Variable,
} from '../../../engine/model.ts';
import { present } from '../../../numerics/statistics.ts';
import { readingStep, recordTime } from './clock.ts';
import type { GaugeKind } from './morning-readings.ts';
import { hasEdgeAt } from './slots.ts';

interface GaugeBody {
  readonly name: string;
  readonly label: string;
  /** Of what is typed. A level may be kept as a storage. */
  readonly quantity: Quantity;
  /** One that the project does not have yet holds a single gap. */
  readonly series: AnySeries;
}

export interface LakeGauge extends GaugeBody {
  readonly kind: Extract<GaugeKind, 'level' | 'release'>;
  readonly reservoir: Reservoir;
  /** What its series is the record of. */
  readonly variable: Variable;
}

export interface SeriesGauge extends GaugeBody {
  readonly kind: Extract<GaugeKind, 'flow' | 'weather'>;
  /** The reservoir whose water balance gives it where it is not typed, and the share of it that arrives there. */
  readonly balance?: { readonly reservoir: string; readonly factor: number };
  /** A catchment model reads it, and bridges its gaps itself. */
  readonly drivesCatchment?: boolean;
}

export type Gauge = LakeGauge | SeriesGauge;

export const isOnLake = (gauge: Gauge): gauge is LakeGauge => 'reservoir' in gauge;

export function lakeGauge(gauges: readonly Gauge[], kind: LakeGauge['kind'], name: string): LakeGauge | undefined {
  return gauges.filter(isOnLake).find((gauge) => gauge.kind === kind && gauge.name === name);
}

/** From what is typed to what its series holds, and back. */
export function toKept(gauge: Gauge, value: number): number {
  return isOnLake(gauge) && gauge.variable === 'storage' ? lakeGeometry(gauge.reservoir).storageAt(value) : value;
}
export function fromKept(gauge: Gauge, value: number): number {
  return isOnLake(gauge) && gauge.variable === 'storage' ? lakeGeometry(gauge.reservoir).levelAt(value) : value;
}

function emptySeries(model: Model, name: string, quantity: Quantity, time: Instant): AnySeries {
  const body = { name, quantity, members: [Float64Array.of(NaN)], source: 'The readings', synthetic: false, start: 0 };
  const step = readingStep(model);
  const series: AnySeries = isUnderADay(step)
    ? { ...body, step: timedStep(step.minutes), sampling: quantity === 'level' ? 'reading' : 'mean' }
    : { ...body, step: 'day' };
  return { ...series, start: tickAt(series, time, model.timeZone) };
}

const isRecord = (series: AnySeries): boolean =>
  series.members.length === 1 && !series.forecasts && !isModelled(series);

function canKeep({ step, timeZone }: Model, series: AnySeries, time: Instant): boolean {
  if (!isRecord(series) || !hasEdgeAt(series, time, timeZone)) return false;
  if (series.step === 'irregular') return series.quantity !== 'flow';
  if (!isUnderADay(step)) return series.step !== 'month' || step.unit === 'month';
  return isTimed(series) && minutesInStep(series.step) <= step.minutes;
}

function lakeGauges({ model, series }: Contents, reservoir: Reservoir, time: Instant): LakeGauge[] {
  const { name } = reservoir;
  function keptIn(variables: [Variable, Variable], quantity: Quantity): Pick<LakeGauge, 'series' | 'variable'> {
    const records = variables.flatMap((variable) =>
      model.observations.flatMap(({ of, series: seriesName }) => {
        const found = of.element === name && of.variable === variable && findByName(series, seriesName);
        return found && canKeep(model, found, time) ? { series: found, variable } : [];
      }),
    );
    const own = freeName(`${name} ${variables[0]}`, namesOf([...series, ...model.derivedSeries]));
    return records.at(0) ?? { series: emptySeries(model, own, quantity, time), variable: variables[0] };
  }
  const outflow = keptIn(['outflow', 'release'], 'flow');
  const label = `${outflow.variable === 'outflow' ? 'Outflow' : 'Release'} of ${name}`;
  return [
    {
      kind: 'level',
      name,
      label: `Level of ${name}`,
      quantity: 'level',
      reservoir,
      ...keptIn(['level', 'storage'], 'level'),
    },
    { kind: 'release', name, label, quantity: 'flow', reservoir, ...outflow },
  ];
}

/** No reading says how much was pumped, so the balance of these lakes cannot be closed. */
export function isPumped({ elements }: Model, name: string): boolean {
  return [
    ...ofKind(elements, 'pump').flatMap(({ from, to }) => [from, to]),
    ...ofKind(elements, 'plant')
      .filter(isReversible)
      .flatMap(({ reservoir, lakeBelow }) => [reservoir, lakeBelow]),
  ].includes(name);
}

/** By series. Of the inflows that run straight into a lake, its balance gives the largest. */
function balancedInflows(contents: Contents, flows: readonly AnySeries[]): Map<string, SeriesGauge['balance']> {
  const { model } = contents;
  const network = createNetwork(model.elements);
  function lakeFedBy({ to }: Inflow): string | undefined {
    let element = network.find(to);
    for (let hops = 0; element?.kind === 'junction' && hops < model.elements.length; hops++)
      element = network.find(element.to);
    return element?.kind === 'reservoir' && !isPumped(model, element.name) ? element.name : undefined;
  }
  const candidates = flows.flatMap((series) => {
    const [inflow, ...others] = inflowsReading({ model, series: [...contents.series, series] }, series.name);
    if (others.length > 0 || series.quantity !== 'flow' || !inflow) return [];
    const { flow, factor, monthlyFactors } = inflow;
    const isItself = typeof flow === 'object' && flow.kind === 'series' && findByName([series], flow.name);
    const isPlain = isItself && typeof factor === 'number' && factor > 0 && !monthlyFactors;
    const reservoir = lakeFedBy(inflow);
    if (!isPlain || reservoir === undefined) return [];
    return { name: series.name, reservoir, factor, size: factor * (mean(present(series.members[0])) || 0) };
  });
  const largest = new Map(candidates.toSorted((a, b) => a.size - b.size).map((each) => [each.reservoir, each]));
  return new Map([...largest.values()].map(({ name, reservoir, factor }) => [name, { reservoir, factor }]));
}

function seriesGauges(contents: Contents, time: Instant): SeriesGauge[] {
  const { model, series } = contents;
  const stored = (names: readonly (string | undefined)[]): AnySeries[] =>
    names.flatMap((name) => (name === undefined ? [] : (findByName(series, name) ?? [])));
  const { catchments } = dispatchSettings(model);
  const awaited = ofKind(model.elements, 'inflow').flatMap(({ flow }) => {
    const name = typeof flow === 'object' && flow.kind === 'series' ? flow.name : '';
    const isThere = findByName([...series, ...model.derivedSeries], name);
    return name === '' || isThere ? [] : name;
  });
  const flows = [
    ...new Set([...seriesToForecast(model, series), ...stored(catchments.map(({ flow }) => flow))]),
    ...[...new Set(awaited)].map((name) => emptySeries(model, name, 'flow', time)),
  ];
  const drivers = stored(catchments.flatMap((each) => [each.precipitation, each.temperature, each.evaporation]));
  const ofLakes = ofKind(model.elements, 'reservoir').flatMap((reservoir) => {
    const subject = listSubjects(model).find(({ owner }) => owner === reservoir);
    const { evaporation, evaporationFlow, rain } = subject?.fields ?? {};
    return subject ? seriesNamesReadBy([{ ...subject, fields: { evaporation, evaporationFlow, rain } }], model) : [];
  });
  const weather = [...new Set([...drivers, ...stored(ofLakes)])].filter((each) => !flows.includes(each));
  const balances = balancedInflows(contents, flows);
  return [...flows, ...weather]
    .filter((each) => isRecord(each) && each.step !== 'irregular')
    .map((each) => ({
      kind: flows.includes(each) ? 'flow' : 'weather',
      name: each.name,
      label: each.name,
      quantity: each.quantity,
      series: each,
      balance: balances.get(each.name),
      drivesCatchment: drivers.includes(each),
    }));
}

/** A reservoir whose table is not yet sound has none. */
export function listGauges(contents: Contents, moment: Instant): Gauge[] {
  const { model } = contents;
  const time = recordTime(model, moment);
  const lakes = ofKind(model.elements, 'reservoir').filter(({ name }) => findLake(model, name));
  return [...lakes.flatMap((reservoir) => lakeGauges(contents, reservoir, time)), ...seriesGauges(contents, time)];
}

export function observationBy({ name, variable, series }: LakeGauge): Model['observations'][number] {
  return { of: variableOf(name, variable), series: series.name };
}
