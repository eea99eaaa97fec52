/** Calls that no screen shows progress for. Once one has lasted long enough to notice, it is listed and can be stopped. */
import { shallowRef } from 'vue';
import type { UncheckedCall } from '../../main/api/api.ts';

export interface SlowCall {
  readonly name: string;
  readonly controller: AbortController;
}

const NOTICED_AFTER = 700;

export const slowCalls = shallowRef<readonly SlowCall[]>([]);

export function listingSlowCalls(call: UncheckedCall): UncheckedCall {
  return async (name, input, options) => {
    if (options?.signal) return call(name, input, options);
    const own: SlowCall = { name, controller: new AbortController() };
    // The list is replaced, so that whoever shows it sees that this one is stopping.
    own.controller.signal.onabort = () => (slowCalls.value = [...slowCalls.value]);
    const timer = setTimeout(() => (slowCalls.value = [...slowCalls.value, own]), NOTICED_AFTER);
    try {
      return await call(name, input, { ...options, signal: own.controller.signal });
    } finally {
      clearTimeout(timer);
      if (slowCalls.value.includes(own)) slowCalls.value = slowCalls.value.filter((each) => each !== own);
    }
  };
}
