import { ref, watch, type Ref } from 'vue';

export function useWidth(element: Readonly<Ref<HTMLElement | null>>): Readonly<Ref<number>> {
  const width = ref(800);
  watch(
    element,
    (target, _, onCleanup) => {
      if (!target) return;
      width.value = target.clientWidth;
      // Measured in the next frame, since redrawing within the observer's turn could resize what it observes.
      const observer = new ResizeObserver(() =>
        requestAnimationFrame(() => (width.value = target.clientWidth || width.value)),
      );
      observer.observe(target);
      onCleanup(() => observer.disconnect());
    },
    { immediate: true },
  );
  return width;
}
