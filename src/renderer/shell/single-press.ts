/**
 * A double click on a button, or Enter held down on it, is one press. The second click is dropped wherever it lands,
 * since the first may have closed a menu or brought another button under the pointer. A button that is meant to be
 * pressed quickly, such as Undo, says so with `data-repeats`.
 */
function actsOnce(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest('button:not([data-repeats])') !== null;
}

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

export function ignoreRepeatedPresses(): void {
  let beganOnButton = false;
  // `detail` counts the clicks that come within the system's double-click time, at one place.
  const onClick = (event: MouseEvent): void => {
    if (event.detail === 1) beganOnButton = actsOnce(event.target);
    else if (event.detail > 1 && beganOnButton) drop(event);
  };
  // Left alone, the second press would take the focus from what the first has opened.
  const onPress = (event: MouseEvent): void => {
    if (event.detail > 1 && beganOnButton) drop(event);
  };
  const onKey = (event: KeyboardEvent): void => {
    const submits = event.target instanceof HTMLInputElement && event.target.form !== null;
    if (event.repeat && event.key === 'Enter' && (submits || actsOnce(event.target))) drop(event);
  };
  addEventListener('click', onClick, { capture: true });
  addEventListener('mousedown', onPress, { capture: true });
  addEventListener('keydown', onKey, { capture: true });
}
