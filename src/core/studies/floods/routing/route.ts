/** Routes a flood through the whole system under its rules, and down the same river with no dams. */
import { attempt, describeProblem } from '../../../base/errors.ts';
import { settleStep, setUpFlood, type FloodSetup, type SettledStep } from '../../../engine/floods.ts';
import { namesOf, ofKind, resolveScenario, type Element, type Flood } from '../../../engine/model.ts';
import { prepare, runProbe, type RunView } from '../../../engine/runs.ts';
import { allProbes } from '../../../engine/simulation.ts';
import { runFlood } from './compiled.ts';
import { pointProbe, type Drawn, type FloodLine } from './hydrographs.ts';
import { describeFlood, describeSettling, describeStartingState } from './notes.ts';
import type { FloodCase } from './request.ts';
import type { FloodResult, Passage } from './result.ts';

export interface RoutedFlood {
  readonly result: FloodResult;
  /** When each step begins, and then when the last ends. */
  readonly instants: Float64Array;
  readonly lines: readonly FloodLine[];
  /** Of one reservoir, with its zones and the rule that governs each step. */
  readonly view: RunView;
}

/** Water passes where each dam stood. Reaches, diversions and all other inflows stay. */
function routeWithoutDams({ model, series }: FloodSetup, flood: Flood, points: readonly Element[]): Drawn<Passage>[] {
  if (points.length === 0) return [];
  const river = resolveScenario(model, series, { without: namesOf(ofKind(model.elements, 'reservoir')) });
  const prepared = prepare(river.model, river.series, { noise: false });
  return runProbe(prepared, allProbes(points.map((point) => pointProbe(prepared, flood, point))))[0];
}

/** A peak in the last step may be no peak. */
function stillRising({ lakes, points, end }: FloodResult, lastStep: number): string[] {
  const rising = [
    ...lakes.filter(({ level }) => level.time === end).map(({ reservoir }) => `The level of ${reservoir}`),
    ...points
      .filter(({ withDams }) => withDams.flow.time >= lastStep && withDams.arrival)
      .map(({ element }) => `The flow at ${element}`),
  ];
  return rising.map(
    (what) =>
      `${what} is still rising when the flood ends, so its true peak comes later. Let the flood run on (--run-on).`,
  );
}

/** The project's own starting storage is that of another date, and may lie far above the guide curve of the flood's. */
function drawnDownFirst({ lakes }: FloodResult, flood: Flood): string[] {
  return lakes
    .filter(({ reservoir }) => !flood.levels.some((each) => each.reservoir === reservoir))
    .filter(
      ({ inflow, outflow, level, startLevel }) =>
        outflow.value > inflow.value && outflow.time < inflow.time && level.value === startLevel,
    )
    .map(
      ({ reservoir }) =>
        `The peaks of ${reservoir} come from drawing down the project’s starting storage, and not from the flood. Give it a starting level (--level).`,
    );
}

/** `inView` is the reservoir to draw. By default, the first that the flood reaches. */
export function routeFlood(
  given: FloodCase,
  inView?: string,
  settled: SettledStep = settleStep(given.model, given.series, given.flood),
): RoutedFlood {
  const { flood } = given;
  const setup = setUpFlood(given.model, given.series, flood, settled.step);
  const { view, instants, points, atLakes, atPoints } = runFlood(given, setup, inView);
  const natural = attempt(() => routeWithoutDams(setup, flood, points));
  const settling = describeSettling(settled, given.model);
  const lakeResults = atLakes.map(({ result }) => result);
  const result: FloodResult = {
    flood: flood.name,
    scenario: given.scenario,
    start: instants[0],
    end: instants[instants.length - 1],
    step: settled.step,
    notes: [
      describeFlood(flood, given.model),
      settling.text,
      ...describeStartingState(flood, lakeResults, given.model),
      ...setup.assumptions,
    ],
    lakes: lakeResults,
    points: points.map(({ name }, at) => ({
      element: name,
      withDams: atPoints[at].result,
      withoutDams: natural.value?.[at].result,
    })),
    warnings: [
      ...(settling.isDoubtful ? [settling.text] : []),
      ...[...given.warnings, ...setup.warnings, ...view.warnings].map(describeProblem),
      ...(natural.problem === undefined ? [] : [`The river cannot be run without its dams. ${natural.problem}`]),
    ],
  };
  result.warnings.push(...stillRising(result, instants[instants.length - 2]), ...drawnDownFirst(result, flood));
  const lines = [
    ...[...atLakes, ...atPoints].flatMap((each) => each.lines),
    ...(natural.value ?? []).flatMap((each) => each.lines.map((line) => ({ ...line, isWithoutDams: true }))),
  ];
  return { result, instants, lines, view };
}
