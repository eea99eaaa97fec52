// A damaged file can send a library round in circles. Only the host can stop a call that does not return.
import { InputError } from '../../base/errors.ts';

/** Runs `call`, and gives nothing if it had to be stopped. */
export type Watchdog = <Result>(call: () => Result, milliseconds: number) => { readonly result: Result } | undefined;

const LEAST_MILLISECONDS = 5000;
/** A twentieth of the libraries' usual speed, or less. */
const BYTES_IN_MILLISECOND = 500;

let watchdog: Watchdog = (call) => ({ result: call() });

export function setWatchdog(given: Watchdog): void {
  watchdog = given;
}

/** For a call to a library that is to handle so many bytes. */
export function withinTime<Result>(bytes: number, call: () => Result): Result {
  const ended = watchdog(call, Math.ceil(LEAST_MILLISECONDS + bytes / BYTES_IN_MILLISECOND));
  if (ended) return ended.result;
  throw new InputError('The file seems damaged: reading it did not come to an end. Fetch or save it again.');
}
