/** The steps of a study, each shared out among the workers. */
import { range, sum } from '../../../core/base/arrays.ts';
import type { OnProgress } from '../../../core/base/protocol.ts';
import { isoDate } from '../../../core/base/time.ts';
import {
  isEnsembleSource,
  isLead,
  listCandidates,
  middleSeed,
  siteTimeline,
  type Assessment,
  type Candidate,
  type Ceiling,
  type Climate,
  type Curve,
  type EnsembleLeads,
  type Isolated,
  type Policies,
  type Selection,
  type Site,
  type Tested,
} from '../../../core/studies/forecast-value/index.ts';
import { allEnded, type Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import type { Subject } from './subject.ts';
import type { PolicyOrder } from './tasks.ts';

export interface Work extends Subject {
  readonly workers: Workers;
  /** Of the step under way. */
  readonly report: OnProgress;
}

const within = (work: Work, from: number, to: number): Work => ({
  ...work,
  report: (fraction) => work.report(from + (to - from) * fraction),
});

export function isolateSite(
  { workers, model, stored, settings }: Omit<Work, 'report'>,
  inflows?: string,
): Promise<Isolated> {
  const { reservoir, period, heldOutYears, limits, baseline } = settings;
  const choices = { reservoir, period, heldOutYears, limits, baseline };
  return workers.run('value.isolate', { model: share(model), series: share(stored), choices, inflows });
}

function tuneAll(
  { workers, report }: Work,
  site: Site,
  orders: readonly PolicyOrder[],
): Promise<(Tested & { genes: number[] })[]> {
  const done = orders.map(() => 0);
  return allEnded(
    orders.map((order, index) =>
      workers.run('value.tune', { ...order, site: share(site) }, ({ fraction = 0 }) => {
        done[index] = fraction;
        report(sum(done) / done.length);
      }),
    ),
  );
}

function policiesOf(tested: readonly Tested[]): Policies {
  const seeds = tested.map(({ performance }) => performance);
  return { seeds, trajectory: tested[middleSeed(seeds)].trajectory };
}

export async function findCeiling(
  work: Work,
  { site, price, today, notes }: Isolated,
  evaluations: number,
): Promise<Ceiling> {
  const { settings } = work;
  const perfect = await work.workers.run('value.perfect', { site: share(site) }, ({ fraction = 0 }) =>
    work.report(0.2 * fraction),
  );
  const design = { kind: settings.baseline, lowestFilling: perfect.lowestFilling };
  const orders = range(settings.seeds).map((index) => ({ design, evaluations, seed: settings.seed + index }));
  const baselines = await tuneAll(within(work, 0.2, 1), site, orders);
  const { genes } = baselines[middleSeed(baselines.map(({ performance }) => performance))];
  const ofBaseline = await work.workers.run('value.watchBaseline', { site: share(site), design, genes });
  const { periods, step, timeZone, waterYearStart } = site.model;
  const { edges, count } = siteTimeline(site);
  return {
    basis: work.basis.ceiling,
    reservoir: site.reservoir,
    start: periods[0].start,
    end: periods[0].end,
    step,
    ...(timeZone && { timeZone }),
    yearStart: waterYearStart,
    heldOutFrom: site.trainingSteps < count ? isoDate(edges[site.trainingSteps]) : undefined,
    inflow: site.inflow,
    price,
    today,
    notes: [...notes, ...ofBaseline],
    design,
    evaluations,
    perfect: policiesOf([perfect]),
    baseline: policiesOf(baselines),
    genes: baselines.map((baseline) => baseline.genes),
  };
}

export async function selectInformation(
  { workers, settings, others, basis, report }: Work,
  site: Site,
  ceiling: Ceiling,
): Promise<Selection> {
  const candidates = listCandidates(settings.horizon, others);
  const [perfect, baseline] = [ceiling.perfect.trajectory, ceiling.baseline.trajectory];
  const problem = share(await workers.run('value.samples', { site: share(site), candidates, perfect, baseline }));
  let done = 0;
  const runs = await allEnded(
    range(settings.selectionRuns).map(async (index) => {
      const run = await workers.run('value.select', { problem, seed: settings.seed + index });
      report(++done / settings.selectionRuns);
      return run;
    }),
  );
  return { basis: basis.selection, candidates, runs };
}

/** One search for each seed, from that seed's baseline. */
function informedOrders(
  { settings }: Work,
  { design, genes }: Ceiling,
  told: PolicyOrder['told'],
  evaluations: number,
): PolicyOrder[] {
  return genes.map((from, index) => ({ design, from, told, evaluations, seed: settings.seed + index }));
}

/** Undefined where the study's forecasts are not an ensemble's. */
export async function askEnsembles(work: Work, site: Site, inputs: Candidate[]): Promise<EnsembleLeads | undefined> {
  const [{ source, percentile }, leads] = [work.settings.forecast, inputs.filter(isLead)];
  if (!isEnsembleSource(source) || leads.length === 0) return undefined;
  const shared = { model: share(work.model), series: share(work.series), site: share(site) };
  const order = { source, percentile, leads, learned: work.learned() };
  return work.workers.run('value.ask', { ...shared, ...order }, ({ fraction = 0 }) => work.report(fraction));
}

/** The site under today's inflows, and what its ensembles said. */
export interface Present {
  readonly today: Site;
  readonly asked?: EnsembleLeads;
}

export async function assess(
  work: Work,
  { today, asked }: Present,
  site: Site,
  ceiling: Ceiling,
  inputs: Candidate[],
): Promise<Assessment> {
  const { forecast: chosen, seed } = work.settings;
  // An archive forecast the river that was, so another climate gets its errors and not its values.
  const forecast = site !== today && chosen.source === 'archive' ? { ...chosen, source: 'resampled' as const } : chosen;
  const { source, diagnostics, notes } = await work.workers.run('value.source', {
    site: share(today),
    target: share(site),
    series: share(work.series),
    choice: forecast,
    inputs,
    seed,
    asked: asked && { ...asked, isToday: site === today },
  });
  const orders = [source, { kind: 'control' } as const].flatMap((each) =>
    informedOrders(work, ceiling, { inputs, source: each }, ceiling.evaluations),
  );
  const tested = await tuneAll(work, site, orders);
  const seeds = ceiling.genes.length;
  const [informed, control] = [policiesOf(tested.slice(0, seeds)), policiesOf(tested.slice(seeds)).seeds];
  return { basis: work.basis.assessment(inputs), inputs, forecast, notes, diagnostics, informed, control };
}

export async function drawCurve(work: Work, site: Site, ceiling: Ceiling, inputs: Candidate[]): Promise<Curve> {
  const skills = [...new Set(work.settings.skills)].sort((a, b) => a - b);
  const evaluations = work.repeatEvaluations;
  const orders = skills.flatMap((skill) =>
    informedOrders(work, ceiling, { inputs, source: { kind: 'skill', skill } }, evaluations),
  );
  const performances = (await tuneAll(work, site, orders)).map(({ performance }) => performance);
  const seeds = ceiling.genes.length;
  const points = skills.map((skill, index) => ({
    skill,
    seeds: performances.slice(index * seeds, (index + 1) * seeds),
  }));
  return { basis: work.basis.curve(inputs), evaluations, points };
}

export async function repeatUnder(work: Work, name: string, present: Present, inputs: Candidate[]): Promise<Climate> {
  const isolated = await isolateSite(work, name);
  const ceiling = await findCeiling(within(work, 0, 0.3), isolated, work.repeatEvaluations);
  const assessment = await assess(within(work, 0.3, 1), present, isolated.site, ceiling, inputs);
  return { basis: work.basis.climate(inputs, name), name, ceiling, assessment };
}
