import { findByName, firstTick, isModelled, isTimed, type AnySeries, type Tick } from '../../base/series.ts';
import { calendarIn, civilDate, type Day, type TimeZone } from '../../base/time.ts';
import { ofKind } from '../schema/elements/index.ts';
import { freeName, namesOf } from './editing.ts';
import { flowSubject } from './feeding.ts';
import type { Model } from './model.ts';
import { namesUsedBy, seriesReadBy, visitSubjects } from './references.ts';
import { operationSubjects } from './subjects.ts';

const isFlow = ({ quantity }: AnySeries): boolean => quantity === 'flow';

/** The saved forecasts and archives of forecasts of a flow that the rules read. */
export function forecastsReadBy(model: Model, stored: readonly AnySeries[]): AnySeries[] {
  return seriesReadBy(operationSubjects(model), model, stored)
    .filter(isFlow)
    .filter((series) => series.forecasts !== undefined || isModelled(series));
}

function scaledByMonth(series: AnySeries, factors: readonly number[], timeZone: TimeZone): AnySeries {
  const dayOfTick = (tick: Tick): Day => (isTimed(series) ? calendarIn(timeZone).dayAt(tick) : tick);
  const scale = (start: number, members: AnySeries['members']): Float64Array[] => {
    const byStep = members[0].map(
      (_, index) => factors[civilDate(dayOfTick(firstTick({ ...series, start }, index))).month - 1],
    );
    return members.map((values) => values.map((value, index) => value * byStep[index]));
  };
  const forecasts = series.forecasts?.map((forecast) => ({
    ...forecast,
    members: scale(forecast.start, forecast.members),
  }));
  return { ...series, members: scale(series.start, series.members), ...(forecasts && { forecasts }) };
}

/**
 * Scales every inflow of `model`, in place, and gives the series for it. The series behind the inflows are scaled
 * themselves, so that rules and natural flows that read them keep in step. An inflow that is computed from them reads
 * copies that are not, and is scaled as a whole, constants and all.
 */
export function scaleInflows(model: Model, stored: readonly AnySeries[], factors: readonly number[]): AnySeries[] {
  const inflows = ofKind(model.elements, 'inflow').map((inflow) => ({
    inflow,
    subjects: [flowSubject(inflow)],
  }));
  const behind = inflows.flatMap(({ subjects }) => seriesReadBy(subjects, model, stored)).filter(isFlow);
  const scaled = new Set([...behind, ...forecastsReadBy(model, stored)]);
  const series = stored.map((each) => (scaled.has(each) ? scaledByMonth(each, factors, model.timeZone) : each));

  const copies = new Map<string, string>();
  function unscaled(name: string): string {
    const derived = model.derivedSeries.find((each) => each.name === name);
    const original = derived ? undefined : findByName(stored, name);
    if (copies.has(name) || !(derived || (original && scaled.has(original)))) return copies.get(name) ?? name;
    const copy = freeName(`${name} before scaling`, [...namesOf(series), ...namesOf(model.derivedSeries)]);
    copies.set(name, copy);
    if (original) series.push({ ...original, name: copy });
    if (derived) {
      const terms = derived.terms.map((term) => ({ series: unscaled(term.series) }));
      model.derivedSeries.push({ ...derived, name: copy, terms });
    }
    return copy;
  }

  for (const { inflow, subjects } of inflows) {
    // One that is worked out from other elements follows them.
    if (namesUsedBy(subjects, model.parameters, 'element').size > 0) continue;
    if (typeof inflow.flow === 'object' && inflow.flow.kind === 'series') continue;
    visitSubjects(subjects, model.parameters, (type, name) => (type === 'series' ? unscaled(name) : undefined));
    inflow.monthlyFactors = factors.map((factor, month) => factor * (inflow.monthlyFactors?.[month] ?? 1));
  }
  return series;
}
