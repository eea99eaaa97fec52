import { ref, watch, type Ref } from 'vue';

type Measured = Readonly<Ref<HTMLElement | null>>;

function useMeasure(element: Measured, side: 'clientWidth' | 'clientHeight'): Readonly<Ref<number>> {
  const length = ref(800);
  watch(
    element,
    (target, _, onCleanup) => {
      if (!target) return;
      length.value = target[side];
      // Measured in the next frame, since redrawing within the observer's turn could resize what it observes.
      const observer = new ResizeObserver(() =>
        requestAnimationFrame(() => (length.value = target[side] || length.value)),
      );
      observer.observe(target);
      onCleanup(() => observer.disconnect());
    },
    { immediate: true },
  );
  return length;
}

export const useWidth = (element: Measured): Readonly<Ref<number>> => useMeasure(element, 'clientWidth');
export const useHeight = (element: Measured): Readonly<Ref<number>> => useMeasure(element, 'clientHeight');
