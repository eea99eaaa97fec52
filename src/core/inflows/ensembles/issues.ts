/** What the sources share whose forecasts are issued on a date, and grow old. */
import type { Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { plural, quotedNames } from '../../base/units.ts';
import type { GivenSupply } from './assembly.ts';
import type { SourceKind } from './options.ts';
import type { Question, Refusal } from './source.ts';

export function describeLack(names: readonly string[], day: Day): string {
  return `${quotedNames(names)} ${names.length > 1 ? 'have' : 'has'} no forecast for ${isoDate(day)}`;
}

export function refuseForNoIssue({ name }: Series, names: readonly string[], day: Day): Refusal {
  return (standIn) => [
    {
      topic: `no forecast ${name} ${standIn}`,
      text: `${describeLack(names, day)}, so “${name}” is forecast by ${standIn}.`,
    },
  ];
}

export function answerFromIssue(
  source: SourceKind,
  { series, issued, isTrainedOnLater }: { series: Series; issued?: Day; isTrainedOnLater: boolean },
  { first, caveats }: Question,
): GivenSupply {
  const { name } = series;
  if (issued === undefined) return { origin: { source, forecast: name }, given: series };
  const ageInDays = first - issued;
  if (ageInDays > 0) {
    const text = `The newest forecast in “${name}” that covers ${isoDate(first)} was issued on ${isoDate(issued)}, and is ${plural(ageInDays, 'day')} old.`;
    caveats.push({ topic: `${ageInDays > 1 ? 'stale' : 'day-old'} ${name}`, text, size: ageInDays });
  }
  if (isTrainedOnLater) {
    const text = `“${name}” comes from a model that was trained on other years, later ones among them.`;
    caveats.push({ topic: `trained ${name}`, text });
  }
  return { origin: { source, forecast: name, issued: isoDate(issued), ageInDays }, given: series };
}
