import { shallowRef, watch, type ShallowRef } from 'vue';
import { useProject } from './project.ts';

/** A screen's state that belongs to the open project. It starts again from `initial` when another is opened. */
export function useProjectRef<Value>(initial: Value): ShallowRef<Value>;
export function useProjectRef<Value>(): ShallowRef<Value | undefined>;
export function useProjectRef(initial?: unknown): ShallowRef<unknown> {
  const project = useProject();
  const state = shallowRef(initial);
  watch(
    () => project.summary?.path,
    () => (state.value = initial),
  );
  return state;
}
