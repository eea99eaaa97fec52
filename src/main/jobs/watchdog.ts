import { runInNewContext } from 'node:vm';
import type { Watchdog } from '../../core/exchange/formats.ts';

/** A script's time limit also stops whatever it calls, WebAssembly included. */
export const stopWhenLate: Watchdog = (call, timeout) => {
  try {
    return { result: runInNewContext('call()', { call }, { timeout }) as ReturnType<typeof call> };
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
};
