/** Ensemble streamflow prediction (Day 1985): the catchment's state this morning, under each earlier year's weather. */
import { findByName, type Series } from '../../../base/series.ts';
import { createStateUpdater } from '../../catchments/follower.ts';
import { weatherSeries } from '../../catchments/weather.ts';
import type { ForecastInputs, Source } from '../source.ts';

export function catchmentSource(flow: Series, inputs: ForecastInputs): Source | undefined {
  const { settings, series, units = 'si', keepsPoorModel } = inputs;
  const [catchment, ...unused] = settings.catchments.filter((each) => findByName(series, each.flow) === flow);
  if (!catchment) return undefined;
  const [{ name }, weather, follow] = [flow, weatherSeries(catchment, series), createStateUpdater(catchment, units)];
  return {
    answer({ first, nudge, record, caveats }) {
      const known = record.known(flow);
      const modelled = follow(first, weather.map(record.known), known, nudge);
      if (typeof modelled === 'string') {
        const topic = `no model ${name} ${modelled.replace(/[\d-]/g, '')}`;
        return (standIn) => [{ topic, text: `“${name}” is forecast by ${standIn}: ${modelled}.` }];
      }
      const { isTrusted, doubt, notNudged, since, memberFrom } = modelled;
      const topic = `model ${name} ${isTrusted}`;
      if (!isTrusted && !keepsPoorModel)
        return (standIn) => [
          { topic, text: `“${name}” is forecast by ${standIn}: its catchment model ${doubt}.` },
          ...modelled.caveats,
        ];
      if (doubt !== undefined) {
        const text = `The catchment model of “${name}” ${doubt}.${isTrusted ? '' : ' Today would use earlier years’ flows in its place.'}`;
        caveats.push({ topic, text });
      }
      if (unused.length > 0) {
        const text = `“${name}” has ${unused.length + 1} catchment models, and only the first is used.`;
        caveats.push({ topic: `second model ${name}`, text });
      }
      caveats.push(...modelled.caveats, ...(notNudged ? [notNudged] : []));
      return { origin: { source: 'catchment' }, since, memberFrom };
    },
  };
}
