import type { Progress } from '../../core/base/protocol.ts';

const BAR_WIDTH = 24;

/** Users' text must not move the cursor or recolour a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** One line on standard error, redrawn in place. Nothing unless that is a terminal. */
export function drawProgress({ fraction, message = '' }: Progress): void {
  if (!process.stderr.isTTY) return;
  const done = Math.min(1, Math.max(0, fraction ?? 0));
  const filled = '█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  const bar = fraction === undefined ? '' : `${filled} ${Math.floor(done * 100)} %  `;
  const line = `${bar}${printable(message).replace(/\n/g, ' ')}`;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}
