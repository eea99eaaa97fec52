import { civilDate, integrateSpan, monthSpans, shareOfDay, stepLengths } from '../../../base/time.ts';
import { valueAtRank } from '../../../numerics/statistics.ts';
import { field, preset } from '../../schema/fields.ts';
import { mapProbe, stepsProbe } from '../../scope/probe.ts';
import type { Caveat, RunCalendar } from '../caveats.ts';
import { defineObjective, generatorField, powerSignal } from '../definition.ts';

function monthCaveats({ timeline, step }: RunCalendar): Caveat[] {
  const { dates, first, last } = timeline;
  const hasPart =
    dates[0].day > 1 || civilDate(last + 1).day > 1 || [first, last].some((day) => shareOfDay(timeline, day) < 1);
  return [
    hasPart && 'The run holds only part of its first or its last month, which counts as much as a whole one.',
    stepLengths(step)[0] > 31 &&
      'A step is longer than a month, so the worst months are evened out. Use a shorter step.',
  ];
}

export const firmPower = defineObjective({
  kind: 'firm-power',
  title: 'Firm power',
  group: 'Power',
  help: 'The power that can be counted on: a percentile of the monthly means, interpolated at rank share × n + 0.5.',
  fields: {
    element: generatorField,
    share: preset(field.number('Share of months', 'fraction', { min: 0, max: 1 }), 0.05),
  },
  sentence: 'The monthly mean power of {element} that {share} of months fall below.',
  create: () => ({}),
  direction: () => 'maximise',
  quantity: () => 'power',
  caveats: (_, run) => monthCaveats(run),
  score({ element, share }, scope) {
    const months = monthSpans(scope.timeline);
    const means = new Float64Array(months.length);
    return mapProbe(stepsProbe(powerSignal(scope, element)), (power) => {
      months.forEach((month, index) => (means[index] = integrateSpan(month, power) / month.days));
      means.sort();
      // Firm power is defined at Hazen's plotting position, as its published values are.
      return Number.isNaN(means[means.length - 1]) ? NaN : valueAtRank(means, share * means.length + 0.5);
    });
  },
});
