import { shallowRef, watch, type Ref } from 'vue';

export const SETTLING_MILLISECONDS = 150;

/** The value once it has stopped changing, for what is too slow to follow a drag. */
export function useSettled<Value>(source: () => Value): Readonly<Ref<Value>> {
  const settled = shallowRef(source());
  watch(source, (value, _, onCleanup) => {
    const timer = setTimeout(() => (settled.value = value), SETTLING_MILLISECONDS);
    onCleanup(() => clearTimeout(timer));
  });
  return settled;
}
