/** Recommends on a random network, and looks for releases that would have kept an obligation that it breaks. */
import { range } from '../../src/core/base/arrays.ts';
import { createTimeline, isoDate } from '../../src/core/base/time.ts';
import { daysInSeason } from '../../src/core/engine/physics/step-parts.ts';
import { listObligations } from '../../src/core/engine/rules/obligations.ts';
import { ruleSchema } from '../../src/core/engine/rules/registry.ts';
import { prepare, runProbe } from '../../src/core/engine/runs.ts';
import { allProbes, traceProbe } from '../../src/core/engine/simulation.ts';
import { seedRandom, uniform } from '../../src/core/numerics/statistics/random.ts';
import { stretchRunOptions, withInitialReleases } from '../../src/core/studies/operation/simulate.ts';
import { randomSystem } from '../core/engine/simulation/random-networks.ts';
import { recommendOn } from './recommend.ts';

const METHODS = ['unique-decision', 'median-scenario', 'median-decision'];
const DATES = ['2023-01-05', '2023-01-25', '2023-02-15'];

type Recommended = Awaited<ReturnType<typeof recommendOn>>;

/** The simulator alone judges: the flows are ordered above every rule, and each obligation says what it asked for. */
function judge({ basin, situation: { stretch } }: Recommended, flows: readonly number[]) {
  const model = withInitialReleases(basin, stretch);
  const { first, edges, step, days } = stretch.timeline;
  const dates = { first: isoDate(first), last: isoDate(edges[1] - 1) };
  const orders = basin.stores.map(({ name: reservoir }, index) =>
    ruleSchema.parse({
      kind: 'override',
      id: `order ${index}`,
      name: 'Order',
      reservoir,
      limit: 'exactly',
      flow: flows[index],
      ...dates,
    }),
  );
  const elements = model.elements.map((each) => (each.kind === 'pump' ? { ...each, flow: flows.at(-1)! } : each));
  const ordered = { ...model, elements, rules: [...orders, ...listObligations(model.rules)] };
  const prepared = prepare(ordered, stretch.series, stretchRunOptions(basin, stretch));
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
  if (judged.length === 0) return [];
  const [found] = runProbe(prepared, allProbes(judged.map(({ probe }) => probe)), [0]);
  return judged.map(({ lake, place, entry }, index) => {
    const [isInForce, asked, released] = found[index].map(([value]) => value);
    const miss = { atLeast: asked - released, atMost: released - asked, exactly: Math.abs(asked - released) }[
      entry.limit
    ];
    return {
      lake,
      place,
      name: entry.rule.name,
      asked,
      isInForce: isInForce > 0,
      miss: isInForce * miss,
      tolerance: 0.01 * asked + 0.01,
    };
  });
}

export async function tryRandomObligations(seed: number) {
  const { model, stored } = randomSystem(seed);
  const random = seedRandom(seed, 1);
  for (const rule of model.rules) if (uniform(random) < 0.3) rule.role = 'obligation';
  const lastReleases = model.elements.flatMap(({ kind, name }) =>
    kind === 'reservoir' ? { name, flow: 30 * uniform(random) } : [],
  );
  const horizon = model.step.unit === 'month' ? 1 : 4;
  const request = {
    date: DATES[seed % 3],
    method: METHODS[Math.floor(seed / 3) % 3],
    source: 'record',
    endValue: 'flat',
    horizon,
    lastReleases,
  };
  const result = await recommendOn(model, stored, request);
  const verdicts = judge(result, result.flows);
  const broken = verdicts.filter(({ miss, tolerance }) => miss > tolerance);
  const avoidable = broken.filter((verdict) => {
    const { lake, place, asked } = verdict;
    const tried = [asked, ...range(5).map((at) => (at * (asked + result.flows[lake])) / 3)];
    return tried.some((flow) =>
      judge(result, result.flows.with(lake, flow)).every((other, index) => {
        if (other.lake !== lake || other.place > place) return true;
        // It is kept, and no higher one is missed by any more.
        return other.miss <= (other.place === place ? 1e-6 : Math.max(verdicts[index].miss, 0) + 1e-6);
      }),
    );
  });
  return { ...result, inForce: verdicts.filter(({ isInForce }) => isInForce).length, broken, avoidable };
}
