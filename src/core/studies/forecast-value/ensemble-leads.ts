/** What a source of ensembles would have said of the reservoir's inflow at the start of each step. */
import { mean, range } from '../../base/arrays.ts';
import { attempt, InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import { formatNumber, quoted } from '../../base/units.ts';
import { dailySeries, reservoirsFedBy, seriesToForecast, dispatchSettings, type Contents } from '../../engine/model.ts';
import { createSeriesReader, named } from '../../engine/simulation.ts';
import { summariseCaveats, type Caveat, type DatedCaveats } from '../../inflows/catchments.ts';
import {
  createPredictor,
  predictionOptionsSchema,
  requireSource,
  type Ensemble,
  type ForecastInputs,
} from '../../inflows/ensembles.ts';
import {
  predictLinear,
  sampleMoments,
  trainLinear,
  unexplainedShare,
  type LinearModel,
} from '../../numerics/learning.ts';
import { describeSteps, stepsLacking } from './archive.ts';
import { leadOverMembers, type Lead } from './candidates.ts';
import type { EnsembleSource } from './settings.ts';
import { siteTimeline, type Site } from './site.ts';

export interface EnsembleLeads {
  /** One for each lead. NaN where no forecast reaches. */
  readonly columns: Float64Array[];
  readonly notes: string[];
}

export interface EnsembleOrder extends Pick<ForecastInputs, 'learned'> {
  readonly source: EnsembleSource;
  readonly percentile?: number;
  readonly leads: readonly Lead[];
}

/** The series that Today would forecast, of those whose water reaches the reservoir. */
export function flowsAbove({ model, series }: Contents, reservoir: string): Series[] {
  return seriesToForecast(model, dailySeries({ model, series })).filter(({ name }) =>
    reservoirsFedBy({ model, series }, name).some((fed) => fed.name === reservoir),
  );
}

/** A fit that leaves less of the variance than this is exact, but for rounding. */
const ROUNDING = 1e-6;

/** The inflow as a weighted sum of the flows. That is exact unless water is stored, delayed or taken on its way. */
function fitInflow(site: Site, flows: readonly Series[]): { fit: LinearModel; notes: string[] } {
  const reader = createSeriesReader(site.series, [], siteTimeline(site));
  const training = (values: Float64Array): Float64Array => values.subarray(0, site.trainingSteps);
  const samples = {
    columns: flows.map(({ name }) => training(reader.read(named(name))[0])),
    target: training(site.inflow),
  };
  const unexplained = unexplainedShare(sampleMoments(samples), range(flows.length));
  const note = `The inflow of “${site.reservoir}” is forecast as a weighted sum of ${quoted(flows)}, which explains ${formatNumber(100 * (1 - unexplained), 4)} % of its variance in the training years.`;
  return { fit: trainLinear({ kind: 'linear', penalty: 0 }, samples), notes: unexplained > ROUNDING ? [note] : [] };
}

/** Each member's mean inflow over the steps between these days. NaN from the step in which the ensemble ends. */
function inflowByStep(
  { first, last, names, flows }: Ensemble,
  fit: LinearModel,
  edges: readonly Day[],
): Float64Array[] {
  return names.map((_, member) => {
    const daily = predictLinear(
      fit,
      flows.map(({ members }) => members[member]),
      last - first + 1,
    );
    return Float64Array.from(edges.slice(1), (end, step) =>
      end > last + 1 ? NaN : mean(daily.subarray(edges[step] - first, end - first)),
    );
  });
}

/** The flows to forecast, and what with. Refuses a source that none of them has. */
export function ensembleSetting(
  { model, series }: Contents,
  reservoir: string,
  { source, learned }: Pick<EnsembleOrder, 'source' | 'learned'>,
): { flows: Series[]; inputs: ForecastInputs } {
  const flows = flowsAbove({ model, series }, reservoir);
  if (flows.length === 0) throw new InputError(`No series feeds “${reservoir}”, so there is none to forecast.`);
  // A catchment model that is asked for by name is valued however badly it fits.
  const keepsPoorModel = source === 'catchment';
  const inputs = {
    settings: dispatchSettings(model),
    series: dailySeries({ model, series }),
    units: model.units,
    learned,
    keepsPoorModel,
  };
  requireSource(inputs, flows, source);
  return { flows, inputs };
}

export function ensembleLeads(
  contents: Contents,
  site: Site,
  order: EnsembleOrder,
  onProgress?: OnProgress,
): EnsembleLeads {
  const { source, percentile, leads } = order;
  const { flows, inputs } = ensembleSetting(contents, site.reservoir, order);
  const predict = createPredictor(inputs, flows);
  const options = predictionOptionsSchema.parse({ source });
  const { fit, notes } = fitInflow(site, flows);
  const timeline = siteTimeline(site);
  const { edges, days, count } = timeline;
  const horizon = Math.max(...leads.map(({ steps }) => steps));
  const columns = leads.map(() => new Float64Array(count).fill(NaN));
  const standIns: number[] = [];

  function askAt(step: number): readonly Caveat[] {
    const end = Math.min(count, step + horizon);
    const { value: ensemble, problem = '' } = attempt(() => predict(edges[step], edges[end] - 1, options));
    if (!ensemble) return [{ topic: problem.replace(/[\d-]/g, ''), text: problem }];
    const lengths = days.subarray(step, end);
    const traces = inflowByStep(ensemble, fit, edges.slice(step, end + 1));
    leads.forEach((lead, index) => (columns[index][step] = leadOverMembers(lead, lengths, traces, percentile).value));
    if (source !== 'best' && !ensemble.flows.some((flow) => flow.source === source)) standIns.push(step);
    return ensemble.caveats;
  }

  const mornings = range(count).map((step): DatedCaveats => {
    onProgress?.(step / count);
    return { day: edges[step], caveats: askAt(step) };
  });
  const [missing, caveats] = [stepsLacking(leads, columns), summariseCaveats(mornings)];
  // Otherwise the gain would be that of what stood in, under this source's name.
  const unanswered = new Set([...missing, ...standIns]).size;
  if (unanswered > count / 2) {
    const lack = `This source has no forecast that looks far enough ahead for ${formatNumber(unanswered)} of ${formatNumber(count)} steps, and the study needs one for at least half.`;
    throw new InputError([lack, ...caveats].join('\n'));
  }
  if (missing.length > 0)
    notes.push(
      `There is no forecast for ${describeSteps(missing, timeline)}, where the policy expects the usual inflow.`,
    );
  return { columns, notes: [...notes, ...caveats] };
}
