import { catchmentHandlers } from './catchments-handlers.ts';
import { logHandlers } from './log-handlers.ts';
import { outlookHandlers } from './outlook-handlers.ts';
import { planHandlers } from './plan-handlers.ts';
import { practiceHandlers } from './practice-handlers.ts';
import { scheduleHandlers } from './schedule-handlers.ts';
import { testBedHandlers } from './test-bed-handlers.ts';
import { todayHandlers } from './today-handlers.ts';
import { valueHandlers } from './value-handlers.ts';

export const dispatchHandlers = {
  ...todayHandlers,
  ...planHandlers,
  ...practiceHandlers,
  ...logHandlers,
  ...outlookHandlers,
  ...scheduleHandlers,
  ...valueHandlers,
  ...testBedHandlers,
  ...catchmentHandlers,
};
