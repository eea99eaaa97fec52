/** A series that a model made is known by its `source`, which outlasts a change of its name. */
import { range } from '../arrays.ts';
import { plural } from '../units/format.ts';
import type { AnySeries, Series } from './series.ts';

export const MODELLED = 'Modelled:';

/** In days. */
export const LONGEST_LEAD = 7;

export function isModelled({ source }: Pick<Series, 'source'>): boolean {
  return source.startsWith(MODELLED);
}

const EACH_MORNING = `${MODELLED} each morning's forecast of`;

/** Whether each day's value is a forecast that was made on that day's morning. */
export function isMorningForecast({ source }: Pick<Series, 'source'>): boolean {
  return source.startsWith(EACH_MORNING);
}

/** How the source of a saved forecast begins. Projects hold these words, so they must not change. */
export function forecastSource(target: string, lead: number): string {
  const when = lead === 1 ? 'that day' : `${plural(lead - 1, 'day')} later`;
  return `${EACH_MORNING} "${target}" for ${when} (`;
}

const TARGET = new RegExp(`(?<=^${EACH_MORNING} ").*?(?=" for (that day|\\d+ days? later) \\()`);

/** A saved forecast names the series that it forecasts. Any other series comes back as it is. */
export function withTargetRenamed<Kind extends AnySeries>(series: Kind, rename: (target: string) => string): Kind {
  const source = series.source.replace(TARGET, rename);
  return source === series.source ? series : { ...series, source };
}

/** The saved forecasts of the series of that name. */
export function savedForecasts<Kind extends AnySeries>(
  all: readonly Kind[],
  target: string,
): { series: Kind; lead: number }[] {
  return range(LONGEST_LEAD).flatMap((index) =>
    all
      .filter(({ source }) => source.startsWith(forecastSource(target, index + 1)))
      .map((series) => ({ series, lead: index + 1 })),
  );
}
