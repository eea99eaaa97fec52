/** Changing a number by dragging it sideways, or with the arrow keys. */
import { clamp, toDigits } from '../../../core/base/arrays.ts';
import { toShown, toStored, unitOf, type Quantity } from '../../../core/base/units.ts';
import type { Bounds } from '../../../core/engine/model.ts';
import { editedUnit } from '../../../core/exchange/formats.ts';
import { useProject } from '../stores/project.ts';

export interface Draggable extends Bounds {
  readonly value: number;
  readonly quantity: Quantity;
  set(value: number): void;
}

const PIXELS_ACROSS = 200;
const LEAST_DRAG = 3;

/** 1, 2 or 5 times a power of ten. */
export function roundStep(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * (size >= 5 * decade ? 5 : size >= 2 * decade ? 2 : 1);
}

/** The value after so many steps, in round figures of the unit shown. */
function stepped(
  { value, quantity, min = -Infinity, max = Infinity, whole, aboveMin }: Draggable,
  steps: number,
): number {
  const unit = whole ? unitOf(quantity, useProject().model) : editedUnit(value, quantity, useProject().model);
  const typical = quantity === 'level' ? 10 : quantity === 'fraction' ? 1 : Math.abs(value) || 1;
  const span = max > min && Number.isFinite(max - min) ? max - min : typical;
  const step = whole ? 1 : roundStep(span / unit.factor / PIXELS_ACROSS);
  const shown = toDigits(Math.round(toShown(value, unit) / step + steps) * step, 12);
  const next = clamp(toStored(shown, unit), min, max);
  return aboveMin && next <= min ? value : next;
}

export function useDragNumber(target: () => Draggable | undefined): Record<string, (event: never) => void> {
  const project = useProject();
  let start: { x: number; from: Draggable; key: string } | undefined;
  let isDrag = false;
  let keyRun = '';
  return {
    onPointerdown(event: PointerEvent) {
      const from = target();
      isDrag = false;
      if (!from || event.button !== 0) return;
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
      start = { x: event.clientX, from, key: crypto.randomUUID() };
    },
    onPointermove(event: PointerEvent) {
      if (!start) return;
      const { x, from, key } = start;
      isDrag ||= Math.abs(event.clientX - x) >= LEAST_DRAG;
      if (isDrag) project.gesture(key, () => from.set(stepped(from, (event.clientX - x) / (from.whole ? 12 : 1))));
    },
    onLostpointercapture: () => (start = undefined),
    // The click that ends a drag must not open the editor.
    onClick(event: MouseEvent) {
      if (isDrag) event.preventDefault();
      isDrag = false;
    },
    onKeydown(event: KeyboardEvent) {
      const way = ({ ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 } as Record<string, number | undefined>)[
        event.key
      ];
      const from = target();
      if (!way || !from) return;
      event.preventDefault();
      if (!event.repeat) keyRun = crypto.randomUUID();
      project.gesture(keyRun, () => from.set(stepped(from, way * (event.shiftKey ? 10 : 1))));
    },
  };
}
