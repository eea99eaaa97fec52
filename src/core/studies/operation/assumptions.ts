/** What holds for every morning of a project, and is told with every answer. */
import { findByName } from '../../base/series.ts';
import { listInWords } from '../../base/units.ts';
import type { Basin } from './basin.ts';

export function schedulesInUse({ settings, series, flows, others }: Basin): string[] {
  const listed = settings.knownAhead.map((each) => findByName(series, each.series));
  return [...flows, ...others].filter((each) => listed.includes(each)).map(({ name }) => name);
}

const quoted = (names: readonly string[]): string => listInWords(names.map((name) => `“${name}”`));

export function basinWarnings(basin: Basin): string[] {
  const { flows, warnings } = basin;
  const synthetic = flows.filter((each) => each.synthetic).map(({ name }) => name);
  const schedules = schedulesInUse(basin);
  return [
    ...(synthetic.length > 0
      ? [
          `The forecast rests on synthetic data${synthetic.length < flows.length ? ` for ${quoted(synthetic)}` : ''}. Import the real record before relying on it.`,
        ]
      : []),
    ...(schedules.length > 0 ? [`Taken as known ahead, and read beyond the morning: ${quoted(schedules)}.`] : []),
    ...warnings,
  ];
}
