import { InputError } from '../../../base/errors.ts';
import type { Read } from '../format.ts';
import type { FoundSeries } from '../found.ts';
import type { ReadingContext } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { readCwms } from './cwms.ts';
import { parseJson } from './parse.ts';
import { describeField, fields } from './points.ts';
import { readFeatures, readWaterServices } from './usgs.ts';

function readAnswer(given: unknown, context: ReadingContext): FoundSeries[] {
  const answer = fields(given);
  const { timeSeries } = fields(answer.value);
  if (timeSeries !== undefined) return readWaterServices(timeSeries, context.warn);
  if (answer.type === 'FeatureCollection') return readFeatures(answer, context.warn);
  if ('values' in answer && ('office-id' in answer || 'value-columns' in answer)) return [readCwms(answer, context)];
  if ('time-series' in answer)
    throw new InputError(
      'This is the first version of the CWMS Data API’s JSON, which is not read. Ask the service for version 2.',
    );
  const complaint = answer.message ?? answer.description ?? fields(answer.error).message;
  if (complaint !== undefined && Object.keys(answer).length < 6)
    throw new InputError(`The JSON holds no data, only a message: ${describeField(complaint)}.`);
  throw new InputError(
    'This JSON is not a time series from USGS (WaterServices or the Water Data API) or from the CWMS Data API. Download the data as CSV.',
  );
}

/** One answer of a service, or a list of them. */
export const read: Read = (file, context) => {
  const answers = [parseJson(file.text())].flat();
  const series = answers.flatMap((answer, at) => {
    enforceLimit('series', at);
    return readAnswer(answer, context);
  });
  if (series.every(({ tracks }) => tracks.trackOf(undefined, undefined).length === 0))
    throw new InputError(
      'The service’s answer holds no values. Check the site, the parameter and the dates that were asked for.',
    );
  return { series };
};
