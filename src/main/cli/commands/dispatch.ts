import type { Command } from 'commander';

export const dispatchCommands: Command[] = [];
