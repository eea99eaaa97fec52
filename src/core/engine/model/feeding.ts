/** Where the water of a series goes in the network. */
import type { Problem } from '../../base/errors.ts';
import { findByName, savedForecasts, isModelled, type AnySeries } from '../../base/series.ts';
import { ELEMENT_KINDS, ofKind, type Inflow, type Reservoir } from '../schema/elements/index.ts';
import { createNetwork } from '../schema/network.ts';
import type { Model } from './model.ts';
import { seriesNamesReadBy, seriesReadBy } from './references.ts';
import { operationSubjects, placeOfRule, listSubjects, type Subject } from './subjects.ts';

/** A model, and the names of its stored series. */
export interface Setting {
  readonly model: Model;
  readonly series: readonly { readonly name: string }[];
}

export function flowSubject(inflow: Inflow): Subject {
  return { where: '', path: [], owner: inflow, fields: { flow: ELEMENT_KINDS.inflow.fields.flow } };
}

/** The exact name of the series that is the inflow's flow, if one is. */
export function seriesOfInflow({ model, series }: Setting, { flow }: Inflow): string | undefined {
  const isSeries = typeof flow === 'object' && flow.kind === 'series';
  return isSeries ? findByName([...model.derivedSeries, ...series], flow.name)?.name : undefined;
}

/** First the inflows whose flow is that series, and then those that read it in a formula, a table or a derived series. */
export function inflowsReading(setting: Setting, name: string): Inflow[] {
  const { model, series } = setting;
  const all = [...model.derivedSeries, ...series];
  const reads = (inflow: Inflow): boolean =>
    seriesNamesReadBy([flowSubject(inflow)], model).some((each) => findByName(all, each)?.name === name);
  const isDirect = (inflow: Inflow): number => Number(seriesOfInflow(setting, inflow) === name);
  return ofKind(model.elements, 'inflow')
    .filter(reads)
    .sort((a, b) => isDirect(b) - isDirect(a));
}

/** From upstream down: those below an inflow that reads the series, and those whose inflow it is the record of. */
export function reservoirsFedBy(setting: Setting, name: string): Reservoir[] {
  const { elements, observations } = setting.model;
  const [inflows, network] = [inflowsReading(setting, name), createNetwork(elements)];
  const gauged = observations.flatMap(({ of, series }) =>
    of.variable === 'inflow' && findByName(setting.series, series)?.name === name ? (of.element ?? []) : [],
  );
  const sources = [...inflows.map((inflow) => inflow.name), ...gauged];
  return ofKind(network.order, 'reservoir').filter((reservoir) =>
    sources.some((source) => source === reservoir.name || network.below(source).has(reservoir.name)),
  );
}

/** The series to forecast: an inflow's flows and depths of runoff, or with none, whatever it is worked out from. */
export function seriesToForecast<Kind extends AnySeries>(model: Model, series: readonly Kind[]): Kind[] {
  const inflows = listSubjects(model).filter(({ path, owner }) => path[0] === 'elements' && owner.kind === 'inflow');
  const forecast = inflows.flatMap((inflow) => {
    const behind = seriesNamesReadBy([inflow], model).flatMap((name) => findByName(series, name) ?? []);
    const rates = behind.filter(({ quantity }) => quantity === 'flow' || quantity === 'depthRate');
    return rates.length > 0 ? rates : behind;
  });
  return [...new Set(forecast)];
}

/** Warns of a rule that releases the forecast of a flow which does not reach its reservoir. */
export function checkFollowedForecasts(model: Model, series: readonly AnySeries[]): Problem[] {
  if (!series.some(isModelled)) return [];
  return model.rules.flatMap((rule, index) => {
    if (!rule.enabled || rule.kind !== 'release') return [];
    const subjects = operationSubjects({ rules: [rule], zones: [], parameters: model.parameters });
    const read = seriesReadBy(subjects, model, series);
    return series
      .filter(({ name, quantity }) => quantity === 'flow' && savedForecasts(read, name).length > 0)
      .filter(({ name }) => !reservoirsFedBy({ model, series }, name).some((each) => each.name === rule.reservoir))
      .map(({ name }) => ({
        ...placeOfRule(rule, index),
        message: `It reads a forecast of “${name}”, which does not flow into ${rule.reservoir}.`,
        warning: true,
      }));
  });
}
