/** How tables and charts word their numbers and times: as the project does, unless they are of a morning in the log. */
import { computed, inject, provide, type ComputedRef, type InjectionKey } from 'vue';
import type { Model } from '../../../core/engine/model.ts';
import { useProject } from './project.ts';

export type Display = Pick<Model, 'name' | 'units' | 'currency' | 'timeUnits' | 'timeZone'>;

const DISPLAY: InjectionKey<() => Display> = Symbol('display');

export function useDisplay(): ComputedRef<Display> {
  const project = useProject();
  return computed(inject(DISPLAY, () => project.model));
}

/** For everything within this component. */
export function displayAs(display: () => Display): void {
  provide(DISPLAY, display);
}
