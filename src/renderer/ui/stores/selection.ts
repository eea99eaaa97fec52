import { computed, ref, type WritableComputedRef } from 'vue';
import { currentName, toIds, type Kind } from '../../../core/engine/model.ts';
import { useProject } from './project.ts';

/** The name of a chosen thing. It holds the id, so it follows a rename, and is undefined while the thing is gone. */
export function useSelection(kind: Kind): WritableComputedRef<string | undefined> {
  const project = useProject();
  const id = ref<string>();
  return computed({
    get: () => (id.value === undefined ? undefined : currentName(project, kind, { name: id.value })),
    set: (name) => void (id.value = name === undefined ? undefined : toIds(project)(kind, name)),
  });
}
