import { constants } from 'node:os';
import { fail } from './node.js';

/** Passes signals on to the child, and ends as it does. Never resolves. */
export function follow(child) {
  // On Windows the console signals both processes, and `kill` would leave the child no time to save.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'])
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('error', (error) => fail({ message: `${child.spawnfile} could not be started: ${error.message}` }));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
  return new Promise(() => undefined);
}
