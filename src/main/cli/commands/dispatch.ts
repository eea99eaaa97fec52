import { calibrateCommand, verifyCommand } from './dispatch/catchments.ts';
import { testBedCommand } from './dispatch/test-bed.ts';
import { dispatchCommand } from './dispatch/today.ts';

export const dispatchCommands = [dispatchCommand, testBedCommand, calibrateCommand, verifyCommand];
