import type { Command } from 'commander';

export const sizingCommands: Command[] = [];
