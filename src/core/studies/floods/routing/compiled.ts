/** The run that follows a drag: while only rules' numbers and starting levels change, it is not compiled again. */
import { refuseProblems, type Problem } from '../../../base/errors.ts';
import type { AnySeries } from '../../../base/series.ts';
import { pointsBelowDams, type FloodSetup } from '../../../engine/floods.ts';
import { checkStructure, ofKind, stopsARun, type Element, type Flood, type Model } from '../../../engine/model.ts';
import { compileView, currentParameters, liftNumbers, prepare, type RunView } from '../../../engine/runs.ts';
import { allProbes, namedProbes } from '../../../engine/simulation.ts';
import { lakeProbe, pointProbe, type Drawn } from './hydrographs.ts';
import type { FloodCase } from './request.ts';
import type { LakeResult, Passage } from './result.ts';

interface FloodRun {
  readonly view: RunView;
  readonly instants: Float64Array;
  readonly points: readonly Element[];
  readonly atLakes: readonly Drawn<LakeResult>[];
  readonly atPoints: readonly Drawn<Passage>[];
}

type Run = (numbers: number[]) => FloodRun;

function compile(model: Model, series: readonly AnySeries[], flood: Flood, startsVary: string[], inView?: string): Run {
  const prepared = prepare(model, series, { noise: false, startsVary });
  const { network, timeline } = prepared.system.scope;
  const [lakes, points] = [ofKind(network.order, 'reservoir'), pointsBelowDams(network)];
  const probe = namedProbes({
    atLakes: allProbes(lakes.map((lake) => lakeProbe(prepared, flood, lake))),
    atPoints: allProbes(points.map((point) => pointProbe(prepared, flood, point))),
  });
  const drawnLake =
    lakes.find(({ name }) => name === inView) ??
    lakes.find(({ name }) => flood.hydrographs.some(({ inflow }) => network.below(inflow).has(name)));
  // Those with a path are about the numbers, which each run checks for itself.
  const warnings = prepared.warnings.filter(({ path }) => !path);
  const draw = compileView({ ...prepared, warnings }, series, drawnLake?.name, probe);
  return (numbers) => {
    const { view, members } = draw(numbers);
    return { view, instants: timeline.instants.slice(), points, ...members[0].extra };
  };
}

/** The last flood compiled for each list of series. */
const compiled = new WeakMap<readonly AnySeries[], { readonly shape: string; readonly run: Run }>();

export function runFlood({ flood, series: stored }: FloodCase, setup: FloodSetup, inView?: string): FloodRun {
  const model = structuredClone(setup.model);
  const { problems, seriesQuantity } = checkStructure(model, setup.series);
  refuseProblems(problems.filter(stopsARun));
  const [{ storages, ...period }] = model.periods;
  const startsVary = storages.map(({ reservoir }) => reservoir);
  const lifted = { ...liftNumbers(model, seriesQuantity), periods: period };
  const shape = JSON.stringify([lifted, { ...flood, levels: startsVary }, inView]);
  let kept = compiled.get(stored);
  if (kept?.shape !== shape)
    compiled.set(stored, (kept = { shape, run: compile(model, setup.series, flood, startsVary, inView) }));
  const found = kept.run([...currentParameters(model), ...storages.map(({ storage }) => storage)]);
  const warnings: Problem[] = [...problems, ...found.view.warnings];
  return { ...found, view: { ...found.view, warnings } };
}
