import { expect, onTestFinished, test, vi } from 'vitest';
import { thinned } from '../../../src/main/jobs/thin.ts';

test('of quick reports, those that only count are dropped, and a new stage is not', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const heard: unknown[] = [];
  const report = thinned(({ message }) => heard.push(message));
  for (const message of ['Reading row 1', 'Reading row 2000', undefined, 'Checking row 1', 'Checking row 2'])
    report({ fraction: 0.5, message });
  vi.advanceTimersByTime(50);
  report({ fraction: 0.5, message: 'Checking row 3' });
  expect(heard).toEqual(['Reading row 1', 'Checking row 1', 'Checking row 3']);
});
