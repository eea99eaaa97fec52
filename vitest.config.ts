import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const patience = { testTimeout: 120_000, hookTimeout: 120_000 };
/** Loading the modules anew for each file takes longer than most tests, so only those that replace a module do. */
const MOCKING = [
  'tests/main/hosts/electron/**/*.test.ts',
  'tests/renderer/ui/stores/*.test.ts',
  'tests/renderer/leaving.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: Math.min(availableParallelism(), 6),
    projects: [
      { test: { ...patience, name: 'shared', include: ['tests/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { test: { ...patience, name: 'isolated', include: MOCKING } },
    ],
  },
});
