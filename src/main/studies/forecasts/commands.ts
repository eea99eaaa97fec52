import { generationCommand } from './generation-commands.ts';
import { inflowCommand } from './inflow-commands.ts';

export const forecastCommands = [inflowCommand, generationCommand];
