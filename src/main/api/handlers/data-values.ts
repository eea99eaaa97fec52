/** Reading and correcting the values of a series. */
import { z } from 'zod';
import { correctSeries, gapEdits, withoutCorrections, withoutFilled } from '../../../core/series/correct.ts';
import { daySchema } from '../../../core/series/fill.ts';
import { marksOfMember, provenanceByStep } from '../../../core/series/provenance.ts';
import type { Series } from '../../../core/series/series.ts';
import type { Project } from '../../store/project.ts';
import { handler } from '../handler.ts';
import { outdatedForecasts, replaceSeries, seriesCalled } from './data-series.ts';

const named = z.object({ name: z.string() });
const memberSchema = z.int().min(0).optional();
const reasonSchema = z.string().trim().min(1).max(200).optional();
const markSchema = z
  .object({ first: daySchema, last: daySchema, member: memberSchema, reason: reasonSchema })
  .refine(({ first, last }) => first <= last, 'The first day is after the last');

/** One step to undo, or none if nothing changes. */
function store(project: Project, label: string, old: Series, series: Series): { warnings: string[] } {
  if (series === old) return { warnings: [] };
  replaceSeries(project, label, old, series);
  return { warnings: outdatedForecasts(project, old.name) };
}

export const dataValueHandlers = {
  'data.values': handler(named.extend({ member: memberSchema }), ({ name, member: wanted = 0 }, { project }) => {
    const series = seriesCalled(project, name);
    const member = Math.min(wanted, series.members.length - 1);
    return {
      step: series.step,
      start: series.start,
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
      values: z.array(z.object({ day: daySchema, member: memberSchema, value: z.number().nullable() })).default([]),
      reason: reasonSchema,
    }),
    ({ name, takeBack, gaps, values, reason = 'Set by hand' }, { project }) => {
      const old = seriesCalled(project, name);
      const restored = withoutCorrections(old, takeBack);
      const series = correctSeries(restored, [...gapEdits(restored, gaps), ...values], reason);
      const label = series === restored ? `Take back corrections of ${old.name}` : `Correct ${old.name}`;
      return { hasChanged: series !== old, ...store(project, label, old, series) };
    },
  ),

  'data.unfill': handler(named.extend({ marks: z.array(markSchema).optional() }), ({ name, marks }, { project }) => {
    const old = seriesCalled(project, name);
    return store(project, `Clear filled values of ${old.name}`, old, withoutFilled(old, marks));
  }),
};
