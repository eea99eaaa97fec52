import { catchmentHandlers } from './dispatch/catchments.ts';
import { testBedHandlers } from './dispatch/test-bed.ts';
import { todayHandlers } from './dispatch/today.ts';

export const dispatchHandlers = { ...todayHandlers, ...testBedHandlers, ...catchmentHandlers };
