/** Reading and correcting the values of a series. */
import { z } from 'zod';
import { extent } from '../../../core/base/arrays.ts';
import {
  correctSeries,
  gapEdits,
  describeTick,
  isTimed,
  lastTick,
  marksOfMember,
  provenanceByStep,
  withoutCorrections,
  withoutFilled,
  type AnySeries,
  type ValueEdit,
} from '../../../core/base/series.ts';
import type { TimeZone } from '../../../core/base/time.ts';
import { formatQuantity } from '../../../core/base/units.ts';
import type { Model } from '../../../core/engine/model.ts';
import { tickSchema, present, refuseFarTicks } from '../../../core/numerics/statistics.ts';
import { handler } from '../../api/handler.ts';
import type { Project } from '../../store/project.ts';
import { outdatedForecasts, replaceSeries, seriesCalled } from './series-handlers.ts';

const named = z.object({ name: z.string() });
const memberSchema = z.int().min(0).optional();
const reasonSchema = z.string().trim().min(1).max(200).optional();
const markSchema = z
  .object({ first: tickSchema, last: tickSchema, member: memberSchema, reason: reasonSchema })
  .refine(({ first, last }) => first <= last, 'The first day is after the last');

/** A mistyped year would otherwise stretch the series unnoticed. */
function warnOfReach(old: AnySeries, series: AnySeries, timeZone: TimeZone): string[] {
  const countSteps = (each: AnySeries): number => each.members[0].length;
  const countCorrections = (each: AnySeries): number => each.corrected?.length ?? 0;
  if (countSteps(series) - countSteps(old) <= Math.max(countCorrections(series) - countCorrections(old), 0)) return [];
  return [
    `“${old.name}” now runs from ${describeTick(series, series.start, timeZone)} to ${describeTick(series, lastTick(series), timeZone)}, with a gap between the old values and the new.`,
  ];
}

/** Fewer values say little of what is usual. */
const FEWEST_FOR_A_RANGE = 30;

/** A slipped decimal point or a code for "missing" would otherwise pass, since what was typed is never a suspect. */
function warnOfOutliers(old: AnySeries, edits: readonly ValueEdit[], { units, timeZone }: Model): string[] {
  const show = (value: number): string => formatQuantity(value, old.quantity, units);
  return old.members.flatMap((values, member) => {
    const own = edits.filter((edit) => (edit.member ?? 0) === member);
    if (own.length === 0 || present(values).length < FEWEST_FOR_A_RANGE) return [];
    const [lowest, highest] = extent(values);
    const floor = Math.max(2 * lowest - highest, old.quantity === 'temperature' ? -Infinity : Math.min(2 * lowest, 0));
    const outliers = own.flatMap(({ day, value }) =>
      value !== null && (value < floor || value > 2 * highest - lowest)
        ? `${show(value)} on ${describeTick(old, day, timeZone)}`
        : [],
    );
    if (outliers.length === 0 || highest === lowest) return [];
    const others = outliers.length > 1 ? `, like ${outliers.length - 1} more,` : '';
    return `“${old.name}”: ${outliers[0]}${others} is far outside the other values, which run from ${show(lowest)} to ${show(highest)}. It was stored.`;
  });
}

/** One step to undo, or none if nothing changes. */
function store(project: Project, label: string, old: AnySeries, series: AnySeries): { warnings: string[] } {
  if (series === old) return { warnings: [] };
  replaceSeries(project, label, old, series);
  return { warnings: [...warnOfReach(old, series, project.model.timeZone), ...outdatedForecasts(project, old.name)] };
}

export const dataValueHandlers = {
  'data.values': handler(named.extend({ member: memberSchema }), ({ name, member: wanted = 0 }, { project }) => {
    const series = seriesCalled(project, name);
    const member = Math.min(wanted, series.members.length - 1);
    return {
      step: series.step,
      start: series.start,
      times: isTimed(series) ? series.times : undefined,
      member,
      values: series.members[member],
      provenance: provenanceByStep(series, member),
      filled: marksOfMember(series.filled, member),
      corrected: marksOfMember(series.corrected, member),
    };
  }),

  /** Takes corrections back, then makes gaps, then sets values. */
  'data.correct': handler(
    named.extend({
      takeBack: z.array(markSchema).default([]),
      gaps: z.array(markSchema).default([]),
      values: z.array(z.object({ day: tickSchema, member: memberSchema, value: z.number().nullable() })).default([]),
      reason: reasonSchema,
    }),
    ({ name, takeBack, gaps, values, reason = 'Set by hand' }, { project }) => {
      const old = seriesCalled(project, name);
      const marked = [...takeBack, ...gaps].flatMap(({ first, last }) => [first, last]);
      refuseFarTicks(old, [...marked, ...values.map(({ day }) => day)]);
      const restored = withoutCorrections(old, takeBack);
      const series = correctSeries(restored, [...gapEdits(restored, gaps), ...values], reason);
      const label = series === restored ? `Take back corrections of ${old.name}` : `Correct ${old.name}`;
      const { warnings } = store(project, label, old, series);
      return {
        hasChanged: series !== old,
        warnings: [...warnOfOutliers(old, values, project.model), ...warnings],
      };
    },
  ),

  'data.unfill': handler(named.extend({ marks: z.array(markSchema).optional() }), ({ name, marks }, { project }) => {
    const old = seriesCalled(project, name);
    return store(project, `Clear filled values of ${old.name}`, old, withoutFilled(old, marks));
  }),
};
