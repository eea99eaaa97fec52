import type { Command } from 'commander';

export const valueCommands: Command[] = [];
