/** What a project keeps of its schedule. */
import { z } from 'zod';
import { calendarIn, isoDate, MILLISECONDS_PER_MINUTE, parseStep, writeStep } from '../../../base/time.ts';
import { nameKeys, type NameKeys } from '../../names.ts';
import { defineSettings, defineStudy } from '../../study.ts';
import { OPERATION_READS, operationSubject } from '../study.ts';
import { scheduleRequestSchema } from './request.ts';
import { scheduleSchema } from './result.ts';
import { describeGap, incomeTable, scheduleTable } from './tables.ts';

const SCHEDULE_NAMES: NameKeys = { ...nameKeys('series', 'price', 'load'), 'lastReleases.name': 'element' };

export const scheduleSettings = defineSettings({
  kind: 'dispatch.schedule-settings',
  schema: scheduleRequestSchema.partial({ from: true }),
  names: SCHEDULE_NAMES,
});

export const scheduleStudy = defineStudy({
  kind: 'dispatch.schedule',
  title: 'Schedule',
  schema: z.object({ request: scheduleRequestSchema, schedule: scheduleSchema }),
  settings: scheduleSettings,
  names: SCHEDULE_NAMES,
  subject(contents, { schedule: { instants, timeZone } }) {
    const [from, to] = [instants[0], instants[instants.length - 1] - 1].map((instant) =>
      isoDate(calendarIn(timeZone).dayAt(instant)),
    );
    const step = parseStep(`${(instants[1] - instants[0]) / MILLISECONDS_PER_MINUTE}min`);
    const isOwnStep = step !== undefined && writeStep(step) === writeStep(contents.model.step);
    return { ...operationSubject(contents, { from, to }), step: isOwnStep ? undefined : step };
  },
  reads: OPERATION_READS,
  tables: ({ schedule }) => [incomeTable(schedule), scheduleTable(schedule, false)],
  section: ({ schedule }) => ({ paragraphs: [describeGap(schedule)], notices: schedule.warnings }),
});
