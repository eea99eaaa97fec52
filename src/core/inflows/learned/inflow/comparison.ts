/** Planning a comparison of inflow models, and gathering what its folds found. */
import { extent } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { MODELLED, type Series } from '../../../base/series.ts';
import { listInWords, plural } from '../../../base/units.ts';
import { completePairs, undefinedScoreWarnings } from '../../../numerics/learning.ts';
import { present } from '../../../numerics/statistics.ts';
import { chooseModels } from '../catalogue.ts';
import { checkLearnable, observedSpan, recordOrigin, type DailyRecord } from '../record.ts';
import { onSharedDays, type Assessed } from './assessment.ts';
import { crossValidationFolds } from './folds.ts';
import { isKnown } from './forecaster.ts';
import { INFLOW_MODEL_IDS, INFLOW_MODELS, type InflowModelId } from './models.ts';
import { rankModels } from './ranking.ts';
import type { InflowComparison, InflowScores, InflowSettings } from './results.ts';

const FEWEST_YEARS = 2;
const YEARS_TO_TRUST = 5;
const SHARE_DRY_TO_MENTION = 0.25;

export interface Plan {
  readonly ids: readonly InflowModelId[];
  readonly folds: readonly (readonly number[])[];
  readonly warnings: readonly string[];
}

/** The driver that a model needs and the record lacks, if any. */
function missingDriver(id: InflowModelId, { channels }: DailyRecord, { orders }: InflowSettings): string | undefined {
  const { family, known } = INFLOW_MODELS[id];
  const roles = channels.slice(1).map(({ role }) => role);
  if (known && !channels.some((channel) => isKnown(id, channel))) return `a ${known} driver`;
  if (family !== 'arx') return undefined;
  if (roles.length === 0) return 'a driver, such as rain or temperature';
  if (orders?.[1] && roles.every((role) => role === 'temperature')) return 'a rain driver for its order P';
  return orders?.[2] && !roles.includes('temperature') ? 'a temperature driver for its order T' : undefined;
}

/** Without `models`, every model that the drivers allow. */
export function planComparison(record: DailyRecord, settings: InflowSettings, models?: readonly string[]): Plan {
  const chosen = chooseModels(INFLOW_MODEL_IDS, models);
  checkLearnable(record, FEWEST_YEARS);
  const warnings: string[] = [];
  const ids = chosen.filter((id) => {
    const missing = missingDriver(id, record, settings);
    if (missing && models) throw new InputError(`The model “${id}” needs ${missing}, and none was given or found.`);
    if (missing) warnings.push(`Left out “${INFLOW_MODELS[id].label}”: it needs ${missing}.`);
    return !missing;
  });
  if (settings.orders && !ids.some((id) => ['ar', 'polynomial', 'arx'].includes(INFLOW_MODELS[id].family)))
    warnings.push('The orders are not used: they belong to AR and ARX, and neither is among the models.');
  const folds = crossValidationFolds(record, settings.folds);
  if (settings.folds !== undefined && folds.length < settings.folds)
    warnings.push(
      `The record has ${plural(folds.length, 'year')}, so they are left out in that many groups, and not in ${settings.folds}.`,
    );
  const observed = present(record.channels[0].values);
  if (observed.length < 365 * YEARS_TO_TRUST)
    warnings.push(`The record is shorter than ${YEARS_TO_TRUST} years, so the ranking and the bands are uncertain.`);
  const dry = observed.filter((value) => value === 0).length / observed.length;
  if (dry > SHARE_DRY_TO_MENTION)
    warnings.push(
      `The flow is zero on ${Math.round(100 * dry)} % of the days. The median year and the band say little of floods here: judge the models by NSE and by their errors on high flows.`,
    );
  return { ids, folds, warnings };
}

/** Models that were scored on this much less of the record than another are pointed out. */
const SHARE_OF_DAYS_TO_MENTION = 0.9;

function unevenDays(assessed: readonly Assessed[]): string[] {
  const [fewest, most] = extent(assessed.map(({ scores }) => scores.days));
  if (fewest >= SHARE_OF_DAYS_TO_MENTION * most) return [];
  const days = listInWords([String(fewest), plural(most, 'day')]);
  return [
    `Gaps leave the models between ${days} each. Their errors are over their own days, and the ranking is over the days they share.`,
  ];
}

export function gatherComparison(
  record: DailyRecord,
  settings: InflowSettings,
  { folds, warnings }: Plan,
  assessed: readonly Assessed[],
): InflowComparison {
  const shared = onSharedDays(
    record,
    assessed.map(({ hindcast }) => hindcast),
  );
  const { start, cut } = observedSpan(record);
  return {
    origin: recordOrigin(record),
    settings,
    years: folds.flat().length,
    folds: folds.length,
    models: rankModels(
      assessed.map(({ scores }, index) => ({ ...scores, onSharedDays: shared[index] })),
      settings.highFlowWeight,
    ),
    warnings: [
      ...warnings,
      ...unevenDays(assessed),
      ...assessed.flatMap(({ scores: { id, nse, kge }, hindcast }) =>
        undefinedScoreWarnings(
          `“${INFLOW_MODELS[id].label}”`,
          { NSE: nse, KGE: kge },
          completePairs(record.channels[0].values, hindcast.forecasts),
        ),
      ),
    ],
    start,
    observed: cut(record.channels[0].values),
    hindcasts: assessed.map(({ hindcast: { id, forecasts }, band }) => ({
      id,
      forecasts: cut(forecasts),
      lower: cut(band.lower),
      upper: cut(band.upper),
    })),
  };
}

export function describeValidation({
  years,
  folds,
  settings,
}: Pick<InflowComparison, 'years' | 'folds' | 'settings'>): string {
  const how =
    folds === years ? `each of ${years} years left out in turn` : `${years} years left out in ${folds} groups`;
  return `${plural(settings.lead, 'day')} ahead, with ${how}`;
}

/** Its name, with the orders of an autoregressive model: of the target, and then of each driver or power. */
export function describeInflowModel({ id, orders }: Pick<InflowScores, 'id' | 'orders'>): string {
  const { label } = INFLOW_MODELS[id];
  return orders.length > 0 ? label.replace(/,|$/, `(${orders.join(', ')})$&`) : label;
}

/** For export: the observations, and each model's forecast on the day that it was for. */
export function hindcastSeries({ origin, start, observed, hindcasts, settings }: InflowComparison): Series[] {
  const [{ name, quantity }] = origin.channels;
  const common = { quantity, step: 'day', start, source: MODELLED, synthetic: origin.synthetic } as const;
  const ahead = `${plural(settings.lead, 'day')} ahead`;
  return [
    { ...common, name, members: [observed] },
    ...hindcasts.map(({ id, forecasts }) => ({
      ...common,
      name: `${INFLOW_MODELS[id].label}, ${ahead}`,
      members: [forecasts],
    })),
  ];
}
