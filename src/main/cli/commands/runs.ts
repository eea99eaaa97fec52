import type { Command } from 'commander';

export const runsCommands: Command[] = [];
