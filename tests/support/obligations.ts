/** Recommends on a random network, and looks for releases that would have kept an obligation that it breaks. */
import { range, sum } from '../../src/core/base/arrays.ts';
import { createTimeline, isoDate, toDay } from '../../src/core/base/time.ts';
import { daysInSeason } from '../../src/core/engine/physics/step-parts.ts';
import { listObligations } from '../../src/core/engine/rules/obligations.ts';
import { ruleSchema } from '../../src/core/engine/rules/registry.ts';
import { prepare, runProbe } from '../../src/core/engine/runs.ts';
import { allProbes, traceProbe } from '../../src/core/engine/simulation.ts';
import { seedRandom, uniform } from '../../src/core/numerics/statistics/random.ts';
import { stretchRunOptions, withInitialReleases, type Stretch } from '../../src/core/studies/operation/simulate.ts';
import { randomSystem } from '../core/engine/simulation/random-networks.ts';
import { loadSolver } from '../../src/core/numerics/linear-programming/solver.ts';
import { createBasin, type Basin } from '../../src/core/studies/operation/basin.ts';
import { chooseFirstStep, solversHere } from '../../src/core/studies/operation/methods.ts';
import { listCandidates } from '../../src/core/studies/operation/recommendation.ts';
import { todayRequestSchema } from '../../src/core/studies/operation/requests.ts';
import { assessSituation } from '../../src/core/studies/operation/situation.ts';
import { seriesOf } from './dispatch.ts';

const METHODS = ['unique-decision', 'median-scenario', 'median-decision'];
/** The releases that are tried in place of one that breaks an obligation. */
const OTHERS = 8;
const DATES = ['2023-01-05', '2023-01-25', '2023-02-15'];

/** The simulator alone judges: each set of flows is ordered above every rule, and each obligation says what it asked for. */
function judge(basin: Basin, stretch: Stretch, tried: readonly (readonly number[])[]) {
  const model = withInitialReleases(basin, stretch);
  const { first, last, edges, step, days } = stretch.timeline;
  const ordered = tried[0].map((_, index) =>
    seriesOf(
      `Order ${index}`,
      'flow',
      tried.map((flows) => Array(last - first + 1).fill(flows[index])),
      isoDate(first),
    ),
  );
  const orderedFlow = (index: number) => ({ kind: 'series' as const, name: ordered.at(index)!.name });
  const orders = basin.stores.map(({ name: reservoir }, index) =>
    ruleSchema.parse({
      kind: 'release',
      id: `order ${index}`,
      name: 'Order',
      reservoir,
      limit: 'exactly',
      flow: orderedFlow(index),
    }),
  );
  const elements = model.elements.map((each) => (each.kind === 'pump' ? { ...each, flow: orderedFlow(-1) } : each));
  const rules = [...orders, ...listObligations(model.rules)];
  const prepared = prepare(
    { ...model, elements, rules },
    [...ordered, ...stretch.series],
    stretchRunOptions(basin, stretch),
  );
  const { graph } = prepared.system.scope;
  const firstStep = createTimeline(first, edges[1] - 1, step);
  const judged = basin.stores.flatMap(({ name }, lake) => {
    const { entries, wanted, release } = prepared.system.decisions.get(name)!;
    return entries.flatMap((entry, place) => {
      // Openings and units' loads are no flows, and a rule for a part of the step does not bound its mean.
      if (place === 0 || entry.law || entry.units || daysInSeason(firstStep, 0, entry) < days[0]) return [];
      const nodes = [graph.select(wanted.inForce[place], 1, 0), wanted.releases[place], release.variables.release];
      return { lake, place, entry, probe: allProbes(nodes.map(traceProbe)) };
    });
  });
  if (judged.length === 0) return tried.map(() => []);
  return runProbe(prepared, allProbes(judged.map(({ probe }) => probe)), range(tried.length)).map((found) =>
    judged.map(({ lake, place, entry }, index) => {
      const [inForce, asked, released] = found[index].map(([value]) => value);
      const miss = { atLeast: asked - released, atMost: released - asked, exactly: Math.abs(asked - released) }[
        entry.limit
      ];
      return { lake, place, name: entry.rule.name, asked, inForce, miss: inForce ? miss : 0 };
    }),
  );
}

/** Today recommends one of two candidates, and both are judged. */
export async function tryRandomObligations(seed: number) {
  const { model, stored } = randomSystem(seed);
  const random = seedRandom(seed, 1);
  for (const rule of model.rules) if (uniform(random) < 0.3) rule.role = 'obligation';
  const lastReleases = model.elements.flatMap(({ kind, name }) =>
    kind === 'reservoir' ? { name, flow: 30 * uniform(random) } : [],
  );
  const horizon = model.step.unit === 'month' ? 1 : 4;
  const request = todayRequestSchema.parse({
    date: DATES[seed % 3],
    method: METHODS[Math.floor(seed / 3) % 3],
    source: 'record',
    endValue: 'flat',
    horizon,
    lastReleases,
  });
  const [solver, basin, day] = [await loadSolver(), createBasin(model, stored), toDay(request.date)];
  const storages = basin.stores.map(({ floor, highest }) => floor + (highest - floor) * 0.9 * uniform(random));
  const releases = lastReleases.map(({ flow }) => flow);
  const situation = assessSituation(solver, basin, { ...request, day, storages, releases, shareFirstStep: true });
  const choice = await chooseFirstStep(solversHere(solver, situation.fan), situation.fan, request.method, 50);
  const { proposal, rules } = listCandidates(basin, situation, choice.flows);
  const candidates = [proposal, ...(rules ? [rules.kept] : [])];

  // A shared limit that is exactly full may, by rounding, find no room beside an order, and ask for nothing.
  const verdicts = judge(
    basin,
    situation.stretch,
    candidates.map((flows) => flows.map((flow) => flow * (1 - 1e-5))),
  );
  const broken = verdicts.flatMap((all, candidate) =>
    all.flatMap((verdict) => (verdict.miss > 0.01 * verdict.asked + 0.01 ? { ...verdict, candidate } : [])),
  );
  const others = broken.flatMap(({ candidate, lake, asked }) => {
    const flows = candidates[candidate];
    return range(OTHERS).map((at) => flows.with(lake, at === 0 ? asked : ((at - 1) * (asked + flows[lake])) / 4));
  });
  const ofOthers = others.length > 0 ? judge(basin, situation.stretch, others) : [];
  const avoidable = broken.filter(({ candidate, lake, place }, at) =>
    ofOthers.slice(at * OTHERS, (at + 1) * OTHERS).some((all) =>
      // It is kept, and no higher one is missed by any more.
      all.every((other, index) => {
        const allowed = other.place === place ? 0 : Math.max(verdicts[candidate][index].miss, 0);
        return other.lake !== lake || other.place > place || other.miss <= allowed + 1e-6;
      }),
    ),
  );
  return { basin, candidates, inForce: sum(verdicts.flat().map(({ inForce }) => inForce)), broken, avoidable };
}
