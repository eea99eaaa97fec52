import { calibrateCommand, verifyCommand } from './catchments-commands.ts';
import { scheduleCommand } from './schedule-commands.ts';
import { testBedCommand } from './test-bed-commands.ts';
import { dispatchCommand } from './today-commands.ts';
import { waterValuesCommand } from './value-commands.ts';

export const dispatchCommands = [
  dispatchCommand,
  waterValuesCommand,
  scheduleCommand,
  testBedCommand,
  calibrateCommand,
  verifyCommand,
];
