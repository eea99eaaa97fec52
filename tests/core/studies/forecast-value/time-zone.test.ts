import { expect, test } from 'vitest';
import { dailySeries } from '../../../../src/core/engine/model/contents.ts';
import { forecastLeads } from '../../../../src/core/studies/forecast-value/archive.ts';
import { ensembleLeads } from '../../../../src/core/studies/forecast-value/ensemble-leads.ts';
import { isolate } from '../../../../src/core/studies/forecast-value/isolate.ts';
import { siteTimeline } from '../../../../src/core/studies/forecast-value/site.ts';
import { peakingDam } from '../../../support/hourly.ts';

test('a forecast of the peak reads the same days, whether or not the clocks change', () => {
  const { model, series } = peakingDam('1h');
  const daily = dailySeries({ model, series });
  const [river] = daily;
  const forecasts = Array.from(river.members[0], (_, at) => {
    const issued = river.start + at;
    return { issued, start: issued, members: [river.members[0].slice(at, at + 3)] };
  });
  const leads = [{ kind: 'max', steps: 3 }] as const;
  const [zoned, plain] = [model, { ...model, timeZone: undefined }].map((each) => {
    const { site } = isolate(each, daily, { period: 'Year', heldOutYears: 0 });
    return [
      ensembleLeads({ model: each, series: daily }, site, { source: 'history', leads }).columns[0],
      forecastLeads({ ...river, forecasts }, siteTimeline(site), leads).columns[0],
    ];
  });
  for (const [source, column] of zoned.entries()) {
    expect(column.filter(Number.isFinite)).toHaveLength(363);
    column.subarray(0, 363).forEach((value, day) => expect(value).toBeCloseTo(plain[source][day], 9));
  }
});
