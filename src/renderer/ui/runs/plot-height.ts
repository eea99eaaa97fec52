import { onScopeDispose, ref, type Ref } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';

/** The height of a panel at which the three of the standard plot fill the window, less what else is on the screen. */
export function usePlotHeight(taken: number): Readonly<Ref<number>> {
  const measure = (): number => Math.round(clamp((innerHeight - taken) / 2.9, 100, 260));
  const height = ref(measure());
  const update = (): void => void (height.value = measure());
  addEventListener('resize', update);
  onScopeDispose(() => removeEventListener('resize', update));
  return height;
}
