import { calibrateCommand, verifyCommand } from './catchments-commands.ts';
import { outlookCommand } from './outlook-commands.ts';
import { logCommands } from './log-commands.ts';
import { practiceCommand } from './practice-commands.ts';
import { scheduleCommand } from './schedule-commands.ts';
import { testBedCommand } from './test-bed-commands.ts';
import { dispatchCommand } from './today-commands.ts';
import { waterValuesCommand } from './value-commands.ts';

export const dispatchCommands = [
  dispatchCommand,
  outlookCommand,
  waterValuesCommand,
  ...logCommands,
  practiceCommand,
  scheduleCommand,
  testBedCommand,
  calibrateCommand,
  verifyCommand,
];
