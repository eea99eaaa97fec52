import { InputError, messageOf } from '../errors.ts';

/** The user stopped the work, and it had nothing to hand back. Not something to show as an error. */
export class CancelledError extends Error {
  override readonly name = 'CancelledError';
  constructor() {
    super('Cancelled.');
  }
}

/** A project file that cannot be trusted, for which a backup should be offered. */
export class DamagedError extends InputError {}

/** An error as it crosses between threads and processes. */
export interface Failure {
  readonly kind: 'input' | 'damaged' | 'cancelled' | 'defect';
  readonly message: string;
  readonly stack?: string;
}

export function toFailure(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof DamagedError) return { kind: 'damaged', message };
  if (error instanceof InputError) return { kind: 'input', message };
  if (error instanceof CancelledError) return { kind: 'cancelled', message };
  return { kind: 'defect', message, stack: error instanceof Error ? error.stack : undefined };
}

export function fromFailure({ kind, message, stack }: Failure): Error {
  if (kind === 'damaged') return new DamagedError(message);
  if (kind === 'input') return new InputError(message);
  if (kind === 'cancelled') return new CancelledError();
  return Object.assign(new Error(message), stack ? { stack } : {});
}
