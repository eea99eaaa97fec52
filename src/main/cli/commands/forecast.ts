import { generationCommand } from './forecast/generation.ts';
import { inflowCommand } from './forecast/inflow.ts';

export const forecastCommands = [inflowCommand, generationCommand];
