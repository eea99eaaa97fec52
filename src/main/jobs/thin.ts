import type { Progress } from '../../core/base/protocol.ts';

const INTERVAL_MILLISECONDS = 50;

/** A message without its counts. */
const stageName = (message = ''): string => message.replace(/[^\p{L}]/gu, '');

/** Drops reports that come faster than anyone can read. A new stage, partial results and the end always pass. */
export function thinned<Partial>(report: (progress: Progress<Partial>) => void): (progress: Progress<Partial>) => void {
  let last = -Infinity;
  let said: string | undefined;
  return (progress) => {
    const { message = said, partial, fraction } = progress;
    const now = performance.now();
    const isNews =
      partial !== undefined || fraction === 1 || (message !== said && stageName(message) !== stageName(said));
    if (now - last < INTERVAL_MILLISECONDS && !isNews) return;
    [last, said] = [now, message];
    report(progress);
  };
}
