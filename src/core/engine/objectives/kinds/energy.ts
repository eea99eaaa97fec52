import { sum } from '../../../base/arrays.ts';
import {
  countDays,
  integrateSpan,
  isoDate,
  isWholeYears,
  seasonsIn,
  seasonTest,
  seasonYear,
  wholeSpans,
  type Season,
  type Span,
} from '../../../base/time.ts';
import { DAY_ENERGY, plural } from '../../../base/units.ts';
import { daysInSeason } from '../../physics/step-parts.ts';
import { field, preset } from '../../schema/fields.ts';
import { mapProbe, stepsProbe, totalProbe } from '../../scope/probe.ts';
import { partYear, type Caveat, type RunCalendar } from '../caveats.ts';
import { defineObjective, generatorField, powerSignal } from '../definition.ts';

const isAllYear = ({ from, to }: Season): boolean => from === '01-01' && to === '12-31';

/** A season is one stretch, whatever year's end it crosses. With no season chosen, years are the project's water years. */
function wholeSeasons(season: Season, { timeline, yearStart }: RunCalendar): Span[] {
  if (!isAllYear(season)) return wholeSpans(timeline, seasonYear(season));
  return wholeSpans(timeline, ({ year, month }) => year - Number(month < yearStart));
}

function partSeasons(season: Season, year: 'mean' | 'worst', run: RunCalendar): Caveat {
  const { first, last } = run.timeline;
  const whole = wholeSeasons(season, run);
  const leftOver = Math.round(
    countDays(run.timeline, seasonTest(season)) - sum(whole.map((span) => Math.round(span.days))),
  );
  const [noun, span] = [isAllYear(season) ? 'year' : 'season', `the run, ${isoDate(first)} to ${isoDate(last)}`];
  if (whole.length === 0 && (year === 'worst' || leftOver === 0))
    return `It is not defined, since ${span}, holds no whole ${noun}.`;
  if (leftOver === 0) return false;
  const parts = `${plural(leftOver, 'day')} at the ends of ${span}`;
  if (year === 'worst') return `The worst is taken among ${plural(whole.length, `whole ${noun}`)}, without ${parts}.`;
  if (isAllYear(season)) return partYear(run);
  return !isWholeYears(run.timeline) && `The mean counts part of a season in proportion: ${parts}.`;
}

export const energy = defineObjective({
  kind: 'energy',
  title: 'Energy',
  group: 'Power',
  help: 'What is generated in a year, or in a season of it. The worst is taken among whole years or whole seasons, which may cross New Year.',
  fields: {
    element: generatorField,
    from: preset(field.monthDay('From'), '01-01'),
    to: preset(field.monthDay('To'), '12-31'),
    year: preset(field.choice('Year', { mean: 'the mean year', worst: 'the worst year' }), 'mean'),
  },
  sentence: 'The energy of {element} from {from} to {to}, in {year}.',
  create: () => ({}),
  direction: () => 'maximise',
  quantity: () => 'yearlyEnergy',
  caveats: ({ from, to, year }, run) => [partSeasons({ from, to }, year, run)],
  score({ element, from, to, year }, scope) {
    const test = seasonTest({ from, to });
    const share = scope.byDay(`season ${from} ${to}`, (_, date) => Number(test(date)));
    const power = scope.graph.multiply(powerSignal(scope, element), share);
    const { timeline } = scope;
    if (year === 'mean') {
      const seasons = seasonsIn(timeline, test);
      return mapProbe(totalProbe(scope, power), (total) => (total * DAY_ENERGY) / seasons);
    }
    // `power` is spread over its whole step, so a season takes the part of a step that it has of the days in season.
    const inSeason = (step: number): number => daysInSeason(timeline, step, { onDays: (_, date) => test(date) });
    const seasons = wholeSeasons({ from, to }, scope).map((span) => ({
      ...span,
      daysByStep: span.daysByStep.map(
        (days, offset) => (days * timeline.days[span.firstStep + offset]) / inSeason(span.firstStep + offset),
      ),
    }));
    return mapProbe(stepsProbe(power), (values) =>
      seasons.length === 0 ? NaN : DAY_ENERGY * Math.min(...seasons.map((span) => integrateSpan(span, values))),
    );
  },
});
