/** A project as dispatch sees it. It is made once, and keeps what every decision shares. */
import { mean } from '../../base/arrays.ts';
import { describeProblem, InputError, refuseProblems } from '../../base/errors.ts';
import { findByName, type AnySeries, type Series } from '../../base/series.ts';
import { stepLengths } from '../../base/time.ts';
import {
  ASSUMED_PRICE,
  checkStructure,
  createNetwork,
  currentValue,
  dailySeries,
  damStages,
  describeAmount,
  dispatchSettings,
  isSpillway,
  lakeGeometry,
  listObligations,
  listSubjects,
  ofKind,
  projectPrice,
  seriesNamesReadBy,
  seriesToForecast,
  wordingOf,
  type Amount,
  type DispatchSettings,
  type Geometry,
  type Model,
  type Network,
  type Reservoir,
  type Rule,
} from '../../engine/model.ts';
import { createPredictor, type ForecastInputs, type Predictor } from '../../inflows/ensembles.ts';
import { dailyModel, warnOfDailyStep } from '../daily.ts';
import { evenly } from './envelope.ts';
import type { Limit } from './limit.ts';
import { collectLimits, warnOfPartDays } from './limits.ts';
import type { PlantFit } from './plant-fit.ts';

export interface Store {
  readonly name: string;
  readonly reservoir: Reservoir;
  readonly geometry: Geometry;
  /** The storages between which it is operated. */
  readonly floor: number;
  readonly full: number;
  /** The most that a plan may hold: the crest, or well up a free spillway. With neither, full. */
  readonly highest: number;
  /** Where its outlets' ratings are read, from the floor to the highest. */
  readonly ratedStorages: readonly number[];
}

export interface Basin {
  /** At a step of a day or more, and with no objectives, records or scenarios: none of them may stop a decision. */
  readonly model: Model;
  readonly series: readonly Series[];
  /** The project's records of operation, from which a morning is brought up to now. */
  readonly observations: Model['observations'];
  readonly settings: DispatchSettings & { readonly exportPrice: Amount };
  readonly network: Network;
  readonly stores: readonly Store[];
  /** The rules that a plan must keep, in order of priority. */
  readonly obligations: readonly Rule[];
  readonly limits: readonly Limit[];
  /** The series that feed the inflows, which are forecast, and the others in use. All are whole: see `recordOnMorning`. */
  readonly flows: readonly Series[];
  readonly others: readonly Series[];
  /** The days for which a penalty on storage is paid once. */
  readonly stepDays: number;
  readonly predict: Predictor;
  readonly fits: Map<string, PlantFit>;
  /** Of the model's own checks, and of its prices. */
  readonly warnings: readonly string[];
}

const RATED_POINTS = { toFull: 33, aboveFull: 13 };
/** The share of the useful storage that a plan may hold above a free spillway, where no crest or table says more. */
const SURCHARGE = 0.25;

export function operatedStores({ elements, parameters }: Model): Store[] {
  return ofKind(elements, 'reservoir').map((reservoir) => {
    const geometry = lakeGeometry(reservoir);
    const hasPlant = ofKind(elements, 'plant').some((plant) => plant.reservoir === reservoir.name);
    const floor = geometry.storageAt(hasPlant ? geometry.minimumLevel : geometry.deadLevel);
    const fullStorage = ({ fullLevel = geometry.topLevel }: Reservoir): number =>
      Math.max(floor, geometry.storageAt(currentValue(fullLevel, parameters)));
    function highestStorage(stage: Reservoir): number {
      if (stage.crestLevel !== undefined) return geometry.storageAt(stage.crestLevel);
      if (!stage.outlets.some(isSpillway)) return fullStorage(stage);
      const top = geometry.storageAt(geometry.topLevel);
      return Math.max(top, fullStorage(stage) + SURCHARGE * (fullStorage(stage) - floor));
    }
    const full = fullStorage(reservoir);
    const highest = Math.max(full, ...damStages(reservoir).map(highestStorage));
    const ratedStorages = [
      ...evenly(floor, full, RATED_POINTS.toFull),
      ...evenly(full, highest, RATED_POINTS.aboveFull).slice(1),
    ];
    return { name: reservoir.name, reservoir, geometry, floor, full, highest, ratedStorages };
  });
}

/** hm³ for each metre of level, between the floor and full. */
export function meanArea({ geometry, floor, full }: Store): number {
  return (full - floor) / (geometry.levelAt(full) - geometry.levelAt(floor)) || 1;
}

/** Whether water from one element reaches another with no reservoir between them. */
export function feedsDirectly({ stores, network }: Basin, from: string, to: string): boolean {
  const below = network.below(from);
  return below.has(to) && !stores.some(({ name }) => below.has(name) && network.below(name).has(to));
}

function priceWarnings(model: Model, series: readonly Series[], { exportPrice }: DispatchSettings): string[] {
  const own = projectPrice(model);
  const show = (price: Amount): string => describeAmount(price, 'price', wordingOf(model, series));
  if (exportPrice === undefined && own === undefined)
    return [`The project has no price of energy, so power is sold at an assumed ${show(ASSUMED_PRICE)}.`];
  if (exportPrice === undefined || own === undefined || JSON.stringify(exportPrice) === JSON.stringify(own)) return [];
  return [
    `The optimiser’s market sells power at ${show(exportPrice)}, and not at the project’s price of ${show(own)}.`,
  ];
}

export function createBasin(
  project: Model,
  stored: readonly AnySeries[],
  asked = dispatchSettings(project),
  learned?: ForecastInputs['learned'],
): Basin {
  const [given, series] = [dailyModel(project), dailySeries({ model: project, series: stored })];
  const settings = { ...asked, exportPrice: asked.exportPrice ?? projectPrice(given) ?? ASSUMED_PRICE };
  const bare: Model = {
    ...given,
    price: undefined,
    objectives: [],
    observations: [],
    policies: [],
    scenarios: [],
    inflowSets: [],
  };
  // Dispatch has dates of its own, so the project's periods do not matter.
  const periods = [{ name: 'Dispatch', start: '2000-01-01', end: '2000-12-31', storages: [] }];
  const { problems } = checkStructure({ ...bare, periods, dispatch: settings }, series);
  refuseProblems(
    problems.map((problem) => (problem.path?.[0] === 'dispatch' ? { ...problem, warning: false } : problem)),
  );
  const model = { ...bare, dispatch: undefined };
  const stores = operatedStores(model);
  if (stores.length === 0) throw new InputError('The project has no reservoir to dispatch. Add one to the network.');
  const flows = seriesToForecast(model, series);
  const subjects = listSubjects({ ...model, dispatch: { ...settings, catchments: [], forecasts: [], knownAhead: [] } });
  const inUse = new Set(seriesNamesReadBy(subjects, model).flatMap((name) => findByName(series, name) ?? []));
  const read = stored.filter(({ name }) => findByName([...flows, ...inUse], name));
  return {
    model,
    series,
    observations: project.observations,
    settings,
    network: createNetwork(model.elements),
    stores,
    obligations: settings.ignoreRules ? [] : listObligations(model.rules),
    limits: collectLimits(model, settings),
    flows,
    others: [...inUse].filter((each) => !flows.includes(each)),
    stepDays: mean(stepLengths(model.step)),
    predict: createPredictor({ settings, series, units: model.units, learned }, flows),
    fits: new Map(),
    warnings: [
      ...warnOfDailyStep({ ...project, price: undefined, dispatch: settings }, read),
      ...warnOfPartDays(model, settings),
      ...priceWarnings(given, series, asked),
      ...problems.map(describeProblem),
    ],
  };
}
