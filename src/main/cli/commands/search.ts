import type { Command } from 'commander';

export const searchCommands: Command[] = [];
