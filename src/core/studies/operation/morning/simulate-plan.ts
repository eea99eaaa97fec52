/** A plan through the simulator: its entries stand above every rule, and the rules govern wherever it has none. */
import { range, toDigits } from '../../../base/arrays.ts';
import { refuseProblems, required } from '../../../base/errors.ts';
import { describeRule, stableId, variableOf, wordingOf, type Variable } from '../../../engine/model.ts';
import { compileProbe, explain, faultsProbe, noticesProbe, prepare, type Explanation } from '../../../engine/runs.ts';
import { allProbes, namedProbes, traceProbe, type Probe } from '../../../engine/simulation.ts';
import { describeNotices } from '../notices.ts';
import { stretchRunOptions, withInitialReleases } from '../simulate.ts';
import { meanOfSteps, settingsProbe } from './dam-settings.ts';
import { brokenProbe, describeDifferences } from './departures.ts';
import { checkColumns, type PlanColumn } from './own-plan.ts';
import { timeWording } from './periods.ts';
import { isPlanRule, withPlanRules } from './plan-rules.ts';
import type { Scene } from './scene.ts';
import { FLOW_DIGITS, LEVEL_DIGITS, sheetFan, type SheetFan } from './sheet-fans.ts';
import type { DamSetting, PlanAnswer, PlannedDam } from './sheet-plan.ts';
import { assessThreshold, thresholdsProbe, type Watched } from './thresholds.ts';

type Simulate = (columns: readonly PlanColumn[]) => PlanAnswer;

/** What stands as the cause of a release that the plan itself sets. */
const BY_THE_PLAN = { name: 'The plan', ruleId: '' };

function explainSetting({ basin: { model }, stretch }: Scene, { setBy }: DamSetting): string {
  const rule = model.rules.find(({ id }) => id === setBy.ruleId);
  return rule ? `“${rule.name}”: ${describeRule(rule, wordingOf(model, stretch.series))}` : `${setBy.name}.`;
}

function levelMarks({ fanEdges }: Scene, reservoir: string, watched: readonly Watched[]): PlannedDam['marks'] {
  return watched.flatMap(({ name, element, quantity, bound }) => {
    const levels = fanEdges.slice(1).map((end) => bound[end - 1]);
    return element === reservoir && quantity === 'level' && levels.some(Number.isFinite)
      ? { name, levels: levels.map((level) => (Number.isFinite(level) ? toDigits(level, LEVEL_DIGITS) : null)) }
      : [];
  });
}

function compilePlan(scene: Scene, kinds: readonly PlanColumn[]): Simulate {
  const { basin, stretch, weights, periods, fanEdges } = scene;
  const { timeline } = stretch;
  const planned = withPlanRules(scene, withInitialReleases(basin, stretch), kinds);
  const prepared = prepare(planned.model, [...planned.series, ...stretch.series], stretchRunOptions(basin, stretch));
  const { scope, decisions } = prepared.system;
  const dams = basin.stores.map(({ name }) => required(decisions.get(name), name));
  const read = (element: string | undefined, variable: Variable): Probe<Float64Array> =>
    traceProbe(scope.signal(variableOf(element, variable)));
  const startTimes = (steps: readonly number[]): number[] => steps.map((step) => timeline.instants[step]);
  const when = timeWording(startTimes(periods), timeline.timeZone);

  const onMembers = namedProbes({
    levels: allProbes(basin.stores.map(({ name }) => read(name, 'level'))),
    outflows: allProbes(basin.stores.map(({ name }) => read(name, 'outflow'))),
    power: read(undefined, 'power'),
    watched: thresholdsProbe(basin, prepared, scene.ofObjectives),
    faults: faultsProbe(prepared),
  });
  const onMean = namedProbes({
    settings: allProbes(dams.map((dam) => settingsProbe(dam, scope, periods))),
    broken: allProbes(dams.map((dam) => brokenProbe(dam, when, basin.model))),
    notices: noticesProbe(prepared),
  });
  const [runMembers, runMean] = [compileProbe(scope.graph, onMembers, 2), compileProbe(scope.graph, onMean, 1)];

  const spans = fanEdges.slice(1).map((end, index) => [fanEdges[index], end] as const);
  const fanOfMeans = (members: readonly Float64Array[]): SheetFan =>
    sheetFan(
      members.map((values) => spans.map((span) => meanOfSteps(timeline, values, ...span))),
      weights,
      FLOW_DIGITS,
    );
  const fanOfEnds = (members: readonly Float64Array[]): SheetFan =>
    sheetFan(
      members.map((values) => spans.map(([, end]) => values[end - 1])),
      weights,
      LEVEL_DIGITS,
    );

  return (columns) => {
    const parameters = planned.parametersFor(columns);
    const members = runMembers(range(weights.length).map((member) => ({ parameters, member })));
    for (const { faults } of members) refuseProblems(faults);
    const [mean] = runMean([{ parameters, member: scene.meanMember }]);
    const plannedDams = basin.stores.map(({ name, reservoir }, index): PlannedDam => {
      const settings = mean.settings[index].map((setting) =>
        isPlanRule({ id: setting.setBy.ruleId ?? '' }) ? { ...setting, setBy: BY_THE_PLAN } : setting,
      );
      return {
        id: stableId(reservoir),
        name,
        settings,
        why: explainSetting(scene, settings[0]),
        level: fanOfEnds(members.map(({ levels }) => levels[index])),
        outflow: fanOfMeans(members.map(({ outflows }) => outflows[index])),
        marks: levelMarks(scene, name, members[0].watched),
      };
    });
    const periodStart = (period: number): string => when(timeline.instants[periods[period]]);
    return {
      periods: startTimes(periods),
      edges: startTimes(fanEdges),
      entries: columns.filter(({ values }) => values.some((value) => value !== null)),
      dams: plannedDams,
      ...(basin.model.elements.some(({ kind }) => kind === 'plant') && {
        power: fanOfMeans(members.map(({ power }) => power)),
      }),
      thresholds: members[0].watched.flatMap(
        (_, index) =>
          assessThreshold(
            timeline,
            members.map(({ watched }) => watched[index]),
            weights,
          ) ?? [],
      ),
      differences: columns.flatMap((column) => {
        const { settings } = required(
          plannedDams.find(({ name }) => name === column.reservoir),
          column.reservoir,
        );
        return describeDifferences(column, settings, periodStart, basin.model);
      }),
      broken: mean.broken.flat(),
      warnings: describeNotices(mean.notices),
    };
  };
}

/** The rules', the optimiser's, and the last few that the operator has tried. */
const MOST_COMPILED = 6;
const compiled = new WeakMap<Scene, Map<string, Simulate>>();

/** With no columns, the rules' own answer. While only the values change, nothing is compiled again. */
export function simulatePlan(scene: Scene, given: readonly PlanColumn[]): PlanAnswer {
  const columns = checkColumns(scene.basin.model, given, scene.periods.length - 1);
  const kept = compiled.get(scene) ?? new Map<string, Simulate>();
  compiled.set(scene, kept);
  const key = JSON.stringify(
    columns.map(({ reservoir, measure, outlet, gates }) => [reservoir, measure, outlet, gates]),
  );
  const simulate = kept.get(key) ?? compilePlan(scene, columns);
  kept.delete(key);
  kept.set(key, simulate);
  const [leastRecent] = kept.keys();
  if (kept.size > MOST_COMPILED) kept.delete(leastRecent);
  return simulate(columns);
}

/** `on` is a date or a time. The inflow is the mean of the forecast. */
export function explainRules({ basin, stretch, meanMember }: Scene, on: string): Explanation {
  const options = { ...stretchRunOptions(basin, stretch), member: meanMember + 1 };
  return { ...explain(withInitialReleases(basin, stretch), stretch.series, on, options), member: undefined };
}
