/** A year in general as the stages of the water values. Each is a step of the programme that decides a morning. */
import { quotedNames } from '../../base/units.ts';
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { createTimeline, dayOf, startOfMonth, type Step, type Timeline } from '../../base/time.ts';
import { isReversible, ruleConstraints, withoutOutages, type Element } from '../../engine/model.ts';
import { caveatTexts, dailyBetween } from '../../inflows/catchments.ts';
import { createPredictor, isWhole, predictionOptionsSchema, type Ensemble } from '../../inflows/ensembles.ts';
import type { Expression, RandomStage, Solver } from '../../numerics/linear-programming.ts';
import { createBasin, type Basin } from './basin.ts';
import { flatEndPlanes, STAGE_DAYS, stageEdges, LONGEST_SHORT_STEP } from './end-value.ts';
import type { Plane } from './envelope.ts';
import { seriesOver } from './outlook-series.ts';
import { FEWEST_YEARS, fitSeasons, type Season } from './persistence.ts';
import { productivities } from './productivity.ts';
import { buildProgramme } from './programme.ts';
import type { Readings } from './readings.ts';
import { stageFromSteps } from './sections.ts';
import { survey } from './simulate.ts';

/** By stage, the storages at its start and the plants' flows, about which power is linearised. */
export type OperatingPath = Record<'storages' | 'turbines', readonly (readonly number[])[]>;

export interface ValueStage extends RandomStage {
  readonly turbines: readonly Expression[];
}

export interface TypicalYear {
  readonly stages: readonly ValueStage[];
  readonly seasons: readonly Season[];
  /** By reservoir, the storages between which it is operated. */
  readonly ranges: readonly (readonly [floor: number, full: number])[];
  /** The cost of the water left, at the price of exports. */
  readonly flat: Plane;
  readonly years: readonly string[];
  readonly warnings: readonly string[];
}

/** With no outages, overrides, ramps, travel times or limits that follow the state. */
function typicalYearBasin({ model, series, settings, stepDays, fits, network }: Basin): Basin {
  const elements = model.elements.map((element): Element => {
    if (element.kind === 'reach') return { kind: 'junction', name: element.name, to: element.to };
    return element.kind === 'plant' ? withoutOutages(element) : element;
  });
  const rules = model.rules.filter((rule) => !ruleConstraints(rule, network).some(({ between }) => between));
  const basin = createBasin({ ...model, elements, rules }, series, settings);
  const limits = basin.limits.filter(({ ramp, followsState }) => !ramp && !followsState);
  const step: Step = stepDays > LONGEST_SHORT_STEP ? { unit: 'month' } : { unit: 'day', count: STAGE_DAYS };
  return { ...basin, limits, model: { ...basin.model, step }, stepDays, fits };
}

function earlierYears(basin: Basin, year: number): Ensemble | undefined {
  try {
    // A schedule of inflow may not span the year, so its earlier years serve.
    return createPredictor({ settings: { catchments: [], forecasts: [] }, series: basin.series }, basin.flows)(
      dayOf(year, 1, 1),
      // 366 days would leave out the latest year, which has not had them.
      dayOf(year, 1, 1) + 364,
      predictionOptionsSchema.parse({ source: 'history', nudge: false }),
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Readings with only the given steps. */
function pickSteps<Value>(value: Value, steps: readonly number[]): Value {
  if (value instanceof Float64Array) return Float64Array.from(steps, (step) => value[step]) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => pickSteps(item, steps)) as Value;
  return Object.fromEntries(
    Object.entries(value as object).map(([key, item]) => [key, pickSteps(item, steps)]),
  ) as Value;
}

export interface StageSetting {
  readonly basin: Basin;
  readonly timeline: Timeline;
  /** Of each year, over the timeline. Their mean gives all but the inflows. */
  readonly years: readonly Readings[];
  readonly seasons: readonly Pick<Season, 'openings' | 'wettest'>[];
  readonly path?: OperatingPath;
}

/** A programme's first step is fitted to known storages, so a stage is the second of two. */
export function buildStages(solver: Solver, { basin, timeline, years, seasons, path }: StageSetting): ValueStage[] {
  const { step, timeZone } = basin.model;
  // Before any policy is known, power is linearised at full head, as the first year's end value is.
  const usual = basin.stores.map(({ full }) => full);
  const common = { routings: [], productivities: productivities(basin), endPlanes: flatEndPlanes(basin, years) };
  return seasons.map(({ openings, wettest }, at) => {
    const [start, end] = [timeline.edges[at], timeline.edges[at + 1]];
    const members = years.map((readings) => pickSteps(readings, [at, at]));
    // A member of no weight, which only makes room for the greatest inflow that the stage can draw.
    const before = seasons[(at + seasons.length - 1) % seasons.length].wettest;
    const inflows = members[0].inflows.map((flows, inflow) =>
      flows.map(() => Math.max(...openings.map(({ base, slope }) => base[inflow] + slope[inflow] * before))),
    );
    const [from, to] = [at, at + 1].map((edge) => path?.storages[edge % seasons.length] ?? usual);
    const programme = buildProgramme(solver, basin, {
      ...common,
      timeline: createTimeline(
        step.unit === 'month' ? startOfMonth(start, -1) : 2 * start - end,
        end - 1,
        step,
        timeZone,
      ),
      storages: from,
      members: [...members, { ...members[0], inflows }],
      weights: [...members.map(() => 1 / members.length), 0],
      likely: path && { storages: [from, from, to], turbines: [path.turbines[at], path.turbines[at]] },
    });
    const { stage, turbines } = stageFromSteps(programme, inflows.length, 1, 2);
    return { ...stage, turbines, openings, highestSignal: wettest };
  });
}

/** From the calendar years before `year`. Undefined if a series in use has none. */
export function typicalYear(solver: Solver, given: Basin, year: number, path?: OperatingPath): TypicalYear | undefined {
  const basin = typicalYearBasin(given);
  const ensemble = earlierYears(basin, year);
  if (!ensemble) return undefined;
  const { first, names } = ensemble;
  const { step, timeZone } = basin.model;
  const count = stageEdges(year, step.unit === 'month').length - 1;
  const last = step.unit === 'month' ? ensemble.last : first + count * STAGE_DAYS - 1;
  const timeline = createTimeline(first, last, step, timeZone);
  const { series } = seriesOver(basin, ensemble, 'past');
  if (series.some((each) => !isWhole(dailyBetween(each, first, last)))) return undefined;
  const ranges = basin.stores.map(({ floor, full }) => [floor, full] as const);
  const storages = ranges.map(([floor, full]) => (floor + full) / 2);
  const years = survey(basin, { timeline, storages, series }, names.length);
  const flows = years.map(({ inflows }) => inflows);
  const follows = range(names.length).map((at) => Number(names[at]) === Number(names[at - 1]) + 1);
  const seasons = fitSeasons(flows, follows, count);
  const leftOut = [
    ...new Set(basin.limits.flatMap(({ rule, followsState }) => (rule && followsState ? rule.name : []))),
  ];
  const hasLosses = flows.flat().some((each) => each.some((flow) => flow < 0));
  return {
    stages: buildStages(solver, { basin, timeline, years, seasons, path }),
    seasons,
    ranges,
    flat: flatEndPlanes(basin, years)[0],
    years: names,
    warnings: [
      ...caveatTexts(ensemble.caveats),
      ...(names.length < FEWEST_YEARS && basin.flows.length > 0
        ? [`With under ${FEWEST_YEARS} years, wet and dry spells are not taken to persist.`]
        : []),
      ...basin.stores
        .filter(({ name }) => basin.network.plantsOn(name).some(isReversible))
        .map(
          ({ name }) =>
            `It leaves out the gain from pumping. Water in ${name} is worth what it is in the lake below, and what it makes on the way at the mean price.`,
        ),
      ...(leftOut.length > 0 ? [`It leaves out the limits that follow the state: ${quotedNames(leftOut)}.`] : []),
      ...(hasLosses ? ['An inflow that is negative over a whole stage counts as none.'] : []),
    ],
  };
}
