import type { Command } from 'commander';

export const forecastCommands: Command[] = [];
