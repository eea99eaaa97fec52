/** Calls that no screen shows progress for. Once one has lasted long enough to notice, it is listed and can be stopped. */
import { shallowRef } from 'vue';
import type { UncheckedCall } from '../../../main/api/api.ts';

export interface SlowCall {
  readonly name: string;
  readonly controller: AbortController;
  fraction?: number;
}

const NOTICED_AFTER = 700;

export const slowCalls = shallowRef<readonly SlowCall[]>([]);

export function listingSlowCalls(call: UncheckedCall): UncheckedCall {
  return async (name, input, options) => {
    if (options?.signal) return call(name, input, options);
    const own: SlowCall = { name, controller: new AbortController() };
    const showChange = (): void => {
      if (slowCalls.value.includes(own)) slowCalls.value = [...slowCalls.value];
    };
    own.controller.signal.onabort = showChange;
    const timer = setTimeout(() => (slowCalls.value = [...slowCalls.value, own]), NOTICED_AFTER);
    try {
      return await call(name, input, {
        signal: own.controller.signal,
        onProgress(progress) {
          own.fraction = progress.fraction ?? own.fraction;
          showChange();
          options?.onProgress?.(progress);
        },
      });
    } finally {
      clearTimeout(timer);
      if (slowCalls.value.includes(own)) slowCalls.value = slowCalls.value.filter((each) => each !== own);
    }
  };
}
