import type { Progress } from '../../core/protocol/messages.ts';

const INTERVAL_MILLISECONDS = 50;

/** Drops reports that come faster than anyone can read. Partial results and the end always pass. */
export function thinned<Partial>(report: (progress: Progress<Partial>) => void): (progress: Progress<Partial>) => void {
  let last = -Infinity;
  return (progress) => {
    const now = performance.now();
    if (now - last < INTERVAL_MILLISECONDS && progress.partial === undefined && progress.fraction !== 1) return;
    last = now;
    report(progress);
  };
}
